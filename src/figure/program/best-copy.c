/* Where one more copy of a file does the most good. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "engine/program/ranking.h"
#include "figure/plot.h"
#include "figure/program/specs.h"

/* Past this, as with all-terminal reliability, a figure for each file would swamp the others. */
#define MOST_FILES_APART 24

typedef struct {
  HfKey file;
  HfImportance best; /* its key is HF_NO_KEY where no copy helps */
  double unreliability;
  HfMethod method;
} Advice;

static gboolean is_small_with_files(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_FILE) > 0 && hf_program_is_small(model);
}

static gboolean is_large_with_files(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_FILE) > 0 && !hf_program_is_small(model);
}

static gboolean has_few_files(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_FILE) <= MOST_FILES_APART;
}

static const char *name_of(const HfModel *model, HfKey key)
{
  return hf_element_name(hf_model_get(model, key));
}

static int compare_advice(gconstpointer a, gconstpointer b)
{
  double left = ((const Advice *)a)->best.value.value;
  double right = ((const Advice *)b)->best.value.value;
  return (left < right) - (left > right);
}

static GArray *advise(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(Advice));
  HfOptions options = *input->options;
  double deadline =
      hf_now() + (isfinite(options.time_limit) ? options.time_limit : HF_DEFAULT_TIME_LIMIT);
  guint n_files = hf_model_count(input->model, HF_TAG_FILE);
  HfJob quiet = hf_job_quiet(job);
  for (guint i = 0; i < n_files; i++) {
    Advice advice = {.file = hf_model_at(input->model, HF_TAG_FILE, i)->key};
    options.time_limit = MAX(0, deadline - hf_now()) / (n_files - i);
    g_autoptr(HfResult) result =
        hf_program_rank_copies(input->model, advice.file, &options, &quiet, error);
    if (!result || hf_job_fail_if_cancelled(job, error))
      return NULL;
    const GArray *ranking = result->importance;
    if (ranking->len > 0 && g_array_index(ranking, HfImportance, 0).value.value > 0)
      advice.best = g_array_index(ranking, HfImportance, 0);
    advice.unreliability = result->measures[HF_MEASURE_UNRELIABILITY].value;
    advice.method = result->method;
    g_array_append_val(all, advice);
    hf_job_progress(job, (i + 1.0) / n_files);
  }
  g_array_sort(all, compare_advice);
  return g_steal_pointer(&all);
}

static HfFigure *build_best_copies(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(GArray) all = advise(input, job, error);
  if (!all)
    return NULL;
  HfTable *table = hf_table_new();
  hf_table_add_column(table, _("File"), NULL);
  hf_table_add_column(table, _("Best node"), NULL);
  hf_table_add_column(table, _("Unreliability removed"), NULL);
  hf_table_add_column(table, _("Unreliability left"), NULL);
  hf_table_add_column(table, _("Method"), NULL);
  for (guint i = 0; i < all->len; i++) {
    const Advice *advice = &g_array_index(all, Advice, i);
    hf_table_add_row(table);
    hf_table_add_text(table, name_of(input->model, advice->file));
    hf_table_add_text(table,
                      advice->best.key ? name_of(input->model, advice->best.key) : _("None helps"));
    hf_table_add_number(table, advice->best.value.value);
    hf_table_add_number(table, MAX(0, advice->unreliability - advice->best.value.value));
    hf_table_add_text(table, _(hf_method_info(advice->method)->label));
  }
  return hf_table_figure_new(_("One More Copy"), table);
}

#define BEST_COPIES                                                                                \
  .name = "best-copies", .title = N_("One More Copy"),                                             \
  .explanation = N_("For each file, the node on which one more copy would do the most good."),     \
  .group = HF_GROUP_WEAK_SPOT, .needs = HF_NEEDS_MODEL, .build = build_best_copies

const HfFigureSpec hf_best_copies_figure = {BEST_COPIES, .applies = is_small_with_files};
const HfFigureSpec hf_costly_best_copies_figure = {BEST_COPIES, .applies = is_large_with_files,
                                                   .costly = TRUE};

static HfFigure *build_best_copy(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(HfResult) result =
      hf_program_rank_copies(input->model, input->subject, input->options, job, error);
  if (!result)
    return NULL;
  g_autofree char *title =
      g_strdup_printf(_("Nodes for One More Copy of %s"), name_of(input->model, input->subject));
  HfRanking *ranking =
      hf_ranking_new(title, _("Node"), (HfPlotAxis){.title = _("Unreliability removed")});
  for (guint i = 0; i < result->importance->len; i++) {
    HfImportance gain = g_array_index(result->importance, HfImportance, i);
    hf_ranking_add(ranking, name_of(input->model, gain.key), NULL, gain.value, gain.key);
  }
  HfFigure *figure = hf_ranking_finish(ranking);
  if (result->importance->len == 0)
    figure->note = g_strdup(_("Every node has a copy of this file already."));
  return figure;
}

const HfFigureSpec hf_best_copy_figure = {
    .name = "best-copy",
    .title = N_("Next Copy"),
    .explanation = N_("The unreliability that would go away with one more copy of this file, for "
                      "each node that lacks it."),
    .group = HF_GROUP_COMPARE,
    .needs = HF_NEEDS_MODEL,
    .costly = TRUE,
    .applies = has_few_files,
    .build = build_best_copy,
    .beside = "network",
    .each = HF_TAG_FILE,
};
