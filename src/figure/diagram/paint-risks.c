/* Shared risks: their outlines under the network, and their names over it. */
#include "figure/diagram/brush.h"
#include "figure/diagram/outlines.h"
#include "figure/diagram/pixels.h"
#include "figure/diagram/risk-look.h"
#include "figure/diagram/routes.h"

#define MOST_ROUNDED 150 /* boxes in a live view; more become plain */
#define SLEEVE_INSET 1.0 /* a link needs less margin than a node */
#define GUTTER 7.0
#define LEAST_TAG_ZOOM 0.85
#define WIDEST_TAG 1.5 /* from afar, in widths of its outline */
#define PICKED (HF_MARK_SELECTED | HF_MARK_LIT | HF_MARK_CUT)

/* Up to HF_MOST_NESTED crowded risks that are marked show by themselves. */
typedef struct {
  guint risks[HF_MOST_NESTED];
  guint n;
} Singled;

static Singled single_out(const HfBrush *brush)
{
  const HfOutlines *outlines = brush->scene->outlines;
  Singled singled = {0};
  /* Selected ones come first, so that taking many down does not hide them. */
  for (guint pass = 0; pass < 2; pass++) {
    for (guint i = 0; i < outlines->n_risks && singled.n < HF_MOST_NESTED; i++) {
      HfMark marks = brush->marks->risks[i].marks;
      if (outlines->risks[i].crowded && marks & PICKED &&
          (marks & HF_MARK_SELECTED ? 0 : 1) == pass)
        singled.risks[singled.n++] = i;
    }
  }
  return singled;
}

/* How many levels further out than usual it is drawn, or HF_NO_INDEX if it is not. */
static guint lift_of(const HfBrush *brush, const Singled *singled, const HfOutline *outline)
{
  if (!brush->scene->outlines->risks[outline->risk].crowded)
    return 0;
  for (guint i = 0; i < singled->n; i++)
    if (singled->risks[i] == outline->risk)
      return i;
  return HF_NO_INDEX;
}

static HfRiskLook look_of(const HfBrush *brush, guint risk)
{
  HfMarking marking = brush->marks->risks[risk];
  if (isnan(marking.importance) && !isnan(brush->marks->greatest_importance))
    marking.importance = 0;
  HfRiskLook look = hf_risk_look(&brush->style, risk, marking);
  look.tint = hf_brush_fade(brush, marking.marks, look.tint);
  look.border = hf_brush_fade(brush, marking.marks, look.border);
  look.tag = hf_brush_fade(brush, marking.marks, look.tag);
  look.text = hf_brush_fade(brush, marking.marks, look.text);
  look.border_width = fmax(look.border_width, look.border_width * brush->pixel / 1.2);
  return look;
}

static double margin_of(const HfBrush *brush, guint level)
{
  return fmax(hf_outline_margin(level), (2 + level) * brush->pixel);
}

static void fill_boxes(const HfBrush *brush, const GArray *boxes, double margin, HfColor color,
                       gboolean plain)
{
  HfPixels pixels = plain ? hf_pixels_begin(brush->cr, brush->camera) : (HfPixels){0};
  for (guint i = 0; i < boxes->len; i++) {
    HfBox box = hf_box_grown(g_array_index(boxes, HfBox, i), margin);
    if (plain)
      hf_pixels_box(&pixels, box, color);
    else if (hf_box_meets(box, brush->visible))
      hf_trace_box(brush->cr, box, 5 + margin);
  }
  if (plain)
    hf_pixels_end(&pixels);
  hf_set_color(brush->cr, color);
  cairo_fill(brush->cr);
}

static void stroke_links(const HfBrush *brush, const HfOutline *outline, double margin,
                         HfColor color)
{
  for (guint i = 0; i < outline->links->len; i++) {
    const HfSceneEdge *edge = &brush->scene->edges[g_array_index(outline->links, guint, i)];
    /* From afar, a link within the box adds nothing to be seen. */
    gboolean within = !brush->with_text && outline->boxes->len == 1 &&
                      hf_box_holds(g_array_index(outline->boxes, HfBox, 0), edge->start) &&
                      hf_box_holds(g_array_index(outline->boxes, HfBox, 0), edge->end);
    if (!within && hf_box_meets(hf_box_grown(edge->bounds, margin), brush->visible))
      hf_trace_edge(brush->cr, edge, 0);
  }
  hf_set_color(brush->cr, color);
  cairo_set_line_width(brush->cr, 2 * margin);
  cairo_stroke(brush->cr);
}

