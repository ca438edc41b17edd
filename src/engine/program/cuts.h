/* Searching for the likeliest minimal cuts: sets of elements whose failure leaves a demand unmet.
 */
#pragma once

#include "engine/program/budget.h"
#include "engine/program/instance.h"
#include "engine/random.h"

typedef struct {
  GArray *elements;   /* guint, rising, not empty */
  double probability; /* that all are down; above 0 */
} HfCut;

typedef struct {
  double total;     /* of the probabilities */
  gboolean settled; /* the second half of the search found little more */
} HfCutSurvey;

/* An empty GArray of HfCut. */
GArray *hf_cuts_new(void);
/* Distinct cuts, the likeliest first. The search is random: it ends when it finds little more, when
 * the probabilities add up to `enough`, after `effort` elements have been looked at, or with the
 * budget. */
GArray *hf_cuts_find(const HfInstance *instance, const HfChance *chances, double enough,
                     double effort, HfRandom *random, const HfBudget *budget, HfCutSurvey *survey);
