#include "app/what-if-bar.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets.h"
#include "config.h"
#include "engine/describe.h"
#include "figure/diagram/wording.h"

#define NAMES_IN_BAR 3
#define NAMES_IN_TOOLTIP 40

struct _HfWhatIfBar {
  AdwBin parent;
  GtkWidget *status, *answer, *stop;
  GtkLabel *reliability, *spread, *time, *losses;
  HfDocument *document;
  HfAnalysis *analysis;
};

G_DEFINE_FINAL_TYPE(HfWhatIfBar, hf_what_if_bar, ADW_TYPE_BIN)

static void add_sentence(GString *text, const char *sentence)
{
  g_string_append_printf(text, "%s%s", text->len ? " " : "", sentence);
}

/* The names of those that still exist and have one, or NULL. Copies and replicas have none. */
static char *names_of(const HfModel *model, const GArray *keys, guint most)
{
  g_autoptr(GArray) named = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < keys->len; i++) {
    const HfElement *element = hf_model_get(model, g_array_index(keys, HfKey, i));
    if (element && element->id)
      g_array_append_val(named, element->key);
  }
  return named->len ? hf_names_text(model, (const HfKey *)named->data, named->len, most) : NULL;
}

static void add_lost_copies(GString *text, const GArray *lost)
{
  guint counts[HF_N_TAGS] = {0};
  for (guint i = 0; i < lost->len; i++)
    counts[hf_key_tag(g_array_index(lost, HfKey, i))]++;
  const guint copies = counts[HF_TAG_COPY], replicas = counts[HF_TAG_REPLICA];
  g_autofree char *sentence =
      copies ? g_strdup_printf(ngettext("%u copy is lost.", "%u copies are lost.", copies), copies)
             : g_strdup_printf(ngettext("%u replica is lost.", "%u replicas are lost.", replicas),
                               replicas);
  if (copies + replicas > 0)
    add_sentence(text, sentence);
}

static char *describe_losses(HfWhatIfBar *self, guint most)
{
  const HfModel *model = hf_document_model(self->document);
  const HfLosses *losses = hf_what_if_losses(hf_analysis_what_if(self->analysis));
  g_autofree char *down = names_of(model, hf_document_down(self->document), most);
  g_autofree char *lost = losses ? names_of(model, losses->lost, most) : NULL;
  g_autofree char *cut_off = losses ? names_of(model, losses->cut_off, most) : NULL;
  GString *text = g_string_new(NULL);
  /* Translators: this and the next two have a list of names. */
  g_string_printf(text, _("Down: %s."), down);
  if (lost)
    g_string_append_printf(g_string_append_c(text, ' '), _("Lost: %s."), lost);
  if (cut_off)
    g_string_append_printf(g_string_append_c(text, ' '), _("Cut off: %s."), cut_off);
  if (losses)
    add_lost_copies(text, losses->lost);
  const GError *error = hf_what_if_error(hf_analysis_what_if(self->analysis));
  if (error)
    add_sentence(text, g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)
                           ? _("Stopped before there was an answer.")
                           : error->message);
  return g_string_free(text, FALSE);
}

/* Shows a measure beside its usual value; with `if_changed`, only where they differ. */
static void compare(HfWhatIfBar *self, GtkLabel *label, HfMeasureId id, gboolean if_changed)
{
  const HfResult *result = hf_what_if_result(hf_analysis_what_if(self->analysis));
  const HfResult *usual = hf_analysis_result(self->analysis);
  const HfTimeUnit unit = hf_model_root(hf_document_model(self->document))->time_unit;
  const char *name = _(hf_measure_info(id)->label);
  g_autofree char *value = hf_result_has(result, id) && !isnan(result->measures[id].value)
                               ? hf_describe_value(result, id, unit)
                               : NULL;
  g_autofree char *before =
      usual && hf_result_has(usual, id) ? hf_describe_value(usual, id, unit) : NULL;
  const gboolean changed = before && g_strcmp0(value, before) != 0;
  g_autofree char *markup = NULL;
  if (value && changed)
    /* Translators: a measure, its value with some elements down, and its usual value. */
    markup = g_markup_printf_escaped(_("%s <b>%s</b> instead of %s"), name, value, before);
  else if (value && !if_changed)
    markup = g_markup_printf_escaped("%s <b>%s</b>", name, value);
  gtk_label_set_markup(label, markup ? markup : "");
  gtk_widget_set_visible(GTK_WIDGET(label), markup != NULL);
}

