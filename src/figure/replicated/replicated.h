/* The figures that only replicated tasks have. */
#pragma once

#include "figure/catalog.h"

extern const HfFigureSpec hf_execution_trees_figure;        /* "mtets" */
extern const HfFigureSpec hf_strategies_figure;             /* "strategies" */
extern const HfFigureSpec hf_strategy_distributions_figure; /* "strategy-distributions" */
extern const HfFigureSpec hf_verify_pmf_figure;             /* "verify-pmf" */
extern const HfFigureSpec hf_verify_error_figure;           /* "verify-error" */
extern const HfFigureSpec hf_verify_experiments_figure;     /* "verify-experiments" */
