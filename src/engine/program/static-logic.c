#include "engine/program/static-logic.h"

#include "engine/program/structure.h"

static void free_structure(HfStructure *structure)
{
  HfNetworkStructure *self = (HfNetworkStructure *)structure;
  HfInstance *instance = (HfInstance *)self->instance;

  hf_network_structure_free(self);
  hf_instance_free(instance);
}

static HfModel *without_risks(const HfModel *model)
{
  const guint n = hf_model_count(model, HF_TAG_RISK);
  g_autofree HfKey *risks = g_new(HfKey, n + 1);
  HfModel *plain = hf_model_copy(model);

  for (guint i = 0; i < n; i++)
    risks[i] = hf_model_at(model, HF_TAG_RISK, i)->key;
  hf_model_remove(plain, risks, n);
  return plain;
}

HfStaticLogic hf_program_static_logic(const HfModel *model, HfKey strategy)
{
  g_autoptr(HfModel) plain = without_risks(model);
  const HfInstance *instance = hf_instance_from_model(plain, HF_ALL_PROGRAMS, HF_NO_KEY);
  g_autofree HfChance *alike = g_new(HfChance, hf_instance_size(instance) + 1);

  for (guint i = 0; i < hf_instance_size(instance); i++)
    alike[i] = hf_life_chance(hf_life_with_rate(HF_STATIC_HAZARD), 0, 1);
  return (HfStaticLogic){&hf_network_structure_new(instance, alike)->base, free_structure,
                         hf_event_chances(model, hf_model_root(model)->mission_time)};
}
