/* The figures of distributed programs, by their tables. */
#include "figure/catalog.h"
#include "model/edit.h"
#include "support/support.h"

static HfFigure *build(const HfModel *model, const char *name)
{
  g_autoptr(GArray) entries = hf_catalog_list(model);
  const HfFigureEntry *entry = hf_catalog_find(entries, name);
  if (!entry)
    return NULL;
  HfOptions options = hf_options_default();
  HfFigureInput input = {.model = model, .options = &options, .subject = entry->subject};
  g_autoptr(GError) error = NULL;
  HfFigure *figure = hf_catalog_build(entry->spec, &input, NULL, &error);
  g_assert_no_error(error);
  return figure;
}

static double unreliability_with(const HfModel *model, const char *assignment)
{
  g_autoptr(HfModel) changed = hf_model_copy(model);
  hf_test_set(changed, assignment);
  HfOptions options = hf_options_default();
  g_autoptr(HfResult) result = hf_analyze(changed, &options, NULL, NULL);
  return result->measures[HF_MEASURE_UNRELIABILITY].value;
}

static void test_event_tree(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");
  g_autoptr(HfFigure) figure = build(model, "event-tree");
  hf_assert_contains(figure->note, "0.77773");
  double sum = 0;
  guint picked = HF_NO_ROW;
  for (guint row = 0; row < hf_table_n_rows(figure->table); row++) {
    if (g_str_equal(hf_table_cell(figure->table, row, 4).text, "The program runs"))
      sum += hf_table_cell(figure->table, row, 3).number;
    if (g_str_equal(hf_table_cell(figure->table, row, 2).text, "X3, X4"))
      picked = row;
  }
  g_assert_cmpfloat_with_epsilon(sum, 0.96016, 1e-5);
  g_assert_cmpstr(hf_table_cell(figure->table, picked, 1).text, ==, "X1, X2");
  g_assert_cmpuint(hf_table_cut_keys(figure->table, picked)->len, ==, 2);
  /* The source, and two links with their far nodes. */
  g_assert_cmpuint(hf_table_lit_keys(figure->table, picked)->len, ==, 5);

  HfStyle style = hf_style_for(HF_THEME_LIGHT);
  HfSize size = hf_figure_natural_size(figure, &style);
  guint32 found = 0;
  for (int x = 0; x < size.width; x += 40)
    for (int y = 0; y < size.height; y += 20) {
      g_auto(HfReadout) readout = {0};
      if (hf_figure_read(figure, size, &style, x, y, &readout))
        found |= 1U << readout.row;
    }
  g_assert_cmphex(found, ==, (1U << hf_table_n_rows(figure->table)) - 1);
}

static void test_large_event_tree(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-benchmark");
  g_autoptr(HfFigure) figure = build(model, "event-tree");
  hf_assert_contains(figure->note, "first levels");
  hf_assert_contains(figure->note, "0.8989");
  g_autoptr(HfModel) two_programs = hf_test_example("backbone-shop");
  g_assert_null(build(two_programs, "event-tree"));
}

static void test_best_copy(void)
{
  g_autoptr(HfModel) model = hf_test_example("backbone-shop");
  double least = 1;
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    const char *id = hf_model_at(model, HF_TAG_NODE, i)->id;
    g_autofree char *assignment = g_strconcat("ledger.nodes=vault ", id, NULL);
    if (!g_str_equal(id, "vault"))
      least = fmin(least, unreliability_with(model, assignment));
  }
  g_autoptr(HfFigure) all = build(model, "best-copies");
  g_assert_cmpstr(hf_table_cell(all->table, 0, 0).text, ==, "ledger");
  hf_assert_near(hf_table_cell(all->table, 0, 3).number, least, 1e-10);
  g_autoptr(HfFigure) one = build(model, "best-copy:ledger");
  g_assert_cmpuint(hf_table_n_rows(one->table), ==, hf_model_count(model, HF_TAG_NODE) - 1);
  g_assert_cmpstr(hf_table_cell(one->table, 0, 0).text, ==, hf_table_cell(all->table, 0, 1).text);
}

static void test_mission_time(void)
{
  g_autoptr(HfModel) model = hf_test_example("backbone-shop");
  g_autoptr(HfFigure) figure = build(model, "mission-time");
  guint last = hf_table_n_rows(figure->table) - 1;
  hf_assert_near(hf_table_cell(figure->table, 0, 1).number, 1.0, 1e-15);
  hf_assert_near(hf_table_cell(figure->table, last, 0).number, 1440.0, 1e-15);
  hf_assert_near(hf_table_cell(figure->table, last, 1).number,
                 1 - unreliability_with(model, "holdfast.mission-time=1440"), 1e-12);
  g_autoptr(HfModel) without_rates = hf_test_example("ke-wang-four-nodes");
  g_assert_null(build(without_rates, "mission-time"));
}

static void test_tables(void)
{
  g_autoptr(HfModel) model = hf_test_example("backbone-shop");
  g_autoptr(HfFigure) programs = build(model, "programs");
  g_assert_cmpstr(hf_table_cell(programs->table, 1, 0).text, ==, "billing");
  g_autoptr(HfFigure) placement = build(model, "placement");
  g_assert_cmpstr(hf_table_cell(placement->table, 0, 3).text, ==, "orders, stock");
  /* batch, db-a, vault, and the switch and the link that lead to the vault. */
  g_autoptr(HfFigure) map = build(model, "network-importance");
  hf_assert_contains(map->note, "5 single points");

  HfKey shop = hf_test_key(model, "shop");
  hf_model_remove(model, &shop, 1);
  hf_assert_near(hf_table_cell(programs->table, 1, 1).number,
                 1 - unreliability_with(model, "billing.nodes=batch"), 1e-12);
}

static void test_risks(void)
{
  g_autoptr(HfModel) model = hf_test_example("ke-wang-four-nodes");
  HfKey holders[] = {hf_test_key(model, "N8"), hf_test_key(model, "N9")};
  HfRisk *feed = (HfRisk *)hf_model_add_named(model, HF_TAG_RISK, NULL);
  hf_assign_keys(&feed->members, holders, 2);
  feed->failure_rate = 0.1;
  feed->shape = 2;
  hf_model_edit_root(model, hf_model_root(model)->base.key)->mission_time = 5;
  g_assert_null(build(model, "event-tree"));
  g_autoptr(HfFigure) map = build(model, "network-importance");
  hf_assert_contains(map->note, "3 single points");
  g_autoptr(HfFigure) curve = build(model, "mission-time");
  hf_assert_near(hf_table_cell(curve->table, 20, 1).number,
                 hf_table_cell(curve->table, 0, 1).number * exp(-1), 1e-12);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/program/figures/event-tree", test_event_tree);
  g_test_add_func("/program/figures/large-event-tree", test_large_event_tree);
  g_test_add_func("/program/figures/best-copy", test_best_copy);
  g_test_add_func("/program/figures/mission-time", test_mission_time);
  g_test_add_func("/program/figures/tables", test_tables);
  g_test_add_func("/program/figures/risks", test_risks);
  return g_test_run();
}
