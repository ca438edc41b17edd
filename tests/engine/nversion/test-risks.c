/* Shared risks over units and versions, against every outcome of every element. */
#include "engine/engine.h"
#include "engine/events.h"
#include "figure/catalog.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/risks.h"
#include "support/support.h"

#define MOST_EVENTS 18

static HfResult *analyze(const HfModel *model, HfMethod method, double time_limit)
{
  g_autoptr(GError) error = NULL;
  HfOptions options = hf_options_default();
  options.method = method;
  options.importance = TRUE;
  options.threads = 1;
  options.time_limit = time_limit;
  options.samples = method == HF_METHOD_SIMULATE ? 20000 : 0;
  HfResult *result = hf_analyze(model, &options, NULL, &error);
  g_assert_no_error(error);
  return result;
}

static HfModel *plain_model(GRand *rand, guint n_units, guint n_versions, gboolean whole_speeds)
{
  HfModel *model = hf_model_new(HF_KIND_NVERSION);
  for (guint i = 0; i < n_units; i++) {
    HfUnit *unit = (HfUnit *)hf_model_add_named(model, HF_TAG_UNIT, NULL);
    unit->speed = whole_speeds ? g_rand_int_range(rand, 3, 9) : g_rand_double_range(rand, 3, 9);
    unit->availability = fmin(g_rand_double_range(rand, 0.6, 1.05), 1);
  }
  for (guint i = 0; i < n_versions; i++) {
    HfVersion *version = (HfVersion *)hf_model_add_named(model, HF_TAG_VERSION, NULL);
    version->work = g_rand_int_range(rand, 4, 9);
    version->reliability = fmin(g_rand_double_range(rand, 0.6, 1.05), 1);
  }
  hf_model_edit_voter(model, hf_model_first(model, HF_TAG_VOTER))->needed = ceil(n_versions / 2.0);
  hf_model_edit_root(model, hf_model_first(model, HF_TAG_ROOT))->deadline =
      1.2345 * n_versions / n_units;
  return model;
}

static void add_risk(HfModel *model, const guint *events, guint n, double reliability)
{
  g_autofree HfKey *keys = g_new(HfKey, n + 1);
  for (guint i = 0; i < n; i++)
    keys[i] = hf_event_at(model, events[i]).key;
  hf_model_edit_risk(model, hf_risk_add(model, keys, n))->reliability = reliability;
}

/* Three units and four versions. Risks are on units, on versions or on both, some are empty, and
 * some of all these never or always fail. */
static HfModel *sample(guint32 seed, guint n_risks)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
  HfModel *model = plain_model(rand, 3, 4, seed & 1);
  if (seed % 7 == 0)
    hf_model_edit_unit(model, hf_model_first(model, HF_TAG_UNIT))->availability = 0;
  if (seed % 11 == 0)
    hf_model_edit_version(model, hf_model_first(model, HF_TAG_VERSION))->reliability = 0;
  for (guint r = 0; r < n_risks; r++) {
    const int side = n_risks > 6 ? (int)(seed % 3) : g_rand_int_range(rand, 0, 3);
    guint events[3];
    for (guint i = 0; i < G_N_ELEMENTS(events); i++)
      events[i] = g_rand_int_range(rand, side == 1 ? 3 : 0, side == 0 ? 3 : 7);
    const double draw = g_rand_double(rand);
    add_risk(model, events, draw > 0.97 ? 0 : 2 + r % 2,
             draw < 0.04  ? 0
             : draw < 0.1 ? 1
                          : g_rand_double_range(rand, 0.4, 1));
  }
  return model;
}

typedef struct {
  double measures[HF_N_MEASURES];
  double birnbaum[MOST_EVENTS];
} Truth;

static double time_with(const HfModel *model, guint down)
{
  const guint n_units = hf_model_count(model, HF_TAG_UNIT);
  const guint n = hf_model_count(model, HF_TAG_VERSION);
  double speed = 0, least = INFINITY;
  for (guint i = 0; i < n_units; i++)
    speed += down >> i & 1 ? 0 : hf_model_unit_at(model, i)->speed;
  for (guint i = 0; i < n; i++) {
    double progress = hf_model_version_at(model, i)->work, work = 0, agreeing = 0;
    for (guint j = 0; j < n; j++) {
      work += fmin(hf_model_version_at(model, j)->work, progress);
      agreeing += !(down >> (n_units + j) & 1) && hf_model_version_at(model, j)->work <= progress;
    }
    if (agreeing >= hf_model_voter_at(model, 0)->needed)
      least = fmin(least, work);
  }
  return speed > 0 ? least / speed : INFINITY;
}

