#include "figure/distribution.h"
#include "figure/plot/axis.h"
#include "samples.h"
#include "support/support.h"
#include "words.h"

static const HfSize page = {480, 300};

static char *tick_labels(double min, double max, gboolean log, gboolean whole)
{
  HfTickRule rule = {{min, max, min}, log, whole, TRUE, FALSE};
  GString *labels = g_string_new(NULL);
  HfTicks ticks;

  hf_ticks_choose(&ticks, &rule, 5);
  for (guint i = 0; i < ticks.n_ticks; i++)
    g_string_append_printf(labels, "%s ", ticks.ticks[i].label);
  return g_strchomp(g_string_free(labels, FALSE));
}

static void test_round_ticks(void)
{
  static const struct {
    double min, max;
    gboolean log, whole;
    const char *labels;
  } cases[] = {
      {0, 0.87, FALSE, FALSE, "0 0.2 0.4 0.6 0.8 1.0"},
      {-7, 12, FALSE, FALSE, "−10 −5 0 5 10 15"},
      {0, 2, FALSE, TRUE, "0 1 2"},
      {0, 3e-8, FALSE, FALSE, "0 1×10⁻⁸ 2×10⁻⁸ 3×10⁻⁸"},
      {0.9999997, 1, FALSE, FALSE, "0.9999997 0.9999998 0.9999999 1.0000000"},
      {2e-8, 0.4, TRUE, FALSE, "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 1"},
      {1, 1000, TRUE, FALSE, "1 10 100 1000"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *labels = tick_labels(cases[i].min, cases[i].max, cases[i].log, cases[i].whole);

    g_assert_cmpstr(labels, ==, cases[i].labels);
  }
}

static void test_text_keeps_clear(void)
{
  static const HfSize sizes[] = {{340, 190}, {900, 420}, {300, 700}};
  g_autoptr(GPtrArray) figures = sample_figures();
  HfStyle paper = hf_style_for(HF_THEME_PAPER), large = hf_style_for(HF_THEME_CONTRAST_DARK);

  large.font_size *= 1.5;
  g_strlcpy(large.font_family, "monospace", sizeof large.font_family);
  for (guint f = 0; f < figures->len; f++)
    for (guint s = 0; s < G_N_ELEMENTS(sizes); s++) {
      const HfFigure *figure = figures->pdata[f];
      g_autoptr(GArray) words = words_painted(figure, sizes[s], s % 2 ? &large : &paper);

      g_assert_cmpuint(words->len, >, 3);
      words_assert_clear(words, sizes[s], figure->title);
    }
}

static double extreme_number(GRand *random)
{
  static const double special[] = {0, 1, -1, NAN, INFINITY, G_MAXDOUBLE, 5e-324, 1 - 1e-16};

  if (g_rand_boolean(random))
    return special[g_rand_int_range(random, 0, G_N_ELEMENTS(special))];
  return pow(10, g_rand_double_range(random, -300, 300)) * (g_rand_int(random) % 4 ? 1 : -1);
}

static void test_extreme_data(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  HfStyle style = hf_style_for(HF_THEME_LIGHT);

  for (guint round = 0; round < 200; round++) {
    HfPlot *plot = hf_plot_new("extreme", (HfPlotAxis){"x", .scale = g_rand_int(random) % 3},
                               (HfPlotAxis){"y", .scale = g_rand_int(random) % 3});
    HfSeries *series = hf_plot_add_series(plot, g_rand_int(random) % (HF_SERIES_MASS + 1), NULL);

    for (guint i = g_rand_int(random) % 5; i > 0; i--) {
      double x = extreme_number(random);

      hf_series_add(series, x, extreme_number(random));
    }

    g_autoptr(HfFigure) figure = hf_plot_finish(plot);
    g_autoptr(GArray) words = words_painted(figure, page, &style);
    g_autofree char *what = g_strdup_printf("round %u", round);

    words_assert_clear(words, page, what);
  }
}

static HfResult *result_with_times(guint n_times, double unreliability)
{
  HfResult *result = hf_result_new(HF_METHOD_EXACT);

  result->pmf = g_array_new(FALSE, FALSE, sizeof(HfTimePoint));
  for (guint i = 0; i < n_times; i++) {
    HfTimePoint point = {100 + (i + 0.5) * 100 / n_times, (1 - unreliability) / n_times};

    g_array_append_val(result->pmf, point);
  }
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, hf_measure_exact(unreliability));
  return result;
}

