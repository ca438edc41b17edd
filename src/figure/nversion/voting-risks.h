/* The shared risks in the diagram of units and versions: outlines around their boxes, and a list of
 * their names underneath. */
#pragma once

#include "figure/text.h"
#include "model/editing/geometry.h"

typedef struct {
  HfKey key;
  HfBox box;
} HfPlacedElement;

/* The room that the outlines need around each box, at the usual size of text. */
double hf_voting_risks_margin(const HfModel *model);
/* `placed` is a GArray of HfPlacedElement, column by column and from the top. */
void hf_paint_voting_outlines(cairo_t *cr, const HfStyle *style, const HfModel *model,
                              const GArray *placed);

double hf_voting_list_height(const HfStyle *style, const HfModel *model);
void hf_paint_voting_list(cairo_t *cr, const HfStyle *style, const HfModel *model, HfBox room);
/* The index of the risk that is listed this far below the top, or HF_NO_INDEX. */
guint hf_voting_list_at(const HfStyle *style, const HfModel *model, double y);
