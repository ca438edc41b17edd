#include "figure/diagram/brush.h"
#include "figure/diagram/colours.h"
#include "figure/diagram/pixels.h"

#define CROWD 300
#define LEAST_ZOOM_FOR_CROWDED_TEXT 0.65
#define MOST_FAMILIES_NAMED 40

HfColor hf_brush_fade(const HfBrush *brush, HfMark marks, HfColor color)
{
  if (!(brush->marks->used & HF_MARK_LIT) || marks & (HF_MARK_LIT | HF_MARK_CUT | HF_MARK_SELECTED))
    return color;
  return hf_color_mix(brush->style.ground, color, 0.38);
}

/* A problem is a disc and a weak point a triangle, so that colour need not tell them apart. */
void hf_paint_warning(cairo_t *cr, const HfStyle *style, HfSpot centre, HfMark which)
{
  cairo_new_path(cr);
  if (which & HF_MARK_PROBLEM) {
    cairo_arc(cr, centre.x, centre.y, 7.5, 0, 2 * G_PI);
  } else {
    cairo_move_to(cr, centre.x, centre.y - 9);
    cairo_rel_line_to(cr, 8.5, 15);
    cairo_rel_line_to(cr, -17, 0);
    cairo_close_path(cr);
  }
  hf_set_color(cr, style->ground);
  cairo_set_line_width(cr, 3);
  cairo_stroke_preserve(cr);
  hf_set_color(cr, style->danger);
  cairo_fill(cr);
  hf_set_color(cr, hf_color_readable_on(style->danger));
  cairo_rectangle(cr, centre.x - 0.9, centre.y - 4.2, 1.8, 5.2);
  cairo_rectangle(cr, centre.x - 0.9, centre.y + 2.4, 1.8, 1.8);
  cairo_fill(cr);
}

void hf_paint_cross(cairo_t *cr, const HfStyle *style, HfSpot centre)
{
  cairo_move_to(cr, centre.x - 4.5, centre.y - 4.5);
  cairo_rel_line_to(cr, 9, 9);
  cairo_rel_move_to(cr, -9, 0);
  cairo_rel_line_to(cr, 9, -9);
  hf_set_color(cr, style->ground);
  cairo_set_line_width(cr, 5.5);
  cairo_stroke_preserve(cr);
  hf_set_color(cr, style->danger);
  cairo_set_line_width(cr, 2.2);
  cairo_stroke(cr);
}

void hf_paint_strike(cairo_t *cr, const HfStyle *style, HfBox box)
{
  cairo_move_to(cr, box.left + 1, box.bottom - 1);
  cairo_line_to(cr, box.right - 1, box.top + 1);
  hf_set_color(cr, style->danger);
  cairo_set_line_width(cr, 1.4);
  cairo_stroke(cr);
}

/* Too far out for the names of tasks, each family gets one name where its tasks are. */
static void name_families(cairo_t *cr, const HfBrush *brush, const HfStyle *style)
{
  const HfScene *scene = brush->scene;
  HfBox spans[MOST_FAMILIES_NAMED];
  if (!scene->families || scene->families->len > MOST_FAMILIES_NAMED)
    return;
  for (guint i = 0; i < scene->families->len; i++)
    spans[i] = HF_BOX_EMPTY;
  for (guint i = 0; i < scene->n_vertices; i++) {
    const HfSceneVertex *vertex = &scene->vertices[i];
    if (hf_box_meets(vertex->box, brush->visible))
      spans[vertex->colour] = hf_box_union(spans[vertex->colour], vertex->box);
  }

  g_autoptr(HfSpace) taken = hf_space_new();
  g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < scene->families->len; i++) {
    const HfFamily *family = &g_array_index(scene->families, HfFamily, i);
    if (hf_box_is_empty(spans[i]) || !*family->name)
      continue;
    g_autofree char *text = family->n_tasks > 1
                                ? g_strdup_printf("%s × %u", family->name, family->n_tasks)
                                : g_strdup(family->name);
    PangoLayout *layout = hf_text_layout(style, text, (HfTextOptions){.max_width = 220});
    HfSize size = hf_text_layout_size(layout);
    HfBox span = hf_camera_show_box(brush->camera, spans[i]);
    HfBox box = hf_box_around(hf_box_centre(span), size.width + 14, size.height + 3);
    /* A name that would hide its few tasks, or another name, steps aside. */
    double aside = (hf_box_width(span) + hf_box_width(box)) / 2 + 4;
    const double shifts[] = {0, aside, -aside};
    for (guint j = hf_box_width(span) < hf_box_width(box); j < G_N_ELEMENTS(shifts); j++) {
      HfBox place = hf_box_moved(box, shifts[j], 0);
      hf_space_find(taken, place, near);
      if (near->len > 0)
        continue;
      hf_space_add(taken, place);
      hf_trace_box(cr, place, 9);
      hf_set_color(cr, style->surface);
      cairo_fill_preserve(cr);
      hf_set_color(cr, hf_style_palette(style, i));
      cairo_set_line_width(cr, 1.5);
      cairo_stroke(cr);
      hf_set_color(cr, style->ink);
      hf_text_show(cr, layout, place.left + 7, place.top + 1.5);
      break;
    }
    g_object_unref(layout);
  }
}

