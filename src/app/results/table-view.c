#include "app/results/table-view.h"

#include <math.h>

#include "app/widgets.h"
#include "figure/style.h"

/* In characters. Longer text wraps, and in the end is cut short. */
#define SHORT_CELL 12
#define LONGEST_CELL 44
/* A long cell keeps room for a quarter of its text, within these limits. */
#define NARROWEST 8
#define WIDEST 20
#define MAX_LINES 8

#define HF_TYPE_TABLE_ROW (hf_table_row_get_type())
G_DECLARE_FINAL_TYPE(HfTableRow, hf_table_row, HF, TABLE_ROW, GObject)

struct _HfTableRow {
  GObject parent_instance;
  HfTable *table;
  guint index;
};

G_DEFINE_FINAL_TYPE(HfTableRow, hf_table_row, G_TYPE_OBJECT)

static void finalize_row(GObject *object)
{
  hf_table_unref(HF_TABLE_ROW(object)->table);
  G_OBJECT_CLASS(hf_table_row_parent_class)->finalize(object);
}

static void hf_table_row_class_init(HfTableRowClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize_row;
}

static void hf_table_row_init(HfTableRow *self)
{
}

struct _HfTableView {
  AdwBin parent_instance;
  GtkColumnView *columns;
  GListStore *rows;
  GtkSingleSelection *selection;
  HfTable *table;
  gboolean quiet;
};

static guint row_picked_signal;

G_DEFINE_FINAL_TYPE(HfTableView, hf_table_view, ADW_TYPE_BIN)

static HfCell cell_of(const HfTableRow *row, gconstpointer column)
{
  return hf_table_cell(row->table, row->index, GPOINTER_TO_UINT(column));
}

static void set_up_cell(GtkListItemFactory *factory, GtkListItem *item)
{
  gtk_list_item_set_child(item,
                          g_object_new(GTK_TYPE_LABEL, "wrap-mode", PANGO_WRAP_WORD_CHAR, "lines",
                                       MAX_LINES, "max-width-chars", LONGEST_CELL, NULL));
}

static void bind_cell(GtkListItemFactory *factory, GtkListItem *item, gpointer column)
{
  const HfTableRow *row = gtk_list_item_get_item(item);
  GtkLabel *label = GTK_LABEL(gtk_list_item_get_child(item));
  const char *text = cell_of(row, column).text;
  glong length = g_utf8_strlen(text, -1);
  gboolean is_long = length > SHORT_CELL && !cell_of(row, column).is_number;

  gtk_label_set_text(label, text);
  gtk_label_set_xalign(label, hf_table_is_numeric(row->table, GPOINTER_TO_UINT(column)) ? 1 : 0);
  gtk_label_set_ellipsize(label, is_long ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
  gtk_label_set_width_chars(label, is_long ? (int)CLAMP(length / 4, NARROWEST, WIDEST) : -1);
  gtk_label_set_wrap(label, is_long);
  gtk_widget_set_tooltip_text(GTK_WIDGET(label), length > LONGEST_CELL ? text : NULL);
}

/* Numbers come before text, and what is undefined last. */
static int compare_cells(gconstpointer a, gconstpointer b, gpointer column)
{
  HfCell first = cell_of(a, column), second = cell_of(b, column);

  if (isnan(first.number) || isnan(second.number))
    return isnan(first.number) && isnan(second.number) ? g_utf8_collate(first.text, second.text)
           : isnan(first.number)                       ? 1
                                                       : -1;
  return (first.number > second.number) - (first.number < second.number);
}

static gboolean same_columns(const HfTable *a, const HfTable *b)
{
  if (!a || !b || hf_table_n_columns(a) != hf_table_n_columns(b))
    return FALSE;
  for (guint i = 0; i < hf_table_n_columns(a); i++)
    if (!g_str_equal(hf_table_heading(a, i), hf_table_heading(b, i)))
      return FALSE;
  return TRUE;
}

static void make_columns(HfTableView *self, const HfTable *table)
{
  GListModel *columns = gtk_column_view_get_columns(self->columns);

  gtk_column_view_sort_by_column(self->columns, NULL, GTK_SORT_ASCENDING);
  for (guint i = g_list_model_get_n_items(columns); i-- > 0;) {
    g_autoptr(GtkColumnViewColumn) column = g_list_model_get_item(columns, i);

    gtk_column_view_remove_column(self->columns, column);
  }
  for (guint i = 0; table && i < hf_table_n_columns(table); i++) {
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_autoptr(GtkCustomSorter) sorter =
        gtk_custom_sorter_new(compare_cells, GUINT_TO_POINTER(i), NULL);

    g_signal_connect(factory, "setup", G_CALLBACK(set_up_cell), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), GUINT_TO_POINTER(i));

    g_autoptr(GtkColumnViewColumn) column =
        gtk_column_view_column_new(hf_table_heading(table, i), factory);

    gtk_column_view_column_set_sorter(column, GTK_SORTER(sorter));
    gtk_column_view_column_set_resizable(column, TRUE);
    gtk_column_view_column_set_expand(column, !hf_table_is_numeric(table, i));
    gtk_column_view_append_column(self->columns, column);
  }
}

