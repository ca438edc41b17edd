#include "engine/schedule/samples.h"
#include "figure/output.h"
#include "figure/schedule/gantt.h"

static HfFigure *build(const HfModel *model, const char *name, GError **error)
{
  g_autoptr(GArray) entries = hf_catalog_list(model);
  HfOptions options = hf_options_default();
  return hf_catalog_build(hf_catalog_find(entries, name)->spec,
                          &(HfFigureInput){.model = model, .options = &options}, NULL, error);
}

static double number_at(const HfFigure *figure, guint row, guint column)
{
  return hf_table_cell(figure->table, row, column).number;
}

static void test_failure_models(void)
{
  g_autoptr(HfModel) model = hf_test_example("weather-forecast");
  g_autoptr(HfModel) transient = hf_schedule_with_failures(model, HF_FAILURES_TRANSIENT);
  g_autoptr(HfFigure) figure = build(model, "failure-models", NULL);
  hf_assert_near(number_at(figure, 0, 2), brute_force(transient), 1e-11);
  hf_assert_near(number_at(figure, 1, 2), brute_force(model), 1e-11);
}

static void test_recursion(void)
{
  g_autoptr(HfModel) model = hf_test_example("benoit-et-al-2012");
  g_autoptr(HfFigure) figure = build(model, "recursion", NULL);
  g_assert_cmpuint(hf_table_n_rows(figure->table), ==, 6);
  g_assert_cmpfloat(number_at(figure, 0, 2), >, exact_unreliability(model));
  hf_assert_near(number_at(figure, 5, 2), exact_unreliability(model), 1e-10);

  g_autoptr(HfModel) general = sample_schedule(1, (Shape){12, 4, 2, .general = TRUE, .rate = 0.1});
  g_autoptr(GError) error = NULL;
  g_assert_null(build(general, "recursion", &error));
  hf_assert_contains(error->message, "general");
}

/* The example is what the scheduler gives for two strict replicas. */
static void test_replication(void)
{
  g_autoptr(HfModel) model = hf_test_example("weather-forecast");
  g_autoptr(HfFigure) figure = build(model, "replication", NULL);
  g_assert_cmpuint(hf_table_n_rows(figure->table), ==, 2 * 4 + 1);
  hf_assert_near(number_at(figure, 1, 4), brute_force(model), 1e-11);
  for (guint row = 1; row < 4; row++) {
    g_assert_cmpfloat(number_at(figure, row, 2), >, number_at(figure, row - 1, 2));
    g_assert_cmpfloat(number_at(figure, row, 4), <, number_at(figure, row - 1, 4));
  }
}

static void test_gantt(void)
{
  g_autoptr(HfModel) model = hf_test_example("weather-forecast");
  hf_test_set(model, "Satellite@P1.start=3");
  g_autoptr(HfFigure) figure = build(model, "gantt", NULL);
  guint moved = hf_model_index(model, hf_test_key(model, "Satellite@P1"));
  hf_assert_contains(hf_table_cell(figure->table, moved, 5).text, "It overlaps Receive.");
  hf_assert_contains(hf_table_cell(figure->table, moved, 5).text,
                     "Too late: Receive@P2, Receive@P1");

  HfStyle style = hf_style_for(HF_THEME_LIGHT);
  HfSize size = hf_figure_natural_size(figure, &style);
  g_autoptr(HfGantt) gantt = hf_gantt_new(model);
  HfGanttView view = hf_gantt_view_fit(gantt, &style, size);
  g_auto(HfReadout) readout = {0};
  g_assert_true(hf_figure_read(figure, size, &style, hf_gantt_x(&view, 50),
                               hf_gantt_y(&view, 3) + view.row_height / 2, &readout));
  g_assert_cmpstr(readout.text, ==, "Gusts on P4, from 38 min to 66 min.");
}

static void test_gantt_of_drafts(void)
{
  const char *const changes[] = {"Charts@P1.start=1e308", "P1.speed=1e-320", "Charts.work=0"};
  for (guint i = 0; i <= G_N_ELEMENTS(changes); i++) {
    gboolean is_empty = i == G_N_ELEMENTS(changes);
    g_autoptr(HfModel) model =
        is_empty ? hf_model_new(HF_KIND_SCHEDULE) : hf_test_example("weather-forecast");
    if (!is_empty)
      hf_test_set(model, changes[i]);
    g_autoptr(HfFigure) figure = build(model, "gantt", NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) svg = hf_figure_render(figure, HF_OUTPUT_SVG, (HfOutputOptions){0}, &error);
    g_assert_no_error(error);
    g_assert_nonnull(
        g_strstr_len(g_bytes_get_data(svg, NULL), (gssize)g_bytes_get_size(svg), "Time ("));
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/schedule/figures/failure-models", test_failure_models);
  g_test_add_func("/schedule/figures/recursion", test_recursion);
  g_test_add_func("/schedule/figures/replication", test_replication);
  g_test_add_func("/schedule/figures/gantt", test_gantt);
  g_test_add_func("/schedule/figures/gantt-of-drafts", test_gantt_of_drafts);
  return g_test_run();
}
