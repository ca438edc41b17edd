/* Networks and workflows as figures. */
#pragma once

#include "figure/catalog.h"
#include "model/editing/geometry.h"

/* For the kinds' lists. Both honour the style's emphasis: a lit key may be a node, link, task,
 * dependency, copy or risk, and the rest then fades; what is cut is dashed and crossed out. */
extern const HfFigureSpec hf_network_figure;  /* "network" */
extern const HfFigureSpec hf_workflow_figure; /* "workflow" */
/* "network-importance": the network, coloured by importance. */
extern const HfFigureSpec hf_network_importance_figure;

/* All zero is a plain diagram under the default strategy. */
typedef struct {
  HfKey strategy;
  const char *title;         /* translated; NULL for the name of the part */
  const GArray *importance;  /* HfImportance, shown as colour with a legend */
  const GArray *weak_points; /* HfKey, marked as single points of failure */
} HfDiagramOptions;

/* Lays out what has no position first, and fails only when that is cancelled. */
HfFigure *hf_diagram_new(const HfModel *model, HfPart part, const HfDiagramOptions *options,
                         HfJob *job, GError **error);
