/* Interpolation over the range of a dependence that varies with time. The range is cut into bands,
 * each with Chebyshev nodes that are columns of the kernel. */
#pragma once

#include "engine/server/load.h"

#define HF_BAND_NODES 16

typedef struct {
  guint n_bands;
  double *edges; /* n_bands + 1 */
  double *nodes; /* HF_BAND_NODES for each band */
  double weights[HF_BAND_NODES];
} HfBands;

HfBands *hf_bands_new(const HfLoad *load);
void hf_bands_free(HfBands *bands);

guint hf_bands_find(const HfBands *bands, double dependence);
/* Fills in HF_BAND_NODES weights that sum to 1, and returns the first node that they apply to. */
guint hf_bands_weigh(const HfBands *bands, double dependence, double *weights);
