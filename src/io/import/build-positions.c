/* Coordinates from files, scaled so that the shapes on the canvas have room. */
#include "io/import/builder.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#define CRAMPED_EDGE 100.0
#define ROOMY_EDGE 180.0
#define STACK_STEP 40.0
#define FARTHEST 1e7

typedef struct {
  double x, y;
  guint vertex;
} Spot;

static gboolean has_pair(const HfAttributes *attributes, gboolean on_map)
{
  HfAttribute x = on_map ? HF_ATTRIBUTE_LONGITUDE : HF_ATTRIBUTE_X, y = x + 1;

  return hf_attributes_have(attributes, x) && hf_attributes_have(attributes, y) &&
         fabs(attributes->numbers[x]) <= (on_map ? 360 : FARTHEST) &&
         fabs(attributes->numbers[y]) <= (on_map ? 90 : FARTHEST);
}

static guint count_pairs(const HfFound *found, gboolean on_map, double *mean_y)
{
  guint count = 0;
  double sum = 0;

  for (guint i = 0; i < found->vertices->len; i++) {
    const HfAttributes *attributes = &hf_found_vertex(found, i)->attributes;
    if (has_pair(attributes, on_map)) {
      sum += attributes->numbers[on_map ? HF_ATTRIBUTE_LATITUDE : HF_ATTRIBUTE_Y];
      count++;
    }
  }
  *mean_y = count ? sum / count : 0;
  return count;
}

static int compare_doubles(const void *a, const void *b)
{
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The length that a third of the edges are shorter than, or NAN. */
static double short_edge(const HfFound *found, const Spot *spots)
{
  g_autofree double *lengths = g_new(double, found->edges->len + 1);
  guint n = 0;

  for (guint i = 0; i < found->edges->len; i++) {
    const Spot *a = &spots[hf_found_edge(found, i)->from], *b = &spots[hf_found_edge(found, i)->to];
    lengths[n] = hypot(a->x - b->x, a->y - b->y);
    n += lengths[n] > 0;
  }
  qsort(lengths, n, sizeof *lengths, compare_doubles);
  return n ? lengths[n / 3] : NAN;
}

static int compare_spots(const void *left, const void *right)
{
  const Spot *a = left, *b = right;

  if (a->x != b->x)
    return compare_doubles(&a->x, &b->x);
  return a->y != b->y ? compare_doubles(&a->y, &b->y) : (int)a->vertex - (int)b->vertex;
}

void hf_build_positions(HfBuilder *builder, const HfFound *found, const HfKey *keys)
{
  double mean_y, farthest = 1e-9;
  gboolean on_map = !count_pairs(found, FALSE, &mean_y);
  guint n = found->vertices->len, n_placed = 0;

  if (on_map && !count_pairs(found, TRUE, &mean_y))
    return;

  /* An equirectangular map, true to shape at the mean latitude. */
  g_autofree Spot *spots = g_new0(Spot, n);
  for (guint i = 0; i < n; i++) {
    const HfAttributes *attributes = &hf_found_vertex(found, i)->attributes;
    const double *numbers = attributes->numbers;
    if (!has_pair(attributes, on_map))
      spots[i] = (Spot){NAN, NAN, i};
    else if (on_map)
      spots[i] = (Spot){numbers[HF_ATTRIBUTE_LONGITUDE] * cos(mean_y * G_PI / 180),
                        -numbers[HF_ATTRIBUTE_LATITUDE], i};
    else
      spots[i] = (Spot){numbers[HF_ATTRIBUTE_X], numbers[HF_ATTRIBUTE_Y], i};
    farthest = fmax(farthest, fmax(fabs(spots[i].x), fabs(spots[i].y)));
  }

  double edge = short_edge(found, spots), scale = 1;
  gboolean scaled = on_map || (!found->fits_canvas && edge < CRAMPED_EDGE);
  if (scaled)
    scale = fmin(ROOMY_EDGE / (isnan(edge) ? 3 : edge), FARTHEST / farthest);
  for (guint i = 0; i < n; i++)
    if (keys[i] && !isnan(spots[i].x))
      spots[n_placed++] = spots[i];
  qsort(spots, n_placed, sizeof *spots, compare_spots);

  /* Nodes in the same city are stacked, so that none hides another. */
  for (guint i = 0, stacked = 0; i < n_placed; i++) {
    HfElement *element = hf_model_edit(builder->model, keys[spots[i].vertex]);
    stacked = i && spots[i].x == spots[i - 1].x && spots[i].y == spots[i - 1].y ? stacked + 1 : 0;
    element->x = scaled ? round(spots[i].x * scale) + 0.0 : spots[i].x;
    element->y = scaled ? round(spots[i].y * scale) + stacked * STACK_STEP : spots[i].y;
  }
  if (scaled)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 on_map ? _("Latitudes and longitudes became positions on a flat map.")
                        : _("The file’s positions were scaled up to make room."));
}
