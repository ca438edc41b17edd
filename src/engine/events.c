#include "engine/events.h"

#include "model/graph.h"

static const HfTag tags[] = {HF_TAG_NODE, HF_TAG_LINK,    HF_TAG_TASK,
                             HF_TAG_UNIT, HF_TAG_VERSION, HF_TAG_RISK};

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

HfBasicEvent hf_event_at(const HfModel *model, guint event)
{
  guint i = 0;
  while (i + 1 < G_N_ELEMENTS(tags) && event >= hf_model_count(model, tags[i]))
    event -= hf_model_count(model, tags[i++]);
  const HfElement *element = hf_model_at(model, tags[i], event);
  return (HfBasicEvent){element->key, hf_element_life(element)};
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
    HfImportance entry = {hf_event_at(model, event).key, values[event], HF_NO_MEASURE,
                          HF_NO_MEASURE, HF_NO_MEASURE};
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

void hf_event_ranking_add_factors(GArray *ranking, const HfModel *model, const HfChance *chances,
                                  const HfMeasure *birnbaum, HfMeasure unreliability)
{
  const HfMeasure u = unreliability;
  for (guint i = 0; i < ranking->len; i++) {
    HfImportance *entry = &g_array_index(ranking, HfImportance, i);
    const guint event = hf_event_of(model, entry->key);
    const HfChance chance = chances[event];
    const HfMeasure b = entry->birnbaum = birnbaum[event];
    if (!(u.value > 0) || isnan(b.value))
      continue;
    const HfMeasure ratio = {b.value / u.value, b.low / u.high, b.high > 0 ? b.high / u.low : 0};
    entry->criticality = chance.down > 0 ? (HfMeasure){fmin(chance.down * ratio.value, 1),
                                                       fmin(chance.down * ratio.low, 1),
                                                       fmin(chance.down * ratio.high, 1)}
                                         : hf_measure_exact(0);
    /* U(down) = U + (1 - q) B */
    entry->raw = chance.up > 0 ? (HfMeasure){1 + chance.up * ratio.value, 1 + chance.up * ratio.low,
                                             1 + chance.up * ratio.high}
                               : hf_measure_exact(1);
  }
}

gboolean hf_event_ranking_has_factors(const GArray *ranking)
{
  for (guint i = 0; i < ranking->len; i++)
    if (!isnan(g_array_index(ranking, HfImportance, i).birnbaum.value))
      return TRUE;
  return FALSE;
}

HfRiskIndex *hf_risk_index_from_members(guint n_risks, guint n_others, guint *first_member,
                                        guint *members)
{
  HfRiskIndex *index = g_new(HfRiskIndex, 1);
  *index = (HfRiskIndex){n_risks,
                         n_others,
                         first_member,
                         members,
                         g_new0(guint, n_others + 2),
                         g_new0(guint, first_member[n_risks] + 1)};

  for (guint i = 0; i < first_member[n_risks]; i++)
    index->first_risk[members[i] + 2]++;
  for (guint event = 0; event < n_others; event++)
    index->first_risk[event + 2] += index->first_risk[event + 1];
  for (guint risk = 0; risk < n_risks; risk++) {
    qsort(members + first_member[risk], first_member[risk + 1] - first_member[risk],
          sizeof *members, hf_index_compare);
    for (guint i = first_member[risk]; i < first_member[risk + 1]; i++)
      index->risks[index->first_risk[members[i] + 1]++] = risk;
  }
  return index;
}

HfRiskIndex *hf_risk_index_new(const HfModel *model)
{
  const guint n_risks = hf_model_count(model, HF_TAG_RISK);
  guint *first = g_new0(guint, n_risks + 1);
  for (guint risk = 0; risk < n_risks; risk++)
    first[risk + 1] = first[risk] + hf_model_risk_at(model, risk)->members->length;
  guint *members = g_new0(guint, first[n_risks] + 1);
  for (guint risk = 0; risk < n_risks; risk++) {
    const HfKeyList *keys = hf_model_risk_at(model, risk)->members;
    for (guint i = 0; i < keys->length; i++)
      members[first[risk] + i] = hf_event_of(model, keys->items[i]);
  }
  return hf_risk_index_from_members(n_risks, count_before(model, HF_TAG_RISK), first, members);
}

HfRiskIndex *hf_risk_index_renumber(const HfRiskIndex *index, const guint *places, guint n_others)
{
  guint *first = g_new0(guint, index->n_risks + 1), n_members = 0;
  guint *members = g_new0(guint, index->first_member[index->n_risks] + 1);

  for (guint risk = 0; risk < index->n_risks; first[++risk] = n_members)
    for (guint i = index->first_member[risk]; i < index->first_member[risk + 1]; i++)
      if (places[index->members[i]] > 0)
        members[n_members++] = places[index->members[i]] - 1;
  return hf_risk_index_from_members(index->n_risks, n_others, first, members);
}

void hf_risk_index_free(HfRiskIndex *index)
{
  g_free(index->first_member);
  g_free(index->members);
  g_free(index->first_risk);
  g_free(index->risks);
  g_free(index);
}
