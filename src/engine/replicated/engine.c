/* The record of a replicated task's methods. */
#include <glib/gi18n.h>

#include "engine/replicated/analysis.h"
#include "engine/replicated/placement/placement.h"
#include "engine/replicated/static-logic.h"
#include "model/error.h"

static HfCompiled *compile(const HfModel *model, const HfOptions *options, HfJob *job,
                           GError **error)
{
  HfSystem *system = hf_system_new_for_strategy(model, options->strategy);
  HfCopyList *copies = hf_copy_list_new(system, model, options->strategy);
  HfReplicatedAnalysis analysis = {{model},
                                   system,
                                   copies,
                                   hf_copy_list_time(system, copies, HF_FASTEST_COPIES, NULL),
                                   hf_copy_list_time(system, copies, HF_SLOWEST_COPIES, NULL)};
  return g_memdup2(&analysis, sizeof analysis);
}

static void free_compiled(HfCompiled *compiled)
{
  hf_copy_list_free(((HfReplicatedAnalysis *)compiled)->copies);
  hf_system_free(((HfReplicatedAnalysis *)compiled)->system);
  g_free(compiled);
}

static gboolean is_on_tree(const HfRun *run, GError **error)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  return hf_copy_list_on_tree(analysis->system, analysis->copies) ||
         hf_fail(
             error, HF_ERROR_UNSUPPORTED,
             _("The network has a cycle between a copy and the control node, and this method needs "
               "a tree. Use the method “simulate”."));
}

const HfKindEngine hf_replicated_engine = {
    .info = &hf_replicated_kind,
    .measures = 1U << HF_MEASURE_RELIABILITY | 1U << HF_MEASURE_UNRELIABILITY |
                1U << HF_MEASURE_PERFORMABILITY | 1U << HF_MEASURE_MEAN_TIME |
                1U << HF_MEASURE_ON_TIME,
    .primary = HF_MEASURE_UNRELIABILITY,
    .compile = compile,
    .free = free_compiled,
    .methods[HF_METHOD_EXACT] =
        {is_on_tree, hf_replicated_exact_seconds, hf_replicated_exact,
         N_("The tasks are taken in order, branching on which copy of each finishes first. Every "
            "branch is weighed exactly, with the failures that its copies share.")},
    .methods[HF_METHOD_BOUNDS] =
        {is_on_tree, NULL, hf_replicated_bounds,
         N_("The exact method follows the likely branches only. The probability of those that it "
            "leaves out is known, and makes up the width of the interval.")},
    .methods[HF_METHOD_SIMULATE] =
        {NULL, NULL, hf_replicated_simulate,
         N_("Failures of nodes, links and shared risks are drawn at random, rare ones more often "
            "and with less weight. The chance that a task’s copies all fail is computed for each "
            "run.")},
    .methods[HF_METHOD_PAPER] =
        {is_on_tree, NULL, hf_replicated_paper,
         N_("All minimal task execution trees are listed, and joined by inclusion and exclusion "
            "(Tao, Qiu and Sun 2021, Algorithms 1 to 3).")},
    .static_logic = hf_replicated_static_logic,
    .importance = hf_replicated_exact_importance,
    .optimizer = &hf_placement_ops,
};
