#include "app/sweep/sweep-form.h"

#include <math.h>

#include "app/sweep/axis-form.h"
#include "app/sweep/fields.h"
#include "config.h"
#include "engine/sweep/run.h"
#include "engine/sweep/suggest.h"
#include "model/number.h"

/* A range that turns into one curve for each value is cut to this many. */
#define FEW_CURVES 5

struct _HfSweepForm {
  GtkBox parent_instance;
  GtkBox *axes;
  AdwComboRow *response, *strategy;
  GtkStringList *response_names, *strategy_names;
  GtkSwitch *difference;
  GtkWidget *target_row;
  GtkEntry *target, *name;

  HfKey sweep;
  HfOwnerList *owners;
  guint shown_response, shown_strategy;
  gboolean showing, wants_axis;
};

G_DEFINE_FINAL_TYPE(HfSweepForm, hf_sweep_form, GTK_TYPE_BOX)

static void on_edited(HfSweepForm *self)
{
  if (!self->showing && self->owners)
    g_signal_emit_by_name(self, "edited");
}

static void on_add_axis(HfSweepForm *self)
{
  self->wants_axis = TRUE;
  on_edited(self);
}

static void show_axes(HfSweepForm *self, const HfModel *model)
{
  g_autoptr(GArray) axes = hf_model_children(model, self->sweep);
  GtkWidget *form = gtk_widget_get_first_child(GTK_WIDGET(self->axes));
  for (guint i = 0; i < axes->len; i++, form = gtk_widget_get_next_sibling(form)) {
    if (!form) {
      form = g_object_new(HF_TYPE_AXIS_FORM, NULL);
      g_signal_connect_object(form, "edited", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
      gtk_box_append(self->axes, form);
    }
    gtk_widget_set_visible(form, TRUE);
    hf_axis_form_show(HF_AXIS_FORM(form), model, g_array_index(axes, HfKey, i), i, self->owners);
  }
  /* Spare forms are kept, since one of them may be in the midst of a signal. */
  for (; form; form = gtk_widget_get_next_sibling(form))
    gtk_widget_set_visible(form, FALSE);
}

static void show_response(HfSweepForm *self, const HfModel *model, const HfSweep *sweep)
{
  HfResponse own = {0};
  const gboolean valid = hf_response_of_sweep(hf_model_kind(model), sweep, &own, NULL);
  g_autoptr(GArray) responses = hf_responses(hf_model_kind(model));
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  self->shown_response = GTK_INVALID_LIST_POSITION;
  for (guint i = 0; i < responses->len; i++) {
    const HfResponse response = g_array_index(responses, HfResponse, i);
    g_ptr_array_add(names, (gpointer)hf_response_label(response));
    if (valid && response.curve == own.curve && response.measure == own.measure)
      self->shown_response = i;
  }
  hf_field_show_choice(self->response_names, names, G_OBJECT(self->response),
                       valid ? self->shown_response : 0);
  gtk_switch_set_active(self->difference, sweep->view == HF_SWEEP_DIFFERENCE);
  gtk_widget_set_visible(self->target_row, !own.curve && sweep->view != HF_SWEEP_DIFFERENCE);
}

static void show_strategy(HfSweepForm *self, const HfModel *model, const HfSweep *sweep)
{
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint i = 0; i < hf_model_count(model, HF_TAG_STRATEGY); i++)
    g_ptr_array_add(names, (gpointer)hf_element_name(hf_model_at(model, HF_TAG_STRATEGY, i)));
  hf_field_show_choice(self->strategy_names, names, G_OBJECT(self->strategy),
                       sweep->strategy ? hf_model_index(model, sweep->strategy) : 0);
  self->shown_strategy = adw_combo_row_get_selected(self->strategy);
  gtk_widget_set_visible(GTK_WIDGET(self->strategy), names->len > 1);
}

