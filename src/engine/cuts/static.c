#include "engine/cuts/static.h"

/* Even what is always down costs this, so that its hazard is finite. */
#define LEAST_COST 1e-15

static double hazard_for(double cost)
{
  return hf_chance_hazard((HfChance){-expm1(-cost), exp(-cost)});
}

static void add_once(HfStaticStructure *self, guint event, double counting_hazard, GArray *path)
{
  if (isinf(self->costs[event]) || self->seen[event] == self->n_paths)
    return;
  self->seen[event] = self->n_paths;
  g_array_append_vals(
      path, &(HfCondition){event, self->counting ? counting_hazard : self->hazards[event]}, 1);
}

static const double *strike_members(HfStaticStructure *self, const double *strikes)
{
  const HfRiskIndex *index = self->risks;
  gboolean any = FALSE;

  for (guint risk = 0; risk < index->n_risks; risk++) {
    if (isinf(strikes[index->n_others + risk]))
      continue;
    if (!any)
      memcpy(self->strikes, strikes, index->n_others * sizeof *strikes);
    any = TRUE;
    for (guint i = index->first_member[risk]; i < index->first_member[risk + 1]; i++)
      self->strikes[index->members[i]] = 0;
  }
  return any ? self->strikes : strikes;
}

static gboolean find_path(HfStructure *structure, guint goal, const double *strikes, GArray *path)
{
  HfStaticStructure *self = (HfStaticStructure *)structure;
  const HfRiskIndex *index = self->risks;
  HfStructure *own = self->logic.structure;

  g_array_set_size(self->elements, 0);
  if (!own->find_path(own, goal, strike_members(self, strikes), self->elements))
    return FALSE;
  const double counting_hazard = hazard_for(HF_MEMBER_COST);
  self->n_paths++;
  for (guint i = 0; i < self->elements->len; i++) {
    const guint event = hf_condition_at(self->elements, i)->event;
    add_once(self, event, counting_hazard, path);
    for (guint j = index->first_risk[event]; j < index->first_risk[event + 1]; j++)
      add_once(self, index->n_others + index->risks[j], counting_hazard, path);
  }
  return TRUE;
}

HfStaticStructure *hf_static_structure_new(const HfModel *model, HfStaticLogic logic)
{
  const guint n = hf_event_count(model);
  HfStaticStructure *self = g_new(HfStaticStructure, 1);

  *self = (HfStaticStructure){.base = *logic.structure,
                              .logic = logic,
                              .risks = hf_risk_index_new(model),
                              .costs = g_new(double, n + 1),
                              .hazards = g_new(double, n + 1),
                              .strikes = g_new(double, n + 1),
                              .elements = hf_conditions_new(),
                              .seen = g_new0(guint, n + 1)};
  self->base.n_events = self->base.n_drawn = n;
  self->base.find_path = find_path;
  for (guint event = 0; event < n; event++) {
    self->costs[event] = fmax(-HF_COST_SCALE * log(logic.chances[event].down), LEAST_COST);
    self->hazards[event] = hazard_for(self->costs[event]);
  }
  return self;
}

void hf_static_structure_free(HfStaticStructure *structure)
{
  structure->logic.free(structure->logic.structure);
  g_free(structure->logic.chances);
  hf_risk_index_free(structure->risks);
  g_free(structure->costs);
  g_free(structure->hazards);
  g_free(structure->strikes);
  g_array_unref(structure->elements);
  g_free(structure->seen);
  g_free(structure);
}
