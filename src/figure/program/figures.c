/* The figures of distributed programs. */
#include <glib/gi18n.h>

#include "engine/describe.h"
#include "engine/program/weak-points.h"
#include "figure/diagram/diagram.h"
#include "figure/plot.h"
#include "figure/program/specs.h"
#include "model/program/items.h"
#include "model/units.h"

#define CURVE_POINTS 21
#define NAMES_IN_A_CELL 12

static void add_names(HfTable *table, const HfModel *model, const HfKeyList *list, guint most)
{
  g_autofree char *names = hf_key_list_names(model, list, most);
  hf_table_add_text(table, names);
}

static HfFigure *build_placement(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfTable *table = hf_table_new();
  hf_table_add_column(table, _("Name"), NULL);
  hf_table_add_column(table, _("Type"), NULL);
  hf_table_add_column(table, _("Nodes"), NULL);
  hf_table_add_column(table, _("Needs"), NULL);
  const HfTag tags[] = {HF_TAG_PROGRAM, HF_TAG_FILE};
  for (guint t = 0; t < G_N_ELEMENTS(tags); t++)
    for (guint i = 0; i < hf_model_count(input->model, tags[t]); i++) {
      const HfElement *item = hf_model_at(input->model, tags[t], i);
      hf_table_add_row(table);
      hf_table_add_text(table, hf_element_name(item));
      hf_table_add_text(table, _(hf_tag_info(tags[t])->label));
      add_names(table, input->model, hf_item_nodes(item), G_MAXUINT);
      if (hf_as_program(item))
        add_names(table, input->model, hf_as_program(item)->needs, G_MAXUINT);
    }
  return hf_table_figure_new(_("Programs and Files"), table);
}

static const HfFigureSpec placement_figure = {
    .name = "placement",
    .title = N_("Programs and Files"),
    .explanation = N_("The nodes that hold each program and file, and what each program needs."),
    .group = HF_GROUP_MODEL,
    .needs = HF_NEEDS_DRAFT,
    .build = build_placement,
};

static void add_probability(HfTable *table, double probability, double complement)
{
  g_autofree char *text = hf_describe_probability(probability, complement);
  hf_table_add_number_as(table, probability, text);
}

static HfFigure *build_programs(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfResult *result = input->result;
  gboolean has_intervals =
      result->method == HF_METHOD_BOUNDS || result->method == HF_METHOD_SIMULATE;
  HfTable *table = hf_table_new();
  hf_table_add_column(table, _("Program"), NULL);
  hf_table_add_column(table, _("Reliability"), NULL);
  if (has_intervals) {
    hf_table_add_column(table, _("Low"), NULL);
    hf_table_add_column(table, _("High"), NULL);
  }
  hf_table_add_column(table, _("Unreliability"), NULL);
  hf_table_add_column(table, _("Nodes"), NULL);
  for (guint i = 0; i < result->tables[HF_TABLE_PROGRAMS]->len; i++) {
    const HfRow *own = &g_array_index(result->tables[HF_TABLE_PROGRAMS], HfRow, i);
    const HfProgram *program = hf_model_get_program(input->model, own->key);
    hf_table_add_row(table);
    hf_table_add_text(table, hf_element_name(&program->base));
    add_probability(table, own->value.value, own->complement.value);
    if (has_intervals) {
      add_probability(table, own->value.low, own->complement.high);
      add_probability(table, own->value.high, own->complement.low);
    }
    add_probability(table, own->complement.value, own->value.value);
    add_names(table, input->model, program->nodes, NAMES_IN_A_CELL);
  }
  return hf_table_figure_new(_("Each Program"), table);
}

static const HfFigureSpec programs_figure = {
    .name = "programs",
    .title = N_("Each Program"),
    .explanation = N_("The chance that each program runs, whatever becomes of the others."),
    .group = HF_GROUP_SUMMARY,
    .needs = HF_NEEDS_RESULT,
    .build = build_programs,
};

static gboolean is_small_with_rates(const HfModel *model)
{
  return hf_network_first_with_rate(model) && hf_program_is_small(model);
}

static gboolean is_large_with_rates(const HfModel *model)
{
  return hf_network_first_with_rate(model) && !hf_program_is_small(model);
}

static HfFigure *build_mission_time(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfRoot *root = hf_model_root(input->model);
  HfOptions options = *input->options;
  options.importance = FALSE;
  double times[CURVE_POINTS];
  if (options.n_at == 0) {
    for (guint i = 0; i < CURVE_POINTS; i++)
      times[i] = 2 * root->mission_time * i / (CURVE_POINTS - 1);
    options.at = times;
    options.n_at = CURVE_POINTS;
  }
  g_autoptr(HfResult) result = hf_analyze(input->model, &options, job, error);
  if (!result || hf_job_fail_if_cancelled(job, error))
    return NULL;
  HfPlot *plot = hf_plot_new(
      _("Reliability Against Mission Time"),
      (HfPlotAxis){.title = _("Mission time"), .unit = hf_time_unit_symbol(root->time_unit)},
      (HfPlotAxis){.title = _("Reliability")});
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, NULL);
  for (guint i = 0; i < result->curves[HF_CURVE_SURVIVAL]->len; i++) {
    HfCurvePoint point = g_array_index(result->curves[HF_CURVE_SURVIVAL], HfCurvePoint, i);
    hf_series_add_measure(series, point.time, point.probability);
  }
  hf_plot_add_reference(plot, HF_PLOT_X, root->mission_time, _("This mission"));
  return hf_plot_finish(plot);
}

#define MISSION_TIME                                                                               \
  .name = "mission-time", .title = N_("Mission Time"),                                             \
  .explanation = N_("The chance that all programs can still run. Only the nodes, links and "       \
                    "shared risks with a failure rate depend on the time."),                       \
  .group = HF_GROUP_DISTRIBUTION, .needs = HF_NEEDS_MODEL, .build = build_mission_time

static const HfFigureSpec mission_time_figure = {MISSION_TIME, .applies = is_small_with_rates};
static const HfFigureSpec costly_mission_time_figure = {
    MISSION_TIME, .applies = is_large_with_rates, .costly = TRUE};

static HfFigure *build_weak_points(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(GArray) keys = hf_program_weak_points(input->model);
  HfDiagramOptions options = {
      .title = _("Importance Map"), .importance = input->result->importance, .weak_points = keys};
  HfFigure *figure = hf_diagram_new(input->model, HF_PART_NETWORK, &options, job, error);
  if (figure)
    figure->note =
        keys->len == 0
            ? g_strdup(_("There is no single point of failure."))
            : g_strdup_printf(ngettext("There is %u single point of failure.",
                                       "There are %u single points of failure.", keys->len),
                              keys->len);
  return figure;
}

static const HfFigureSpec weak_points_figure = {
    .name = "network-importance",
    .title = N_("Importance Map"),
    .explanation = N_("Colour shows importance, by the scale below. A mark shows each node, link "
                      "and shared risk whose failure alone stops a program."),
    .group = HF_GROUP_WEAK_SPOT,
    .needs = HF_NEEDS_IMPORTANCE,
    .build = build_weak_points,
};

const HfKindFigures hf_program_figures = {
    .specs = (const HfFigureSpec *const[]){&hf_network_figure, &placement_figure, &programs_figure,
                                           &mission_time_figure, &costly_mission_time_figure,
                                           &hf_importance_figure, &weak_points_figure,
                                           &hf_cut_sets_figure, &hf_best_copies_figure,
                                           &hf_costly_best_copies_figure, &hf_best_copy_figure,
                                           &hf_event_tree_figure, NULL},
};
