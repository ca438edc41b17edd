/* Every method against brute force, on seeded small networks. */
#include "engine/program/enf.h"
#include "engine/program/ranking.h"
#include "engine/program/risk-solver.h"
#include "engine/program/weak-points.h"
#include "model/editing/holdings.h"
#include "networks.h"
#include "support/support.h"

#define ROUNDING 1e-13

static guint n_seeds(guint usual)
{
  return g_test_thorough() ? 20 * usual : usual;
}

static HfBudget no_limits(HfThreadPool *pool)
{
  return (HfBudget){.pool = pool, .deadline = INFINITY, .memory = 1 << 30};
}

/* Each test runs on the networks of one of these. */
typedef struct {
  const char *name;
  HfModel *(*make)(guint seed);
} Family;

static HfChance *chances_of(const HfModel *model)
{
  return hf_event_chances(model, hf_model_root(model)->mission_time);
}

static HfInstance *instance_of(const HfModel *model, HfKey trial)
{
  return hf_instance_from_model(model, HF_ALL_PROGRAMS, trial);
}

static void assert_result(const HfModel *model, const HfResult *result)
{
  HfChance truth = brute_force(model, HF_ALL_PROGRAMS, HF_NO_KEY);
  hf_assert_near(result->measures[HF_MEASURE_RELIABILITY].value, truth.up, 1e-11);
  hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].value, truth.down, 1e-11);
  g_assert_cmpuint(result->tables[HF_TABLE_PROGRAMS]->len, ==,
                   hf_model_count(model, HF_TAG_PROGRAM));
  for (guint i = 0; i < result->tables[HF_TABLE_PROGRAMS]->len; i++) {
    HfRow own = g_array_index(result->tables[HF_TABLE_PROGRAMS], HfRow, i);
    truth = brute_force(model, i, HF_NO_KEY);
    g_assert_cmpuint(own.key, ==, hf_model_at(model, HF_TAG_PROGRAM, i)->key);
    hf_assert_near(own.value.value, truth.up, 1e-11);
    hf_assert_near(own.complement.value, truth.down, 1e-11);
  }
}

static void test_methods(gconstpointer family)
{
  guint by_paper = 0;
  for (guint seed = 0; seed < n_seeds(150); seed++) {
    g_autoptr(HfModel) model = ((const Family *)family)->make(seed);
    g_autoptr(HfResult) automatic = analyze_by(model, HF_METHOD_AUTO, hf_options_default());
    g_assert_cmpint(automatic->method, ==, HF_METHOD_EXACT);
    assert_result(model, automatic);
    g_autoptr(HfResult) bounds = analyze_by(model, HF_METHOD_BOUNDS, hf_options_default());
    assert_result(model, bounds);
    if (hf_enf_applies(model, NULL)) {
      g_autoptr(HfResult) paper = analyze_by(model, HF_METHOD_PAPER, hf_options_default());
      assert_result(model, paper);
      by_paper++;
    }
  }
  g_assert_cmpuint(by_paper, >, 3);
}

#define N_WAYS 2

/* With either method for cores if there are no risks, and else with either method for risks. */
static void solve_in_way(const HfModel *model, guint way, const HfBudget *budget, HfChance *chance,
                         double *birnbaum)
{
  g_autofree HfChance *chances = chances_of(model);
  HfEnding ending;
  if (hf_model_count(model, HF_TAG_RISK) == 0) {
    g_autoptr(HfSolver) solver = hf_solver_new(instance_of(model, HF_NO_KEY),
                                               way ? HF_CORES_SUBSETS : HF_CORES_FRONTIER, budget);
    ending = hf_solver_exact(solver, chances, budget, chance, birnbaum, NULL);
  } else {
    g_autoptr(HfRiskSolver) solver = hf_risk_solver_new(
        instance_of(model, HF_NO_KEY), way ? HF_RISKS_CARRIED : HF_RISKS_CONDITIONED, budget);
    ending = hf_risk_solver_exact(solver, chances, budget, chance, birnbaum, NULL);
  }
  g_assert_cmpint(ending, ==, HF_ENDED_DONE);
}

