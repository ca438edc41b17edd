#include "model/schedule/timeline.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/life.h"
#include "model/number.h"
#include "model/target.h"
#include "model/units.h"

HfFailures hf_schedule_failures(const HfModel *model)
{
  return hf_model_schedule_at(model, 0)->failures;
}

HfModel *hf_schedule_with_failures(const HfModel *model, HfFailures failures)
{
  HfModel *copy = hf_model_copy(model);
  hf_model_edit_schedule(copy, hf_model_first(copy, HF_TAG_SCHEDULE))->failures = failures;
  return copy;
}

double hf_schedule_running_time(const HfModel *model, guint task, guint processor)
{
  return hf_model_task_at(model, task)->work / hf_model_node_at(model, processor)->speed;
}

/* By the middle, so that rounding cannot put an instant after the slot that starts with it. */
static int compare_in_time(gconstpointer a, gconstpointer b, gpointer slots)
{
  const HfSlot *x = (const HfSlot *)slots + ((const HfArc *)a)->vertex;
  const HfSlot *y = (const HfSlot *)slots + ((const HfArc *)b)->vertex;
  double gap = (x->start + x->end) - (y->start + y->end);
  return (gap > 0) - (gap < 0);
}

static HfGraph *group_slots(const HfTimeline *timeline, HfTag by)
{
  HfGraph *graph = g_new(HfGraph, 1);
  graph->n_vertices = by == HF_TAG_TASK ? timeline->n_tasks : timeline->n_processors;
  graph->first = g_new0(guint, graph->n_vertices + 2);
  graph->arcs = g_new(HfArc, timeline->n_slots + 1);
  for (guint s = 0; s < timeline->n_slots; s++)
    graph
        ->first[(by == HF_TAG_TASK ? timeline->slots[s].task : timeline->slots[s].processor) + 2]++;
  for (guint v = 0; v < graph->n_vertices; v++)
    graph->first[v + 2] += graph->first[v + 1];
  for (guint s = 0; s < timeline->n_slots; s++) {
    guint group = by == HF_TAG_TASK ? timeline->slots[s].task : timeline->slots[s].processor;
    graph->arcs[graph->first[group + 1]++] = (HfArc){s, s};
  }
  return graph;
}

static void sort_row(HfTimeline *timeline, guint processor)
{
  HfArc *row = timeline->rows->arcs + timeline->rows->first[processor];
  guint length = timeline->rows->first[processor + 1] - timeline->rows->first[processor];
  HfSlot *slots = timeline->slots;
  if (length == 0)
    return;
  g_qsort_with_data(row, (int)length, sizeof *row, compare_in_time, slots);

  guint ends_last = row[0].vertex, starts_first = row[length - 1].vertex;
  for (guint i = 1; i < length; i++) {
    guint later = row[i].vertex, earlier = row[length - 1 - i].vertex;
    if (!hf_time_le(slots[ends_last].end, slots[later].start))
      slots[later].overlaps = ends_last;
    if (slots[later].end > slots[ends_last].end)
      ends_last = later;
    if (!hf_time_le(slots[earlier].end, slots[starts_first].start))
      slots[earlier].overlaps = starts_first;
    if (slots[earlier].start < slots[starts_first].start)
      starts_first = earlier;
  }
}

static void trace_inputs(HfTimeline *timeline, guint slot)
{
  HfSlot *target = &timeline->slots[slot];
  HF_EACH_ARC(input, timeline->predecessors, target->task) {
    gboolean fed = FALSE;
    HF_EACH_ARC(replica, timeline->replicas, input->vertex) {
      const HfSlot *source = &timeline->slots[replica->vertex];
      if (hf_timeline_in_time(timeline, source, input->edge, target)) {
        fed = fed || source->starved_of == HF_NO_INDEX;
      } else if (hf_timeline_is_strict(timeline)) {
        timeline->late_source = replica->vertex;
        timeline->late_target = slot;
      }
    }
    if (!fed && target->starved_of == HF_NO_INDEX)
      target->starved_of = input->vertex;
  }
}

