/* A frame is the picture of the scene, which is kept until the scene or the view changes, and over
 * it whatever follows the pointer. */
#include <string.h>

#include "app/canvas/canvas-private.h"
#include "app/results/widget-style.h"
#include "app/widgets.h"
#include "figure/diagram/colours.h"
#include "figure/diagram/routes.h"

#define HANDLE_RADIUS 7.0

static GdkTexture *paint_picture(HfCanvas *self, const HfStyle *style)
{
  HfPainting painting = {hf_canvas_marks(self),     style, self->lettering, self->camera,
                         hf_canvas_view_size(self), 0};
  return hf_texture_from_surface(hf_paint_view(&painting, gtk_widget_get_scale_factor(self->area)));
}

static gboolean picture_is_current(HfCanvas *self, const HfStyle *style)
{
  const HfStyle *old = &self->picture_style;
  return self->picture && old->theme == style->theme && old->font_size == style->font_size &&
         strcmp(old->font_family, style->font_family) == 0 &&
         gdk_texture_get_width(self->picture) ==
             gtk_widget_get_width(self->area) * gtk_widget_get_scale_factor(self->area);
}

static HfColor translucent(HfColor color, double alpha)
{
  color.alpha = alpha;
  return color;
}

static void ring_vertex(HfCanvas *self, cairo_t *cr, HfKey key, HfColor color, double width)
{
  const HfSceneVertex *vertex = hf_scene_vertex(hf_canvas_scene(self), key);
  if (!vertex)
    return;
  cairo_save(cr);
  cairo_translate(cr, self->camera.offset.x, self->camera.offset.y);
  cairo_scale(cr, self->camera.zoom, self->camera.zoom);
  hf_trace_vertex(cr, vertex, 3);
  cairo_restore(cr);
  hf_set_color(cr, color);
  cairo_set_line_width(cr, width);
  cairo_stroke(cr);
}

static void draw_handle(HfCanvas *self, cairo_t *cr, const HfStyle *style)
{
  HfSpot at;
  if (!hf_canvas_handle(self, &at))
    return;
  cairo_arc(cr, at.x, at.y, HANDLE_RADIUS, 0, 2 * G_PI);
  hf_set_color(cr, style->ground);
  cairo_set_line_width(cr, 3);
  cairo_stroke_preserve(cr);
  hf_set_color(cr, style->accent);
  cairo_fill(cr);
  cairo_move_to(cr, at.x - 3.5, at.y);
  cairo_rel_line_to(cr, 7, 0);
  cairo_move_to(cr, at.x, at.y - 3.5);
  cairo_rel_line_to(cr, 0, 7);
  hf_set_color(cr, hf_color_readable_on(style->accent));
  cairo_set_line_width(cr, 1.6);
  cairo_stroke(cr);
}

