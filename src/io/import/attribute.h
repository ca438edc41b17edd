/* The values that files attach to vertices and edges, under the names that they go by. */
#pragma once

#include "io/import/limits.h"
#include "model/schema.h"

typedef enum {
  /* Numbers. Work is the first of the first four that any task has. */
  HF_ATTRIBUTE_WORK,
  HF_ATTRIBUTE_RUNTIME,
  HF_ATTRIBUTE_SIZE,
  HF_ATTRIBUTE_WEIGHT,
  HF_ATTRIBUTE_FAILURE_RATE,
  HF_ATTRIBUTE_MTBF,
  HF_ATTRIBUTE_FIT,   /* failures in 1e9 hours, whatever the file’s time unit */
  HF_ATTRIBUTE_SCALE, /* Weibull’s characteristic life */
  HF_ATTRIBUTE_RELIABILITY,
  HF_ATTRIBUTE_FAILURE_PROBABILITY,
  HF_ATTRIBUTE_TRANSFER_TIME,
  HF_ATTRIBUTE_TRANSFER_FAILURE,
  HF_ATTRIBUTE_SPEED,
  HF_ATTRIBUTE_CORES,
  HF_ATTRIBUTE_UTILIZATION,
  HF_ATTRIBUTE_X,
  HF_ATTRIBUTE_Y,
  HF_ATTRIBUTE_LONGITUDE,
  HF_ATTRIBUTE_LATITUDE,
  HF_ATTRIBUTE_LENGTH, /* in km */
  HF_ATTRIBUTE_SHAPE,
  HF_ATTRIBUTE_AGE,
  HF_N_NUMERIC_ATTRIBUTES,
  /* Text */
  HF_ATTRIBUTE_LABEL = HF_N_NUMERIC_ATTRIBUTES,
  HF_ATTRIBUTE_NAME, /* stands in for a label */
  HF_ATTRIBUTE_ID,
  HF_ATTRIBUTE_ROLE,
  /* Flags */
  HF_ATTRIBUTE_JUNCTION,
  HF_ATTRIBUTE_LEAF,           /* a switch in a leaf-spine fabric, but not at the end of a tree */
  HF_ATTRIBUTE_AGE_IN_SECONDS, /* whatever the file’s time unit */
  HF_ATTRIBUTE_RISKS,
  HF_ATTRIBUTE_UNKNOWN,
} HfAttribute;
G_STATIC_ASSERT(HF_ATTRIBUTE_UNKNOWN < 32);

/* The values of one attribute that names risks, the last first. Lists share their tails. */
typedef struct HfRiskValue {
  const char *text;
  const struct HfRiskValue *next;
} HfRiskValue;

typedef struct {
  guint32 given; /* a bit for each HfAttribute */
  HfRole role;
  const char *label, *id;
  double numbers[HF_N_NUMERIC_ATTRIBUTES];
  const HfRiskValue *risks[HF_IMPORT_MAX_RISK_ATTRIBUTES]; /* see io/import/risk-attributes.h */
} HfAttributes;

static inline gboolean hf_attributes_have(const HfAttributes *attributes, HfAttribute attribute)
{
  return (attributes->given & (1U << attribute)) != 0;
}

void hf_attributes_set_number(HfAttributes *attributes, HfAttribute attribute, double value);
void hf_attributes_set_role(HfAttributes *attributes, HfRole role);
/* The text is not copied. */
void hf_attributes_set_label(HfAttributes *attributes, const char *label);
/* Takes all that `newer` has. */
void hf_attributes_update(HfAttributes *attributes, const HfAttributes *newer);

/* Letter case, spaces and punctuation in `name` do not count. */
HfAttribute hf_attribute_find(const char *name, gboolean of_edge);
/* The names that work goes by, the best first, as a list for hf_name_rank(). */
char *hf_work_names(void);
/* Whether no result is sound without the attribute, so that a bad value must be refused. */
gboolean hf_attribute_is_vital(HfAttribute attribute);
/* What unit its values may tell. */
HfDimension hf_attribute_dimension(HfAttribute attribute);
gboolean hf_role_find(const char *name, HfRole *role);
/* Whether a role stands for HF_ATTRIBUTE_LEAF. */
gboolean hf_role_is_leaf(const char *name);

/* The same for all spellings of a name that differ in letter case or in how letters are encoded. */
char *hf_name_caseless(const char *name);
/* The letters and digits of `name`, in lower case. */
char *hf_name_fold(const char *name);
/* The place of a folded name in a list of them between spaces, from 1, or 0. */
guint hf_name_rank(const char *folded, const char *list);
