#include "figure/replicated/replicated.h"

#include "figure/diagram/diagram.h"

static const HfFigureSpec *const specs[] = {
    &hf_network_figure,
    &hf_workflow_figure,
    &hf_pmf_figure,
    &hf_survival_figure,
    &hf_importance_figure,
    &hf_network_importance_figure,
    &hf_cut_sets_figure,
    &hf_strategies_figure,
    &hf_strategy_distributions_figure,
    &hf_execution_trees_figure,
    &hf_verify_pmf_figure,
    &hf_verify_error_figure,
    &hf_verify_experiments_figure,
    NULL,
};

const HfKindFigures hf_replicated_figures = {.specs = specs};
