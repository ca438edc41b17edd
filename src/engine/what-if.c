#include "engine/what-if.h"

#include "engine/driver.h"
#include "engine/events.h"

/* For a kind that cannot even state such a model, as with a task that has no copy left. */
static HfResult *certain_failure(const HfModel *model, const HfOptions *options)
{
  const guint offered = hf_kind_engine(hf_model_kind(model))->measures;
  HfResult *result = hf_result_new(HF_METHOD_EXACT);

  hf_result_set_range(result, (HfChanceRange){HF_CHANCE_IMPOSSIBLE, HF_CHANCE_IMPOSSIBLE}, 0);
  if (offered >> HF_MEASURE_PERFORMABILITY & 1) {
    hf_result_set(result, HF_MEASURE_PERFORMABILITY, hf_measure_exact(0));
    hf_result_set(result, HF_MEASURE_MEAN_TIME, HF_NO_MEASURE);
    result->pmf = g_array_new(FALSE, FALSE, sizeof(HfTimePoint));
  }
  if (!isnan(hf_model_root(model)->deadline))
    hf_result_set(result, HF_MEASURE_ON_TIME, hf_measure_exact(0));
  if (options->importance) {
    g_autofree double *zeros = g_new0(double, hf_event_count(model) + 1);
    result->importance = hf_event_ranking_exact(model, zeros, hf_event_count(model));
  }
  return result;
}

static void drop_from_ranking(HfResult *result, const HfLosses *losses)
{
  g_autoptr(GArray) all = result->importance;

  result->importance = g_array_new(FALSE, FALSE, sizeof(HfImportance));
  for (guint i = 0; i < all->len; i++)
    if (!hf_losses_is_down(losses, g_array_index(all, HfImportance, i).key))
      g_array_append_val(result->importance, g_array_index(all, HfImportance, i));
}

HfResult *hf_drive_what_if(const HfModel *model, const HfRun *plan, GError **error)
{
  const HfOptions *options = &plan->options;
  g_autoptr(HfLosses) losses =
      hf_find_losses(model, options->strategy, options->down, options->n_down);
  g_autoptr(HfModel) rest = hf_model_after_losses(model, losses);
  g_autoptr(GArray) problems = hf_model_problems_of(rest, options->strategy);

  g_assert(problems->len == 0 || losses->fatal);
  HfResult *result =
      problems->len > 0 ? certain_failure(rest, options) : hf_drive_model(rest, plan, error);
  if (result && result->importance)
    drop_from_ranking(result, losses);
  return result;
}
