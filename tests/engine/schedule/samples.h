/* Seeded schedules, and their unreliability by brute force. */
#pragma once

#include "engine/engine.h"
#include "support/support.h"

typedef struct {
  guint tasks, processors, most_replicas;
  HfFailures failures;
  gboolean general;  /* replicas wait for one replica of each predecessor, or at times for none */
  guint lossy;       /* dependencies that may lose data */
  gboolean shuffled; /* the processors need not agree on the order of tasks */
  double rate;       /* the largest failure rate; a task lasts about 1 */
} Shape;

HfModel *sample_schedule(guint32 seed, Shape shape);
/* A small one, whose class and features follow from the seed. */
HfModel *sample_small(guint32 seed);

/* Lets most processors age, and adds risks on two or three of them, some of which age too. */
void sample_add_risks(HfModel *model, guint32 seed, guint n_risks, double rate);
/* A smaller one than sample_small(), with ageing and up to three risks. */
HfModel *sample_small_with_risks(guint32 seed);

/* Straight from the definition, over every set of failures. */
double brute_force(const HfModel *model);
/* The model in which a processor, a task or a risk never fails. */
HfModel *sample_without_failures_of(const HfModel *model, HfKey key);

HfResult *analyze_with(const HfModel *model, HfOptions options, HfMethod method);
double exact_unreliability(const HfModel *model);

static inline HfMeasure unreliability_of(const HfResult *result)
{
  return result->measures[HF_MEASURE_UNRELIABILITY];
}
