/* The figures of importance, for every kind that has it. */
#include <glib/gi18n.h>

#include "engine/importance-sums.h"
#include "figure/catalog.h"
#include "figure/naming.h"
#include "figure/plot.h"

/* A type keeps its colour, whatever the order of the bars. */
static HfBarGroup group_of(const HfModel *model, HfKey key)
{
  const HfElement *element = hf_model_get(model, key);
  const HfNode *node = hf_as_node(element);
  HfBarGroup group = {hf_element_type(model, element).label, 0};

  if (node && node->role != HF_ROLE_SERVER && hf_model_count(model, HF_TAG_TASK) > 0)
    group.color = node->role == HF_ROLE_SWITCH ? 3 : 4;
  else if (hf_as_task(element) || hf_as_version(element))
    group.color = 1;
  else if (hf_as_link(element))
    group.color = 2;
  else if (hf_as_risk(element))
    group.color = 5;
  return group;
}

static HfFigure *build_elements(const HfFigureInput *input, HfJob *job, GError **error)
{
  const GArray *importance = input->result->importance;
  g_autoptr(HfNaming) naming = hf_naming_new(input->model);
  HfRanking *ranking =
      hf_ranking_new(_(hf_importance_figure.title), _("Element"),
                     (HfPlotAxis){.title = _("Unreliability removed if it never failed")});

  for (guint i = 0; i < importance->len; i++) {
    const HfImportance *item = &g_array_index(importance, HfImportance, i);
    g_autofree char *name = hf_naming_of(naming, item->key);
    HfBarGroup type = group_of(input->model, item->key);

    hf_ranking_add(ranking, name, &type, item->value, item->key);
  }
  return hf_ranking_finish(ranking);
}

static HfFigure *build_sums(const HfFigureInput *input, const HfFigureSpec *spec, HfSumBy by)
{
  g_autoptr(GArray) sums = hf_importance_sums(input->model, input->result->importance, by);
  HfRanking *ranking =
      hf_ranking_new(_(spec->title), _("Group"), (HfPlotAxis){.title = _("Summed importance")});

  for (guint i = 0; i < sums->len; i++) {
    const HfImportanceSum *sum = &g_array_index(sums, HfImportanceSum, i);
    g_autofree char *name = g_strdup_printf("%s (%u)", sum->name, sum->keys->len);

    hf_ranking_add(ranking, name, NULL, sum->value, HF_NO_KEY);
    hf_ranking_light(ranking, sum->keys);
  }
  return hf_ranking_finish(ranking);
}

static const HfFigureSpec by_type_figure, by_rack_figure, by_risk_figure, measures_figure;

static HfFigure *build_by_type(const HfFigureInput *input, HfJob *job, GError **error)
{
  return build_sums(input, &by_type_figure, HF_SUM_BY_TYPE);
}

static HfFigure *build_by_rack(const HfFigureInput *input, HfJob *job, GError **error)
{
  return build_sums(input, &by_rack_figure, HF_SUM_BY_RACK);
}

static HfFigure *build_by_risk(const HfFigureInput *input, HfJob *job, GError **error)
{
  return build_sums(input, &by_risk_figure, HF_SUM_BY_RISK);
}

static void add_rounded(HfTable *table, double number)
{
  hf_table_add_number_as(table, number, isnan(number) ? "–" : hf_number_rounded(number, 4).text);
}

static HfFigure *build_measures(const HfFigureInput *input, HfJob *job, GError **error)
{
  const GArray *importance = input->result->importance;
  g_autoptr(HfNaming) naming = hf_naming_new(input->model);
  HfTable *table = hf_table_new();
  gboolean estimated = FALSE;

  hf_table_add_column(table, _("Element"), NULL);
  hf_table_add_column(table, _("Improvement potential"), NULL);
  hf_table_add_column(table, _("Birnbaum"), NULL);
  hf_table_add_column(table, _("Criticality"), NULL);
  hf_table_add_column(table, _("RAW"), NULL);
  for (guint i = 0; i < importance->len; i++) {
    const HfImportance *item = &g_array_index(importance, HfImportance, i);
    g_autofree char *name = hf_naming_of(naming, item->key);

    hf_table_add_row(table);
    hf_table_add_text(table, name);
    add_rounded(table, item->value.value);
    add_rounded(table, item->birnbaum.value);
    add_rounded(table, item->criticality.value);
    add_rounded(table, item->raw.value);
    hf_table_light(table, item->key);
    estimated |= item->value.low < item->value.high;
  }

  HfFigure *figure = hf_table_figure_new(_(measures_figure.title), table);

  if (estimated)
    figure->note = g_strdup(_("These are estimates. The bars of each element show how precise."));
  return figure;
}

static gboolean has_racks(const HfModel *model)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++)
    if (hf_model_node_at(model, i)->role == HF_ROLE_SWITCH)
      return TRUE;
  return FALSE;
}

static gboolean has_risks(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_RISK) > 0;
}

static gboolean has_factors(const HfModel *model)
{
  return hf_kind_engine(hf_model_kind(model))->has_importance_factors;
}

#define IMPORTANCE                                                                                 \
  .group = HF_GROUP_WEAK_SPOT, .needs = HF_NEEDS_IMPORTANCE, .beside = HF_MAIN_DIAGRAM

const HfFigureSpec hf_importance_figure = {
    IMPORTANCE,
    .name = "importance",
    .title = N_("Importance"),
    .explanation = N_("How much unreliability would go away if an element never failed. The "
                      "longest bar is the weak spot."),
    .build = build_elements,
    .choice = N_("Each Element"),
    .variants = (const HfFigureSpec *const[]){&by_type_figure, &by_rack_figure, &by_risk_figure,
                                              &measures_figure, NULL},
};

static const HfFigureSpec by_type_figure = {
    IMPORTANCE,
    .name = "importance-by-type",
    .title = N_("Importance by Type"),
    .explanation = N_("The importance of all elements of a type, summed. Their number stands in "
                      "brackets."),
    .build = build_by_type,
    .choice = N_("By Type"),
};

static const HfFigureSpec by_rack_figure = {
    IMPORTANCE,
    .name = "importance-by-rack",
    .title = N_("Importance by Rack"),
    .explanation = N_("The importance of a switch, its servers, their links and the risks within "
                      "them, summed. Their number stands in brackets."),
    .applies = has_racks,
    .build = build_by_rack,
    .choice = N_("By Rack"),
};

static const HfFigureSpec by_risk_figure = {
    IMPORTANCE,
    .name = "importance-by-risk",
    .title = N_("Importance by Risk"),
    .explanation = N_("The importance of a risk and of its members’ own failures, summed. An "
                      "element counts in each of its risks."),
    .applies = has_risks,
    .build = build_by_risk,
    .choice = N_("By Risk"),
};

static const HfFigureSpec measures_figure = {
    IMPORTANCE,
    .name = "importance-measures",
    .title = N_("Importance Measures"),
    .explanation = N_("Birnbaum is the chance that an element decides the outcome, criticality its "
                      "share of the failures, and RAW the factor by which they rise while it is "
                      "down."),
    .applies = has_factors,
    .build = build_measures,
    .choice = N_("All Measures"),
};
