#include "engine/nversion/scenarios.h"

#include <string.h>

static gsize size_of(guint n_events)
{
  return sizeof(HfStrikeScenario) + n_events;
}

static guint hash_scenario(gconstpointer data)
{
  const HfStrikeScenario *scenario = data;
  guint hash = 0;
  for (guint event = 0; event < scenario->n_events; event++)
    hash = (hash + scenario->struck[event] + 1) * 0x9e3779b1U + (hash >> 16);
  return hash;
}

static gboolean equal_scenarios(gconstpointer a, gconstpointer b)
{
  const HfStrikeScenario *x = a, *y = b;
  return memcmp(x->struck, y->struck, x->n_events) == 0;
}

static int by_falling_probability(gconstpointer a, gconstpointer b)
{
  const HfStrikeScenario *x = *(HfStrikeScenario *const *)a, *y = *(HfStrikeScenario *const *)b;
  return (x->probability < y->probability) - (x->probability > y->probability);
}

static void strike(HfStrikeScenario *scenario, const HfRiskGroups *groups, guint risk)
{
  const HfRiskIndex *index = groups->index;
  for (guint m = index->first_member[risk]; m < index->first_member[risk + 1]; m++)
    if (hf_risk_groups_side_of(groups, index->members[m]))
      scenario->struck[index->members[m]] = TRUE;
}

static void decide(GPtrArray *list, GHashTable *known, const HfRiskGroups *groups, guint risk)
{
  const HfChance chance = groups->chances[groups->index->n_others + risk];
  const guint before = list->len;
  g_autofree double *moved = g_new(double, before);
  for (guint i = 0; i < before; i++) {
    HfStrikeScenario *scenario = list->pdata[i];
    moved[i] = scenario->probability * chance.down;
    scenario->probability *= chance.up;
  }
  for (guint i = 0; i < before; i++) {
    if (moved[i] == 0)
      continue;
    g_autofree HfStrikeScenario *worse =
        g_memdup2(list->pdata[i], size_of(groups->index->n_others));
    worse->probability = moved[i];
    strike(worse, groups, risk);
    HfStrikeScenario *same = g_hash_table_lookup(known, worse);
    if (same) {
      same->probability += moved[i];
    } else {
      g_hash_table_add(known, worse);
      g_ptr_array_add(list, g_steal_pointer(&worse));
    }
  }
}

static void keep_likeliest(HfStrikeScenarios *scenarios, GHashTable *known, gsize most)
{
  GPtrArray *list = scenarios->list;
  g_ptr_array_sort(list, by_falling_probability);
  while (list->len > 1) {
    const HfStrikeScenario *last = list->pdata[list->len - 1];
    if (list->len <= most && last->probability > 0)
      break;
    scenarios->rest += last->probability;
    g_hash_table_remove(known, last);
    g_ptr_array_remove_index(list, list->len - 1);
  }
}

HfStrikeScenarios *hf_strike_scenarios_new(const HfRiskGroups *groups, gsize most,
                                           const HfBudget *budget)
{
  const guint n_events = groups->index->n_others;
  const guint *risks = (const guint *)(const void *)groups->conditioned->data;
  HfStrikeScenarios *scenarios = g_new(HfStrikeScenarios, 1);
  *scenarios =
      (HfStrikeScenarios){g_ptr_array_new_with_free_func(g_free), 0, g_malloc0(size_of(n_events))};
  scenarios->mildest->n_events = n_events;
  for (guint i = 0; i < groups->conditioned->len; i++)
    if (groups->chances[n_events + risks[i]].up == 0)
      strike(scenarios->mildest, groups, risks[i]);

  g_autoptr(GHashTable) known = g_hash_table_new(hash_scenario, equal_scenarios);
  HfStrikeScenario *first = g_memdup2(scenarios->mildest, size_of(n_events));
  first->probability = 1;
  g_ptr_array_add(scenarios->list, first);
  g_hash_table_add(known, first);
  for (guint i = 0; i < groups->conditioned->len; i++) {
    if (scenarios->list->len > HF_FEWEST_SCENARIOS && hf_budget_check(budget))
      most = MIN(most, HF_FEWEST_SCENARIOS);
    decide(scenarios->list, known, groups, risks[i]);
    if (scenarios->list->len > most)
      keep_likeliest(scenarios, known, most);
  }
  keep_likeliest(scenarios, known, most);
  return scenarios;
}

void hf_strike_scenarios_free(HfStrikeScenarios *scenarios)
{
  g_ptr_array_unref(scenarios->list);
  g_free(scenarios->mildest);
  g_free(scenarios);
}

gsize hf_strike_scenarios_affordable(const HfRiskGroups *groups, double seconds, gsize memory)
{
  const double n_events = groups->index->n_others, n_versions = n_events - groups->n_units;
  const double needed = hf_model_voter_at(groups->model, 0)->needed;
  double unit_steps = groups->n_units, version_steps = n_versions;
  for (guint g = 1; g < groups->n_groups; g++) {
    const double steps = (double)groups->groups[g].n_cases * groups->groups[g].members->len;
    unit_steps += g < groups->first_of_versions ? steps : 0;
    version_steps += g < groups->first_of_versions ? 0 : steps * n_versions;
  }
  /* The mean time takes some 200 passes over the units. */
  const double nanoseconds = 1e4 + 2500 * unit_steps + 2 * needed * version_steps +
                             groups->conditioned->len * (500 + 4 * n_events);
  const double bytes = 512 + 64 * n_events + 64.0 * groups->n_groups;
  return (gsize)fmax(fmin(1e9 * seconds / nanoseconds, (double)memory / bytes),
                     HF_FEWEST_SCENARIOS);
}
