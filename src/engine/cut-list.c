#include "engine/cut-list.h"

#include <glib/gi18n.h>

#include "engine/cuts/likeliest.h"

/* Of the time that the list itself leaves. */
#define TOTAL_SHARE 0.1

static void add_cut(HfCutList *list, const HfModel *model, const HfChance *chances,
                    const HfMinimalCut *found)
{
  HfListedCut *cut = g_malloc(sizeof *cut + found->order * sizeof(HfKey));
  *cut = (HfListedCut){1, found->order};
  for (guint i = 0; i < found->order; i++) {
    cut->members[i] = hf_event_at(model, found->events[i]).key;
    cut->probability *= chances[found->events[i]].down;
  }
  /* Rounding must not make a tie rise. */
  if (list->cuts->len > 0)
    cut->probability =
        fmin(cut->probability,
             ((const HfListedCut *)list->cuts->pdata[list->cuts->len - 1])->probability);
  list->total += cut->probability;
  g_ptr_array_add(list->cuts, cut);
}

/* So that a shorter or a filtered list has the shares of the default one. */
static double default_total(HfStaticStructure *structure, HfCutRequest request,
                            const HfBudget *budget)
{
  const HfBudget share = hf_budget_share(budget, TOTAL_SHARE);
  HfEnding ending = HF_ENDED_DONE;
  guint n_proven = 0;
  double total = 0;

  request.count = HF_DEFAULT_CUT_SETS;
  request.max_order = 0;
  g_autoptr(GPtrArray) found =
      hf_find_likeliest_cuts(structure, &request, &share, &n_proven, &ending);
  for (guint i = 0; i < found->len; i++)
    total += exp(-((const HfMinimalCut *)found->pdata[i])->cost / HF_COST_SCALE);
  return total;
}

HfCutList *hf_cut_list_new(const HfModel *model, const HfOptions *options, HfJob *job)
{
  const HfBudget budget =
      hf_budget_new(job, isnan(options->time_limit) ? HF_DEFAULT_TIME_LIMIT : options->time_limit,
                    options->memory_cap);
  const HfKey strategy =
      options->strategy ? options->strategy : hf_model_first(model, HF_TAG_STRATEGY);
  g_autoptr(HfLosses) losses = hf_find_losses(model, strategy, options->down, options->n_down);
  HfCutList *list = g_new(HfCutList, 1);

  *list = (HfCutList){g_ptr_array_new_with_free_func(g_free), .all = TRUE, .n_proven = 1,
                      .max_order = options->cut_order};
  if (losses->fatal) {
    add_cut(list, model, NULL, &(HfMinimalCut){0});
    return list;
  }

  g_autoptr(HfModel) rest = hf_model_after_losses(model, losses);
  g_autoptr(GArray) down = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < losses->down->len; i++) {
    const HfKey key = g_array_index(losses->down, HfKey, i);
    if (hf_model_get(rest, key))
      g_array_append_vals(down, &(guint){hf_event_of(rest, key)}, 1);
  }
  const HfCutRequest request = {options->cut_sets ? options->cut_sets : HF_DEFAULT_CUT_SETS,
                                options->cut_order, (const guint *)down->data, down->len, 0};
  g_autoptr(HfStaticStructure) structure = hf_static_structure_new(
      rest, hf_kind_engine(hf_model_kind(model))->static_logic(rest, strategy));
  HfEnding ending = HF_ENDED_DONE;
  g_autoptr(GPtrArray) found =
      hf_find_likeliest_cuts(structure, &request, &budget, &list->n_proven, &ending);

  for (guint i = 0; i < found->len; i++)
    add_cut(list, rest, structure->logic.chances, found->pdata[i]);
  list->partial = ending != HF_ENDED_DONE;
  list->all = !list->partial && found->len < request.count;
  if (request.max_order > 0 || (!list->all && request.count < HF_DEFAULT_CUT_SETS))
    list->total = fmax(list->total, default_total(structure, request, &budget));
  return list;
}

void hf_cut_list_free(HfCutList *list)
{
  g_ptr_array_unref(list->cuts);
  g_free(list);
}

double hf_cut_list_share(const HfCutList *list, const HfListedCut *cut, const HfResult *result)
{
  return cut->probability / fmax(result->measures[HF_MEASURE_UNRELIABILITY].value, list->total);
}

char *hf_cut_list_describe(const HfCutList *list)
{
  const guint n = list->cuts->len;

  if (list->partial && list->n_proven == 0)
    return g_strdup(_("The list is partial: the search was cut short, and likelier cut sets may be "
                      "missing."));
  if (list->partial)
    return g_strdup_printf(_("The list is partial: the search was cut short, and likelier cut sets "
                             "may be missing after number %u."),
                           list->n_proven);
  if (n == 1 && ((const HfListedCut *)list->cuts->pdata[0])->order == 0)
    return g_strdup(_("The work fails even if nothing else does."));
  if (n == 0 && list->max_order == 0)
    return g_strdup(_("No failures of nodes, links or risks can make the work fail."));
  if (n == 0 && list->max_order == 1)
    return g_strdup(_("There is no single point of failure."));
  if (n == 0)
    return g_strdup_printf(_("No cut set has an order of %u or less."), list->max_order);
  if (list->max_order > 0)
    return g_strdup_printf(list->all ? _("These are all minimal cut sets up to order %u.")
                                     : _("No other minimal cut set up to order %u is likelier."),
                           list->max_order);
  return g_strdup(list->all ? _("These are all the minimal cut sets.")
                            : _("No other minimal cut set is likelier."));
}
