/* Workflows in layers, with every arrow pointing down. */
#include <string.h>

#include "io/layout/drawing.h"

#define N_SWEEPS 4
#define FOLD_GAP 8.0
#define FOLDED_LAYER_GAP 30.0

/* The tasks by layer and, within a layer, from left to right. */
typedef struct {
  guint *tasks;
  guint *first; /* where each layer starts, and after them the number of tasks */
  guint n_layers;
} Layers;

static void layers_init(Layers *layers, const HfDrawing *drawing)
{
  *layers = (Layers){g_new(guint, drawing->n), g_new(guint, drawing->n + 1), 0};
  for (guint i = 0; i < drawing->n; i++)
    layers->tasks[i] = i;
  hf_sort_by_spot(layers->tasks, drawing->n, drawing->spots);
  for (guint i = 0; i < drawing->n; i++)
    if (i == 0 || drawing->spots[layers->tasks[i]].y != drawing->spots[layers->tasks[i - 1]].y)
      layers->first[layers->n_layers++] = i;
  layers->first[layers->n_layers] = drawing->n;
}

static void layers_clear(Layers *layers)
{
  g_free(layers->tasks);
  g_free(layers->first);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Layers, layers_clear)

/* The longest chain before each task, except that a task without predecessors sinks to just above
 * its first successor. */
static void rank_tasks(HfDrawing *drawing, const HfGraph *successors, const HfGraph *predecessors)
{
  g_autofree guint *order = hf_workflow_order(drawing->model);
  HfSpot *spots = drawing->spots;
  for (guint i = 0; i < drawing->n; i++)
    spots[i] = (HfSpot){i, 0};
  for (guint i = 0; order && i < drawing->n; i++) {
    for (guint arc = successors->first[order[i]]; arc < successors->first[order[i] + 1]; arc++) {
      HfSpot *next = &spots[successors->arcs[arc].vertex];
      next->y = fmax(next->y, spots[order[i]].y + 1);
    }
  }
  for (guint task = 0; task < drawing->n; task++) {
    double lowest = INFINITY;
    for (guint arc = successors->first[task]; arc < successors->first[task + 1]; arc++)
      lowest = fmin(lowest, spots[successors->arcs[arc].vertex].y - 1);
    if (predecessors->first[task] == predecessors->first[task + 1] && isfinite(lowest))
      spots[task].y = lowest;
  }
}

/* Moves the tasks of one layer to the mean of their neighbours, and then apart. */
static void settle_layer(HfDrawing *drawing, const HfGraph *neighbours, guint *tasks, guint n)
{
  g_autofree double *positions = g_new(double, n);
  g_autofree double *widths = g_new(double, n);
  for (guint i = 0; i < n; i++) {
    guint first = neighbours->first[tasks[i]], end = neighbours->first[tasks[i] + 1];
    double sum = 0;
    for (guint arc = first; arc < end; arc++)
      sum += drawing->spots[neighbours->arcs[arc].vertex].x;
    if (end > first)
      drawing->spots[tasks[i]].x = sum / (end - first);
  }
  hf_sort_by_spot(tasks, n, drawing->spots);
  for (guint i = 0; i < n; i++) {
    positions[i] = drawing->spots[tasks[i]].x;
    widths[i] = hf_box_width(drawing->shapes[tasks[i]]) + HF_TASK_GAP;
  }
  hf_spread_row(positions, widths, n);
  for (guint i = 0; i < n; i++)
    drawing->spots[tasks[i]].x = positions[i];
}

static double tallest(const HfDrawing *drawing, const guint *tasks, guint n)
{
  double height = 0;
  for (guint i = 0; i < n; i++)
    height = fmax(height, hf_box_height(drawing->shapes[tasks[i]]));
  return height;
}

/* A fixed number of barycentre sweeps (Sugiyama, Tagawa and Toda 1981), without dummy vertices. */
void hf_draw_plain_layers(HfDrawing *drawing, const HfGraph *successors)
{
  g_autoptr(HfGraph) predecessors = hf_graph_predecessors(drawing->model);
  rank_tasks(drawing, successors, predecessors);
  g_auto(Layers) layers;
  layers_init(&layers, drawing);
  for (guint sweep = 0; sweep <= N_SWEEPS; sweep++) {
    gboolean down = sweep % 2 == 0;
    for (guint i = 0; i < layers.n_layers; i++) {
      guint layer = down ? i : layers.n_layers - 1 - i;
      settle_layer(drawing, down ? predecessors : successors, layers.tasks + layers.first[layer],
                   layers.first[layer + 1] - layers.first[layer]);
    }
    if (g_cancellable_is_cancelled(drawing->cancellable))
      return;
  }
  double top = 0;
  for (guint layer = 0; layer < layers.n_layers; layer++) {
    const guint *tasks = layers.tasks + layers.first[layer];
    guint n = layers.first[layer + 1] - layers.first[layer];
    double height = tallest(drawing, tasks, n);
    for (guint i = 0; i < n; i++)
      drawing->spots[tasks[i]].y = top + height / 2;
    top += height + HF_LAYER_GAP;
  }
}

