/* Built schedules against plain HEFT, against enumeration, and against the loss of processors. */
#include "engine/schedule/builder/scheduler.h"
#include "engine/schedule/samples.h"
#include "model/edit.h"
#include "model/schedule/replicas.h"
#include "model/units.h"

#define MOST_TASKS 16
#define MOST_PROCESSORS 70

typedef struct {
  guint tasks, processors;
  double density;  /* the chance of each dependency */
  double transfer; /* the longest; a task lasts about 1 */
} Workload;

/* Each task comes after its predecessors, and a few have no work. A third of the processors fail a
 * hundred times as often as the rest. */
static HfModel *sample_workload(guint32 seed, Workload workload)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(HfModel) model = hf_model_new(HF_KIND_SCHEDULE);
  for (guint p = 0; p < workload.processors; p++) {
    HfNode *processor = hf_model_edit_node(model, hf_schedule_add_processor(model));
    processor->speed = seed % 3 ? g_rand_double_range(random, 0.7, 1.5) : 1;
    processor->failure_rate = p % 3 ? 1e-5 : 1e-3;
  }
  for (guint t = 0; t < workload.tasks; t++) {
    HfTask *task = (HfTask *)hf_model_add_named(model, HF_TAG_TASK, "T");
    task->work = seed % 5 == 4 && t % 4 == 2 ? 0 : g_rand_double_range(random, 0.1, 2);
    const HfKey to = task->base.key;
    for (guint from = 0; from < t; from++)
      if (g_rand_double(random) < workload.density) {
        HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
        dependency->from = hf_model_at(model, HF_TAG_TASK, from)->key;
        dependency->to = to;
        dependency->transfer_time = workload.transfer * g_rand_double(random);
      }
  }
  return hf_schedule_with_failures(model, seed & 1 ? HF_FAILURES_FAIL_STOP : HF_FAILURES_TRANSIENT);
}

static HfModel *build(const HfModel *source, guint replicas, HfStrictness strictness, double extra)
{
  HfScheduleRequest request = hf_schedule_request_default(source);
  request.replication = replicas > 0 ? HF_REPLICATE_EVENLY : HF_REPLICATE_AS_PLACED;
  request.replicas = replicas;
  request.strictness = strictness;
  request.extra_makespan = extra;
  HfModel *model = hf_schedule_build(source, &request, NULL, NULL, NULL);
  g_autoptr(GArray) problems = hf_model_problems(model);
  g_assert_cmpuint(problems->len, ==, 0);
  return model;
}

static double makespan_of(const HfModel *model)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  return timeline->makespan;
}

typedef struct {
  double transfer[MOST_TASKS][MOST_TASKS]; /* NAN without a dependency */
  double start[MOST_TASKS][MOST_PROCESSORS], end[MOST_TASKS][MOST_PROCESSORS];
  gboolean runs[MOST_TASKS][MOST_PROCESSORS];
} Heft;

static double heft_start(const Heft *heft, const HfModel *model, guint task, guint p)
{
  const guint n = hf_model_count(model, HF_TAG_TASK);
  const double duration = hf_schedule_running_time(model, task, p);
  double start = 0;
  for (guint from = 0; from < task; from++)
    for (guint q = 0; q < MOST_PROCESSORS; q++)
      if (heft->runs[from][q] && !isnan(heft->transfer[from][task]))
        start = MAX(start, heft->end[from][q] + (p == q ? 0 : heft->transfer[from][task]));
  for (guint round = 0; round < n; round++)
    for (guint t = 0; t < n; t++)
      if (heft->runs[t][p] && heft->start[t][p] < start + duration && start < heft->end[t][p])
        start = heft->end[t][p];
  return start;
}

/* HEFT with insertion: each task on the processors on which it ends first, after all its inputs. */
static double heft_makespan(const HfModel *model, guint replicas)
{
  const guint n = hf_model_count(model, HF_TAG_TASK), m = hf_model_count(model, HF_TAG_NODE);
  g_autofree Heft *heft = g_new0(Heft, 1);
  double ranks[MOST_TASKS] = {0}, makespan = 0;
  for (guint i = 0; i < n * n; i++)
    heft->transfer[i / n][i % n] = NAN;
  for (guint d = 0; d < hf_model_count(model, HF_TAG_DEPENDENCY); d++) {
    const HfDependency *edge = hf_model_dependency_at(model, d);
    heft->transfer[hf_model_index(model, edge->from)][hf_model_index(model, edge->to)] =
        edge->transfer_time;
  }
  for (guint task = n; task-- > 0;) {
    for (guint to = task + 1; to < n; to++)
      ranks[task] = fmax(ranks[task], heft->transfer[task][to] + ranks[to]);
    for (guint p = 0; p < m; p++)
      ranks[task] += hf_schedule_running_time(model, task, p) / m;
  }
  for (guint i = 0; i < n; i++) {
    guint task = 0;
    for (guint t = 1; t < n; t++)
      task = ranks[t] > ranks[task] ? t : task;
    ranks[task] = -1;
    for (guint p = 0; p < m; p++) {
      heft->start[task][p] = heft_start(heft, model, task, p);
      heft->end[task][p] = heft->start[task][p] + hf_schedule_running_time(model, task, p);
    }
    for (guint r = 0; r < replicas; r++) {
      guint best = 0;
      for (guint p = 1; p < m; p++)
        if (heft->runs[task][best] ||
            (!heft->runs[task][p] && heft->end[task][p] < heft->end[task][best]))
          best = p;
      heft->runs[task][best] = TRUE;
      makespan = MAX(makespan, heft->end[task][best]);
    }
  }
  return makespan;
}

