/* Every method against brute force, on seeded small networks. */
#include "engine/program/enf.h"
#include "engine/program/ranking.h"
#include "engine/program/solver.h"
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

static void test_methods(void)
{
  guint by_paper = 0;
  for (guint seed = 0; seed < n_seeds(150); seed++) {
    g_autoptr(HfModel) model = network_random(seed);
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
  g_assert_cmpuint(by_paper, >, 20);
}

static void test_importance(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  HfBudget budget = no_limits(pool);
  for (guint seed = 0; seed < n_seeds(120); seed++) {
    g_autoptr(HfModel) model = network_random(seed);
    g_autofree HfChance *chances = hf_event_chances(model, NAN);
    HfChance truth = brute_force(model, HF_ALL_PROGRAMS, HF_NO_KEY);
    double importance[2][64];
    for (guint i = 0; i < 2; i++) {
      g_autoptr(HfSolver) solver =
          hf_solver_new(hf_instance_from_model(model, HF_ALL_PROGRAMS, HF_NO_KEY),
                        i ? HF_CORES_SUBSETS : HF_CORES_FRONTIER, &budget);
      HfChance chance;
      g_assert_cmpint(hf_solver_exact(solver, chances, &budget, &chance, importance[i], NULL), ==,
                      HF_ENDED_DONE);
      hf_assert_near(chance.up, truth.up, 1e-11);
      hf_assert_near(chance.down, truth.down, 1e-11);
    }
    for (guint i = hf_model_count(model, HF_TAG_NODE) + hf_model_count(model, HF_TAG_LINK); i--;) {
      HfKey key = hf_event_at(model, i).key;
      double wanted = truth.down - brute_force(model, HF_ALL_PROGRAMS, key).down;
      g_assert_cmpfloat_with_epsilon(importance[0][i], wanted, ROUNDING);
      g_assert_cmpfloat_with_epsilon(importance[1][i], wanted, ROUNDING);
    }
  }
}

/* Within about five standard errors. */
static void assert_estimates(HfMeasure measure, double truth)
{
  g_assert_cmpfloat(truth, >=, measure.value - 2.5 * (measure.value - measure.low) - ROUNDING);
  g_assert_cmpfloat(truth, <=, measure.value + 2.5 * (measure.high - measure.value) + ROUNDING);
}

static void test_extra_copy(void)
{
  guint helpful = 0;
  for (guint seed = 0; seed < n_seeds(80); seed++) {
    g_autoptr(HfModel) model = network_random(seed);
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
    for (guint i = 0; i < result->importance->len; i++) {
      HfImportance gain = g_array_index(result->importance, HfImportance, i);
      g_autoptr(HfModel) changed = hf_model_copy(model);
      g_assert_true(hf_editing_assign(changed, HF_NO_KEY, file->base.key, gain.key, NULL));
      assert_estimates(gain.value, before - brute_force(changed, HF_ALL_PROGRAMS, HF_NO_KEY).down);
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

static void test_loose_bounds(void)
{
  g_autoptr(HfThreadPool) pool = hf_thread_pool_new(1);
  HfBudget budget = no_limits(pool);
  guint loose = 0;
  for (guint seed = 0; seed < n_seeds(150); seed++) {
    g_autoptr(HfModel) model = network_random(seed);
    g_autofree HfChance *chances = hf_event_chances(model, NAN);
    g_autoptr(HfSolver) solver = hf_solver_new(
        hf_instance_from_model(model, HF_ALL_PROGRAMS, HF_NO_KEY), HF_CORES_FRONTIER, &budget);
    g_autoptr(HfBounds) bounds = hf_bounds_new(solver, chances);
    hf_bounds_tighten(bounds, 1 + seed % 3, &budget);
    HfChanceRange range = hf_bounds_range(bounds);
    assert_encloses(range, brute_force(model, HF_ALL_PROGRAMS, HF_NO_KEY));
    loose += range.best.up - range.worst.up > 1e-6;
  }
  g_assert_cmpuint(loose, >, 15);
}

static void test_simulation(void)
{
  for (guint seed = 0; seed < n_seeds(40); seed++) {
    g_autoptr(HfModel) model = network_random(seed);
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
    for (guint i = 0; i < 3; i++) {
      HfImportance entry = g_array_index(result->importance, HfImportance, i);
      assert_estimates(entry.value,
                       truth.down - brute_force(model, HF_ALL_PROGRAMS, entry.key).down);
    }
  }
}

static double *reliability_of(HfModel *model, HfKey key)
{
  return hf_key_tag(key) == HF_TAG_NODE ? &hf_model_edit_node(model, key)->reliability
                                        : &hf_model_edit_link(model, key)->reliability;
}

static void test_weak_points(void)
{
  for (guint seed = 0; seed < n_seeds(300); seed++) {
    g_autoptr(HfModel) model = network_random(seed);
    g_autoptr(GArray) keys = hf_program_weak_points(model);
    guint size = hf_model_count(model, HF_TAG_NODE) + hf_model_count(model, HF_TAG_LINK);
    gboolean fallible[64];
    for (guint i = 0; i < size; i++) {
      double *reliability = reliability_of(model, hf_event_at(model, i).key);
      fallible[i] = *reliability < 1;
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
  g_test_add_func("/program/brute-force/methods", test_methods);
  g_test_add_func("/program/brute-force/importance", test_importance);
  g_test_add_func("/program/brute-force/extra-copy", test_extra_copy);
  g_test_add_func("/program/brute-force/loose-bounds", test_loose_bounds);
  g_test_add_func("/program/brute-force/simulation", test_simulation);
  g_test_add_func("/program/brute-force/weak-points", test_weak_points);
  return g_test_run();
}