static Truth brute_force(const HfModel *model)
{
  const guint n = hf_event_count(model), n_others = n - hf_model_count(model, HF_TAG_RISK);
  g_assert_cmpuint(n, <=, MOST_EVENTS);
  g_assert_cmpuint(n_others, ==, 7);
  double times[1 << 7], up[MOST_EVENTS] = {0};
  guint takes[MOST_EVENTS] = {0};
  for (guint down = 0; down < G_N_ELEMENTS(times); down++)
    times[down] = time_with(model, down);
  for (guint e = 0; e < n; e++) {
    const HfRisk *risk = e < n_others ? NULL : hf_model_risk_at(model, e - n_others);
    up[e] = hf_event_at(model, e).life.reliability;
    takes[e] = risk ? 0 : 1U << e;
    for (guint i = 0; risk && i < risk->members->length; i++)
      takes[e] |= 1U << hf_event_of(model, risk->members->items[i]);
  }
  Truth truth = {.measures[HF_MEASURE_LEAST_TIME] = NAN};
  double *sums = truth.measures;
  for (guint failed = 0; failed < 1U << n; failed++) {
    double probability = 1;
    guint down = 0;
    for (guint e = 0; e < n; e++) {
      probability *= failed >> e & 1 ? 1 - up[e] : up[e];
      down |= failed >> e & 1 ? takes[e] : 0;
    }
    if (probability == 0)
      continue;
    const double time = times[down];
    sums[isinf(time) ? HF_MEASURE_UNRELIABILITY : HF_MEASURE_RELIABILITY] += probability;
    sums[HF_MEASURE_PERFORMABILITY] += probability / time;
    sums[HF_MEASURE_MEAN_TIME] += isinf(time) ? 0 : probability * time;
    sums[HF_MEASURE_ON_TIME] += time <= hf_model_root(model)->deadline ? probability : 0;
    sums[HF_MEASURE_LEAST_TIME] = fmin(sums[HF_MEASURE_LEAST_TIME], isinf(time) ? NAN : time);
    for (guint e = 0; e < n; e++) {
      guint by_others = 0;
      for (guint other = 0; other < n; other++)
        by_others |= other != e && failed >> other & 1 ? takes[other] : 0;
      if (isfinite(times[by_others]) && isinf(times[by_others | takes[e]]))
        truth.birnbaum[e] += probability;
    }
  }
  sums[HF_MEASURE_MEAN_TIME] /= sums[HF_MEASURE_RELIABILITY];
  return truth;
}

static const HfMeasureId measures[] = {HF_MEASURE_RELIABILITY,    HF_MEASURE_UNRELIABILITY,
                                       HF_MEASURE_PERFORMABILITY, HF_MEASURE_MEAN_TIME,
                                       HF_MEASURE_ON_TIME,        HF_MEASURE_LEAST_TIME};

static gboolean covers(HfMeasure measure, double truth)
{
  if (isnan(truth))
    return isnan(measure.value);
  return measure.low <= truth * (1 + 1e-10) && truth * (1 - 1e-10) <= measure.high;
}

static void check_importance(const HfModel *model, const GArray *ranking, const Truth *truth)
{
  const double unreliability = truth->measures[HF_MEASURE_UNRELIABILITY];
  g_assert_cmpuint(ranking->len, ==, hf_event_count(model));
  for (guint i = 0; i < ranking->len; i++) {
    const HfImportance *item = &g_array_index(ranking, HfImportance, i);
    const guint event = hf_event_of(model, item->key);
    const double up = hf_event_at(model, event).life.reliability, birnbaum = truth->birnbaum[event];
    g_assert_cmpfloat_with_epsilon(item->birnbaum.value, birnbaum, 1e-12);
    g_assert_cmpfloat_with_epsilon(item->value.value, (1 - up) * birnbaum, 1e-12);
    if (unreliability > 0)
      hf_assert_near(item->raw.value, 1 + up * birnbaum / unreliability, 1e-9);
  }
}

