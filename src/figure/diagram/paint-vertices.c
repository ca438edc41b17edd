/* Nodes with their chips, and tasks. */
#include <glib/gi18n.h>

#include "figure/diagram/brush.h"
#include "figure/diagram/colours.h"
#include "figure/diagram/pixels.h"

#define MOST_ROUNDED 90      /* in a live view; more become plain boxes */
#define LEAST_TEXT_SCALE 0.5 /* at which a name can be read */
#define RADIUS 7.0
#define HALO (HF_MARK_SELECTED | HF_MARK_RELATED)

typedef struct {
  HfColor fill, border, text;
  double border_width;
  gboolean dashed;
} Look;

void hf_trace_box(cairo_t *cr, HfBox box, double radius)
{
  hf_rounded_rectangle(cr, box.left, box.top, hf_box_width(box), hf_box_height(box),
                       fmin(radius, fmin(hf_box_width(box), hf_box_height(box)) / 2));
}

void hf_trace_vertex(cairo_t *cr, const HfSceneVertex *vertex, double margin)
{
  const HfNode *node = hf_as_node(vertex->element);
  gboolean pill = node && node->role != HF_ROLE_SERVER && vertex->n_chips == 0;
  hf_trace_box(cr, hf_box_grown(vertex->box, margin), (pill ? 16 : RADIUS) + margin);
}

/* From afar only the colour shows, so it is not left to the border. */
static Look failed_look(const HfStyle *style, gboolean dashed)
{
  return (Look){hf_color_mix(style->ground, style->danger, 0.12), style->danger, style->ink, 1.4,
                dashed};
}

static Look vertex_look(const HfBrush *brush, guint index)
{
  const HfStyle *style = &brush->style;
  const HfSceneVertex *vertex = &brush->scene->vertices[index];
  const HfMarking *marking = &brush->marks->vertices[index];
  const HfNode *node = hf_as_node(vertex->element);
  Look look = {style->surface, style->muted, style->ink, 1.2 * MAX(1, style->line_width / 1.5),
               FALSE};
  if (!isnan(marking->importance)) {
    look.fill = hf_style_ramp(style, marking->importance);
    look.text = hf_color_readable_on(look.fill);
  } else if (!node && isnan(brush->marks->greatest_importance)) {
    look.border = hf_style_palette(style, vertex->colour);
    look.fill = hf_color_mix(style->surface, look.border, brush->with_text ? 0.2 : 0.7);
  } else if (node && node->role == HF_ROLE_CONTROL) {
    look.border = look.fill = hf_color_mix(style->ground, style->ink, 0.82);
    look.text = style->ground;
  } else if (node && node->role == HF_ROLE_SWITCH) {
    look.fill = hf_color_mix(style->surface, style->muted, 0.14);
  }
  if (marking->marks & (HF_MARK_CUT_OFF | HF_MARK_LOST))
    look = failed_look(style, (marking->marks & HF_MARK_CUT_OFF) != 0);
  if (marking->marks & (HF_MARK_SELECTED | HF_MARK_LIT | HF_MARK_CUT)) {
    look.border = marking->marks & HF_MARK_CUT ? style->danger : style->accent;
    look.border_width = 2.4;
  }
  look.fill = hf_brush_fade(brush, marking->marks, look.fill);
  look.border = hf_brush_fade(brush, marking->marks, look.border);
  look.text = hf_brush_fade(brush, marking->marks, look.text);
  return look;
}

static HfColor halo_color(const HfBrush *brush, HfMark marks)
{
  double strength = !brush->with_text ? 1 : marks & HF_MARK_SELECTED ? 0.35 : 0.6;
  return hf_color_mix(brush->style.ground, brush->style.accent, strength);
}

