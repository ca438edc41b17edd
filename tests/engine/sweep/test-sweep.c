/* Sweeps of each kind against closed forms. */
#include "engine/sweep/series.h"
#include "engine/sweep/solve.h"
#include "engine/sweep/suggest.h"
#include "support/support.h"

/* One task of 10 s, so the reliability is exp(-10 × (0.002 + the server's rate)). */
#define ONE_TASK                                                                                   \
  "kind='replicated-task' deadline='20'><network><node id='C' role='control'/>"                    \
  "<node id='S' role='server' speed='10' failure-rate='0.001'/><link id='L' from='C' to='S'/>"     \
  "</network><workflow><task id='T' work='100' failure-rate='0.002'/></workflow>"                  \
  "<strategy id='only'><copy task='T' node='S'/></strategy>"
#define TWO_REPLICAS                                                                               \
  "kind='schedule'><network><node id='P' role='server'/><node id='Q' role='server'/></network>"    \
  "<workflow><task id='T' work='5'/></workflow><schedule failures='transient'>"                    \
  "<replica task='T' node='P' start='0'/><replica task='T' node='Q' start='0'/></schedule>"
#define TWO_LINKS                                                                                  \
  "kind='distributed-program'><network><node id='A' role='server'/><node id='B' role='server'/>"   \
  "<link id='L' from='A' to='B'/><link id='M' from='A' to='B'/></network>"                         \
  "<file id='F' nodes='B'/><program id='P' nodes='A' needs='F'/>"
#define THREE_VERSIONS                                                                             \
  "kind='n-version'><unit id='U' speed='1' availability='1'/>"                                     \
  "<version id='A' work='1' reliability='0.9'/><version id='B' work='2' reliability='0.9'/>"       \
  "<version id='C' work='4' reliability='0.9'/><voter needed='2'/>"
#define IDLE_SERVER                                                                                \
  "kind='server'><server channels='2' selection='0.5' stress='1' horizon='10'>"                    \
  "<baseline-hazard><constant value='0.1'/></baseline-hazard>"                                     \
  "<arrival-rate><constant value='0'/></arrival-rate><service><exponential mean='1'/></service>"   \
  "<dependence><constant value='0'/></dependence></server>"

static HfSweepRun *plan(const char *body, const char *sweep, GError **error)
{
  g_autofree char *xml = g_strdup_printf(
      "<holdfast version='1' %s<sweep id='sweep' %s</sweep></holdfast>", body, sweep);
  g_autoptr(HfModel) model = hf_test_parse(xml);
  hf_test_assert_round_trip(model);
  return hf_sweep_run_new(model, hf_test_key(model, "sweep"), error);
}

static HfSweepRun *compute(const char *body, const char *sweep)
{
  g_autoptr(GError) error = NULL;
  HfSweepRun *run = plan(body, sweep, &error);
  g_assert_no_error(error);
  const HfOptions options = hf_options_default();
  g_assert_true(hf_sweep_run_compute(run, &options, NULL));
  return run;
}

static const HfSweptSample *sample(const GArray *lines, guint line, guint index)
{
  const GArray *samples = g_array_index(lines, HfSweptLine, line).samples;
  g_assert_cmpuint(index, <, samples->len);
  return &g_array_index(samples, HfSweptSample, index);
}

static void test_replicated(void)
{
  g_autoptr(HfSweepRun) run = compute(
      ONE_TASK, "><axis every='server' attribute='mtbf' spacing='logarithmic' from='10' to='1e4' "
                "points='4'/><axis element='T' attribute='work' spacing='list' values='100 300'/>");
  g_autoptr(GArray) lines = hf_sweep_run_lines(run);
  g_assert_cmpuint(lines->len, ==, 2);
  for (guint member = 0; member < 2; member++)
    for (guint i = 0; i < 4; i++) {
      const double mtbf = pow(10, i + 1);
      g_assert_cmpfloat(sample(lines, member, i)->x, ==, mtbf);
      hf_assert_near(sample(lines, member, i)->y.value,
                     exp(-(member ? 30 : 10) * (0.002 + 1 / mtbf)), 1e-12);
    }
}

