/* The parts of a statement in a flowchart. Each reader starts at its part and moves past it. */
#pragma once

#include "io/import/workflows/flowchart.h"

typedef enum {
  HF_FLOWCHART_NO_LINK,
  HF_FLOWCHART_ARROW,
  HF_FLOWCHART_LINE, /* with no arrowhead, or two */
  HF_FLOWCHART_INVISIBLE,
} HfFlowchartLink;

/* Past white space, comments and directives such as %%{ init: … }%%. */
const char *hf_flowchart_skip_space(const char *at);

gsize hf_flowchart_id_length(const char *at);

/* Reads the brackets after an id, if there are any, and then sets `label`. FALSE if they are never
 * closed. */
gboolean hf_flowchart_read_shape(const char **at, HfFlowchartNode *node, char **label);

/* Stays in place if there is no link. */
HfFlowchartLink hf_flowchart_read_link(const char **at, gboolean *has_label);

/* The end of a statement whose parts do not matter. */
const char *hf_flowchart_statement_end(const char *at);
