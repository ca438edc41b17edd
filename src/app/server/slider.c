#include "app/server/slider.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/property-row.h"
#include "app/widgets.h"
#include "model/edit.h"
#include "model/number.h"
#include "model/units.h"
#include "model/value.h"

struct _HfSlider {
  AdwBin parent;
  HfDocument *document;
  HfKey key;
  const HfProperty *property;
  GtkRange *scale; /* from 0 to 1 */
  gboolean logarithmic;
  double least, greatest; /* the values at its ends */
  gboolean dragging;
  gboolean busy; /* the scale and the document are being brought into line */
};

G_DEFINE_FINAL_TYPE(HfSlider, hf_slider, ADW_TYPE_BIN)

static gboolean is_named(const HfSlider *self, const char *name)
{
  return g_str_equal(self->property->name, name);
}

/* Most numbers have no upper limit, so the slider covers a range around the present value. */
static void choose_range(HfSlider *self, const HfModel *model, const HfElement *element,
                         double value)
{
  const HfProperty *property = self->property;
  const HfSinusoid *sinusoid = hf_as_sinusoid(element);
  gboolean is_dependence = hf_key_tag(element->parent) == HF_TAG_DEPENDENCE;
  double least = 0, greatest = 1;

  self->logarithmic = FALSE;
  if (sinusoid && is_named(self, "amplitude")) {
    greatest = (is_dependence ? fmin(sinusoid->mean, 1 - sinusoid->mean) : sinusoid->mean);
    greatest = greatest > 0 ? greatest : 1;
  } else if (is_named(self, "phase")) {
    greatest = 6.28;
  } else if (is_named(self, "exponent")) {
    least = -0.9;
    greatest = 4;
  } else if (property->dimension == HF_DIMENSION_LOG_TIME) {
    least = round(value) - 4;
    greatest = round(value) + 4;
  } else if (property->flags & HF_PROPERTY_WHOLE) {
    self->logarithmic = TRUE;
    least = 1;
    greatest = 10000;
  } else if (property->max > 1 && !(is_dependence && property->dimension == HF_DIMENSION_CURVE)) {
    double middle = value > 0 ? value : 1 / hf_model_server_at(model, 0)->horizon;
    double reach = property->dimension == HF_DIMENSION_NONE ? 10 : 100;
    middle = pow(10, CLAMP(round(log10(middle)), -290, 290));
    self->logarithmic = TRUE;
    least = middle / reach;
    greatest = middle * reach;
  }
  self->least = self->logarithmic ? least : fmin(least, value);
  self->greatest = fmax(greatest, value);
}

static double position_of(const HfSlider *self, double value)
{
  if (self->logarithmic)
    return value > 0 ? log(value / self->least) / log(self->greatest / self->least) : 0;
  return (value - self->least) / (self->greatest - self->least);
}

/* With no more digits than the pointer can choose. */
static double value_at(const HfSlider *self, double position)
{
  double span = self->greatest - self->least, value = self->least + position * span;
  if (self->logarithmic)
    span = value = self->least * pow(self->greatest / self->least, position);
  if (self->property->flags & HF_PROPERTY_WHOLE)
    return round(value);
  double decimals = 2 - floor(log10(span)), unit = pow(10, fabs(decimals));
  value = decimals > 0 ? round(value * unit) / unit : round(value / unit) * unit;
  return CLAMP(value, self->least, self->greatest) + 0.0;
}

static void follow_document(HfSlider *self)
{
  const HfModel *model = hf_document_model(self->document);
  const HfElement *element = hf_model_get(model, self->key);
  if (!element)
    return;

  double value = hf_property_number(self->property, element);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->scale), GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT,
                                 hf_number_rounded(value, 6).text, -1);
  if (self->busy)
    return;
  if (!(value > self->least && value < self->greatest) || is_named(self, "amplitude"))
    choose_range(self, model, element, value);
  self->busy = TRUE;
  gtk_range_set_value(self->scale, position_of(self, value));
  self->busy = FALSE;
}

