/* The figures of distributed programs that have files of their own. */
#pragma once

#include "figure/catalog.h"

extern const HfFigureSpec hf_event_tree_figure; /* "event-tree" */
/* "best-copies": the best node for each file. Only one of the two applies to a model. */
extern const HfFigureSpec hf_best_copies_figure, hf_costly_best_copies_figure;
extern const HfFigureSpec hf_best_copy_figure; /* "best-copy:FILE": all nodes for one file */

/* Whether a model can be solved many times over in a moment, so that a figure which does so need
 * not wait to be asked for. */
static inline gboolean hf_program_is_small(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_LINK) <= 40 && hf_model_count(model, HF_TAG_FILE) <= 12 &&
         hf_model_count(model, HF_TAG_PROGRAM) <= 3 && hf_model_count(model, HF_TAG_RISK) <= 12;
}
