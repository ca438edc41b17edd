/* Drawing which of many independent failures happen, in time that follows their number, and more
 * often than in truth where they are rare.
 *
 * A draw comes from a mixture of laws: the true one, some with all chances raised or lowered, and
 * one that hf_failure_law_focus() has learned. Its weight is the likelihood ratio against the whole
 * mixture, so the mean of weight × f(failures) estimates the true mean of any f without bias, and
 * no weight exceeds hf_failure_law_heaviest(). */
#pragma once

#include "engine/random.h"
#include "engine/sampling/mean.h"

typedef struct HfFailureLaw HfFailureLaw;

/* Failure i happens with probability 1 - exp(-hazards[i]): a hazard is rate × time, or -log1p(-p),
 * from 0 to INFINITY. */
HfFailureLaw *hf_failure_law_new(const double *hazards, guint n);
void hf_failure_law_free(HfFailureLaw *law);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfFailureLaw, hf_failure_law_free)

/* The true probability that no failure happens. */
double hf_failure_law_quiet(const HfFailureLaw *law);
double hf_failure_law_heaviest(const HfFailureLaw *law);
/* Takes `n` weighted samples of something that is at most `most` and that failures never raise,
 * such as success. The laws seek failures, so the runs that hold most of a rare success may not
 * have come up. The mean that is returned leaves room for one such run in its interval. */
HfMean hf_failure_law_allow_success(const HfFailureLaw *law, HfMean mean, guint64 n, double most);

typedef struct {
  guint *failed; /* rising; the caller provides room for all failures */
  guint count;
  double weight;
} HfFailureDraw;

/* Any number of threads may draw at once. */
void hf_failure_law_draw(const HfFailureLaw *law, HfRandom *random, HfFailureDraw *failures);

/* Learning from a trial run, on one thread: credit each draw with how much it matters, such as 1 if
 * the system failed, and then focus. Later draws favour the failures that had the credit. Two
 * rounds of a few thousand draws are enough. Draws from before a focus must not be reused. */
void hf_failure_law_credit(HfFailureLaw *law, const HfFailureDraw *failures, double credit);
void hf_failure_law_focus(HfFailureLaw *law);

typedef struct HfFavourites HfFavourites;

/* Takes sets of failures (favourites.h), and from now on draws them too. At most once. */
void hf_failure_law_favour(HfFailureLaw *law, HfFavourites *favourites);
