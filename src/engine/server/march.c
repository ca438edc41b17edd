#include "engine/server/march.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <string.h>

#define TOLERANCE 1e-11
/* Past this many of its fastest time scales in a piece, a process gets the implicit method. */
#define STIFF 400

HfSurvivors *hf_survivors_new(guint n_states)
{
  return g_malloc0(sizeof(HfSurvivors) + n_states * sizeof(double));
}

HfSurvivors *hf_survivors_copy(const HfSurvivors *survivors, guint n_states)
{
  return g_memdup2(survivors, sizeof(HfSurvivors) + n_states * sizeof(double));
}

/* Each state takes a cumulative hazard of its own. */
static void add_hazards(HfSurvivors *survivors, const double *increments, guint n_states)
{
  double least = INFINITY, lost = 0, kept = 0;
  for (guint state = 0; state < n_states; state++)
    if (survivors->shares[state] > 0)
      least = fmin(least, increments[state]);
  for (guint state = 0; state < n_states; state++) {
    double *share = &survivors->shares[state];
    if (*share > 0 && increments[state] > least) {
      double excess = increments[state] - least, loss = -expm1(-excess);
      lost += *share * loss;
      *share *= loss < 0.5 ? 1 - loss : exp(-excess);
    }
    kept += *share;
  }
  survivors->cumulative += least - (lost < 0.5 ? log1p(-lost) : log(kept));
  for (guint state = 0; state < n_states; state++)
    survivors->shares[state] /= kept;
}

static void add_row(double *sums, const double *row, double weight, guint n_states)
{
  for (guint state = 0; state < n_states; state++)
    sums[state] += weight * row[state];
}

void hf_survivors_follow(HfSurvivors *survivors, HfSurvivors *const *span, guint n_states)
{
  double *scratch = g_newa0(double, n_states);
  for (guint state = 0; state < n_states; state++)
    scratch[state] = span[state]->cumulative;
  add_hazards(survivors, scratch, n_states);
  memset(scratch, 0, n_states * sizeof *scratch);
  for (guint state = 0; state < n_states; state++)
    add_row(scratch, span[state]->shares, survivors->shares[state], n_states);
  memcpy(survivors->shares, scratch, n_states * sizeof *scratch);
}

/* The shares times the matrix. */
static void multiply(const double *shares, const HfMarkov *markov, double *product)
{
  gsize n = markov->n_states;
  memset(product, 0, n * sizeof *product);
  for (gsize state = 0; state < n; state++)
    add_row(product, &markov->matrix[state * n], shares[state], n);
}

static void march_chain(const HfFatalRate *fatal, const HfMarkov *chain, double from, double to,
                        HfSurvivors *survivors)
{
  guint n = chain->n_states;
  double *scratch = g_newa(double, n), piece_start = from, piece_end = from;
  double next_step = fmax(floor(from / chain->step) - 1, 0);

  while (next_step * chain->step <= from && hf_budget_step(fatal->budget))
    next_step++;
  while (from < to && hf_budget_step(fatal->budget)) {
    if (from >= piece_end) {
      piece_start = from;
      piece_end = hf_fatal_rate_piece(fatal, from, to);
    }
    double transition = next_step * chain->step, end = fmin(piece_end, transition);
    gboolean is_short = 16 * (end - from) < piece_end - piece_start;
    memset(scratch, 0, n * sizeof *scratch);
    hf_fatal_rate_add_piece(fatal, is_short ? &fatal->short_rule : &fatal->full_rule, from, end,
                            scratch);
    add_hazards(survivors, scratch, n);
    if (end == transition) {
      multiply(survivors->shares, chain, scratch);
      memcpy(survivors->shares, scratch, n * sizeof *scratch);
      next_step++;
    }
    from = end;
  }
}

/* The unknowns of a process are the shares, then the cumulative hazard. Time counts from the
 * piece's start, so that late steps can be as fine as early ones. */
typedef struct {
  const HfFatalRate *fatal;
  const HfMarkov *process;
  double start, length;
  double *rates;
} Equation;

static int derivative(double time, const double *unknowns, double *slopes, void *data)
{
  const Equation *equation = data;
  guint n = equation->process->n_states;
  double total = 0, hazard = 0;

  hf_fatal_rate_at(equation->fatal, equation->start, time, equation->rates);
  for (guint state = 0; state < n; state++) {
    total += unknowns[state];
    hazard += unknowns[state] * equation->rates[state];
  }
  /* Without the division, an error in the total would grow as fast as the survivors dwindle. */
  hazard /= total;
  multiply(unknowns, equation->process, slopes);
  for (guint state = 0; state < n; state++)
    slopes[state] += unknowns[state] * (hazard - equation->rates[state]);
  slopes[n] = hazard;
  /* A step that is far too long overflows. Its error is then NaN, which GSL would accept. */
  for (guint i = 0; i <= n; i++)
    if (!isfinite(slopes[i]))
      return GSL_EOVRFLW;
  return GSL_SUCCESS;
}

