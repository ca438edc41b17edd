/* The editor of a document's network or workflow, with its toolbar.
 *
 * It follows the document's model, selection, highlight and strategy, and offers what the model's
 * kind can hold. A network canvas is a drop site for tasks, files and programs, and a task that is
 * dragged off a workflow canvas goes to any drop site: see drop-site.h. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"
#include "app/document.h"
#include "model/editing/geometry.h"

#define HF_TYPE_CANVAS (hf_canvas_get_type())
G_DECLARE_FINAL_TYPE(HfCanvas, hf_canvas, HF, CANVAS, AdwBin)

GtkWidget *hf_canvas_new(HfDocument *document, HfAnalysis *analysis, HfPart part);

/* Adds a section to the context menu of nodes or tasks. Its actions are looked up from the canvas
 * upward, and find their subjects in the document's selection. */
void hf_canvas_add_menu_section(HfCanvas *self, GMenuModel *section);
/* Marks single points of failure: a GArray of HfKey, or NULL for none. */
void hf_canvas_set_weak_points(HfCanvas *self, const GArray *keys);
