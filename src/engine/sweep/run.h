/* Running a saved sweep: one analysis for each value, or pair of values, of its axes. */
#pragma once

#include "engine/engine.h"
#include "engine/sweep/response.h"
#include "engine/sweep/variable.h"

#define HF_SWEEP_MAX_POINTS 10000
#define HF_SWEEP_USUAL_POINTS 21
/* Seconds that `auto` gets for each point unless the options say otherwise. */
#define HF_SWEEP_TIME_LIMIT 2.0

/* Variables that step together. A sweep has one such range, and a second for a family of curves. */
typedef struct {
  GArray *variables; /* HfVariable; empty for a missing family, whose length is 1 */
  GArray *values;    /* double: `length` for each variable in turn */
  guint length;
  gboolean logarithmic;
} HfRange;

static inline double hf_range_value(const HfRange *range, guint variable, guint step)
{
  return g_array_index(range->values, double, variable * range->length + step);
}

/* A number for people, with its unit, which may be empty. */
char *hf_sweep_amount(double value, int digits, const char *unit);

/* "Needed = 2", for the first variable of the range and for the others that change. */
char *hf_range_describe(const HfRange *range, const HfModel *model, guint step);

typedef struct {
  char *gap; /* why there is no value, or NULL */
  HfMethod method;
  HfMeasure value; /* of a measure */
  GArray *curve;   /* HfCurvePoint, of a curve */
} HfSweepPoint;

void hf_sweep_point_free(HfSweepPoint *point);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSweepPoint, hf_sweep_point_free)

/* Where the measure reaches the sweep's target. */
typedef struct {
  char *failure;     /* why it does not, or NULL */
  HfMeasure value;   /* of the variable, between values that are on either side of the target */
  HfMeasure reached; /* the measure at that value */
  HfMethod method;
} HfSolution;

/* Its plan never changes, and each point and solution is set once, so any thread may read a run
 * while it is computed. */
typedef struct {
  HfModel *model;
  const HfSweep *sweep;
  HfResponse response;
  HfRange first, family;
  HfSweepPoint **points;
  HfSolution **solutions;
} HfSweepRun;

/* Checks the sweep and computes nothing. */
HfSweepRun *hf_sweep_run_new(const HfModel *model, HfKey sweep, GError **error);
HfSweepRun *hf_sweep_run_ref(HfSweepRun *run);
void hf_sweep_run_unref(HfSweepRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSweepRun, hf_sweep_run_unref)

/* Computes the points, and then the solutions if the sweep has a target. The job hears progress
 * after each. Cancelling keeps what is done, and returns FALSE. Call it once. */
gboolean hf_sweep_run_compute(HfSweepRun *run, const HfOptions *options, HfJob *job);

/* These are NULL until they are computed. */
const HfSweepPoint *hf_sweep_run_point(const HfSweepRun *run, guint step, guint member);
const HfSolution *hf_sweep_run_solution(const HfSweepRun *run, guint member);

typedef struct {
  guint total, done, gaps;
  guint methods;         /* a bit for each HfMethod that gave a point */
  const char *first_gap; /* its reason */
} HfSweepTally;

HfSweepTally hf_sweep_run_tally(const HfSweepRun *run);

/* Analyzes the model with the first range's variables at `values`, and the family at `member`.
 * NULL if the job is cancelled. */
HfSweepPoint *hf_sweep_run_evaluate(const HfSweepRun *run, const double *values, guint member,
                                    const HfOptions *options, HfJob *job);
