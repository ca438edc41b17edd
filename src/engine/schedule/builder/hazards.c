#include "engine/schedule/builder/hazards.h"

#include "model/schedule/timeline.h"

/* Of the chance that two of its members fail one task by themselves. */
#define NEGLIGIBLE_SHARE 0.01

gboolean hf_list_share_risk(const HfListHazards *hazards, guint p, guint q)
{
  if (!(hazards->domains[p] & hazards->domains[q]))
    return FALSE;
  HF_EACH_RISK(risk, hazards, p)
    if (hazards->separates[*risk] && hf_list_is_member(hazards, *risk, q))
      return TRUE;
  return FALSE;
}

/* If all processors worked without a pause, or the fastest one on the critical path. */
static double least_makespan(const HfModel *model)
{
  double total = 0, fastest = 0;
  for (guint p = 0; p < hf_model_count(model, HF_TAG_NODE); p++) {
    total += hf_model_node_at(model, p)->speed;
    fastest = MAX(fastest, hf_model_node_at(model, p)->speed);
  }
  return MAX(hf_workflow_total_work(model) / total, hf_workflow_critical_path(model) / fastest);
}

static double mean_rate(const HfLife *life, double horizon)
{
  return life->shape == 1 || horizon == 0 ? life->rate : hf_list_hazard(life, 0, horizon) / horizon;
}

/* Not if there is no way out of it, nor if it adds next to nothing to its members' own failures. */
static gboolean separates(const HfListHazards *hazards, const HfModel *model, guint risk,
                          double horizon)
{
  const HfRiskIndex *index = hazards->index;
  const guint n_members = index->first_member[risk + 1] - index->first_member[risk];
  if (n_members < 2 || n_members == hf_model_count(model, HF_TAG_NODE))
    return FALSE;
  double least = INFINITY, second = INFINITY;
  for (guint i = index->first_member[risk]; i < index->first_member[risk + 1]; i++) {
    const double own = hf_list_hazard(&hazards->processors[index->members[i]], 0, horizon);
    second = MIN(second, MAX(least, own));
    least = MIN(least, own);
  }
  double both = least * second;
  if (hf_schedule_failures(model) == HF_FAILURES_TRANSIENT)
    both /= hf_model_count(model, HF_TAG_TASK);
  return hf_list_hazard(&hazards->risks[risk], 0, horizon) > NEGLIGIBLE_SHARE * both;
}

HfListHazards *hf_list_hazards_new(const HfModel *model)
{
  const guint n = hf_model_count(model, HF_TAG_NODE), n_risks = hf_model_count(model, HF_TAG_RISK);
  const double horizon = least_makespan(model);
  HfListHazards *hazards = g_new(HfListHazards, 1);
  *hazards = (HfListHazards){
      .index = hf_risk_index_new(model),
      .processors = g_new0(HfLife, n + 1),
      .risks = g_new0(HfLife, n_risks + 1),
      .separates = g_new0(gboolean, n_risks + 1),
      .domains = g_new0(guint64, n + 1),
      .n_strangers = g_new0(guint, n + 1),
      .mean_rates = g_new0(double, n + 1),
  };
  for (guint p = 0; p < n; p++)
    hazards->processors[p] = hf_element_life(hf_model_at(model, HF_TAG_NODE, p));
  for (guint risk = 0; risk < n_risks; risk++) {
    hazards->risks[risk] = hf_element_life(hf_model_at(model, HF_TAG_RISK, risk));
    hazards->separates[risk] = separates(hazards, model, risk, horizon);
    hazards->any_separates |= hazards->separates[risk];
  }
  for (guint p = 0; p < n; p++) {
    hazards->mean_rates[p] = mean_rate(&hazards->processors[p], horizon);
    HF_EACH_RISK(risk, hazards, p) {
      hazards->mean_rates[p] += mean_rate(&hazards->risks[*risk], horizon);
      hazards->domains[p] |= (guint64)hazards->separates[*risk] << hf_list_risk_domain(*risk);
    }
    hazards->all_domains |= hazards->domains[p];
  }
  for (guint p = 0; p < n && hazards->any_separates; p++)
    for (guint q = 0; q < n; q++)
      hazards->n_strangers[p] += p != q && !hf_list_share_risk(hazards, p, q);
  return hazards;
}

void hf_list_hazards_free(HfListHazards *hazards)
{
  hf_risk_index_free(hazards->index);
  g_free(hazards->processors);
  g_free(hazards->risks);
  g_free(hazards->separates);
  g_free(hazards->domains);
  g_free(hazards->n_strangers);
  g_free(hazards->mean_rates);
  g_free(hazards);
}
