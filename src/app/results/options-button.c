#include "app/results/options-button.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/focus-watch.h"
#include "app/results/figure-source.h"
#include "app/widgets.h"
#include "config.h"
#include "engine/describe.h"
#include "model/number.h"

/* Whole numbers up to here are exact as doubles. */
#define LARGEST_WHOLE 1e14

struct _HfOptionsButton {
  AdwBin parent_instance;
  GtkDropDown *method;
  GtkLabel *meaning, *complaint;
  GtkEditable *time_limit, *samples, *seed, *k;
  HfAnalysis *analysis;
  HfMethod methods[HF_N_METHODS]; /* those in the list */
};

G_DEFINE_FINAL_TYPE(HfOptionsButton, hf_options_button, ADW_TYPE_BIN)

typedef struct {
  double min;
  gboolean whole;
  double if_empty;
  const char *complaint;
} Rule;

/* The entry's number. A bad one is marked and stays in the entry, and `present` stands for it. */
static double read_entry(HfOptionsButton *self, GtkEditable *entry, Rule rule, double present)
{
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  double value = rule.if_empty;
  gboolean good = !*text || (hf_number_parse(text, hf_locale_decimal_mark(), &value, NULL) &&
                             value >= rule.min && value <= LARGEST_WHOLE &&
                             (!rule.whole || value == floor(value)));

  hf_widget_set_fault(GTK_WIDGET(entry), good ? NULL : rule.complaint);
  if (good)
    return value;
  gtk_label_set_text(self->complaint, rule.complaint);
  gtk_widget_show(GTK_WIDGET(self->complaint));
  return present;
}

static void apply(HfOptionsButton *self)
{
  if (!self->analysis)
    return;

  const HfOptions usual = hf_options_default(), old = hf_analysis_options(self->analysis);
  HfOptions options = old;

  gtk_widget_hide(GTK_WIDGET(self->complaint));
  options.method = self->methods[gtk_drop_down_get_selected(self->method)];
  options.time_limit = read_entry(
      self, self->time_limit,
      (Rule){0, FALSE, usual.time_limit, _("The time limit is a number of seconds, 0 or more.")},
      old.time_limit);
  options.samples = (guint64)read_entry(
      self, self->samples,
      (Rule){1, TRUE, usual.samples, _("The number of runs is a whole number, 1 or more.")},
      old.samples);
  options.seed = (guint64)read_entry(
      self, self->seed, (Rule){0, TRUE, usual.seed, _("The seed is a whole number, 0 or more.")},
      old.seed);
  options.k = (int)fmin(
      read_entry(self, self->k,
                 (Rule){0, TRUE, usual.k, _("The number of events is a whole number, 0 or more.")},
                 old.k),
      G_MAXINT);
  gtk_label_set_text(self->meaning, _(hf_method_info(options.method)->meaning));
  if (!hf_options_agree(&options, &old))
    hf_analysis_set_options(self->analysis, &options);
}

void hf_options_button_attach(HfOptionsButton *self, HfAnalysis *analysis, HfKind kind)
{
  g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
  guint n_methods = 0;

  for (HfMethod method = 0; method < HF_N_METHODS; method++)
    if (method == HF_METHOD_AUTO || hf_kind_engine(kind)->methods >> method & 1) {
      self->methods[n_methods++] = method;
      gtk_string_list_append(labels, _(hf_method_info(method)->label));
    }
  gtk_drop_down_set_model(self->method, G_LIST_MODEL(labels));
  gtk_widget_set_visible(GTK_WIDGET(self->k), hf_tag_in_kind(HF_TAG_REPLICA, kind));
  self->analysis = g_object_ref(analysis);
  apply(self);
}

static void dispose(GObject *object)
{
  g_clear_object(&HF_OPTIONS_BUTTON(object)->analysis);
  G_OBJECT_CLASS(hf_options_button_parent_class)->dispose(object);
}

static void hf_options_button_class_init(HfOptionsButtonClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/options-button.ui");
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, method);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, meaning);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, complaint);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, time_limit);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, samples);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, seed);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, k);
  gtk_widget_class_bind_template_callback(widget_class, apply);
}

static void hf_options_button_init(HfOptionsButton *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_widget_set_name_for_readers(GTK_WIDGET(self->method), _("Method"));

  GtkEditable *const entries[] = {self->time_limit, self->samples, self->seed, self->k};

  for (guint i = 0; i < G_N_ELEMENTS(entries); i++) {
    g_signal_connect_object(hf_focus_watch_add(GTK_WIDGET(entries[i])), "left", G_CALLBACK(apply),
                            self, G_CONNECT_SWAPPED);
    g_signal_connect_object(entries[i], "activate", G_CALLBACK(apply), self, G_CONNECT_SWAPPED);
  }
}
