/* The ways in which people state a failure rate. For a law that ages, each keeps its own meaning,
 * so that the rate which it stands for depends on the shape. */
#pragma once

#include "model/life.h"

typedef enum {
  HF_RATE_PLAIN,  /* per time unit; 1 / the characteristic life */
  HF_RATE_MTBF,   /* the mean life when new, in time units */
  HF_RATE_FIT,    /* 1e9 hours / that mean life */
  HF_RATE_ANNUAL, /* the percentage that fails within 8,766 hours from its age */
  HF_N_RATE_FORMS
} HfRateForm;

/* A law's rate in that form, for people; empty for the MTBF of what never fails. */
char *hf_rate_text(HfLife life, HfRateForm form, HfTimeUnit unit);
/* Reads what a person typed in that form, and sets the rate of `life`. Empty text is 0. */
gboolean hf_rate_parse(const char *text, HfRateForm form, HfTimeUnit unit, HfLife *life,
                       GError **error);

/* The rate at which a law of this shape has a mean life of 1. For any other, divide by that. */
static inline double hf_rate_for_unit_mean(double shape)
{
  return hf_life_mean((HfLife){1, NAN, shape, 0});
}

/* The rate at which a law with the shape and age of `life` has this hazard by that time. */
double hf_rate_for_hazard(HfLife life, double hazard, double time);
