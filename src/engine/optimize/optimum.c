/* What can be done with the outcome of a search. */
#include <glib/gi18n.h>

#include "engine/optimize/optimize.h"

void hf_optimum_free(HfOptimum *optimum)
{
  hf_model_unref(optimum->model);
  g_array_unref(optimum->trace);
  g_array_unref(optimum->budgets);
  g_clear_pointer(&optimum->decisions, g_array_unref);
  g_clear_pointer(&optimum->result, hf_result_unref);
  g_free(optimum);
}

static const char *describe_search(const HfOptimum *optimum)
{
  if (optimum->proven)
    return _("Proven optimal: no strategy within the budget does better.");
  if (optimum->stopped)
    return _("The best that was found before the search was stopped; not proven optimal.");
  if (optimum->search == HF_SEARCH_LOCAL)
    return _("The best that local search found from many greedy starts; not proven optimal.");
  return _("The best that the genetic algorithm found; not proven optimal.");
}

char *hf_optimum_describe(const HfOptimum *optimum)
{
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, describe_search(optimum));
  if (optimum->scoring == HF_SCORING_SIMULATED)
    g_strv_builder_add(builder, _("Strategies were compared by simulation, and the winner was "
                                  "analyzed afresh."));
  if (optimum->scoring == HF_SCORING_ESTIMATED)
    g_strv_builder_add(builder, _("Strategies were compared by an estimate, and the winner was "
                                  "analyzed in full."));
  g_autofree char *unspent = g_strdup_printf(
      ngettext("%u extra copy is left out, because it gained nothing.",
               "%u extra copies are left out, because they gained nothing.", optimum->unspent),
      optimum->unspent);
  if (optimum->unspent > 0)
    g_strv_builder_add(builder, unspent);
  if (optimum->options.objective == HF_OBJECTIVE_ON_TIME &&
      optimum->result->measures[HF_MEASURE_ON_TIME].value == 0)
    g_strv_builder_add(builder, optimum->proven
                                    ? _("No strategy can finish by the deadline.")
                                    : _("No strategy was found that finishes by the deadline."));
  g_auto(GStrv) sentences = g_strv_builder_end(builder);
  return g_strjoinv(" ", sentences);
}
