/* Nextflow's graphs, which have channels and operators between their processes. */
#pragma once

#include "io/import/workflows/flowchart.h"

/* Whether an id is like p0 or v12. */
gboolean hf_nextflow_is_id(const char *id);

/* Replaces the marked channels and operators by dependencies between the processes, and shortens
 * the labels of those. Refuses a graph without a process. */
gboolean hf_nextflow_keep_processes(HfParsedGraph *parsed, const gboolean *marked, GError **error);

gboolean hf_nextflow_wrote(const HfParsedGraph *parsed, const HfFlowchart *chart);
/* For a flowchart that Nextflow wrote. */
gboolean hf_nextflow_interpret(HfParsedGraph *parsed, const HfFlowchart *chart, GError **error);

/* The page for Cytoscape.js that Nextflow wrote before it took up Mermaid. */
gboolean hf_nextflow_is_cytoscape(const char *page);
gboolean hf_nextflow_read_cytoscape(HfParsedGraph *parsed, const char *page, GError **error);
