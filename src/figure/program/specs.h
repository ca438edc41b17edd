/* The figures of distributed programs that have files of their own. */
#pragma once

#include "figure/catalog.h"

extern const HfFigureSpec hf_event_tree_figure;  /* "event-tree" */
extern const HfFigureSpec hf_best_copies_figure; /* "best-copies": the best node for each file */
extern const HfFigureSpec hf_best_copy_figure;   /* "best-copy:FILE": all nodes for one file */
