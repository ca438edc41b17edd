/* The record of the methods for distributed programs, with importance and other mission times. */
#include <glib/gi18n.h>

#include "engine/driver.h"
#include "engine/program/simulate.h"
#include "engine/program/static-logic.h"

/* A larger guess at the exact method's time can be many times too high. Its pace then shows whether
 * it will finish. */
#define SURE_SECONDS 0.5
#define MOST_OVERESTIMATE 300

static HfCompiled *compile(const HfModel *model, const HfOptions *options, HfJob *job,
                           GError **error)
{
  HfMission mission = {{model},
                       hf_model_root(model)->mission_time,
                       TRUE,
                       g_new0(HfRiskSolver *, hf_model_count(model, HF_TAG_PROGRAM) + 1)};
  return g_memdup2(&mission, sizeof mission);
}

static void free_compiled(HfCompiled *compiled)
{
  HfMission *mission = (HfMission *)compiled;
  for (guint i = 0; i <= hf_model_count(compiled->model, HF_TAG_PROGRAM); i++)
    g_clear_pointer(&mission->solvers[i], hf_risk_solver_free);
  g_free(mission->solvers);
  g_free(mission);
}

static double exact_seconds(const HfRun *run)
{
  double guess = hf_risk_solver_cost(hf_mission_solver(run, 0));
  double left = fmin(hf_budget_left(&run->budget), run->options.samples > 0 ? 0.1 : INFINITY);
  return guess > SURE_SECONDS && guess < MOST_OVERESTIMATE * left ? NAN : guess;
}

static HfResult *simulate(const HfRun *run, GError **error)
{
  return hf_program_simulate(run, HF_NO_KEY);
}

static GArray *exact_importance(const HfRun *run, const HfResult *result)
{
  const HfModel *model = run->compiled->model;
  HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
  g_autofree HfChance *chances = hf_event_chances(model, hf_mission(run)->time);
  guint n_events = hf_event_count(model);
  g_autofree double *values = g_new(double, n_events);
  g_autofree HfMeasure *birnbaum = g_new(HfMeasure, n_events);
  HfChance chance;

  if (unreliability.low < unreliability.high ||
      hf_risk_solver_exact(hf_mission_solver(run, 0), chances, &run->budget, &chance, values, NULL))
    return NULL;
  for (guint event = 0; event < n_events; event++) {
    birnbaum[event] = hf_measure_exact(values[event]);
    values[event] = isnan(values[event]) ? 0 : values[event] * chances[event].down;
  }
  GArray *ranking = hf_event_ranking_exact(model, values, n_events);
  hf_event_ranking_add_factors(ranking, model, chances, birnbaum, unreliability);
  return ranking;
}

static void annotate(const HfRun *run, HfResult *result)
{
  if (result->measures[HF_MEASURE_RELIABILITY].high == 0)
    hf_result_add_note(result, _("A program can never run: no path that can work joins it to all "
                                 "the files that it needs."));
}

/* Reliability against mission time. Elements with a `reliability` keep it at every time. */
static gboolean add_curve(const HfRun *run, HfResult *result, GError **error)
{
  HfMission mission = *hf_mission(run);
  HfRun point = {.compiled = &mission.base, .options = run->options};
  HfJob quiet = hf_job_quiet(run->budget.job);
  GArray *curve = result->curves[HF_CURVE_SURVIVAL] =
      g_array_new(FALSE, FALSE, sizeof(HfCurvePoint));
  gboolean mixed = FALSE;

  mission.each_program = point.options.importance = FALSE;
  point.options.n_at = 0;
  for (guint i = 0; i < run->options.n_at && !result->stopped; i++) {
    point.budget = hf_budget_share(&run->budget, 1.0 / (run->options.n_at - i));
    point.budget.job = &quiet;
    mission.time = run->options.at[i];
    g_autoptr(GError) failure = NULL;
    g_autoptr(HfResult) answer = hf_drive(&point, &failure);
    if ((result->stopped = hf_job_cancelled(&quiet)))
      break;
    if (!answer) {
      g_propagate_error(error, g_steal_pointer(&failure));
      return FALSE;
    }
    g_array_append_vals(curve,
                        &(HfCurvePoint){mission.time, answer->measures[HF_MEASURE_RELIABILITY]}, 1);
    mixed |= answer->method != result->method;
    hf_budget_progress(&run->budget, (i + 1.0) / run->options.n_at);
  }
  if (mixed)
    hf_result_add_note(result, _("To keep to the time limit, the reliability at other mission "
                                 "times comes from another method, with intervals of its own."));
  return TRUE;
}

const HfKindEngine hf_program_engine = {
    .info = &hf_program_kind,
    .measures = 1 << HF_MEASURE_RELIABILITY | 1 << HF_MEASURE_UNRELIABILITY,
    .primary = HF_MEASURE_UNRELIABILITY,
    .compile = compile,
    .free = free_compiled,
    .methods[HF_METHOD_EXACT] =
        {NULL, exact_seconds, hf_program_exact,
         N_("The network is reduced, and then every way in which the rest can be connected is "
            "summed: node by node where it is sparse, and over sets of nodes where it is dense.")},
    .methods[HF_METHOD_BOUNDS] =
        {NULL, NULL, hf_program_bounds,
         N_("The network is crossed as for an exact answer, but only the likeliest ways in which "
            "it can be connected are followed. The probability of the others widens the "
            "interval.")},
    .methods[HF_METHOD_SIMULATE] =
        {NULL, NULL, simulate,
         N_("Failures of nodes and links are drawn at random. The likeliest cuts of the network "
            "are drawn far more often than they occur, and weighted to make up for it.")},
    .methods[HF_METHOD_PAPER] =
        {NULL, NULL, hf_program_paper,
         N_("ENF (Ke and Wang) decomposes the network on the links that leave the program’s node, "
            "and sums over the subnetworks in which the program has reached its files.")},
    .static_logic = hf_program_static_logic,
    .has_importance_factors = TRUE,
    .importance = exact_importance,
    .annotate = annotate,
    .add_curve = add_curve,
};
