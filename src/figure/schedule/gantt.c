#include "figure/schedule/gantt.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure/diagram/colours.h"
#include "figure/plot/axis.h"
#include "figure/schedule/gantt-risks.h"
#include "model/number.h"
#include "model/units.h"

#define LEAST_ROW 22.0
#define MOST_ROW 44.0
#define AXIS_HEIGHT 26.0
#define MOST_NAME 130.0
#define PADDING 8.0
#define RIGHT_MARGIN 18.0
#define BEYOND_VIEW 50.0
#define LEAST_BAR 1.5
#define LEAST_LABELLED_BAR 11.0
#define LABEL_SIZE 0.9
#define MOST_MEASURED_NAMES 200

HfGantt *hf_gantt_new(const HfModel *model)
{
  HfGantt *gantt = g_new(HfGantt, 1);
  gantt->timeline = hf_timeline_new(model);
  gantt->risks = hf_gantt_risks_new(model);
  gantt->colours = hf_task_colours(model, NULL);
  double horizon = gantt->timeline->makespan;
  if (horizon == 0 && gantt->timeline->n_processors > 0)
    horizon = hf_workflow_total_work(model) / hf_model_node_at(model, 0)->speed;
  gantt->horizon = horizon > 0 ? CLAMP(horizon, 1e-100, 1e100) : 1;
  return gantt;
}

void hf_gantt_free(HfGantt *gantt)
{
  hf_timeline_free(gantt->timeline);
  hf_gantt_risks_free(gantt->risks);
  g_free(gantt->colours);
  g_free(gantt);
}

static const char *processor_name(const HfGantt *gantt, guint processor)
{
  return hf_element_name(hf_model_at(gantt->timeline->model, HF_TAG_NODE, processor));
}

static char *axis_title(const HfGantt *gantt)
{
  HfTimeUnit unit = hf_model_root(gantt->timeline->model)->time_unit;
  return g_strdup_printf(_("Time (%s)"), hf_time_unit_symbol(unit));
}

static const HfTextOptions axis_text = {.size = HF_TICK_TEXT_SIZE, .down = HF_ALIGN_CENTER};

HfGanttView hf_gantt_view_fit(const HfGantt *gantt, const HfStyle *style, HfSize size)
{
  double unit = hf_style_scale(style);
  guint n_rows = gantt->timeline->n_processors;
  g_autofree char *title = axis_title(gantt);
  double widest = hf_text_measure(style, title, axis_text).width + PADDING * unit / 2;
  for (guint p = 0; p < n_rows; p += n_rows / MOST_MEASURED_NAMES + 1)
    widest = MAX(widest, hf_text_measure(style, processor_name(gantt, n_rows - 1 - p),
                                         (HfTextOptions){.max_width = MOST_NAME * unit})
                             .width);
  HfGanttView view = {
      .size = size, .left = ceil(widest + 2 * PADDING * unit), .top = ceil(AXIS_HEIGHT * unit)};
  view.left += hf_gantt_risks_width(gantt, style);
  view.row_height =
      floor(CLAMP((size.height - view.top) / MAX(n_rows, 1), LEAST_ROW * unit, MOST_ROW * unit));
  view.scale = MAX(size.width - view.left - RIGHT_MARGIN * unit, 1) / gantt->horizon;
  return view;
}

cairo_rectangle_t hf_gantt_bar(const HfGanttView *view, const HfSlot *slot)
{
  double low = view->left - BEYOND_VIEW, high = view->size.width + BEYOND_VIEW;
  double from = CLAMP(hf_gantt_x(view, slot->start), low, high);
  double to = CLAMP(hf_gantt_x(view, slot->end), low, high);
  double inset = round(view->row_height * 0.14);
  return (cairo_rectangle_t){from, hf_gantt_y(view, slot->processor) + inset,
                             MAX(to - from, LEAST_BAR), view->row_height - 2 * inset};
}

guint hf_gantt_row_at(const HfGantt *gantt, const HfGanttView *view, double y)
{
  double row = floor((y - view->top + view->scroll) / view->row_height);
  return y >= view->top && row < gantt->timeline->n_processors ? (guint)row : HF_NO_INDEX;
}

guint hf_gantt_slot_at(const HfGantt *gantt, const HfGanttView *view, double x, double y)
{
  guint row = hf_gantt_row_at(gantt, view, y), found = HF_NO_INDEX;
  if (row == HF_NO_INDEX || x < view->left)
    return HF_NO_INDEX;
  double least_distance = 2, least_width = INFINITY;
  HF_EACH_ARC(arc, gantt->timeline->rows, row) {
    cairo_rectangle_t bar = hf_gantt_bar(view, &gantt->timeline->slots[arc->vertex]);
    double distance = MAX(0, MAX(bar.x - x, x - bar.x - bar.width));
    /* Of two that overlap, the shorter could otherwise be out of reach. */
    if (distance < least_distance || (distance == least_distance && bar.width < least_width)) {
      found = arc->vertex;
      least_distance = distance;
      least_width = bar.width;
    }
  }
  return found;
}

