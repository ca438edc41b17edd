/* Random draws for a server: GSL's distributions on our streams, and paths of the dependence. */
#pragma once

#include <gsl/gsl_rng.h>

#include "engine/random.h"
#include "model/server/markov.h"

/* A generator that takes its numbers from `random`. It needs no freeing. */
gsl_rng hf_rng_on(HfRandom *random);

/* A path of a Markov chain or process, drawn as far as it is needed. */
typedef struct {
  const HfMarkov *markov;
  HfRandom *random;
  guint state;
  double leaves; /* when the state next changes; INFINITY for never */
  double steps;  /* of a chain, up to then */
} HfMarkovPath;

/* Starts at time 0, in a state drawn from the stationary law. */
HfMarkovPath hf_markov_path_start(const HfMarkov *markov, HfRandom *random);
/* Makes the change that is due at `leaves`. */
void hf_markov_path_jump(HfMarkovPath *markov_path);
