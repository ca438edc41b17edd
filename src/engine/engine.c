#include "engine/engine.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "engine/driver.h"
#include "engine/what-if.h"
#include "model/error.h"

const HfKindEngine *hf_kind_engine(HfKind kind)
{
  static const HfKindEngine *const engines[HF_N_KINDS] = {&hf_replicated_engine,
                                                          &hf_schedule_engine, &hf_program_engine,
                                                          &hf_nversion_engine, &hf_server_engine};
  return engines[kind];
}

static gboolean check_method(const HfModel *model, HfMethod method, GError **error)
{
  const HfKind kind = hf_model_kind(model);
  if (method == HF_METHOD_PAPER && hf_kind_offers(kind, method) &&
      hf_model_count(model, HF_TAG_RISK) > 0)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("The paper’s method does not apply to a model with shared risks. Use the "
                     "method “auto”."));
  if (hf_kind_offers(kind, method))
    return TRUE;
  g_autoptr(GString) offered = g_string_new(hf_method_info(HF_METHOD_AUTO)->name);
  for (HfMethod other = HF_METHOD_EXACT; other < HF_N_METHODS; other++)
    if (hf_kind_offers(kind, other))
      g_string_append_printf(offered, ", %s", hf_method_info(other)->name);
  return hf_fail(error, HF_ERROR_UNSUPPORTED,
                 _("This kind of model has no method “%s”; use one of %s."),
                 hf_method_info(method)->name, offered->str);
}

HfResult *hf_analyze(const HfModel *model, const HfOptions *options, HfJob *job, GError **error)
{
  const double began = hf_job_now(job);
  if (!check_method(model, options->method, error))
    return NULL;
  g_autoptr(GArray) problems = hf_model_problems_of(model, options->strategy);
  if (problems->len > 0) {
    hf_fail(error, HF_ERROR_PROBLEMS, "%s", g_array_index(problems, HfProblem, 0).message);
    return NULL;
  }

  HfOptions filled = *options;
  if (filled.strategy == HF_NO_KEY)
    filled.strategy = hf_model_first(model, HF_TAG_STRATEGY);
  if (filled.threads == 0)
    filled.threads = g_get_num_processors();
  if (isnan(filled.time_limit)) {
    const gboolean unlimited =
        filled.method == HF_METHOD_EXACT || filled.method == HF_METHOD_PAPER || filled.samples > 0;
    filled.time_limit = unlimited ? (double)INFINITY : HF_DEFAULT_TIME_LIMIT;
  }
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(filled.threads);
  HfRun run = {.options = filled,
               .budget = hf_budget_new(job, filled.time_limit, filled.memory_cap)};
  run.budget.pool = pool;
  HfResult *result =
      filled.n_down > 0 ? hf_drive_what_if(model, &run, error) : hf_drive_model(model, &run, error);
  if (result)
    result->seconds = hf_job_now(job) - began;
  return result;
}
