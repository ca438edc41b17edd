/* The one painter of diagrams, for the screen and for every export. */
#pragma once

#include "figure/diagram/marks.h"
#include "figure/text.h"

/* Keeps laid-out text from one frame to the next. It stays on the thread that made it. */
typedef struct HfLettering HfLettering;

HfLettering *hf_lettering_new(void);
void hf_lettering_free(HfLettering *lettering);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfLettering, hf_lettering_free)

/* The scene's point p is drawn at offset + zoom p. */
typedef struct {
  HfSpot offset;
  double zoom;
} HfCamera;

static inline HfSpot hf_camera_show(HfCamera camera, HfSpot spot)
{
  return (HfSpot){camera.offset.x + camera.zoom * spot.x, camera.offset.y + camera.zoom * spot.y};
}

static inline HfSpot hf_camera_find(HfCamera camera, HfSpot point)
{
  return (HfSpot){(point.x - camera.offset.x) / camera.zoom,
                  (point.y - camera.offset.y) / camera.zoom};
}

static inline HfBox hf_camera_show_box(HfCamera camera, HfBox box)
{
  return hf_box_spanning(hf_camera_show(camera, (HfSpot){box.left, box.top}),
                         hf_camera_show(camera, (HfSpot){box.right, box.bottom}));
}

/* The camera that shows all of `bounds` in the middle of a view, at no more than `most_zoom`. */
HfCamera hf_camera_fitting(HfBox bounds, HfSize view, double most_zoom);

#define HF_LEAST_ZOOM 0.01
#define HF_LEAST_ZOOM_FOR_TEXT 0.42

typedef struct {
  const HfMarks *marks; /* and through them the scene */
  const HfStyle *style;
  HfLettering *lettering;
  HfCamera camera;
  HfSize view;       /* for hf_paint_view(); otherwise zero */
  double least_line; /* the least width of lines, for hf_paint_scene() */
} HfPainting;

/* The whole scene in full detail, on any surface. */
void hf_paint_scene(cairo_t *cr, const HfPainting *painting);
/* One frame of a live view, as an opaque image with `scale` pixels to the unit. Only what shows is
 * painted, and with less detail the more there is. */
cairo_surface_t *hf_paint_view(const HfPainting *painting, int scale);

/* Explains the colours of importance, the band of overlapping risks, and the marks of weak points
 * and of a what-if. Zero in size without them. */
HfSize hf_legend_size(const HfMarks *marks, const HfStyle *style);
void hf_paint_legend(cairo_t *cr, const HfMarks *marks, const HfStyle *style, HfSpot top_left);

/* Pieces, for what an editor draws over a scene. */
void hf_trace_vertex(cairo_t *cr, const HfSceneVertex *vertex, double margin);
void hf_fill_arrowhead(cairo_t *cr, HfSpot from, HfSpot tip, double size);
/* The marks of what is down, and of what is lost by that. */
void hf_paint_cross(cairo_t *cr, const HfStyle *style, HfSpot centre);
void hf_paint_strike(cairo_t *cr, const HfStyle *style, HfBox box);
void hf_trace_box(cairo_t *cr, HfBox box, double radius);
