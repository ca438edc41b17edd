#include "figure/nversion/voting-risks.h"

#include <glib/gi18n.h>

#include "figure/diagram/painter.h"
#include "figure/diagram/risk-look.h"
#include "figure/diagram/wording.h"

#define N_LANES 3
#define LANE 4.0
#define MOST_LISTED 8
#define LINE 22.0
#define MOST_NAMES 8

double hf_voting_risks_margin(const HfModel *model)
{
  guint n_lanes = 0;
  g_free(hf_risk_lanes(model, N_LANES, &n_lanes));
  return LANE * n_lanes;
}

static HfMarking marking_of(const HfStyle *style, const HfRisk *risk)
{
  return hf_risk_marking(risk, style->emphasis.lit, style->emphasis.cut);
}

/* One outline for each run of members in a column. */
static void paint_outlines(cairo_t *cr, const HfStyle *style, const HfModel *model, guint index,
                           const GArray *placed, double margin)
{
  const HfRisk *risk = hf_model_risk_at(model, index);
  const HfRiskLook look = hf_risk_look(style, index, marking_of(style, risk));
  HfBox run = HF_BOX_EMPTY;
  for (guint i = 0; i <= placed->len; i++) {
    const HfPlacedElement *element =
        i < placed->len ? &g_array_index(placed, HfPlacedElement, i) : NULL;
    const gboolean is_member = element && hf_key_list_contains(risk->members, element->key);
    if (!hf_box_is_empty(run) && (!is_member || element->box.left != run.left)) {
      hf_paint_risk_box(cr, &look, hf_box_grown(run, margin), 6 + margin);
      run = HF_BOX_EMPTY;
    }
    if (is_member)
      run = hf_box_union(run, element->box);
  }
}

void hf_paint_voting_outlines(cairo_t *cr, const HfStyle *style, const HfModel *model,
                              const GArray *placed)
{
  guint n_lanes = 0;
  g_autofree guint *lanes = hf_risk_lanes(model, N_LANES, &n_lanes);
  for (guint lane = n_lanes; lane-- > 0;)
    for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++)
      if (lanes[i] == lane)
        paint_outlines(cr, style, model, i, placed,
                       (LANE * (lane + 1) + 1) * hf_style_scale(style));
}

static guint n_listed(const HfModel *model)
{
  const guint n = hf_model_count(model, HF_TAG_RISK);
  return n > MOST_LISTED ? MOST_LISTED - 1 : n;
}

double hf_voting_list_height(const HfStyle *style, const HfModel *model)
{
  return MIN(hf_model_count(model, HF_TAG_RISK), MOST_LISTED) * LINE * hf_style_scale(style);
}

void hf_paint_voting_list(cairo_t *cr, const HfStyle *style, const HfModel *model, HfBox room)
{
  const double scale = hf_style_scale(style);
  const guint n = n_listed(model), rest = hf_model_count(model, HF_TAG_RISK) - n;
  HfTextOptions text = {.size = 0.88, .down = HF_ALIGN_CENTER};
  for (guint i = 0; i < n; i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    const HfMarking marking = marking_of(style, risk);
    const double y = room.top + (i + 0.5) * LINE * scale;
    const double width = hf_risk_tag_width(&risk->base) * scale;
    const HfBox tag =
        hf_box_around((HfSpot){room.left + width / 2, y}, width, HF_RISK_TAG_HEIGHT * scale);
    HfRiskLook look = hf_risk_look(style, i, marking);
    look.tint = look.tag;
    hf_paint_risk_box(cr, &look, tag, 5 * scale);
    hf_set_color(cr, look.text);
    text.across = HF_ALIGN_CENTER;
    text.max_width = width - 2;
    hf_text_draw(cr, style, hf_element_name(&risk->base), hf_box_centre(tag).x, y, text);

    g_autofree char *members = hf_risk_details(model, risk->base.key, MOST_NAMES);
    hf_set_color(cr, style->muted);
    text.across = HF_ALIGN_START;
    text.max_width = fmax(room.right - tag.right - 14 * scale, 1);
    hf_text_draw(cr, style, members, tag.right + 14 * scale, y, text);
    if (marking.marks & HF_MARK_CUT)
      hf_paint_cross(cr, style, (HfSpot){tag.right + 5, y});
  }
  g_autofree char *more = g_strdup_printf(ngettext("%u more", "%u more", rest), rest);
  if (rest > 0)
    hf_text_draw(cr, style, more, room.left, room.top + (n + 0.5) * LINE * scale, text);
}

guint hf_voting_list_at(const HfStyle *style, const HfModel *model, double y)
{
  const double line = floor(y / (LINE * hf_style_scale(style)));
  return line >= 0 && line < n_listed(model) ? (guint)line : HF_NO_INDEX;
}
