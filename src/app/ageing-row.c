#include "app/ageing-row.h"

#include <glib/gi18n.h>

#include "app/life/records-dialog.h"
#include "app/property-row.h"
#include "app/results/figure-view.h"
#include "app/widgets.h"
#include "figure/life/hazard-curve.h"
#include "model/number.h"
#include "model/units.h"

#define MOST_CURVES 6
#define CURVE_HEIGHT 110

struct _HfAgeingRow {
  AdwExpanderRow parent;
  GtkLabel *mean_life;
  GtkWidget *caption, *curve; /* NULL until it is first opened, as the label */
  HfDocument *document;
  GArray *keys;
  gboolean was_set;
};

G_DEFINE_FINAL_TYPE(HfAgeingRow, hf_ageing_row, ADW_TYPE_EXPANDER_ROW)

/* What the elements that have no reliability have in common. */
typedef struct {
  guint count, n_wearing, n_early;
  gboolean is_set;
  double shortest, longest; /* mean life */
  HfLife laws[MOST_CURVES]; /* the first that differ and can fail */
  guint n_laws;
} AgeingSurvey;

static void add_law(AgeingSurvey *survey, HfLife life)
{
  for (guint i = 0; i < survey->n_laws; i++)
    if (survey->laws[i].rate == life.rate && survey->laws[i].shape == life.shape &&
        survey->laws[i].age == life.age)
      return;
  if (survey->n_laws < MOST_CURVES)
    survey->laws[survey->n_laws++] = life;
}

static AgeingSurvey survey_elements(HfAgeingRow *self)
{
  AgeingSurvey survey = {.shortest = INFINITY};
  for (guint i = 0; i < self->keys->len; i++) {
    const HfElement *element =
        hf_model_get(hf_document_model(self->document), g_array_index(self->keys, HfKey, i));
    if (!element || !isnan(hf_element_life(element).reliability))
      continue;
    const HfLife life = hf_element_life(element);
    survey.count++;
    survey.n_wearing += life.shape > 1;
    survey.n_early += life.shape < 1;
    survey.is_set |= life.shape != 1 || life.age != 0;
    survey.shortest = fmin(survey.shortest, hf_life_mean(life));
    survey.longest = fmax(survey.longest, hf_life_mean(life));
    if (life.rate > 0)
      add_law(&survey, life);
  }
  return survey;
}

static const char *describe(const AgeingSurvey *survey)
{
  if (survey->n_wearing == survey->count)
    return _("Wears out");
  if (survey->n_early == survey->count)
    return _("Fails early");
  return survey->n_wearing + survey->n_early > 0 ? _("Various") : _("Constant rate");
}

static void show_laws(HfAgeingRow *self, const AgeingSurvey *survey)
{
  const HfTimeUnit unit = hf_model_root(hf_document_model(self->document))->time_unit;
  const HfNumberText shortest = hf_number_rounded(survey->shortest, 4);
  const HfNumberText longest = hf_number_rounded(survey->longest, 4);
  g_autofree char *span = g_str_equal(shortest.text, longest.text)
                              ? g_strdup(shortest.text)
                              : g_strdup_printf(_("%s to %s"), shortest.text, longest.text);
  g_autofree char *text =
      survey->n_laws == 0 ? g_strdup(_("It never fails. Give it a failure rate or an MTBF."))
                          /* Translators: a time, and its unit. */
                          : g_strdup_printf(_("Mean life: %s %s"), span, hf_time_unit_symbol(unit));
  g_autofree char *caption = g_strdup_printf(_("Hazard rate (1/%s) by age (%s)"),
                                             hf_time_unit_symbol(unit), hf_time_unit_symbol(unit));
  g_autoptr(HfFigure) curve =
      survey->n_laws > 0 ? hf_hazard_curve_new(survey->laws, survey->n_laws, unit) : NULL;
  gtk_label_set_text(self->mean_life, text);
  hf_label_show_text(GTK_LABEL(self->caption), curve ? caption : NULL);
  hf_figure_view_set_figure(HF_FIGURE_VIEW(self->curve), curve);
  gtk_widget_set_visible(self->curve, curve != NULL);
}

