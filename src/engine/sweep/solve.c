#include "engine/sweep/solve.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/number.h"

#define RELATIVE_WIDTH 1e-10
#define MAX_STEPS 150
/* Beyond the range each step is four times the last, so these reach about 1e12 times as far. */
#define OUTWARD_STEPS 20
#define OUTWARD_FACTOR 4
/* Halvings on each side once the intervals of the measure hide which side a value is on. */
#define NOISY_STEPS 4
/* A measure that ends up further from the target than this share of it has a jump there. */
#define LEAST_JUMP 1e-6

typedef struct {
  double at;
  HfMeasure measure; /* NAN at a gap */
  HfMethod method;
} Probe;

typedef struct {
  const HfSweepRun *run;
  guint member;
  const HfOptions *options;
  HfJob *job;
  const HfVariable *variable;
  double target;
  double least, most; /* of the measure so far */
} Solver;

static Probe record(Solver *self, double at, const HfSweepPoint *point)
{
  if (!point || point->gap)
    return (Probe){.at = at, .measure = hf_measure_exact(NAN)};
  self->least = fmin(self->least, point->value.value);
  self->most = fmax(self->most, point->value.value);
  return (Probe){at, point->value, point->method};
}

static Probe probe(Solver *self, double at)
{
  g_autoptr(HfSweepPoint) point =
      hf_sweep_run_evaluate(self->run, &at, self->member, self->options, self->job);
  return record(self, at, point);
}

static gboolean is_gap(Probe probe)
{
  return isnan(probe.measure.value);
}

/* A target is met from below for what one wants more of, and from above for the rest. */
static gboolean meets(const Solver *self, Probe probe)
{
  const HfMeasureId id = self->run->response.measure;
  const gboolean less_is_better = id == HF_MEASURE_UNRELIABILITY || id == HF_MEASURE_MEAN_TIME ||
                                  id == HF_MEASURE_LEAST_TIME || id == HF_MEASURE_MAKESPAN;
  return less_is_better ? probe.measure.value <= self->target : probe.measure.value >= self->target;
}

static gboolean is_unsure(const Solver *self, Probe probe)
{
  return probe.measure.low < self->target && self->target < probe.measure.high;
}

/* Geometric where the ends are far apart. NAN if no value is left between them. */
static double middle(const Solver *self, double a, double b)
{
  const gboolean far = a > 0 && b > 0 && (a > 2 * b || b > 2 * a);
  double value = far ? sqrt(a) * sqrt(b) : a / 2 + b / 2;
  if (hf_variable_is_whole(self->variable))
    value = round(value);
  else if (fabs(a - b) <= RELATIVE_WIDTH * fmax(fabs(a), fabs(b)))
    return NAN;
  return value == a || value == b ? NAN : value;
}

/* Walks away from the end `from`, on the side of `direction`, up to the property's own limit. */
static gboolean walk_outward(Solver *self, Probe from, double direction, double span, Probe ends[2])
{
  const HfProperty *property = self->variable->property;
  const double limit = self->variable->as_mtbf ? (direction < 0 ? 0 : INFINITY)
                       : direction < 0         ? property->min
                                               : property->max;
  const gboolean whole = hf_variable_is_whole(self->variable);
  double stride = whole ? 1 : fmax(span, fabs(from.at));
  /* Whole numbers count things, and a great many of those are slow to analyze. */
  for (guint i = 0; i < (whole ? OUTWARD_STEPS / 3 : OUTWARD_STEPS); i++) {
    double at = from.at + direction * stride;
    if ((limit - at) * direction <= 0)
      at = whole ? limit : limit + (from.at - limit) / OUTWARD_FACTOR;
    const Probe next = at == from.at ? (Probe){.measure.value = NAN} : probe(self, at);
    if (is_gap(next))
      return FALSE;
    if (meets(self, next) != meets(self, from)) {
      ends[0] = from;
      ends[1] = next;
      return TRUE;
    }
    if (fabs(next.measure.value - self->target) >
        fabs(from.measure.value - self->target) + next.measure.high - next.measure.low)
      return FALSE;
    from = next;
    stride *= OUTWARD_FACTOR;
  }
  return FALSE;
}