static void test_exact_and_bounds(void)
{
  for (guint32 seed = 0; seed < 120; seed++) {
    g_autoptr(HfModel) model = sample(seed, seed < 114 ? seed % 5 : 8);
    const Truth truth = brute_force(model);
    g_autoptr(HfResult) exact = analyze(model, HF_METHOD_AUTO, 100);
    g_autoptr(HfResult) bounds = analyze(model, HF_METHOD_BOUNDS, 100);
    g_assert_cmpint(exact->method, ==, HF_METHOD_EXACT);
    for (guint i = 0; i < G_N_ELEMENTS(measures); i++) {
      g_assert_true(covers(exact->measures[measures[i]], truth.measures[measures[i]]));
      g_assert_true(covers(bounds->measures[measures[i]], truth.measures[measures[i]]));
    }
    double pace = 0;
    for (guint i = 0; i < exact->pmf->len; i++)
      pace += g_array_index(exact->pmf, HfTimePoint, i).probability /
              g_array_index(exact->pmf, HfTimePoint, i).time;
    hf_assert_near(pace, truth.measures[HF_MEASURE_PERFORMABILITY], 1e-9);
    check_importance(model, exact->importance, &truth);
  }
}

static void test_simulation(void)
{
  guint n_missed = 0;
  for (guint32 seed = 0; seed < 24; seed++) {
    g_autoptr(HfModel) model = sample(seed, 1 + seed % 4);
    const Truth truth = brute_force(model);
    g_autoptr(HfResult) result = analyze(model, HF_METHOD_SIMULATE, NAN);
    for (guint i = 0; measures[i] != HF_MEASURE_LEAST_TIME; i++)
      n_missed += !covers(result->measures[measures[i]], truth.measures[measures[i]]);
    hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].value,
                   truth.measures[HF_MEASURE_UNRELIABILITY], 0.1);
  }
  g_assert_cmpuint(n_missed, <=, 12);
}

/* With little memory, only a few scenarios are kept. */
static void test_scenarios_left_out(void)
{
  guint n_missed = 0, n_checked = 0;
  for (guint32 seed = 0; seed < 6; seed++) {
    g_autoptr(HfModel) model = sample(seed, 0);
    for (guint r = 0; r < 7; r++)
      add_risk(model, (const guint[]){r % 3, 3 + r % 4}, 2, 0.95 - 0.05 * seed);
    const Truth truth = brute_force(model);
    HfOptions options = hf_options_default();
    options.method = HF_METHOD_BOUNDS;
    options.importance = TRUE;
    options.samples = 20000;
    options.memory_cap = 32 << 10;
    g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
    for (guint i = 0; i < G_N_ELEMENTS(measures); i++)
      g_assert_true(covers(result->measures[measures[i]], truth.measures[measures[i]]));
    g_assert_cmpfloat(result->measures[HF_MEASURE_RELIABILITY].low, <,
                      result->measures[HF_MEASURE_RELIABILITY].high - 1e-4);
    g_assert_cmpint(result->importance_method, ==, HF_METHOD_SIMULATE);
    for (guint i = 0; i < result->importance->len; i++, n_checked++) {
      const HfImportance *item = &g_array_index(result->importance, HfImportance, i);
      n_missed += !covers(item->birnbaum, truth.birnbaum[hf_event_of(model, item->key)]);
    }
    g_autoptr(GError) error = NULL;
    options.method = HF_METHOD_EXACT;
    g_assert_null(hf_analyze(model, &options, NULL, &error));
    hf_assert_contains(error->message, "too many combinations");
  }
  g_assert_cmpuint(n_missed, <=, n_checked / 8);
}

/* A risk with one member is that member's own failure, however the speeds are summed. */
static void test_many_groups(void)
{
  for (guint whole = FALSE; whole <= TRUE; whole++) {
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(HfModel) model = plain_model(rand, 30, 15, whole);
    g_autoptr(HfModel) same = hf_model_copy(model);
    for (guint event = 0; event < 45; event++) {
      const HfKey key = hf_event_at(model, event).key;
      add_risk(model, &event, 1, 0.9);
      *(event < 30 ? &hf_model_edit_unit(same, key)->availability
                   : &hf_model_edit_version(same, key)->reliability) *= 0.9;
    }
    const HfMethod method = whole ? HF_METHOD_EXACT : HF_METHOD_BOUNDS;
    g_autoptr(HfResult) found = analyze(model, method, 100);
    g_autoptr(HfResult) wanted = analyze(same, method, 100);
    for (guint i = 0; i < G_N_ELEMENTS(measures); i++) {
      const HfMeasure measure = found->measures[measures[i]];
      const double tolerance = !whole && measures[i] == HF_MEASURE_ON_TIME ? 1e-3 : 1e-11;
      hf_assert_near(measure.low, wanted->measures[measures[i]].value, tolerance);
      hf_assert_near(measure.high, wanted->measures[measures[i]].value, tolerance);
    }
  }
}

