#include "engine/program/folding.h"

#include "engine/program/components.h"
#include "engine/program/reduce.h"

#define FACTOR (HF_NO_INDEX - 1) /* a target, until the events are counted */

HfFolding *hf_fold_risks(const HfInstance *instance)
{
  const HfRiskIndex *risks = instance->risks;
  guint size = hf_instance_size(instance), n_events = hf_instance_n_events(instance), n_left = 0;
  HfFolding *folding = g_new(HfFolding, 1);
  *folding = (HfFolding){hf_instance_copy_plain(instance), n_events, g_new(guint, n_events)};
  g_autoptr(HfComponents) components = hf_components_new(folding->instance);
  g_autoptr(GHashTable) known =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  g_autofree guint *first = g_new0(guint, risks->n_risks + 1);
  g_autoptr(GArray) kept = hf_indices_new();

  for (guint element = 0; element < size; element++)
    folding->targets[element] = element;
  for (guint risk = 0; risk < risks->n_risks; risk++) {
    const guint *members = risks->members + risks->first_member[risk];
    guint count = risks->first_member[risk + 1] - risks->first_member[risk];
    guint *target = &folding->targets[size + risk];
    if (count < 2) {
      *target = count == 1 ? members[0] : HF_NO_INDEX;
      continue;
    }
    g_autoptr(GBytes) key = g_bytes_new_static(members, count * sizeof(guint));
    const guint *twin = g_hash_table_lookup(known, key);
    if (twin) {
      *target = *twin;
      continue;
    }
    g_hash_table_insert(known, g_steal_pointer(&key), target);
    hf_components_set(components, members, count);
    *target = hf_components_surely_fail(components) ? FACTOR : size + n_left;
    if (*target != FACTOR)
      first[++n_left] = g_array_append_vals(kept, members, count)->len;
  }
  for (guint event = size; event < n_events; event++)
    if (folding->targets[event] == FACTOR)
      folding->targets[event] = size + n_left;
  if (n_left > 0)
    folding->instance->risks = hf_risk_index_from_members(n_left, size, g_steal_pointer(&first),
                                                          g_array_steal(kept, NULL));
  return folding;
}

void hf_folding_free(HfFolding *folding)
{
  hf_instance_free(folding->instance);
  g_free(folding->targets);
  g_free(folding);
}

HfInstance *hf_folding_copy_instance(const HfFolding *folding)
{
  const HfRiskIndex *risks = folding->instance->risks;
  HfInstance *copy = hf_instance_copy_plain(folding->instance);
  copy->risks = hf_risk_index_from_members(
      risks->n_risks, risks->n_others,
      g_memdup2(risks->first_member, (risks->n_risks + 1) * sizeof(guint)),
      g_memdup2(risks->members, risks->first_member[risks->n_risks] * sizeof(guint)));
  return copy;
}

HfChance *hf_folding_chances(const HfFolding *folding, const HfChance *chances)
{
  guint n_targets = hf_instance_n_events(folding->instance) + 1;
  HfChance *folded = g_new0(HfChance, n_targets);
  for (guint target = 0; target < n_targets; target++)
    folded[target] = HF_CHANCE_CERTAIN;
  for (guint event = 0; event < folding->n_events; event++) {
    guint target = folding->targets[event];
    if (target != HF_NO_INDEX)
      folded[target] = hf_chance_both(folded[target], chances[event]);
  }
  return folded;
}

/* An event matters while the others of its target have not struck: those before it, and after. */
void hf_folding_spread(const HfFolding *folding, const HfChance *chances, const double *folded,
                       double *birnbaum)
{
  guint n_targets = hf_instance_n_events(folding->instance) + 1;
  g_autofree double *others = g_new0(double, n_targets);
  for (guint event = 0; event < folding->n_events; event++)
    birnbaum[event] = folding->targets[event] == HF_NO_INDEX ? 0 : folded[folding->targets[event]];
  for (guint pass = 0; pass < 2; pass++) {
    for (guint target = 0; target < n_targets; target++)
      others[target] = 1;
    for (guint i = 0; i < folding->n_events; i++) {
      guint event = pass == 0 ? i : folding->n_events - 1 - i, target = folding->targets[event];
      if (target == HF_NO_INDEX)
        continue;
      birnbaum[event] = hf_birnbaum_times(birnbaum[event], others[target]);
      others[target] *= chances[event].up;
    }
  }
}
