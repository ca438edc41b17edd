/* What the tools that write DOT mean by their shapes, colors and styles. */
#pragma once

#include "io/import/dot/dot-attributes.h"

typedef struct {
  GArray *looks;    /* an HfDotLook for each vertex */
  gboolean upwards; /* rankdir=BT */
} HfDotDrawing;

/* Once all is read: applies the conventions of Snakemake, cwltool, Dask and Nextflow. */
gboolean hf_dot_interpret(HfParsedGraph *parsed, const char *graph_name,
                          const HfDotDrawing *drawing, GError **error);
