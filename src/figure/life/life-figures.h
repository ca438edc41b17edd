/* Plots of life data. */
#pragma once

#include "engine/life/weibull.h"
#include "figure/figure.h"

/* A plot has no more samples than colours. */
#define HF_MAX_LIFE_SAMPLES HF_PALETTE_SIZE

typedef struct {
  const char *name;        /* NULL for the only one */
  const GArray *lifetimes; /* HfLifeCount, sorted */
  const HfWeibullFit *fit; /* may be NULL */
} HfLifeSample;

/* `unit` is that of the times, or NULL. */
HfFigure *hf_weibull_plot_new(const HfLifeSample *samples, guint n_samples, const char *unit);
HfFigure *hf_kaplan_meier_plot_new(const HfLifeSample *samples, guint n_samples, const char *unit);
