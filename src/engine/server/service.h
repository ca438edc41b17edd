/* The laws of a job's service time. A job's time is the largest of one draw from each. */
#pragma once

#include <gsl/gsl_rng.h>

#include "model/model.h"

/* The HfElement of each law, borrowed from the model. */
GPtrArray *hf_service_laws(const HfModel *model);

/* The probability that a draw is longer than `time`. */
double hf_law_tail(const HfElement *law, double time);
double hf_law_density(const HfElement *law, double time);

double hf_service_tail(const GPtrArray *laws, double time);
double hf_service_draw(const GPtrArray *laws, const gsl_rng *rng);
