#include "engine/program/static-logic.h"

#include "engine/program/structure.h"

static void free_structure(HfStructure *structure)
{
  HfNetworkStructure *self = (HfNetworkStructure *)structure;
  HfInstance *instance = (HfInstance *)self->instance;

  hf_network_structure_free(self);
  hf_instance_free(instance);
}

HfStaticLogic hf_program_static_logic(const HfModel *model, HfKey strategy)
{
  g_autoptr(HfInstance) whole = hf_instance_from_model(model, HF_ALL_PROGRAMS, HF_NO_KEY);
  const HfInstance *instance = hf_instance_copy_plain(whole);
  g_autofree HfChance *alike = g_new(HfChance, hf_instance_size(instance) + 1);

  for (guint i = 0; i < hf_instance_size(instance); i++)
    alike[i] = hf_life_chance(hf_life_with_rate(HF_STATIC_HAZARD), 0, 1);
  return (HfStaticLogic){&hf_network_structure_new(instance, alike)->base, free_structure,
                         hf_event_chances(model, hf_model_root(model)->mission_time)};
}
