#include "app/optimize/optimize-form.h"

#include <glib/gi18n.h>
#include <math.h>

#include "config.h"

#define USUAL_EXTRA_COPIES 2

typedef enum { PRESET_DEFAULT, PRESET_PAPER, PRESET_CUSTOM } Preset;

struct _HfOptimizeForm {
  GtkBox parent_instance;
  AdwActionRow *extra_row;
  AdwComboRow *objective, *method, *preset;
  GtkWidget *time_row, *genetic_row;
  GtkSwitch *by_budget, *restart;
  GtkSpinButton *extra_copies, *time_limit, *seed;
  GtkSpinButton *population, *generations, *patience, *crossover_rate, *mutation_rate;
  GtkSpinButton *local_trials;
  gboolean showing;       /* the widgets change by themselves */
  gboolean budget_chosen; /* by the user */
};

G_DEFINE_FINAL_TYPE(HfOptimizeForm, hf_optimize_form, GTK_TYPE_BOX)

static double entered(GtkSpinButton *button)
{
  gtk_spin_button_update(button);
  return gtk_spin_button_get_value(button);
}

static HfGeneticSettings read_genetic(HfOptimizeForm *self)
{
  return (HfGeneticSettings){
      .population = (guint)entered(self->population),
      .generations = (guint)entered(self->generations),
      .patience = (guint)entered(self->patience),
      .crossover_rate = entered(self->crossover_rate),
      .mutation_rate = entered(self->mutation_rate),
      .local_trials = (guint)entered(self->local_trials),
      .restarts = gtk_switch_get_active(self->restart) ? HF_RESTART_UNTIL_LIMIT : 0,
  };
}

HfOptimizeOptions hf_optimize_form_read(HfOptimizeForm *self)
{
  HfOptimizeOptions options = {
      .extra_copies = (guint)entered(self->extra_copies),
      .objective = adw_combo_row_get_selected(self->objective),
      .search = adw_combo_row_get_selected(self->method),
      .genetic = read_genetic(self),
      .by_budget = gtk_switch_get_active(self->by_budget),
      .time_limit = entered(self->time_limit),
      .seed = (guint64)entered(self->seed),
  };
  if (options.search == HF_SEARCH_EXHAUSTIVE)
    options.time_limit = INFINITY;
  self->budget_chosen = TRUE;
  return options;
}

static void on_preset(HfOptimizeForm *self)
{
  const Preset preset = adw_combo_row_get_selected(self->preset);
  if (preset == PRESET_CUSTOM)
    return;
  const HfGeneticSettings settings =
      preset == PRESET_PAPER ? hf_genetic_paper() : hf_genetic_defaults();
  self->showing = TRUE;
  gtk_spin_button_set_value(self->population, settings.population);
  gtk_spin_button_set_value(self->generations, settings.generations);
  gtk_spin_button_set_value(self->patience, settings.patience);
  gtk_spin_button_set_value(self->crossover_rate, settings.crossover_rate);
  gtk_spin_button_set_value(self->mutation_rate, settings.mutation_rate);
  gtk_spin_button_set_value(self->local_trials, settings.local_trials);
  gtk_switch_set_active(self->restart, settings.restarts > 0);
  self->showing = FALSE;
  /* On a model as small as the paper's, the automatic method would never get to use them. */
  if (preset == PRESET_PAPER)
    adw_combo_row_set_selected(self->method, HF_SEARCH_GENETIC);
}

static void on_genetic_edited(HfOptimizeForm *self)
{
  if (!self->showing)
    adw_combo_row_set_selected(self->preset, PRESET_CUSTOM);
}

static void on_budget_edited(HfOptimizeForm *self)
{
  self->budget_chosen |= !self->showing;
}

static void on_method(HfOptimizeForm *self)
{
  const gboolean breeds = adw_combo_row_get_selected(self->method) != HF_SEARCH_EXHAUSTIVE;
  gtk_widget_set_sensitive(self->time_row, breeds);
  gtk_widget_set_sensitive(self->genetic_row, breeds);
}

void hf_optimize_form_show_room(HfOptimizeForm *self, const HfModel *model, HfKey strategy)
{
  guint64 room = 0;
  const gboolean known = hf_optimize_room(model, &room, NULL);
  const guint shown = (guint)MIN(room, G_MAXUINT);
  g_autofree char *subtitle =
      g_strdup_printf(ngettext("Room for %u copy", "Room for %u copies", shown), shown);
  adw_action_row_set_subtitle(self->extra_row, known ? subtitle : "");
  if (self->budget_chosen)
    return;

  g_autoptr(GArray) copies = strategy ? hf_model_children(model, strategy) : NULL;
  const guint tasks = hf_model_count(model, HF_TAG_TASK);
  const guint wanted = copies && copies->len > tasks ? copies->len - tasks : USUAL_EXTRA_COPIES;
  self->showing = TRUE;
  gtk_spin_button_set_value(self->extra_copies, MIN(wanted, shown));
  self->showing = FALSE;
}

static void hf_optimize_form_class_init(HfOptimizeFormClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/optimize-form.ui");
#define BIND(name) gtk_widget_class_bind_template_child(widget_class, HfOptimizeForm, name)
  BIND(extra_row);
  BIND(objective);
  BIND(method);
  BIND(preset);
  BIND(time_row);
  BIND(genetic_row);
  BIND(by_budget);
  BIND(restart);
  BIND(extra_copies);
  BIND(time_limit);
  BIND(seed);
  BIND(population);
  BIND(generations);
  BIND(patience);
  BIND(crossover_rate);
  BIND(mutation_rate);
  BIND(local_trials);
#undef BIND
  gtk_widget_class_bind_template_callback(widget_class, on_preset);
  gtk_widget_class_bind_template_callback(widget_class, on_genetic_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_budget_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_method);
}

static void hf_optimize_form_init(HfOptimizeForm *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  gtk_spin_button_set_value(self->time_limit, HF_DEFAULT_TIME_LIMIT);
  gtk_spin_button_set_value(self->seed, (double)hf_optimize_options_default().seed);
  on_preset(self);
}
