/* The import dialog's errand: read the file unless that is done, build the model, and draw it. */
#pragma once

#include "app/worker.h"
#include "figure/figure.h"
#include "io/import/import.h"

/* The errand owns all its members. */
typedef struct {
  HfErrand errand;

  GFile *file;
  const char *encoding; /* a constant, or NULL */
  HfContent content;
  HfTableOptions table;
  HfParsedGraph *parsed; /* given if it was read before; NULL afterwards if reading failed */
  GFile *other_file;     /* run records for a workflow, or a workflow for run records; or NULL */
  HfModel *into;
  HfKind kind; /* for a new model; chosen afresh when the file is read */
  guint copies;
  char *control;
  char *risks_by; /* other than in `parsed`, so that the file is read again; or NULL */
  char *stated[HF_N_ASSUMPTIONS];

  gboolean was_read, needs_code_page, too_large;
  HfTableOutline outline; /* if it was read */
  HfAssumptionUse uses[HF_N_ASSUMPTIONS];
  char *summary, *details; /* of the model */
  HfModel *model;          /* NULL on failure */
  GArray *notes;
  HfFigure *figure; /* NULL if there is no graph, or it is too large to draw */
} HfImportPreview;

void hf_import_preview_run(HfErrand *errand, HfJob *job);
void hf_import_preview_clear(HfErrand *errand);