static void test_against_heft(void)
{
  guint n_shorter = 0, n_safer = 0;
  for (guint32 seed = 0; seed < 18; seed++) {
    g_autoptr(HfModel) source =
        sample_workload(seed, (Workload){MOST_TASKS, 4 + seed % 4, 0.15, seed % 4 / 2.0});
    const guint replicas = 1 + seed / 6;
    g_autoptr(HfModel) fastest = build(source, replicas, HF_STRICTNESS_STRICT, 0);
    g_autoptr(HfModel) usual =
        build(source, replicas, HF_STRICTNESS_STRICT, HF_DEFAULT_EXTRA_MAKESPAN);
    const double heft = heft_makespan(source, replicas);
    g_assert_true(hf_time_le(makespan_of(fastest), heft));
    g_assert_true(hf_time_le(makespan_of(fastest), makespan_of(usual)));
    g_assert_true(hf_time_le(makespan_of(usual), 1.05 * makespan_of(fastest)));
    g_assert_cmpfloat(exact_unreliability(usual), <=, 1.01 * exact_unreliability(fastest));
    n_shorter += makespan_of(fastest) < 0.99 * heft;
    n_safer += exact_unreliability(usual) < 0.9 * exact_unreliability(fastest);
  }
  g_assert_cmpuint(n_shorter, >=, 6);
  g_assert_cmpuint(n_safer, >=, 6);
}

/* Independent tasks leave no processor idle, so under both failure models a placement's hazard is
 * the sum of rate x load. Returns the least one within `limit`. */
static double enumerate_placements(const HfModel *model, double limit, double *shortest)
{
  double least = INFINITY;
  *shortest = INFINITY;
  for (guint code = 0; code < 3 * 3 * 3 * 3 * 3 * 3; code++) {
    double loads[3] = {0}, hazard = 0;
    for (guint task = 0, rest = code; task < 6; task++, rest /= 3)
      loads[rest % 3] += hf_schedule_running_time(model, task, rest % 3);
    for (guint p = 0; p < 3; p++)
      hazard += hf_model_node_at(model, p)->failure_rate * loads[p];
    const double makespan = fmax(loads[0], fmax(loads[1], loads[2]));
    *shortest = MIN(*shortest, makespan);
    if (hf_time_le(makespan, limit))
      least = MIN(least, hazard);
  }
  return least;
}

static void test_against_enumeration(void)
{
  guint n_optimal = 0;
  for (guint32 seed = 0; seed < 20; seed++) {
    g_autoptr(HfModel) source = sample_workload(seed, (Workload){6, 3, 0, 0});
    const double extra = seed < 10 ? HF_DEFAULT_EXTRA_MAKESPAN : 0.3;
    g_autoptr(HfModel) model = build(source, 1, HF_STRICTNESS_STRICT, extra);
    double shortest = 0;
    enumerate_placements(source, 0, &shortest);
    const double least = -expm1(-enumerate_placements(source, (1 + extra) * shortest, &shortest));
    g_assert_cmpfloat(exact_unreliability(model), <=, 1.1 * least);
    n_optimal += fabs(exact_unreliability(model) / least - 1) < 1e-9;
  }
  g_assert_cmpuint(n_optimal, >=, 17);
}

/* Whether every task still has a replica that runs when processors p and q never do. */
static gboolean survives(const HfTimeline *timeline, guint p, guint q)
{
  g_autofree gboolean *runs = g_new0(gboolean, timeline->n_slots);
  for (guint task = 0; task < timeline->n_tasks; task++) {
    gboolean is_done = FALSE;
    HF_EACH_ARC(replica, timeline->replicas, task) {
      const HfSlot *slot = &timeline->slots[replica->vertex];
      runs[replica->vertex] = slot->processor != p && slot->processor != q;
      HF_EACH_ARC(input, timeline->predecessors, task) {
        gboolean is_fed = FALSE;
        HF_EACH_ARC(source, timeline->replicas, input->vertex)
          is_fed |=
              runs[source->vertex] &&
              hf_timeline_in_time(timeline, &timeline->slots[source->vertex], input->edge, slot);
        runs[replica->vertex] &= is_fed;
      }
      is_done |= runs[replica->vertex];
    }
    if (!is_done)
      return FALSE;
  }
  return TRUE;
}

