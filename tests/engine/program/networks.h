/* Networks for the tests of distributed programs, and their answers by brute force. */
#pragma once

#include "engine/engine.h"
#include "model/chance.h"

/* Nodes N1 to Nn, and neither links nor programs. */
HfModel *network_new(guint n_nodes, double reliability);
/* Nodes are given by index. */
void network_link(HfModel *model, guint from, guint to, double reliability);
HfModel *network_complete(guint n_nodes, double of_nodes, double of_links);
HfModel *network_grid(guint side, double of_nodes, double of_links);
/* Two-terminal reliability between the first node and the last. */
void network_join_ends(HfModel *model);

/* At most 13 elements that can fail, with parallel links, cut nodes, loose parts, elements that
 * never or always fail, and one to three programs with their copies. */
HfModel *network_random(guint seed);

/* Tries every state. `program` is an index or G_MAXUINT for all, and the element `perfect`, unless
 * it is HF_NO_KEY, never fails. */
HfChance brute_force(const HfModel *model, guint program, HfKey perfect);

/* With two threads. It must succeed. */
HfResult *analyze_by(const HfModel *model, HfMethod method, HfOptions options);
