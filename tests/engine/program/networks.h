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
/* The same with fewer that can fail, some of which age, and up to five overlapping risks. */
HfModel *network_random_with_risks(guint seed);
/* Members are given as events. */
HfRisk *network_risk(HfModel *model, const guint *members, guint count, double reliability);

/* Tries every state. `program` is an index or G_MAXUINT for all, and the element or risk `perfect`,
 * unless it is HF_NO_KEY, never fails. */
HfChance brute_force(const HfModel *model, guint program, HfKey perfect);
/* The unreliability of all programs if an element or a risk surely fails. */
double brute_force_down(const HfModel *model, HfKey broken);
/* By its own law, at the mission time. */
double brute_force_reliability(const HfModel *model, HfKey key);

/* With two threads. It must succeed. */
HfResult *analyze_by(const HfModel *model, HfMethod method, HfOptions options);
