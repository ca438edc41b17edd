/* What Slurm's sacct prints. */
#pragma once

#include <glib.h>

/* Whether a row is a step of a job and not a job, as 11.batch, 11.0 and 12_3.extern are. */
gboolean hf_sacct_is_step(const char *job_id);

/* Whether a cell was too long for its column, which a plus sign at its end shows. */
gboolean hf_sacct_is_cut(const char *cell);

/* Reads a time such as 30:00. Two parts are minutes and seconds to Slurm, while people may mean
 * hours and minutes. */
gboolean hf_sacct_parse_minutes(const char *cell, double *seconds);

/* Whether `line` is the dashes that follow the header in the default layout. */
gboolean hf_sacct_is_rule(const char *line);

/* Text in the default layout, from its header on, as cells between tabs on the same lines. `line`
 * is that of the header, and with `name` for messages. */
char *hf_sacct_split_columns(const char *text, const char *name, guint line, GError **error);
