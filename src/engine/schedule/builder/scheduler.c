#include "engine/schedule/builder/scheduler.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "engine/engine.h"
#include "engine/schedule/builder/fewest.h"
#include "engine/schedule/builder/search.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/number.h"
#include "model/risks.h"
#include "model/schedule/timeline.h"
#include "model/schema.h"

#define SECONDS_FOR_COMPARISON 1.0

static gboolean has_tag(const HfModel *model, HfTag tag)
{
  return hf_tag_in_kind(tag, hf_model_kind(model));
}

HfScheduleRequest hf_schedule_request_default(const HfModel *source)
{
  return (HfScheduleRequest){
      .replication = HF_REPLICATE_EVENLY,
      .replicas = 1,
      .strictness = HF_STRICTNESS_STRICT,
      .failures =
          has_tag(source, HF_TAG_REPLICA) ? hf_schedule_failures(source) : HF_FAILURES_FAIL_STOP,
      .extra_makespan = HF_DEFAULT_EXTRA_MAKESPAN,
  };
}

static void add_note(GPtrArray *notes, gboolean applies, const char *sentence)
{
  if (notes && applies)
    g_ptr_array_add(notes, g_strdup(sentence));
}

static void copy_names(HfElement *element, const HfElement *original)
{
  hf_assign_text(&element->id, original->id);
  hf_assign_text(&element->label, original->label);
}

static void convert_network(const HfModel *source, HfModel *model, GPtrArray *notes)
{
  gboolean network_fails = FALSE, has_capacity = FALSE;
  for (guint n = 0; n < hf_model_count(source, HF_TAG_NODE); n++) {
    const HfNode *node = hf_model_node_at(source, n);
    if (node->role != HF_ROLE_SERVER) {
      network_fails = network_fails || node->failure_rate > 0;
      continue;
    }
    HfNode *processor = hf_model_add_node(model, HF_NO_KEY);
    copy_names(&processor->base, &node->base);
    processor->role = HF_ROLE_SERVER;
    processor->speed = node->speed;
    processor->failure_rate = node->failure_rate;
    processor->shape = node->shape;
    processor->age = node->age;
    has_capacity = has_capacity || node->cores > 1;
  }
  for (guint l = 0; l < hf_model_count(source, HF_TAG_LINK); l++)
    network_fails = network_fails || hf_model_link_at(source, l)->failure_rate > 0;
  add_note(notes, network_fails,
           _("A schedule has no links, switches or control node: their failures are left out."));
  add_note(notes, has_capacity,
           _("A processor runs one replica at a time, however many cores its server has."));
}

static void convert_workflow(const HfModel *source, HfModel *model, GPtrArray *notes)
{
  gboolean tasks_fail = FALSE;
  for (guint t = 0; t < hf_model_count(source, HF_TAG_TASK); t++) {
    const HfTask *original = hf_model_task_at(source, t);
    HfTask *task =
        (HfTask *)hf_model_add_like(model, &original->base, hf_model_first(model, HF_TAG_WORKFLOW));
    tasks_fail = tasks_fail || task->failure_rate > 0;
    task->failure_rate = 0;
    task->shape = 1;
  }
  for (guint d = 0; d < hf_model_count(source, HF_TAG_DEPENDENCY); d++) {
    const HfDependency *original = hf_model_dependency_at(source, d);
    HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
    dependency->from = hf_model_at(model, HF_TAG_TASK, hf_model_index(source, original->from))->key;
    dependency->to = hf_model_at(model, HF_TAG_TASK, hf_model_index(source, original->to))->key;
  }
  add_note(notes, tasks_fail,
           _("In a schedule only processors and transfers fail: the failure rates of the tasks are "
             "left out."));
}

/* Each keeps its servers, which are now processors with the same ids. */
static void convert_risks(const HfModel *source, HfModel *model, GPtrArray *notes)
{
  gboolean holds_network = FALSE;
  for (guint r = 0; r < hf_model_count(source, HF_TAG_RISK); r++) {
    const HfRisk *original = hf_model_risk_at(source, r);
    g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(HfKey));
    for (guint i = 0; i < original->members->length; i++) {
      const HfElement *member = hf_model_get(source, original->members->items[i]);
      if (hf_as_node(member) && hf_as_node(member)->role == HF_ROLE_SERVER)
        g_array_append_val(members, hf_model_find_id(model, member->id)->key);
      else
        holds_network = TRUE;
    }
    if (members->len == 0)
      continue;
    HfRisk *risk = hf_model_add_risk(model, HF_NO_KEY);
    copy_names(&risk->base, &original->base);
    risk->failure_rate = original->failure_rate;
    risk->shape = original->shape;
    risk->age = original->age;
    hf_risk_add_members(model, risk->base.key, &g_array_index(members, HfKey, 0), members->len);
  }
  add_note(notes, holds_network,
           _("A shared risk keeps only its servers: what it does to links, switches and the "
             "control node is left out."));
}

