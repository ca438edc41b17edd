#include "app/property-row.h"

#include <glib/gi18n.h>

#include "app/ageing-row.h"
#include "app/column.h"
#include "app/focus-watch.h"
#include "app/widgets.h"
#include "config.h"
#include "engine/sweep/response.h"
#include "model/assumed.h"
#include "model/edit.h"
#include "model/kind.h"
#include "model/units.h"
#include "model/value.h"

struct _HfPropertyRow {
  GtkListBoxRow parent;
  GtkLabel *title, *unit, *fault;
  GtkEntry *entry;
  GtkDropDown *choices;
  HfDocument *document;
  GArray *keys;
  HfColumn column;
  char *shown; /* what the entry held when it last agreed with the model */
  gboolean following, assumed;
};

G_DEFINE_FINAL_TYPE(HfPropertyRow, hf_property_row, GTK_TYPE_LIST_BOX_ROW)

static void show_fault(HfPropertyRow *self, const GError *error)
{
  g_autofree char *reason = error ? hf_capitalize(error->message) : NULL;
  hf_widget_set_fault(GTK_WIDGET(self->entry), reason);
  gtk_label_set_text(self->fault, reason ? reason : "");
  gtk_widget_set_visible(GTK_WIDGET(self->fault), reason != NULL);
}

static guint count_choices(const HfProperty *property)
{
  guint count = 0;
  while (property->choices[count].name)
    count++;
  return count;
}

/* While the elements differ, one more item stands after the choices. */
static void show_choice(HfPropertyRow *self, const HfElement *first, gboolean mixed)
{
  GtkStringList *labels = GTK_STRING_LIST(gtk_drop_down_get_model(self->choices));
  const guint n_choices = count_choices(self->column.property);
  const gboolean was_mixed = g_list_model_get_n_items(G_LIST_MODEL(labels)) > n_choices;
  self->following = TRUE;
  if (mixed && !was_mixed)
    gtk_string_list_append(labels, _("Various"));
  gtk_drop_down_set_selected(self->choices,
                             mixed ? n_choices : hf_property_choice(self->column.property, first));
  if (was_mixed && !mixed)
    gtk_string_list_remove(labels, n_choices);
  self->following = FALSE;
}

static void follow_document(HfPropertyRow *self)
{
  const HfModel *model = hf_document_model(self->document);
  const HfElement *first = NULL;
  g_autofree char *text = NULL;
  gboolean mixed = FALSE, given = !(self->column.property->flags & HF_PROPERTY_IF_GIVEN);
  self->assumed = FALSE;
  for (guint i = 0; i < self->keys->len && !mixed; i++) {
    const HfElement *element = hf_model_get(model, g_array_index(self->keys, HfKey, i));
    g_autofree char *own = element ? self->column.text(&self->column, model, element) : NULL;
    given |= own && *own;
    self->assumed |= own && hf_is_assumed_named(element, self->column.property->name);
    if (own && !first) {
      first = element;
      text = g_steal_pointer(&own);
    } else if (own) {
      mixed = !g_str_equal(own, text);
    }
  }
  gtk_widget_set_visible(GTK_WIDGET(self), first && given);
  if (!first)
    return;

  if (self->column.property->type == HF_VALUE_CHOICE)
    show_choice(self, first, mixed);
  g_autofree char *unit = self->column.unit(&self->column, model, first);
  g_autofree char *caption = g_strconcat(unit, *unit && self->assumed ? " · " : "",
                                         self->assumed ? _("assumed") : "", NULL);
  hf_label_show_text(self->unit, *caption ? caption : NULL);
  hf_widget_set_class(GTK_WIDGET(self->unit), "dim-label", !self->assumed);
  hf_widget_set_class(GTK_WIDGET(self->unit), "warning", self->assumed);
  gtk_widget_set_tooltip_text(
      GTK_WIDGET(self->unit),
      self->assumed ? _("This value is made up. Enter your own value, or press Enter to accept it.")
                    : NULL);
  gtk_entry_set_placeholder_text(self->entry, mixed                  ? _("Various")
                                              : hf_as_replica(first) ? _("Automatic")
                                                                     : NULL);
  /* What is being typed stays, unless this very value has changed. */
  if (g_strcmp0(self->shown, mixed ? "" : text) != 0) {
    g_free(self->shown);
    self->shown = g_strdup(mixed ? "" : text);
    gtk_editable_set_text(GTK_EDITABLE(self->entry), self->shown);
    show_fault(self, NULL);
  }
}

