#include "app/sweep/axis-form.h"

#include <glib/gi18n.h>

#include "app/sweep/fields.h"
#include "app/widgets.h"
#include "config.h"
#include "engine/sweep/series.h"
#include "engine/sweep/suggest.h"

struct _HfAxisForm {
  AdwPreferencesGroup parent_instance;
  GtkWidget *remove, *together_row, *range_row, *list_row;
  GtkSwitch *together;
  GtkDropDown *owner;
  AdwComboRow *property, *spacing;
  GtkStringList *property_names;
  GtkEntry *from, *to, *points, *values;

  HfKey axis;
  HfOwnerList *owners; /* the drop-down's */
  guint shown_owner, shown_property;
  gboolean removed;
};

G_DEFINE_FINAL_TYPE(HfAxisForm, hf_axis_form, ADW_TYPE_PREFERENCES_GROUP)

static void on_edited(HfAxisForm *self)
{
  g_signal_emit_by_name(self, "edited");
}

static void on_remove(HfAxisForm *self)
{
  self->removed = TRUE;
  on_edited(self);
}

static void show_variable(HfAxisForm *self, const HfModel *model, const HfAxis *axis)
{
  /* An axis that names nothing valid takes what is shown, once the form is read. */
  HfVariable variable = {0};
  self->shown_owner = hf_variable_of_axis(model, axis, &variable, NULL)
                          ? hf_owner_list_find(self->owners, &variable)
                          : GTK_INVALID_LIST_POSITION;
  if (self->shown_owner != GTK_INVALID_LIST_POSITION)
    gtk_drop_down_set_selected(self->owner, self->shown_owner);

  const guint owner = gtk_drop_down_get_selected(self->owner);
  if (owner == GTK_INVALID_LIST_POSITION)
    return;
  g_autoptr(GArray) siblings = hf_variable_siblings(model, hf_owner_list_get(self->owners, owner));
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  self->shown_property = 0;
  for (guint i = 0; i < siblings->len; i++) {
    const HfVariable *sibling = &g_array_index(siblings, HfVariable, i);
    g_autofree char *unit = hf_variable_unit(model, sibling);
    g_ptr_array_add(names, hf_sweep_title(hf_variable_property_label(sibling), unit));
    if (g_strcmp0(hf_variable_attribute(sibling), axis->attribute) == 0)
      self->shown_property = i;
  }
  hf_field_show_choice(self->property_names, names, G_OBJECT(self->property), self->shown_property);
}

void hf_axis_form_show(HfAxisForm *self, const HfModel *model, HfKey key, guint position,
                       HfOwnerList *owners)
{
  const HfAxis *axis = hf_model_get_axis(model, key);
  const gboolean together = axis->step == HF_STEP_WITH_PREVIOUS;
  self->axis = key;
  self->removed = FALSE;
  if (self->owners != owners)
    gtk_drop_down_set_model(self->owner, G_LIST_MODEL(self->owners = owners));
  adw_preferences_group_set_title(ADW_PREFERENCES_GROUP(self), position == 0 ? _("Vary")
                                                               : together    ? _("Together With")
                                                                          : _("Family of Curves"));
  gtk_widget_set_visible(self->remove, position > 0);
  gtk_widget_set_visible(self->together_row, position > 0);
  gtk_switch_set_active(self->together, together);
  show_variable(self, model, axis);
  adw_combo_row_set_selected(self->spacing, axis->spacing);
  gtk_widget_set_visible(self->range_row, axis->spacing != HF_SPACING_LIST);
  gtk_widget_set_visible(self->list_row, axis->spacing == HF_SPACING_LIST);
  hf_field_show(self->from, model, key, "from");
  hf_field_show(self->to, model, key, "to");
  hf_field_show(self->points, model, key, "points");
  hf_field_show(self->values, model, key, "values");
}

/* Another owner keeps the property, and the values, if it has one of that name. */
static void read_variable(HfAxisForm *self, HfModel *draft, gboolean few)
{
  const guint owner = gtk_drop_down_get_selected(self->owner);
  const guint property = adw_combo_row_get_selected(self->property);
  if (owner == GTK_INVALID_LIST_POSITION ||
      (owner == self->shown_owner && property == self->shown_property))
    return;
  HfAxis *axis = hf_model_edit_axis(draft, self->axis);
  g_autoptr(GArray) siblings = hf_variable_siblings(draft, hf_owner_list_get(self->owners, owner));
  const HfVariable *variables = (const HfVariable *)siblings->data;
  for (guint i = 0; owner != self->shown_owner && i < siblings->len; i++)
    if (g_strcmp0(hf_variable_attribute(&variables[i]), axis->attribute) == 0) {
      hf_variable_store(&variables[i], axis);
      return;
    }
  hf_axis_suggest(draft, self->axis, &variables[owner == self->shown_owner ? property : 0], few);
}

void hf_axis_form_read(HfAxisForm *self, HfModel *draft, gboolean few, GError **error)
{
  if (self->removed) {
    hf_model_remove(draft, &self->axis, 1);
    return;
  }
  hf_field_read(self->from, draft, self->axis, "from", error);
  hf_field_read(self->to, draft, self->axis, "to", error);
  hf_field_read(self->points, draft, self->axis, "points", error);
  hf_field_read(self->values, draft, self->axis, "values", error);

  HfAxis *axis = hf_model_edit_axis(draft, self->axis);
  axis->step = gtk_switch_get_active(self->together) ? HF_STEP_WITH_PREVIOUS : HF_STEP_ALONE;
  hf_axis_respace(axis, adw_combo_row_get_selected(self->spacing));
  read_variable(self, draft, few);
}

static void hf_axis_form_class_init(HfAxisFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_signal_new("edited", HF_TYPE_AXIS_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/axis-form.ui");
#define BIND(name) gtk_widget_class_bind_template_child(widget_class, HfAxisForm, name)
  BIND(remove);
  BIND(together_row);
  BIND(range_row);
  BIND(list_row);
  BIND(together);
  BIND(owner);
  BIND(property);
  BIND(spacing);
  BIND(property_names);
  BIND(from);
  BIND(to);
  BIND(points);
  BIND(values);
#undef BIND
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_remove);
}

static void hf_axis_form_init(HfAxisForm *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_widget_set_name_for_readers(GTK_WIDGET(self->owner), _("Element"));
  hf_field_shorten(self->owner);
  GtkEntry *const entries[] = {self->from, self->to, self->points, self->values};
  for (guint i = 0; i < G_N_ELEMENTS(entries); i++)
    hf_field_watch(entries[i], G_CALLBACK(on_edited), GTK_WIDGET(self));
}