static void test_schedule(void)
{
  g_autoptr(HfSweepRun) run =
      compute(TWO_REPLICAS, "measure='unreliability'><axis every='server' attribute='failure-rate' "
                            "spacing='logarithmic' from='1e-9' to='0.1' points='5'/>");
  g_autoptr(GArray) lines = hf_sweep_run_lines(run);
  for (guint i = 0; i < 5; i++)
    hf_assert_near(sample(lines, 0, i)->y.value, pow(expm1(-5 * sample(lines, 0, i)->x), 2), 1e-9);
  g_autofree char *title = hf_sweep_run_x_title(run);
  hf_assert_contains(title, "All processors");
}

static void test_program_with_gaps(void)
{
  g_autoptr(HfSweepRun) run =
      compute(TWO_LINKS, "><axis every='link' attribute='reliability' spacing='list' "
                         "values='0.5 1.5 0.9'/>");
  g_autoptr(GArray) lines = hf_sweep_run_lines(run);
  hf_assert_near(sample(lines, 0, 0)->y.value, 0.75, 1e-12);
  hf_assert_contains(sample(lines, 0, 1)->gap, "reliability");
  hf_assert_near(sample(lines, 0, 2)->y.value, 0.99, 1e-12);
  g_assert_cmpuint(hf_sweep_run_tally(run).gaps, ==, 1);
}

static void test_together(void)
{
  g_autoptr(HfSweepRun) run = compute(
      TWO_LINKS, "><axis element='L' attribute='reliability' from='0' to='0.5' points='2'/>"
                 "<axis element='M' attribute='reliability' spacing='list' values='0.3 0.8' "
                 "step='with-previous'/>");
  g_autoptr(GArray) lines = hf_sweep_run_lines(run);
  g_assert_cmpuint(lines->len, ==, 1);
  hf_assert_near(sample(lines, 0, 0)->y.value, 0.3, 1e-12);
  hf_assert_near(sample(lines, 0, 1)->y.value, 0.9, 1e-12);
}

/* The versions share the unit, and so end at 3, 5 and 7. */
static void test_nversion_curves(void)
{
  g_autoptr(HfSweepRun) run = compute(
      THREE_VERSIONS, "view='curves'><axis element='voter' attribute='needed' from='2' to='4'/>");
  g_autoptr(GArray) lines = hf_sweep_run_lines(run);
  g_assert_cmpuint(lines->len, ==, 3);
  g_assert_true(sample(lines, 0, 1)->x == 5 && sample(lines, 0, 1)->y.value == 0);
  hf_assert_near(sample(lines, 0, 2)->y.value, 0.81, 1e-12);
  hf_assert_near(sample(lines, 0, 4)->y.value, 0.81 + 2 * 0.09 * 0.9, 1e-12);
  hf_assert_near(sample(lines, 1, 2)->y.value, 0.729, 1e-12);
  hf_assert_contains(g_array_index(lines, HfSweptLine, 2).gap, "needed");
}