static void commit(HfSlider *self)
{
  if (self->busy || !hf_model_get(hf_document_model(self->document), self->key))
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autofree char *label = g_strdup_printf(_("Change “%s”"), _(self->property->label));
  double value = value_at(self, gtk_range_get_value(self->scale));

  self->busy = TRUE;
  if (hf_model_set_number(draft, self->key, self->property, value, NULL))
    hf_document_commit(self->document, draft, label);
  self->busy = FALSE;
}

static void set_dragging(HfSlider *self, gboolean dragging)
{
  if (dragging && !self->dragging)
    hf_document_begin_step(self->document);
  else if (!dragging && self->dragging)
    hf_document_end_step(self->document);
  self->dragging = dragging;
}

/* The scale claims the sequence for its own gestures, so another gesture would miss the release. */
static gboolean watch_pointer(HfSlider *self, GdkEvent *event)
{
  GdkEventType type = gdk_event_get_event_type(event);
  if (type == GDK_BUTTON_PRESS || type == GDK_TOUCH_BEGIN)
    set_dragging(self, TRUE);
  else if (type == GDK_BUTTON_RELEASE || type == GDK_TOUCH_END || type == GDK_TOUCH_CANCEL ||
           type == GDK_GRAB_BROKEN)
    set_dragging(self, FALSE);
  return GDK_EVENT_PROPAGATE;
}

static void hf_slider_unmap(GtkWidget *widget)
{
  set_dragging(HF_SLIDER(widget), FALSE);
  GTK_WIDGET_CLASS(hf_slider_parent_class)->unmap(widget);
}

static void hf_slider_class_init(HfSliderClass *class)
{
  GTK_WIDGET_CLASS(class)->unmap = hf_slider_unmap;
}

static void hf_slider_init(HfSlider *self)
{
  GtkWidget *scale = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01);
  GtkEventController *pointer = gtk_event_controller_legacy_new();

  self->scale = GTK_RANGE(scale);
  gtk_range_set_round_digits(self->scale, -1);
  hf_widget_ignore_wheel(scale); /* scrolling the form must change no value */
  gtk_widget_set_size_request(scale, 110, -1);
  gtk_widget_set_hexpand(scale, TRUE);
  gtk_widget_set_valign(scale, GTK_ALIGN_CENTER);
  adw_bin_set_child(ADW_BIN(self), scale);
  g_signal_connect_swapped(scale, "value-changed", G_CALLBACK(commit), self);
  gtk_event_controller_set_propagation_phase(pointer, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(pointer, "event", G_CALLBACK(watch_pointer), self);
  gtk_widget_add_controller(scale, pointer);
}

static GtkWidget *slider_new(HfDocument *document, HfKey key, const HfProperty *property)
{
  HfSlider *self = g_object_new(HF_TYPE_SLIDER, NULL);
  g_autofree char *name = g_strdup_printf(_("Slider for %s"), _(property->label));

  self->document = document;
  self->key = key;
  self->property = property;
  hf_widget_set_name_for_readers(GTK_WIDGET(self->scale), name);
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  follow_document(self);
  return GTK_WIDGET(self);
}

GtkWidget *hf_slider_list_new(HfDocument *document, HfKey key)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(key));
  GtkWidget *grid = gtk_grid_new();

  gtk_widget_add_css_class(grid, "slider-list");
  gtk_widget_set_valign(grid, GTK_ALIGN_CENTER);
  for (guint i = 0; i < info->n_properties; i++) {
    const HfProperty *property = &info->properties[i];
    GtkWidget *list = gtk_list_box_new();
    gtk_list_box_set_selection_mode(GTK_LIST_BOX(list), GTK_SELECTION_NONE);
    gtk_list_box_append(GTK_LIST_BOX(list), hf_property_row_new(document, &key, 1, property));
    gtk_widget_set_hexpand(list, FALSE);
    gtk_grid_attach(GTK_GRID(grid), list, 0, (int)i, 1, 1);
    gtk_grid_attach(GTK_GRID(grid), slider_new(document, key, property), 1, (int)i, 1, 1);
  }
  return grid;
}
