/* What a sweep can plot: a measure, or a whole curve over time. */
#pragma once

#include "engine/describe.h"
#include "model/number.h"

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
} HfResponse;

/* A GArray of HfResponse: the kind's measures, and then its curves. */
GArray *hf_responses(HfKind kind);
/* What a sweep plots. Without a name that is the first response that suits its view. */
gboolean hf_response_of_sweep(HfKind kind, const HfSweep *sweep, HfResponse *response,
                              GError **error);

/* Makes it what the sweep plots, with the view to match unless that is a difference. */
void hf_response_store(HfResponse response, HfSweep *sweep);

/* Sets the value to solve for from text, which may have a unit or a percent sign. */
gboolean hf_sweep_parse_target(const HfModel *model, HfSweep *sweep, const char *text,
                               HfDecimalMark mark, GError **error);
/* Converts the target of each saved sweep whose measure is a time or a rate. */
void hf_sweeps_convert_targets(HfModel *model, HfTimeUnit from, HfTimeUnit to);

const char *hf_response_name(HfResponse response);
/* Translated. */
const char *hf_response_label(HfResponse response);
/* Such as "1/s"; empty for a probability. */
char *hf_response_unit(HfResponse response, HfTimeUnit unit);

/* A GArray of HfCurvePoint, or NULL if the result lacks the curve. A jump is two points at one
 * time. */
GArray *hf_response_curve(HfResponse response, const HfResult *result);
