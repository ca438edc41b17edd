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

static const double *row_of(const HfMarkovPath *markov_path)
{
  return &markov_path->markov->matrix[(gsize)markov_path->state * markov_path->markov->n_states];
}

static void stay(HfMarkovPath *markov_path)
{
  const HfMarkov *markov = markov_path->markov;
  double leaving = total_without(row_of(markov_path), markov->n_states, markov_path->state);
  double wait = hf_random_exponential(markov_path->random);

  if (leaving == 0) {
    markov_path->leaves = INFINITY;
  } else if (markov->step > 0) {
    markov_path->steps += 1 + floor(wait / -log1p(-fmin(leaving, 1)));
    markov_path->leaves = markov_path->steps * markov->step;
  } else {
    markov_path->leaves += wait / leaving;
  }
}

HfMarkovPath hf_markov_path_start(const HfMarkov *markov, HfRandom *random)
{
  HfMarkovPath markov_path = {
      .markov = markov,
      .random = random,
      .state = choose(markov->stationary, markov->n_states, HF_NO_INDEX, random)};
  stay(&markov_path);
  return markov_path;
}

void hf_markov_path_jump(HfMarkovPath *markov_path)
{
  markov_path->state = choose(row_of(markov_path), markov_path->markov->n_states,
                              markov_path->state, markov_path->random);
  stay(markov_path);
}