/* Sets a layer in as few rows as fit `width`. Neighbours share a column, so that what was on the
 * left stays on the left. `shares` tell how far across each task was. Returns the height. */
static double fold_layer(HfDrawing *drawing, const guint *tasks, guint n, const double *shares,
                         double width, double top)
{
  double packed = 0;
  for (guint i = 0; i < n; i++)
    packed += hf_box_width(drawing->shapes[tasks[i]]) + FOLD_GAP;
  guint n_rows = MIN(n, (guint)ceil(packed / width)), n_columns = (n + n_rows - 1) / n_rows;
  g_autofree double *positions = g_new0(double, n_columns);
  g_autofree double *widths = g_new0(double, n_columns);
  for (guint i = 0; i < n; i++) {
    guint column = i / n_rows;
    positions[column] += shares[tasks[i]] * width / MIN(n_rows, n - column * n_rows);
    widths[column] = fmax(widths[column], hf_box_width(drawing->shapes[tasks[i]]) + FOLD_GAP);
  }
  hf_spread_row(positions, widths, n_columns);

  /* Push the ends inside the width, or the whole to its middle where it cannot fit. */
  double total = 0;
  for (guint column = 0; column < n_columns; column++)
    total += widths[column];
  double left = fmin(0, (width - total) / 2), right = width - left;
  double pitch = tallest(drawing, tasks, n) + FOLD_GAP;
  for (guint column = 0; column < n_columns; column++) {
    double half = widths[column] / 2;
    double x = fmin(fmax(positions[column], left + half), right - total + half);
    for (guint row = 0; row < n_rows && column * n_rows + row < n; row++)
      drawing->spots[tasks[column * n_rows + row]] = (HfSpot){x, top + pitch * (row + 0.5)};
    left += widths[column];
    total -= widths[column];
  }
  return pitch * n_rows;
}

static void fold(HfDrawing *drawing, const Layers *layers, const double *shares, double width)
{
  double top = 0;
  for (guint layer = 0; layer < layers->n_layers; layer++) {
    double height = fold_layer(drawing, layers->tasks + layers->first[layer],
                               layers->first[layer + 1] - layers->first[layer], shares, width, top);
    /* Wide drawings need more room between layers for their arrows to be told apart. */
    top += height + fmax(FOLDED_LAYER_GAP, width / 40);
  }
}

/* Real workflows have layers of hundreds of tasks, and would be thin ribbons. This looks for the
 * width at which the folded drawing shows largest. */
static void fold_to_pane(HfDrawing *drawing)
{
  double best_zoom = hf_drawing_zoom(drawing) * 1.2, best_width = 0;
  HfBox bounds = hf_drawing_bounds(drawing);
  g_auto(Layers) layers;
  layers_init(&layers, drawing);
  g_autofree HfSpot *unfolded = g_memdup2(drawing->spots, drawing->n * sizeof(HfSpot));
  g_autofree double *shares = g_new(double, drawing->n);
  for (guint i = 0; i < drawing->n; i++)
    shares[i] = (unfolded[i].x - bounds.left) / hf_box_width(bounds);

  for (guint step = 0; !g_cancellable_is_cancelled(drawing->cancellable); step++) {
    double width = HF_PANE_WIDTH * pow(1.08, step);
    if (width >= hf_box_width(bounds) || HF_PANE_WIDTH / width < best_zoom / 2)
      break;
    fold(drawing, &layers, shares, width);
    double zoom = hf_drawing_zoom(drawing);
    if (zoom > best_zoom) {
      best_zoom = zoom;
      best_width = width;
    }
  }
  if (best_width > 0)
    fold(drawing, &layers, shares, best_width);
  else
    memcpy(drawing->spots, unfolded, drawing->n * sizeof(HfSpot));
}

void hf_draw_layers(HfDrawing *drawing)
{
  g_autoptr(HfGraph) successors = hf_graph_successors(drawing->model);
  if (!hf_draw_with_dot(drawing, successors))
    hf_draw_plain_layers(drawing, successors);
  if (!g_cancellable_is_cancelled(drawing->cancellable) &&
      hf_drawing_zoom(drawing) < HF_LEGIBLE_ZOOM)
    fold_to_pane(drawing);
}