HfTimeline *hf_timeline_new(const HfModel *model)
{
  HfTimeline *timeline = g_new(HfTimeline, 1);
  *timeline = (HfTimeline){
      .model = hf_model_ref(model),
      .n_tasks = hf_model_count(model, HF_TAG_TASK),
      .n_processors = hf_model_count(model, HF_TAG_NODE),
      .n_slots = hf_model_count(model, HF_TAG_REPLICA),
      .predecessors = hf_graph_predecessors(model),
      .order = hf_workflow_order(model),
      .late_source = HF_NO_INDEX,
      .late_target = HF_NO_INDEX,
  };
  timeline->slots = g_new(HfSlot, timeline->n_slots + 1);
  for (guint s = 0; s < timeline->n_slots; s++) {
    const HfReplica *replica = hf_model_replica_at(model, s);
    guint task = hf_model_index(model, replica->task);
    guint processor = hf_model_index(model, replica->node);
    double duration = isnan(replica->duration) ? hf_schedule_running_time(model, task, processor)
                                               : replica->duration;
    timeline->slots[s] = (HfSlot){
        .key = replica->base.key,
        .task = task,
        .processor = processor,
        .start = replica->start,
        .end = replica->start + duration,
        .duration = duration,
        .overlaps = HF_NO_INDEX,
        .starved_of = HF_NO_INDEX,
    };
    timeline->makespan = MAX(timeline->makespan, timeline->slots[s].end);
  }
  timeline->rows = group_slots(timeline, HF_TAG_NODE);
  timeline->replicas = group_slots(timeline, HF_TAG_TASK);
  for (guint p = 0; p < timeline->n_processors; p++)
    sort_row(timeline, p);
  for (guint i = 0; i < timeline->n_tasks; i++)
    HF_EACH_ARC(replica, timeline->replicas, timeline->order[i])
      trace_inputs(timeline, replica->vertex);
  return timeline;
}

void hf_timeline_free(HfTimeline *timeline)
{
  hf_model_unref(timeline->model);
  hf_graph_free(timeline->rows);
  hf_graph_free(timeline->replicas);
  hf_graph_free(timeline->predecessors);
  g_free(timeline->order);
  g_free(timeline->slots);
  g_free(timeline);
}

double hf_timeline_arrival(const HfTimeline *timeline, const HfSlot *source, guint dependency,
                           guint processor)
{
  if (source->processor == processor)
    return source->end;
  return source->end + hf_model_dependency_at(timeline->model, dependency)->transfer_time;
}

gboolean hf_timeline_in_time(const HfTimeline *timeline, const HfSlot *source, guint dependency,
                             const HfSlot *target)
{
  return hf_time_le(hf_timeline_arrival(timeline, source, dependency, target->processor),
                    target->start);
}

double hf_timeline_loss(const HfTimeline *timeline, const HfSlot *source, guint dependency,
                        const HfSlot *target)
{
  if (source->processor == target->processor)
    return 0;
  return hf_model_dependency_at(timeline->model, dependency)->transfer_failure;
}

double *hf_timeline_failure_probabilities(const HfTimeline *timeline)
{
  const HfModel *model = timeline->model;
  gboolean transient = hf_schedule_failures(model) == HF_FAILURES_TRANSIENT;
  double *probabilities = g_new(double, timeline->n_slots + 1);
  for (guint p = 0; p < timeline->n_processors; p++) {
    HfLife life = hf_element_life(hf_model_at(model, HF_TAG_NODE, p));
    double previous_end = 0;
    HF_EACH_ARC(arc, timeline->rows, p) {
      const HfSlot *slot = &timeline->slots[arc->vertex];
      double given = hf_model_replica_at(model, arc->vertex)->failure_probability;
      /* A constant rate has no use for the start, whose rounding would cost digits. */
      double start = hf_life_ages(life) ? slot->start : 0;
      if (isnan(given))
        given = (transient ? hf_life_chance(life, start, start + slot->duration)
                           : hf_life_chance(life, previous_end, slot->end))
                    .down;
      probabilities[arc->vertex] = given;
      previous_end = slot->end;
    }
  }
  return probabilities;
}

