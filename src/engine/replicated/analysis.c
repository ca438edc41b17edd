#include "engine/replicated/analysis.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/error.h"

void hf_replicated_analysis_init(HfReplicatedAnalysis *analysis, const HfModel *model,
                                 const HfOptions *options, HfJob *job)
{
  HfSystem *system = hf_system_new(model);
  HfCopyList *copies = hf_copy_list_new(system, model, options->strategy);

  *analysis = (HfReplicatedAnalysis){
      .model = model,
      .system = system,
      .copies = copies,
      .least_time = hf_copy_list_time(system, copies, HF_FASTEST_COPIES, NULL),
      .greatest_time = hf_copy_list_time(system, copies, HF_SLOWEST_COPIES, NULL),
      .options = *options,
      .job = job,
  };
}

void hf_replicated_analysis_clear(HfReplicatedAnalysis *analysis)
{
  g_clear_pointer(&analysis->copies, hf_copy_list_free);
  g_clear_pointer(&analysis->system, hf_system_free);
}

guint hf_replicated_analysis_threads(const HfReplicatedAnalysis *analysis, gsize bytes_each,
                                     GError **error)
{
  gsize room = analysis->options.memory_cap / bytes_each;

  if (room == 0) {
    g_autofree char *needed = g_format_size_full(bytes_each, G_FORMAT_SIZE_IEC_UNITS);
    g_autofree char *cap =
        g_format_size_full(analysis->options.memory_cap, G_FORMAT_SIZE_IEC_UNITS);
    hf_fail(error, HF_ERROR_TOO_LARGE, _("This model needs %s of memory, but the cap is %s."),
            needed, cap);
  }
  return (guint)MIN(analysis->options.threads, room);
}

HfResult *hf_replicated_analysis_result(const HfReplicatedAnalysis *analysis, HfMethod method,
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

HfSystemElement hf_system_element(const HfSystem *system, guint element)
{
  if (element < system->n_nodes)
    return (HfSystemElement){system->nodes[element].key, system->nodes[element].rate};
  element -= system->n_nodes;
  if (element < system->n_links)
    return (HfSystemElement){system->links[element].key, system->links[element].rate};
  element -= system->n_links;
  return (HfSystemElement){system->tasks[element].key, system->tasks[element].rate};
}

void hf_replicated_analysis_store_importance(const HfReplicatedAnalysis *analysis,
                                             const HfMeasure *values, HfResult *result)
{
  static const HfTag tags[] = {HF_TAG_NODE, HF_TAG_LINK, HF_TAG_TASK};
  GArray *importance = g_array_new(FALSE, FALSE, sizeof(HfImportance));
  guint first[HF_N_TAGS] = {0};

  for (guint t = 0; t < G_N_ELEMENTS(tags); t++) {
    first[tags[t]] = importance->len;
    for (guint i = 0; i < hf_model_count(analysis->model, tags[t]); i++) {
      HfImportance none = {.key = hf_model_at(analysis->model, tags[t], i)->key};
      g_array_append_val(importance, none);
    }
  }
  for (guint i = 0; i < hf_system_n_elements(analysis->system); i++) {
    HfKey key = hf_system_element(analysis->system, i).key;
    guint place = first[hf_key_tag(key)] + hf_model_index(analysis->model, key);
    g_array_index(importance, HfImportance, place).value = values[i];
  }
  hf_result_take_importance(result, importance);
}
