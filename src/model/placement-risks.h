/* The second step of hf_placement_spread(): moving a task's copies out of each other's risks. */
#pragma once

#include "model/graph.h"

typedef struct {
  HfKey key;
  guint rack;
  guint64 room, load;
} HfSpreadServer;

/* Copy i of task t is on servers[slots[i × tasks + t]]. A risk holds a server if it has a member on
 * its path, for which `uplinks` gives each node's next link and node, or HF_NO_INDEX. */
typedef struct {
  HfSpreadServer *servers;
  guint n_servers, n_tasks, n_copies;
  guint *slots;
  const HfArc *uplinks;
} HfSpread;

/* Each step lowers the number of risks, and then of racks, that copies of one task share. It
 * exchanges two copies, which keeps the loads, or else moves one to a server with room. */
void hf_spread_avoid_risks(HfSpread *spread, const HfModel *model);
