/* Reductions, which leave an instance as a product of simple parts and irreducible cores. They
 * depend on the shape of the network alone, and so serve for any probabilities. */
#pragma once

#include "engine/program/instance.h"

/* Parts are numbered: the instance's elements, then one that never fails, then joints. */
typedef struct {
  guint first, second;
  gboolean parallel; /* either is enough; otherwise both are needed */
} HfJoint;

typedef struct {
  HfInstance *instance; /* without parallel links, and with terminals that never fail */
  guint *parts;         /* that each of its elements stands for */
} HfCore;

/* The instance works when all required parts and all cores do, and these are independent. With a
 * need on trial there is at most one core, which has the nodes of the instance in their order. */
typedef struct {
  guint n_elements;
  GArray *joints;   /* HfJoint */
  GArray *required; /* guint */
  GArray *cores;    /* HfCore */
} HfReduction;

/* Takes the instance. */
HfReduction *hf_reduce(HfInstance *instance);
void hf_reduction_free(HfReduction *reduction);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfReduction, hf_reduction_free)

static inline guint hf_reduction_n_parts(const HfReduction *reduction)
{
  return reduction->n_elements + 1 + reduction->joints->len;
}

/* The chance of each part, from those of the elements. */
HfChance *hf_reduction_chances(const HfReduction *reduction, const HfChance *elements);
/* Hands the importance of each joint down to the elements in it. Both arrays are by part. */
void hf_reduction_spread(const HfReduction *reduction, const HfChance *chances, double *importance);