static void commit(HfPropertyRow *self, const HfModel *draft)
{
  /* Translators: the name of an undo step; %s is a property, such as "Speed". */
  g_autofree char *label = g_strdup_printf(_("Change “%s”"), _(self->column.label));
  g_clear_pointer(&self->shown, g_free);
  hf_document_commit(self->document, draft, label);
  follow_document(self);
}

static void set_text(HfPropertyRow *self, const char *text)
{
  g_autoptr(HfPropertyRow) kept = g_object_ref(self);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  for (guint i = 0; i < self->keys->len && !error; i++) {
    const HfElement *element = hf_model_get(draft, g_array_index(self->keys, HfKey, i));
    g_autofree char *old = element ? self->column.text(&self->column, draft, element) : NULL;
    if (old)
      self->column.set(&self->column, draft, element->key, text, &error);
  }
  if (error)
    follow_document(self);
  else
    commit(self, draft);
  show_fault(self, error);
}

static void on_entry_done(HfPropertyRow *self)
{
  if (!self->document || !self->shown)
    return;
  g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry)));
  if (g_str_equal(text, self->shown))
    show_fault(self, NULL);
  else
    set_text(self, text);
}

/* Enter on a value that was assumed accepts it. */
static void on_activate(HfPropertyRow *self)
{
  g_autoptr(HfPropertyRow) kept = g_object_ref(self);
  if (!self->document || !self->assumed || !self->shown || !*self->shown ||
      !g_str_equal(self->shown, gtk_editable_get_text(GTK_EDITABLE(self->entry)))) {
    on_entry_done(self);
    return;
  }
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  for (guint i = 0; i < self->keys->len; i++) {
    const HfKey key = g_array_index(self->keys, HfKey, i);
    const HfProperty *property = hf_property_find(hf_key_tag(key), self->column.property->name);
    if (property && hf_model_get(draft, key))
      hf_model_confirm(draft, key, property);
  }
  commit(self, draft);
}

static void on_choice(HfPropertyRow *self)
{
  const guint choice = gtk_drop_down_get_selected(self->choices);
  if (self->following || !self->document || choice >= count_choices(self->column.property))
    return;
  if (self->column.property != hf_property_find(HF_TAG_ROOT, "time-unit")) {
    set_text(self, self->column.property->choices[choice].name);
    return;
  }
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  hf_sweeps_convert_targets(draft, hf_model_root(draft)->time_unit, choice);
  if (hf_model_convert_time(draft, choice, &error))
    commit(self, draft);
  else
    follow_document(self);
  show_fault(self, error);
}

static gboolean on_key(HfPropertyRow *self, guint key)
{
  if (key != GDK_KEY_Escape || !self->shown ||
      g_str_equal(self->shown, gtk_editable_get_text(GTK_EDITABLE(self->entry))))
    return FALSE;
  gtk_editable_set_text(GTK_EDITABLE(self->entry), self->shown);
  show_fault(self, NULL);
  return TRUE;
}

static void hf_property_row_dispose(GObject *object)
{
  HfPropertyRow *self = HF_PROPERTY_ROW(object);
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  g_clear_pointer(&self->keys, g_array_unref);
  g_clear_pointer(&self->shown, g_free);
  G_OBJECT_CLASS(hf_property_row_parent_class)->dispose(object);
}

static void hf_property_row_class_init(HfPropertyRowClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hf_property_row_dispose;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/property-row.ui");
  gtk_widget_class_bind_template_child(widget, HfPropertyRow, title);
  gtk_widget_class_bind_template_child(widget, HfPropertyRow, unit);
  gtk_widget_class_bind_template_child(widget, HfPropertyRow, fault);
  gtk_widget_class_bind_template_child(widget, HfPropertyRow, entry);
  gtk_widget_class_bind_template_child(widget, HfPropertyRow, choices);
  gtk_widget_class_bind_template_callback(widget, on_activate);
  gtk_widget_class_bind_template_callback(widget, on_choice);
  gtk_widget_class_bind_template_callback(widget, on_key);
}

static void hf_property_row_init(HfPropertyRow *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  g_signal_connect_object(hf_focus_watch_add(GTK_WIDGET(self->entry)), "left",
                          G_CALLBACK(on_entry_done), self, G_CONNECT_SWAPPED);
  self->keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
}

