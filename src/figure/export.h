/* What a figure of the catalog, or the report, can be written as. */
#pragma once

#include "figure/catalog.h"
#include "figure/output.h"

typedef struct {
  const char *ending;
  const char *label;        /* translated */
  const HfTextFormat *text; /* NULL for what the figure itself gives, as `output` */
  HfOutputFormat output;
} HfExportFormat;

/* A GArray of HfExportFormat. NULL as `spec` stands for a figure from outside the catalog. */
GArray *hf_export_formats(const HfFigureSpec *spec);
/* The report's only one. */
GArray *hf_report_formats(void);

static inline gboolean hf_export_format_is_picture(const HfExportFormat *format)
{
  return !format->text && format->output != HF_OUTPUT_CSV;
}
