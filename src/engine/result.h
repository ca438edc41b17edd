/* What an analysis finds. */
#pragma once

#include "model/chance.h"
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

#define HF_NO_MEASURE ((HfMeasure){NAN, NAN, NAN})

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

/* `value` is the improvement potential: the unreliability that would go away if the element never
 * failed. The others are undefined unless elements are simply up or down. */
typedef struct {
  HfKey key;
  HfMeasure value;
  HfMeasure birnbaum, criticality, raw;
} HfImportance;

/* A probability for one element, and its complement. */
typedef struct {
  HfKey key;
  HfMeasure value, complement;
} HfRow;

/* Their names and labels are in describe.h. */
typedef enum {
  HF_CURVE_SURVIVAL,
  HF_CURVE_SURVIVAL_REALIZED,
  HF_CURVE_SURVIVAL_PUBLISHED,
  HF_N_CURVES
} HfCurveId;
typedef enum { HF_TABLE_PROGRAMS, HF_N_TABLES } HfTableId;
typedef enum { HF_FACT_STRICT, HF_FACT_SUBNETWORKS, HF_N_FACTS } HfFactId;

/* Arrays are NULL where the kind or the options do not give them. Immutable once returned. */
typedef struct {
  HfMethod method; /* the one used, never HF_METHOD_AUTO */
  guint present;   /* a bit for each HfMeasureId */
  HfMeasure measures[HF_N_MEASURES];
  GArray *pmf; /* HfTimePoint, rising */
  gboolean pmf_binned;
  GArray *importance;          /* HfImportance, falling */
  HfMethod importance_method;  /* HF_METHOD_AUTO when it is `method` */
  GArray *curves[HF_N_CURVES]; /* HfCurvePoint */
  GArray *tables[HF_N_TABLES]; /* HfRow */
  double facts[HF_N_FACTS];    /* NAN for none */
  guint64 samples;             /* of a simulation, or 0 */
  gboolean stopped;            /* cancelled before it was done */
  double seconds;
  GPtrArray *notes; /* sentences for the reader, never NULL */
} HfResult;

HfResult *hf_result_new(HfMethod method);
/* It shares the arrays, other than the notes. */
HfResult *hf_result_copy(const HfResult *result);
HfResult *hf_result_ref(const HfResult *result);
void hf_result_unref(HfResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfResult, hf_result_unref)

/* Keeps probabilities within [0, 1], and the value within its interval. */
void hf_result_set(HfResult *result, HfMeasureId id, HfMeasure measure);
void hf_result_add_note(HfResult *result, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Sets the reliability and the unreliability, moved outwards by `slack` for rounding. */
void hf_result_set_range(HfResult *result, HfChanceRange range, double slack);
HfRow hf_row_from_range(HfKey key, HfChanceRange range, double slack);
/* Keeps the intervals of a simulation within certain ones, which stand where the two conflict. */
void hf_result_confine(HfResult *result, const HfResult *bounds);

/* A probability, or its complement if that is the smaller. It is 0 if the result lacks it. */
HfMeasure hf_result_rarer_side(const HfResult *result, HfMeasureId id);
/* The greater hf_measure_imprecision() of that and of the performability. */
double hf_result_imprecision(const HfResult *result, HfMeasureId id);

static inline gboolean hf_result_has(const HfResult *result, HfMeasureId id)
{
  return (result->present >> id & 1) != 0;
}