static GtkWidget *row_new(HfDocument *document, const HfKey *keys, guint n_keys, HfColumn column)
{
  HfPropertyRow *self = g_object_new(HF_TYPE_PROPERTY_ROW, NULL);
  const HfProperty *property = column.property;
  const gboolean is_choice = property->type == HF_VALUE_CHOICE;
  self->column = column;
  g_array_append_vals(self->keys, keys, n_keys);
  gtk_label_set_text(self->title, _(column.label));
  if (property->hint)
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), _(property->hint));
  gtk_widget_set_visible(GTK_WIDGET(self->entry), !is_choice);
  gtk_widget_set_visible(GTK_WIDGET(self->choices), is_choice);
  hf_widget_set_name_for_readers(is_choice ? GTK_WIDGET(self->choices) : GTK_WIDGET(self->entry),
                                 _(column.label));
  /* A list needs the whole width. */
  if (property->type == HF_VALUE_REFERENCES)
    gtk_orientable_set_orientation(GTK_ORIENTABLE(gtk_widget_get_parent(GTK_WIDGET(self->entry))),
                                   GTK_ORIENTATION_VERTICAL);
  if (is_choice) {
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    for (const HfChoice *choice = property->choices; choice->name; choice++)
      gtk_string_list_append(labels, _(choice->label));
    gtk_drop_down_set_model(self->choices, G_LIST_MODEL(labels));
  }
  self->document = g_object_ref(document);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(follow_document), self);
  follow_document(self);
  return GTK_WIDGET(self);
}

GtkWidget *hf_property_row_new(HfDocument *document, const HfKey *keys, guint n_keys,
                               const HfProperty *property)
{
  if (property == hf_property_find(HF_TAG_RISK, "members"))
    return row_new(document, keys, n_keys, hf_column_for_members());
  const gboolean is_rate = g_str_equal(property->name, "failure-rate");
  return row_new(document, keys, n_keys,
                 is_rate ? hf_column_for_rate(HF_RATE_PLAIN) : hf_column_for(property));
}

static gboolean is_offered(const HfModel *model, const HfKey *keys, guint n_keys,
                           const HfProperty *property)
{
  if (property->flags & (HF_PROPERTY_POSITION | HF_PROPERTY_AGEING) ||
      property->type == HF_VALUE_REFERENCE || (property->type == HF_VALUE_ID && n_keys > 1) ||
      !hf_property_applies(property, hf_model_kind(model), NULL))
    return FALSE;
  if (g_str_equal(property->name, "role") && !hf_kind_has_several_roles(hf_model_kind(model)))
    return FALSE;
  for (guint i = 1; i < n_keys; i++)
    if (hf_key_tag(keys[i]) != hf_key_tag(keys[i - 1]) &&
        !hf_property_find(hf_key_tag(keys[i]), property->name))
      return FALSE;
  return TRUE;
}

GtkWidget *hf_property_list_new(HfDocument *document, const HfKey *keys, guint n_keys)
{
  GtkListBox *list = GTK_LIST_BOX(gtk_list_box_new());
  gtk_list_box_set_selection_mode(list, GTK_SELECTION_NONE);
  gtk_widget_add_css_class(GTK_WIDGET(list), "boxed-list");
  gtk_widget_set_valign(GTK_WIDGET(list), GTK_ALIGN_START);
  const HfTagInfo *info = hf_tag_info(n_keys > 0 ? hf_key_tag(keys[0]) : HF_TAG_NONE);
  for (guint i = 0; i < info->n_properties; i++) {
    const HfProperty *property = &info->properties[i];
    if (!is_offered(hf_document_model(document), keys, n_keys, property))
      continue;
    gtk_list_box_append(list, hf_property_row_new(document, keys, n_keys, property));
    if (!g_str_equal(property->name, "failure-rate"))
      continue;
    gtk_list_box_append(list, row_new(document, keys, n_keys, hf_column_for_rate(HF_RATE_MTBF)));
    gtk_list_box_append(list, hf_ageing_row_new(document, keys, n_keys));
  }
  gtk_widget_set_visible(GTK_WIDGET(list), gtk_list_box_get_row_at_index(list, 0) != NULL);
  return GTK_WIDGET(list);
}
