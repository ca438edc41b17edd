/* The state diagram of a Markov dependence, with its stationary law. */
#pragma once

#include "figure/figure.h"
#include "model/model.h"

/* The model's dependence is a Markov chain or process, and may be a draft. The table has a row for
 * each state. */
HfFigure *hf_state_diagram_new(const HfModel *model);