static void follow(HfWhatIfBar *self)
{
  HfWhatIf *what_if = hf_analysis_what_if(self->analysis);
  const HfResult *result = hf_what_if_result(what_if);
  const gboolean shown = hf_document_down(self->document)->len > 0;
  const gboolean running = hf_what_if_is_running(what_if);
  gtk_widget_set_visible(GTK_WIDGET(self), shown);
  if (!shown)
    return;
  g_autofree char *brief = describe_losses(self, NAMES_IN_BAR);
  g_autofree char *full = describe_losses(self, NAMES_IN_TOOLTIP);
  gtk_label_set_text(self->losses, brief);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->losses), full);
  gtk_accessible_update_state(GTK_ACCESSIBLE(self->status), GTK_ACCESSIBLE_STATE_BUSY, running, -1);
  gtk_widget_set_visible(self->stop, running && !hf_what_if_is_stale(what_if));
  gtk_widget_set_visible(self->answer, result != NULL);
  if (!result)
    return;
  hf_widget_set_class(self->answer, "dim-label", hf_what_if_is_stale(what_if));
  compare(self, self->reliability, HF_MEASURE_RELIABILITY, FALSE);
  compare(self, self->time, HF_MEASURE_MEAN_TIME, TRUE);
  g_autofree char *interval = hf_describe_interval(
      result, HF_MEASURE_RELIABILITY, hf_model_root(hf_document_model(self->document))->time_unit);
  g_autofree char *spread =
      interval ? g_strdup_printf("%s: %s", _(hf_method_info(result->method)->label), interval)
               : NULL;
  hf_label_show_text(self->spread, spread);
}

static void stop_clicked(HfWhatIfBar *self)
{
  hf_what_if_stop(hf_analysis_what_if(self->analysis));
}

static void hf_what_if_bar_finalize(GObject *object)
{
  g_object_unref(HF_WHAT_IF_BAR(object)->analysis);
  g_object_unref(HF_WHAT_IF_BAR(object)->document);
  G_OBJECT_CLASS(hf_what_if_bar_parent_class)->finalize(object);
}

static void hf_what_if_bar_class_init(HfWhatIfBarClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = hf_what_if_bar_finalize;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/what-if-bar.ui");
  gtk_widget_class_bind_template_child(widget, HfWhatIfBar, status);
  gtk_widget_class_bind_template_child(widget, HfWhatIfBar, answer);
  gtk_widget_class_bind_template_child(widget, HfWhatIfBar, stop);
  gtk_widget_class_bind_template_child(widget, HfWhatIfBar, reliability);
  gtk_widget_class_bind_template_child(widget, HfWhatIfBar, spread);
  gtk_widget_class_bind_template_child(widget, HfWhatIfBar, time);
  gtk_widget_class_bind_template_child(widget, HfWhatIfBar, losses);
  gtk_widget_class_bind_template_callback(widget, stop_clicked);
}

static void hf_what_if_bar_init(HfWhatIfBar *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *hf_what_if_bar_new(HfDocument *document, HfAnalysis *analysis)
{
  HfWhatIfBar *self = g_object_new(HF_TYPE_WHAT_IF_BAR, NULL);
  self->document = g_object_ref(document);
  self->analysis = g_object_ref(analysis);
  g_signal_connect_object(analysis, "changed", G_CALLBACK(follow), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(analysis, "what-if-changed", G_CALLBACK(follow), self, G_CONNECT_SWAPPED);
  follow(self);
  return GTK_WIDGET(self);
}