static void test_differences(void)
{
  g_autoptr(HfSweepRun) curves =
      compute(IDLE_SERVER, "view='difference'><axis element='constant[1]' attribute='value' "
                           "spacing='list' values='0.3 0.1'/>");
  g_autoptr(GArray) lines = hf_sweep_run_lines(curves);
  const guint count = g_array_index(lines, HfSweptLine, 0).samples->len;
  g_assert_true(lines->len == 1 && count > 10);
  for (guint i = 0; i < count; i++)
    hf_assert_near(1 + sample(lines, 0, i)->y.value, exp(0.2 * sample(lines, 0, i)->x), 1e-7);

  g_autoptr(HfSweepRun) steps =
      compute(THREE_VERSIONS, "view='difference'><axis element='voter' attribute='needed' "
                              "spacing='list' values='1 3'/>");
  g_autoptr(GArray) step_lines = hf_sweep_run_lines(steps);
  g_assert_true(sample(step_lines, 0, 0)->x == 3 && sample(step_lines, 0, 0)->y.value == -1);
  hf_assert_near(sample(step_lines, 0, 4)->y.value, 0.729 / 0.999 - 1, 1e-12);

  g_autoptr(HfSweepRun) measures = compute(
      ONE_TASK, "view='difference' measure='mean_time'><axis element='T' attribute='work' from='1' "
                "to='2'/><axis element='S' attribute='speed' spacing='list' values='1 4'/>");
  g_autoptr(GArray) measure_lines = hf_sweep_run_lines(measures);
  hf_assert_near(sample(measure_lines, 0, 20)->y.value, -0.75, 1e-12);
}

static double solve(const char *body, const char *sweep)
{
  g_autoptr(HfSweepRun) run = compute(body, sweep);
  const HfSolution *solution = hf_sweep_run_solution(run, 0);
  return solution->failure ? NAN : solution->value.value;
}

static void test_solve(void)
{
  const double mtbf = 1 / (-log(0.98) / 10 - 0.002);
  hf_assert_near(solve(ONE_TASK, "target='0.98'><axis element='S' attribute='mtbf' from='100' "
                                 "to='1e6' spacing='logarithmic'/>"),
                 mtbf, 1e-8);
  /* Above the range, and below it. */
  hf_assert_near(
      solve(ONE_TASK, "target='0.98'><axis element='S' attribute='mtbf' from='10' to='20'/>"), mtbf,
      1e-8);
  hf_assert_near(solve(ONE_TASK, "target='0.98'><axis element='S' attribute='failure-rate' "
                                 "from='0.1' to='0.2'/>"),
                 1 / mtbf, 1e-8);
  hf_assert_near(solve(ONE_TASK, "measure='on_time' target='0.5'><axis element='holdfast' "
                                 "attribute='deadline' from='1' to='33' points='3'/>"),
                 10.0, 1e-8);
  hf_assert_near(solve(IDLE_SERVER, "measure='lifetime' target='40'><axis element='constant[1]' "
                                    "attribute='value' from='0.01' to='1' points='3'/>"),
                 0.025, 1e-6);
  g_assert_cmpfloat(solve(THREE_VERSIONS, "target='0.95'><axis element='voter' attribute='needed' "
                                          "spacing='list' values='1 3'/>"),
                    ==, 2);
  /* The task's own failures keep the reliability under 0.9802. */
  g_assert_true(isnan(
      solve(ONE_TASK, "target='0.999'><axis element='S' attribute='mtbf' from='10' to='20'/>")));
}

static void test_solve_by_simulation(void)
{
  g_autoptr(HfSweepRun) run = plan(
      THREE_VERSIONS,
      "target='0.896'><axis every='version' attribute='reliability' from='0.5' to='1' points='4'/>",
      NULL);
  HfOptions options = hf_options_default();
  options.method = HF_METHOD_SIMULATE;
  options.samples = 20000;
  hf_sweep_run_compute(run, &options, NULL);
  /* 3 × 0.8² − 2 × 0.8³ = 0.896 */
  const HfMeasure value = hf_sweep_run_solution(run, 0)->value;
  g_assert_true(value.low < 0.8 && 0.8 < value.high && value.high - value.low < 0.04);
}

static void cancel_at_third(HfJob *job, double fraction)
{
  if (fraction > 0.25)
    g_cancellable_cancel(job->cancellable);
}

