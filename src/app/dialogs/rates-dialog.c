#include "app/dialogs/rates-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/draft-dialog.h"
#include "app/element-table.h"
#include "app/life/records-dialog.h"
#include "app/property-row.h"
#include "app/widgets.h"
#include "config.h"

#define WIDTH_OF_ALL_COLUMNS 1240

#define HF_TYPE_RATES_EDITOR (hf_rates_editor_get_type())
G_DECLARE_FINAL_TYPE(HfRatesEditor, hf_rates_editor, HF, RATES_EDITOR, AdwBin)

struct _HfRatesEditor {
  AdwBin parent;
  AdwBin *table;
  GtkListBox *unit;
  GtkLabel *advice;
  HfDocument *document; /* the dialog's */
};

G_DEFINE_FINAL_TYPE(HfRatesEditor, hf_rates_editor, ADW_TYPE_BIN)

static HfElementTable *table_of(HfRatesEditor *self)
{
  return HF_ELEMENT_TABLE(adw_bin_get_child(self->table));
}

/* Ticked rows may be out of sight, and typing changes them all. */
static void count_ticks(HfRatesEditor *self)
{
  g_autoptr(GArray) keys = hf_element_table_selected(table_of(self));
  g_autofree char *count = g_strdup_printf(
      ngettext("%u row is ticked. What you type in a ticked row goes to all ticked rows.",
               "%u rows are ticked. What you type in a ticked row goes to all ticked rows.",
               keys->len),
      keys->len);
  gtk_label_set_text(self->advice,
                     keys->len > 0
                         ? count
                         : _("Type a rate in any of its forms. Tick rows to change many at once."));
  hf_widget_set_class(GTK_WIDGET(self->advice), "dim-label", keys->len < 2);
}

static void on_paste(HfRatesEditor *self)
{
  hf_element_table_paste(table_of(self));
}

static void on_records(HfRatesEditor *self)
{
  g_autoptr(GArray) keys = hf_element_table_selected(table_of(self));
  if (keys->len == 0)
    hf_document_tell(self->document, _("First tick the rows that the records are about."));
  else
    hf_records_dialog_present(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), self->document,
                              (HfKey *)keys->data, keys->len, HF_APPLY_ESTIMATE);
}

static char *check(GtkWidget *content)
{
  return hf_element_table_show_fault(table_of(HF_RATES_EDITOR(content)));
}

static void hf_rates_editor_class_init(HfRatesEditorClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/rates-editor.ui");
  gtk_widget_class_bind_template_child(widget, HfRatesEditor, table);
  gtk_widget_class_bind_template_child(widget, HfRatesEditor, unit);
  gtk_widget_class_bind_template_child(widget, HfRatesEditor, advice);
  gtk_widget_class_bind_template_callback(widget, on_paste);
  gtk_widget_class_bind_template_callback(widget, on_records);
}

static void hf_rates_editor_init(HfRatesEditor *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

static GtkWidget *table_new(HfDocument *document)
{
  const HfKind kind = hf_model_kind(hf_document_model(document));
  HfTag tags[HF_N_TAGS];
  guint n_tags = 0;
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    const HfProperty *rate = hf_property_find(tag, "failure-rate");
    if (rate && hf_tag_in_kind(tag, kind) && hf_property_applies(rate, kind, NULL))
      tags[n_tags++] = tag;
  }
  HfColumn columns[HF_N_RATE_FORMS + 5] = {hf_column_for_name(), hf_column_for_type()};
  guint n_columns = 2;
  const HfProperty *reliability = hf_property_find(HF_TAG_NODE, "reliability");
  if (hf_property_applies(reliability, kind, NULL))
    columns[n_columns++] = hf_column_for(reliability);
  for (HfRateForm form = 0; form < HF_N_RATE_FORMS; form++)
    columns[n_columns++] = hf_column_for_rate(form);
  columns[n_columns++] = hf_column_for(hf_property_find(HF_TAG_NODE, "shape"));
  columns[n_columns++] = hf_column_for(hf_property_find(HF_TAG_NODE, "age"));
  return hf_element_table_new_custom(document, tags, n_tags, columns, n_columns);
}

void hf_rates_dialog_present(GtkWindow *parent, HfDocument *document)
{
  HfDraftDialog *dialog =
      hf_draft_dialog_new(parent, document, _("Failure Rates"), _("Change Failure Rates"));
  HfRatesEditor *editor = g_object_new(HF_TYPE_RATES_EDITOR, NULL);
  editor->document = hf_draft_dialog_document(dialog);
  const HfKey root = hf_model_first(hf_document_model(document), HF_TAG_ROOT);
  gtk_list_box_append(
      editor->unit,
      hf_property_row_new(editor->document, &root, 1, hf_property_find(HF_TAG_ROOT, "time-unit")));
  adw_bin_set_child(editor->table, table_new(editor->document));
  /* One element is nearly always selected just by chance, so only several arrive ticked. */
  if (hf_document_selection(editor->document)->len == 1)
    hf_document_select(editor->document, NULL, 0);
  g_signal_connect_object(editor->document, "selection-changed", G_CALLBACK(count_ticks), editor,
                          G_CONNECT_SWAPPED);
  count_ticks(editor);
  g_object_set(dialog, "default-width", WIDTH_OF_ALL_COLUMNS, NULL);
  hf_draft_dialog_present(dialog, GTK_WIDGET(editor), check);
}
