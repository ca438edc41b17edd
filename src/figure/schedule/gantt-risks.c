#include "figure/schedule/gantt-risks.h"

#include "figure/diagram/painter.h"
#include "figure/diagram/risk-look.h"

#define N_LANES 3
#define WIDEST_LANE 96.0
#define COUNT_WIDTH 34.0
#define INSET 2.0
#define NAME_SIZE 0.88

struct HfGanttRisks {
  guint n_lanes;
  double edges[N_LANES + 1]; /* of the lanes, from the left of the first; at the usual text size */
  guint *held[N_LANES];      /* for each row, 1 + the index of the lane's risk there, or 0 */
  guint *unshown;            /* for each row, its number of risks without a lane; or NULL */
};

HfGanttRisks *hf_gantt_risks_new(const HfModel *model)
{
  HfGanttRisks *risks = g_new0(HfGanttRisks, 1);
  const guint n_rows = hf_model_count(model, HF_TAG_NODE);
  g_autofree guint *lanes = hf_risk_lanes(model, N_LANES, &risks->n_lanes);
  for (guint lane = 0; lane < risks->n_lanes; lane++)
    risks->held[lane] = g_new0(guint, n_rows + 1);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    for (guint j = 0; j < risk->members->length; j++) {
      const guint row = hf_model_index(model, risk->members->items[j]);
      if (lanes[i] == HF_NO_INDEX) {
        risks->unshown = risks->unshown ? risks->unshown : g_new0(guint, n_rows);
        risks->unshown[row]++;
      } else {
        double *width = &risks->edges[lanes[i] + 1];
        *width = CLAMP(hf_risk_tag_width(&risk->base) + 4, *width, WIDEST_LANE);
        risks->held[lanes[i]][row] = i + 1;
      }
    }
  }
  for (guint lane = 0; lane < risks->n_lanes; lane++)
    risks->edges[lane + 1] += risks->edges[lane];
  return risks;
}

void hf_gantt_risks_free(HfGanttRisks *risks)
{
  for (guint lane = 0; lane < risks->n_lanes; lane++)
    g_free(risks->held[lane]);
  g_free(risks->unshown);
  g_free(risks);
}

double hf_gantt_risks_width(const HfGantt *gantt, const HfStyle *style)
{
  const HfGanttRisks *risks = gantt->risks;
  double width = risks->edges[risks->n_lanes] + (risks->unshown ? COUNT_WIDTH : 0);
  return width > 0 ? ceil((width + 2 * INSET) * hf_style_scale(style)) : 0;
}

static double lane_left(const HfGantt *gantt, const HfGanttView *view, const HfStyle *style,
                        guint lane)
{
  return view->left - hf_gantt_risks_width(gantt, style) +
         gantt->risks->edges[lane] * hf_style_scale(style);
}

/* The lane over the rows about `row` that have the same risk there; `*end` is the row after. */
static HfBox run_box(const HfGantt *gantt, const HfGanttView *view, const HfStyle *style,
                     guint lane, guint row, guint *end)
{
  const guint *held = gantt->risks->held[lane];
  const double inset = INSET * (gantt->risks->n_lanes - lane) - 0.5;
  guint first = row;
  while (first > 0 && held[first - 1] == held[row])
    first--;
  for (*end = row; held[*end] == held[row];)
    ++*end;
  return (HfBox){lane_left(gantt, view, style, lane), hf_gantt_y(view, first) + inset,
                 lane_left(gantt, view, style, lane + 1) - INSET, hf_gantt_y(view, *end) - inset};
}

static void paint_run(cairo_t *cr, const HfGanttView *view, const HfStyle *style,
                      const HfRiskLook *look, HfBox box, double left, const char *name)
{
  box.top = fmax(box.top, view->top - view->row_height);
  box.bottom = fmin(box.bottom, view->size.height + view->row_height);
  const HfBox whole = {left, box.top, box.right, box.bottom};
  cairo_save(cr);
  cairo_rectangle(cr, box.left, box.top, hf_box_width(box), hf_box_height(box));
  cairo_clip(cr);
  hf_paint_risk_box(cr, look, whole, 6);
  cairo_restore(cr);
  hf_trace_box(cr, whole, 6);
  hf_set_color(cr, look->border);
  cairo_set_line_width(cr, look->border_width);
  cairo_stroke(cr);
  hf_set_color(cr, style->ink);
  hf_text_draw(cr, style, name, hf_box_centre(box).x,
               (fmax(box.top, view->top) + fmin(box.bottom, view->size.height)) / 2,
               (HfTextOptions){.size = NAME_SIZE,
                               .max_width = hf_box_width(box) - 4,
                               .across = HF_ALIGN_CENTER,
                               .down = HF_ALIGN_CENTER});
}

/* Limits painting to the rows, and returns the one after the last that shows. */
static guint clip_to_rows(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view, guint *first)
{
  cairo_rectangle(cr, 0, view->top, view->size.width, view->size.height - view->top);
  cairo_clip(cr);
  *first = (guint)(view->scroll / view->row_height);
  return MIN(gantt->timeline->n_processors,
             *first + (guint)(view->size.height / view->row_height) + 2);
}