static HfModel *convert(const HfModel *source, GPtrArray *notes)
{
  HfModel *model = hf_model_new(HF_KIND_SCHEDULE);
  HfRoot *root = hf_model_edit_root(model, hf_model_first(model, HF_TAG_ROOT));
  hf_assign_text(&root->title, hf_model_root(source)->title);
  root->time_unit = hf_model_root(source)->time_unit;
  convert_network(source, model, notes);
  convert_workflow(source, model, notes);
  convert_risks(source, model, notes);
  return model;
}

static HfModel *without_replicas(const HfModel *source, GPtrArray *notes)
{
  guint n_replicas = hf_model_count(source, HF_TAG_REPLICA);
  g_autofree HfKey *keys = g_new(HfKey, n_replicas + 1);
  gboolean has_own_values = FALSE;
  for (guint r = 0; r < n_replicas; r++) {
    const HfReplica *replica = hf_model_replica_at(source, r);
    keys[r] = replica->base.key;
    has_own_values =
        has_own_values || !isnan(replica->duration) || !isnan(replica->failure_probability);
  }
  add_note(notes, has_own_values,
           _("The new replicas have no durations or failure probabilities of their own: these "
             "follow from the work and the processors."));
  HfModel *model = hf_model_copy(source);
  hf_model_remove(model, keys, n_replicas);
  return model;
}

static int compare_placements(gconstpointer a, gconstpointer b)
{
  const HfArc *x = a, *y = b;
  if (x->edge != y->edge)
    return x->edge < y->edge ? -1 : 1;
  return (x->vertex > y->vertex) - (x->vertex < y->vertex);
}

/* The source's replicas or copies, as arcs to a processor that have the task for an edge. */
static GArray *list_placements(const HfModel *source, HfKey strategy)
{
  g_autofree guint *processor_of = g_new0(guint, hf_model_count(source, HF_TAG_NODE) + 1);
  for (guint n = 0; n < hf_model_count(source, HF_TAG_NODE); n++)
    processor_of[n + 1] = processor_of[n] + (hf_model_node_at(source, n)->role == HF_ROLE_SERVER);
  gboolean is_schedule = has_tag(source, HF_TAG_REPLICA);
  HfTag tag = is_schedule ? HF_TAG_REPLICA : HF_TAG_COPY;
  if (strategy == HF_NO_KEY)
    strategy = hf_model_first(source, is_schedule ? HF_TAG_SCHEDULE : HF_TAG_STRATEGY);
  GArray *placements = g_array_new(FALSE, FALSE, sizeof(HfArc));
  for (guint i = 0; i < hf_model_count(source, tag); i++) {
    const HfElement *element = hf_model_at(source, tag, i);
    if (element->parent != strategy)
      continue;
    HfKey task = is_schedule ? hf_as_replica(element)->task : hf_as_copy(element)->task;
    HfKey node = is_schedule ? hf_as_replica(element)->node : hf_as_copy(element)->node;
    HfArc arc = {processor_of[hf_model_index(source, node)], hf_model_index(source, task)};
    g_array_append_val(placements, arc);
  }
  g_array_sort(placements, compare_placements);
  return placements;
}

static HfGraph *find_placed(const HfModel *source, HfKey strategy, GError **error)
{
  g_autoptr(GArray) placements = list_placements(source, strategy);
  g_autoptr(HfGraph) placed = g_new(HfGraph, 1);
  placed->n_vertices = hf_model_count(source, HF_TAG_TASK);
  placed->first = g_new0(guint, placed->n_vertices + 1);
  placed->arcs = g_new(HfArc, placements->len + 1);
  for (guint task = 0, i = 0, n_arcs = 0; task < placed->n_vertices; task++) {
    for (; i < placements->len && g_array_index(placements, HfArc, i).edge == task; i++) {
      const HfArc *arc = &g_array_index(placements, HfArc, i);
      if (i == 0 || compare_placements(arc - 1, arc) != 0)
        placed->arcs[n_arcs++] = *arc;
    }
    placed->first[task + 1] = n_arcs;
    if (placed->first[task] == n_arcs) {
      hf_fail(error, HF_ERROR_INVALID,
              _("Task %s is placed nowhere, so there is no place to keep."),
              hf_model_at(source, HF_TAG_TASK, task)->id);
      return NULL;
    }
  }
  return g_steal_pointer(&placed);
}

