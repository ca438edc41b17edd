/* Coordinates from files, scaled so that the shapes on the canvas have room. */
#include "io/import/builder.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#define CRAMPED_EDGE 100.0
#define ROOMY_EDGE 140.0
#define SHAPE_WIDTH 104.0
#define SHAPE_HEIGHT 40.0
#define MOST_STEPS 24
#define FARTHEST 1e7

typedef struct {
  double x, y;
  gint64 cell;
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

/* Cells of a shape's size, with one spot in each. */
static gint64 cell_of(double x, double y)
{
  return (gint64)floor(x / SHAPE_WIDTH) * 1000003 + (gint64)floor(y / SHAPE_HEIGHT);
}

static gboolean is_covered(GHashTable *cells, double x, double y)
{
  for (int column = -1; column <= 1; column++) {
    for (int row = -1; row <= 1; row++) {
      gint64 cell = cell_of(x + column * SHAPE_WIDTH, y + row * SHAPE_HEIGHT);
      const Spot *other = g_hash_table_lookup(cells, &cell);
      if (other && fabs(other->x - x) < SHAPE_WIDTH && fabs(other->y - y) < SHAPE_HEIGHT)
        return TRUE;
    }
  }
  return FALSE;
}

/* Moves a spot down or up to the nearest free place, so that no node of a city hides another. */
static void make_room(GHashTable *cells, Spot *spot)
{
  for (int step = 0; step <= MOST_STEPS; step++) {
    int distance = (step + 1) / 2;
    double y = spot->y + (step % 2 ? distance : -distance) * SHAPE_HEIGHT / 2;
    if (!is_covered(cells, spot->x, y)) {
      spot->y = y;
      spot->cell = cell_of(spot->x, y);
      g_hash_table_insert(cells, &spot->cell, spot);
      return;
    }
  }
}

void hf_build_positions(HfBuilder *builder, const HfFound *found, const HfKey *keys)
{
  double mean_y, farthest = 1e-9;
  gboolean on_map = !count_pairs(found, FALSE, &mean_y);
  guint n = found->vertices->len;

  if (on_map && !count_pairs(found, TRUE, &mean_y))
    return;

  /* An equirectangular map, true to shape at the mean latitude. */
  g_autofree Spot *spots = g_new0(Spot, n);
  for (guint i = 0; i < n; i++) {
    const HfAttributes *attributes = &hf_found_vertex(found, i)->attributes;
    const double *numbers = attributes->numbers;
    if (!has_pair(attributes, on_map))
      spots[i] = (Spot){NAN, NAN, 0};
    else if (on_map)
      spots[i] = (Spot){numbers[HF_ATTRIBUTE_LONGITUDE] * cos(mean_y * G_PI / 180),
                        -numbers[HF_ATTRIBUTE_LATITUDE], 0};
    else
      spots[i] = (Spot){numbers[HF_ATTRIBUTE_X], numbers[HF_ATTRIBUTE_Y], 0};
    farthest = fmax(farthest, fmax(fabs(spots[i].x), fabs(spots[i].y)));
  }

  double edge = short_edge(found, spots), scale = 1;
  gboolean scaled = on_map || (!found->fits_canvas && edge < CRAMPED_EDGE);
  if (scaled)
    scale = fmin(ROOMY_EDGE / (isnan(edge) ? 3 : edge), FARTHEST / farthest);

  g_autoptr(GHashTable) cells = g_hash_table_new(g_int64_hash, g_int64_equal);
  for (guint i = 0; i < n; i++) {
    if (!keys[i] || isnan(spots[i].x))
      continue;
    if (scaled) {
      spots[i] = (Spot){round(spots[i].x * scale) + 0.0, round(spots[i].y * scale) + 0.0, 0};
      make_room(cells, &spots[i]);
    }
    HfElement *element = hf_model_edit(builder->model, keys[i]);
    element->x = spots[i].x;
    element->y = spots[i].y;
  }
  if (scaled)
    hf_notes_add(builder->notes, HF_NOTE_ASSUMED,
                 on_map ? _("Latitudes and longitudes became positions on a flat map.")
                        : _("The file’s positions were scaled up to make room."));
}
