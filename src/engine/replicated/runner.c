#include "engine/replicated/runner.h"

#include <math.h>

#include "engine/parallel.h"
#include "engine/replicated/hazards.h"

/* Up to here, five terms give 1 - exp(-x) to nine digits. */
#define SERIES_REACH 0.0625
#define CERTAIN_HAZARD 40.0

typedef struct {
  guint slot;              /* of its finishing times, or HF_NO_INDEX if no task waits for it */
  guint doublings;         /* that take its hazard from within the series' reach to its true size */
  double fastest, slowest; /* its copies' running times */
} Step;

struct HfRunner {
  const HfSystem *system;
  const HfCopyList *copies;
  Step *steps;
  guint *waits_for; /* the slot of each of the system's `predecessors` */
  guint n_slots;
  gboolean ages;   /* a task does */
  HfLanes *finish; /* for each slot */
  HfLanes *lost;   /* for each copy of a task: the chance that it and the faster ones are lost */
  double *latest;  /* for each task */
};

/* A slot is reused once its task's last successor has started, which keeps the times in cache. */
static void assign_slots(HfRunner *runner)
{
  const HfSystem *system = runner->system;
  g_autofree guint *waiting = g_new0(guint, system->n_tasks);
  g_autofree guint *vacant = g_new0(guint, system->n_tasks);
  guint n_vacant = 0;

  for (guint i = 0; i < system->first_predecessor[system->n_tasks]; i++)
    waiting[system->predecessors[i]]++;
  for (guint task = 0; task < system->n_tasks; task++) {
    for (guint i = system->first_predecessor[task]; i < system->first_predecessor[task + 1]; i++) {
      runner->waits_for[i] = runner->steps[system->predecessors[i]].slot;
      if (--waiting[system->predecessors[i]] == 0)
        vacant[n_vacant++] = runner->waits_for[i];
    }
    runner->steps[task].slot = waiting[task] == 0 ? HF_NO_INDEX
                               : n_vacant > 0     ? vacant[--n_vacant]
                                                  : runner->n_slots++;
  }
}

HfRunner *hf_runner_new(const HfSystem *system)
{
  HfRunner *runner = g_new0(HfRunner, 1);

  runner->system = system;
  runner->steps = g_new0(Step, system->n_tasks);
  runner->waits_for = g_new(guint, system->first_predecessor[system->n_tasks]);
  runner->latest = g_new(double, system->n_tasks);
  assign_slots(runner);
  return runner;
}

void hf_runner_free(HfRunner *runner)
{
  g_free(runner->steps);
  g_free(runner->waits_for);
  g_free(runner->latest);
  g_aligned_free(runner->finish);
  g_free(runner);
}

gsize hf_runner_bytes(const HfRunner *runner)
{
  const HfSystem *system = runner->system;
  return ((gsize)runner->n_slots + system->n_servers) * sizeof(HfLanes) +
         system->n_tasks * (sizeof(Step) + sizeof(double)) +
         system->first_predecessor[system->n_tasks] * sizeof(guint);
}

static inline double duration_on(const HfSystem *system, guint task, guint server)
{
  return system->tasks[task].work / system->servers[server].speed;
}

void hf_runner_set_copies(HfRunner *runner, const HfCopyList *copies)
{
  const HfSystem *system = runner->system;

  if (!runner->finish) {
    runner->finish = hf_lanes_new(runner->n_slots + system->n_servers);
    runner->lost = runner->finish + runner->n_slots;
  }
  runner->copies = copies;
  hf_copy_list_time(system, copies, HF_SLOWEST_COPIES, runner->latest);
  for (guint i = 0; i < system->n_tasks; i++) {
    guint first = copies->first[i], end = copies->first[i + 1];
    runner->steps[i].fastest = duration_on(system, i, first < end ? copies->servers[first] : 0);
    runner->steps[i].slowest = duration_on(system, i, first < end ? copies->servers[end - 1] : 0);
    runner->ages |= system->tasks[i].ages;
    double hazard = MIN(hf_task_hazard(&system->tasks[i], runner->latest[i], NULL), CERTAIN_HAZARD);
    runner->steps[i].doublings = hf_doublings(hazard, SERIES_REACH);
  }
}

HF_ALWAYS_INLINE double series(double x)
{
  double x2 = x * x;
  return x - x2 * ((1. / 2 - x * (1. / 6)) + x2 * (1. / 24 - x * (1. / 120)));
}

HF_ALWAYS_INLINE void double_back(HfLanes *failed, guint doublings)
{
  for (guint i = 0; i < doublings; i++)
    HF_EACH_LANE(lane)
      failed->at[lane] *= 2 - failed->at[lane];
}

