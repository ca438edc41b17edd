/* The risks that need no method of their own. One that makes the instance fail alone is a factor of
 * the answer, one with a single member is more hazard on that, and those with the same members are
 * one. This depends on the shape alone. */
#pragma once

#include "engine/program/instance.h"

typedef struct {
  HfInstance *instance; /* with the risks that are left */
  guint n_events;       /* before */
  /* Of each of these: the event of `instance` that it is part of; the one after the last of those
   * if it is a factor; or HF_NO_INDEX. */
  guint *targets;
} HfFolding;

HfFolding *hf_fold_risks(const HfInstance *instance);
void hf_folding_free(HfFolding *folding);

/* From those of the original events: the chances of the folded ones, and then the factor. */
HfChance *hf_folding_chances(const HfFolding *folding, const HfChance *chances);
/* From the Birnbaum importance of these, that of the original events. */
void hf_folding_spread(const HfFolding *folding, const HfChance *chances, const double *folded,
                       double *birnbaum);
/* A copy of its instance, with the risks. */
HfInstance *hf_folding_copy_instance(const HfFolding *folding);
