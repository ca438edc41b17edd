/* Cuts without a common element fail independently, so the network works at most as often as all of
 * them hold. A goal is met at least as often as one of its disjoint paths is whole, and goals are
 * positively correlated (Harris 1960), so the product over the goals is a lower bound. */
#include "engine/program/packing.h"

#include "engine/program/structure.h"

#define LEAST_EFFORT 2e6
#define EFFORT_PER_ELEMENT 1000.0

static HfChance survive_disjoint_cuts(HfStructure *structure, const HfChance *chances,
                                      const HfBudget *budget)
{
  double effort =
      fmax(LEAST_EFFORT, EFFORT_PER_ELEMENT * structure->n_events) / structure->n_groups;
  g_autofree gboolean *used = g_new0(gboolean, structure->n_events);
  g_autofree HfCondition *members = g_new(HfCondition, structure->n_events);
  HfChance all = HF_CHANCE_CERTAIN;

  for (guint group = 0; group < structure->n_groups; group++) {
    g_autoptr(HfCutSets) cuts = hf_find_cut_sets(structure, group, effort, budget);
    for (guint family = 0; family < cuts->families->len; family++) {
      guint count = hf_cut_sets_seed(cuts, family, members), n_free = 0;
      HfChance any = HF_CHANCE_IMPOSSIBLE;
      for (; n_free < count && !used[members[n_free].event]; n_free++)
        any = hf_chance_either(any, chances[members[n_free].event]);
      for (guint i = 0; n_free == count && i < count; i++)
        used[members[i].event] = TRUE;
      all = n_free == count ? hf_chance_both(all, any) : all;
    }
  }
  return all;
}

/* `strikes` are infinite, before and after. */
static HfChance meet_by_disjoint_paths(HfStructure *structure, guint goal, const HfChance *chances,
                                       double *strikes, const HfBudget *budget)
{
  g_autoptr(GArray) paths = hf_conditions_new();
  HfChance any = HF_CHANCE_IMPOSSIBLE;
  guint used = 0;

  while (any.down > 0 && !hf_budget_check(budget) &&
         structure->find_path(structure, goal, strikes, paths)) {
    HfChance path = HF_CHANCE_CERTAIN;
    for (; used < paths->len; used++) {
      guint event = hf_condition_at(paths, used)->event;
      path = strikes[event] > 0 ? hf_chance_both(path, chances[event]) : path;
      strikes[event] = 0;
    }
    any = hf_chance_either(any, path);
  }
  while (used-- > 0)
    strikes[hf_condition_at(paths, used)->event] = INFINITY;
  return any;
}

HfChanceRange hf_packing_bounds(const HfInstance *instance, const HfChance *chances,
                                const HfBudget *budget)
{
  g_autoptr(HfNetworkStructure) network = hf_network_structure_new(instance, chances);
  HfStructure *structure = &network->base;
  g_autofree double *strikes = g_new(double, structure->n_events);
  HfChance worst = HF_CHANCE_CERTAIN;
  HfBudget half = hf_budget_share(budget, 0.5);

  for (guint event = 0; event < structure->n_events; event++)
    strikes[event] = INFINITY;
  for (guint goal = 0; goal < structure->first_goal[structure->n_groups] && worst.up > 0; goal++)
    worst = hf_chance_both(worst, meet_by_disjoint_paths(structure, goal, chances, strikes, &half));
  return (HfChanceRange){worst, survive_disjoint_cuts(structure, chances, budget)};
}