static void test_importance(gconstpointer family)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  HfBudget budget = no_limits(pool);
  HfOptions options = hf_options_default();
  options.importance = TRUE;
  for (guint seed = 0; seed < n_seeds(120); seed++) {
    g_autoptr(HfModel) model = ((const Family *)family)->make(seed);
    HfChance truth = brute_force(model, HF_ALL_PROGRAMS, HF_NO_KEY);
    double birnbaum[N_WAYS][64];
    for (guint way = 0; way < N_WAYS; way++) {
      HfChance chance;
      solve_in_way(model, way, &budget, &chance, birnbaum[way]);
      hf_assert_near(chance.up, truth.up, 1e-11);
      hf_assert_near(chance.down, truth.down, 1e-11);
    }
    g_autoptr(HfResult) result = analyze_by(model, HF_METHOD_EXACT, options);
    g_assert_cmpuint(result->importance->len, ==, hf_event_count(model));
    for (guint i = 0; i < result->importance->len; i++) {
      HfImportance entry = g_array_index(result->importance, HfImportance, i);
      double up = brute_force(model, HF_ALL_PROGRAMS, entry.key).down;
      double down = brute_force_down(model, entry.key);
      for (guint way = 0; way < N_WAYS; way++)
        g_assert_cmpfloat_with_epsilon(birnbaum[way][hf_event_of(model, entry.key)], down - up,
                                       ROUNDING);
      g_assert_cmpfloat_with_epsilon(entry.value.value, truth.down - up, ROUNDING);
      g_assert_cmpfloat_with_epsilon(entry.birnbaum.value, down - up, ROUNDING);
      if (truth.down == 0)
        continue;
      g_assert_cmpfloat_with_epsilon(entry.criticality.value, 1 - up / truth.down, 1e-9);
      hf_assert_near(entry.raw.value, down / truth.down, 1e-9);
    }
  }
}

/* Within about five standard errors. */
static void assert_estimates(HfMeasure measure, double truth)
{
  g_assert_cmpfloat(truth, >=, measure.value - 2.5 * (measure.value - measure.low) - ROUNDING);
  g_assert_cmpfloat(truth, <=, measure.value + 2.5 * (measure.high - measure.value) + ROUNDING);
}

static void find_gains(const HfModel *model, HfKey file, HfRiskMethod method, double *gains)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  HfBudget budget = no_limits(pool);
  g_autoptr(HfRiskSolver) solver = hf_risk_solver_new(instance_of(model, file), method, &budget);
  g_autofree HfChance *chances = chances_of(model);
  HfChance chance;
  double birnbaum[64];
  g_assert_cmpint(hf_risk_solver_exact(solver, chances, &budget, &chance, birnbaum, gains), ==,
                  HF_ENDED_DONE);
}

static void test_extra_copy(gconstpointer family)
{
  guint helpful = 0;
  for (guint seed = 0; seed < n_seeds(80); seed++) {
    g_autoptr(HfModel) model = ((const Family *)family)->make(seed);
    const HfFile *file = hf_model_file_at(model, seed % 4);
    HfOptions options = hf_options_default();
    options.method = seed % 5 ? HF_METHOD_EXACT : HF_METHOD_SIMULATE;
    options.samples = 4000;
    g_autoptr(HfResult) result =
        hf_program_rank_copies(model, file->base.key, &options, NULL, NULL);
    g_assert_cmpint(result->method, ==, options.method);
    g_assert_cmpuint(result->importance->len, ==,
                     hf_model_count(model, HF_TAG_NODE) - file->nodes->length);
    double before = brute_force(model, HF_ALL_PROGRAMS, HF_NO_KEY).down;
    assert_estimates(result->measures[HF_MEASURE_UNRELIABILITY], before);
    double gains[N_WAYS][8];
    for (guint way = 0; way < N_WAYS; way++)
      find_gains(model, file->base.key, way ? HF_RISKS_CARRIED : HF_RISKS_CONDITIONED, gains[way]);
    for (guint i = 0; i < result->importance->len; i++) {
      HfImportance gain = g_array_index(result->importance, HfImportance, i);
      g_autoptr(HfModel) changed = hf_model_copy(model);
      g_assert_true(hf_editing_assign(changed, HF_NO_KEY, file->base.key, gain.key, NULL));
      double wanted = before - brute_force(changed, HF_ALL_PROGRAMS, HF_NO_KEY).down;
      assert_estimates(gain.value, wanted);
      for (guint way = 0; way < N_WAYS; way++)
        g_assert_cmpfloat_with_epsilon(gains[way][hf_model_index(model, gain.key)], wanted,
                                       ROUNDING);
      helpful += gain.value.value > 0.001;
    }
  }
  g_assert_cmpuint(helpful, >, 30);
}

static void assert_encloses(HfChanceRange range, HfChance truth)
{
  g_assert_cmpfloat(range.worst.up, <=, truth.up + ROUNDING);
  g_assert_cmpfloat(range.best.up, >=, truth.up - ROUNDING);
  g_assert_cmpfloat(range.worst.down, >=, truth.down - ROUNDING);
  g_assert_cmpfloat(range.best.down, <=, truth.down + ROUNDING);
}

