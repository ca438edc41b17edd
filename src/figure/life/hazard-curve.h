#pragma once

#include "figure/figure.h"
#include "model/life.h"

/* A compact plot of the hazard rate by age, with a mark at each law's present age. The laws have a
 * rate above 0. */
HfFigure *hf_hazard_curve_new(const HfLife *laws, guint n_laws, HfTimeUnit unit);