static void follow_document(HfAgeingRow *self)
{
  const AgeingSurvey survey = survey_elements(self);
  const gboolean opens = survey.is_set && !self->was_set;
  self->was_set = survey.is_set;
  gtk_widget_set_visible(GTK_WIDGET(self), survey.count > 0);
  adw_expander_row_set_subtitle(ADW_EXPANDER_ROW(self), describe(&survey));
  if (opens)
    adw_expander_row_set_expanded(ADW_EXPANDER_ROW(self), TRUE);
  if (self->curve)
    show_laws(self, &survey);
}

static void on_fit(HfAgeingRow *self)
{
  GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
  if (root && self->document)
    hf_records_dialog_present(GTK_WINDOW(root), self->document, (HfKey *)self->keys->data,
                              self->keys->len, HF_APPLY_WEIBULL_FIT);
}

static GtkWidget *summary_new(HfAgeingRow *self)
{
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
  GtkWidget *fit = gtk_button_new_with_label(_("Fit to Life Data…"));
  self->mean_life = GTK_LABEL(hf_label_new("", NULL));
  self->caption = hf_label_new("", "caption");
  self->curve = g_object_new(HF_TYPE_FIGURE_VIEW, "compact", TRUE, "height-request", CURVE_HEIGHT,
                             "vexpand", FALSE, NULL);
  g_object_set(self->mean_life, "wrap", TRUE, "max-width-chars", 20, NULL);
  g_object_set(self->caption, "wrap", TRUE, "max-width-chars", 20, NULL);
  gtk_widget_add_css_class(self->caption, "dim-label");
  g_signal_connect_object(fit, "clicked", G_CALLBACK(on_fit), self, G_CONNECT_SWAPPED);
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->mean_life));
  gtk_box_append(GTK_BOX(box), self->caption);
  gtk_box_append(GTK_BOX(box), self->curve);
  gtk_box_append(GTK_BOX(box), fit);

  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "activatable", FALSE, "selectable", FALSE,
                                "focusable", FALSE, "child", box, NULL);
  gtk_widget_add_css_class(row, "property-row");
  return row;
}

/* Most selections never need the content, so it is made when the row is first opened. */
static void on_expanded(HfAgeingRow *self)
{
  static const char *const names[] = {"shape", "age"};
  if (self->curve || !self->document || !adw_expander_row_get_expanded(ADW_EXPANDER_ROW(self)))
    return;
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    adw_expander_row_add_row(ADW_EXPANDER_ROW(self),
                             hf_property_row_new(self->document, (HfKey *)self->keys->data,
                                                 self->keys->len,
                                                 hf_property_find(HF_TAG_NODE, names[i])));
  adw_expander_row_add_row(ADW_EXPANDER_ROW(self), summary_new(self));
  const AgeingSurvey survey = survey_elements(self);
  show_laws(self, &survey);
}

static void hf_ageing_row_dispose(GObject *object)
{
  HfAgeingRow *self = HF_AGEING_ROW(object);
  if (self->document)
    g_signal_handlers_disconnect_by_data(self->document, self);
  g_clear_object(&self->document);
  g_clear_pointer(&self->keys, g_array_unref);
  G_OBJECT_CLASS(hf_ageing_row_parent_class)->dispose(object);
}

static void hf_ageing_row_class_init(HfAgeingRowClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_ageing_row_dispose;
}

static void hf_ageing_row_init(HfAgeingRow *self)
{
  self->keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(self), _("Ageing"));
  g_signal_connect(self, "notify::expanded", G_CALLBACK(on_expanded), NULL);
}

GtkWidget *hf_ageing_row_new(HfDocument *document, const HfKey *keys, guint n_keys)
{
  HfAgeingRow *self = g_object_new(HF_TYPE_AGEING_ROW, NULL);
  g_array_append_vals(self->keys, keys, n_keys);
  self->document = g_object_ref(document);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(follow_document), self);
  follow_document(self);
  return GTK_WIDGET(self);
}
