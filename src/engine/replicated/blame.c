#include "engine/replicated/blame.h"

#include "engine/parallel.h"

/* Of a run's failed nodes and links, at most so many are tried, and stand for the rest. */
#define MOST_REVIVALS 4

struct HfBlame {
  HfOutages *outages;
  HfRunner *runner;
  HfTaskTrace *trace, *calm_trace;
  HfLanes *before; /* for each task: the run's weight times the success of the tasks before it */
};

gsize hf_blame_bytes(const HfSystem *system)
{
  return system->n_tasks * (2 * sizeof(HfTaskTrace) + sizeof(HfLanes));
}

HfBlame *hf_blame_new(HfOutages *outages, HfRunner *runner)
{
  guint n_tasks = outages->risk->system->n_tasks;
  HfBlame *blame = g_new(HfBlame, 1);
  HfTaskTrace *traces = g_aligned_alloc(2 * (gsize)n_tasks, sizeof *traces, _Alignof(HfTaskTrace));

  *blame = (HfBlame){outages, runner, traces, traces + n_tasks, hf_lanes_new(n_tasks)};
  return blame;
}

void hf_blame_free(HfBlame *blame)
{
  g_aligned_free(blame->trace);
  g_aligned_free(blame->before);
  g_free(blame);
}

/* A task that never failed would save the runs that it ends, and would also be done sooner, which
 * spares the later tasks. The likelihood ratio of its winner measures that second part. Its noise
 * is mostly taken out by comparing with a calm run, in which no copy fails by itself. */
HF_VECTORIZED
static void blame_tasks(const HfBlame *blame, guint n_tasks, const HfLanes *weights, HfMean *means)
{
  HfLanes success = *weights, later_success, later_failure = {0}, calm_failure = {0};

  for (guint task = 0; task < n_tasks; task++) {
    blame->before[task] = success;
    HF_EACH_LANE(lane)
      success.at[lane] *= 1 - blame->trace[task].lost.at[lane];
  }

  HF_EACH_LANE(lane)
    later_success.at[lane] = 1;
  for (guint task = n_tasks; task-- > 0;) {
    const HfTaskTrace *trace = &blame->trace[task];
    HfLanes gain, squares;
    HF_EACH_LANE(lane) {
      double lost = trace->lost.at[lane], calm_lost = blame->calm_trace[task].lost.at[lane];
      double saved = trace->own.at[lane] * later_success.at[lane];
      double sooner = trace->surprise.at[lane] * (calm_failure.at[lane] - later_failure.at[lane]);
      gain.at[lane] = blame->before[task].at[lane] * (saved + sooner);
      squares.at[lane] = gain.at[lane] * gain.at[lane];
      later_success.at[lane] *= 1 - lost;
      later_failure.at[lane] = lost + (1 - lost) * later_failure.at[lane];
      calm_failure.at[lane] = calm_lost + (1 - calm_lost) * calm_failure.at[lane];
    }
    for (guint half = HF_LANES / 2; half > 0; half /= 2)
      for (guint lane = 0; lane < half; lane++) {
        gain.at[lane] += gain.at[lane + half];
        squares.at[lane] += squares.at[lane + half];
      }
    means[task].sum += gain.at[0];
    means[task].squares += squares.at[0];
  }
}

/* The element of a lane's nth failure to try, or HF_NO_INDEX. */
static guint element_to_revive(const HfOutages *outages, guint lane, guint nth)
{
  const HfFailureDraw *failures = &outages->failures[lane];
  const HfExposure *exposures = outages->risk->exposures;

  if (nth >= failures->count)
    return HF_NO_INDEX;
  guint i = (guint)((hf_random_mix(outages->keys[lane]) + nth) % failures->count);
  guint element = exposures[failures->failed[i]].element;
  gboolean again = i > 0 && exposures[failures->failed[i - 1]].element == element;
  return again ? HF_NO_INDEX : element;
}

/* Each run again, with the same random numbers, but without one of its failures. */
static void blame_network(const HfBlame *blame, const HfLanes *weights, const HfRuns *runs,
                          HfMean *means)
{
  HfOutages *outages = blame->outages;

  for (guint nth = 0; nth < MOST_REVIVALS; nth++) {
    guint elements[HF_LANES];
    double lives[HF_LANES];
    gboolean any = FALSE;
    HfRuns revived;

    HF_EACH_LANE(lane) {
      elements[lane] = element_to_revive(outages, lane, nth);
      if (elements[lane] == HF_NO_INDEX)
        continue;
      lives[lane] = outages->life[elements[lane]].at[lane];
      outages->life[elements[lane]].at[lane] = INFINITY;
      any = TRUE;
    }
    if (!any)
      continue;

    hf_outages_spread(outages);
    hf_runner_run(blame->runner, outages->cut, outages->keys, &revived, NULL);
    HF_EACH_LANE(lane) {
      if (elements[lane] == HF_NO_INDEX)
        continue;
      double stands_for = fmax((double)outages->failures[lane].count / MOST_REVIVALS, 1);
      double gain = runs->failure.at[lane] < 0.5
                        ? runs->failure.at[lane] - revived.failure.at[lane]
                        : revived.success.at[lane] - runs->success.at[lane];
      hf_mean_add(&means[elements[lane]], weights->at[lane] * stands_for * gain);
      outages->life[elements[lane]].at[lane] = lives[lane];
    }
  }
}

void hf_blame_run(HfBlame *blame, const HfLanes *weights, HfRuns *runs, HfMean *means)
{
  const HfOutages *outages = blame->outages;
  const HfSystem *system = outages->risk->system;

  hf_runner_run(blame->runner, outages->cut, NULL, runs, blame->calm_trace);
  hf_runner_run(blame->runner, outages->cut, outages->keys, runs, blame->trace);
  blame_tasks(blame, system->n_tasks, weights, means + system->n_nodes + system->n_links);
  blame_network(blame, weights, runs, means);
}
