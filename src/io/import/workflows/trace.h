/* Joining the records of a run to the graph of its processes. */
#pragma once

#include "io/import/parsed-graph.h"

/* Whether hf_import_read() found run records in the file. */
gboolean hf_import_is_trace(const HfParsedGraph *parsed);

/* A new graph, with the notes of both, in which each record is a task. It waits for the upstream
 * process's task with the same tag, or for all of that process's tasks where there is none. Refuses
 * a `trace` that holds no run records, or none of a process in `workflow`. */
HfParsedGraph *hf_import_join_trace(const HfParsedGraph *workflow, const HfParsedGraph *trace,
                                    GError **error);