void hf_paint_scene(cairo_t *cr, const HfPainting *painting)
{
  HfCamera camera = painting->camera;
  HfBrush brush = {.cr = cr,
                   .scene = painting->marks->scene,
                   .marks = painting->marks,
                   .style = *painting->style,
                   .lettering = painting->lettering,
                   .camera = camera,
                   .visible = painting->marks->scene->bounds,
                   .live = painting->view.width > 0};
  if (hf_box_is_empty(brush.scene->bounds))
    return;
  brush.style.font_size = HF_FONT_SIZE;
  brush.pixel = painting->least_line / camera.zoom;
  if (brush.live) {
    HfSpot corner = {painting->view.width, painting->view.height};
    brush.pixel = 1 / camera.zoom;
    brush.visible =
        hf_box_spanning(hf_camera_find(camera, (HfSpot){0, 0}), hf_camera_find(camera, corner));
  }
  brush.visible = hf_box_grown(brush.visible, 12);
  g_autoptr(GArray) shown = g_array_new(FALSE, FALSE, sizeof(guint));
  hf_space_find(brush.scene->space, brush.visible, shown);
  brush.with_text = !brush.live || camera.zoom >= LEAST_ZOOM_FOR_CROWDED_TEXT ||
                    (camera.zoom >= HF_LEAST_ZOOM_FOR_TEXT && shown->len < CROWD);

  cairo_save(cr);
  cairo_translate(cr, camera.offset.x, camera.offset.y);
  cairo_scale(cr, camera.zoom, camera.zoom);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
  cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
  hf_paint_risks(&brush);
  hf_paint_edges(&brush);
  hf_paint_edge_tags(&brush);
  hf_paint_vertices(&brush, shown);
  hf_paint_risk_tags(&brush);
  cairo_restore(cr);
  if (!brush.with_text)
    name_families(cr, &brush, painting->style);
}

HfCamera hf_camera_fitting(HfBox bounds, HfSize view, double most_zoom)
{
  const double margin = 16;
  if (hf_box_is_empty(bounds))
    bounds = (HfBox){-1, -1, 1, 1};
  double zoom = fmin((view.width - 2 * margin) / hf_box_width(bounds),
                     (view.height - 2 * margin) / hf_box_height(bounds));
  zoom = CLAMP(zoom, HF_LEAST_ZOOM, most_zoom);
  HfSpot centre = hf_box_centre(bounds);
  return (HfCamera){
      {round(view.width / 2 - zoom * centre.x), round(view.height / 2 - zoom * centre.y)}, zoom};
}

static void paint_dots(cairo_t *cr, const HfPainting *painting)
{
  HfCamera camera = painting->camera;
  double step = 2 * HF_GRID * camera.zoom;
  if (step < 14)
    return;
  HfColor color = hf_color_mix(painting->style->ground, painting->style->ink, 0.2);
  HfSpot first = {fmod(camera.offset.x, step), fmod(camera.offset.y, step)};
  HfPixels pixels = hf_pixels_begin(cr, (HfCamera){first, 1});
  for (int row = 0; first.y + row * step < painting->view.height; row++)
    for (int column = 0; first.x + column * step < painting->view.width; column++)
      hf_pixels_box(&pixels, hf_box_around((HfSpot){column * step, row * step}, 1, 1), color);
  hf_pixels_end(&pixels);
}

cairo_surface_t *hf_paint_view(const HfPainting *painting, int scale)
{
  cairo_surface_t *surface = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, (int)painting->view.width * scale, (int)painting->view.height * scale);
  cairo_surface_set_device_scale(surface, scale, scale);
  cairo_t *cr = cairo_create(surface);
  hf_set_color(cr, painting->style->ground);
  cairo_paint(cr);
  paint_dots(cr, painting);
  hf_paint_scene(cr, painting);
  cairo_destroy(cr);
  cairo_surface_flush(surface);
  return surface;
}
