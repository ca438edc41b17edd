/* The figures of N-version software and of servers under load. */
#include "figure/catalog.h"
#include "support/server.h"
#include "support/support.h"
#include "words.h"

static HfFigure *build(const HfModel *model, const char *name)
{
  g_autoptr(GArray) entries = hf_catalog_list(model);
  const HfFigureEntry *entry = hf_catalog_find(entries, name);
  g_autoptr(GError) error = NULL;
  HfOptions options = hf_options_default();

  g_assert_nonnull(entry);
  options.samples = 2000;
  HfFigure *figure = hf_catalog_build(
      entry->spec, &(HfFigureInput){.model = model, .options = &options}, NULL, &error);
  g_assert_no_error(error);
  return figure;
}

static GArray *paint_clearly(const HfFigure *figure)
{
  HfStyle style = hf_style_for(HF_THEME_PAPER);
  HfSize size = hf_figure_natural_size(figure, &style);
  GArray *words = words_painted(figure, size, &style);
  words_assert_clear(words, size, figure->title);
  return words;
}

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
      g_autoptr(HfFigure) figure = build(model, entry->name);
      g_array_unref(paint_clearly(figure));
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
      g_autoptr(HfFigure) figure = build(model, entry->name);
      g_array_unref(paint_clearly(figure));
    }
  }
}

/* The values are those of example 1 of Levitin, Xie and Zhang (2007). */
static void test_software(void)
{
  g_autoptr(HfModel) model = hf_test_example("levitin-1");
  hf_test_set(model, "V1.label=<b>R&D</b>");
  g_autoptr(HfFigure) system = build(model, "system");
  g_autoptr(GArray) words = paint_clearly(system);
  g_assert_nonnull(words_find(words, "<b>R&D</b>"));
  g_assert_nonnull(words_find(words, "3 out of 5"));

  g_autoptr(HfFigure) stages = build(model, "stages");
  g_assert_cmpfloat(number_at(stages, 3, 2), ==, 47);
  hf_assert_near(number_at(stages, 3, 3), 0.2712, 1e-12);
  g_autoptr(HfFigure) speed = build(model, "speed");
  hf_assert_near(number_at(speed, 3, 1), 0.72, 1e-12);
}

static void test_stationary_law(void)
{
  g_autoptr(HfModel) model = hf_test_example("traylor-chain");
  g_autoptr(HfFigure) states = build(model, "states");
  g_autoptr(GArray) words = paint_clearly(states);
  g_assert_nonnull(words_find(words, "50%"));
  hf_assert_near(number_at(states, 0, 2), 0.25, 1e-12);
}

/* One channel that is always selected: the hazard settles at 0.01 + stress / (stress + 1). */
static void test_hazard(void)
{
  g_autoptr(HfModel) model = hf_test_server(
      (HfTestServer){.attributes = "channels='1' selection='1' stress='1' horizon='20'"});
  g_autoptr(HfFigure) hazard = build(model, "hazard");
  guint last = hf_table_n_rows(hazard->table) - 1;
  hf_assert_near(number_at(hazard, last, 1), 0.51, 1e-9);
  hf_assert_near(number_at(hazard, last, 2), 0.01, 1e-12);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/software-and-servers/every-figure", test_every_figure);
  g_test_add_func("/software-and-servers/drafts", test_drafts);
  g_test_add_func("/software-and-servers/software", test_software);
  g_test_add_func("/software-and-servers/stationary-law", test_stationary_law);
  g_test_add_func("/software-and-servers/hazard", test_hazard);
  return g_test_run();
}
