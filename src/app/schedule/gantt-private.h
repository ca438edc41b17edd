/* What the files of the Gantt area share. */
#pragma once

#include "app/canvas/drop-site.h"
#include "app/schedule/gantt-area.h"
#include "figure/schedule/gantt-risks.h"
#include "model/schedule/replicas.h"

typedef enum {
  HF_GANTT_DRAG_NONE,
  HF_GANTT_DRAG_PRESSED,
  HF_GANTT_DRAG_REPLICA,
  HF_GANTT_DRAG_PROCESSOR, /* by its name, toward a risk */
  HF_GANTT_DRAG_PAN
} HfGanttDrag;

/* What a drop would do. */
typedef struct {
  gboolean shown, refused;
  HfBooking booking;
  double start;
} HfDropPreview;

struct _HfGanttArea {
  GtkWidget parent;
  HfDocument *document;
  HfAnalysis *analysis;
  GtkLabel *status;
  GMenuModel *menu;
  GSimpleActionGroup *actions;
  GtkWidget *popover;

  HfGantt *gantt;
  HfGanttLabels *labels;
  HfStyle style;
  HfGanttView view;
  gboolean fitted;               /* the scale follows the width and the makespan */
  GtkAdjustment *adjustments[2]; /* by GtkOrientation */
  GskRenderNode *chart;          /* all but the selection and the preview; NULL when out of date */

  HfKey cursor; /* a replica, a processor or a risk, or HF_NO_KEY */
  HfDropPreview preview;
  GArray *waiting_tasks; /* HfKey, while their processor is being chosen */

  HfGanttDrag drag;
  guint held; /* a slot, or HF_NO_INDEX */
  HfKey held_processor;
  double held_offset; /* the time from its start to the pointer */
  double pointer_x, pointer_y, pan_x, pan_y, pinch;
  GdkModifierType modifiers;
  guint edge_tick;

  GHashTable *stand_ins; /* from HfKey */
  guint stand_in_timer;
};

static inline const HfTimeline *hf_gantt_area_timeline(const HfGanttArea *self)
{
  return self->gantt->timeline;
}

static inline const HfLosses *hf_gantt_area_losses(const HfGanttArea *self)
{
  return hf_what_if_losses(hf_analysis_what_if(self->analysis));
}

/* The tags of what the chart shows. */
#define HF_ON_GANTT (HF_TAG_BIT(HF_TAG_REPLICA) | HF_TAG_BIT(HF_TAG_NODE) | HF_TAG_BIT(HF_TAG_RISK))

/* NULL unless the cursor is on a replica. */
const HfSlot *hf_gantt_area_cursor_slot(const HfGanttArea *self);
/* The row of the cursor, for a risk that of a member, or HF_NO_INDEX. */
guint hf_gantt_area_cursor_row(const HfGanttArea *self);
/* Where a replica's bar, a processor's row or a risk's name is. */
GdkRectangle hf_gantt_area_box(const HfGanttArea *self, HfKey key);
/* Puts the cursor there, selects only that, and scrolls to it. */
void hf_gantt_area_pick(HfGanttArea *self, HfKey key);
void hf_gantt_area_scroll_by(HfGanttArea *self, double dx, double dy);
/* The time at `x` stays there. */
void hf_gantt_area_zoom(HfGanttArea *self, double factor, double x);
void hf_gantt_area_fit(HfGanttArea *self);

/* gantt-render.c */
void hf_gantt_area_set_preview(HfGanttArea *self, HfDropPreview preview);
void hf_gantt_area_show_state(HfGanttArea *self);
void hf_gantt_area_render(HfGanttArea *self, GtkSnapshot *picture);

/* gantt-pointer.c */
void hf_gantt_area_init_pointer(HfGanttArea *self);
void hf_gantt_area_init_drop_site(HfDropSiteInterface *interface);
/* Ends a drag without a change. Returns whether there was one. */
gboolean hf_gantt_area_let_go(HfGanttArea *self);

/* gantt-commands.c */
void hf_gantt_area_init_commands(HfGanttArea *self);
void hf_gantt_area_update_commands(HfGanttArea *self);
/* Adds or moves a replica as one undo step, and picks it. */
void hf_gantt_area_book(HfGanttArea *self, HfBooking booking, double start);
/* Adds a replica of each task among the keys, as early as it can go. */
void hf_gantt_area_assign(HfGanttArea *self, const GArray *keys, HfKey processor);
void hf_gantt_area_open_menu(HfGanttArea *self, GdkRectangle at);

/* gantt-access.c */
void hf_gantt_area_queue_stand_ins(HfGanttArea *self);
void hf_gantt_area_allocate_stand_ins(HfGanttArea *self);
/* Gives the focus to what stands for the cursor. */
gboolean hf_gantt_area_focus_cursor(HfGanttArea *self);