static void test_loose_bounds(gconstpointer family)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  HfBudget budget = no_limits(pool);
  guint loose = 0;
  for (guint seed = 0; seed < n_seeds(150); seed++) {
    g_autoptr(HfModel) model = ((const Family *)family)->make(seed);
    g_autofree HfChance *chances = chances_of(model);
    HfChanceRange range;
    if (hf_model_count(model, HF_TAG_RISK) == 0) {
      g_autoptr(HfSolver) solver =
          hf_solver_new(instance_of(model, HF_NO_KEY), HF_CORES_FRONTIER, &budget);
      g_autoptr(HfBounds) bounds = hf_bounds_new(solver, chances);
      hf_bounds_tighten(bounds, 1 + seed % 3, &budget);
      range = hf_bounds_range(bounds);
    } else {
      g_autoptr(HfRiskSolver) solver =
          hf_risk_solver_new(instance_of(model, HF_NO_KEY),
                             seed % 4 ? HF_RISKS_CARRIED : HF_RISKS_CONDITIONED, &budget);
      g_autoptr(HfRiskBounds) bounds = hf_risk_bounds_new(solver, chances);
      hf_risk_bounds_tighten(bounds, 1 + seed % 3, &budget);
      range = hf_risk_bounds_range(bounds);
    }
    assert_encloses(range, brute_force(model, HF_ALL_PROGRAMS, HF_NO_KEY));
    loose += range.best.up - range.worst.up > 1e-6;
  }
  g_assert_cmpuint(loose, >, 10);
}

static void test_simulation(gconstpointer family)
{
  for (guint seed = 0; seed < n_seeds(40); seed++) {
    g_autoptr(HfModel) model = ((const Family *)family)->make(seed);
    HfOptions options = hf_options_default();
    options.samples = 10000;
    options.importance = TRUE;
    g_autoptr(HfResult) result = analyze_by(model, HF_METHOD_SIMULATE, options);
    HfChance truth = brute_force(model, HF_ALL_PROGRAMS, HF_NO_KEY);
    HfMeasure unreliability = result->measures[HF_MEASURE_UNRELIABILITY];
    assert_estimates(unreliability, truth.down);
    g_assert_cmpfloat(unreliability.high - unreliability.low, <, 0.05);
    for (guint i = 0; i < result->tables[HF_TABLE_PROGRAMS]->len; i++)
      assert_estimates(g_array_index(result->tables[HF_TABLE_PROGRAMS], HfRow, i).value,
                       brute_force(model, i, HF_NO_KEY).up);
    for (guint i = 0; i < result->importance->len; i += 1 + i / 2) {
      HfImportance entry = g_array_index(result->importance, HfImportance, i);
      double up = brute_force(model, HF_ALL_PROGRAMS, entry.key).down;
      double down = brute_force_down(model, entry.key);
      assert_estimates(entry.value, truth.down - up);
      g_assert_cmpint(isnan(entry.birnbaum.value) != 0, ==,
                      brute_force_reliability(model, entry.key) == 1);
      if (isnan(entry.birnbaum.value) || truth.down == 0)
        continue;
      assert_estimates(entry.birnbaum, down - up);
      assert_estimates(entry.criticality, 1 - up / truth.down);
      assert_estimates(entry.raw, down / truth.down);
    }
  }
}

static double *reliability_of(HfModel *model, HfKey key)
{
  if (hf_key_tag(key) == HF_TAG_RISK)
    return &hf_model_edit_risk(model, key)->reliability;
  return hf_key_tag(key) == HF_TAG_NODE ? &hf_model_edit_node(model, key)->reliability
                                        : &hf_model_edit_link(model, key)->reliability;
}

static void test_weak_points(gconstpointer family)
{
  for (guint seed = 0; seed < n_seeds(300); seed++) {
    g_autoptr(HfModel) model = ((const Family *)family)->make(seed);
    g_autoptr(GArray) keys = hf_program_weak_points(model);
    guint size = hf_event_count(model);
    gboolean fallible[64];
    for (guint i = 0; i < size; i++) {
      double *reliability = reliability_of(model, hf_event_at(model, i).key);
      fallible[i] = *reliability != 1;
      *reliability = 1;
    }
    for (guint i = 0; i < size; i++) {
      HfKey key = hf_event_at(model, i).key;
      gboolean stops = FALSE, listed = FALSE;
      *reliability_of(model, key) = 0;
      for (guint program = 0; program < hf_model_count(model, HF_TAG_PROGRAM); program++)
        stops |= brute_force(model, program, key).up > brute_force(model, program, HF_NO_KEY).up;
      *reliability_of(model, key) = 1;
      for (guint j = 0; j < keys->len; j++)
        listed |= g_array_index(keys, HfKey, j) == key;
      g_assert_cmpint(listed, ==, stops && fallible[i]);
    }
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  static const Family families[] = {{"brute-force", network_random},
                                    {"brute-force/risks", network_random_with_risks}};
  const struct {
    const char *name;
    GTestDataFunc run;
  } tests[] = {{"methods", test_methods},       {"importance", test_importance},
               {"extra-copy", test_extra_copy}, {"loose-bounds", test_loose_bounds},
               {"simulation", test_simulation}, {"weak-points", test_weak_points}};
  for (guint f = 0; f < G_N_ELEMENTS(families); f++)
    for (guint t = 0; t < G_N_ELEMENTS(tests); t++) {
      g_autofree char *path = g_strdup_printf("/program/%s/%s", families[f].name, tests[t].name);
      g_test_add_data_func(path, &families[f], tests[t].run);
    }
  return g_test_run();
}
