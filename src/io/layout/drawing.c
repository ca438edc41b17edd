#include "io/layout/drawing.h"

HfBox hf_drawing_bounds(const HfDrawing *drawing)
{
  HfBox bounds = HF_BOX_EMPTY;
  for (guint i = 0; i < drawing->n; i++)
    bounds = hf_box_union(
        bounds, hf_box_moved(drawing->shapes[i], drawing->spots[i].x, drawing->spots[i].y));
  return bounds;
}

double hf_drawing_zoom(const HfDrawing *drawing)
{
  HfBox bounds = hf_drawing_bounds(drawing);
  return fmin(HF_PANE_WIDTH / hf_box_width(bounds), HF_PANE_HEIGHT / hf_box_height(bounds));
}

/* With the packed offsets taken out this is isotonic regression, solved by pooling adjacent
 * violators. */
void hf_spread_row(double *positions, const double *widths, guint n)
{
  g_autofree double *offsets = g_new(double, n);
  g_autofree double *sums = g_new(double, n);
  g_autofree guint *counts = g_new(guint, n);
  guint n_pools = 0;
  for (guint i = 0; i < n; i++) {
    offsets[i] = i ? offsets[i - 1] + (widths[i - 1] + widths[i]) / 2 : 0;
    double sum = positions[i] - offsets[i];
    guint count = 1;
    while (n_pools > 0 && sums[n_pools - 1] / counts[n_pools - 1] > sum / count) {
      n_pools--;
      sum += sums[n_pools];
      count += counts[n_pools];
    }
    sums[n_pools] = sum;
    counts[n_pools++] = count;
  }
  for (guint pool = 0, i = 0; pool < n_pools; pool++)
    for (guint j = 0; j < counts[pool] && i < n; j++, i++)
      positions[i] = sums[pool] / counts[pool] + offsets[i];
}

static int compare_spots(gconstpointer left, gconstpointer right, gpointer spots)
{
  HfSpot a = ((const HfSpot *)spots)[*(const guint *)left];
  HfSpot b = ((const HfSpot *)spots)[*(const guint *)right];
  return a.y != b.y ? (a.y > b.y) - (a.y < b.y) : (a.x > b.x) - (a.x < b.x);
}

void hf_sort_by_spot(guint *vertices, guint n, const HfSpot *spots)
{
  g_qsort_with_data(vertices, (int)n, sizeof *vertices, compare_spots, (gpointer)spots);
}
