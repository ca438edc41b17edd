#include "app/import/columns-view.h"

#include <glib/gi18n.h>

struct _HfColumnsView {
  AdwExpanderRow parent_instance;

  AdwComboRow *sheet_row, *rows[HF_N_COLUMN_ROLES];
  GtkStringList *sheets, *columns; /* the first column is none */
  HfTableOptions options;
  gboolean filling, recognized;
};

G_DEFINE_FINAL_TYPE(HfColumnsView, hf_columns_view, ADW_TYPE_EXPANDER_ROW)

static guint changed_signal;

const HfTableOptions *hf_columns_view_options(HfColumnsView *self)
{
  return &self->options;
}

void hf_columns_view_reset(HfColumnsView *self)
{
  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    g_clear_pointer(&self->options.columns[role], g_free);
}

static void sheet_chosen(HfColumnsView *self)
{
  GtkStringObject *sheet = adw_combo_row_get_selected_item(self->sheet_row);

  if (self->filling || !sheet)
    return;
  hf_table_options_clear(&self->options);
  self->options.sheet = g_strdup(gtk_string_object_get_string(sheet));
  g_signal_emit(self, changed_signal, 0);
}

static void column_chosen(HfColumnsView *self, GParamSpec *property, AdwComboRow *row)
{
  if (self->filling)
    return;

  guint chosen = adw_combo_row_get_selected(row);
  GtkStringObject *sheet = adw_combo_row_get_selected_item(self->sheet_row);

  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++) {
    char **named = &self->options.columns[role];
    guint number = adw_combo_row_get_selected(self->rows[role]);
    /* Columns that were only guessed would not be found again. They go by number, since headers may
     * repeat. A column loses the role that it had, but can be a label too. */
    if (self->rows[role] != row && chosen && number == chosen && role != HF_COLUMN_LABEL &&
        row != self->rows[HF_COLUMN_LABEL]) {
      g_clear_pointer(named, g_free);
    } else if (self->rows[role] == row || (number && (!self->recognized || number == chosen))) {
      g_free(*named);
      *named = number ? g_strdup_printf("#%u", number) : g_strdup("");
    }
  }
  if (sheet && !self->options.sheet)
    self->options.sheet = g_strdup(gtk_string_object_get_string(sheet));
  g_signal_emit(self, changed_signal, 0);
}

/* Leaves a list alone that is right already, since the user may have it open. */
static void fill_list(GtkStringList *list, const char *const *texts)
{
  guint n = g_list_model_get_n_items(G_LIST_MODEL(list)), same = 0;

  while (texts[same] && g_strcmp0(texts[same], gtk_string_list_get_string(list, same)) == 0)
    same++;
  if (same < n || texts[same])
    gtk_string_list_splice(list, same, n - same, texts + same);
}

static void fill_columns(HfColumnsView *self, const HfTableOutline *outline)
{
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  guint n = outline->headers ? g_strv_length(outline->headers) : 0;

  g_ptr_array_add(names, g_strdup(C_("column", "None")));
  for (guint i = 0; i < n; i++)
    g_ptr_array_add(names, *outline->headers[i] ? g_strdup(outline->headers[i])
                                                : g_strdup_printf(_("Column %u"), i + 1));
  g_ptr_array_add(names, NULL);
  fill_list(self->columns, (const char *const *)names->pdata);

  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++) {
    guint column = outline->columns[role];
    adw_combo_row_set_selected(self->rows[role], column < n ? column + 1 : 0);
    gtk_widget_set_visible(GTK_WIDGET(self->rows[role]),
                           n && hf_table_outline_has_role(outline, role));
  }
}

void hf_columns_view_set_outline(HfColumnsView *self, const HfTableOutline *outline)
{
  AdwExpanderRow *row = ADW_EXPANDER_ROW(self);
  guint n_sheets = outline->sheets ? g_strv_length(outline->sheets) : 0;

  self->filling = TRUE;
  fill_list(self->sheets, n_sheets ? (const char *const *)outline->sheets : (const char *[]){NULL});
  if (outline->sheet < n_sheets)
    adw_combo_row_set_selected(self->sheet_row, outline->sheet);
  gtk_widget_set_visible(GTK_WIDGET(self->sheet_row), n_sheets > 1);
  fill_columns(self, outline);
  self->filling = FALSE;
  self->recognized = outline->recognized;

  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self),
                                n_sheets > 1 ? _("Sheet and Columns") : _("Columns"));
  adw_expander_row_set_subtitle(row, outline->recognized ? "" : _("Choose what each one holds"));
  if (!outline->recognized)
    adw_expander_row_set_expanded(row, outline->headers || n_sheets > 1);
  gtk_widget_set_visible(GTK_WIDGET(self), outline->headers || n_sheets > 1);
}

/* A combo row shows its items as plain text. */
static AdwComboRow *add_row(HfColumnsView *self, const char *title, GtkStringList *items,
                            GCallback chosen)
{
  AdwComboRow *row = g_object_new(ADW_TYPE_COMBO_ROW, "title", title, "model", items, NULL);

  g_signal_connect_object(row, "notify::selected", chosen, self, G_CONNECT_SWAPPED);
  adw_expander_row_add_row(ADW_EXPANDER_ROW(self), GTK_WIDGET(row));
  return row;
}

static void hf_columns_view_dispose(GObject *object)
{
  HfColumnsView *self = HF_COLUMNS_VIEW(object);

  self->filling = TRUE;
  g_clear_object(&self->sheets);
  g_clear_object(&self->columns);
  hf_table_options_clear(&self->options);
  G_OBJECT_CLASS(hf_columns_view_parent_class)->dispose(object);
}

static void hf_columns_view_class_init(HfColumnsViewClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_columns_view_dispose;
  changed_signal = g_signal_new("changed", HF_TYPE_COLUMNS_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 0);
}

static void hf_columns_view_init(HfColumnsView *self)
{
  self->sheets = gtk_string_list_new(NULL);
  self->columns = gtk_string_list_new(NULL);
  self->sheet_row = add_row(self, _("Sheet"), self->sheets, G_CALLBACK(sheet_chosen));
  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    self->rows[role] = add_row(self, _(hf_column_role_info(role)->label), self->columns,
                               G_CALLBACK(column_chosen));
  gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}
