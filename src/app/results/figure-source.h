/* Everything that a figure is built from, held so that a worker may use it. */
#pragma once

#include "figure/catalog.h"

typedef struct {
  const HfFigureSpec *spec;
  HfKey subject;
  HfModel *model;
  HfOptions options;
  HfResult *result; /* may be NULL */
} HfFigureSource;

/* Takes references of its own. */
HfFigureSource hf_figure_source_copy(const HfFigureSource *source);
void hf_figure_source_clear(HfFigureSource *source);

HfFigureInput hf_figure_source_input(const HfFigureSource *source);
/* Whether a figure that was built from one would do for the other. */
gboolean hf_figure_source_matches(const HfFigureSource *a, const HfFigureSource *b);
