/* What a run plots, so far: the lines that figures, tables and JSON share. */
#pragma once

#include "engine/sweep/run.h"

typedef struct {
  double x;        /* the first variable, or the time along a curve */
  HfMeasure y;     /* NAN at a gap */
  const char *gap; /* its reason, which the run owns, or NULL */
  HfMethod method;
} HfSweptSample;

typedef struct {
  char *label;     /* empty for the only line of a measure */
  guint step;      /* of the first range, for a curve */
  guint member;    /* of the family */
  const char *gap; /* why a whole curve is missing, or NULL */
  GArray *samples; /* HfSweptSample */
} HfSweptLine;

/* A GArray of HfSweptLine. A difference is a share of the reference, which is the first value's
 * curve, or for a measure the family's first member. */
GArray *hf_sweep_run_lines(const HfSweepRun *run);

/* Titles with units, such as "Time (h)". */
char *hf_sweep_title(const char *label, const char *unit);
char *hf_sweep_run_x_title(const HfSweepRun *run);
char *hf_sweep_run_y_title(const HfSweepRun *run);
