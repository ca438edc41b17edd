#include "engine/schedule/builder/list.h"

#include <math.h>

#include "model/schedule/replicas.h"

typedef struct {
  guint processor;
  double start, end;
} Offer;

typedef struct {
  const HfModel *model;
  const HfListPlan *plan;
  HfGraph *predecessors;
  guint n_processors;
  double *free_from; /* of each processor */
  GArray *taken;     /* Offer, task by task */
  guint *first, *count;
  Offer *offers;
} Lister;

static int compare_falling(gconstpointer a, gconstpointer b, gpointer ranks)
{
  double gap =
      ((const double *)ranks)[*(const guint *)b] - ((const double *)ranks)[*(const guint *)a];
  return (gap > 0) - (gap < 0);
}

/* The sort is stable, so a task without work still comes before its successors. */
static guint *order_by_upward_rank(const Lister *lister)
{
  const HfModel *model = lister->model;
  guint n_tasks = lister->predecessors->n_vertices;
  guint *order = hf_workflow_order(model);
  g_autofree double *ranks = g_new0(double, n_tasks);
  double slowness = 0;
  for (guint p = 0; p < lister->n_processors; p++)
    slowness += 1 / hf_model_node_at(model, p)->speed / lister->n_processors;
  for (guint i = n_tasks; i-- > 0;) {
    guint task = order[i];
    ranks[task] += hf_model_task_at(model, task)->work * slowness;
    HF_EACH_ARC(input, lister->predecessors, task) {
      double transfer = hf_model_dependency_at(model, input->edge)->transfer_time;
      ranks[input->vertex] = MAX(ranks[input->vertex], ranks[task] + transfer);
    }
  }
  g_qsort_with_data(order, (int)n_tasks, sizeof *order, compare_falling, ranks);
  return order;
}

static Offer make_offer(const Lister *lister, guint task, guint processor)
{
  gboolean strict = lister->plan->strictness == HF_STRICTNESS_STRICT;
  double start = lister->free_from[processor];
  HF_EACH_ARC(input, lister->predecessors, task) {
    double transfer = hf_model_dependency_at(lister->model, input->edge)->transfer_time;
    const Offer *sources = &g_array_index(lister->taken, Offer, lister->first[input->vertex]);
    double ready = strict ? 0 : INFINITY;
    for (guint i = 0; i < lister->count[input->vertex]; i++) {
      double arrival = sources[i].end + (sources[i].processor == processor ? 0 : transfer);
      ready = strict ? MAX(ready, arrival) : MIN(ready, arrival);
    }
    start = MAX(start, ready);
  }
  return (Offer){processor, start,
                 start + hf_schedule_running_time(lister->model, task, processor)};
}

/* Ties go to the processor that fails less. */
static gboolean is_better(const HfModel *model, const Offer *a, const Offer *b)
{
  if (a->end != b->end)
    return a->end < b->end;
  return hf_model_node_at(model, a->processor)->failure_rate <
         hf_model_node_at(model, b->processor)->failure_rate;
}

/* Leaves the task's replicas at the front of `offers`, and returns how many they are. */
static guint choose(Lister *lister, guint task)
{
  Offer *offers = lister->offers;
  guint count = 0;
  if (lister->plan->placed) {
    HF_EACH_ARC(arc, lister->plan->placed, task)
      offers[count++] = make_offer(lister, task, arc->vertex);
    return count;
  }
  for (guint p = 0; p < lister->n_processors; p++) {
    Offer offer = make_offer(lister, task, p);
    guint place = count;
    for (; place > 0 && is_better(lister->model, &offer, &offers[place - 1]); place--)
      offers[place] = offers[place - 1];
    offers[place] = offer;
    count = MIN(count + 1, lister->plan->counts[task]);
  }
  return count;
}

HfModel *hf_list_schedule(const HfModel *empty, const HfListPlan *plan, const HfJob *job)
{
  guint n_tasks = hf_model_count(empty, HF_TAG_TASK);
  guint n_processors = hf_model_count(empty, HF_TAG_NODE);
  g_autoptr(HfGraph) predecessors = hf_graph_predecessors(empty);
  g_autofree double *free_from = g_new0(double, n_processors);
  g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(Offer));
  g_autofree guint *first = g_new0(guint, n_tasks);
  g_autofree guint *count = g_new0(guint, n_tasks);
  g_autofree Offer *offers = g_new0(Offer, n_processors + 1);
  Lister lister = {empty, plan, predecessors, n_processors, free_from, taken, first, count, offers};
  g_autofree guint *order = order_by_upward_rank(&lister);
  g_autoptr(HfModel) model = hf_model_copy(empty);

  for (guint i = 0; i < n_tasks; i++) {
    if (hf_job_cancelled(job))
      return NULL;
    guint task = order[i];
    first[task] = taken->len;
    count[task] = choose(&lister, task);
    g_array_append_vals(taken, offers, count[task]);
    for (guint r = 0; r < count[task]; r++) {
      free_from[offers[r].processor] = offers[r].end;
      hf_schedule_add_replica(model, hf_model_at(empty, HF_TAG_TASK, task)->key,
                              hf_model_at(empty, HF_TAG_NODE, offers[r].processor)->key,
                              offers[r].start);
    }
  }
  return g_steal_pointer(&model);
}