static void test_stop(void)
{
  g_autoptr(HfSweepRun) run =
      plan(ONE_TASK, "><axis element='T' attribute='work' from='1' to='10' points='10'/>", NULL);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  HfJob job = {.cancellable = cancellable, .progress = cancel_at_third};
  HfOptions options = hf_options_default();
  options.threads = 1;
  g_assert_false(hf_sweep_run_compute(run, &options, &job));
  g_assert_cmpuint(hf_sweep_run_tally(run).done, ==, 3);
  hf_assert_near(hf_sweep_run_point(run, 2, 0)->value.value, exp(-0.3 * 0.003), 1e-12);
}

typedef struct {
  HfJob job;
  const HfSweepRun *run;
  gint n_read;
} Reader;

/* On each thread in turn, as the window does on its own. */
static void read_so_far(HfJob *job, double fraction)
{
  Reader *reader = (Reader *)job;
  for (guint step = 0; step < reader->run->first.length; step++) {
    const HfSweepPoint *point = hf_sweep_run_point(reader->run, step, 0);
    if (point && point->value.value > 0)
      g_atomic_int_inc(&reader->n_read);
  }
}

static void test_threads(void)
{
  static const char *const cases[][2] = {
      {ONE_TASK, "element='T' attribute='work'"},
      {TWO_REPLICAS, "every='server' attribute='failure-rate'"},
      {TWO_LINKS, "every='link' attribute='reliability'"},
      {THREE_VERSIONS, "every='version' attribute='reliability'"},
      {IDLE_SERVER, "element='server' attribute='horizon'"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *sweep =
        g_strdup_printf("><axis %s from='0.1' to='0.9' points='40'/>", cases[i][1]);
    g_autoptr(HfSweepRun) alone = plan(cases[i][0], sweep, NULL);
    g_autoptr(HfSweepRun) together = plan(cases[i][0], sweep, NULL);
    Reader reader = {.job.progress = read_so_far, .run = together};
    HfOptions options = hf_options_default();
    options.threads = 1;
    g_assert_true(hf_sweep_run_compute(alone, &options, NULL));
    options.threads = 4;
    g_assert_true(hf_sweep_run_compute(together, &options, &reader.job));
    g_assert_cmpint(reader.n_read, >=, 40 * 41 / 2);
    for (guint step = 0; step < 40; step++)
      g_assert_cmpfloat(hf_sweep_run_point(together, step, 0)->value.value, ==,
                        hf_sweep_run_point(alone, step, 0)->value.value);
  }
}

static void test_refusals(void)
{
  static const char *const cases[][2] = {
      {">", "varies nothing"},
      {"><axis attribute='work'/>", "no element"},
      {"><axis element='T'/>", "no attribute"},
      {"><axis element='T' attribute='x'/>", "“x”"},
      {"><axis element='C' attribute='speed'/>", "“speed”"},
      {"><axis every='rack' attribute='speed'/>", "“rack”"},
      {"><axis every='unit' attribute='speed'/>", "no unit"},
      {"><axis element='T' attribute='work' from='1'/>", "both of its ends"},
      {"><axis element='T' attribute='work' from='0' to='1' spacing='logarithmic'/>", "above 0"},
      {"><axis element='T' attribute='work' spacing='list'/>", "empty"},
      {"measure='lifetime'>", "performability"},
      {"target='99'><axis element='T' attribute='work' from='1' to='2'/>", "from 0 to 1"},
      {"view='curves' target='0.5'><axis element='T' attribute='work' from='1' to='2'/>", "curve"},
      {"><axis element='T' attribute='work' from='1' to='2'/><axis element='S' attribute='speed' "
       "spacing='list' values='1' step='with-previous'/>",
       "21 and 1"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(plan(ONE_TASK, cases[i][0], &error));
    hf_assert_contains(error->message, cases[i][1]);
  }
}

static void test_suggestions(void)
{
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++) {
    g_autoptr(HfModel) model = hf_model_new_starter(kind);
    const HfKey sweep = hf_sweep_suggest(model);
    hf_test_assert_round_trip(model);
    g_autoptr(HfSweepRun) run = hf_sweep_run_new(model, sweep, NULL);
    const HfOptions options = hf_options_default();
    hf_sweep_run_compute(run, &options, NULL);
    g_assert_cmpuint(hf_sweep_run_tally(run).gaps, ==, 0);
    g_assert_cmpfloat(hf_sweep_run_point(run, 0, 0)->value.value, !=,
                      hf_sweep_run_point(run, run->first.length - 1, 0)->value.value);
  }
}

/* Each name that is offered leads back to its variable. */
static void test_names(void)
{
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++) {
    g_autoptr(HfModel) model = hf_model_new_starter(kind);
    g_autoptr(GArray) owners = hf_variable_owners(model);
    for (guint i = 0; i < owners->len; i++) {
      g_autoptr(GArray) all = hf_variable_siblings(model, &g_array_index(owners, HfVariable, i));
      for (guint j = 0; j < all->len; j++) {
        const HfVariable *variable = &g_array_index(all, HfVariable, j);
        g_autofree char *name = hf_variable_name(model, variable);
        HfVariable found;
        g_assert_true(hf_variable_parse(model, name, &found, NULL));
        g_assert_true(hf_variable_same_owner(&found, variable));
        g_assert_true(found.property == variable->property && found.as_mtbf == variable->as_mtbf);
      }
    }
  }
}

