#include "engine/server/draws.h"

static unsigned long draw_word(void *random)
{
  return (unsigned long)(hf_random_bits(random) >> 32);
}

static double draw_uniform(void *random)
{
  return hf_random_uniform(random);
}

gsl_rng hf_rng_on(HfRandom *random)
{
  static const gsl_rng_type type = {.name = "holdfast",
                                    .max = G_MAXUINT32,
                                    .size = sizeof(HfRandom),
                                    .get = draw_word,
                                    .get_double = draw_uniform};
  return (gsl_rng){&type, random};
}

static double total_without(const double *weights, guint n, guint left_out)
{
  double total = 0;
  for (guint i = 0; i < n; i++)
    total += i == left_out ? 0 : weights[i];
  return total;
}

static guint choose(const double *weights, guint n, guint left_out, HfRandom *random)
{
  double rest = hf_random_uniform(random) * total_without(weights, n, left_out);
  guint chosen = 0;
  for (guint i = 0; i < n && rest >= 0; i++) {
    if (i != left_out && weights[i] > 0) {
      chosen = i;
      rest -= weights[i];
    }
  }
  return chosen;
}

static const double *row_of(const HfWalk *walk)
{
  return &walk->markov->matrix[(gsize)walk->state * walk->markov->n_states];
}

static void stay(HfWalk *walk)
{
  const HfMarkov *markov = walk->markov;
  double leaving = total_without(row_of(walk), markov->n_states, walk->state);
  double wait = hf_random_exponential(walk->random);

  if (leaving == 0) {
    walk->leaves = INFINITY;
  } else if (markov->step > 0) {
    walk->steps += 1 + floor(wait / -log1p(-fmin(leaving, 1)));
    walk->leaves = walk->steps * markov->step;
  } else {
    walk->leaves += wait / leaving;
  }
}

HfWalk hf_walk_start(const HfMarkov *markov, HfRandom *random)
{
  HfWalk walk = {.markov = markov,
                 .random = random,
                 .state = choose(markov->stationary, markov->n_states, HF_NO_INDEX, random)};
  stay(&walk);
  return walk;
}

void hf_walk_jump(HfWalk *walk)
{
  walk->state = choose(row_of(walk), walk->markov->n_states, walk->state, walk->random);
  stay(walk);
}