void hf_table_view_set_table(HfTableView *self, const HfTable *table, const char *title)
{
  if (table == self->table)
    return;

  g_autoptr(HfTable) old = self->table;
  g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func(g_object_unref);

  self->table = table ? hf_table_ref(table) : NULL;
  for (guint i = 0; table && i < hf_table_n_rows(table); i++) {
    HfTableRow *row = g_object_new(HF_TYPE_TABLE_ROW, NULL);

    row->table = hf_table_ref(table);
    row->index = i;
    g_ptr_array_add(rows, row);
  }
  self->quiet = TRUE;
  g_list_store_remove_all(self->rows);
  if (!same_columns(old, table))
    make_columns(self, table);
  g_list_store_splice(self->rows, 0, 0, rows->pdata, rows->len);
  self->quiet = FALSE;
  hf_widget_set_name_for_readers(GTK_WIDGET(self->columns), title);
}

static guint selected_row(HfTableView *self)
{
  const HfTableRow *row = gtk_single_selection_get_selected_item(self->selection);

  return row ? row->index : HF_NO_ROW;
}

void hf_table_view_set_row(HfTableView *self, guint row)
{
  GListModel *shown = G_LIST_MODEL(self->selection);
  guint position = GTK_INVALID_LIST_POSITION;

  if (row == selected_row(self))
    return;
  for (guint i = 0; row != HF_NO_ROW && i < g_list_model_get_n_items(shown); i++) {
    g_autoptr(HfTableRow) item = g_list_model_get_item(shown, i);

    if (item->index == row) {
      position = i;
      break;
    }
  }
  self->quiet = TRUE;
  gtk_single_selection_set_selected(self->selection, position);
  self->quiet = FALSE;
}

static void on_selected(HfTableView *self)
{
  if (!self->quiet)
    g_signal_emit(self, row_picked_signal, 0, selected_row(self));
}

static void dispose(GObject *object)
{
  HfTableView *self = HF_TABLE_VIEW(object);

  self->quiet = TRUE;
  g_clear_pointer(&self->table, hf_table_unref);
  G_OBJECT_CLASS(hf_table_view_parent_class)->dispose(object);
}

static void hf_table_view_class_init(HfTableViewClass *class)
{
  G_OBJECT_CLASS(class)->dispose = dispose;
  row_picked_signal = g_signal_new("row-picked", HF_TYPE_TABLE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void hf_table_view_init(HfTableView *self)
{
  GtkWidget *scroller = gtk_scrolled_window_new();

  self->columns = GTK_COLUMN_VIEW(gtk_column_view_new(NULL));
  self->rows = g_list_store_new(HF_TYPE_TABLE_ROW);

  g_autoptr(GtkSortListModel) sorted = gtk_sort_list_model_new(
      G_LIST_MODEL(self->rows), g_object_ref(gtk_column_view_get_sorter(self->columns)));
  g_autoptr(GtkSingleSelection) selection = g_object_new(
      GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "can-unselect", TRUE, "model", sorted, NULL);

  self->selection = selection;
  g_signal_connect_object(selection, "notify::selected-item", G_CALLBACK(on_selected), self,
                          G_CONNECT_SWAPPED);
  gtk_column_view_set_model(self->columns, GTK_SELECTION_MODEL(selection));
  gtk_column_view_set_reorderable(self->columns, FALSE);
  gtk_column_view_set_show_column_separators(self->columns, TRUE);
  gtk_widget_add_css_class(GTK_WIDGET(self->columns), "data-table");
  gtk_widget_add_css_class(GTK_WIDGET(self->columns), "numeric");
  gtk_scrolled_window_set_child(GTK_SCROLLED_WINDOW(scroller), GTK_WIDGET(self->columns));
  adw_bin_set_child(ADW_BIN(self), scroller);
}