static gint compare_probes(gconstpointer a, gconstpointer b)
{
  const double x = ((const Probe *)a)->at;
  const double y = ((const Probe *)b)->at;
  return (x > y) - (x < y);
}

static gboolean find_bracket(Solver *self, Probe ends[2])
{
  g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(Probe));
  for (guint i = 0; i < self->run->first.length; i++) {
    const Probe next = record(self, hf_range_value(&self->run->first, 0, i),
                              hf_sweep_run_point(self->run, i, self->member));
    if (!is_gap(next))
      g_array_append_val(known, next);
  }
  if (known->len == 0)
    return FALSE;
  g_array_sort(known, compare_probes);
  for (guint i = 1; i < known->len; i++) {
    ends[0] = g_array_index(known, Probe, i - 1);
    ends[1] = g_array_index(known, Probe, i);
    if (meets(self, ends[0]) != meets(self, ends[1]))
      return TRUE;
  }
  const Probe low = g_array_index(known, Probe, 0);
  const Probe high = g_array_index(known, Probe, known->len - 1);
  const double span = high.at > low.at ? high.at - low.at : 1;
  return walk_outward(self, high, 1, span, ends) || walk_outward(self, low, -1, span, ends);
}

/* Moves `end` toward `unsure` for as long as the measure stays clear of the target. */
static double close_in(Solver *self, Probe end, double unsure)
{
  for (guint i = 0; i < NOISY_STEPS; i++) {
    const double at = middle(self, end.at, unsure);
    if (isnan(at))
      break;
    const Probe next = probe(self, at);
    if (is_gap(next) || is_unsure(self, next) || meets(self, next) != meets(self, end))
      unsure = at;
    else
      end = next;
  }
  return end.at;
}

/* The nearest value from `end` on, away from the crossing, that is clear of the target. */
static double back_away(const Solver *self, Probe end, double direction)
{
  if (!is_unsure(self, end))
    return end.at;
  double nearest = direction * INFINITY;
  for (guint i = 0; i < self->run->first.length; i++) {
    const HfSweepPoint *point = hf_sweep_run_point(self->run, i, self->member);
    const Probe other = {.at = hf_range_value(&self->run->first, 0, i), .measure = point->value};
    if (!point->gap && !is_unsure(self, other) && (other.at - end.at) * direction > 0 &&
        (other.at - nearest) * direction < 0)
      nearest = other.at;
  }
  return nearest;
}

/* The Illinois variant of regula falsi, with every third step a bisection so that jumps, as in the
 * chance of being on time, converge too. */
static void refine(Solver *self, Probe ends[2], HfSolution *solution)
{
  double miss[2] = {ends[0].measure.value - self->target, ends[1].measure.value - self->target};
  guint last_side = 2;
  for (guint step = 0; step < MAX_STEPS; step++) {
    double at = middle(self, ends[0].at, ends[1].at);
    if (isnan(at))
      break;
    const double secant = ends[0].at + (ends[1].at - ends[0].at) * miss[0] / (miss[0] - miss[1]);
    if (step % 3 != 2 && !hf_variable_is_whole(self->variable) &&
        (secant - ends[0].at) * (ends[1].at - secant) > 0)
      at = secant;
    const Probe next = probe(self, at);
    if (is_gap(next)) {
      solution->failure = g_strdup_printf(_("The target is crossed near %s, where the model is "
                                            "not valid."),
                                          hf_number_rounded(at, 4).text);
      return;
    }
    if (is_unsure(self, next)) {
      for (guint side = 0; side < 2; side++)
        if (!is_unsure(self, ends[side]))
          ends[side].at = close_in(self, ends[side], at);
      *solution = (HfSolution){.value.value = at, .reached = next.measure, .method = next.method};
      return;
    }
    const guint side = meets(self, next) == meets(self, ends[1]);
    ends[side] = next;
    miss[side] = next.measure.value - self->target;
    if (side == last_side)
      miss[!side] /= 2;
    last_side = side;
  }
  const Probe met = ends[meets(self, ends[1])];
  *solution = (HfSolution){.value.value = met.at, .reached = met.measure, .method = met.method};
}

