#include "figure/schedule/gantt.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/units.h"

#define WIDTH 640.0
#define LEAST_WIDTH 280.0
#define ROW 28.0
#define LEAST_ROW 22.0
#define FRAME 32.0 /* the axis, and a margin below */

/* The rows of its table are the slots. */
typedef struct {
  HfFigure base;
  HfGantt *gantt;
} Chart;

static const HfGantt *gantt_of(const HfFigure *figure)
{
  return ((const Chart *)figure)->gantt;
}

static HfSize size_with(const HfFigure *figure, const HfStyle *style, double width, double row)
{
  double unit = hf_style_scale(style);
  return (HfSize){width * unit, (FRAME + row * gantt_of(figure)->timeline->n_processors) * unit};
}

static HfSize measure(const HfFigure *figure, const HfStyle *style)
{
  return size_with(figure, style, WIDTH, ROW);
}

static HfSize minimum(const HfFigure *figure, const HfStyle *style)
{
  return size_with(figure, style, LEAST_WIDTH, LEAST_ROW);
}

static void paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  const HfGantt *gantt = gantt_of(figure);
  HfGanttView view = hf_gantt_view_fit(gantt, style, size);
  g_autoptr(HfGanttLabels) labels = hf_gantt_labels_new();
  hf_gantt_paint(gantt, cr, &view, style, labels);
  if (style->emphasis.lit)
    hf_gantt_paint_lit(gantt, cr, &view, style, style->emphasis.lit);
  if (style->emphasis.row < gantt->timeline->n_slots) {
    hf_gantt_paint_lit(gantt, cr, &view, style,
                       hf_table_lit_keys(figure->table, style->emphasis.row));
    hf_gantt_paint_inputs(gantt, cr, &view, style, &gantt->timeline->slots[style->emphasis.row]);
  }
}

static gboolean read_at(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                        double y, HfReadout *readout)
{
  const HfGantt *gantt = gantt_of(figure);
  HfGanttView view = hf_gantt_view_fit(gantt, style, size);
  guint slot = hf_gantt_slot_at(gantt, &view, x, y);
  if (slot == HF_NO_INDEX)
    return FALSE;
  *readout = (HfReadout){hf_gantt_describe(gantt, &gantt->timeline->slots[slot]), NAN, NAN, slot};
  return TRUE;
}

static void finalize(HfFigure *figure)
{
  hf_gantt_free(((Chart *)figure)->gantt);
}

static const HfFigureClass chart_class = {measure, minimum, paint, read_at, finalize};

static HfTable *tabulate(const HfGantt *gantt)
{
  const HfTimeline *timeline = gantt->timeline;
  const char *unit = hf_time_unit_symbol(hf_model_root(timeline->model)->time_unit);
  g_autofree double *probabilities = hf_timeline_failure_probabilities(timeline);
  g_autofree double *struck = hf_timeline_risk_probabilities(timeline);
  const gboolean has_risks = hf_model_count(timeline->model, HF_TAG_RISK) > 0;
  HfTable *table = hf_table_new();
  hf_table_add_column(table, _("Task"), NULL);
  hf_table_add_column(table, _("Processor"), NULL);
  hf_table_add_column(table, _("Start"), unit);
  hf_table_add_column(table, _("End"), unit);
  hf_table_add_column(table, _("Failure probability"), NULL);
  if (has_risks)
    hf_table_add_column(table, _("Lost to a shared risk"), NULL);
  hf_table_add_column(table, _("Inputs"), NULL);
  for (guint s = 0; s < timeline->n_slots; s++) {
    const HfSlot *slot = &timeline->slots[s];
    g_autofree char *inputs = hf_gantt_describe_inputs(gantt, slot);
    hf_table_add_row(table);
    hf_table_add_text(table, hf_model_at(timeline->model, HF_TAG_TASK, slot->task)->id);
    hf_table_add_text(table, hf_model_at(timeline->model, HF_TAG_NODE, slot->processor)->id);
    hf_table_add_number(table, slot->start);
    hf_table_add_number(table, slot->end);
    hf_table_add_number(table, probabilities[s]);
    if (has_risks)
      hf_table_add_number(table, struck[s]);
    hf_table_add_text(table, inputs);
    hf_table_light(table, slot->key);
  }
  return table;
}

static HfFigure *build(const HfFigureInput *input, HfJob *job, GError **error)
{
  Chart *chart = (Chart *)hf_figure_new(&chart_class, sizeof(Chart), _(hf_gantt_figure.title));
  chart->gantt = hf_gantt_new(input->model);
  chart->base.table = tabulate(chart->gantt);
  chart->base.note = hf_timeline_describe_class(chart->gantt->timeline);
  return &chart->base;
}

const HfFigureSpec hf_gantt_figure = {
    .name = "gantt",
    .title = N_("Gantt Chart"),
    .explanation = N_("When each replica runs, and where. Hatching marks an overlap, and a dashed "
                      "outline a replica that no input can reach."),
    .group = HF_GROUP_MODEL,
    .needs = HF_NEEDS_DRAFT,
    .build = build,
};
