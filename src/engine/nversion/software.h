/* The work until the voter has its answer: section 3.2 of Levitin, Xie and Zhang (2007). */
#pragma once

#include "engine/job.h"

/* Versions run side by side at equal speed, so they end in the order of their work. */
typedef struct {
  HfKey key;
  double reliability;
  double work;        /* of all versions together, until this one ends */
  double probability; /* that this one brings the last result that the voter needs */
} HfStage;

typedef struct {
  HfStage *stages; /* by rising work */
  guint n_stages;
  guint needed;
  double success, failure; /* summed apart */
  double mean_work;        /* given success */
  double least_work;       /* NAN if the voter can never have enough */
} HfSoftware;

/* O(versions × needed). */
HfSoftware *hf_software_new(const HfModel *model);
void hf_software_free(HfSoftware *software);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSoftware, hf_software_free)

/* For each stage, the probability that its version is wrong and is the only one missing.
 * O(versions × needed × log versions). Incomplete if the job is cancelled. */
double *hf_software_importance(const HfSoftware *software, const HfJob *job);
