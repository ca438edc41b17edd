/* The figures of N-version software and of servers under load. */
#include "samples.h"
#include "support/server.h"
#include "support/support.h"
#include "words.h"

static double number_at(const HfFigure *figure, guint row, guint column)
{
  HfCell cell = hf_table_cell(figure->table, row, column);
  g_assert_true(cell.is_number);
  return cell.number;
}

static void test_every_figure(void)
{
  static const char *const names[] = {"levitin-2",        "recovery-block",      "rush-hour",
                                      "traylor-lifetime", "traylor-five-states", "traylor-chain"};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(HfModel) model = hf_test_example(names[i]);
    g_autoptr(GArray) entries = hf_catalog_list(model);
    for (guint j = 0; j < entries->len; j++) {
      const HfFigureEntry *entry = &g_array_index(entries, HfFigureEntry, j);
      if (entry->spec->group == HF_GROUP_SWEEP || !entry->spec->build)
        continue;
      g_autoptr(HfFigure) figure = sample_build(model, entry->name);
      g_array_unref(words_painted_clearly(figure));
      g_assert_cmpuint(hf_table_n_rows(figure->table), >, 0);
    }
  }
}

static void test_drafts(void)
{
  static const char *const dependences[] = {
      "", "<table/>", "<markov-process/>",
      "<markov-chain step='1'><state value='0' row='2'/><state value='1' row='-1 0 3'/>"
      "</markov-chain>"};
  for (guint i = 0; i < G_N_ELEMENTS(dependences); i++) {
    g_autoptr(HfModel) model = hf_test_server((HfTestServer){NULL, "", "", "", dependences[i]});
    g_autoptr(GArray) entries = hf_catalog_list(model);
    for (guint j = 0; j < entries->len; j++) {
      const HfFigureEntry *entry = &g_array_index(entries, HfFigureEntry, j);
      if (entry->spec->needs != HF_NEEDS_DRAFT)
        continue;
      g_autoptr(HfFigure) figure = sample_build(model, entry->name);
      g_array_unref(words_painted_clearly(figure));
    }
  }
}

/* The values are those of example 1 of Levitin, Xie and Zhang (2007). */
static void test_software(void)
{
  g_autoptr(HfModel) model = hf_test_example("levitin-1");
  hf_test_set(model, "V1.label=<b>R&D</b>");
  g_autoptr(HfFigure) system = sample_build(model, "system");
  g_autoptr(GArray) words = words_painted_clearly(system);
  g_assert_nonnull(words_find(words, "<b>R&D</b>"));
  g_assert_nonnull(words_find(words, "3 out of 5"));

  g_autoptr(HfFigure) stages = sample_build(model, "stages");
  g_assert_cmpfloat(number_at(stages, 3, 2), ==, 47);
  hf_assert_near(number_at(stages, 3, 3), 0.2712, 1e-12);
  g_autoptr(HfFigure) speed = sample_build(model, "speed");
  hf_assert_near(number_at(speed, 3, 1), 0.72, 1e-12);
}

static void test_stationary_law(void)
{
  g_autoptr(HfModel) model = hf_test_example("traylor-chain");
  g_autoptr(HfFigure) states = sample_build(model, "states");
  g_autoptr(GArray) words = words_painted_clearly(states);
  g_assert_nonnull(words_find(words, "50%"));
  hf_assert_near(number_at(states, 0, 2), 0.25, 1e-12);
}

/* One channel that is always selected: the hazard settles at 0.01 + stress / (stress + 1). */
static void test_hazard(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.attributes = "channels='1' selection='1' stress='1' horizon='20'"});
  g_autoptr(HfFigure) hazard = sample_build(model, "hazard");
  guint last = hf_table_n_rows(hazard->table) - 1;
  hf_assert_near(number_at(hazard, last, 1), 0.51, 1e-9);
  hf_assert_near(number_at(hazard, last, 2), 0.01, 1e-12);
}

static HfModel *quick_cycles(void)
{
  return hf_test_server(
      (HfTestServer){.attributes = "channels='1' selection='1' stress='0' horizon='8760'",
                     .baseline = "<sinusoid mean='2e-5' amplitude='1e-5' period='24'/>",
                     .arrivals = "<sinusoid mean='3' amplitude='2' period='2.19'/>"});
}

/* Samples that are too far apart would show a slower swing, or none. */
static void test_quick_cycles(void)
{
  g_autoptr(HfModel) model = quick_cycles();
  g_autoptr(HfFigure) arrivals = sample_build(model, "arrival-rate");
  g_assert_cmpfloat(number_at(arrivals, 1, 2), ==, 1);
  g_assert_cmpfloat(number_at(arrivals, 1, 3), ==, 5);
}