/* The readout over the tick or name with this text. */
static char *read_above(const HfFigure *figure, const char *label, double offset)
{
  HfStyle style = hf_style_for(HF_THEME_LIGHT);
  g_autoptr(GArray) words = words_painted(figure, page, &style);
  const Word *word = words_find(words, label);
  HfReadout readout;

  g_assert_nonnull(word);
  g_assert_true(
      hf_figure_read(figure, page, &style, (word->left + word->right) / 2 + offset, 100, &readout));
  return readout.text;
}

static void test_pmf_bins_and_failure(void)
{
  g_autoptr(HfResult) result = result_with_times(1000, 0.2);
  HfPlot *plot = hf_pmf_plot_new("pmf", HF_SECONDS);

  hf_plot_add_pmf(plot, NULL, result);

  g_autoptr(HfFigure) figure = hf_plot_finish(plot);
  g_autofree char *bin = read_above(figure, "140", 2), *failure = read_above(figure, "Failure", 0);

  /* A bin of 2 s holds a fiftieth of the 0.8. The table keeps every time. */
  g_assert_cmpstr(bin, ==, "Completion time: 140 to 142 s\nProbability: 0.016");
  g_assert_cmpstr(failure, ==, "Failure\nProbability: 0.2");
  g_assert_cmpuint(hf_table_n_rows(figure->table), ==, 1001);
  g_assert_cmpstr(hf_table_cell(figure->table, 1000, 0).text, ==, "Failure");
  g_assert_cmpfloat(hf_table_cell(figure->table, 1000, 1).number, ==, 0.2);
}

static void test_survival_and_on_time(void)
{
  g_autoptr(HfResult) result = result_with_times(4, 1e-17);
  HfPlot *plot = hf_survival_plot_new("both", HF_SECONDS);

  hf_plot_add_survival(plot, "Late", result);
  hf_plot_add_on_time(plot, "On time", result);

  g_autoptr(HfFigure) figure = hf_plot_finish(plot);

  g_assert_cmpstr(hf_table_heading(figure->table, 2), ==, "On time");
  for (guint passed = 0; passed < 4; passed++) {
    hf_assert_near(hf_table_cell(figure->table, passed, 1).number, 1 - passed / 4.0, 1e-15);
    hf_assert_near(hf_table_cell(figure->table, passed, 2).number, passed / 4.0, 1e-15);
  }
  g_assert_cmpfloat(hf_table_cell(figure->table, 4, 1).number, ==, 1e-17);
}

static void test_gap_gives_its_reason(void)
{
  HfPlot *plot = hf_plot_new("gap", (HfPlotAxis){.title = "Cores"}, (HfPlotAxis){.title = "Y"});
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, NULL);

  hf_series_add_gap(series, 10, "Too few.");
  hf_series_add_measure(series, 20, (HfMeasure){0.5, 0.25, 0.75});

  g_autoptr(HfFigure) figure = hf_plot_finish(plot);
  g_autofree char *gap = read_above(figure, "10", 0), *point = read_above(figure, "20", 0);
  g_autofree char *csv = hf_table_to_csv(figure->table);

  g_assert_cmpstr(gap, ==, "Cores: 10\nToo few.");
  g_assert_cmpstr(point, ==, "Cores: 20\nY: 0.5\nInterval: 0.25 to 0.75");
  hf_assert_contains(csv, "10,,,,Too few.");
  hf_assert_contains(csv, "20,0.5,0.25,0.75,");
}

