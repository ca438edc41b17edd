#include "engine/replicated/analysis.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/error.h"

guint hf_replicated_threads(const HfRun *run, gsize bytes_each, GError **error)
{
  gsize room = run->budget.memory / bytes_each;

  if (room == 0) {
    g_autofree char *needed = g_format_size_full(bytes_each, G_FORMAT_SIZE_IEC_UNITS);
    g_autofree char *cap = g_format_size_full(run->budget.memory, G_FORMAT_SIZE_IEC_UNITS);
    hf_fail(error, HF_ERROR_TOO_LARGE, _("This model needs %s of memory, but the cap is %s."),
            needed, cap);
  }
  return (guint)MIN(run->options.threads, room);
}

HfResult *hf_replicated_result(const HfReplicatedAnalysis *analysis, HfMethod method,
                               const HfTaskMeasures *measures)
{
  HfResult *result = hf_result_new(method);

  hf_result_set(result, HF_MEASURE_RELIABILITY, measures->reliability);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, measures->unreliability);
  hf_result_set(result, HF_MEASURE_PERFORMABILITY, measures->performability);
  hf_result_set(result, HF_MEASURE_MEAN_TIME, measures->mean_time);
  if (!isnan(analysis->system->deadline))
    hf_result_set(result, HF_MEASURE_ON_TIME, measures->on_time);
  return result;
}

GArray *hf_replicated_ranking(const HfReplicatedAnalysis *analysis, const HfMeasure *values)
{
  const HfModel *model = analysis->base.model;
  g_autofree HfMeasure *all = g_new0(HfMeasure, hf_event_count(model));

  for (guint i = 0; i < hf_system_n_events(analysis->system); i++)
    all[hf_event_of(model, hf_system_event(analysis->system, i).key)] = values[i];
  return hf_event_ranking(model, all, hf_event_count(model));
}