struct HfGanttLabels {
  GHashTable *layouts; /* from text */
};

HfGanttLabels *hf_gantt_labels_new(void)
{
  HfGanttLabels *labels = g_new(HfGanttLabels, 1);
  labels->layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
  return labels;
}

void hf_gantt_labels_free(HfGanttLabels *labels)
{
  g_hash_table_unref(labels->layouts);
  g_free(labels);
}

/* Returns whether there was room. */
static gboolean paint_label(cairo_t *cr, const HfStyle *style, HfGanttLabels *labels,
                            const char *text, cairo_rectangle_t room)
{
  if (*text == '\0' || (double)g_utf8_strlen(text, -1) * style->font_size / 4 > room.width)
    return FALSE;
  PangoLayout *layout = g_hash_table_lookup(labels->layouts, text);
  if (!layout) {
    layout = hf_text_layout(style, text, (HfTextOptions){.size = LABEL_SIZE});
    g_hash_table_insert(labels->layouts, g_strdup(text), layout);
  }
  HfSize size = hf_text_layout_size(layout);
  if (size.width + 4 > room.width)
    return FALSE;
  hf_text_show(cr, layout, room.x + (room.width - size.width) / 2,
               room.y + (room.height - size.height) / 2);
  return TRUE;
}

/* Whole pixels are sharper, and far quicker to fill. */
static void add_box(cairo_t *cr, const HfStyle *style, cairo_rectangle_t box)
{
  if (style->theme == HF_THEME_PAPER) {
    cairo_rectangle(cr, box.x, box.y, box.width, box.height);
    return;
  }
  double x = round(box.x);
  cairo_rectangle(cr, x, round(box.y), MAX(round(box.x + box.width) - x, 1), round(box.height));
}

static void paint_name(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                       const HfStyle *style, const HfSlot *slot, HfGanttLabels *labels)
{
  cairo_rectangle_t room = hf_gantt_bar(view, slot);
  room.width = MIN(room.x + room.width, view->size.width) - MAX(room.x, view->left);
  room.x = MAX(room.x, view->left);
  const char *name = hf_element_name(hf_model_at(gantt->timeline->model, HF_TAG_TASK, slot->task));
  if (room.width < LEAST_LABELLED_BAR || paint_label(cr, style, labels, name, room))
    return;
  /* In a narrow bar the closing number says more than the few letters that would fit. */
  if (room.width < 8 * style->font_size &&
      paint_label(cr, style, labels, hf_closing_number(name), room))
    return;
  if (room.width > 3.5 * style->font_size)
    hf_text_draw(cr, style, name, room.x + room.width / 2, room.y + room.height / 2,
                 (HfTextOptions){.size = LABEL_SIZE,
                                 .max_width = room.width - 4,
                                 .across = HF_ALIGN_CENTER,
                                 .down = HF_ALIGN_CENTER});
}

void hf_gantt_paint_bar(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                        const HfStyle *style, const HfSlot *slot, HfGanttLabels *labels)
{
  cairo_rectangle_t bar = hf_gantt_bar(view, slot);
  gboolean is_starved = slot->starved_of != HF_NO_INDEX;
  HfColor fill = hf_style_palette(style, gantt->colours[slot->task]);
  if (is_starved)
    fill = hf_color_mix(style->ground, fill, 0.2);
  bar.width -= bar.width > 4 ? 1 : 0; /* a seam between neighbours */
  hf_set_color(cr, fill);
  add_box(cr, style, bar);
  cairo_fill(cr);
  if (is_starved) {
    hf_set_color(cr, style->danger);
    cairo_set_line_width(cr, 2);
    cairo_set_dash(cr, (double[]){4, 2}, 2, 0);
    cairo_rectangle(cr, bar.x + 1, bar.y + 1, MAX(bar.width - 2, 1), bar.height - 2);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
  }
  hf_set_color(cr, hf_color_readable_on(fill));
  paint_name(gantt, cr, view, style, slot, labels);
}

/* Hatches the time that the two share, over the whole height of the row. */
static void paint_overlap(cairo_t *cr, const HfGanttView *view, const HfStyle *style,
                          const HfSlot *one, const HfSlot *other)
{
  HfSlot shared = {.processor = one->processor,
                   .start = MAX(one->start, other->start),
                   .end = MIN(one->end, other->end)};
  cairo_rectangle_t box = hf_gantt_bar(view, &shared);
  box.y = hf_gantt_y(view, one->processor) + 1;
  box.height = view->row_height - 2;
  hf_set_color(cr, style->danger);
  cairo_set_line_width(cr, 1.5);
  cairo_save(cr);
  cairo_rectangle(cr, box.x, box.y, box.width, box.height);
  cairo_stroke_preserve(cr);
  cairo_clip(cr);
  for (int step = 0; 6 * step < box.width + box.height; step++) {
    cairo_move_to(cr, box.x + 6 * step, box.y);
    cairo_rel_line_to(cr, -box.height, box.height);
  }
  cairo_stroke(cr);
  cairo_restore(cr);
}

