/* The records of a run: Nextflow's trace, and what Slurm's sacct prints. */
#pragma once

#include "io/import/parsed-graph.h"
#include "io/import/tables/csv.h"

gboolean hf_runs_have_header(const HfCsv *csv, guint row);
/* Fills a fresh graph, as an HfReader does, from a table whose row 0 is such a header. */
gboolean hf_read_runs_table(HfParsedGraph *parsed, HfCsv *csv, GError **error);

/* The note that such a graph has until it is joined to a workflow. */
const char *hf_runs_independence_note(void);