static void test_converted_targets(void)
{
  static const double wanted[] = {2, 30, 0.5, 120, 120};
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' " THREE_VERSIONS "<sweep id='a' measure='mean_time' target='120'/>"
      "<sweep id='b' measure='performability' target='0.5'/><sweep id='c' target='0.5'/>"
      "<sweep id='d' measure='mean_time' view='difference' target='120'/>"
      "<sweep id='e' measure='unknown' target='120'/></holdfast>");
  hf_sweeps_convert_targets(model, HF_SECONDS, HF_MINUTES);
  for (guint i = 0; i < G_N_ELEMENTS(wanted); i++)
    hf_assert_near(hf_model_sweep_at(model, i)->target, wanted[i], 1e-14);
}

static void test_solve_at_a_jump(void)
{
  g_autoptr(HfSweepRun) step =
      compute(ONE_TASK, "measure='on_time' target='0.5'><axis element='holdfast' "
                        "attribute='deadline' from='1' to='33' points='3'/>");
  g_autofree char *jump = hf_sweep_describe_solutions(step);
  hf_assert_contains(jump, "jumps past 0.5 at Deadline = 10 s");

  g_autoptr(HfSweepRun) smooth =
      compute(ONE_TASK, "target='0.98'><axis element='S' attribute='mtbf' from='10' to='20'/>");
  g_autofree char *crossing = hf_sweep_describe_solutions(smooth);
  hf_assert_contains(crossing, "reaches 0.98");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/sweep/replicated", test_replicated);
  g_test_add_func("/sweep/stop", test_stop);
  g_test_add_func("/sweep/threads", test_threads);
  g_test_add_func("/sweep/refusals", test_refusals);
  g_test_add_func("/sweep/schedule", test_schedule);
  g_test_add_func("/sweep/program-with-gaps", test_program_with_gaps);
  g_test_add_func("/sweep/together", test_together);
  g_test_add_func("/sweep/nversion-curves", test_nversion_curves);
  g_test_add_func("/sweep/differences", test_differences);
  g_test_add_func("/sweep/solve", test_solve);
  g_test_add_func("/sweep/solve-by-simulation", test_solve_by_simulation);
  g_test_add_func("/sweep/suggestions", test_suggestions);
  g_test_add_func("/sweep/converted-targets", test_converted_targets);
  g_test_add_func("/sweep/names", test_names);
  g_test_add_func("/sweep/solve-at-a-jump", test_solve_at_a_jump);
  return g_test_run();
}