static void test_hazard_of_quick_cycles(void)
{
  g_autoptr(HfModel) model = quick_cycles();
  g_autoptr(HfFigure) hazard = sample_build(model, "hazard");
  for (guint row = 0; row < hf_table_n_rows(hazard->table); row++) {
    hf_assert_near(number_at(hazard, row, 1), 2e-5, 1e-6);
    hf_assert_near(number_at(hazard, row, 2), 2e-5, 1e-6);
  }
  g_autoptr(GArray) words = words_painted_clearly(hazard);
  g_assert_nonnull(words_find(words, "Means over 24 s"));
}

static void test_rare_transitions(void)
{
  for (guint n = 2; n <= 5; n++) {
    g_autoptr(GString) chain = g_string_new("<markov-chain step='1'>");
    for (guint from = 0; from < n; from++) {
      g_string_append(chain, "<state value='0.5' row='");
      for (guint to = 0; to < n; to++)
        g_string_append_printf(chain, " %u/1000000", to == from ? 1000000 - 123 * (n - 1) : 123);
      g_string_append(chain, "'/>");
    }
    g_string_append(chain, "</markov-chain>");
    g_autoptr(HfModel) model = hf_test_server((HfTestServer){.dependence = chain->str});
    g_autoptr(HfFigure) states = sample_build(model, "states");
    g_autoptr(GArray) words = words_painted_clearly(states);
    g_assert_cmpuint(words->len, ==, 3 * n + n * n);
    g_assert_null(words_find(words, "1"));
  }
}

static void test_reliability_names_the_horizon(void)
{
  g_autoptr(HfModel) model = hf_test_example("rush-hour");
  g_autoptr(HfFigure) measures = sample_build(model, "measures");
  hf_assert_contains(hf_table_cell(measures->table, 0, 2).text, "24 h");
}

/* All three versions are wrong with the chance 1e-7 × 1e-7 × 1e-7. */
static void test_stages_near_one(void)
{
  g_autoptr(HfModel) model = hf_test_example("recovery-block");
  hf_test_set(model, "fast.reliability=0.9999999");
  hf_test_set(model, "full.reliability=0.9999999");
  hf_test_set(model, "safe.reliability=0.9999999");
  g_autoptr(HfFigure) stages = sample_build(model, "stages");
  g_assert_cmpstr(hf_table_cell(stages->table, 0, 4).text, ==, "0.9999999");
  g_assert_cmpstr(hf_table_cell(stages->table, 1, 4).text, ==, "1 − 1e-14");
  g_assert_cmpstr(hf_table_cell(stages->table, 2, 4).text, ==, "1 − 1e-21");
}

/* One channel that is always selected: the jobs' exposure by t is t / 2 - (1 - exp(-2 t)) / 4. */
static void test_causes(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.attributes = "channels='1' selection='1' stress='1' horizon='2'"});
  g_autoptr(HfFigure) causes = sample_build(model, "causes");
  double jobs = 1 - (1 - exp(-4)) / 4, survival = exp(-0.02 - jobs);
  hf_assert_near(number_at(causes, 0, 1), exp(-0.02) - survival, 1e-8);
  hf_assert_near(number_at(causes, 1, 1), exp(-jobs) - survival, 1e-8);
}

/* Whenever the task ends, its only unit was up. */
static void test_no_time_lost(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' kind='n-version'><unit id='U' speed='10' availability='0.99'/>"
      "<version id='V' work='10' reliability='0.9'/><voter needed='1'/></holdfast>");
  g_autoptr(HfFigure) lost = sample_build(model, "time-lost");
  g_assert_cmpfloat(number_at(lost, 0, 1), ==, 0);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/software-and-servers/every-figure", test_every_figure);
  g_test_add_func("/software-and-servers/drafts", test_drafts);
  g_test_add_func("/software-and-servers/software", test_software);
  g_test_add_func("/software-and-servers/stationary-law", test_stationary_law);
  g_test_add_func("/software-and-servers/hazard", test_hazard);
  g_test_add_func("/software-and-servers/quick-cycles", test_quick_cycles);
  g_test_add_func("/software-and-servers/hazard-of-quick-cycles", test_hazard_of_quick_cycles);
  g_test_add_func("/software-and-servers/rare-transitions", test_rare_transitions);
  g_test_add_func("/software-and-servers/reliability-names-the-horizon",
                  test_reliability_names_the_horizon);
  g_test_add_func("/software-and-servers/stages-near-one", test_stages_near_one);
  g_test_add_func("/software-and-servers/causes", test_causes);
  g_test_add_func("/software-and-servers/no-time-lost", test_no_time_lost);
  return g_test_run();
}
