/* How many channels a job selects: the generalized binomial law, Theorem 1 of Traylor and
 * Korzeniowski (2017). The first channel is selected with the probability `selection`, and its
 * outcome shifts that of each of the others by the dependence. */
#pragma once

#include <gsl/gsl_rng.h>

#include <glib.h>

typedef struct {
  guint channels;
  double selection, dependence;
} HfChannels;

/* The probability that a job selects exactly `count` channels. */
double hf_channels_pmf(HfChannels law, guint count);
/* E[N exp(-x N)] in closed form, so in constant time for any number N of channels. */
double hf_channels_discounted_mean(HfChannels law, double x);
/* Draws the number of selected channels, and says whether the first is among them. */
guint hf_channels_draw(HfChannels law, const gsl_rng *rng, gboolean *first);
