#include "engine/program/packing.h"

#include "engine/program/cuts.h"

#define CUT_EFFORT 2e6

static HfChance survive_disjoint_cuts(const HfInstance *instance, const HfChance *chances,
                                      const HfBudget *budget)
{
  HfRandom random = hf_random_stream(0, 0);
  HfCutSurvey survey;
  g_autoptr(GArray) cuts =
      hf_cuts_find(instance, chances, INFINITY, CUT_EFFORT, &random, budget, &survey);
  g_autofree gboolean *used = g_new0(gboolean, hf_instance_size(instance));
  HfChance all = HF_CHANCE_CERTAIN;
  for (guint i = 0; i < cuts->len; i++) {
    const GArray *elements = g_array_index(cuts, HfCut, i).elements;
    gboolean disjoint = TRUE;
    for (guint j = 0; j < elements->len; j++)
      disjoint &= !used[hf_index_at(elements, j)];
    if (!disjoint)
      continue;
    HfChance any = HF_CHANCE_IMPOSSIBLE;
    for (guint j = 0; j < elements->len; j++) {
      used[hf_index_at(elements, j)] = TRUE;
      any = hf_chance_either(any, chances[hf_index_at(elements, j)]);
    }
    all = hf_chance_both(all, any);
  }
  return all;
}

/* Finds a shortest path of unused elements from the root to a goal, and uses up those of them that
 * can fail. Returns FALSE if there is none. */
static gboolean take_path(const HfInstance *instance, const HfChance *chances, guint root,
                          const gboolean *goal, gboolean *used, HfChance *path)
{
  const HfGraph *graph = &instance->graph;
  g_autofree guint *queue = g_new(guint, instance->n_nodes);
  g_autofree HfArc *back = g_new0(HfArc, instance->n_nodes); /* edge: an element, or 0 if unseen */
  guint head = 0, length = 0;
  for (queue[length++] = root; head < length && !goal[queue[head]]; head++)
    for (guint a = graph->first[queue[head]]; a < graph->first[queue[head] + 1]; a++) {
      guint node = graph->arcs[a].vertex, link = instance->n_nodes + graph->arcs[a].edge;
      if (node != root && !back[node].edge && !used[node] && !used[link]) {
        back[node] = (HfArc){queue[head], link};
        queue[length++] = node;
      }
    }
  if (head == length)
    return FALSE;
  *path = HF_CHANCE_CERTAIN;
  for (guint node = queue[head]; node != root; node = back[node].vertex) {
    guint link = back[node].edge;
    *path = hf_chance_both(*path, hf_chance_both(chances[node], chances[link]));
    used[node] = chances[node].down > 0;
    used[link] = chances[link].down > 0;
  }
  return TRUE;
}

static HfChance reach_by_disjoint_paths(const HfInstance *instance, const HfChance *chances,
                                        guint root, const guint *goals, guint n_goals,
                                        const HfBudget *budget)
{
  g_autofree gboolean *goal = g_new0(gboolean, instance->n_nodes);
  g_autofree gboolean *used = g_new0(gboolean, hf_instance_size(instance));
  for (guint i = 0; i < n_goals; i++)
    goal[goals[i]] = TRUE;
  HfChance any = HF_CHANCE_IMPOSSIBLE, path;
  while (any.down > 0 && !hf_budget_check(budget) &&
         take_path(instance, chances, root, goal, used, &path))
    any = hf_chance_either(any, path);
  return any;
}

/* Events that only repairs can bring about are positively correlated (Harris's inequality), so the
 * product of their chances is a lower bound on that of all together. */
static HfChance meet_by_disjoint_paths(const HfInstance *instance, const HfChance *chances,
                                       const HfDemand *demand, const HfBudget *budget)
{
  const GArray *terminals = demand->terminals;
  guint root = hf_index_at(terminals->len > 0 ? terminals : hf_demand_need(demand, 0)->nodes, 0);
  HfChance all = chances[root];
  for (guint i = 1; i < terminals->len && all.up > 0; i++)
    all = hf_chance_both(all,
                         reach_by_disjoint_paths(instance, chances, root,
                                                 &g_array_index(terminals, guint, i), 1, budget));
  for (guint i = 0; i < demand->needs->len && all.up > 0; i++) {
    const GArray *nodes = hf_demand_need(demand, i)->nodes;
    all = hf_chance_both(all,
                         reach_by_disjoint_paths(instance, chances, root,
                                                 (const guint *)nodes->data, nodes->len, budget));
  }
  return all;
}

HfChanceRange hf_packing_bounds(const HfInstance *instance, const HfChance *chances,
                                const HfBudget *budget)
{
  HfChance worst = HF_CHANCE_CERTAIN;
  HfBudget half = hf_budget_share(budget, 0.5);
  for (guint i = 0; i < instance->demands->len; i++)
    worst = hf_chance_both(
        worst, meet_by_disjoint_paths(instance, chances, hf_instance_demand(instance, i), &half));
  return (HfChanceRange){worst, survive_disjoint_cuts(instance, chances, budget)};
}
