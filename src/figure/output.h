/* Figures as files. */
#pragma once

#include "figure/figure.h"

typedef enum {
  HF_OUTPUT_SVG,
  HF_OUTPUT_PDF,
  HF_OUTPUT_EPS,
  HF_OUTPUT_PNG,
  HF_OUTPUT_CSV,
  HF_N_OUTPUTS
} HfOutputFormat;

/* Without the dot. */
const char *hf_output_ending(HfOutputFormat format);
/* Whether a file's name has this ending, in any case. */
gboolean hf_path_has_ending(const char *path, const char *ending);
gboolean hf_output_for_path(const char *path, HfOutputFormat *format);

#define HF_POINTS_PER_INCH 72.0
#define HF_POINTS_PER_MM (72.0 / 25.4)
#define HF_DEFAULT_DPI 300.0
#define HF_MIN_DPI 10.0
#define HF_MAX_DPI 4800.0

/* All zero is the figure's natural size, at HF_DEFAULT_DPI. */
typedef struct {
  HfSize size; /* in points; a side that is 0 follows from the other */
  double dpi;  /* of PNG */
} HfOutputOptions;

/* The size in points, with both sides filled in. */
HfSize hf_output_size(const HfFigure *figure, HfSize wanted);

/* The resolution of a PNG file: by default, as near HF_DEFAULT_DPI as its size allows. */
double hf_output_dpi(HfSize size, double wanted);

/* The whole file, in the paper style. Fails for a size that the format cannot hold. */
GBytes *hf_figure_render(const HfFigure *figure, HfOutputFormat format, HfOutputOptions options,
                         GError **error);
