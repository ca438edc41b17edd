/* What can be done with the outcome of a search. */
#include <glib/gi18n.h>

#include "engine/optimize/optimize.h"
#include "model/error.h"
#include "model/names.h"

void hf_optimum_free(HfOptimum *optimum)
{
  hf_model_unref(optimum->model);
  g_array_unref(optimum->trace);
  g_array_unref(optimum->budgets);
  g_clear_pointer(&optimum->copies, g_array_unref);
  g_clear_pointer(&optimum->result, hf_result_unref);
  g_free(optimum);
}

HfKey hf_placed_copies_apply(const GArray *copies, HfModel *model, gboolean replace, GError **error)
{
  for (guint i = 0; i < copies->len; i++) {
    const HfPlacedCopy copy = g_array_index(copies, HfPlacedCopy, i);
    const HfNode *node = hf_model_get_node(model, copy.node);
    if (!hf_model_get(model, copy.task) || !node || node->role != HF_ROLE_SERVER) {
      hf_fail(error, HF_ERROR_INVALID,
              _("A task or server of this strategy is no longer in the model"));
      return HF_NO_KEY;
    }
  }

  g_autoptr(HfNames) names = hf_names_new(model);
  HfKey strategy = hf_names_lookup(names, HF_OPTIMIZED_ID);
  if (replace && hf_key_tag(strategy) == HF_TAG_STRATEGY) {
    g_autoptr(GArray) old = hf_model_children(model, strategy);
    hf_model_remove(model, (const HfKey *)old->data, old->len);
  } else {
    HfElement *added = hf_model_add(model, HF_TAG_STRATEGY, HF_NO_KEY);
    hf_names_assign(names, added, HF_OPTIMIZED_ID);
    strategy = added->key;
  }
  for (guint i = 0; i < copies->len; i++) {
    HfCopy *copy = hf_model_add_copy(model, strategy);
    copy->task = g_array_index(copies, HfPlacedCopy, i).task;
    copy->node = g_array_index(copies, HfPlacedCopy, i).node;
  }
  return strategy;
}

static const char *describe_search(const HfOptimum *optimum)
{
  if (optimum->proven)
    return _("Proven optimal: no strategy within the budget does better.");
  if (optimum->stopped)
    return _("The best that was found before the search was stopped; not proven optimal.");
  return _("The best that the genetic algorithm found; not proven optimal.");
}

char *hf_optimum_describe(const HfOptimum *optimum)
{
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, describe_search(optimum));
  if (optimum->simulated)
    g_strv_builder_add(builder, _("Strategies were compared by simulation, and the winner was "
                                  "analyzed afresh."));
  if (optimum->options.objective == HF_OBJECTIVE_ON_TIME &&
      optimum->result->measures[HF_MEASURE_ON_TIME].value == 0)
    g_strv_builder_add(builder, optimum->proven
                                    ? _("No strategy can finish by the deadline.")
                                    : _("No strategy was found that finishes by the deadline."));
  g_auto(GStrv) sentences = g_strv_builder_end(builder);
  return g_strjoinv(" ", sentences);
}
