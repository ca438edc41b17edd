/* The tables of the likeliest minimal cut sets. */
#include "figure/cut-figures.h"

#include <glib/gi18n.h>

#include "engine/cut-list.h"
#include "figure/catalog.h"
#include "figure/naming.h"

char *hf_cut_share_text(double share)
{
  int digits = 3;

  while (digits < 9 && g_str_equal(hf_number_rounded(100 * share, digits).text, "100"))
    digits++;
  return g_strconcat(hf_number_rounded(100 * share, digits).text, "%", NULL);
}

static void add_cut(HfTable *table, const HfNaming *naming, const HfListedCut *cut, double share)
{
  g_autoptr(GString) names = g_string_new(cut->order == 0 ? "–" : NULL);
  g_autofree char *percent = hf_cut_share_text(share);

  hf_table_add_row(table);
  for (guint i = 0; i < cut->order; i++) {
    g_autofree char *name = hf_naming_of(naming, cut->members[i]);

    g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", name);
    hf_table_cut(table, cut->members[i]);
  }
  hf_table_add_text(table, names->str);
  hf_table_add_number(table, cut->order);
  hf_table_add_number_as(table, cut->probability, hf_number_rounded(cut->probability, 3).text);
  hf_table_add_number_as(table, share, percent);
}

static HfFigure *build_list(const HfFigureInput *input, const HfFigureSpec *spec, guint max_order,
                            HfJob *job, GError **error)
{
  HfOptions options = *input->options;

  options.cut_order = max_order;

  g_autoptr(HfCutList) list = hf_cut_list_new(input->model, &options, job);
  g_autoptr(HfNaming) naming = hf_naming_new(input->model);
  HfTable *table = hf_table_new();

  hf_table_add_column(table, _("Cut set"), NULL);
  hf_table_add_column(table, C_("cut set", "Order"), NULL);
  hf_table_add_column(table, _("Probability"), NULL);
  hf_table_add_column(table, _("Share"), NULL);
  for (guint i = 0; i < list->cuts->len; i++)
    add_cut(table, naming, list->cuts->pdata[i],
            hf_cut_list_share(list, list->cuts->pdata[i], input->result));

  HfFigure *figure = hf_table_figure_new(_(spec->title), table);

  figure->note = hf_cut_list_describe(list);
  return figure;
}

static const HfFigureSpec single_figure, double_figure;

static HfFigure *build_any(const HfFigureInput *input, HfJob *job, GError **error)
{
  return build_list(input, &hf_cut_sets_figure, input->options->cut_order, job, error);
}

static HfFigure *build_single(const HfFigureInput *input, HfJob *job, GError **error)
{
  return build_list(input, &single_figure, 1, job, error);
}

static HfFigure *build_double(const HfFigureInput *input, HfJob *job, GError **error)
{
  return build_list(input, &double_figure, 2, job, error);
}

#define CUT_SETS .group = HF_GROUP_WEAK_SPOT, .needs = HF_NEEDS_RESULT, .beside = HF_MAIN_DIAGRAM

const HfFigureSpec hf_cut_sets_figure = {
    CUT_SETS,
    .name = "cut-sets",
    .title = N_("Cut Sets"),
    .explanation = N_("The likeliest ways to fail. The work fails when all members of a row are "
                      "down, and needs no other failure for that."),
    .build = build_any,
    .choice = N_("Any Order"),
    .variants = (const HfFigureSpec *const[]){&single_figure, &double_figure, NULL},
};

static const HfFigureSpec single_figure = {
    CUT_SETS,
    .name = "single-failures",
    .title = N_("Single Points of Failure"),
    .explanation = N_("The nodes, links and risks whose failure alone makes the work fail."),
    .build = build_single,
    .choice = N_("Single"),
};

static const HfFigureSpec double_figure = {
    CUT_SETS,
    .name = "double-failures",
    .title = N_("Single and Double Failures"),
    .explanation = N_("The likeliest ways to fail that take one or two failures."),
    .build = build_double,
    .choice = N_("Single and Double"),
};
