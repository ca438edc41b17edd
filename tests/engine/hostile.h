/* Seeded models that are made to mislead a simulation, each with its true answer. */
#pragma once

#include "engine/engine.h"

typedef struct {
  HfModel *model;
  HfChance truth; /* from a closed form, or else from the exact method */
} Hostile;

/* Replicated tasks. */
/* A third of the servers fail a hundred times as often as the others. */
Hostile hostile_uneven_rates(guint seed);
/* Many flaky servers that have a perfect spare, and a few good ones that are the only real cut. */
Hostile hostile_decoys(guint seed);
/* Eight to fourteen copies, on servers that each have two or three links to the control node. */
Hostile hostile_deep_cycles(guint seed);
/* A copy on each server of many racks. */
Hostile hostile_deep_racks(guint seed);
/* Copies of different speeds behind a few spines, which each of them alone seems not to need. */
Hostile hostile_shared_spines(guint seed);
/* A chain of tasks whose servers must live many times their mean life. */
Hostile hostile_long_lives(guint seed);

/* Distributed programs. */
/* A ring with chords whose failure probabilities span five decades, and files with copies. */
Hostile hostile_mesh(guint seed);
/* All leaves of a leaf-spine fabric must stay connected. */
Hostile hostile_fabric(guint seed);
/* Opposite corners of a grid whose links are nearly always down. */
Hostile hostile_rare_success(guint seed);

/* A general fail-stop schedule on processors whose rates span three decades. */
Hostile hostile_schedule(guint seed);
/* Dozens of units, of which one is enough. */
Hostile hostile_many_units(guint seed);

/* Of `ports`-port switches. The terminals are two racks, or all. The closed form has only the cuts
 * around one rack, which is good to a part in a thousand from eight ports on. */
Hostile hostile_fat_tree(guint ports, gboolean all_racks);
