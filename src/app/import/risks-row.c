#include "app/import/risks-row.h"

#include <glib/gi18n.h>

struct _HfRisksRow {
  AdwComboRow parent_instance;

  GPtrArray *choices; /* of each item; the first is NULL */
};

G_DEFINE_FINAL_TYPE(HfRisksRow, hf_risks_row, ADW_TYPE_COMBO_ROW)

static void offer(HfRisksRow *self, GtkStringList *titles, const char *title, const char *choice)
{
  gtk_string_list_append(titles, hf_excerpt(title).text);
  g_ptr_array_add(self->choices, g_strdup(choice));
}

void hf_risks_row_fill(HfRisksRow *self, const HfParsedGraph *parsed)
{
  const HfRiskAttributes *found = &parsed->risk_attributes;
  const guint n_likely = found->likely->len;
  const gboolean states_risks = found->chosen->len > 0 || parsed->stated_risks;
  g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);

  g_ptr_array_set_size(self->choices, 0);
  if (states_risks)
    offer(self, titles, found->chosen->len == 1 ? found->chosen->pdata[0] : _("Automatic"), NULL);
  offer(self, titles, C_("attribute", "None"), states_risks ? HF_RISKS_BY_NONE : NULL);
  for (guint i = 0; i < n_likely + found->others->len; i++) {
    const char *name = i < n_likely ? found->likely->pdata[i] : found->others->pdata[i - n_likely];
    /* A choice parts names at commas, and has two words of its own. Letter case does not count. */
    g_autofree char *choice = g_strdelimit(g_ascii_strup(name, -1), ",", ' ');
    offer(self, titles, name, choice);
    if (i + 1 == n_likely && n_likely > 1)
      offer(self, titles, _("All of the above"), HF_RISKS_BY_ALL);
  }
  adw_combo_row_set_model(ADW_COMBO_ROW(self), G_LIST_MODEL(titles));
}

gboolean hf_risks_row_has_choices(HfRisksRow *self)
{
  return self->choices->len > 1;
}

const char *hf_risks_row_choice(HfRisksRow *self)
{
  const guint item = adw_combo_row_get_selected(ADW_COMBO_ROW(self));

  return item < self->choices->len ? self->choices->pdata[item] : NULL;
}

static void hf_risks_row_finalize(GObject *object)
{
  g_ptr_array_unref(HF_RISKS_ROW(object)->choices);
  G_OBJECT_CLASS(hf_risks_row_parent_class)->finalize(object);
}

static void hf_risks_row_class_init(HfRisksRowClass *class)
{
  G_OBJECT_CLASS(class)->finalize = hf_risks_row_finalize;
}

static void hf_risks_row_init(HfRisksRow *self)
{
  self->choices = g_ptr_array_new_with_free_func(g_free);
}