HfSolution *hf_sweep_solve(const HfSweepRun *run, guint member, const HfOptions *options,
                           HfJob *job)
{
  Solver self = {.run = run,
                 .member = member,
                 .options = options,
                 .job = job,
                 .variable = &g_array_index(run->first.variables, HfVariable, 0),
                 .target = run->sweep->target,
                 .least = NAN,
                 .most = NAN};
  HfSolution solution = {0};
  Probe ends[2];
  if (find_bracket(&self, ends)) {
    refine(&self, ends, &solution);
    const guint upper = ends[1].at > ends[0].at;
    solution.value.low = back_away(&self, ends[!upper], -1);
    solution.value.high = back_away(&self, ends[upper], 1);
    if (solution.reached.low == solution.reached.high)
      solution.value = hf_measure_exact(solution.value.value);
  } else if (isnan(self.least)) {
    solution.failure = g_strdup(_("No value gives a result, so nothing can be solved for."));
  } else {
    solution.failure = g_strdup_printf(
        _("No value that was tried crosses the target %s: the measure stays between %s and %s."),
        hf_number_rounded(self.target, 10).text, hf_number_rounded(self.least, 6).text,
        hf_number_rounded(self.most, 6).text);
  }
  if (hf_job_cancelled(job)) {
    g_free(solution.failure);
    return NULL;
  }
  return g_memdup2(&solution, sizeof solution);
}

static char *describe(const HfSweepRun *run, const HfSolution *solution)
{
  if (solution->failure)
    return g_strdup(solution->failure);
  const HfVariable *variable = &g_array_index(run->first.variables, HfVariable, 0);
  g_autofree char *label = hf_variable_label(run->model, variable);
  g_autofree char *unit = hf_variable_unit(run->model, variable);
  g_autofree char *measure_unit =
      hf_response_unit(run->response, hf_model_root(run->model)->time_unit);
  g_autofree char *target = hf_sweep_amount(run->sweep->target, 12, measure_unit);
  const gboolean sharp = solution->value.low == solution->value.high;
  g_autofree char *value = hf_sweep_amount(solution->value.value, sharp ? 6 : 4, unit);
  const gboolean jumps =
      run->sweep->target != 0 && !hf_variable_is_whole(variable) &&
      solution->reached.low == solution->reached.high &&
      fabs(solution->reached.value - run->sweep->target) > LEAST_JUMP * fabs(run->sweep->target);
  if (jumps)
    return g_strdup_printf(_("%s jumps past %s at %s = %s."), hf_response_label(run->response),
                           target, label, value);
  if (sharp)
    return g_strdup_printf(_("%s reaches %s at %s = %s."), hf_response_label(run->response), target,
                           label, value);
  return g_strdup_printf(_("%s reaches %s at about %s = %s (between %s and %s)."),
                         hf_response_label(run->response), target, label, value,
                         hf_number_rounded(solution->value.low, 4).text,
                         hf_number_rounded(solution->value.high, 4).text);
}

char *hf_sweep_describe_solutions(const HfSweepRun *run)
{
  GString *text = g_string_new(NULL);
  for (guint member = 0; member < run->family.length; member++) {
    const HfSolution *solution = hf_sweep_run_solution(run, member);
    if (!solution)
      continue;
    g_autofree char *family = hf_range_describe(&run->family, run->model, member);
    g_autofree char *sentence = describe(run, solution);
    g_string_append_printf(text, "%s%s%s%s", text->len ? "\n" : "", family, *family ? " – " : "",
                           sentence);
  }
  return g_string_free(text, FALSE);
}
