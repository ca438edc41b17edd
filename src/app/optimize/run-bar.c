#include "app/optimize/run-bar.h"

#include <glib/gi18n.h>

#include "app/widgets.h"
#include "config.h"

struct _HfRunBar {
  GtkBox parent_instance;
  GtkButton *button;
  GtkLabel *headline, *detail;
  GtkProgressBar *progress;
  gboolean running;
};

G_DEFINE_FINAL_TYPE(HfRunBar, hf_run_bar, GTK_TYPE_BOX)

static void on_clicked(HfRunBar *self)
{
  g_signal_emit_by_name(self, self->running ? "stop" : "run");
}

void hf_run_bar_set_running(HfRunBar *self, gboolean running)
{
  GtkWidget *button = GTK_WIDGET(self->button);
  self->running = running;
  gtk_button_set_label(self->button, running ? _("_Stop") : _("_Run"));
  hf_widget_set_class(button, "suggested-action", !running);
  gtk_progress_bar_set_fraction(self->progress, 0);
  gtk_widget_set_visible(GTK_WIDGET(self->progress), running);
}

void hf_run_bar_set_progress(HfRunBar *self, double fraction)
{
  gtk_progress_bar_set_fraction(self->progress, fraction);
}

void hf_run_bar_say(HfRunBar *self, const char *headline, const char *detail)
{
  gtk_label_set_text(self->headline, headline);
  gtk_label_set_text(self->detail, detail ? detail : "");
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->detail), detail);
  gtk_widget_set_visible(GTK_WIDGET(self->detail), detail && *detail);
  gtk_widget_remove_css_class(GTK_WIDGET(self->detail), "error");
}

void hf_run_bar_complain(HfRunBar *self, const char *headline, const char *reason)
{
  g_autofree char *sentence = hf_capitalize(reason);
  hf_run_bar_say(self, headline, sentence);
  gtk_widget_add_css_class(GTK_WIDGET(self->detail), "error");
}

static void hf_run_bar_class_init(HfRunBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_signal_new("run", HF_TYPE_RUN_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("stop", HF_TYPE_RUN_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/run-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, HfRunBar, button);
  gtk_widget_class_bind_template_child(widget_class, HfRunBar, headline);
  gtk_widget_class_bind_template_child(widget_class, HfRunBar, detail);
  gtk_widget_class_bind_template_child(widget_class, HfRunBar, progress);
  gtk_widget_class_bind_template_callback(widget_class, on_clicked);
}

static void hf_run_bar_init(HfRunBar *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_run_bar_set_running(self, FALSE);
}
