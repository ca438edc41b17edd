/* What a sweep can plot: a measure, or a whole curve over time. */
#pragma once

#include "engine/describe.h"

typedef enum {
  HF_SWEPT_NO_CURVE,
  HF_SWEPT_BY_DEADLINE,
  HF_SWEPT_SURVIVAL,
  HF_SWEPT_SURVIVAL_PUBLISHED,
  HF_SWEPT_SURVIVAL_REALIZED,
} HfSweptCurve;

typedef struct {
  HfSweptCurve curve;
  HfMeasureId measure; /* with HF_SWEPT_NO_CURVE */
} HfQuantity;

/* A GArray of HfQuantity: the kind's measures, and then its curves. */
GArray *hf_quantities(HfKind kind);
/* What a sweep plots. Without a name that is the first quantity that suits its view. */
gboolean hf_quantity_of_sweep(HfKind kind, const HfSweep *sweep, HfQuantity *quantity,
                              GError **error);

/* Makes it what the sweep plots, with the view to match unless that is a difference. */
void hf_quantity_store(HfQuantity quantity, HfSweep *sweep);

/* Converts the target of each saved sweep whose measure is a time or a rate. */
void hf_sweeps_convert_targets(HfModel *model, HfTimeUnit from, HfTimeUnit to);

const char *hf_quantity_name(HfQuantity quantity);
/* Translated. */
const char *hf_quantity_label(HfQuantity quantity);
/* Such as "1/s"; empty for a probability. */
char *hf_quantity_unit(HfQuantity quantity, HfTimeUnit unit);

/* A GArray of HfCurvePoint, or NULL if the result lacks the curve. A jump is two points at one
 * time. */
GArray *hf_quantity_curve(HfQuantity quantity, const HfResult *result);