static void assert_tolerant(const HfModel *model, guint replicas)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  for (guint p = 0; p < timeline->n_processors; p++)
    for (guint q = replicas > 2 ? 0 : p; q <= p; q++)
      g_assert_true(survives(timeline, p, q));
}

static void test_general(void)
{
  guint n_shorter = 0;
  for (guint32 seed = 0; seed < 12; seed++) {
    const guint processors = seed < 11 ? 3 + seed % 5 : MOST_PROCESSORS, replicas = 2 + seed / 8;
    g_autoptr(HfModel) source = sample_workload(seed, (Workload){12, processors, 0.25, seed % 4});
    const double extra = seed % 3 ? HF_DEFAULT_EXTRA_MAKESPAN : 0;
    g_autoptr(HfModel) single = build(source, 1, HF_STRICTNESS_GENERAL, extra);
    g_autoptr(HfModel) strict = build(source, replicas, HF_STRICTNESS_STRICT, extra);
    g_autoptr(HfModel) general = build(source, replicas, HF_STRICTNESS_GENERAL, extra);
    assert_tolerant(general, replicas);
    g_assert_true(hf_time_le(makespan_of(general), makespan_of(strict)));
    g_assert_cmpfloat(exact_unreliability(general), <, exact_unreliability(single) / 5);
    n_shorter += makespan_of(general) < 0.9 * makespan_of(strict);
  }
  g_assert_cmpuint(n_shorter, >=, 4);
}

static void test_as_placed(void)
{
  for (guint32 seed = 0; seed < 4; seed++) {
    g_autoptr(HfModel) source = sample_schedule(seed, (Shape){14, 5, 2, seed & 1, .rate = 1e-3});
    g_autoptr(HfModel) strict = build(source, 0, HF_STRICTNESS_STRICT, 0);
    g_autoptr(HfModel) general = build(source, 0, HF_STRICTNESS_GENERAL, 0);
    g_autoptr(HfTimeline) before = hf_timeline_new(source);
    g_autoptr(HfTimeline) after = hf_timeline_new(general);
    g_assert_cmpuint(after->n_slots, ==, before->n_slots);
    for (guint s = 0; s < before->n_slots; s++)
      g_assert_cmpuint(hf_timeline_find(after, before->slots[s].task, before->slots[s].processor),
                       !=, HF_NO_INDEX);
    assert_tolerant(general, 2);
    g_assert_true(hf_time_le(makespan_of(strict), before->makespan));
    g_assert_true(hf_time_le(after->makespan, makespan_of(strict)));
  }
}

/* Side by side the two branches take 102, and one needs a transfer; in a row they take 104. */
static void test_lossy_transfers(void)
{
  g_autoptr(HfModel) source =
      hf_test_parse("<holdfast version='1' kind='schedule'><network><node id='P' role='server'/>"
                    "<node id='Q' role='server'/></network><workflow><task id='fork' work='100'/>"
                    "<task id='a' work='2'/><task id='b' work='2'/>"
                    "<dependency from='fork' to='a' transfer-failure='0.1'/>"
                    "<dependency from='fork' to='b' transfer-failure='0.2'/>"
                    "</workflow><schedule failures='transient'/></holdfast>");
  g_autoptr(HfModel) fastest = build(source, 1, HF_STRICTNESS_STRICT, 0);
  g_autoptr(HfModel) usual = build(source, 1, HF_STRICTNESS_STRICT, HF_DEFAULT_EXTRA_MAKESPAN);
  hf_assert_near(exact_unreliability(fastest), 0.1, 1e-12);
  g_assert_cmpfloat(exact_unreliability(usual), ==, 0);
  g_assert_cmpfloat(makespan_of(usual), ==, 104);
}

static void test_cancelled(void)
{
  g_autoptr(HfModel) source = sample_workload(1, (Workload){12, 4, 0.2, 1});
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  HfScheduleRequest request = hf_schedule_request_default(source);
  request.replicas = 2;
  request.strictness = HF_STRICTNESS_GENERAL;
  g_cancellable_cancel(cancellable);
  g_assert_null(
      hf_schedule_build(source, &request, NULL, &(HfJob){.cancellable = cancellable}, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/search/against-heft", test_against_heft);
  g_test_add_func("/schedule/search/against-enumeration", test_against_enumeration);
  g_test_add_func("/schedule/search/general", test_general);
  g_test_add_func("/schedule/search/as-placed", test_as_placed);
  g_test_add_func("/schedule/search/lossy-transfers", test_lossy_transfers);
  g_test_add_func("/schedule/search/cancelled", test_cancelled);
  return g_test_run();
}
