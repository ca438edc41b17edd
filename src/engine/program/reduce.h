/* Reductions, which leave an instance as a product of simple parts and irreducible cores. They
 * depend on the shape of the network alone, and so serve for any probabilities. */
#pragma once

#include "engine/program/instance.h"

/* Parts are numbered: the instance's events, then one that never fails, then joints. */
typedef struct {
  guint first, second;
  gboolean parallel; /* either is enough; otherwise both are needed */
} HfJoint;

typedef struct {
  HfInstance *instance; /* its terminals never fail, and only members of risks are parallel links */
  guint *parts;         /* that each of its events stands for */
} HfCore;

/* The instance works when all required parts and all cores do, and these are independent. With a
 * need on trial there is at most one core, which has the nodes of the instance in their order. All
 * members of risks are in the last core, which has the risks. */
typedef struct {
  guint n_events;
  GArray *joints;     /* HfJoint */
  GArray *required;   /* guint */
  GArray *cores;      /* HfCore */
  HfRiskIndex *risks; /* of the instance, or NULL */
} HfReduction;

/* Takes the instance, none of whose risks makes it fail alone. */
HfReduction *hf_reduce(HfInstance *instance);
void hf_reduction_free(HfReduction *reduction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfReduction, hf_reduction_free)

static inline guint hf_reduction_n_parts(const HfReduction *reduction)
{
  return reduction->n_events + 1 + reduction->joints->len;
}

/* The chance of each part, from those of the events. */
HfChance *hf_reduction_chances(const HfReduction *reduction, const HfChance *events);
/* Hands the Birnbaum importance of each joint down to the parts in it. Both arrays are by part. */
void hf_reduction_spread(const HfReduction *reduction, const HfChance *chances, double *birnbaum);

/* A Birnbaum importance times a probability. One that is not known, NAN, does not matter at 0. */
static inline double hf_birnbaum_times(double birnbaum, double probability)
{
  return probability > 0 ? birnbaum * probability : 0;
}
