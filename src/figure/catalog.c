#include "figure/catalog.h"

#include <glib/gi18n.h>

#include "model/error.h"

const char *hf_figure_group_title(HfFigureGroup group)
{
  static const char *const titles[HF_N_GROUPS] = {
      [HF_GROUP_MODEL] = N_("Model"),
      [HF_GROUP_SUMMARY] = N_("Summary"),
      [HF_GROUP_DISTRIBUTION] = N_("Distribution"),
      [HF_GROUP_WEAK_SPOT] = N_("Weak Spot"),
      [HF_GROUP_COMPARE] = N_("Compare"),
      [HF_GROUP_METHOD] = N_("Method"),
      [HF_GROUP_VERIFY] = N_("Verify"),
      [HF_GROUP_SWEEP] = N_("Sweeps"),
  };

  return _(titles[group]);
}

static const HfKindFigures *figures_of(HfKind kind)
{
  static const HfKindFigures *const kinds[HF_N_KINDS] = {&hf_replicated_figures,
                                                         &hf_schedule_figures, &hf_program_figures,
                                                         &hf_nversion_figures, &hf_server_figures};

  return kinds[kind];
}

static void clear_entry(gpointer data)
{
  HfFigureEntry *entry = data;

  g_free(entry->name);
  g_free(entry->title);
}

static void add_entries(GArray *entries, const HfFigureSpec *spec, const HfModel *model,
                        gboolean is_variant)
{
  if (hf_catalog_find(entries, spec->name) || (spec->applies && !spec->applies(model)))
    return;
  if (spec->each == HF_TAG_NONE) {
    HfFigureEntry entry = {spec, HF_NO_KEY, g_strdup(spec->name), g_strdup(_(spec->title)),
                           is_variant};

    g_array_append_val(entries, entry);
    for (guint i = 0; spec->variants && spec->variants[i]; i++)
      add_entries(entries, spec->variants[i], model, TRUE);
    return;
  }
  for (guint i = 0; i < hf_model_count(model, spec->each); i++) {
    const HfElement *subject = hf_model_at(model, spec->each, i);
    HfFigureEntry entry = {
        spec, subject->key, g_strdup_printf("%s:%s", spec->name, subject->id),
        /* Translators: a sort of figure, such as "Sweep", and the name of one of them. */
        g_strdup_printf(C_("figure", "%s: %s"), _(spec->title), hf_element_name(subject)),
        is_variant};

    g_array_append_val(entries, entry);
  }
}

gboolean hf_catalog_offers(const HfModel *model, const HfFigureSpec *spec, HfKey subject)
{
  return (!spec->applies || spec->applies(model)) &&
         (spec->each == HF_TAG_NONE || hf_model_get(model, subject));
}

static int compare_groups(gconstpointer a, gconstpointer b)
{
  return (int)((const HfFigureEntry *)a)->spec->group -
         (int)((const HfFigureEntry *)b)->spec->group;
}

GArray *hf_catalog_list(const HfModel *model)
{
  const HfKindFigures *figures = figures_of(hf_model_kind(model));
  GArray *entries = g_array_new(FALSE, FALSE, sizeof(HfFigureEntry));

  g_array_set_clear_func(entries, clear_entry);
  add_entries(entries, &hf_measures_figure, model, FALSE);
  for (guint i = 0; figures->specs[i]; i++)
    add_entries(entries, figures->specs[i], model, FALSE);
  add_entries(entries, &hf_sweep_figure, model, FALSE);
  g_array_sort(entries, compare_groups);
  return entries;
}

const HfFigureEntry *hf_catalog_find(const GArray *entries, const char *name)
{
  for (guint i = 0; i < entries->len; i++)
    if (g_strcmp0(g_array_index(entries, HfFigureEntry, i).name, name) == 0)
      return &g_array_index(entries, HfFigureEntry, i);
  return NULL;
}

const HfFigureEntry *hf_catalog_beside(const GArray *entries, HfKind kind, const HfFigureSpec *spec)
{
  const char *diagram = figures_of(kind)->diagram ? figures_of(kind)->diagram : "network";

  return hf_catalog_find(entries,
                         g_strcmp0(spec->beside, HF_MAIN_DIAGRAM) == 0 ? diagram : spec->beside);
}

gboolean hf_catalog_result_suffices(const HfFigureSpec *spec, const HfResult *result)
{
  return spec->needs < HF_NEEDS_RESULT ||
         (result && (spec->needs == HF_NEEDS_RESULT || result->importance));
}

/* Gives `input` what the figure needs. `*made` is the result, if one had to be computed. */
static gboolean prepare(const HfFigureSpec *spec, HfFigureInput *input, HfResult **made, HfJob *job,
                        GError **error)
{
  if (spec->needs == HF_NEEDS_MODEL) {
    g_autoptr(GArray) problems = hf_model_problems_of(input->model, input->options->strategy);

    return problems->len == 0 ||
           hf_fail(error, HF_ERROR_PROBLEMS, "%s", g_array_index(problems, HfProblem, 0).message);
  }
  if (hf_catalog_result_suffices(spec, input->result))
    return TRUE;

  HfOptions options = *input->options;

  options.importance = spec->needs == HF_NEEDS_IMPORTANCE;
  input->result = *made = hf_analyze(input->model, &options, job, error);
  return *made && (hf_catalog_result_suffices(spec, *made) ||
                   (!hf_job_fail_if_cancelled(job, error) &&
                    hf_fail(error, HF_ERROR_UNSUPPORTED, "%s",
                            _("This analysis gave no importance. Try another method, or a longer "
                              "time limit."))));
}

HfFigure *hf_catalog_build(const HfFigureSpec *spec, const HfFigureInput *input, HfJob *job,
                           GError **error)
{
  HfFigureInput full = *input;
  g_autoptr(HfResult) made = NULL;

  return prepare(spec, &full, &made, job, error) ? spec->build(&full, job, error) : NULL;
}

GBytes *hf_catalog_write(const HfFigureSpec *spec, const HfTextFormat *format,
                         const HfFigureInput *input, HfJob *job, GError **error)
{
  HfFigureInput full = *input;
  g_autoptr(HfResult) made = NULL;
  char *text = prepare(spec, &full, &made, job, error) ? format->write(&full, error) : NULL;

  return text ? g_bytes_new_take(text, strlen(text)) : NULL;
}
