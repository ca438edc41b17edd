/* Links and arrows. */
#include "figure/diagram/brush.h"
#include "figure/diagram/pixels.h"
#include "figure/diagram/routes.h"

#define ARROWHEAD 8.0
#define MOST_STROKED 120 /* in a live view; more become hairlines */
#define CASING 0.6       /* the outline of a link that is coloured by importance */
#define STRONG (HF_MARK_SELECTED | HF_MARK_RELATED | HF_MARK_LIT | HF_MARK_CUT)

static HfSpot last_heading(const HfSceneEdge *edge)
{
  return edge->shape == HF_EDGE_STRAIGHT ? edge->start : edge->via;
}

void hf_trace_edge(cairo_t *cr, const HfSceneEdge *edge, double short_of_end)
{
  HfSpot start = edge->start, via = last_heading(edge), end = edge->end;
  double share = fmin(1, short_of_end / fmax(hypot(end.x - via.x, end.y - via.y), 1e-9));
  end = (HfSpot){end.x - share * (end.x - via.x), end.y - share * (end.y - via.y)};
  cairo_move_to(cr, start.x, start.y);
  if (edge->shape == HF_EDGE_BENT) {
    cairo_curve_to(cr, (start.x + 2 * via.x) / 3, (start.y + 2 * via.y) / 3,
                   (end.x + 2 * via.x) / 3, (end.y + 2 * via.y) / 3, end.x, end.y);
    return;
  }
  if (edge->shape == HF_EDGE_ELBOW) {
    const double radius = 7;
    cairo_line_to(cr, via.x, via.y - radius);
    cairo_curve_to(cr, via.x, via.y, via.x, via.y, via.x + copysign(radius, end.x - via.x), via.y);
  }
  cairo_line_to(cr, end.x, end.y);
}

void hf_fill_arrowhead(cairo_t *cr, HfSpot from, HfSpot tip, double size)
{
  double length = fmax(hypot(tip.x - from.x, tip.y - from.y), 1e-9);
  double dx = size * (tip.x - from.x) / length, dy = size * (tip.y - from.y) / length;
  cairo_move_to(cr, tip.x, tip.y);
  cairo_line_to(cr, tip.x - dx - 0.45 * dy, tip.y - dy + 0.45 * dx);
  cairo_line_to(cr, tip.x - dx + 0.45 * dy, tip.y - dy - 0.45 * dx);
  cairo_close_path(cr);
  cairo_fill(cr);
}

static gboolean has_high_contrast(const HfStyle *style)
{
  return style->theme == HF_THEME_CONTRAST || style->theme == HF_THEME_CONTRAST_DARK;
}

/* Arrows are the paler the more there are, so that the tasks stay in front. */
static HfColor plain_color(const HfBrush *brush)
{
  gboolean dense = brush->scene->part == HF_PART_WORKFLOW && brush->scene->n_edges > 60;
  double strength = has_high_contrast(&brush->style) ? 1 : dense ? 0.55 : 0.85;
  return hf_color_mix(brush->style.ground, brush->style.muted, strength);
}

static HfColor edge_color(const HfBrush *brush, const HfMarking *marking)
{
  const HfStyle *style = &brush->style;
  if (marking->marks & (HF_MARK_SELECTED | HF_MARK_LIT))
    return style->accent;
  if (marking->marks & HF_MARK_CUT)
    return style->danger;
  if (!isnan(marking->importance))
    return hf_brush_fade(brush, 0, hf_style_ramp(style, marking->importance));
  return marking->marks & HF_MARK_RELATED ? style->accent
                                          : hf_brush_fade(brush, 0, plain_color(brush));
}

/* The palest colours of importance would be lost on the ground without an outline. */
static gboolean has_casing(const HfMarking *marking)
{
  return !isnan(marking->importance) &&
         !(marking->marks & (HF_MARK_SELECTED | HF_MARK_LIT | HF_MARK_CUT));
}

static double edge_width(const HfBrush *brush, const HfMarking *marking)
{
  double width = brush->scene->part == HF_PART_NETWORK ? 1.7 : brush->scene->n_edges > 60 ? 1 : 1.4;
  if (!isnan(marking->importance))
    width += 3.3 * marking->importance;
  if (marking->marks & (HF_MARK_SELECTED | HF_MARK_LIT))
    return fmax(fmax(width, 3), 2 * brush->pixel);
  return fmax(marking->marks & STRONG ? fmax(width, 1.7) : width, brush->pixel);
}

static void stroke_edge(const HfBrush *brush, const HfSceneEdge *edge, const HfMarking *marking)
{
  static const double dashes[] = {5, 5};
  cairo_t *cr = brush->cr;
  double width = edge_width(brush, marking);
  double head = brush->scene->part == HF_PART_WORKFLOW ? ARROWHEAD - 3 + 2 * MIN(width, 4) : 0;
  if (has_casing(marking)) {
    hf_set_color(cr, hf_brush_fade(brush, 0, plain_color(brush)));
    cairo_set_line_width(cr, width + 2 * CASING);
    hf_trace_edge(cr, edge, 0.9 * head);
    cairo_stroke(cr);
  }
  hf_set_color(cr, edge_color(brush, marking));
  cairo_set_line_width(cr, width);
  cairo_set_dash(cr, dashes, marking->marks & HF_MARK_CUT ? G_N_ELEMENTS(dashes) : 0, 0);
  hf_trace_edge(cr, edge, 0.9 * head);
  cairo_stroke(cr);
  cairo_set_dash(cr, NULL, 0, 0);
  if (head > 0)
    hf_fill_arrowhead(cr, last_heading(edge), edge->end, head);
}

