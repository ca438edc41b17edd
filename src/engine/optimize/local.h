/* Local search: improving one placement, in place, by small random changes. */
#pragma once

#include "engine/optimize/search.h"

typedef struct {
  guint64 trials;
  double end; /* on the clock of hf_now() */
} HfEffort;

/* Placements that score nothing at all are ranked below the rest, by how near they come. */
double hf_local_score(const HfPlacementSearch *search, HfSearchTools *tools, const HfSite *sites);

/* How much estimated score a typical change loses. */
double hf_local_step(const HfPlacementSearch *search, HfSearchTools *tools, const HfSite *sites,
                     HfRandom *random);

/* Simulated annealing on the estimate, which is tens of times cheaper than a score. It is the
 * colder, the fewer trials it has for each copy. `step` is from hf_local_step(). */
void hf_local_anneal(const HfPlacementSearch *search, HfSearchTools *tools, HfSite *sites,
                     double step, HfEffort effort, HfRandom *random);

/* A cooler annealing on exact scores, from `score` to the best that it meets, which it returns.
 * Most changes fall to the ceiling before they are scored. */
double hf_local_refine(const HfPlacementSearch *search, HfSearchTools *tools, HfSite *sites,
                       double score, double step, HfEffort effort, HfRandom *random);
