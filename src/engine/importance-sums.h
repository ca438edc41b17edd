/* Importance summed over groups of elements, so that many equal values become one finding. A sum is
 * near what would go away if none of the group ever failed only while cuts seldom hold two of it.
 */
#pragma once

#include "engine/result.h"

typedef enum {
  HF_SUM_BY_TYPE,
  HF_SUM_BY_RACK, /* with the risks that lie within it */
  HF_SUM_BY_RISK, /* a risk with its members, which count in each of their risks */
  HF_N_SUMS
} HfSumBy;

/* On the command line and in JSON. */
extern const char *const hf_sum_by_names[HF_N_SUMS];

typedef struct {
  char *name; /* for people */
  const char
      *id; /* of the rack's switch or of the risk, the name of a type, or NULL for the rest */
  HfMeasure value; /* the ends of the intervals are summed too */
  GArray *keys;    /* HfKey */
} HfImportanceSum;

/* A GArray of HfImportanceSum, falling, from one of HfImportance. Those in no group are summed as
 * the rest. It must not outlive the model. */
GArray *hf_importance_sums(const HfModel *model, const GArray *importance, HfSumBy by);

/* A node's role where that matters, and else its tag. */
typedef struct {
  const char *name, *label; /* the label is translated */
} HfElementType;

HfElementType hf_element_type(const HfModel *model, const HfElement *element);