/* Multiplies `lost` by the chance that a copy which ends `duration` after `start` is lost. */
HF_ALWAYS_INLINE void try_copy(HfLanes *restrict lost, const HfLanes *restrict start,
                               double duration, const HfLanes *restrict cut, const HfLife *life,
                               gboolean ages, guint doublings)
{
  double rate = life->rate;
  HfLanes failed;

  if (ages) {
    double shrink = 1.0 / (1U << doublings);
    HfLanes end, hazard;
    HF_EACH_LANE(lane)
      end.at[lane] = start->at[lane] + duration;
    hf_laws_hazard_lanes(life, 1, &end, &hazard);
    HF_EACH_LANE(lane)
      hazard.at[lane] = MIN(hazard.at[lane], CERTAIN_HAZARD);
    HF_EACH_LANE(lane)
      failed.at[lane] = series(shrink * hazard.at[lane]);
    double_back(&failed, doublings);
  } else if (doublings == 0) {
    HF_EACH_LANE(lane)
      failed.at[lane] = series(rate * (start->at[lane] + duration));
  } else {
    double shrink = 1.0 / (1U << doublings);
    HF_EACH_LANE(lane) {
      double hazard = rate * (start->at[lane] + duration);
      failed.at[lane] = series(shrink * MIN(hazard, CERTAIN_HAZARD));
    }
    double_back(&failed, doublings);
  }
  HF_EACH_LANE(lane) {
    double gone = cut->at[lane] > start->at[lane] + duration ? 0 : 1;
    lost->at[lane] *= MAX(gone, failed.at[lane]);
  }
}

/* A level that is uniform between `low` and `high`. The first copy whose own `lost` is below it
 * wins. The hash is Wellons's lowbias32. */
HF_ALWAYS_INLINE void draw_level(HfLanes *restrict level, const HfLanes *restrict low,
                                 const HfLanes *restrict high, const guint32 *restrict keys,
                                 guint task)
{
  HF_EACH_LANE(lane) {
    guint32 bits = keys[lane] + task * 0x9e3779b9U;
    bits = (bits ^ bits >> 16) * 0x7feb352dU;
    bits = (bits ^ bits >> 15) * 0x846ca68bU;
    double uniform = (gint32)bits * 0x1p-32 + (0.5 + 0x1p-33);
    level->at[lane] = low->at[lane] + uniform * ((high ? high->at[lane] : 1) - low->at[lane]);
  }
}

/* The fastest copy wins before the first delayed task, and loses there. */
HF_ALWAYS_INLINE void draw_delayed_level(HfLanes *restrict level, const HfLanes *restrict lost,
                                         const HfLanes *restrict first_lost,
                                         const HfLanes *restrict first_delayed,
                                         const guint32 *restrict keys, guint task)
{
  HfLanes low, high;

  HF_EACH_LANE(lane) {
    double before = task < first_delayed->at[lane] ? 1 : 0;
    double elsewhere = task != first_delayed->at[lane] ? 1 : 0;
    low.at[lane] = MAX(lost->at[lane], before);
    high.at[lane] = MAX(first_lost->at[lane], elsewhere);
  }
  draw_level(level, &low, &high, keys, task);
}

HF_ALWAYS_INLINE void trace_task(const HfRunner *runner, guint task, const HfLanes *start,
                                 const HfLanes *cut, const HfLanes *level, HfTaskTrace *trace)
{
  const HfSystem *system = runner->system;
  guint first = runner->copies->first[task], n = runner->copies->first[task + 1] - first;
  HfLanes lost = runner->lost[n - 1], own = {0}, nearest = {0};

  /* `nearest` ends as the chance that the fastest copy which is not cut off fails. */
  for (guint i = n; i-- > 0;) {
    guint server = runner->copies->servers[first + i];
    double duration = duration_on(system, task, server);
    HfLanes so_far = runner->lost[i];
    HF_EACH_LANE(lane) {
      double reached = cut[server].at[lane] > start->at[lane] + duration ? 1 : 0;
      own.at[lane] = MAX(own.at[lane], reached * lost.at[lane]);
      nearest.at[lane] = MAX(nearest.at[lane], reached * so_far.at[lane]);
    }
  }
  *trace = (HfTaskTrace){.lost = lost, .own = own};
  if (!level)
    return;
  HF_EACH_LANE(lane) {
    double won = nearest.at[lane] < level->at[lane] ? 1 : 0;
    double odds = (nearest.at[lane] - own.at[lane]) / (1 - nearest.at[lane] + 1e-300);
    trace->surprise.at[lane] = won * odds + (won - 1);
  }
}

