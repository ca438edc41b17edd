/* The work until the voter has its answer: section 3.2 of Levitin, Xie and Zhang (2007). */
#pragma once

#include "engine/nversion/scenarios.h"

/* Versions run side by side at equal speed, so they end in the order of their work. */
typedef struct {
  HfKey key;
  guint event;
  double reliability; /* unless a risk of its group strikes */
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

/* O(versions × needed), and that for each version and case of a group of risks. */
HfSoftware *hf_software_new(const HfRiskGroups *groups, const HfStrikeScenario *scenario);
/* Makes it the mixture in which `other`, of the same model, has this share. */
void hf_software_mix(HfSoftware *software, const HfSoftware *other, double share);
void hf_software_free(HfSoftware *software);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSoftware, hf_software_free)

/* For each stage, the probability that its version decides: no risk of its group has struck it, and
 * the others have one result too few. It is for a software that is no mixture.
 * O(versions × needed × log versions). Incomplete if the job is cancelled. */
double *hf_software_decisive(const HfSoftware *software, const HfRiskGroups *groups,
                             const HfJob *job);