static gboolean check(const HfModel *empty, const HfScheduleRequest *request, GError **error)
{
  guint n_processors = hf_model_count(empty, HF_TAG_NODE);
  if (hf_model_count(empty, HF_TAG_TASK) == 0)
    return hf_fail(error, HF_ERROR_INVALID, _("The workflow has no task to schedule."));
  if (n_processors == 0)
    return hf_fail(error, HF_ERROR_INVALID, _("There is no processor to schedule on."));
  if (request->replication == HF_REPLICATE_EVENLY &&
      (request->replicas < 1 || request->replicas > n_processors))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("A task cannot have %u replicas: it needs at least 1, and at most one on each "
                     "processor, which makes %u."),
                   request->replicas, n_processors);
  double slowest = INFINITY, longest = 0;
  for (guint p = 0; p < n_processors; p++)
    slowest = MIN(slowest, hf_model_node_at(empty, p)->speed);
  for (guint d = 0; d < hf_model_count(empty, HF_TAG_DEPENDENCY); d++)
    longest += hf_model_dependency_at(empty, d)->transfer_time;
  if (!isfinite(longest + hf_workflow_total_work(empty) / slowest))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("The times are too large to compute with: check the work and the speeds."));
  return TRUE;
}

static HfGraph *count_evenly(guint n_tasks, guint replicas)
{
  HfGraph *placed = g_new(HfGraph, 1);
  *placed = (HfGraph){.n_vertices = n_tasks, .first = g_new(guint, n_tasks + 1)};
  for (guint task = 0; task <= n_tasks; task++)
    placed->first[task] = task * replicas;
  return placed;
}

HfModel *hf_schedule_build_with_fastest(const HfModel *source, const HfScheduleRequest *request,
                                        HfModel **fastest, GPtrArray *notes, HfJob *job,
                                        GError **error)
{
  if (!has_tag(source, HF_TAG_REPLICA) && !has_tag(source, HF_TAG_STRATEGY)) {
    hf_fail(error, HF_ERROR_UNSUPPORTED,
            _("Only a schedule or a replicated-task model has a workflow to schedule."));
    return NULL;
  }
  g_autoptr(HfModel) bare =
      has_tag(source, HF_TAG_REPLICA) ? without_replicas(source, notes) : convert(source, notes);
  g_autoptr(HfModel) empty = hf_schedule_with_failures(bare, request->failures);
  if (!check(empty, request, error))
    return NULL;
  if (request->replication == HF_REPLICATE_TO_TARGET)
    return hf_schedule_fewest(empty, request, job, error);

  g_autoptr(HfGraph) placed =
      request->replication == HF_REPLICATE_AS_PLACED
          ? find_placed(source, request->strategy, error)
          : count_evenly(hf_model_count(empty, HF_TAG_TASK), request->replicas);
  if (!placed)
    return NULL;
  HfModel *model = hf_schedule_search(empty, placed, request, 1, fastest, job);
  if (!model)
    hf_job_fail_if_cancelled(job, error);
  return model;
}

HfModel *hf_schedule_build(const HfModel *source, const HfScheduleRequest *request,
                           GPtrArray *notes, HfJob *job, GError **error)
{
  return hf_schedule_build_with_fastest(source, request, NULL, notes, job, error);
}

HfResult *hf_schedule_analyze_fastest(const HfModel *fastest, const HfModel *built,
                                      const HfResult *result, const HfJob *job)
{
  if (!fastest || !result || hf_job_cancelled(job))
    return NULL;
  HfOptions options = hf_options_default();
  options.time_limit = SECONDS_FOR_COMPARISON;
  HfJob quiet = hf_job_quiet(job);
  return fastest == built ? hf_result_ref(result) : hf_analyze(fastest, &options, &quiet, NULL);
}

static char *describe_unreliability(const HfResult *result, HfTimeUnit unit)
{
  char *interval = hf_describe_interval(result, HF_MEASURE_UNRELIABILITY, unit);
  return interval ? interval : hf_describe_value(result, HF_MEASURE_UNRELIABILITY, unit);
}

char *hf_schedule_describe_gain(const HfModel *built, const HfResult *result,
                                const HfResult *fastest)
{
  if (result == fastest)
    return g_strdup(_("This is also the fastest schedule found."));
  const HfTimeUnit unit = hf_model_root(built)->time_unit;
  const double ratio =
      result->measures[HF_MEASURE_MAKESPAN].value / fastest->measures[HF_MEASURE_MAKESPAN].value;
  g_autofree char *makespan = hf_describe_value(fastest, HF_MEASURE_MAKESPAN, unit);
  g_autofree char *before = describe_unreliability(fastest, unit);
  g_autofree char *after = describe_unreliability(result, unit);
  return g_strdup_printf(_("The fastest schedule found takes %s, with an unreliability of %s. This "
                           "one takes %s%% longer, with %s."),
                         makespan, before, hf_number_rounded(100 * (ratio - 1), 2).text, after);
}
