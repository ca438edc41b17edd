#include "engine/server/settled.h"

#include <math.h>

typedef struct {
  double time;
  HfSurvivors *survivors;
} Checkpoint;

struct HfOldJobs {
  HfFatalRate fatal;
  const HfMarkov *markov;
  guint n_states;
  GArray *checkpoints; /* rising */
  /* From `origin` on, the fatal rate repeats with `period`. INFINITY if it does not. */
  double origin, period;
  GPtrArray *spans; /* of 1, 2, 4, ... periods, each a GPtrArray of HfSurvivors by state */
};

double hf_common_period(double a, double b, guint most)
{
  double shorter = fmin(a, b), longer = fmax(a, b);
  if (shorter == 0)
    return longer;
  for (guint multiple = 1; multiple <= most; multiple++) {
    double count = multiple * longer / shorter;
    if (fabs(count - round(count)) <= 1e-14 * count)
      return multiple * longer;
  }
  return INFINITY;
}

static void find_period(HfOldJobs *settled)
{
  const HfFatalRate *fatal = &settled->fatal;
  const HfLoad *load = fatal->load;
  const HfMarkov *markov = settled->markov;
  double other_period = markov ? markov->step : load->dependence ? load->dependence->period : 0;

  settled->origin = fatal->by_age ? hf_kernel_settling_age(fatal->kernel)
                                  : fmax(hf_curve_steady_from(load->arrivals),
                                         hf_load_dependence_steady_from(load));
  settled->period = hf_common_period(load->arrivals->period, other_period, 1000);
  if (markov && markov->step > 0) {
    /* In the middle of a step, rounding cannot move a leap across a transition. */
    settled->origin = (ceil(settled->origin / markov->step) + 0.5) * markov->step;
  } else if (settled->period == 0) {
    /* A constant fatal rate has any period. A single rate needs none: it is one piece. */
    settled->period = markov ? 1 / hf_markov_fastest_rate(markov) : INFINITY;
  }
}

static void clear_checkpoint(gpointer checkpoint)
{
  g_free(((Checkpoint *)checkpoint)->survivors);
}

HfOldJobs *hf_old_jobs_new(const HfFatalRate *fatal, const HfMarkov *markov)
{
  HfOldJobs *settled = g_new0(HfOldJobs, 1);
  settled->fatal = *fatal;
  settled->markov = markov;
  settled->n_states = markov ? markov->n_states : 1;
  settled->spans = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  settled->checkpoints = g_array_new(FALSE, FALSE, sizeof(Checkpoint));
  g_array_set_clear_func(settled->checkpoints, clear_checkpoint);
  find_period(settled);

  Checkpoint start = {0, hf_survivors_new(settled->n_states)};
  for (guint state = 0; state < settled->n_states; state++)
    start.survivors->shares[state] = markov ? markov->stationary[state] : 1;
  g_array_append_val(settled->checkpoints, start);
  return settled;
}

void hf_old_jobs_free(HfOldJobs *settled)
{
  g_array_unref(settled->checkpoints);
  g_ptr_array_unref(settled->spans);
  g_free(settled);
}

/* The span of 2^level periods. */
static HfSurvivors *const *span_of(HfOldJobs *settled, guint level)
{
  guint n = settled->n_states;
  while (settled->spans->len <= level) {
    const GPtrArray *half =
        settled->spans->len > 0 ? settled->spans->pdata[settled->spans->len - 1] : NULL;
    GPtrArray *span = g_ptr_array_new_full(n, g_free);
    for (guint state = 0; state < n; state++) {
      HfSurvivors *row = half ? hf_survivors_copy(half->pdata[state], n) : hf_survivors_new(n);
      if (half) {
        hf_survivors_follow(row, (HfSurvivors *const *)half->pdata, n);
      } else {
        row->shares[state] = 1;
        hf_march(&settled->fatal, settled->markov, settled->origin,
                 settled->origin + settled->period, row);
      }
      g_ptr_array_add(span, row);
    }
    g_ptr_array_add(settled->spans, span);
  }
  return (HfSurvivors *const *)((const GPtrArray *)settled->spans->pdata[level])->pdata;
}

gboolean hf_old_jobs_cycle(const HfOldJobs *settled, double time, HfCycle *cycle)
{
  if (time < settled->origin || isinf(settled->period))
    return FALSE;
  double rest = fmod(time - settled->origin, settled->period);
  *cycle = (HfCycle){round((time - settled->origin - rest) / settled->period), settled->origin,
                     settled->origin + rest, time, 1 + (guint)(rest / settled->period * 1e9)};
  return TRUE;
}

HfSurvivors *hf_old_jobs_before(HfOldJobs *settled, const HfCycle *cycle)
{
  HfSurvivors *survivors = hf_old_jobs_at(settled, settled->origin);
  double periods = cycle->periods;
  for (guint level = 0; periods > 0 && hf_budget_step(settled->fatal.budget); level++) {
    double half = floor(periods / 2);
    if (periods > 2 * half)
      hf_survivors_follow(survivors, span_of(settled, level), settled->n_states);
    periods = half;
  }
  return survivors;
}

HfSurvivors *hf_old_jobs_at(HfOldJobs *settled, double time)
{
  HfCycle cycle;
  if (hf_old_jobs_cycle(settled, time, &cycle) && cycle.periods > 0) {
    HfSurvivors *survivors = hf_old_jobs_before(settled, &cycle);
    hf_march(&settled->fatal, settled->markov, cycle.start, cycle.time, survivors);
    return survivors;
  }

  guint low = 0, high = settled->checkpoints->len;
  while (high - low > 1) {
    guint middle = (low + high) / 2;
    if (g_array_index(settled->checkpoints, Checkpoint, middle).time <= time)
      low = middle;
    else
      high = middle;
  }

  Checkpoint nearest = g_array_index(settled->checkpoints, Checkpoint, low);
  HfSurvivors *survivors = hf_survivors_copy(nearest.survivors, settled->n_states);
  if (time > nearest.time) {
    hf_march(&settled->fatal, settled->markov, nearest.time, time, survivors);
    Checkpoint reached = {time, hf_survivors_copy(survivors, settled->n_states)};
    g_array_insert_val(settled->checkpoints, low + 1, reached);
  }
  return survivors;
}
