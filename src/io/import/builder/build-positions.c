/* Coordinates from files, scaled so that the shapes on the canvas have room. */
#include "io/import/builder/builder.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#define CRAMPED_EDGE 100.0
#define ROOMY_EDGE 140.0
#define SHAPE_WIDTH 104.0
#define SHAPE_HEIGHT 40.0
/* Servers that show their copies need more. */
#define ROOMY_EDGE_WITH_COPIES 200.0
#define SHAPE_HEIGHT_WITH_COPIES 88.0
#define MOST_STEPS 24
#define FARTHEST 1e7

typedef struct {
  double x, y;
  gint64 cell;
} Spot;

/* Where positions come from. Some collections call plane coordinates longitude and latitude. */
typedef enum { CANVAS, GLOBE, PLANE } Coordinates;

static gboolean has_pair(const HfAttributes *attributes, Coordinates source)
{
  HfAttribute x = source == CANVAS ? HF_ATTRIBUTE_X : HF_ATTRIBUTE_LONGITUDE, y = x + 1;

  return hf_attributes_have(attributes, x) && hf_attributes_have(attributes, y) &&
         fabs(attributes->numbers[x]) <= (source == GLOBE ? 360 : FARTHEST) &&
         fabs(attributes->numbers[y]) <= (source == GLOBE ? 90 : FARTHEST);
}

static guint count_pairs(const HfParsedGraph *parsed, Coordinates source)
{
  guint count = 0;

  for (guint i = 0; i < parsed->vertices->len; i++)
    count += has_pair(&hf_parsed_graph_vertex(parsed, i)->attributes, source);
  return count;
}

static double mean_latitude(const HfParsedGraph *parsed)
{
  double sum = 0;

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfAttributes *attributes = &hf_parsed_graph_vertex(parsed, i)->attributes;
    sum += has_pair(attributes, GLOBE) ? attributes->numbers[HF_ATTRIBUTE_LATITUDE] : 0;
  }
  return sum / count_pairs(parsed, GLOBE);
}

/* A few places off the globe are slips, or stand for “unknown”. */
static gboolean is_on_globe(const HfParsedGraph *parsed)
{
  return 2 * count_pairs(parsed, GLOBE) >= count_pairs(parsed, PLANE);
}

static Coordinates choose_source(const HfParsedGraph *parsed)
{
  if (count_pairs(parsed, CANVAS))
    return CANVAS;
  return is_on_globe(parsed) ? GLOBE : PLANE;
}

/* The length that a third of the edges are shorter than, or NAN. */
static double short_edge(const HfParsedGraph *parsed, const Spot *spots)
{
  g_autofree double *lengths = g_new(double, parsed->edges->len + 1);
  guint n = 0;

  for (guint i = 0; i < parsed->edges->len; i++) {
    const Spot *a = &spots[hf_parsed_graph_edge(parsed, i)->from],
               *b = &spots[hf_parsed_graph_edge(parsed, i)->to];
    lengths[n] = hypot(a->x - b->x, a->y - b->y);
    n += lengths[n] > 0;
  }
  qsort(lengths, n, sizeof *lengths, hf_number_compare);
  return n ? lengths[n / 3] : NAN;
}

/* Cells of a shape's size, with one spot in each. */
static gint64 cell_of(double x, double y, double height)
{
  return (gint64)floor(x / SHAPE_WIDTH) * 1000003 + (gint64)floor(y / height);
}

static gboolean is_covered(GHashTable *cells, double x, double y, double height)
{
  for (int column = -1; column <= 1; column++) {
    for (int row = -1; row <= 1; row++) {
      gint64 cell = cell_of(x + column * SHAPE_WIDTH, y + row * height, height);
      const Spot *other = g_hash_table_lookup(cells, &cell);
      if (other && fabs(other->x - x) < SHAPE_WIDTH && fabs(other->y - y) < height)
        return TRUE;
    }
  }
  return FALSE;
}

/* Moves a spot down or up to the nearest free place, so that no node of a city hides another. */
static void make_room(GHashTable *cells, Spot *spot, double height)
{
  for (int step = 0; step <= MOST_STEPS; step++) {
    int distance = (step + 1) / 2;
    double y = spot->y + (step % 2 ? distance : -distance) * height / 2;
    if (!is_covered(cells, spot->x, y, height)) {
      spot->y = y;
      spot->cell = cell_of(spot->x, y, height);
      g_hash_table_insert(cells, &spot->cell, spot);
      return;
    }
  }
}

void hf_build_positions(HfBuilder *builder, const HfParsedGraph *parsed, HfTag tag,
                        const HfKey *keys)
{
  Coordinates source = choose_source(parsed);
  gboolean on_map = source != CANVAS, on_globe = is_on_globe(parsed);
  guint n = parsed->vertices->len;

  if (!count_pairs(parsed, source))
    return;

  /* An equirectangular map, true to shape at the mean latitude. */
  double squeeze = source == GLOBE ? cos(mean_latitude(parsed) * G_PI / 180) : 1, farthest = 1e-9;
  g_autofree Spot *spots = g_new0(Spot, n);
  for (guint i = 0; i < n; i++) {
    const HfAttributes *attributes = &hf_parsed_graph_vertex(parsed, i)->attributes;
    const double *numbers = attributes->numbers;
    if (!has_pair(attributes, source))
      spots[i] = (Spot){NAN, NAN, 0};
    else if (on_map)
      spots[i] =
          (Spot){numbers[HF_ATTRIBUTE_LONGITUDE] * squeeze, -numbers[HF_ATTRIBUTE_LATITUDE], 0};
    else
      spots[i] = (Spot){numbers[HF_ATTRIBUTE_X], numbers[HF_ATTRIBUTE_Y], 0};
    farthest = fmax(farthest, fmax(fabs(spots[i].x), fabs(spots[i].y)));
  }

  double edge = short_edge(parsed, spots), scale = 1;
  gboolean scaled = on_map || (!parsed->fits_canvas && edge < CRAMPED_EDGE);
  gboolean with_copies = tag == HF_TAG_NODE && hf_tag_in_kind(HF_TAG_COPY, builder->kind);
  if (scaled)
    scale = fmin((with_copies ? ROOMY_EDGE_WITH_COPIES : ROOMY_EDGE) / (isnan(edge) ? 3 : edge),
                 FARTHEST / farthest);

  g_autoptr(GHashTable) cells = g_hash_table_new(g_int64_hash, g_int64_equal);
  for (guint i = 0; i < n; i++) {
    const HfAttributes *attributes = &hf_parsed_graph_vertex(parsed, i)->attributes;
    if (keys[i] && tag == HF_TAG_NODE && on_globe && has_pair(attributes, GLOBE)) {
      HfNode *node = hf_model_edit_node(builder->model, keys[i]);
      node->latitude = attributes->numbers[HF_ATTRIBUTE_LATITUDE];
      node->longitude = attributes->numbers[HF_ATTRIBUTE_LONGITUDE];
    }
    if (!keys[i] || isnan(spots[i].x))
      continue;
    if (scaled) {
      spots[i] = (Spot){round(spots[i].x * scale) + 0.0, round(spots[i].y * scale) + 0.0, 0};
      make_room(cells, &spots[i], with_copies ? SHAPE_HEIGHT_WITH_COPIES : SHAPE_HEIGHT);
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