/* Copies and programs are solid; files are pale. */
static Look chip_look(const HfBrush *brush, guint index)
{
  const HfSceneChip *chip = &brush->scene->chips[index];
  HfMark marks = brush->marks->chips[index].marks;
  HfMark shown = brush->marks->chips_lit ? marks : brush->marks->vertices[chip->vertex].marks;
  HfColor color = hf_style_palette(&brush->style, chip->colour);
  Look look = {color, color, hf_color_readable_on(color), 0, FALSE};
  if (hf_as_file(chip->item))
    look =
        (Look){hf_color_mix(brush->style.surface, color, 0.22), color, brush->style.ink, 1, FALSE};
  if (marks & HF_MARK_LOST)
    look = failed_look(&brush->style, FALSE);
  if (marks & HALO) {
    look.border = brush->style.ink;
    look.border_width = 1.8;
  }
  look.fill = hf_brush_fade(brush, shown, look.fill);
  look.border = hf_brush_fade(brush, shown, look.border);
  look.text = hf_brush_fade(brush, shown, look.text);
  return look;
}

static void fill_and_border(cairo_t *cr, const Look *look)
{
  hf_set_color(cr, look->fill);
  cairo_fill_preserve(cr);
  if (look->border_width > 0) {
    hf_set_color(cr, look->border);
    cairo_set_line_width(cr, look->border_width);
    cairo_set_dash(cr, (double[]){5, 3}, look->dashed ? 2 : 0, 0);
    cairo_stroke_preserve(cr);
    cairo_set_dash(cr, NULL, 0, 0);
  }
  cairo_new_path(cr);
}

static void paint_rounded(const HfBrush *brush, guint index)
{
  cairo_t *cr = brush->cr;
  const HfSceneVertex *vertex = &brush->scene->vertices[index];
  HfMark marks = brush->marks->vertices[index].marks;
  if (marks & HALO) {
    hf_set_color(cr, halo_color(brush, marks));
    hf_trace_vertex(cr, vertex, fmax(4.5, 2 * brush->pixel));
    cairo_fill(cr);
  }
  Look look = vertex_look(brush, index);
  hf_trace_vertex(cr, vertex, 0);
  fill_and_border(cr, &look);
}

static void paint_rounded_chips(const HfBrush *brush, const HfSceneVertex *vertex)
{
  for (guint i = vertex->first_chip; i < vertex->first_chip + vertex->n_chips; i++) {
    const HfSceneChip *chip = &brush->scene->chips[i];
    Look look = chip_look(brush, i);
    hf_trace_box(brush->cr, chip->box, hf_as_program(chip->item) ? 9 : vertex->named_chips ? 4 : 2);
    fill_and_border(brush->cr, &look);
  }
}

static void put_plain(const HfBrush *brush, const HfPixels *pixels, HfBox box, const Look *look)
{
  double border = look->border_width > 0 ? fmax(look->border_width, brush->pixel) : 0;
  gboolean has_inside = hf_box_height(box) > 3 * border;
  if (border > 0)
    hf_pixels_box(pixels, box, look->border);
  if (has_inside)
    hf_pixels_box(pixels, hf_box_grown(box, -border), look->fill);
}

static void paint_plain(const HfBrush *brush, const HfPixels *pixels, guint index)
{
  const HfSceneVertex *vertex = &brush->scene->vertices[index];
  HfMark marks = brush->marks->vertices[index].marks;
  if (marks & HALO)
    hf_pixels_box(pixels, hf_box_grown(vertex->box, fmax(4, 2 * brush->pixel)),
                  halo_color(brush, marks));
  Look look = vertex_look(brush, index);
  put_plain(brush, pixels, vertex->box, &look);
}

static void paint_plain_chips(const HfBrush *brush, const HfPixels *pixels,
                              const HfSceneVertex *vertex)
{
  for (guint i = vertex->first_chip; i < vertex->first_chip + vertex->n_chips; i++) {
    Look look = chip_look(brush, i);
    put_plain(brush, pixels, brush->scene->chips[i].box, &look);
  }
}

