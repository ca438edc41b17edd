/* How processors and risks fail, as the list scheduler needs it, and which share a risk. */
#pragma once

#include "engine/events.h"

#define HF_LIST_DOMAINS 64 /* the bits of a support; more processors and risks share them */

typedef struct {
  HfRiskIndex *index;
  HfLife *processors, *risks;
  gboolean *separates; /* of each risk: whether a task's replicas are kept out of it */
  gboolean any_separates;
  /* Of each processor: */
  guint64 *domains;   /* a bit for each of its risks that separate */
  guint *n_strangers; /* the processors that share none of those */
  double *mean_rates; /* with its risks, over the time that the workflow is likely to take */
  guint64 all_domains;
} HfListHazards;

HfListHazards *hf_list_hazards_new(const HfModel *model);
void hf_list_hazards_free(HfListHazards *hazards);

/* Runs `risk`, a pointer to an index, over the risks of a processor. */
#define HF_EACH_RISK(risk, hazards, processor)                                                     \
  for (const guint *risk = (hazards)->index->risks + (hazards)->index->first_risk[processor];      \
       risk < (hazards)->index->risks + (hazards)->index->first_risk[(processor) + 1]; risk++)

static inline gboolean hf_list_is_member(const HfListHazards *hazards, guint risk, guint processor)
{
  HF_EACH_RISK(own, hazards, processor)
    if (*own == risk)
      return TRUE;
  return FALSE;
}

/* Whether two processors are in one risk that separates. */
gboolean hf_list_share_risk(const HfListHazards *hazards, guint p, guint q);

static inline guint hf_list_risk_domain(guint risk)
{
  return HF_LIST_DOMAINS - 1 - risk % HF_LIST_DOMAINS;
}

/* A steep law is capped, so that products of hazards stay finite. */
static inline double hf_list_hazard(const HfLife *life, double from, double duration)
{
  if (life->shape == 1)
    return life->rate * duration;
  return fmin(hf_life_hazard(*life, from, from + duration), 1e3);
}
