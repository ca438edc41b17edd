/* A probability together with its complement, so that both keep their digits. */
#pragma once

#include <glib.h>
#include <math.h>

typedef struct {
  double up, down;
} HfChance;

#define HF_CHANCE_CERTAIN ((HfChance){1, 0})
#define HF_CHANCE_IMPOSSIBLE ((HfChance){0, 1})

static inline HfChance hf_chance_both(HfChance a, HfChance b)
{
  return (HfChance){a.up * b.up, a.down + a.up * b.down};
}

static inline HfChance hf_chance_either(HfChance a, HfChance b)
{
  return (HfChance){a.up + a.down * b.up, a.down * b.down};
}

/* The cumulative hazard that gives it. */
static inline double hf_chance_hazard(HfChance chance)
{
  return chance.down < 0.5 ? 0 - log1p(-chance.down) : -log(chance.up);
}

/* Compares by whichever side has the digits. */
static inline gboolean hf_chance_better(HfChance a, HfChance b)
{
  return a.down < 0.5 ? a.down < b.down : a.up > b.up;
}

/* Certain limits of a chance; they agree where it is exact. */
typedef struct {
  HfChance worst, best;
} HfChanceRange;

static inline HfChanceRange hf_chance_range_intersect(HfChanceRange a, HfChanceRange b)
{
  return (HfChanceRange){hf_chance_better(a.worst, b.worst) ? a.worst : b.worst,
                         hf_chance_better(a.best, b.best) ? b.best : a.best};
}
