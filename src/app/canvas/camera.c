/* Zooming and panning. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "app/results/widget-style.h"

#define MOST_ZOOM 6.0
#define MOST_FITTED_ZOOM 1.15
#define LEGIBLE_ZOOM 0.6
#define ZOOM_STEP 1.3
#define FLIGHT_MS 220
#define PAN_STEP 60.0
#define ZOOM_BAR_ROOM 24.0

HfSize hf_canvas_view_size(HfCanvas *self)
{
  return (HfSize){gtk_widget_get_width(self->area), gtk_widget_get_height(self->area)};
}

HfBox hf_canvas_view_box(HfCanvas *self)
{
  HfSize size = hf_canvas_view_size(self);
  return hf_box_spanning(hf_camera_find(self->camera, (HfSpot){0, 0}),
                         hf_camera_find(self->camera, (HfSpot){size.width, size.height}));
}

/* The zoom that is called 100%: with large text, the whole diagram is larger. */
static double natural_zoom(HfCanvas *self)
{
  HfStyle style = hf_widget_style(self->area);
  return hf_style_scale(&style);
}

static gboolean show_zoom(gpointer canvas)
{
  HfCanvas *self = canvas;
  /* Translators: the zoom, in percent. */
  g_autofree char *text =
      g_strdup_printf(_("%.0f%%"), 100 * self->camera.zoom / natural_zoom(self));
  self->zoom_idle = 0;
  gtk_label_set_text(self->zoom_label, text);
  return G_SOURCE_REMOVE;
}

static void move_camera(HfCanvas *self, HfCamera camera)
{
  self->camera = camera;
  /* The camera also moves while sizes are allocated, when no label may change. */
  if (!self->zoom_idle)
    self->zoom_idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, show_zoom, self, NULL);
  hf_canvas_picture_changed(self);
}

static gboolean is_flying(HfCanvas *self)
{
  return adw_animation_get_state(self->flight) == ADW_ANIMATION_PLAYING;
}

void hf_canvas_set_camera(HfCanvas *self, HfCamera camera)
{
  if (is_flying(self))
    adw_animation_pause(self->flight);
  self->fitted = FALSE;
  move_camera(self, camera);
}

static void fly(double share, gpointer canvas)
{
  HfCanvas *self = canvas;
  HfCamera from = self->flight_from, to = self->flight_to;
  move_camera(self, (HfCamera){{adw_lerp(from.offset.x, to.offset.x, share),
                                adw_lerp(from.offset.y, to.offset.y, share)},
                               adw_lerp(from.zoom, to.zoom, share)});
}

static void fly_to(HfCanvas *self, HfCamera camera)
{
  self->fitted = FALSE;
  self->flight_from = self->camera;
  self->flight_to = camera;
  adw_animation_play(self->flight);
}

/* Steps that come quickly add up, instead of each starting from wherever the last had got to. */
static HfCamera destination(HfCanvas *self)
{
  return is_flying(self) ? self->flight_to : self->camera;
}

static HfCamera zoomed(HfCamera camera, double zoom, HfSpot point)
{
  HfSpot spot = hf_camera_find(camera, point);
  zoom = CLAMP(zoom, HF_LEAST_ZOOM, MOST_ZOOM);
  return (HfCamera){{point.x - zoom * spot.x, point.y - zoom * spot.y}, zoom};
}

static HfSpot view_middle(HfCanvas *self)
{
  HfSize size = hf_canvas_view_size(self);
  return (HfSpot){size.width / 2, size.height / 2};
}

void hf_canvas_fit(HfCanvas *self, gboolean animate)
{
  HfSize size = hf_canvas_view_size(self);
  if (size.width > 0 && size.height > 0) {
    size.height -= ZOOM_BAR_ROOM;
    HfCamera camera = hf_camera_fitting(hf_canvas_scene(self)->bounds, size,
                                        MOST_FITTED_ZOOM * natural_zoom(self));
    if (animate)
      fly_to(self, camera);
    else
      hf_canvas_set_camera(self, camera);
  }
  self->fitted = TRUE;
}

static double shift_into(double low, double high, double size)
{
  const double margin = 40;
  if (high - low > size - 2 * margin)
    return (size - low - high) / 2;
  return low < 0 ? margin - low : high > size ? size - margin - high : 0;
}