/* A link that only passes over the area runs through a gap in the tint. */
static void clear_crossings(const HfBrush *brush, const HfOutline *outline, double margin)
{
  for (guint i = 0; i < outline->crossings->len; i++) {
    HfSpot points[HF_EDGE_MAX_POINTS];
    guint n =
        hf_edge_points(&brush->scene->edges[g_array_index(outline->crossings, guint, i)], points);
    for (guint j = 0; j < outline->boxes->len; j++) {
      for (guint k = 1; k < n; k++) {
        HfSpot a = points[k - 1], b = points[k];
        if (!hf_box_clip(hf_box_grown(g_array_index(outline->boxes, HfBox, j), margin), &a, &b))
          continue;
        cairo_move_to(brush->cr, a.x, a.y);
        cairo_line_to(brush->cr, b.x, b.y);
      }
    }
  }
  hf_set_color(brush->cr, brush->style.ground);
  cairo_set_line_width(brush->cr, GUTTER);
  cairo_stroke(brush->cr);
}

/* The border is what the tint leaves of a slightly larger shape, so that the parts merge. */
static void paint_outline(const HfBrush *brush, const HfOutline *outline, guint lift,
                          gboolean plain)
{
  HfRiskLook look = look_of(brush, outline->risk);
  double margin = margin_of(brush, outline->level + lift), outer = margin + look.border_width;
  fill_boxes(brush, outline->boxes, outer, look.border, plain);
  stroke_links(brush, outline, outer - SLEEVE_INSET, look.border);
  fill_boxes(brush, outline->boxes, margin, look.tint, plain);
  stroke_links(brush, outline, margin - SLEEVE_INSET, look.tint);
  if (!brush->with_text)
    return;
  stroke_links(brush, outline, 3, hf_color_mix(look.tint, look.tag, 0.35));
  clear_crossings(brush, outline, outer + 1);
}

HfColor hf_crowd_color(const HfStyle *style)
{
  return hf_color_mix(style->ground, hf_style_palette(style, 3), style->dark ? 0.45 : 0.35);
}

/* One band for all crowded risks of an element, the wider the more there are. It has the marks of
 * them all, and the importance of the greatest. */
static void paint_crowd(const HfBrush *brush)
{
  const HfScene *scene = brush->scene;
  const HfOutlines *outlines = scene->outlines;
  const HfStyle *style = &brush->style;
  guint n = scene->n_vertices + scene->n_edges, most = 1;
  g_autofree HfMarking *markings = g_new0(HfMarking, n + 1);
  for (const HfOutline *outline = outlines->all; outline < outlines->all + outlines->n; outline++) {
    const HfMarking *risk = &brush->marks->risks[outline->risk];
    for (guint i = 0; i < outline->members->len && outlines->risks[outline->risk].crowded; i++) {
      guint member = g_array_index(outline->members, guint, i);
      markings[member].marks |= risk->marks;
      markings[member].importance = fmax(markings[member].importance, risk->importance);
      most = MAX(most, outlines->crowding[member]);
    }
  }
  for (guint i = 0; i < n; i++) {
    const HfSceneEdge *edge = i < scene->n_vertices ? NULL : &scene->edges[i - scene->n_vertices];
    if (outlines->crowding[i] == 0 ||
        !hf_box_meets(edge ? edge->bounds : scene->vertices[i].box, brush->visible))
      continue;
    double margin = fmax(3.5 + 5.0 * outlines->crowding[i] / most, 2 * brush->pixel);
    HfColor color = hf_crowd_color(style);
    if (markings[i].marks & HF_MARK_RELATED)
      color = hf_color_mix(style->ground, style->accent, 0.4);
    else if (!isnan(brush->marks->greatest_importance))
      color = hf_style_ramp(style, markings[i].importance);
    hf_set_color(brush->cr, hf_brush_fade(brush, 0, color));
    if (edge) {
      hf_trace_edge(brush->cr, edge, 0);
      cairo_set_line_width(brush->cr, 2 * margin);
      cairo_stroke(brush->cr);
    } else {
      hf_trace_vertex(brush->cr, &scene->vertices[i], margin + SLEEVE_INSET);
      cairo_fill(brush->cr);
    }
  }
}

static gboolean is_in_view(const HfBrush *brush, const HfOutline *outline)
{
  return hf_box_meets(hf_box_grown(outline->bounds, margin_of(brush, HF_MOST_NESTED)),
                      brush->visible);
}