void hf_gantt_paint_risks(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                          const HfStyle *style, const GArray *lit, const GArray *cut)
{
  const HfModel *model = gantt->timeline->model;
  const HfGanttRisks *risks = gantt->risks;
  if (risks->n_lanes == 0)
    return;
  cairo_save(cr);
  guint first, end = clip_to_rows(gantt, cr, view, &first);
  for (guint lane = risks->n_lanes; lane-- > 0;) {
    for (guint row = first, next = row + 1; row < end; row = next++) {
      if (!risks->held[lane][row])
        continue;
      const guint index = risks->held[lane][row] - 1;
      const HfRisk *risk = hf_model_risk_at(model, index);
      const HfRiskLook look = hf_risk_look(style, index, hf_risk_marking(risk, lit, cut));
      paint_run(cr, view, style, &look, run_box(gantt, view, style, lane, row, &next),
                INSET * (risks->n_lanes - lane) - 0.5, hf_element_name(&risk->base));
    }
  }
  for (guint row = first; row < end; row++) {
    const double y = hf_gantt_y(view, row);
    if (hf_keys_reach(model, lit, hf_model_at(model, HF_TAG_NODE, row)->key)) {
      hf_set_color(cr, style->accent);
      cairo_set_line_width(cr, 1);
      cairo_rectangle(cr, view->left - 1.5, round(y) + 1.5, view->size.width - view->left,
                      view->row_height - 3);
      cairo_stroke(cr);
    }
    g_autofree char *count =
        risks->unshown && risks->unshown[row] ? g_strdup_printf("+%u", risks->unshown[row]) : NULL;
    hf_set_color(cr, style->muted);
    if (count)
      hf_text_draw(cr, style, count, lane_left(gantt, view, style, risks->n_lanes) + INSET,
                   y + view->row_height / 2,
                   (HfTextOptions){.size = NAME_SIZE, .down = HF_ALIGN_CENTER});
  }
  cairo_restore(cr);
}

static void veil(cairo_t *cr, const HfStyle *style, cairo_rectangle_t box)
{
  HfColor color = hf_color_mix(style->ground, style->danger, 0.12);
  color.alpha = 0.72;
  hf_set_color(cr, color);
  cairo_rectangle(cr, box.x, box.y, box.width, box.height);
  cairo_fill(cr);
}

void hf_gantt_paint_down(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                         const HfStyle *style, const GArray *cut, const GArray *lost)
{
  const HfTimeline *timeline = gantt->timeline;
  if (!cut)
    return;
  cairo_save(cr);
  guint first, end = clip_to_rows(gantt, cr, view, &first);
  for (guint row = first; row < end; row++) {
    const double y = hf_gantt_y(view, row);
    const gboolean down =
        hf_keys_reach(timeline->model, cut, hf_model_at(timeline->model, HF_TAG_NODE, row)->key);
    cairo_save(cr);
    hf_gantt_clip(cr, view);
    if (down)
      veil(cr, style, (cairo_rectangle_t){0, y, view->size.width, view->row_height});
    HF_EACH_ARC(arc, timeline->rows, row) {
      const HfSlot *slot = &timeline->slots[arc->vertex];
      const cairo_rectangle_t bar = hf_gantt_bar(view, slot);
      if (!lost || !g_array_binary_search((GArray *)lost, &slot->key, hf_key_compare, NULL))
        continue;
      if (!down)
        veil(cr, style, bar);
      if (bar.width > 4)
        hf_paint_strike(cr, style, (HfBox){bar.x, bar.y, bar.x + bar.width, bar.y + bar.height});
    }
    cairo_restore(cr);
    if (down)
      hf_paint_cross(cr, style, (HfSpot){view->left + 4, y + view->row_height / 2});
  }
  cairo_restore(cr);
}

HfKey hf_gantt_risk_at(const HfGantt *gantt, const HfGanttView *view, const HfStyle *style,
                       HfSpot point)
{
  const guint row = hf_gantt_row_at(gantt, view, point.y);
  for (guint lane = 0; lane < gantt->risks->n_lanes && row != HF_NO_INDEX; lane++) {
    const guint held = gantt->risks->held[lane][row];
    if (held && point.x >= lane_left(gantt, view, style, lane) &&
        point.x < lane_left(gantt, view, style, lane + 1))
      return hf_model_at(gantt->timeline->model, HF_TAG_RISK, held - 1)->key;
  }
  return HF_NO_KEY;
}

HfBox hf_gantt_risk_box(const HfGantt *gantt, const HfGanttView *view, const HfStyle *style,
                        HfKey risk)
{
  const guint index = hf_model_index(gantt->timeline->model, risk);
  for (guint lane = 0, end; lane < gantt->risks->n_lanes && index != HF_NO_INDEX; lane++)
    for (guint row = 0; row < gantt->timeline->n_processors; row++)
      if (gantt->risks->held[lane][row] == index + 1)
        return run_box(gantt, view, style, lane, row, &end);
  return HF_BOX_EMPTY;
}