static void paint_icon(cairo_t *cr, HfRole role, HfSpot at)
{
  cairo_set_line_width(cr, 1.3);
  if (role == HF_ROLE_CONTROL) {
    cairo_rectangle(cr, at.x - 6.5, at.y - 5.5, 13, 8.5);
    cairo_move_to(cr, at.x, at.y + 3);
    cairo_rel_line_to(cr, 0, 3);
    cairo_move_to(cr, at.x - 3.5, at.y + 6);
    cairo_rel_line_to(cr, 7, 0);
  }
  for (int side = -1; side <= 1 && role != HF_ROLE_CONTROL; side += 2) {
    if (role == HF_ROLE_SERVER) {
      cairo_rectangle(cr, at.x - 6.5, at.y + 3.5 * side - 2.5, 13, 5);
      cairo_move_to(cr, at.x - 4, at.y + 3.5 * side);
      cairo_rel_line_to(cr, 0.6, 0);
    } else {
      cairo_move_to(cr, at.x + 6 * side, at.y + 3 * side);
      cairo_rel_line_to(cr, -12 * side, 0);
      cairo_rel_move_to(cr, 2.6 * side, -2.6);
      cairo_rel_line_to(cr, -2.6 * side, 2.6);
      cairo_rel_line_to(cr, 2.6 * side, 2.6);
    }
  }
  cairo_stroke(cr);
}

/* A chip too small for the name shows the number that closes it, or else its start. */
static void write_chip(const HfBrush *brush, guint index)
{
  const HfSceneChip *chip = &brush->scene->chips[index];
  const char *text = hf_element_name(chip->item);
  double room = hf_box_width(chip->box) - 3, most = 1.3 * room;
  g_autofree char *shortened = NULL;
  if (hf_text_width_estimate(text) > most) {
    const char *number = hf_closing_number(text);
    double letters = (most - hf_text_width_estimate(number)) / 8 - 1;
    const char *alone = *number ? number : hf_closing_number(chip->item->id);
    g_autofree char *start =
        g_utf8_substring(text, 0, MIN((glong)MAX(letters, 1), g_utf8_strlen(text, -1)));
    text = shortened =
        *alone && letters < 3 ? g_strdup(alone) : g_strconcat(start, "…", number, NULL);
  }
  hf_set_color(brush->cr, chip_look(brush, index).text);
  hf_brush_write(brush, text, HF_TYPE_SMALL, hf_box_centre(chip->box), room);
}

static void write_vertex(const HfBrush *brush, guint index)
{
  const HfSceneVertex *vertex = &brush->scene->vertices[index];
  const HfNode *node = hf_as_node(vertex->element);
  HfCaption caption;
  hf_caption_init(&caption, hf_element_name(vertex->element));
  HfSpot centre = hf_box_centre(vertex->head);
  double room = hf_box_width(vertex->head) - 6;
  hf_set_color(brush->cr, vertex_look(brush, index).text);
  if (node) {
    paint_icon(brush->cr, node->role,
               (HfSpot){centre.x - (caption.width + HF_NODE_ICON_ROOM) / 2 + 7, centre.y});
    centre.x += HF_NODE_ICON_ROOM / 2;
    room = caption.width + 8;
  }
  for (guint i = 0; i < caption.n_lines; i++) {
    double y = centre.y + HF_CAPTION_LINE_HEIGHT * (i - (caption.n_lines - 1) / 2.0);
    hf_brush_write(brush, caption.lines[i], node ? HF_TYPE_NODE : HF_TYPE_NAME,
                   (HfSpot){centre.x, y}, room);
  }
  if (vertex->n_hidden_chips > 0) {
    guint n = vertex->n_hidden_chips;
    g_autofree char *more = g_strdup_printf(ngettext("%u more", "%u more", n), n);
    hf_brush_write(brush, more, HF_TYPE_SMALL,
                   (HfSpot){hf_box_centre(vertex->box).x, vertex->box.bottom - 10},
                   hf_box_width(vertex->box) - 6);
  }
  for (guint i = 0; i < vertex->n_chips && vertex->named_chips; i++)
    write_chip(brush, vertex->first_chip + i);
}