void hf_paint_risks(const HfBrush *brush)
{
  const HfOutlines *outlines = brush->scene->outlines;
  const HfOutline *end = outlines->all + outlines->n;
  guint n_boxes = 0;
  if (outlines->n == 0)
    return;
  for (const HfOutline *outline = outlines->all; outline < end; outline++)
    if (!outlines->risks[outline->risk].crowded && is_in_view(brush, outline))
      n_boxes += outline->boxes->len;
  gboolean plain = brush->live && n_boxes > MOST_ROUNDED;
  for (const HfOutline *outline = outlines->all; outline < end; outline++)
    if (!outlines->risks[outline->risk].crowded && is_in_view(brush, outline))
      paint_outline(brush, outline, 0, plain);
  if (outlines->n_crowded == 0)
    return;
  paint_crowd(brush);
  Singled singled = single_out(brush);
  for (guint lift = singled.n; lift-- > 0;)
    for (const HfOutline *outline = outlines->all; outline < end; outline++)
      if (outline->risk == singled.risks[lift] && is_in_view(brush, outline))
        paint_outline(brush, outline, lift, plain);
}

static void paint_tag(const HfBrush *brush, const HfOutline *outline, HfBox place, double scale)
{
  cairo_t *cr = brush->cr;
  HfRiskLook look = look_of(brush, outline->risk);
  HfMark marks = brush->marks->risks[outline->risk].marks;
  HfBox box = {0, 0, hf_box_width(outline->tag), HF_RISK_TAG_HEIGHT};
  look.tint = look.tag;
  look.border_width = marks & (HF_MARK_SELECTED | HF_MARK_RELATED | HF_MARK_LIT) ? 2.2 : 1;
  cairo_save(cr);
  cairo_translate(cr, place.left, place.top);
  cairo_scale(cr, scale, scale);
  hf_paint_risk_box(cr, &look, box, 5);
  hf_set_color(cr, look.text);
  hf_brush_write(brush,
                 hf_element_name(hf_model_at(brush->scene->model, HF_TAG_RISK, outline->risk)),
                 HF_TYPE_LINK, hf_box_centre(box), box.right - 4);
  HfSpot badge = {box.right + 5, box.bottom / 2};
  if (marks & HF_MARK_CUT)
    hf_paint_cross(cr, &brush->style, badge);
  else if (marks & (HF_MARK_WEAK_POINT | HF_MARK_PROBLEM))
    hf_paint_warning(cr, &brush->style, badge, marks);
  cairo_restore(cr);
}

/* From afar names keep a readable size, and one that would cover another or dwarf its outline is
 * left out. Those of a few marked risks come first, and step aside instead. */
void hf_paint_risk_tags(const HfBrush *brush)
{
  const HfOutlines *outlines = brush->scene->outlines;
  if (outlines->n == 0)
    return;
  Singled singled = single_out(brush);
  double scale = brush->live ? fmax(1, LEAST_TAG_ZOOM * brush->pixel) : 1;
  g_autoptr(HfSpace) taken = hf_space_new();
  g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(guint));
  guint n_marked = 0;
  for (guint i = 0; i < outlines->n_risks; i++)
    n_marked += (brush->marks->risks[i].marks & PICKED) != 0;
  for (guint pass = 0; pass < 2; pass++) {
    for (guint i = 0; i < outlines->n; i++) {
      const HfOutline *outline = &outlines->all[i];
      gboolean marked = (brush->marks->risks[outline->risk].marks & PICKED) != 0;
      if (marked == (pass == 1) || hf_box_is_empty(outline->tag) ||
          lift_of(brush, &singled, outline) == HF_NO_INDEX)
        continue;
      /* It grows away from the members. */
      HfBox tag = outline->tag;
      double height = scale * HF_RISK_TAG_HEIGHT, width = scale * hf_box_width(tag);
      double top = tag.top < outline->bounds.top ? tag.bottom - height : tag.top;
      double left = tag.right <= outline->bounds.left ? tag.right - width : tag.left;
      gboolean insists = outlines->risks[outline->risk].main == i &&
                         ((marked && n_marked <= HF_MOST_NESTED) || scale == 1);
      if (!insists && scale > 2 && width > WIDEST_TAG * hf_box_width(outline->bounds))
        continue;
      for (guint step = 0; step < (insists ? HF_MOST_NESTED : 1); step++) {
        HfBox place = hf_box_moved((HfBox){0, 0, width, height}, left, top - step * (height + 1));
        if (!hf_box_meets(place, brush->visible))
          break;
        HfBox shown = hf_camera_show_box(brush->camera, place);
        hf_space_find(taken, shown, near);
        if (near->len > 0)
          continue;
        hf_space_add(taken, hf_box_grown(shown, -0.1 * hf_box_height(shown)));
        paint_tag(brush, outline, place, scale);
        break;
      }
    }
  }
}
