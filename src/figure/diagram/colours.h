/* The colours of tasks, files and programs, the same in every diagram and chart. */
#pragma once

#include "model/model.h"

/* Tasks that differ only in a closing number, such as the mProject tasks of Montage. */
typedef struct {
  char *name;
  guint n_tasks;
} HfFamily;

/* For each task by index, its number for hf_style_palette(). Where the tasks fall into a few
 * families that is the number of its family, and `families`, which may be NULL, gets a GArray of
 * HfFamily. Otherwise it gets NULL. */
guint *hf_task_colours(const HfModel *model, GArray **families);

/* The palette number of a file, a program, or a task outside a family. It follows the id, so that
 * it outlasts edits to other elements. */
guint hf_item_colour(const HfElement *item);

/* The number that closes a name, without its leading zeros; empty if there is none. */
const char *hf_closing_number(const char *name);
