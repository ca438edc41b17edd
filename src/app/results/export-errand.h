/* The export dialog's work, for a worker: building the figure, and then previewing or writing it.
 */
#pragma once

#include <gdk/gdk.h>

#include "app/results/figure-source.h"
#include "app/worker.h"
#include "figure/export.h"

typedef struct {
  HfErrand errand;
  HfFigureSource source; /* without a spec for the report, and for a figure that is given */
  HfFigure *figure;      /* given, or built if the format needs it */
  HfExportFormat format;
  HfOutputOptions output;
  GFile *file; /* NULL for a preview */

  /* What a preview finds. The report has neither picture nor text. */
  HfSize size;
  GdkTexture *picture;
  char *text;
} HfExportErrand;

void hf_export_errand_run(HfErrand *errand, HfJob *job);
void hf_export_errand_clear(HfErrand *errand);
