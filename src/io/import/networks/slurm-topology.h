/* The parts of a Slurm topology, whichever file describes them. Lists are those of hostlist.h. */
#pragma once

#include "io/import/parsed-graph.h"

typedef struct {
  HfParsedGraph *parsed;
  guint line; /* for messages */

  /* private */
  guint n_blocks;
  double n_names;
  GArray *summaries;
} HfSlurmTopology;

/* A box in a torus. Its hosts fill it with x changing fastest, then y. */
typedef struct {
  guint start[3], size[3];
  const char *hosts;
} HfTorusRegion;

HfSlurmTopology hf_slurm_topology_start(HfParsedGraph *parsed);
void hf_slurm_topology_clear(HfSlurmTopology *topology);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfSlurmTopology, hf_slurm_topology_clear)

/* Any list may be NULL. */
gboolean hf_slurm_add_switch(HfSlurmTopology *topology, const char *name, const char *switches,
                             const char *hosts, GError **error);
gboolean hf_slurm_add_block(HfSlurmTopology *topology, const char *name, const char *hosts,
                            GError **error);
gboolean hf_slurm_add_ring(HfSlurmTopology *topology, const char *hosts, GError **error);
/* Reads a size or a coordinate of a torus. `text` may be NULL, which is refused. */
gboolean hf_slurm_parse_extent(const HfSlurmTopology *topology, const char *torus, const char *text,
                               guint min, guint *extent, GError **error);
/* With `full`, refuses a region that has fewer hosts than places. */
gboolean hf_slurm_add_torus(HfSlurmTopology *topology, const guint size[3],
                            const HfTorusRegion *regions, guint n_regions, gboolean full,
                            GError **error);
gboolean hf_slurm_topology_finish(HfSlurmTopology *topology, GError **error);