/* Each of 31 hosts has a unit and a version, and nothing else fails: a binomial law. */
static void check_hosts(double up, HfMethod method)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(1);
  g_autoptr(HfModel) model = plain_model(rand, 31, 31, TRUE);
  double truth = 0, term = pow(1 - up, 31);
  for (guint i = 0; i < 31; i++) {
    hf_model_edit_unit(model, hf_event_at(model, i).key)->availability = 1;
    hf_model_edit_version(model, hf_event_at(model, 31 + i).key)->reliability = 1;
    add_risk(model, (const guint[]){i, 31 + i}, 2, up);
    truth += i < 16 ? term : 0;
    term *= up / (1 - up) * (31 - i) / (i + 1);
  }
  HfOptions options = hf_options_default();
  options.samples = 20000;
  options.memory_cap = 1 << 20;
  g_autoptr(HfResult) result = hf_analyze(model, &options, NULL, NULL);
  g_assert_cmpint(result->method, ==, method);
  hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].low, truth, 1e-9);
  hf_assert_near(result->measures[HF_MEASURE_UNRELIABILITY].high, truth, 1e-9);
}

static void test_many_hosts(void)
{
  check_hosts(0.999, HF_METHOD_BOUNDS);
  check_hosts(0.6, HF_METHOD_SIMULATE);
}

static HfFigure *build(const HfModel *model, const char *name)
{
  g_autoptr(GArray) entries = hf_catalog_list(model);
  const HfOptions options = hf_options_default();
  return hf_catalog_build(hf_catalog_find(entries, name)->spec,
                          &(HfFigureInput){.model = model, .options = &options}, NULL, NULL);
}

static void test_figures(void)
{
  g_autoptr(GRand) rand = g_rand_new_with_seed(4);
  g_autoptr(HfModel) model = plain_model(rand, 3, 4, TRUE);
  add_risk(model, (const guint[]){0, 1, 2}, 3, 0.9);
  add_risk(model, (const guint[]){0, 3, 4, 5, 6}, 5, 0.8);
  double none_up = 0.2 + 0.8 * (1 - hf_model_unit_at(model, 0)->availability);
  for (guint i = 1; i < 3; i++)
    none_up *= 1 - hf_model_unit_at(model, i)->availability;
  g_autoptr(HfFigure) speed = build(model, "speed");
  hf_assert_near(hf_table_cell(speed->table, 0, 1).number, 0.1 + 0.9 * none_up, 1e-12);

  g_autoptr(HfModel) sure = hf_model_copy(model);
  hf_model_edit_unit(sure, hf_event_at(model, 1).key)->availability = 1;
  g_autoptr(HfFigure) stages = build(model, "stages");
  hf_assert_near(0.9 * hf_table_cell(stages->table, 3, 4).number,
                 brute_force(sure).measures[HF_MEASURE_RELIABILITY], 1e-12);

  g_autoptr(HfFigure) lost = build(model, "time-lost");
  g_autoptr(HfModel) perfect = hf_model_copy(model);
  hf_model_edit_unit(perfect, hf_model_find_id(model, hf_table_cell(lost->table, 0, 0).text)->key)
      ->availability = 1;
  hf_assert_near(hf_table_cell(lost->table, 0, 1).number,
                 brute_force(model).measures[HF_MEASURE_MEAN_TIME] -
                     brute_force(perfect).measures[HF_MEASURE_MEAN_TIME],
                 1e-9);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/nversion/risks/exact-and-bounds", test_exact_and_bounds);
  g_test_add_func("/nversion/risks/simulation", test_simulation);
  g_test_add_func("/nversion/risks/scenarios-left-out", test_scenarios_left_out);
  g_test_add_func("/nversion/risks/many-groups", test_many_groups);
  g_test_add_func("/nversion/risks/many-hosts", test_many_hosts);
  g_test_add_func("/nversion/risks/figures", test_figures);
  return g_test_run();
}
