#include "support/support.h"
#include "support/workbook.h"

#include "app/import/columns-view.h"
#include "io/import/import.h"

#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"

typedef struct {
  HfColumnsView *view;
  GBytes *bytes;
  HfParsedGraph *parsed;
  guint n_readings;
} Reading;

static void read_again(Reading *reading)
{
  g_auto(HfTableOutline) outline = {0};

  g_clear_pointer(&reading->parsed, hf_parsed_graph_unref);
  reading->parsed =
      hf_import_read_full(reading->bytes, "w", HF_CONTENT_NETWORK,
                          hf_columns_view_options(reading->view), &outline, NULL, NULL);
  reading->n_readings++;
  hf_columns_view_set_outline(reading->view, &outline);
}

static AdwComboRow *find_row(HfColumnsView *view, const char *title)
{
  g_autoptr(GPtrArray) widgets = g_ptr_array_new();

  g_ptr_array_add(widgets, view);
  for (guint i = 0; i < widgets->len; i++) {
    GtkWidget *widget = widgets->pdata[i];
    if (ADW_IS_COMBO_ROW(widget) &&
        g_str_equal(adw_preferences_row_get_title(ADW_PREFERENCES_ROW(widget)), title))
      return ADW_COMBO_ROW(widget);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
      g_ptr_array_add(widgets, child);
  }
  g_assert_not_reached();
}

static void test_choose(void)
{
  g_autoptr(HfColumnsView) view = g_object_ref_sink(g_object_new(HF_TYPE_COLUMNS_VIEW, NULL));
  g_autoptr(GBytes) bytes = hf_test_workbook(&(HfTestWorkbook){
      .sheets = {"<sheetData><row>" TEXT("Read me") "</row></sheetData>",
                 "<sheetData><row>" TEXT("n") TEXT("&lt;b &amp;") TEXT("x") TEXT(
                     "x") "</row>"
                          "<row>" TEXT("p") TEXT("q") TEXT("r") TEXT("s") "</row></sheetData>"}});
  Reading reading = {.view = view, .bytes = bytes};

  g_signal_connect_swapped(view, "changed", G_CALLBACK(read_again), &reading);
  read_again(&reading);
  g_assert_true(adw_expander_row_get_expanded(ADW_EXPANDER_ROW(view)));
  g_assert_false(gtk_widget_get_visible(GTK_WIDGET(find_row(view, "Predecessors"))));

  adw_combo_row_set_selected(find_row(view, "Sheet"), 1);
  adw_combo_row_set_selected(find_row(view, "To Node"), 2);
  adw_combo_row_set_selected(find_row(view, "From Node"), 2);
  g_assert_cmpuint(adw_combo_row_get_selected(find_row(view, "To Node")), ==, 0);
  g_assert_null(reading.parsed);

  adw_combo_row_set_selected(find_row(view, "To Node"), 4);
  g_assert_cmpuint(reading.n_readings, ==, 5);
  g_assert_cmpstr(hf_parsed_graph_vertex(reading.parsed, 0)->name, ==, "q");
  g_assert_cmpstr(hf_parsed_graph_vertex(reading.parsed, 1)->name, ==, "s");
  hf_parsed_graph_unref(reading.parsed);

  hf_columns_view_set_outline(view, &(HfTableOutline){0});
  g_assert_false(gtk_widget_get_visible(GTK_WIDGET(view)));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  adw_init();
  g_test_add_func("/columns-view/choose", test_choose);
  return g_test_run();
}
