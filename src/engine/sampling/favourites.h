/* Sets of failures that are known to matter, for a failure law to draw whole. Where failures are
 * rare, raising each one's chance seldom hits on a given set and nothing else. */
#pragma once

#include "engine/sampling/failures.h"

HfFavourites *hf_favourites_new(void);
void hf_favourites_free(HfFavourites *favourites);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfFavourites, hf_favourites_free)

/* Adds to a guess at the chance, up to 1, that the system fails if just these failures happen. They
 * may come in any order. A poor guess costs samples, but biases nothing. */
void hf_favourites_add(HfFavourites *favourites, const guint *failed, guint count, double chance);

/* The rest is for the law. This fixes each set's share as its chance times its failures' odds, and
 * returns the sum of those. */
double hf_favourites_close(HfFavourites *favourites, const double *hazards);
void hf_favourites_draw(const HfFavourites *favourites, HfRandom *random, HfFailureDraw *failures);
/* 0 for a set that is no favourite. */
double hf_favourites_chance(const HfFavourites *favourites, const HfFailureDraw *failures);

/* The last index from `first` up to, but without, `end` whose sum is at most `at`. */
static inline guint hf_cumulative_find(const double *cumulative, guint first, guint end, double at)
{
  for (guint length = end - first; length > 1;) {
    guint half = length / 2;
    first += cumulative[first + half] <= at ? half : 0;
    length -= half;
  }
  return first;
}
