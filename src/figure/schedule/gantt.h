/* The Gantt chart of a schedule: one painter for the editor and for exports. */
#pragma once

#include "figure/catalog.h"
#include "model/schedule/timeline.h"

typedef struct HfGanttRisks HfGanttRisks;

/* Immutable, so any thread may paint it. */
typedef struct {
  HfTimeline *timeline;
  HfGanttRisks *risks;
  guint *colours; /* of each task, in the palette */
  double horizon; /* the latest time that is worth showing; positive and finite */
} HfGantt;

HfGantt *hf_gantt_new(const HfModel *model);
void hf_gantt_free(HfGantt *gantt);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfGantt, hf_gantt_free)

/* Which part of the chart is shown, and where. Names are left of `left`, the time axis above `top`.
 */
typedef struct {
  HfSize size;
  double left, top, row_height;
  double origin; /* the time at `left` */
  double scale;  /* lengths for each unit of time */
  double scroll; /* how far the rows have moved up */
} HfGanttView;

/* All of the time, and as many rows as fit. */
HfGanttView hf_gantt_view_fit(const HfGantt *gantt, const HfStyle *style, HfSize size);

static inline double hf_gantt_x(const HfGanttView *view, double time)
{
  return view->left + (time - view->origin) * view->scale;
}

static inline double hf_gantt_time(const HfGanttView *view, double x)
{
  return view->origin + (x - view->left) / view->scale;
}

static inline double hf_gantt_y(const HfGanttView *view, guint processor)
{
  return view->top + processor * view->row_height - view->scroll;
}

/* Cut to a little more than the view, and never too thin to see. */
cairo_rectangle_t hf_gantt_bar(const HfGanttView *view, const HfSlot *slot);
/* These give HF_NO_INDEX where there is none. */
guint hf_gantt_row_at(const HfGantt *gantt, const HfGanttView *view, double y);
guint hf_gantt_slot_at(const HfGantt *gantt, const HfGanttView *view, double x, double y);

/* Laid-out names of tasks, for whoever paints one model often, in one style and on one thread. */
typedef struct HfGanttLabels HfGanttLabels;

HfGanttLabels *hf_gantt_labels_new(void);
void hf_gantt_labels_free(HfGanttLabels *labels);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfGanttLabels, hf_gantt_labels_free)

/* The rows, the axis, the risks and the bars, with overlaps and replicas that can never run marked.
 */
void hf_gantt_paint(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                    const HfStyle *style, HfGanttLabels *labels);
/* One bar, which need not be in the schedule. */
void hf_gantt_paint_bar(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                        const HfStyle *style, const HfSlot *slot, HfGanttLabels *labels);
/* Limits painting to where bars are. */
void hf_gantt_clip(cairo_t *cr, const HfGanttView *view);

/* Outlines the replicas, the tasks' replicas and the processors among a GArray of HfKey. */
void hf_gantt_paint_lit(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                        const HfStyle *style, const GArray *keys);
/* Arrows from the replicas of its predecessors: solid for those that reach it in time. */
void hf_gantt_paint_inputs(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                           const HfStyle *style, const HfSlot *slot);

/* Such as "T2 on P1, from 10 s to 25 s". */
char *hf_gantt_describe(const HfGantt *gantt, const HfSlot *slot);
/* Sentences on what is wrong with it, and on which inputs reach it in time; may be empty. */
char *hf_gantt_describe_inputs(const HfGantt *gantt, const HfSlot *slot);
/* Both of those. */
char *hf_gantt_describe_fully(const HfGantt *gantt, const HfSlot *slot);

extern const HfFigureSpec hf_gantt_figure; /* "gantt" */
