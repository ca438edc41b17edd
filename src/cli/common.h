/* What the commands of holdfast-cli share: arguments, models, errors, Ctrl+C and progress. */
#pragma once

#include "engine/engine.h"

typedef enum { HF_EXIT_OK, HF_EXIT_FAILED, HF_EXIT_USAGE } HfExit;

/* The texts are marked for translation. */
typedef struct {
  const char *name;
  const char *summary;
  /* `arguments` begins with the command's name. */
  HfExit (*run)(char ***arguments);
} HfCommand;

extern const HfCommand hf_analyze_command, hf_info_command, hf_optimize_command, hf_import_command,
    hf_rates_command, hf_export_command, hf_sweep_command, hf_schedule_command, hf_risk_command;

/* A context with --help and --json. `entries` may be NULL. Take text as G_OPTION_ARG_FILENAME,
 * which passes the bytes through in every locale; labels are marked with N_(). */
GOptionContext *hf_cli_context_new(const HfCommand *command, const char *parameters,
                                   const GOptionEntry *entries, gboolean *json);
/* Parses the options, and then takes exactly one FILE, or none if `file` is NULL. On bad usage it
 * says so and returns FALSE. `*file` points into `*arguments`. */
gboolean hf_cli_parse(GOptionContext *context, char ***arguments, const char **file);

/* Each prints to standard error. The first two return the exit status. */
HfExit hf_cli_usage_error(const char *format, ...) G_GNUC_PRINTF(1, 2);
HfExit hf_cli_fail(const GError *error);
void hf_cli_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Option values. NULL text leaves `*value` alone. On a bad one they say so and return FALSE. */
gboolean hf_cli_number(const char *option, const char *text, double min, double max, double *value);
gboolean hf_cli_whole(const char *option, const char *text, guint64 min, guint64 max,
                      guint64 *value);

/* Opens a model and applies each --set, which may be NULL. On failure it says why. */
HfModel *hf_cli_load(const char *path, char *const *assignments);
/* Prints what keeps a model from being analyzed, as FILE:LINE: what. TRUE if nothing does. */
gboolean hf_cli_check(const HfModel *model, const char *path, HfKey strategy);

/* The job of this process: Ctrl+C cancels it, and its progress shows on a terminal. */
HfJob *hf_cli_job(void);
/* Wipes the progress line; call it before printing results. */
void hf_cli_job_done(void);