/* From afar, a name that is short enough fills the vertex. */
static void write_large(const HfBrush *brush, guint index)
{
  const HfSceneVertex *vertex = &brush->scene->vertices[index];
  PangoLayout *name = hf_lettering_get(brush->lettering, &brush->style,
                                       hf_element_name(vertex->element), HF_TYPE_NAME);
  HfSize size = hf_text_layout_size(name);
  HfSpot centre = hf_box_centre(vertex->head);
  double scale = fmin((hf_box_width(vertex->head) - 4) / size.width,
                      hf_box_height(vertex->head) / size.height);
  /* In steps, as each size of a font fills a glyph cache of its own. */
  scale = floor(5 * scale) / 5;
  if (!(scale * brush->camera.zoom >= LEAST_TEXT_SCALE))
    return;
  cairo_save(brush->cr);
  cairo_translate(brush->cr, centre.x, centre.y);
  cairo_scale(brush->cr, scale, scale);
  hf_set_color(brush->cr, vertex_look(brush, index).text);
  hf_text_show(brush->cr, name, -size.width / 2, -size.height / 2);
  cairo_restore(brush->cr);
}

static void paint_badge(const HfBrush *brush, guint index)
{
  HfMark marks = brush->marks->vertices[index].marks;
  const HfSceneVertex *vertex = &brush->scene->vertices[index];
  HfBox box = vertex->box;
  if (marks & HF_MARK_LOST)
    hf_paint_strike(brush->cr, &brush->style, hf_box_grown(box, -1.5));
  for (guint i = vertex->first_chip; i < vertex->first_chip + vertex->n_chips; i++)
    if (brush->marks->chips[i].marks & HF_MARK_LOST && brush->with_text)
      hf_paint_strike(brush->cr, &brush->style, brush->scene->chips[i].box);
  /* Arrows end along the top of a task. */
  HfSpot place = brush->scene->part == HF_PART_WORKFLOW
                     ? (HfSpot){box.right + 2, hf_box_centre(box).y}
                     : (HfSpot){box.right - 3, box.top + 2};
  if (marks & HF_MARK_CUT)
    hf_paint_cross(brush->cr, &brush->style, place);
  else if (marks & (HF_MARK_WEAK_POINT | HF_MARK_PROBLEM))
    hf_paint_warning(brush->cr, &brush->style, place, marks);
}

void hf_paint_vertices(const HfBrush *brush, const GArray *found)
{
  const guint *shown = (const guint *)found->data;
  guint n_chips = 0;
  for (guint i = 0; i < found->len; i++)
    n_chips += brush->scene->vertices[shown[i]].n_chips;
  gboolean plain = brush->live && found->len > MOST_ROUNDED;
  gboolean plain_chips = plain || (brush->live && n_chips > 2 * MOST_ROUNDED);

  /* In full detail each vertex is finished before the next, in case they overlap. */
  for (guint i = 0; i < found->len && !plain; i++) {
    paint_rounded(brush, shown[i]);
    if (!plain_chips)
      paint_rounded_chips(brush, &brush->scene->vertices[shown[i]]);
    if (!plain_chips && brush->with_text)
      write_vertex(brush, shown[i]);
    else if (!brush->with_text && brush->scene->part == HF_PART_NETWORK)
      write_large(brush, shown[i]);
  }
  if (plain_chips) {
    HfPixels pixels = hf_pixels_begin(brush->cr, brush->camera);
    for (guint i = 0; i < found->len; i++) {
      if (plain)
        paint_plain(brush, &pixels, shown[i]);
      paint_plain_chips(brush, &pixels, &brush->scene->vertices[shown[i]]);
    }
    hf_pixels_end(&pixels);
    for (guint i = 0; i < found->len && brush->with_text; i++)
      write_vertex(brush, shown[i]);
  }
  for (guint i = 0; i < found->len && (brush->with_text || found->len < 1000); i++)
    paint_badge(brush, shown[i]);
}
