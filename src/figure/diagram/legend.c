/* The legend of a diagram. */
#include <glib/gi18n.h>

#include "figure/diagram/brush.h"
#include "figure/diagram/outlines.h"
#include "model/number.h"

#define RAMP_STEPS 10
#define RAMP_WIDTH 100.0

/* Without a mark, the band of overlapping risks. */
static void paint_sample(cairo_t *cr, const HfMarks *marks, const HfStyle *style, HfSpot centre,
                         HfMark mark)
{
  HfBox box = hf_box_around(centre, 18, 11);
  if (mark == HF_MARK_WEAK_POINT) {
    hf_paint_warning(cr, style, centre, mark);
  } else if (mark == HF_MARK_CUT) {
    hf_paint_cross(cr, style, centre);
  } else if (mark) {
    hf_trace_box(cr, box, 3);
    hf_set_color(cr, style->danger);
    cairo_set_line_width(cr, 1.4);
    cairo_set_dash(cr, (double[]){3, 2}, mark == HF_MARK_CUT_OFF ? 2 : 0, 0);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
    if (mark == HF_MARK_LOST)
      hf_paint_strike(cr, style, box);
  } else {
    hf_trace_box(cr, box, 3);
    hf_set_color(cr, isnan(marks->greatest_importance) ? hf_crowd_color(style)
                                                       : hf_style_ramp(style, 0.2));
    cairo_fill(cr);
  }
}

/* Measures the legend, and paints it too unless `cr` is NULL. */
static HfSize set_legend(cairo_t *cr, const HfMarks *marks, const HfStyle *style, HfSpot at)
{
  const HfTextOptions small = {.size = 0.9};
  HfSize size = {0, 0};
  if (!isnan(marks->greatest_importance)) {
    const char *title = _("Importance");
    HfNumberText greatest = hf_number_rounded(marks->greatest_importance, 3);
    HfSize heading = hf_text_measure(style, title, small);
    double width = RAMP_WIDTH * hf_style_scale(style);
    double left = heading.width + 12 + hf_text_measure(style, "0", small).width + 4;
    size = (HfSize){left + width + 4 + hf_text_measure(style, greatest.text, small).width,
                    heading.height};
    for (guint i = 0; cr && i < RAMP_STEPS; i++) {
      hf_set_color(cr, hf_style_ramp(style, i / (RAMP_STEPS - 1.0)));
      cairo_rectangle(cr, at.x + left + width * i / RAMP_STEPS, at.y + 2,
                      width * (RAMP_STEPS - i) / RAMP_STEPS, heading.height - 4);
      cairo_fill(cr);
    }
    if (cr) {
      hf_set_color(cr, style->ink);
      hf_text_draw(cr, style, title, at.x, at.y, small);
      hf_text_draw(cr, style, "0", at.x + heading.width + 12, at.y, small);
      hf_text_draw(cr, style, greatest.text, at.x + left + width + 4, at.y, small);
    }
  }
  guint n_crowded = marks->scene->outlines->n_crowded;
  g_autofree char *crowd = g_strdup_printf(
      ngettext("%u overlapping risk", "%u overlapping risks", n_crowded), n_crowded);
  guint n_weak = 0;
  for (guint i = 0; i < marks->scene->outlines->n_risks; i++)
    n_weak +=
        marks->scene->outlines->risks[i].crowded && marks->risks[i].marks & HF_MARK_WEAK_POINT;
  g_autofree char *weak =
      g_strdup_printf(ngettext("Single point of failure (%u of those risks)",
                               "Single point of failure (%u of those risks)", n_weak),
                      n_weak);
  const struct {
    gboolean shown;
    HfMark mark;
    const char *meaning;
  } entries[] = {
      {n_crowded > 0, 0, crowd},
      {(marks->used & HF_MARK_WEAK_POINT) != 0, HF_MARK_WEAK_POINT,
       n_weak ? weak : _("Single point of failure")},
      {(marks->losses & HF_MARK_CUT) != 0, HF_MARK_CUT, C_("what-if", "Down")},
      {(marks->losses & HF_MARK_CUT_OFF) != 0, HF_MARK_CUT_OFF, C_("what-if", "Cut off")},
      {(marks->losses & HF_MARK_LOST) != 0, HF_MARK_LOST, C_("what-if", "Lost")},
  };
  for (guint i = 0; i < G_N_ELEMENTS(entries); i++) {
    if (!entries[i].shown)
      continue;
    HfSize text = hf_text_measure(style, entries[i].meaning, small);
    double top = at.y + size.height + 4;
    if (cr) {
      paint_sample(cr, marks, style, (HfSpot){at.x + 9, top + text.height / 2}, entries[i].mark);
      hf_set_color(cr, style->ink);
      hf_text_draw(cr, style, entries[i].meaning, at.x + 24, top, small);
    }
    size = (HfSize){fmax(size.width, 24 + text.width), size.height + 4 + text.height};
  }
  return size;
}

HfSize hf_legend_size(const HfMarks *marks, const HfStyle *style)
{
  return set_legend(NULL, marks, style, (HfSpot){0, 0});
}

void hf_paint_legend(cairo_t *cr, const HfMarks *marks, const HfStyle *style, HfSpot top_left)
{
  set_legend(cr, marks, style, top_left);
}
