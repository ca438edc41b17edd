/* Times the frames of both canvases while they pan and zoom, and the steps before the first one.
 * Usage: bench-canvas TASKS SERVERS WIDTH HEIGHT [RISKS]. Prints JSON, in milliseconds. With RISKS,
 * each rack is a shared risk, and so are that many sets of ten links drawn at random. */
#include <stdlib.h>

#include "engine/job.h"
#include "figure/diagram/painter.h"
#include "io/layout/layout.h"
#include "model/racks.h"
#include "model/risks.h"
#include "support/shapes.h"

#define N_FRAMES 120

static int compare_times(const void *a, const void *b)
{
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* From the whole scene in to 100% and out again, while circling through it. */
static HfCamera camera_at(guint frame, HfBox bounds, HfSize view)
{
  double turn = 2 * G_PI * frame / N_FRAMES, depth = (1 - cos(turn)) / 2;
  double zoom = pow(hf_camera_fitting(bounds, view, 1).zoom, 1 - depth);
  HfSpot centre = hf_box_centre(bounds);
  centre.x += 0.25 * depth * hf_box_width(bounds) * sin(2 * turn);
  centre.y += 0.25 * depth * hf_box_height(bounds) * cos(2 * turn);
  return (HfCamera){{view.width / 2 - zoom * centre.x, view.height / 2 - zoom * centre.y}, zoom};
}

static void time_part(HfModel *model, HfPart part, HfSize view)
{
  double began = hf_now();
  hf_layout_complete(model, part, NULL, NULL);
  double laid_out = hf_now();
  g_autoptr(HfScene) scene = hf_scene_new(model, part, HF_NO_KEY);
  g_autoptr(HfMarks) marks = hf_marks_new(scene);
  HfKey selected = hf_model_first(model, HF_TAG_TASK);
  hf_marks_select(marks, &selected, 1, HF_NO_KEY);
  double built = hf_now(), times[N_FRAMES];

  HfStyle style = hf_style_for(HF_THEME_LIGHT);
  g_autoptr(HfLettering) lettering = hf_lettering_new();
  /* A window has loaded its fonts before it shows a canvas. */
  hf_text_measure(&style, "Workflow", (HfTextOptions){0});
  for (guint frame = 0; frame < N_FRAMES; frame++) {
    HfPainting painting = {marks, &style, lettering, camera_at(frame, scene->bounds, view),
                           view,  0};
    double start = hf_now();
    cairo_surface_destroy(hf_paint_view(&painting, 1));
    times[frame] = 1000 * (hf_now() - start);
  }
  qsort(times, N_FRAMES, sizeof *times, compare_times);
  g_print("{\"layout\": %g, \"rebuild\": %g, \"median\": %g, \"p95\": %g, \"worst\": %g}",
          1000 * (laid_out - began), 1000 * (built - laid_out), times[N_FRAMES / 2],
          times[N_FRAMES * 95 / 100], times[N_FRAMES - 1]);
}

static void add_risks(HfModel *model, guint n_risks)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  g_array_unref(hf_racks_add_risks(model, NULL));
  for (guint i = 0; i < n_risks; i++) {
    HfKey links[10];
    for (guint j = 0; j < G_N_ELEMENTS(links); j++) {
      guint link = g_rand_int_range(random, 0, (gint32)hf_model_count(model, HF_TAG_LINK));
      links[j] = hf_model_at(model, HF_TAG_LINK, link)->key;
    }
    hf_risk_add(model, links, G_N_ELEMENTS(links));
  }
}

int main(int argc, char **argv)
{
  guint64 numbers[4];
  for (int i = 0; i < 4; i++) {
    if (argc < 5 || !g_ascii_string_to_unsigned(argv[i + 1], 10, 10, 30000, &numbers[i], NULL)) {
      g_printerr("Usage: %s TASKS SERVERS WIDTH HEIGHT [RISKS]\n", argv[0]);
      return 2;
    }
  }
  g_autoptr(HfModel) model = hf_shape_racks(numbers[1] / 10, 10);
  hf_shape_add_mosaic(model, numbers[0] / 5);
  if (argc > 5)
    add_risks(model, g_ascii_strtoull(argv[5], NULL, 10));
  HfSize view = {numbers[2], numbers[3]};
  g_print("{\"workflow\": ");
  time_part(model, HF_PART_WORKFLOW, view);
  g_print(", \"network\": ");
  time_part(model, HF_PART_NETWORK, view);
  g_print("}\n");
  return 0;
}
