#include "engine/server/bands.h"

#include <math.h>

/* The kernel is a mix of terms like exp(-n x) with x up to 1, where n is the mean number of
 * channels after the first was selected, or was not. Within a band neither mean may more than
 * double, unless it is small. */
static double next_edge(const HfLoad *load, double dependence)
{
  double p = load->selection, channels = load->channels;
  double high = channels * (p + dependence * (1 - p)), low = channels * p * (1 - dependence);
  return dependence + fmin(fmax(high, 4) / (channels * (1 - p)), fmax(low / 2, 4) / (channels * p));
}

HfBands *hf_bands_new(const HfLoad *load)
{
  g_autoptr(GArray) edges = g_array_new(FALSE, FALSE, sizeof(double));
  double edge, greatest;

  hf_curve_range(load->dependence, INFINITY, &edge, &greatest);
  edge = fmax(edge, 0);
  greatest = fmin(greatest, 1);
  g_array_append_val(edges, edge);
  do {
    edge = fmin(next_edge(load, edge), greatest);
    g_array_append_val(edges, edge);
  } while (edge < greatest);

  HfBands *bands = g_new(HfBands, 1);
  bands->n_bands = edges->len - 1;
  bands->edges = g_array_steal(edges, NULL);
  bands->nodes = g_new(double, (gsize)bands->n_bands *HF_BAND_NODES);
  for (guint node = 0; node < HF_BAND_NODES; node++) {
    double angle = G_PI * (node + 0.5) / HF_BAND_NODES;
    bands->weights[node] = node % 2 ? -sin(angle) : sin(angle);
    for (gsize band = 0; band < bands->n_bands; band++) {
      double from = bands->edges[band], to = bands->edges[band + 1];
      bands->nodes[band * HF_BAND_NODES + node] = from + (to - from) * (1 + cos(angle)) / 2;
    }
  }
  return bands;
}

void hf_bands_free(HfBands *bands)
{
  g_free(bands->edges);
  g_free(bands->nodes);
  g_free(bands);
}

guint hf_bands_find(const HfBands *bands, double dependence)
{
  guint band = 0;
  while (band + 1 < bands->n_bands && dependence > bands->edges[band + 1])
    band++;
  return band;
}

/* The barycentric formula (Berrut and Trefethen 2004). */
guint hf_bands_weigh(const HfBands *bands, double dependence, double *weights)
{
  guint first = hf_bands_find(bands, dependence) * HF_BAND_NODES;
  double sum = 0;
  for (guint node = 0; node < HF_BAND_NODES; node++) {
    double distance = dependence - bands->nodes[first + node];
    /* On a node, that node takes all the weight. */
    weights[node] = distance != 0 ? bands->weights[node] / distance : 1e100;
    sum += weights[node];
  }
  double share = 1 / sum;
  for (guint node = 0; node < HF_BAND_NODES; node++)
    weights[node] *= share;
  return first;
}
