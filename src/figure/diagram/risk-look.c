#include "figure/diagram/risk-look.h"

#include "figure/diagram/painter.h"

HfRiskLook hf_risk_look(const HfStyle *style, guint index, HfMarking marking)
{
  /* Those of the palette that look neither selected nor failed. */
  static const guint colours[] = {3, 2, 1, 4, 7};
  const gboolean picked = (marking.marks & (HF_MARK_SELECTED | HF_MARK_RELATED | HF_MARK_LIT)) != 0;
  HfColor color = hf_style_palette(style, colours[index % G_N_ELEMENTS(colours)]);
  double strength = picked ? 0.3 : 0.15;
  if (marking.marks & HF_MARK_CUT) {
    color = style->danger;
  } else if (!isnan(marking.importance)) {
    color = hf_style_ramp(style, marking.importance);
    strength = 0.5;
  }
  HfRiskLook look = {.tint = hf_color_mix(style->ground, color, strength),
                     .border = color,
                     .tag = color,
                     .text = hf_color_readable_on(color),
                     .border_width = picked ? 2.6 : 1.2 * MAX(1, style->line_width / 1.2)};
  if (marking.marks & (HF_MARK_SELECTED | HF_MARK_RELATED | HF_MARK_LIT))
    look.border = style->accent;
  else if (marking.importance < 0.3 && !(marking.marks & HF_MARK_CUT))
    look.border = hf_color_mix(color, style->muted, 0.5);
  return look;
}

static gboolean keys_hold(const GArray *keys, HfKey key)
{
  for (guint i = 0; keys && i < keys->len; i++)
    if (g_array_index(keys, HfKey, i) == key)
      return TRUE;
  return FALSE;
}

HfMarking hf_risk_marking(const HfRisk *risk, const GArray *lit, const GArray *cut)
{
  HfMarking marking = {NAN, keys_hold(cut, risk->base.key) ? HF_MARK_CUT : 0};
  if (keys_hold(lit, risk->base.key))
    marking.marks |= HF_MARK_SELECTED;
  for (guint i = 0; i < risk->members->length && !(marking.marks & HF_MARK_RELATED); i++)
    if (keys_hold(lit, risk->members->items[i]))
      marking.marks |= HF_MARK_RELATED;
  return marking;
}

gboolean hf_keys_reach(const HfModel *model, const GArray *keys, HfKey key)
{
  for (guint i = 0; keys && i < keys->len; i++) {
    const HfRisk *risk = hf_model_get_risk(model, g_array_index(keys, HfKey, i));
    if (g_array_index(keys, HfKey, i) == key || (risk && hf_key_list_contains(risk->members, key)))
      return TRUE;
  }
  return FALSE;
}

static int compare_sizes(gconstpointer left, gconstpointer right, gpointer model)
{
  const guint a = hf_model_risk_at(model, *(const guint *)left)->members->length;
  const guint b = hf_model_risk_at(model, *(const guint *)right)->members->length;
  return (a > b) - (a < b);
}

guint *hf_risk_lanes(const HfModel *model, guint most, guint *n_lanes)
{
  const guint n = hf_model_count(model, HF_TAG_RISK);
  guint *lanes = g_new0(guint, n + 1);
  g_autofree guint *order = g_new(guint, n + 1);
  g_autoptr(GHashTable) used = g_hash_table_new(NULL, NULL); /* by member, a bit for each lane */
  for (guint i = 0; i < n; i++)
    order[i] = i;
  g_qsort_with_data(order, (int)n, sizeof *order, compare_sizes, (gpointer)model);
  *n_lanes = 0;
  for (guint i = 0; i < n; i++) {
    const HfKeyList *members = hf_model_risk_at(model, order[i])->members;
    guint taken = 0, lane = 0;
    for (guint j = 0; j < members->length; j++)
      taken |= GPOINTER_TO_UINT(g_hash_table_lookup(used, GUINT_TO_POINTER(members->items[j])));
    while (lane < most && taken >> lane & 1)
      lane++;
    lanes[order[i]] = lane < most ? lane : HF_NO_INDEX;
    for (guint j = 0; j < members->length && lane < most; j++) {
      gpointer member = GUINT_TO_POINTER(members->items[j]);
      const guint own = GPOINTER_TO_UINT(g_hash_table_lookup(used, member));
      g_hash_table_insert(used, member, GUINT_TO_POINTER(own | 1U << lane));
      *n_lanes = MAX(*n_lanes, lane + 1);
    }
  }
  return lanes;
}

void hf_paint_risk_box(cairo_t *cr, const HfRiskLook *look, HfBox box, double radius)
{
  hf_trace_box(cr, box, radius);
  hf_set_color(cr, look->tint);
  cairo_fill_preserve(cr);
  hf_set_color(cr, look->border);
  cairo_set_line_width(cr, look->border_width);
  cairo_stroke(cr);
}

double hf_risk_tag_width(const HfElement *risk)
{
  return fmin(0.9 * hf_text_width_estimate(hf_element_name(risk)), HF_WIDEST_LINK_NAME) + 12;
}
