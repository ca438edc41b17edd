#include "io/import/networks/geography.h"

#include "io/import/readers.h"

#include <glib/gi18n.h>
#include <math.h>

#define EARTH_RADIUS_KM 6371.0

/* By the haversine formula. Each place is a longitude and then a latitude, in degrees. */
static double great_circle_km(const double *a, const double *b)
{
  const double radian = G_PI / 180;
  double north = sin((a[1] - b[1]) * radian / 2), east = sin((a[0] - b[0]) * radian / 2);
  double squeeze = cos(a[1] * radian) * cos(b[1] * radian);

  return 2 * EARTH_RADIUS_KM * asin(fmin(1, sqrt(north * north + squeeze * east * east)));
}

static gboolean has_place(const HfAttributes *vertex, HfAttribute first)
{
  return first == HF_ATTRIBUTE_X
             ? hf_attributes_fit_globe(vertex)
             : hf_attributes_have(vertex, first) && hf_attributes_have(vertex, first + 1);
}

/* Cables are at most a few times as long as the great circle. */
static gboolean most_links_fit(const HfParsedGraph *parsed, HfAttribute first, double unit_km)
{
  gint64 votes = 0;

  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    const HfAttributes *link = hf_parsed_graph_edge_attributes(parsed, edge),
                       *a = &hf_parsed_graph_vertex(parsed, edge->from)->attributes,
                       *b = &hf_parsed_graph_vertex(parsed, edge->to)->attributes;
    if (!hf_attributes_have(link, HF_ATTRIBUTE_LENGTH) || link->numbers[HF_ATTRIBUTE_LENGTH] <= 0)
      continue;
    double ratio = has_place(a, first) && has_place(b, first)
                       ? great_circle_km(&a->numbers[first], &b->numbers[first]) /
                             (link->numbers[HF_ATTRIBUTE_LENGTH] * unit_km)
                       : 0;
    votes += ratio > 0.4 && ratio < 1.25 ? 1 : -1;
  }
  return votes > 0;
}

void hf_network_settle_geography(HfParsedGraph *parsed)
{
  /* An export of ours has km, and positions on the canvas. */
  if (parsed->fits_canvas || most_links_fit(parsed, HF_ATTRIBUTE_LONGITUDE, 1))
    return;
  if (most_links_fit(parsed, HF_ATTRIBUTE_X, 1) || most_links_fit(parsed, HF_ATTRIBUTE_X, 1e-3))
    hf_parsed_graph_take_degrees(parsed);
  if (most_links_fit(parsed, HF_ATTRIBUTE_LONGITUDE, 1e-3)) {
    hf_parsed_graph_divide_lengths(parsed, 1000);
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("The lengths of the links were read as metres, since only those fit the nodes’ "
                   "coordinates."));
  }
}
