/* Random replicated tasks, and their answers by brute force. */
#pragma once

#include "engine/engine.h"
#include "support/support.h"

typedef struct {
  guint tasks, servers, switches, least_copies, most_copies;
  guint extra_links; /* each closes a cycle */
  double rate;       /* typical; times are about 1 */
  gboolean quirks;   /* equal speeds, no work, rates of 0, and servers that relay */
} Shape;

/* It has a deadline that some outcomes are likely to miss. */
HfModel *random_model(guint seed, Shape shape);

typedef struct {
  double reliability, unreliability, performability, mean_time, on_time;
} Truth;

/* Plays the model's rules on every combination of answers to "is this alive at that time?". It
 * shares nothing with the engine, and takes any network. */
Truth brute_force(const HfModel *model);
/* Were that element never to fail. */
double unreliability_sparing(const HfModel *original, HfKey key);
double truth_of(const Truth *truth, HfMeasureId id);

#define N_TASK_MEASURES 5
extern const HfMeasureId task_measures[N_TASK_MEASURES];

HfOptions options_for(HfMethod method);
/* Fails the test on an error. */
HfResult *analyze(const HfModel *model, HfOptions options);
/* Whether a measure's interval holds a value, but for rounding. */
gboolean holds(HfMeasure measure, double value);
/* Within about five standard errors. */
void assert_estimates(HfMeasure measure, double truth);
void assert_tight_bounds(const HfResult *bounds, const HfResult *exact);
void assert_same_result(const HfResult *a, const HfResult *b);
