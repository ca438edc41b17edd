/* The likeliest cuts of a circuit: sets of events whose failing together fails it. */
#pragma once

#include "engine/schedule/circuit.h"

#define HF_CUT_MAX_EVENTS 13

typedef struct {
  double probability;
  guint n_events;
  guint events[HF_CUT_MAX_EVENTS]; /* rising, each of another chain */
} HfCut;

/* A GArray of distinct HfCut, a few for each required node, sorted by their events. `failure` has
 * the probability that each event fails. */
GArray *hf_circuit_likely_cuts(const HfCircuit *circuit, const double *failure);
