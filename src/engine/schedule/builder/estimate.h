/* The cut sets that the list scheduler has counted into its estimate, and those that risks add. */
#pragma once

#include "engine/schedule/builder/plan.h"

typedef struct {
  guint processor;
  double start, end;
  double cost;           /* its end, as the plan weighs it */
  double hazard;         /* of its processor, and of the replicas that it relies on */
  double loss;           /* the hazard that lossy transfers add */
  guint64 support, code; /* equal codes of replicas mean the same causes of failure */
} HfReplicaOffer;

typedef struct {
  guint64 code;
  double hazard;
} HfCountedCut;

/* A hash table. A cut set of lasting failures that many tasks have counts once, at its largest. */
typedef struct {
  HfCountedCut *cuts;
  guint size, n_used;
} HfCountedCuts;

HfCountedCuts hf_counted_cuts_init(guint expected);
void hf_counted_cuts_add(HfCountedCuts *counted, guint64 code, double hazard);

/* An entry with the hazard 0 if it is not there. */
static inline HfCountedCut *hf_counted_cuts_find(const HfCountedCuts *counted, guint64 code)
{
  guint i = code & (counted->size - 1);
  while (counted->cuts[i].code && counted->cuts[i].code != code)
    i = (i + 1) & (counted->size - 1);
  return &counted->cuts[i];
}

typedef struct {
  double hazard; /* of the cut sets with a risk that fail all replicas of a task */
  double growth; /* what of it is not counted yet */
} HfRiskHazard;

/* From at most 64 of those cut sets, chosen greedily. With `counts` they are entered. */
HfRiskHazard hf_weigh_risks(HfListPlan *plan, HfCountedCuts *counted, gboolean counts,
                            const HfReplicaOffer *replicas, guint n_replicas);