static void draw_band(HfCanvas *self, cairo_t *cr, const HfStyle *style)
{
  HfBox band = hf_box_spanning(self->drag.start, self->drag.now);
  hf_trace_box(cr, hf_camera_show_box(self->camera, band), 3);
  hf_set_color(cr, translucent(style->accent, 0.14));
  cairo_fill_preserve(cr);
  hf_set_color(cr, style->accent);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

static void draw_guides(HfCanvas *self, cairo_t *cr, const HfStyle *style)
{
  static const double dashes[] = {4, 4};
  HfSize size = hf_canvas_view_size(self);
  HfSpot at = hf_camera_show(self->camera, self->drag.guide);
  if (!isnan(at.x)) {
    cairo_move_to(cr, floor(at.x) + 0.5, 0);
    cairo_rel_line_to(cr, 0, size.height);
  }
  if (!isnan(at.y)) {
    cairo_move_to(cr, 0, floor(at.y) + 0.5);
    cairo_rel_line_to(cr, size.width, 0);
  }
  hf_set_color(cr, translucent(style->accent, 0.7));
  cairo_set_line_width(cr, 1);
  cairo_set_dash(cr, dashes, G_N_ELEMENTS(dashes), 0);
  cairo_stroke(cr);
  cairo_set_dash(cr, NULL, 0, 0);
}

static void draw_connection(HfCanvas *self, cairo_t *cr, const HfStyle *style)
{
  static const double dashes[] = {6, 5};
  const HfScene *scene = hf_canvas_scene(self);
  const HfSceneVertex *from = hf_scene_vertex(scene, self->drag.subject.key);
  const HfSceneVertex *to = hf_scene_vertex(scene, self->aim.vertex);
  HfSpot centre = hf_box_centre(from->head), end = self->drag.now;
  if (to)
    end = hf_box_exit(to->box, hf_box_centre(to->head), centre);
  HfSpot start = hf_camera_show(self->camera, hf_box_exit(from->box, centre, end));
  end = hf_camera_show(self->camera, end);
  hf_set_color(cr, to && !self->aim.welcome ? style->danger : style->accent);
  cairo_set_line_width(cr, 2);
  cairo_set_dash(cr, dashes, self->aim.welcome ? 0 : G_N_ELEMENTS(dashes), 0);
  cairo_move_to(cr, start.x, start.y);
  cairo_line_to(cr, end.x, end.y);
  cairo_stroke(cr);
  cairo_set_dash(cr, NULL, 0, 0);
  if (self->part == HF_PART_WORKFLOW)
    hf_fill_arrowhead(cr, start, end, 11);
}

static void draw_item_in_hand(HfCanvas *self, cairo_t *cr, const HfStyle *style)
{
  const HfModel *model = hf_canvas_model(self);
  const HfElement *item = hf_model_get(model, self->aim.item);
  if (!item)
    return;
  g_autofree guint *colours = hf_task_colours(model, NULL);
  HfColor fill = hf_style_palette(
      style, hf_as_task(item) ? colours[hf_model_index(model, item->key)] : hf_item_colour(item));
  HfTextOptions options = {.max_width = 160, .across = HF_ALIGN_CENTER, .down = HF_ALIGN_CENTER};
  HfSize size = hf_text_measure(style, hf_element_name(item), options);
  HfSpot at = {self->aim.point.x, self->aim.point.y - size.height};
  HfBox box = hf_box_around(at, size.width + 18, size.height + 6);
  hf_trace_box(cr, hf_box_moved(hf_box_grown(box, 1), 0, 2), 7);
  hf_set_color(cr, (HfColor){0, 0, 0, 0.22});
  cairo_fill(cr);
  hf_trace_box(cr, box, 6);
  hf_set_color(cr, fill);
  cairo_fill(cr);
  hf_set_color(cr, hf_color_readable_on(fill));
  hf_text_draw(cr, style, hf_element_name(item), at.x, at.y, options);
}

/* The cursor shows for those who use the keyboard, and on a chip, which the selection cannot tell
 * from the other chips of its item. */
static void draw_cursor(HfCanvas *self, cairo_t *cr, const HfStyle *style)
{
  GtkRoot *root = gtk_widget_get_root(self->area);
  gboolean by_keyboard = gtk_widget_get_state_flags(self->area) & GTK_STATE_FLAG_FOCUS_WITHIN &&
                         gtk_window_get_focus_visible(GTK_WINDOW(root));
  HfBox box = hf_scene_pick_box(hf_canvas_scene(self), self->cursor);
  HfSize size = hf_canvas_view_size(self);
  if (!by_keyboard && !self->cursor.item)
    return;
  if (hf_box_is_empty(box))
    hf_trace_box(cr, (HfBox){2, 2, size.width - 2, size.height - 2}, 4);
  else
    hf_trace_box(cr,
                 hf_box_grown(hf_camera_show_box(self->camera, box), self->cursor.item ? 2.5 : 7),
                 self->cursor.item ? 6 : 12);
  hf_set_color(cr, translucent(style->accent, self->cursor.item ? 1 : 0.6));
  cairo_set_line_width(cr, 2);
  cairo_stroke(cr);
}

static void draw_legend(HfCanvas *self, cairo_t *cr, const HfStyle *style)
{
  HfSize size = hf_legend_size(hf_canvas_marks(self), style);
  if (size.height == 0)
    return;
  HfSpot at = {16, hf_canvas_view_size(self).height - 16 - size.height};
  hf_trace_box(cr, hf_box_grown((HfBox){at.x, at.y, at.x + size.width, at.y + size.height}, 7), 8);
  hf_set_color(cr, translucent(style->surface, 0.94));
  cairo_fill_preserve(cr);
  hf_set_color(cr, style->grid);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
  hf_paint_legend(cr, hf_canvas_marks(self), style, at);
}

static void draw_overlay(HfCanvas *self, cairo_t *cr, const HfStyle *style)
{
  HfDragKind dragging = self->drag.moving ? self->drag.kind : HF_DRAG_NONE;
  if (dragging == HF_DRAG_NONE && !hf_document_is_selected(self->document, self->hovered))
    ring_vertex(self, cr, self->hovered, translucent(style->accent, 0.35), 2);
  ring_vertex(self, cr, self->aim.vertex, self->aim.welcome ? style->success : style->danger, 3);
  if (dragging == HF_DRAG_NONE) {
    draw_cursor(self, cr, style);
    draw_handle(self, cr, style);
  } else if (dragging == HF_DRAG_BAND) {
    draw_band(self, cr, style);
  } else if (dragging == HF_DRAG_MOVE) {
    draw_guides(self, cr, style);
  } else if (dragging == HF_DRAG_CONNECT) {
    draw_connection(self, cr, style);
  }
  draw_legend(self, cr, style);
  draw_item_in_hand(self, cr, style);
}

void hf_canvas_render(HfCanvas *self, GtkSnapshot *snapshot)
{
  HfSize size = hf_canvas_view_size(self);
  if (size.width < 1 || size.height < 1)
    return;
  HfStyle style = hf_widget_style(self->area);
  if (!picture_is_current(self, &style)) {
    g_clear_object(&self->picture);
    self->picture = paint_picture(self, &style);
    self->picture_style = style;
  }
  graphene_rect_t all = GRAPHENE_RECT_INIT(0, 0, size.width, size.height);
  gtk_snapshot_append_texture(snapshot, self->picture, &all);
  cairo_t *cr = gtk_snapshot_append_cairo(snapshot, &all);
  draw_overlay(self, cr, &style);
  cairo_destroy(cr);
}
