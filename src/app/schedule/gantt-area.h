/* The Gantt chart of a document, in which replicas are picked, added and moved. It goes in a
 * scrolled window, and takes tasks that are dragged off a workflow canvas. */
#pragma once

#include <adwaita.h>

#include "app/analysis.h"

#define HF_TYPE_GANTT_AREA (hf_gantt_area_get_type())
G_DECLARE_FINAL_TYPE(HfGanttArea, hf_gantt_area, HF, GANTT_AREA, GtkWidget)

/* `status` is kept up with a sentence on the selection or the drag. `menu` is the context menu. */
GtkWidget *hf_gantt_area_new(HfDocument *document, HfAnalysis *analysis, GtkLabel *status,
                             GMenuModel *menu);
/* Its commands, to be inserted as "gantt" above the chart and every control that uses them. */
GActionGroup *hf_gantt_area_actions(HfGanttArea *self);