void hf_sweep_form_show(HfSweepForm *self, const HfModel *model, HfKey key)
{
  const HfSweep *sweep = hf_model_get_sweep(model, key);
  self->showing = TRUE;
  self->wants_axis = FALSE;
  self->sweep = key;
  if (!self->owners || !hf_owner_list_suits(self->owners, model)) {
    g_clear_object(&self->owners);
    self->owners = hf_owner_list_new(model);
  }
  show_axes(self, model);
  show_response(self, model, sweep);
  show_strategy(self, model, sweep);
  hf_field_show(self->target, model, key, "target");
  hf_field_show(self->name, model, key, "label");
  self->showing = FALSE;
}

static void read_target(HfSweepForm *self, const HfModel *model, HfSweep *sweep, GError **error)
{
  const char *text = gtk_editable_get_text(GTK_EDITABLE(self->target));
  GError *reason = NULL;
  if (!gtk_widget_get_visible(self->target_row))
    return;
  if (*text)
    hf_sweep_parse_target(model, sweep, text, hf_locale_decimal_mark(), &reason);
  else
    sweep->target = NAN;
  hf_field_mark(self->target, reason, error);
}

static void thin_out(HfModel *draft, HfKey sweep)
{
  g_autoptr(GArray) axes = hf_model_children(draft, sweep);
  for (guint i = 0; i < axes->len; i++) {
    HfAxis *axis = hf_model_edit_axis(draft, g_array_index(axes, HfKey, i));
    if (axis->spacing != HF_SPACING_LIST)
      axis->points = fmin(axis->points, FEW_CURVES);
  }
}

void hf_sweep_form_read(HfSweepForm *self, HfModel *draft, GError **error)
{
  g_autoptr(GArray) responses = hf_responses(hf_model_kind(draft));
  const guint chosen = adw_combo_row_get_selected(self->response);
  const HfResponse response = g_array_index(responses, HfResponse, chosen);
  gboolean few = response.curve != HF_SWEPT_NO_CURVE;
  for (GtkWidget *form = gtk_widget_get_first_child(GTK_WIDGET(self->axes));
       form && gtk_widget_get_visible(form); form = gtk_widget_get_next_sibling(form), few = TRUE)
    hf_axis_form_read(HF_AXIS_FORM(form), draft, few, error);
  if (self->wants_axis)
    hf_sweep_suggest_axis(draft, self->sweep);
  hf_field_read(self->name, draft, self->sweep, "label", error);

  HfSweep *sweep = hf_model_edit_sweep(draft, self->sweep);
  read_target(self, draft, sweep, error);
  const guint strategy = adw_combo_row_get_selected(self->strategy);
  if (strategy != self->shown_strategy)
    sweep->strategy = hf_model_at(draft, HF_TAG_STRATEGY, strategy)->key;
  const gboolean difference = gtk_switch_get_active(self->difference);
  if (chosen == self->shown_response && difference == (sweep->view == HF_SWEEP_DIFFERENCE))
    return;
  sweep->view = difference ? HF_SWEEP_DIFFERENCE : HF_SWEEP_MEASURE;
  sweep->target = NAN;
  hf_response_store(response, sweep);
  if (response.curve && chosen != self->shown_response)
    thin_out(draft, self->sweep);
}

static void dispose(GObject *object)
{
  g_clear_object(&HF_SWEEP_FORM(object)->owners);
  G_OBJECT_CLASS(hf_sweep_form_parent_class)->dispose(object);
}

static void hf_sweep_form_class_init(HfSweepFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = dispose;
  g_signal_new("edited", HF_TYPE_SWEEP_FORM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/sweep-form.ui");
#define BIND(name) gtk_widget_class_bind_template_child(widget_class, HfSweepForm, name)
  BIND(axes);
  BIND(response);
  BIND(strategy);
  BIND(response_names);
  BIND(strategy_names);
  BIND(difference);
  BIND(target_row);
  BIND(target);
  BIND(name);
#undef BIND
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_add_axis);
}

static void hf_sweep_form_init(HfSweepForm *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_field_widen(self->response);
  hf_field_watch(self->target, G_CALLBACK(on_edited), GTK_WIDGET(self));
  hf_field_watch(self->name, G_CALLBACK(on_edited), GTK_WIDGET(self));
}
