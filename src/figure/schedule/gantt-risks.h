/* Shared risks and what is down, on a Gantt chart. A risk is an outline around the names of its
 * processors, with its own name in a lane beside them. */
#pragma once

#include "figure/schedule/gantt.h"
#include "model/editing/geometry.h"

HfGanttRisks *hf_gantt_risks_new(const HfModel *model);
void hf_gantt_risks_free(HfGanttRisks *risks);
/* The room that the lanes take left of the bars. */
double hf_gantt_risks_width(const HfGantt *gantt, const HfStyle *style);

/* `lit`, `cut` and `lost` are GArray of HfKey, or NULL. */
void hf_gantt_paint_risks(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                          const HfStyle *style, const GArray *lit, const GArray *cut);
/* Pales the rows that are cut, also through a risk, and strikes out the lost replicas. */
void hf_gantt_paint_down(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                         const HfStyle *style, const GArray *cut, const GArray *lost);

/* The risk whose lane is at a point, or HF_NO_KEY. */
HfKey hf_gantt_risk_at(const HfGantt *gantt, const HfGanttView *view, const HfStyle *style,
                       HfSpot point);
/* Where a risk is first named; empty if it has no lane or no member. */
HfBox hf_gantt_risk_box(const HfGantt *gantt, const HfGanttView *view, const HfStyle *style,
                        HfKey risk);
