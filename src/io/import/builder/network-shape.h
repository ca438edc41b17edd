/* The shape of a parsed network, without loops and with parallel links as one. */
#pragma once

#include "io/import/parsed-graph.h"

/* The arrays have an entry for each vertex. */
typedef struct {
  guint *degree;
  guint *part; /* the connected parts are numbered in the order of their first vertices */
  guint n_parts, largest_part, largest_size;
  gboolean has_cycle;
  guint *peeled; /* when the vertex goes, if leaves are taken off again and again; 0 for never */
} HfNetworkShape;

HfNetworkShape hf_network_shape_measure(const HfParsedGraph *parsed);
void hf_network_shape_clear(HfNetworkShape *shape);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfNetworkShape, hf_network_shape_clear)
