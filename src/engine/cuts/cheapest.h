/* The cheapest cut of one goal, or nearly, on top of what has struck. */
#pragma once

#include "engine/cuts/search.h"

typedef struct {
  HfStructure *structure;
  const HfBudget *budget;
  HfCutSets *sets;
  GArray *path;
  guint goal;
  double bound; /* on the probability of any completion, after hf_cut_complete() has found one */
  HfRandom random;
  /* A dive disturbs each event's cost by up to `noise` either way, so that others come first. */
  double noise;
  guint64 noise_seed;
  /* For each event. */
  double *strikes, *paid;
  double *earliest; /* the least hazard that a path has asked of it */
  double *sure;     /* the hazard that it lives through in this dive */
  gboolean *in_use; /* it is in the family under way */
  GArray *used;     /* HfCondition: those that are */
} HfCutSearch;

/* With nothing struck, and without `sets`. */
HfCutSearch hf_cut_search_new(HfStructure *structure, const HfBudget *budget);
void hf_cut_search_clear(HfCutSearch *search);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfCutSearch, hf_cut_search_clear)

static inline double hf_cut_probability(const GArray *cut)
{
  double probability = 1;
  for (guint i = 0; i < cut->len; i++)
    probability *= -expm1(-hf_condition_at(cut, i)->hazard);
  return probability;
}

/* If so, `path` is one that keeps it met. */
gboolean hf_goal_is_met(HfCutSearch *search);
void hf_cut_set_struck(HfCutSearch *search, const GArray *cut, guint from, guint to,
                       gboolean struck);
/* What else must strike for the goal to fail, by rising event, or NULL if that cannot have a
 * probability above `least`. */
GArray *hf_cut_complete(HfCutSearch *search, double least);
