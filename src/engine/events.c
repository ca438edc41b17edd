#include "engine/events.h"

static const HfTag tags[] = {HF_TAG_NODE, HF_TAG_LINK, HF_TAG_TASK, HF_TAG_UNIT, HF_TAG_VERSION};

static guint count_before(const HfModel *model, HfTag tag)
{
  guint count = 0;
  for (guint i = 0; i < G_N_ELEMENTS(tags) && tags[i] != tag; i++)
    count += hf_model_count(model, tags[i]);
  return count;
}

guint hf_event_count(const HfModel *model)
{
  return count_before(model, HF_N_TAGS);
}

guint hf_event_of(const HfModel *model, HfKey key)
{
  return count_before(model, hf_key_tag(key)) + hf_model_index(model, key);
}

static HfLife life_of(const HfElement *element)
{
  switch (hf_key_tag(element->key)) {
  case HF_TAG_NODE:
    return (HfLife){((const HfNode *)element)->failure_rate,
                    ((const HfNode *)element)->reliability};
  case HF_TAG_LINK:
    return (HfLife){((const HfLink *)element)->failure_rate,
                    ((const HfLink *)element)->reliability};
  case HF_TAG_TASK:
    return hf_life_with_rate(((const HfTask *)element)->failure_rate);
  case HF_TAG_UNIT:
    return (HfLife){0, ((const HfUnit *)element)->availability};
  default:
    return (HfLife){0, ((const HfVersion *)element)->reliability};
  }
}

HfBasicEvent hf_event_at(const HfModel *model, guint event)
{
  guint i = 0;
  while (i + 1 < G_N_ELEMENTS(tags) && event >= hf_model_count(model, tags[i]))
    event -= hf_model_count(model, tags[i++]);
  const HfElement *element = hf_model_at(model, tags[i], event);
  return (HfBasicEvent){element->key, life_of(element)};
}

HfChance *hf_event_chances(const HfModel *model, double time)
{
  guint n_events = hf_event_count(model);
  HfChance *chances = g_new(HfChance, n_events + 1);
  for (guint event = 0; event < n_events; event++)
    chances[event] = hf_life_chance(hf_event_at(model, event).life, 0, time);
  return chances;
}

static int by_falling_value(gconstpointer a, gconstpointer b)
{
  const HfImportance *first = a, *second = b;
  if (first->value.value != second->value.value)
    return first->value.value > second->value.value ? -1 : 1;
  return hf_key_compare(&first->key, &second->key);
}

GArray *hf_event_ranking(const HfModel *model, const HfMeasure *values, guint n_events)
{
  GArray *ranking = g_array_sized_new(FALSE, FALSE, sizeof(HfImportance), n_events);
  for (guint event = 0; event < n_events; event++) {
    HfImportance entry = {hf_event_at(model, event).key, values[event]};
    g_array_append_val(ranking, entry);
  }
  g_array_sort(ranking, by_falling_value);
  return ranking;
}

GArray *hf_event_ranking_exact(const HfModel *model, const double *values, guint n_events)
{
  g_autofree HfMeasure *measures = g_new(HfMeasure, n_events + 1);
  for (guint event = 0; event < n_events; event++)
    measures[event] = hf_measure_exact(values[event]);
  return hf_event_ranking(model, measures, n_events);
}