HF_ALWAYS_INLINE void run_task(HfRunner *runner, guint task, const HfLanes *cut,
                               const guint32 *keys, const HfLanes *first_delayed,
                               HfLanes *restrict time, HfLanes *restrict lost, HfTaskTrace *trace,
                               gboolean may_age)
{
  const HfSystem *system = runner->system;
  const HfSystemTask *own = &system->tasks[task];
  const guint *servers = runner->copies->servers + runner->copies->first[task];
  guint n = runner->copies->first[task + 1] - runner->copies->first[task];
  double fastest = runner->steps[task].fastest, slowest = runner->steps[task].slowest;
  HfLanes level, duration;

  HF_EACH_LANE(lane) {
    lost->at[lane] = n > 0 ? 1 : 0;
    duration.at[lane] = fastest;
  }
  for (guint i = 0; i < n; i++) {
    double lasts = i == 0 ? fastest : i + 1 == n ? slowest : duration_on(system, task, servers[i]);
    try_copy(lost, time, lasts, &cut[servers[i]], &own->life, may_age && own->ages,
             runner->steps[task].doublings);
    HF_EACH_LANE(lane)
      runner->lost[i].at[lane] = lost->at[lane];
  }

  gboolean drawn = keys && slowest > fastest && own->life.rate > 0;
  if (drawn && first_delayed)
    draw_delayed_level(&level, lost, &runner->lost[0], first_delayed, keys, task);
  else if (drawn)
    draw_level(&level, lost, NULL, keys, task);
  else
    HF_EACH_LANE(lane)
      level.at[lane] = 1;
  for (guint i = 1; slowest > fastest && i < n; i++) {
    double slower = i + 1 == n ? slowest : duration_on(system, task, servers[i]);
    HF_EACH_LANE(lane) {
      double needed = runner->lost[i - 1].at[lane] < level.at[lane] ? 0 : slower;
      duration.at[lane] = MAX(duration.at[lane], needed);
    }
  }
  if (trace)
    trace_task(runner, task, time, cut, drawn ? &level : NULL, &trace[task]);
  HF_EACH_LANE(lane)
    time->at[lane] += duration.at[lane];
}

HF_ALWAYS_INLINE void run_tasks(HfRunner *runner, const HfLanes *cut, const guint32 *keys,
                                const HfLanes *first_delayed, HfRuns *restrict runs,
                                HfTaskTrace *trace, gboolean may_age)
{
  const HfSystem *system = runner->system;

  HF_EACH_LANE(lane) {
    runs->failure.at[lane] = runs->time.at[lane] = 0;
    runs->success.at[lane] = 1;
  }
  for (guint task = 0; task < system->n_tasks; task++) {
    HfLanes time, lost;
    guint slot = runner->steps[task].slot;

    HF_EACH_LANE(lane)
      time.at[lane] = 0;
    for (guint i = system->first_predecessor[task]; i < system->first_predecessor[task + 1]; i++)
      hf_lanes_keep_later(&time, &runner->finish[runner->waits_for[i]]);
    run_task(runner, task, cut, keys, first_delayed, &time, &lost, trace, may_age);
    HF_EACH_LANE(lane) {
      runs->failure.at[lane] += runs->success.at[lane] * lost.at[lane];
      runs->success.at[lane] *= 1 - lost.at[lane];
    }
    if (slot == HF_NO_INDEX)
      hf_lanes_keep_later(&runs->time, &time);
    else
      HF_EACH_LANE(lane)
        runner->finish[slot].at[lane] = time.at[lane];
  }
}

HF_VECTORIZED
static void run(HfRunner *runner, const HfLanes *cut, const guint32 *keys,
                const HfLanes *first_delayed, HfRuns *runs, HfTaskTrace *trace)
{
  /* Copies of the loop, so that the usual ones keep their lanes in registers. */
  if (trace)
    run_tasks(runner, cut, keys, NULL, runs, trace, FALSE);
  else if (first_delayed)
    run_tasks(runner, cut, keys, first_delayed, runs, NULL, FALSE);
  else
    run_tasks(runner, cut, keys, NULL, runs, NULL, FALSE);
}

HF_VECTORIZED
static void run_ageing(HfRunner *runner, const HfLanes *cut, const guint32 *keys,
                       const HfLanes *first_delayed, HfRuns *runs, HfTaskTrace *trace)
{
  run_tasks(runner, cut, keys, first_delayed, runs, trace, TRUE);
}

void hf_runner_run(HfRunner *runner, const HfLanes *cut, const guint32 *keys, HfRuns *runs,
                   HfTaskTrace *trace)
{
  (runner->ages ? run_ageing : run)(runner, cut, keys, NULL, runs, trace);
}

void hf_runner_run_delayed(HfRunner *runner, const HfLanes *cut, const guint32 *keys,
                           const HfLanes *first_delayed, HfRuns *runs)
{
  (runner->ages ? run_ageing : run)(runner, cut, keys, first_delayed, runs, NULL);
}
