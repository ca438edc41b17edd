#include "app/server/matrix.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/element-table.h"
#include "app/widgets.h"
#include "config.h"
#include "model/quantity.h"
#include "model/server/editing.h"
#include "model/units.h"

#define MOST_VISIBLE_ROWS 8
#define ROW_HEIGHT 40

struct _HfMatrix {
  GtkBox parent;
  HfDocument *document;
  guint n_states; /* that the table has columns for */
  AdwBin *holder;
  GtkWidget *remove_button;
  GtkLabel *hint;
};

G_DEFINE_FINAL_TYPE(HfMatrix, hf_matrix, GTK_TYPE_BOX)

static char *no_unit(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  return g_strdup("");
}

static char *state_text(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  return g_strdup_printf("%u", hf_model_index(model, element->key) + 1);
}

static char *entry_text(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  const HfNumberList *row = hf_as_state(element)->row;
  return g_strdup(
      column->variant < row->length ? hf_number_rounded(row->items[column->variant], 4).text : "");
}

static gboolean set_entry(const HfColumn *column, HfModel *model, HfKey key, const char *text,
                          GError **error)
{
  double value;
  /* A cell may still commit while its column is being taken away. */
  if (column->variant >= hf_model_count(model, HF_TAG_STATE))
    return TRUE;
  const HfDimension dimension =
      hf_property_dimension(hf_property_find(HF_TAG_STATE, "row"), model, hf_model_get(model, key));
  return hf_quantity_parse(text, dimension, hf_model_root(model)->time_unit,
                           hf_locale_decimal_mark(), &value, error) &&
         hf_server_set_transition(model, key, column->variant, value, error);
}

static void rebuild_table(HfMatrix *self)
{
  static const HfTag tag = HF_TAG_STATE;
  g_autofree HfColumn *columns = g_new(HfColumn, self->n_states + 2);

  columns[0] =
      (HfColumn){.label = N_("State"), .unit = no_unit, .text = state_text, .is_number = TRUE};
  columns[1] = hf_column_for(hf_property_find(HF_TAG_STATE, "value"));
  for (guint to = 0; to < self->n_states; to++) {
    g_autofree char *label = g_strdup_printf(_("To %u"), to + 1);
    columns[to + 2] = (HfColumn){.label = g_intern_string(label),
                                 .unit = no_unit,
                                 .text = entry_text,
                                 .set = set_entry,
                                 .is_number = TRUE,
                                 .variant = to};
  }
  GtkWidget *table =
      hf_element_table_new_custom(self->document, &tag, 1, columns, self->n_states + 2);
  gtk_widget_set_size_request(table, -1,
                              (int)(MIN(self->n_states, MOST_VISIBLE_ROWS) + 1) * ROW_HEIGHT);
  adw_bin_set_child(self->holder, table);
}

static void follow_document(HfMatrix *self)
{
  const HfModel *model = hf_document_model(self->document);
  guint n_states = hf_model_count(model, HF_TAG_STATE);

  if (n_states != self->n_states) {
    self->n_states = n_states;
    rebuild_table(self);
  }
  gtk_widget_set_sensitive(self->remove_button, n_states > 1);
  g_autofree char *unit = hf_dimension_symbol(HF_DIMENSION_RATE, hf_model_root(model)->time_unit);
  g_autofree char *rates =
      g_strdup_printf(_("Rates in %s. The diagonal follows, so that each row sums to 0."), unit);
  gtk_label_set_text(self->hint,
                     hf_model_count(model, HF_TAG_MARKOV_CHAIN) > 0
                         ? _("Probabilities. The diagonal follows, so that each row sums to 1.")
                         : rates);
}

static void add_state(HfMatrix *self)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_server_add_state(draft);
  hf_document_commit(self->document, draft, _("Add State"));
}

/* The selected one, or else the last. */
static void remove_state(HfMatrix *self, GtkButton *button)
{
  if (!hf_button_is_usable(button))
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  guint index = 0;
  while (index + 1 < self->n_states &&
         !hf_document_is_selected(self->document, hf_model_at(draft, HF_TAG_STATE, index)->key))
    index++;
  hf_server_remove_state(draft, hf_model_at(draft, HF_TAG_STATE, index)->key);
  hf_document_commit(self->document, draft, _("Remove State"));
}

static void hf_matrix_class_init(HfMatrixClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/server-matrix.ui");
  gtk_widget_class_bind_template_child(widget_class, HfMatrix, holder);
  gtk_widget_class_bind_template_child(widget_class, HfMatrix, remove_button);
  gtk_widget_class_bind_template_child(widget_class, HfMatrix, hint);
  gtk_widget_class_bind_template_callback(widget_class, add_state);
  gtk_widget_class_bind_template_callback(widget_class, remove_state);
}

static void hf_matrix_init(HfMatrix *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *hf_matrix_new(HfDocument *document)
{
  HfMatrix *self = g_object_new(HF_TYPE_MATRIX, NULL);
  self->document = document;
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  follow_document(self);
  return GTK_WIDGET(self);
}
