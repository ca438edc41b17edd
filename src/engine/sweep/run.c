#include "engine/sweep/run.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/parallel.h"
#include "engine/sweep/solve.h"
#include "model/error.h"

void hf_sweep_point_free(HfSweepPoint *point)
{
  g_free(point->gap);
  g_clear_pointer(&point->curve, g_array_unref);
  g_free(point);
}

static HfResult *analyze_at(const HfSweepRun *run, const double *values, guint member,
                            const HfOptions *options, HfJob *job, GError **error)
{
  g_autoptr(HfModel) model = hf_model_copy(run->model);
  const guint n_first = run->first.variables->len;
  /* Shapes come first, since the rate that an MTBF stands for depends on them. */
  for (guint pass = 0; pass < 2; pass++) {
    for (guint i = 0; i < n_first + run->family.variables->len; i++) {
      const HfVariable *variable =
          i < n_first ? &g_array_index(run->first.variables, HfVariable, i)
                      : &g_array_index(run->family.variables, HfVariable, i - n_first);
      const double value =
          i < n_first ? values[i] : hf_range_value(&run->family, i - n_first, member);
      const gboolean ages = (variable->property->flags & HF_PROPERTY_AGEING) != 0;
      if (ages == (pass == 0) && !hf_variable_set(model, variable, value, error))
        return NULL;
    }
  }
  HfJob quiet = hf_job_quiet(job);
  return hf_analyze(model, options, &quiet, error);
}

static char *explain_absence(HfResponse response)
{
  if (!response.curve && response.measure == HF_MEASURE_ON_TIME)
    return g_strdup(_("Being on time needs a deadline, and the model has none"));
  return g_strdup_printf(_("The analysis gives no “%s” for this model"),
                         hf_response_name(response));
}

HfSweepPoint *hf_sweep_run_evaluate(const HfSweepRun *run, const double *values, guint member,
                                    const HfOptions *options, HfJob *job)
{
  if (hf_job_cancelled(job))
    return NULL;
  g_autoptr(GError) error = NULL;
  g_autoptr(HfResult) result = analyze_at(run, values, member, options, job, &error);
  if (result ? result->stopped : hf_job_cancelled(job))
    return NULL;

  HfSweepPoint *point = g_new0(HfSweepPoint, 1);
  point->value = hf_measure_exact(NAN);
  if (!result) {
    point->gap = g_strdup(error->message);
    return point;
  }
  point->method = result->method;
  if (run->response.curve)
    point->curve = hf_response_curve(run->response, result);
  else
    point->value = result->measures[run->response.measure];
  if (run->response.curve ? !point->curve : !hf_result_has(result, run->response.measure))
    point->gap = explain_absence(run->response);
  else if (!run->response.curve && !isfinite(point->value.value))
    point->gap = g_strdup(_("The measure is infinite or undefined"));
  return point;
}

typedef struct {
  HfWork work;
  HfSweepRun *run;
  HfOptions options;
  HfJob *job;
  guint n_pieces; /* points and solutions together */
  gint done;
} SweepWork;

static gboolean count_piece(SweepWork *self)
{
  hf_job_progress(self->job, (g_atomic_int_add(&self->done, 1) + 1.0) / self->n_pieces);
  return TRUE;
}

static gboolean compute_point(HfWork *work, guint piece, guint thread G_GNUC_UNUSED)
{
  SweepWork *self = (SweepWork *)work;
  const HfRange *first = &self->run->first;
  g_autofree double *values = g_new(double, first->variables->len);
  for (guint i = 0; i < first->variables->len; i++)
    values[i] = hf_range_value(first, i, piece % first->length);
  HfSweepPoint *point =
      hf_sweep_run_evaluate(self->run, values, piece / first->length, &self->options, self->job);
  g_atomic_pointer_set(&self->run->points[piece], point);
  return point && count_piece(self);
}

static gboolean compute_solution(HfWork *work, guint piece, guint thread G_GNUC_UNUSED)
{
  SweepWork *self = (SweepWork *)work;
  HfSolution *solution = hf_sweep_solve(self->run, piece, &self->options, self->job);
  g_atomic_pointer_set(&self->run->solutions[piece], solution);
  return solution && count_piece(self);
}

/* Each piece gets a thread, and those that are left over help within the pieces. */
static void run_pieces(SweepWork *self, const HfOptions *options, guint n_pieces)
{
  const guint threads = options->threads ? options->threads : g_get_num_processors();
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(MIN(threads, n_pieces));
  self->options.threads = MAX(threads / hf_thread_pool_size(pool), 1);
  self->options.memory_cap = options->memory_cap / hf_thread_pool_size(pool);
  hf_thread_pool_run(pool, &self->work, n_pieces);
}

gboolean hf_sweep_run_compute(HfSweepRun *run, const HfOptions *options, HfJob *job)
{
  const guint n_points = run->first.length * run->family.length;
  const guint n_solutions = isnan(run->sweep->target) ? 0 : run->family.length;
  SweepWork self = {.work.run = compute_point,
                    .run = run,
                    .options = *options,
                    .job = job,
                    .n_pieces = n_points + n_solutions};
  self.options.importance = FALSE;
  self.options.realized_path = run->response.curve == HF_SWEPT_SURVIVAL_REALIZED;
  if (options->strategy == HF_NO_KEY)
    self.options.strategy = run->sweep->strategy;
  if (isnan(options->time_limit) && options->samples == 0 && options->method != HF_METHOD_EXACT &&
      options->method != HF_METHOD_PAPER)
    self.options.time_limit = HF_SWEEP_TIME_LIMIT;

  run_pieces(&self, options, n_points);
  if (n_solutions > 0 && (guint)self.done == n_points) {
    self.work.run = compute_solution;
    run_pieces(&self, options, n_solutions);
  }
  return (guint)self.done == self.n_pieces;
}

const HfSweepPoint *hf_sweep_run_point(const HfSweepRun *run, guint step, guint member)
{
  return g_atomic_pointer_get(&run->points[member * run->first.length + step]);
}

const HfSolution *hf_sweep_run_solution(const HfSweepRun *run, guint member)
{
  return g_atomic_pointer_get(&run->solutions[member]);
}

HfSweepTally hf_sweep_run_tally(const HfSweepRun *run)
{
  HfSweepTally tally = {.total = run->first.length * run->family.length};
  for (guint i = 0; i < tally.total; i++) {
    const HfSweepPoint *point = g_atomic_pointer_get(&run->points[i]);
    if (!point)
      continue;
    tally.done++;
    if (!point->gap)
      tally.methods |= 1U << point->method;
    else if (tally.gaps++ == 0)
      tally.first_gap = point->gap;
  }
  return tally;
}
