#include "engine/engine.h"
#include "model/edit.h"
#include "model/graph.h"
#include "model/history.h"
#include "model/kind.h"
#include "model/number.h"
#include "model/rates.h"
#include "model/strategy.h"
#include "model/target.h"
#include "model/units.h"
#include "model/value.h"
#include "support/support.h"

static void test_snapshots_and_undo(void)
{
  g_autoptr(HfModel) before = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfModel) after = hf_model_copy(before);
  const HfKey server = hf_test_key(before, "S3");
  hf_model_remove(after, &server, 1);
  g_assert_cmpuint(hf_model_count(after, HF_TAG_LINK), ==, 7);
  for (guint i = 0; i < hf_model_count(after, HF_TAG_COPY); i++)
    g_assert_cmpuint(hf_model_copy_at(after, i)->node, !=, server);
  g_assert_true(hf_model_shares(before, after, HF_TAG_TASK));
  g_assert_cmpuint(hf_model_count(before, HF_TAG_LINK), ==, 8);

  g_autoptr(HfHistory) history = hf_history_new(before);
  hf_history_push(history, after, "Delete");
  g_assert_cmpstr(hf_history_undo_label(history), ==, "Delete");
  g_assert_true(hf_history_undo(history));
  g_assert_true(hf_history_model(history) == before);
  g_assert_false(hf_history_undo(history));

  g_autoptr(HfModel) labelled = hf_model_copy(before);
  hf_test_set(labelled, "S3.label=Big");
  g_assert_true(hf_model_same_meaning(before, labelled));
  g_assert_false(hf_model_equal(before, labelled));
  hf_history_push(history, labelled, "Rename");
  g_assert_null(hf_history_redo_label(history));
}

static void test_bad_edits_change_nothing(void)
{
  static const char *const cases[][2] = {
      {"S1.id=S2", "already in use"},     {"S1.role=switch", "holds copies"},
      {"S1.speed=-1", "not above 0"},     {"T1.work=", "a value is needed"},
      {"T1>T5.to=T2", "cycle"},           {"T3>T1.to=T4", "already such"},
      {"R1.speed=2", "has no attribute"}, {"S9.speed=2", "no element “S9”"},
      {"node.speed=2", "several <node>"}, {"S1.speed", "not of the form"}};
  g_autoptr(HfModel) before = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfModel) model = hf_model_copy(before);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_false(hf_target_assign(model, cases[i][0], &error));
    hf_assert_contains(error->message, cases[i][1]);
    g_assert_true(hf_model_equal(before, model));
  }
}

static HfResult *analyze(const HfModel *model)
{
  const HfOptions options = hf_options_default();
  g_autoptr(GError) error = NULL;
  HfResult *result = hf_analyze(model, &options, NULL, &error);
  g_assert_no_error(error);
  return result;
}

static void test_time_unit_keeps_the_meaning(void)
{
  static const char *const names[] = {"tao-qiu-sun-2021", "weather-forecast", "backbone-shop",
                                      "levitin-1",        "rush-hour",        "traylor-switching"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(HfModel) model = hf_test_example(names[i]);
    g_autoptr(HfResult) before = analyze(model);
    const double days = hf_time_unit_seconds(hf_model_root(model)->time_unit) / 86400;
    g_assert_true(hf_model_convert_time(model, HF_DAYS, NULL));
    g_autoptr(HfResult) after = analyze(model);
    hf_assert_near(after->measures[HF_MEASURE_UNRELIABILITY].value,
                   before->measures[HF_MEASURE_UNRELIABILITY].value, 1e-7);
    hf_assert_near(after->measures[HF_MEASURE_MEAN_TIME].value,
                   before->measures[HF_MEASURE_MEAN_TIME].value * days, 1e-9);
  }
}

static void test_starters_give_results(void)
{
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++) {
    g_autoptr(HfModel) model = hf_model_new_starter(kind);
    g_autoptr(HfResult) result = analyze(model);
    g_assert_cmpfloat(result->measures[HF_MEASURE_RELIABILITY].value, >, 0);
    g_assert_cmpfloat(result->measures[HF_MEASURE_UNRELIABILITY].value, >, 0);
    hf_test_assert_round_trip(model);
  }
}

static void test_default_strategy(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  const guint n_copies = hf_model_count(model, HF_TAG_COPY);
  hf_strategy_make_default(model, hf_test_key(model, "strategy-6"));
  g_assert_cmpuint(hf_model_count(model, HF_TAG_COPY), ==, n_copies);
  g_autoptr(HfResult) result = analyze(model);
  hf_assert_near(result->measures[HF_MEASURE_PERFORMABILITY].value, 15.715e-3, 1e-4);
  hf_assert_near(hf_workflow_critical_path(model), 45000.0 + 32000 + 42000 + 48000, 0);
}

static void test_rate_forms(void)
{
  /* One failure in a million hours. */
  static const char *const texts[HF_N_RATE_FORMS] = {"2.4e-5", "41666.7", "1000", "0.872769"};
  for (HfRateForm form = 0; form < HF_N_RATE_FORMS; form++) {
    HfLife life = hf_life_with_rate(0);
    g_assert_true(hf_rate_parse(texts[form], form, HF_DAYS, &life, NULL));
    hf_assert_near(life.rate, 24e-6, 1e-5);
    g_autofree char *text = hf_rate_text(hf_life_with_rate(24e-6), form, HF_DAYS);
    g_assert_cmpstr(text, ==, texts[form]);
    g_assert_false(hf_rate_parse("-1", form, HF_DAYS, &life, NULL));
  }
}

static void test_percentages(void)
{
  static const char *const texts[] = {"0.999", "99.9%", " 99,9 % ", "999/1000"};
  double value = 0;
  for (guint i = 0; i < G_N_ELEMENTS(texts); i++) {
    g_assert_true(hf_number_parse_share(texts[i], HF_DECIMAL_POINT, &value, NULL));
    g_assert_cmpfloat(value, ==, 0.999);
  }
  g_assert_false(hf_number_parse_share("%", HF_DECIMAL_POINT, &value, NULL));
  g_assert_false(hf_number_parse_share("9%%", HF_DECIMAL_POINT, &value, NULL));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/model/snapshots-and-undo", test_snapshots_and_undo);
  g_test_add_func("/model/bad-edits-change-nothing", test_bad_edits_change_nothing);
  g_test_add_func("/model/time-unit-keeps-the-meaning", test_time_unit_keeps_the_meaning);
  g_test_add_func("/model/starters-give-results", test_starters_give_results);
  g_test_add_func("/model/default-strategy", test_default_strategy);
  g_test_add_func("/model/rate-forms", test_rate_forms);
  g_test_add_func("/model/percentages", test_percentages);
  return g_test_run();
}