static void paint_axis(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                       const HfStyle *style, double bottom)
{
  double unit = hf_style_scale(style), last = hf_gantt_time(view, view->size.width);
  g_autofree char *title = axis_title(gantt);
  hf_set_color(cr, style->muted);
  double taken = PADDING * unit;
  taken += hf_text_draw(cr, style, title, taken, view->top / 2, axis_text).width;

  /* Enough digits to tell the ticks apart, and enough room for that many. */
  int digits = (int)CLAMP(ceil(log10(last * view->scale)), 3, 15);
  double step = hf_round_step((40 + 7 * digits) * unit / view->scale);
  double first = ceil(view->origin / step);
  for (int i = 0; i < HF_MAX_TICKS * 8 && (first + i) * step <= last; i++) {
    double time = MAX((first + i) * step, 0), x = hf_gantt_x(view, time);
    hf_set_color(cr, style->grid);
    add_box(cr, style, (cairo_rectangle_t){x, view->top - 4, 0.6, bottom - view->top + 4});
    cairo_fill(cr);
    HfNumberText label = hf_number_rounded(time > 0 ? time : 0, MAX(digits, 6));
    double width = hf_text_measure(style, label.text, axis_text).width;
    hf_set_color(cr, style->muted);
    if (x - width / 2 > taken + 2 && x + width / 2 < view->size.width)
      hf_text_draw(cr, style, label.text, x - width / 2, view->top / 2, axis_text);
  }
}

void hf_gantt_clip(cairo_t *cr, const HfGanttView *view)
{
  cairo_rectangle(cr, view->left - 2, view->top, view->size.width - view->left + 2,
                  view->size.height - view->top);
  cairo_clip(cr);
}

static void paint_row(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                      const HfStyle *style, guint row, HfGanttLabels *labels)
{
  const HfTimeline *timeline = gantt->timeline;
  double last = hf_gantt_time(view, view->size.width), painted = -INFINITY;
  HF_EACH_ARC(arc, timeline->rows, row) {
    const HfSlot *slot = &timeline->slots[arc->vertex];
    double end = hf_gantt_x(view, slot->end);
    /* Bars that are far thinner than a pixel would only cover each other. */
    gboolean is_hidden = end >= painted && end < painted + 0.25 && slot->overlaps == HF_NO_INDEX &&
                         slot->starved_of == HF_NO_INDEX;
    if (slot->end < view->origin || slot->start > last || is_hidden)
      continue;
    hf_gantt_paint_bar(gantt, cr, view, style, slot, labels);
    painted = end;
  }
  HF_EACH_ARC(arc, timeline->rows, row) {
    const HfSlot *slot = &timeline->slots[arc->vertex];
    if (slot->overlaps != HF_NO_INDEX && slot->end >= view->origin && slot->start <= last)
      paint_overlap(cr, view, style, slot, &timeline->slots[slot->overlaps]);
  }
}

void hf_gantt_paint(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                    const HfStyle *style, HfGanttLabels *labels)
{
  guint n_rows = gantt->timeline->n_processors;
  guint first = (guint)(view->scroll / view->row_height);
  guint end = MIN(n_rows, first + (guint)(view->size.height / view->row_height) + 2);
  double unit = hf_style_scale(style), names_end = view->left - hf_gantt_risks_width(gantt, style);
  cairo_save(cr);
  cairo_rectangle(cr, 0, view->top, view->size.width, view->size.height - view->top);
  cairo_clip(cr);
  for (guint row = first; row < end; row++) {
    double y = hf_gantt_y(view, row);
    hf_set_color(cr, hf_color_mix(style->ground, style->ink, row % 2 == 0 ? 0.045 : 0.015));
    add_box(cr, style, (cairo_rectangle_t){0, y, view->size.width, view->row_height});
    cairo_fill(cr);
    hf_set_color(cr, style->ink);
    hf_text_draw(
        cr, style, processor_name(gantt, row), PADDING * unit * (names_end < view->left ? 1.4 : 1),
        y + view->row_height / 2,
        (HfTextOptions){.max_width = names_end - PADDING * unit * 1.5, .down = HF_ALIGN_CENTER});
  }
  cairo_restore(cr);
  paint_axis(gantt, cr, view, style, MIN(hf_gantt_y(view, n_rows), view->size.height));

  cairo_save(cr);
  hf_gantt_clip(cr, view);
  for (guint row = first; row < end; row++)
    paint_row(gantt, cr, view, style, row, labels);
  cairo_restore(cr);
  hf_gantt_paint_risks(gantt, cr, view, style, style->emphasis.lit, style->emphasis.cut);
  hf_gantt_paint_down(gantt, cr, view, style, style->emphasis.cut, NULL);
}
