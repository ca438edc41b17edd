/* A drag that rests near an edge scrolls the view. One that only crosses the edge, on its way to
 * the other canvas, does not. */
#include "app/canvas/canvas-private.h"

#define EDGE_PIXELS 20.0
#define REST_SECONDS 0.4
#define PIXELS_A_SECOND 500.0

/* From -1 at the start's edge to 1 at the end's, and 0 between the margins. */
static double push_along(double at, double size)
{
  double depth = fmin(at - EDGE_PIXELS, 0) + fmax(at - size + EDGE_PIXELS, 0);
  return CLAMP(depth / EDGE_PIXELS, -1, 1);
}

static HfSpot push_of(HfCanvas *self)
{
  const HfDrag *drag = &self->drag;
  HfSize size = hf_canvas_view_size(self);
  gboolean inside = hf_box_holds((HfBox){0, 0, size.width, size.height}, drag->point);
  if (drag->kind == HF_DRAG_PAN || (!inside && drag->kind != HF_DRAG_BAND))
    return (HfSpot){0, 0};
  return (HfSpot){push_along(drag->point.x, size.width), push_along(drag->point.y, size.height)};
}

static gboolean scroll(GtkWidget *area, GdkFrameClock *clock, gpointer canvas)
{
  HfCanvas *self = canvas;
  HfDrag *drag = &self->drag;
  HfSpot push = push_of(self);
  double seconds = hf_now() - drag->scrolled_until;
  if (push.x == 0 && push.y == 0) {
    drag->scroll_tick = 0;
    return G_SOURCE_REMOVE;
  }
  if (seconds > 0) {
    HfCamera camera = self->camera;
    double distance = PIXELS_A_SECOND * fmin(seconds, 0.1);
    camera.offset.x -= round(push.x * distance);
    camera.offset.y -= round(push.y * distance);
    drag->scrolled_until += seconds;
    hf_canvas_set_camera(self, camera);
    hf_canvas_drag_to(self, drag->point, drag->modifiers);
  }
  return G_SOURCE_CONTINUE;
}

void hf_canvas_scroll_at_edge(HfCanvas *self)
{
  HfSpot push = push_of(self);
  if (self->drag.scroll_tick || (push.x == 0 && push.y == 0))
    return;
  self->drag.scrolled_until = hf_now() + REST_SECONDS;
  self->drag.scroll_tick = gtk_widget_add_tick_callback(self->area, scroll, self, NULL);
}