double *hf_timeline_down_probabilities(const HfTimeline *timeline)
{
  double *down = hf_timeline_failure_probabilities(timeline);
  if (hf_schedule_failures(timeline->model) == HF_FAILURES_TRANSIENT)
    return down;
  for (guint p = 0; p < timeline->n_processors; p++) {
    double so_far = 0;
    HF_EACH_ARC(arc, timeline->rows, p)
      down[arc->vertex] = so_far += (1 - so_far) * down[arc->vertex];
  }
  return down;
}

double *hf_timeline_risk_probabilities(const HfTimeline *timeline)
{
  const HfModel *model = timeline->model;
  double *struck = g_new0(double, timeline->n_slots + 1);
  for (guint r = 0; r < hf_model_count(model, HF_TAG_RISK); r++) {
    const HfRisk *risk = hf_model_risk_at(model, r);
    const HfLife life = hf_element_life(&risk->base);
    for (guint i = 0; i < risk->members->length; i++)
      HF_EACH_ARC(arc, timeline->rows, hf_model_index(model, risk->members->items[i]))
        struck[arc->vertex] += (1 - struck[arc->vertex]) *
                               hf_life_chance(life, 0, timeline->slots[arc->vertex].end).down;
  }
  return struck;
}

guint hf_timeline_find(const HfTimeline *timeline, guint task, guint processor)
{
  HF_EACH_ARC(replica, timeline->replicas, task)
    if (timeline->slots[replica->vertex].processor == processor)
      return replica->vertex;
  return HF_NO_INDEX;
}

double hf_timeline_ready(const HfTimeline *timeline, guint task, guint processor, HfWait wait)
{
  double ready = 0;
  HF_EACH_ARC(input, timeline->predecessors, task) {
    double first = INFINITY, last = 0;
    HF_EACH_ARC(replica, timeline->replicas, input->vertex) {
      const HfSlot *source = &timeline->slots[replica->vertex];
      double arrival = hf_timeline_arrival(timeline, source, input->edge, processor);
      last = MAX(last, arrival);
      if (source->starved_of == HF_NO_INDEX)
        first = MIN(first, arrival);
    }
    ready = MAX(ready, wait == HF_WAIT_FOR_FIRST && isfinite(first) ? first : last);
  }
  return ready;
}

double hf_timeline_next_gap(const HfTimeline *timeline, guint processor, double from,
                            double duration, guint moving)
{
  HF_EACH_ARC(arc, timeline->rows, processor) {
    const HfSlot *slot = &timeline->slots[arc->vertex];
    if (arc->vertex != moving && !hf_time_le(slot->end, from) &&
        !hf_time_le(from + duration, slot->start))
      from = slot->end;
  }
  return from;
}

char *hf_timeline_describe_class(const HfTimeline *timeline)
{
  if (hf_timeline_is_strict(timeline))
    return g_strdup(_("The schedule is strict: every replica waits for all replicas of its "
                      "predecessors."));
  const HfSlot *source = &timeline->slots[timeline->late_source];
  const HfSlot *target = &timeline->slots[timeline->late_target];
  double arrival = 0;
  HF_EACH_ARC(input, timeline->predecessors, target->task)
    if (input->vertex == source->task)
      arrival = MAX(arrival, hf_timeline_arrival(timeline, source, input->edge, target->processor));
  g_autofree char *source_name = hf_target_name(timeline->model, source->key);
  g_autofree char *target_name = hf_target_name(timeline->model, target->key);
  const char *unit = hf_time_unit_symbol(hf_model_root(timeline->model)->time_unit);
  return g_strdup_printf(
      _("The schedule is general: %s starts at %s %s, but the output of %s arrives at %s %s."),
      target_name, hf_number_rounded(target->start, 10).text, unit, source_name,
      hf_number_rounded(arrival, 10).text, unit);
}

char *hf_timeline_describe_starved(const HfTimeline *timeline, const HfSlot *slot)
{
  g_autofree char *name = hf_target_name(timeline->model, slot->key);
  return g_strdup_printf(_("%s can never run: no output of %s reaches it in time."), name,
                         hf_model_at(timeline->model, HF_TAG_TASK, slot->starved_of)->id);
}