void hf_canvas_reveal(HfCanvas *self, HfBox box, gboolean legibly)
{
  HfSize size = hf_canvas_view_size(self);
  HfCamera camera = destination(self);
  if (hf_box_is_empty(box) || size.width == 0)
    return;
  if (legibly && camera.zoom < LEGIBLE_ZOOM * natural_zoom(self)) {
    fly_to(self, hf_camera_fitting(box, size, natural_zoom(self)));
    return;
  }
  HfBox shown = hf_camera_show_box(camera, box);
  if (hf_box_width(shown) > size.width || hf_box_height(shown) > size.height) {
    fly_to(self, hf_camera_fitting(box, size, camera.zoom));
    return;
  }
  HfSpot shift = {shift_into(shown.left, shown.right, size.width),
                  shift_into(shown.top, shown.bottom, size.height)};
  if (shift.x != 0 || shift.y != 0)
    fly_to(self, (HfCamera){{camera.offset.x + shift.x, camera.offset.y + shift.y}, camera.zoom});
}

void hf_canvas_reveal_added(HfCanvas *self, HfBox box)
{
  HfBox view = hf_canvas_view_box(self);
  HfCamera whole = hf_camera_fitting(hf_canvas_scene(self)->bounds, hf_canvas_view_size(self),
                                     destination(self).zoom);
  gboolean shows = hf_box_holds(view, (HfSpot){box.left, box.top}) &&
                   hf_box_holds(view, (HfSpot){box.right, box.bottom});
  if (!shows && !hf_box_is_empty(box) && whole.zoom >= LEGIBLE_ZOOM * natural_zoom(self))
    fly_to(self, whole);
  else
    hf_canvas_reveal(self, box, FALSE);
}

static void zoom_by(GSimpleAction *action, GVariant *steps, gpointer canvas)
{
  HfCamera camera = destination(canvas);
  fly_to(canvas, zoomed(camera, camera.zoom * pow(ZOOM_STEP, g_variant_get_int32(steps)),
                        view_middle(canvas)));
}

static void zoom_reset(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  fly_to(canvas, zoomed(destination(canvas), natural_zoom(canvas), view_middle(canvas)));
}

static void zoom_fit(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  hf_canvas_fit(canvas, TRUE);
}

static HfCamera panned(HfCamera camera, double across, double down)
{
  return (HfCamera){{camera.offset.x - across * PAN_STEP, camera.offset.y - down * PAN_STEP},
                    camera.zoom};
}

static void pan(GSimpleAction *action, GVariant *direction, gpointer canvas)
{
  int across, down;
  g_variant_get(direction, "(ii)", &across, &down);
  fly_to(canvas, panned(destination(canvas), across, down));
}

static HfSpot zoom_anchor(HfCanvas *self)
{
  return isnan(self->pointer.x) ? view_middle(self) : self->pointer;
}

static gboolean scrolled(GtkEventControllerScroll *scroll, double dx, double dy, HfCanvas *self)
{
  GdkModifierType modifiers =
      gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(scroll));
  if (gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_SURFACE) {
    dx /= PAN_STEP / 2;
    dy /= PAN_STEP / 2;
  }
  hf_canvas_stop_renaming(self);
  if (modifiers & GDK_CONTROL_MASK)
    hf_canvas_set_camera(self, zoomed(self->camera, self->camera.zoom * pow(ZOOM_STEP, -0.7 * dy),
                                      zoom_anchor(self)));
  else if (modifiers & GDK_SHIFT_MASK)
    hf_canvas_set_camera(self, panned(self->camera, dx + dy, 0));
  else
    hf_canvas_set_camera(self, panned(self->camera, dx, dy));
  return TRUE;
}

static void pinch_began(HfCanvas *self)
{
  hf_canvas_cancel_drag(self);
  self->pinch_zoom = self->camera.zoom;
}

static void pinched(GtkGesture *gesture, double scale, HfCanvas *self)
{
  HfSpot centre = zoom_anchor(self);
  gtk_gesture_get_bounding_box_center(gesture, &centre.x, &centre.y);
  hf_canvas_set_camera(self, zoomed(self->camera, self->pinch_zoom * scale, centre));
}

void hf_canvas_init_camera(HfCanvas *self)
{
  static const GActionEntry entries[] = {
      {.name = "zoom", .activate = zoom_by, .parameter_type = "i"},
      {.name = "zoom-reset", .activate = zoom_reset},
      {.name = "zoom-fit", .activate = zoom_fit},
      {.name = "pan", .activate = pan, .parameter_type = "(ii)"},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
  self->flight = adw_timed_animation_new(self->area, 0, 1, FLIGHT_MS,
                                         adw_callback_animation_target_new(fly, self, NULL));

  GtkEventController *scroll =
      gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
  g_signal_connect(scroll, "scroll", G_CALLBACK(scrolled), self);
  gtk_widget_add_controller(self->area, scroll);
  GtkGesture *pinch = gtk_gesture_zoom_new();
  g_signal_connect_swapped(pinch, "begin", G_CALLBACK(pinch_began), self);
  g_signal_connect(pinch, "scale-changed", G_CALLBACK(pinched), self);
  gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(pinch));
}