static int jacobian(double time, const double *unknowns, double *by_unknown, double *by_time,
                    void *data)
{
  const Equation *equation = data;
  gsize n = equation->process->n_states, size = n + 1;
  double *slopes = g_newa(double, size);
  double nudge = (time < equation->length / 2 ? 1e-6 : -1e-6) * equation->length;

  derivative(time + nudge, unknowns, by_time, data);
  derivative(time, unknowns, slopes, data);
  memset(by_unknown, 0, size * size * sizeof *by_unknown);
  for (gsize i = 0; i < size; i++)
    by_time[i] = (by_time[i] - slopes[i]) / nudge;
  for (gsize from = 0; from < n; from++) {
    double excess = equation->rates[from] - slopes[n];
    for (gsize to = 0; to < n; to++)
      by_unknown[to * size + from] =
          hf_markov_entry(equation->process, from, to) + unknowns[to] * excess;
    by_unknown[from * size + from] -= excess;
    by_unknown[n * size + from] = excess;
  }
  return GSL_SUCCESS;
}

static gboolean is_stiff(const Equation *equation)
{
  double fastest = 0;
  hf_fatal_rate_at(equation->fatal, equation->start, equation->length / 2, equation->rates);
  for (guint state = 0; state < equation->process->n_states; state++)
    fastest = fmax(fastest, equation->rates[state]);
  return (fastest + hf_markov_fastest_rate(equation->process)) * equation->length > STIFF;
}

static void solve_piece(Equation *equation, double *step, HfSurvivors *survivors)
{
  guint n = equation->process->n_states;
  HfBudget *budget = equation->fatal->budget;
  double *unknowns = g_newa(double, n + 1), *scales = g_newa(double, n + 1);

  for (guint state = 0; state < n; state++) {
    unknowns[state] = survivors->shares[state];
    scales[state] = equation->process->stationary[state];
  }
  /* The cumulative hazard is held to its own size and to what there is so far, however small those
   * are. */
  unknowns[n] = 0;
  scales[n] =
      1e-280 + 1e-3 * survivors->cumulative +
      1e-3 * hf_curve_at(equation->fatal->load->arrivals, equation->start + equation->length / 2) *
          equation->fatal->kernel->limits[0] * equation->length;

  gsl_odeiv2_system system = {derivative, jacobian, n + 1, equation};
  gsl_odeiv2_step *stepper = gsl_odeiv2_step_alloc(
      is_stiff(equation) ? gsl_odeiv2_step_bsimp : gsl_odeiv2_step_rk8pd, n + 1);
  gsl_odeiv2_control *control =
      gsl_odeiv2_control_scaled_new(TOLERANCE, TOLERANCE, 1, 0, scales, n + 1);
  gsl_odeiv2_evolve *evolve = gsl_odeiv2_evolve_alloc(n + 1);
  for (double time = 0; time < equation->length && hf_budget_step(budget);)
    if (gsl_odeiv2_evolve_apply(evolve, control, stepper, &system, &time, equation->length, step,
                                unknowns) != GSL_SUCCESS ||
        !isfinite(unknowns[n]))
      budget->spent = TRUE;
  gsl_odeiv2_evolve_free(evolve);
  gsl_odeiv2_control_free(control);
  gsl_odeiv2_step_free(stepper);

  double total = 0;
  for (guint state = 0; state < n; state++)
    total += unknowns[state] = fmax(unknowns[state], 0);
  for (guint state = 0; state < n; state++)
    survivors->shares[state] = unknowns[state] / total;
  survivors->cumulative += fmax(unknowns[n], 0);
}

static void march_process(const HfFatalRate *fatal, const HfMarkov *process, double from, double to,
                          HfSurvivors *survivors)
{
  guint n = process->n_states;
  Equation equation = {fatal, process, .rates = g_newa(double, n)};
  double step = 1 / hf_markov_fastest_rate(process);

  while (from < to && hf_budget_step(fatal->budget)) {
    double end = hf_fatal_rate_piece(fatal, from, to);
    if (hf_fatal_rate_is_singular(fatal, from, end)) {
      memset(equation.rates, 0, n * sizeof(double));
      hf_fatal_rate_add_piece(fatal, &fatal->full_rule, from, end, equation.rates);
      add_hazards(survivors, equation.rates, n);
    } else {
      equation.start = from;
      equation.length = end - from;
      solve_piece(&equation, &step, survivors);
    }
    from = end;
  }
}

void hf_march(const HfFatalRate *fatal, const HfMarkov *markov, double from, double to,
              HfSurvivors *survivors)
{
  if (!markov)
    survivors->cumulative += hf_fatal_rate_integral(fatal, from, to);
  else if (markov->step > 0)
    march_chain(fatal, markov, from, to, survivors);
  else
    march_process(fatal, markov, from, to, survivors);
}
