/* Collecting the distribution of a completion time, in bounded memory. */
#pragma once

#include "engine/result.h"

#define HF_PMF_MAX_POINTS 10000

typedef struct HfPmf HfPmf;

HfPmf *hf_pmf_new(void);
void hf_pmf_free(HfPmf *pmf);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfPmf, hf_pmf_free)

/* Adds probability at a finite time. O(1). When there are too many distinct times, neighbours are
 * joined, so sum the measures from the outcomes and not from here. */
void hf_pmf_add(HfPmf *pmf, double time, double probability);
void hf_pmf_merge(HfPmf *pmf, const HfPmf *other);
/* Stores it in a result, each probability multiplied by `scale`: rising, with times that are within
 * the tolerance joined, and binned past HF_PMF_MAX_POINTS. */
void hf_pmf_store(const HfPmf *pmf, double scale, HfResult *result);
