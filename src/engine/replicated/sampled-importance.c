#include "engine/replicated/sampled-importance.h"

#include "engine/parallel.h"

/* Of a run's failed nodes, links and risks, at most so many are tried, and stand for the rest. */
#define MOST_REVIVALS 4

struct HfImportanceSampler {
  HfOutages *outages;
  HfRunner *runner;
  HfTaskTrace *trace, *calm_trace;
  HfLanes *before; /* for each task: the run's weight times the success of the tasks before it */
};

gsize hf_importance_sampler_bytes(const HfSystem *system)
{
  return system->n_tasks * (2 * sizeof(HfTaskTrace) + sizeof(HfLanes));
}

HfImportanceSampler *hf_importance_sampler_new(HfOutages *outages, HfRunner *runner)
{
  guint n_tasks = outages->spans->system->n_tasks;
  HfImportanceSampler *self = g_new(HfImportanceSampler, 1);
  HfTaskTrace *traces = g_aligned_alloc(2 * (gsize)n_tasks, sizeof *traces, _Alignof(HfTaskTrace));

  *self = (HfImportanceSampler){outages, runner, traces, traces + n_tasks, hf_lanes_new(n_tasks)};
  return self;
}

void hf_importance_sampler_free(HfImportanceSampler *self)
{
  g_aligned_free(self->trace);
  g_aligned_free(self->before);
  g_free(self);
}

/* A task that never failed would save the runs that it ends, and would also be done sooner, which
 * spares the later tasks. The likelihood ratio of its winner measures that second part. Its noise
 * is mostly taken out by comparing with a calm run, in which no copy fails by itself. */
HF_VECTORIZED
static void add_tasks(const HfImportanceSampler *self, guint n_tasks, const HfLanes *weights,
                      HfMean *means)
{
  HfLanes success = *weights, later_success, later_failure = {0}, calm_failure = {0};

  for (guint task = 0; task < n_tasks; task++) {
    self->before[task] = success;
    HF_EACH_LANE(lane)
      success.at[lane] *= 1 - self->trace[task].lost.at[lane];
  }

  HF_EACH_LANE(lane)
    later_success.at[lane] = 1;
  for (guint task = n_tasks; task-- > 0;) {
    const HfTaskTrace *trace = &self->trace[task];
    HfLanes gain, squares;
    HF_EACH_LANE(lane) {
      double lost = trace->lost.at[lane], calm_lost = self->calm_trace[task].lost.at[lane];
      double saved = trace->own.at[lane] * later_success.at[lane];
      double sooner = trace->surprise.at[lane] * (calm_failure.at[lane] - later_failure.at[lane]);
      gain.at[lane] = self->before[task].at[lane] * (saved + sooner);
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
  const HfDraw *failures = &outages->failures[lane];
  const HfSpan *spans = outages->spans->items;

  if (nth >= failures->count)
    return HF_NO_INDEX;
  guint i = (guint)((hf_random_mix(outages->keys[lane]) + nth) % failures->count);
  guint element = spans[failures->spans[i]].element;
  gboolean again = i > 0 && spans[failures->spans[i - 1]].element == element;
  return again ? HF_NO_INDEX : element;
}

/* Each run again, with the same random numbers, but without one of its failures. */
static void add_network(const HfImportanceSampler *self, const HfLanes *weights, const HfRuns *runs,
                        HfMean *means)
{
  HfOutages *outages = self->outages;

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
    hf_runner_run(self->runner, outages->cut, outages->keys, &revived, NULL);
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

void hf_importance_sampler_run(HfImportanceSampler *self, const HfLanes *weights, HfRuns *runs,
                               HfMean *means)
{
  const HfOutages *outages = self->outages;
  const HfSystem *system = outages->spans->system;

  hf_runner_run(self->runner, outages->cut, NULL, runs, self->calm_trace);
  hf_runner_run(self->runner, outages->cut, outages->keys, runs, self->trace);
  add_tasks(self, system->n_tasks, weights, means + hf_system_n_network_events(system));
  add_network(self, weights, runs, means);
}