static void test_ranking_picks_rows(void)
{
  HfRanking *ranking = hf_ranking_new("ranking", "Element", (HfPlotAxis){.title = "Importance"});
  HfStyle style = hf_style_for(HF_THEME_LIGHT);

  hf_ranking_add(ranking, "S1", NULL, hf_measure_exact(0.2), 67);
  hf_ranking_add(ranking, AWKWARD_MARKUP, NULL, hf_measure_exact(0.1), 131);

  g_autoptr(HfFigure) figure = hf_ranking_finish(ranking);
  g_autoptr(GArray) words = words_painted(figure, page, &style);
  g_auto(HfReadout) readout = {0};

  g_assert_true(
      hf_figure_read(figure, page, &style, 200, words_find(words, AWKWARD_MARKUP)->top, &readout));
  g_assert_cmpuint(g_array_index(hf_table_lit_keys(figure->table, readout.row), HfKey, 0), ==, 131);
}

/* The times run from 55 to 77 s. */
static void test_far_deadline(void)
{
  static const char *const names[] = {"pmf", "survival", "strategy-distributions"};
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");

  hf_test_set(model, "holdfast.deadline=3600");
  for (guint i = 0; i < G_N_ELEMENTS(names); i++) {
    g_autoptr(HfFigure) figure = sample_build(model, names[i]);
    g_autoptr(GArray) words = words_painted_clearly(figure);

    g_assert_nonnull(words_find(words, "60"));
    g_assert_nonnull(words_find(words, "The deadline, 3600 s, is off the axis"));
  }
}

static void test_steps_reach_the_deadline(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");

  hf_test_set(model, "holdfast.deadline=120");

  g_autoptr(HfFigure) figure = sample_build(model, "survival");
  guint last = hf_table_n_rows(figure->table) - 1;

  g_assert_cmpfloat(hf_table_cell(figure->table, last, 0).number, >, 120);
  hf_assert_near(hf_table_cell(figure->table, last, 1).number, 0.2191, 1e-3);
}

static void test_namesakes_are_told_apart(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");

  hf_test_set(model, "X1.label=10 Gbps");
  hf_test_set(model, "X2.label=10 Gbps");
  hf_test_set(model, "N8.label=N9");

  g_autoptr(HfFigure) figure = sample_build(model, "importance");
  g_autoptr(GArray) words = words_painted_clearly(figure);

  g_assert_nonnull(words_find(words, "10 Gbps (N6–N7)"));
  g_assert_nonnull(words_find(words, "N9 (N8)"));
  g_assert_nonnull(words_find(words, "N9"));
  g_assert_nonnull(words_find(words, "X3 (N6–N9)"));
}

/* The control node and the three switches of the example never fail. */
static void test_ranking_leaves_out_zeros(void)
{
  g_autoptr(HfModel) model = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(HfFigure) figure = sample_build(model, "importance");
  g_autoptr(GArray) words = words_painted_clearly(figure);

  g_assert_nonnull(words_find(words, "L5 (R2–S4)"));
  g_assert_nonnull(words_find(words, "Link"));
  g_assert_null(words_find(words, "R1"));
  g_assert_null(words_find(words, "Switch"));
  g_assert_cmpuint(hf_table_n_rows(figure->table), ==, 22);
  hf_assert_contains(figure->note, "4");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/plot/round-ticks", test_round_ticks);
  g_test_add_func("/plot/text-keeps-clear", test_text_keeps_clear);
  g_test_add_func("/plot/extreme-data", test_extreme_data);
  g_test_add_func("/plot/pmf-bins-and-failure", test_pmf_bins_and_failure);
  g_test_add_func("/plot/survival-and-on-time", test_survival_and_on_time);
  g_test_add_func("/plot/gap-gives-its-reason", test_gap_gives_its_reason);
  g_test_add_func("/plot/ranking-picks-rows", test_ranking_picks_rows);
  g_test_add_func("/plot/far-deadline", test_far_deadline);
  g_test_add_func("/plot/steps-reach-the-deadline", test_steps_reach_the_deadline);
  g_test_add_func("/plot/namesakes-are-told-apart", test_namesakes_are_told_apart);
  g_test_add_func("/plot/ranking-leaves-out-zeros", test_ranking_leaves_out_zeros);
  return g_test_run();
}
