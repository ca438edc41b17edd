/* The syntax of Mermaid's flowcharts. */
#pragma once

#include "io/import/parsed-graph.h"

typedef enum {
  HF_FLOWCHART_PLAIN, /* only an id */
  HF_FLOWCHART_RECTANGLE,
  HF_FLOWCHART_STADIUM,
  HF_FLOWCHART_CIRCLE,
  HF_FLOWCHART_DIAMOND,
  HF_FLOWCHART_OTHER_SHAPE,
} HfFlowchartShape;

typedef struct HfFlowchartGroup {
  const char *id, *title;
  const struct HfFlowchartGroup *parent;
  gboolean open;
} HfFlowchartGroup;

typedef struct {
  HfFlowchartShape shape;
  gboolean quoted;               /* its label */
  const HfFlowchartGroup *group; /* the innermost subgraph that holds it, or NULL */
} HfFlowchartNode;

/* What the parsed graph has no place for. */
typedef struct {
  GArray *nodes;     /* an HfFlowchartNode for each vertex */
  GPtrArray *groups; /* of HfFlowchartGroup */
  guint n_arrows;
  guint n_lines, first_line; /* links with no arrowhead or two, and where the first is */
  gboolean has_edge_labels;
} HfFlowchart;

void hf_flowchart_clear(HfFlowchart *chart);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfFlowchart, hf_flowchart_clear)

static inline HfFlowchartNode *hf_flowchart_node(const HfFlowchart *chart, guint vertex)
{
  return &g_array_index(chart->nodes, HfFlowchartNode, vertex);
}

/* What follows "flowchart TB", or NULL if front matter and comments are followed by no such line.
 */
const char *hf_flowchart_body(const char *text);

/* Adds the nodes and links to `parsed`, and fills the zeroed `chart`. `text` has a body, and starts
 * on `line`. */
gboolean hf_flowchart_parse(HfParsedGraph *parsed, const char *text, guint line, HfFlowchart *chart,
                            GError **error);
