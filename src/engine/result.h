/* What an analysis finds. */
#pragma once

#include "model/model.h"

typedef enum {
  HF_METHOD_AUTO,
  HF_METHOD_EXACT,
  HF_METHOD_BOUNDS,
  HF_METHOD_SIMULATE,
  HF_METHOD_PAPER,
  HF_N_METHODS
} HfMethod;

typedef enum {
  HF_MEASURE_RELIABILITY,
  HF_MEASURE_UNRELIABILITY,
  HF_MEASURE_PERFORMABILITY,
  HF_MEASURE_MEAN_TIME,
  HF_MEASURE_LEAST_TIME,
  HF_MEASURE_ON_TIME,
  HF_MEASURE_MAKESPAN,
  HF_MEASURE_LIFETIME,
  HF_MEASURE_LIFETIME_PUBLISHED,
  HF_N_MEASURES
} HfMeasureId;

/* A value and its interval. NAN is undefined, as a mean time is when nothing ever finishes. */
typedef struct {
  double value, low, high;
} HfMeasure;

static inline HfMeasure hf_measure_exact(double value)
{
  return (HfMeasure){value, value, value};
}

typedef struct {
  double time, probability;
} HfTimePoint;

typedef struct {
  double time;
  HfMeasure probability;
} HfCurvePoint;

/* `value` is the unreliability that would go away if the element never failed. */
typedef struct {
  HfKey key;
  HfMeasure value;
} HfImportance;

typedef struct {
  HfKey key;
  HfMeasure reliability, unreliability;
} HfProgramResult;

typedef enum { HF_STRICTNESS_NONE, HF_STRICTNESS_STRICT, HF_STRICTNESS_GENERAL } HfStrictness;

/* Arrays are NULL where the kind or the options do not give them. Immutable once returned. */
typedef struct {
  HfMethod method; /* the one used, never HF_METHOD_AUTO */
  guint present;   /* a bit for each HfMeasureId */
  HfMeasure measures[HF_N_MEASURES];
  GArray *pmf; /* HfTimePoint, rising */
  gboolean pmf_binned;
  GArray *importance;         /* HfImportance, falling */
  HfMethod importance_method; /* HF_METHOD_AUTO when it is `method` */
  GArray *programs;           /* HfProgramResult */
  GArray *survival;           /* HfCurvePoint */
  GArray *survival_published; /* HfCurvePoint */
  GArray *survival_realized;  /* HfCurvePoint */
  HfStrictness strictness;
  guint64 subnetworks; /* of ENF, or 0 */
  guint64 samples;     /* of a simulation, or 0 */
  gboolean stopped;    /* cancelled before it was done */
  double seconds;
  GPtrArray *notes; /* sentences for the reader, never NULL */
} HfResult;

HfResult *hf_result_new(HfMethod method);
HfResult *hf_result_ref(const HfResult *result);
void hf_result_unref(HfResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfResult, hf_result_unref)

/* Keeps probabilities within [0, 1], and the value within its interval. */
void hf_result_set(HfResult *result, HfMeasureId id, HfMeasure measure);
void hf_result_add_note(HfResult *result, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Takes a GArray of HfImportance, and sorts it. */
void hf_result_take_importance(HfResult *result, GArray *importance);

static inline gboolean hf_result_has(const HfResult *result, HfMeasureId id)
{
  return (result->present >> id & 1) != 0;
}

/* Of a measure's interval; 0 if the result has no such measure. */
static inline double hf_result_width(const HfResult *result, HfMeasureId id)
{
  return hf_result_has(result, id) ? result->measures[id].high - result->measures[id].low : 0;
}
