/* The sets of elements that the risks of an instance can take down together. Equal unions are one,
 * and those that make the instance fail by themselves are not told apart. Union 0 is empty. */
#pragma once

#include "engine/budget.h"
#include "engine/program/instance.h"

typedef struct HfUnions HfUnions;

/* All of them; NULL if they are more than `most`, or too much work. The instance must outlive it.
 */
HfUnions *hf_unions_all(const HfInstance *instance, guint most, const HfBudget *budget);
void hf_unions_free(HfUnions *unions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfUnions, hf_unions_free)

guint hf_unions_count(const HfUnions *unions);
/* Makes the members of a union certain to fail. `chances` is by element. */
void hf_unions_take_down(const HfUnions *unions, guint index, HfChance *chances);
gboolean hf_unions_hold(const HfUnions *unions, guint index, guint element);

/* For all unions. `risks` has the chance of each risk. Fills in the probability of each union, and
 * returns that of the ones which fail. */
double hf_unions_weigh(const HfUnions *unions, const HfChance *risks, double *weights);
/* Each risk's Birnbaum importance, from the chance to fail with each union down. */
void hf_unions_differentiate(const HfUnions *unions, const HfChance *risks, const double *failing,
                             double *birnbaum);

typedef struct {
  guint index;
  double weight;
} HfLikelyUnion;

/* The probability is divided among a list, the unions that fail, and the rest. */
typedef struct {
  HfUnions *unions;
  GArray *list; /* HfLikelyUnion, falling */
  double fails, rest;
} HfLikelyUnions;

/* The `most` likeliest, or fewer if the memory is short. If the budget ends, more goes to the rest.
 */
HfLikelyUnions hf_unions_likeliest(const HfInstance *instance, const HfChance *risks, guint most,
                                   const HfBudget *budget);
void hf_likely_unions_clear(HfLikelyUnions *likely);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfLikelyUnions, hf_likely_unions_clear)
