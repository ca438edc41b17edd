/* A dependence that follows a Markov chain or process. */
#pragma once

#include "model/model.h"

typedef struct {
  guint n_states;
  double step;    /* of a chain; 0 for a process in continuous time */
  double *values; /* each state's dependence */
  /* Row by row. The diagonal is what makes a row sum to 1 in a chain, and to 0 in a process. */
  double *matrix;
  double *stationary; /* NULL if there is no single stationary law */
} HfMarkov;

/* `element` is a Markov chain or process; its states are those of the model, in order. Missing and
 * negative entries of rows count as 0, so that a draft can be drawn. O(states³). */
HfMarkov *hf_markov_new(const HfModel *model, const HfElement *element);
/* Only the states that the stationary law gives a share, which it must have. */
HfMarkov *hf_markov_recurrent(const HfMarkov *markov);
/* Turns a process whose states are all recurrent into the same one seen backwards in time. */
void hf_markov_reverse(HfMarkov *markov);
void hf_markov_free(HfMarkov *markov);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfMarkov, hf_markov_free)

static inline double hf_markov_entry(const HfMarkov *markov, guint from, guint to)
{
  return markov->matrix[(gsize)from * markov->n_states + to];
}

/* The largest rate at which a process leaves a state. */
double hf_markov_fastest_rate(const HfMarkov *markov);
