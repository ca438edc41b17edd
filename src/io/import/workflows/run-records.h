/* The rows of a table of runs, whichever tool wrote it. */
#pragma once

#include "io/import/parsed-graph.h"
#include "io/import/tables/csv.h"

typedef enum { HF_RUN_TOOL_NONE, HF_RUN_TOOL_NEXTFLOW, HF_RUN_TOOL_SLURM } HfRunTool;

typedef enum {
  HF_RUN_COMPLETED, /* also where the table has no status */
  HF_RUN_CACHED,
  HF_RUN_FAILED,
  HF_RUN_UNFINISHED, /* aborted, cancelled, still running, or in an unknown state */
  HF_RUN_PENDING,
} HfRunStatus;

/* One attempt at a task. Its text lives as long as the parsed graph. */
typedef struct {
  const char *task; /* the same for all attempts at a task; NULL if the table does not tell */
  const char *id;   /* of a job, or NULL */
  const char *name, *process, *tag; /* each may be NULL */
  HfRunStatus status;
  double seconds; /* NAN if unknown */
  guint line;
} HfRunRecord;

/* The tool whose header that row is. */
HfRunTool hf_run_tool_find(const HfCsv *csv, guint row);

/* A GArray of HfRunRecord, in the table's order and without the steps of jobs. Adds to the notes of
 * `parsed`. */
GArray *hf_run_records_read(HfParsedGraph *parsed, const HfCsv *csv, GError **error);