static void draw_hairlines(const HfBrush *brush, const GArray *edges, gboolean strong)
{
  const HfScene *scene = brush->scene;
  HfPixels pixels = hf_pixels_begin(brush->cr, brush->camera);
  double strength = strong || scene->part == HF_PART_NETWORK ? 1 : 14 / sqrt(edges->len);
  /* Beyond a few thousand the lines merge into a veil, which an even sample draws as well. */
  guint stride = 1 + edges->len / 6000;
  for (guint i = 0; i < edges->len; i += stride) {
    guint index = g_array_index(edges, guint, i);
    const HfMarking *marking = &brush->marks->edges[index];
    /* A hairline has no room for an outline, so a pale one is all outline. */
    HfColor color = !strong && has_casing(marking) ? hf_brush_fade(brush, 0, plain_color(brush))
                                                   : edge_color(brush, marking);
    HfSpot points[HF_EDGE_MAX_POINTS];
    guint n = hf_edge_points(&scene->edges[index], points);
    color.alpha = CLAMP(strength, has_high_contrast(&brush->style) ? 0.5 : 0.2, 1);
    for (guint j = 1; j < n; j++)
      hf_pixels_line(&pixels, points[j - 1], points[j], color);
  }
  hf_pixels_end(&pixels);

  /* Of the arrowheads that meet at one task, one stands for all. */
  g_autofree gboolean *has_head = g_new0(gboolean, scene->n_vertices);
  for (guint i = 0; i < edges->len && brush->with_text && scene->part == HF_PART_WORKFLOW; i++) {
    guint index = g_array_index(edges, guint, i);
    const HfSceneEdge *edge = &scene->edges[index];
    if (hf_box_holds(brush->visible, edge->end) && !has_head[edge->to]) {
      has_head[edge->to] = TRUE;
      hf_set_color(brush->cr, edge_color(brush, &brush->marks->edges[index]));
      hf_fill_arrowhead(brush->cr, last_heading(edge), edge->end, ARROWHEAD - 1);
    }
  }
}

static void draw_edges(const HfBrush *brush, const GArray *edges, gboolean strong)
{
  if (brush->live && edges->len > MOST_STROKED) {
    draw_hairlines(brush, edges, strong);
    return;
  }
  for (guint i = 0; i < edges->len; i++) {
    guint index = g_array_index(edges, guint, i);
    stroke_edge(brush, &brush->scene->edges[index], &brush->marks->edges[index]);
  }
}

static gboolean is_visible(const HfBrush *brush, const HfSceneEdge *edge)
{
  HfSpot a = edge->start, b = edge->end;
  return hf_box_meets(edge->bounds, brush->visible) &&
         (edge->shape != HF_EDGE_STRAIGHT || hf_box_clip(brush->visible, &a, &b));
}

void hf_paint_edges(const HfBrush *brush)
{
  g_autoptr(GArray) plain = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(GArray) strong = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < brush->scene->n_edges; i++) {
    const HfMarking *marking = &brush->marks->edges[i];
    if (is_visible(brush, &brush->scene->edges[i]))
      g_array_append_val(marking->marks & STRONG || marking->importance > 0.2 ? strong : plain, i);
  }
  draw_edges(brush, plain, FALSE);
  draw_edges(brush, strong, TRUE);
}

/* A link's name sits on it, where it has room and covers no other name. Returns the room
 * that it takes to the right of the middle. */
static double write_name(const HfBrush *brush, guint index, HfSpace *taken, GArray *near)
{
  const HfSceneEdge *edge = &brush->scene->edges[index];
  const char *name = hf_element_name(edge->element);
  PangoLayout *layout = hf_lettering_get(brush->lettering, &brush->style, name, HF_TYPE_LINK);
  HfSpot middle = hf_edge_middle(edge);
  HfBox box = hf_box_around(middle, hf_text_layout_size(layout).width + 6, 14);
  hf_space_find(taken, box, near);
  if (near->len == 0)
    hf_space_find(brush->scene->space, hf_box_grown(box, 1), near);
  if (near->len > 0)
    return 0;
  hf_space_add(taken, box);
  HfMark marks = brush->marks->edges[index].marks;
  hf_set_color(brush->cr, brush->style.ground);
  hf_trace_box(brush->cr, box, 6);
  cairo_fill(brush->cr);
  hf_set_color(brush->cr, marks & HF_MARK_CUT ? brush->style.danger
                          : marks & STRONG    ? brush->style.accent
                                              : hf_brush_fade(brush, 0, brush->style.muted));
  hf_brush_write(brush, name, HF_TYPE_LINK, middle, INFINITY);
  return hf_box_width(box) / 2 + 9;
}

void hf_paint_edge_tags(const HfBrush *brush)
{
  const HfScene *scene = brush->scene;
  gboolean named = brush->with_text && hf_scene_names_links(scene);
  g_autoptr(HfSpace) taken = hf_space_new();
  g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < scene->n_edges; i++) {
    const HfSceneEdge *edge = &scene->edges[i];
    HfMark marks = brush->marks->edges[i].marks;
    HfMark warning = marks & (HF_MARK_WEAK_POINT | HF_MARK_PROBLEM);
    if (!(named || warning || marks & HF_MARK_CUT) || !is_visible(brush, edge))
      continue;
    HfSpot spot = hf_edge_middle(edge);
    if (named && edge->shape != HF_EDGE_ELBOW)
      spot.x += write_name(brush, i, taken, near);
    if (marks & HF_MARK_CUT)
      hf_paint_cross(brush->cr, &brush->style, spot);
    else if (warning)
      hf_paint_warning(brush->cr, &brush->style, spot, warning);
  }
}
