/* The state of a canvas, and what its files offer each other. A point is in the coordinates of the
 * drawing area, and a spot in those of the scene. */
#pragma once

#include "app/canvas/canvas.h"
#include "app/canvas/drop-site.h"
#include "app/worker.h"
#include "figure/diagram/painter.h"
#include "figure/diagram/wording.h"

typedef enum {
  HF_DRAG_NONE,
  HF_DRAG_PAN,
  HF_DRAG_BAND,
  HF_DRAG_MOVE,
  HF_DRAG_CONNECT,
  HF_DRAG_CHIP,
} HfDragKind;

typedef struct {
  HfDragKind kind;
  gboolean forgotten; /* its hint and its pointer shape are still to be taken away */
  gboolean moving;    /* past the threshold of a click */
  gboolean adding;    /* to the selection */
  HfPick subject;
  HfSpot start, now; /* spots */
  GArray *first_selection;
  HfScene *first_scene;   /* made on demand: as it was before a move */
  gboolean joining;       /* the moved nodes would join a risk */
  HfSpot guide;           /* the lines that a moved vertex has snapped to; NAN for none */
  HfElementDrag *outside; /* towards other widgets */
  HfSpot point;           /* where the pointer last was, with these keys held */
  GdkModifierType modifiers;
  guint scroll_tick;
  double scrolled_until;
} HfDrag;

/* What a drop or a connection would land on. */
typedef struct {
  HfKey vertex;
  gboolean welcome;
  HfKey item; /* the one in hand, shown at `point` */
  HfSpot point;
} HfDropTarget;

struct _HfCanvas {
  AdwBin parent;
  HfDocument *document;
  HfAnalysis *analysis;
  HfPart part;
  GSimpleActionGroup *actions;

  GtkLabel *title, *hint, *zoom_label;
  GtkWidget *network_tools, *workflow_tools, *connect_button;
  GtkWidget *area, *busy, *empty;
  GtkMenuButton *more_button;
  GtkEntry *name_entry;
  GMenu *network_menu, *workflow_menu, *vertex_menu, *edge_menu, *chip_menu, *risk_menu;
  GMenu *own_sections, *risk_section;
  GtkWidget *popover; /* the context menu or prompt that is open */

  HfKey strategy;
  gboolean outdated; /* the scene is another, and the widgets have yet to follow */
  HfModel *preview;  /* shown instead of the document's model during a move */
  HfScene *scene;    /* these four are made on demand */
  HfMarks *marks;
  HfWording *wording;
  GdkTexture *picture;
  HfStyle picture_style;
  HfLettering *lettering;
  GArray *weak_points;

  HfCamera camera, flight_from, flight_to;
  AdwAnimation *flight;
  gboolean fitted; /* the user has not chosen a view, so it follows the size and the contents */
  double pinch_zoom;

  HfPick cursor; /* where the keyboard is */
  HfKey hub;     /* the vertex whose connections the cursor is going round */
  HfKey hovered;
  HfSpot pointer;
  HfSpot menu_spot; /* NAN unless a context menu is open */
  gboolean space_held;
  HfDrag drag;
  HfDropTarget aim;
  HfKey renamed;
  gboolean acting; /* the change that the document reports is this canvas's own */

  HfWorker *layout;
  gboolean layout_declined; /* cancelled by the user, so not to be started again unasked */
  gboolean arranging;       /* the last layout was of everything */
  guint arranged_step;      /* of the document, when that began */
  GHashTable *stand_ins;
  guint stand_in_timer, hint_timer, zoom_idle, popover_idle;
};

/* state.c */
const HfModel *hf_canvas_model(HfCanvas *self);
HfKey hf_canvas_strategy(HfCanvas *self);
const HfScene *hf_canvas_scene(HfCanvas *self);
const HfMarks *hf_canvas_marks(HfCanvas *self);
const HfWording *hf_canvas_wording(HfCanvas *self);
/* A thing's connections, and what taking elements down has done to it. May be empty. */
char *hf_canvas_details(HfCanvas *self, HfPick pick, guint most_names);
/* Drops all that is made on demand, without a call into GTK. */
void hf_canvas_forget_scene(HfCanvas *self);
void hf_canvas_marks_changed(HfCanvas *self);
void hf_canvas_picture_changed(HfCanvas *self);
void hf_canvas_select(HfCanvas *self, const HfKey *keys, guint n_keys);
/* Selects one thing and puts the cursor on it; a chip selects its item. */
void hf_canvas_select_pick(HfCanvas *self, HfPick pick);
void hf_canvas_toggle_selected(HfCanvas *self, HfKey key);
void hf_canvas_commit(HfCanvas *self, const HfModel *model, const char *label);
/* The state of a toggle among the canvas's actions. */
gboolean hf_canvas_is_on(HfCanvas *self, const char *action);

typedef enum { HF_HINT_ADVICE, HF_HINT_REFUSAL } HfHintKind;

/* Shows a sentence over the canvas for some seconds; NULL takes it away. */
void hf_canvas_hint(HfCanvas *self, HfHintKind kind, const char *text);

/* camera.c */
void hf_canvas_init_camera(HfCanvas *self);
HfSize hf_canvas_view_size(HfCanvas *self);
/* The part of the scene that shows. */
HfBox hf_canvas_view_box(HfCanvas *self);
void hf_canvas_set_camera(HfCanvas *self, HfCamera camera);
void hf_canvas_fit(HfCanvas *self, gboolean animate);
/* Brings a box into view; `legibly` also zooms in until names can be read. */
void hf_canvas_reveal(HfCanvas *self, HfBox box, gboolean legibly);
/* Brings a box into view, with all the rest if names can then still be read. */
void hf_canvas_reveal_added(HfCanvas *self, HfBox box);

/* area.c */
#define HF_TYPE_CANVAS_AREA (hf_canvas_area_get_type())
G_DECLARE_FINAL_TYPE(HfCanvasArea, hf_canvas_area, HF, CANVAS_AREA, GtkWidget)
void hf_canvas_area_set_canvas(HfCanvasArea *self, HfCanvas *canvas);

/* render.c */
void hf_canvas_render(HfCanvas *self, GtkSnapshot *snapshot);

/* pointer.c */
void hf_canvas_init_pointer(HfCanvas *self);
HfPick hf_canvas_pick_at(HfCanvas *self, HfSpot point);
/* The vertex whose handle shows, and the handle's point. */
const HfSceneVertex *hf_canvas_handle(HfCanvas *self, HfSpot *point);

/* drag.c */
void hf_canvas_drag_to(HfCanvas *self, HfSpot point, GdkModifierType modifiers);
void hf_canvas_finish_drag(HfCanvas *self, GdkModifierType modifiers);
void hf_canvas_cancel_drag(HfCanvas *self);
/* The part of that which needs no call into GTK: the drag and its aim lose their keys. */
void hf_canvas_forget_drag(HfCanvas *self);
/* Aims items at the node under a point, and returns whether it would take any. */
gboolean hf_canvas_aim_items(HfCanvas *self, const GArray *items, HfSpot point);
void hf_canvas_clear_aim(HfCanvas *self);

/* joining.c */
/* Takes the preview of a move, which may be NULL, and returns the one to show. Over a risk the
 * nodes are its members there, and stay where they were if there is no room. */
HfModel *hf_canvas_aim_at_risk(HfCanvas *self, HfModel *moved, const GArray *nodes);

/* edge-scroll.c */
void hf_canvas_scroll_at_edge(HfCanvas *self);

/* commands.c */
void hf_canvas_init_commands(HfCanvas *self);
/* Adds a task or a server, connected from `from` unless that is HF_NO_KEY. */
void hf_canvas_add_at(HfCanvas *self, HfSpot spot, HfKey from);
void hf_canvas_connect(HfCanvas *self, HfKey from, HfKey to);
/* Puts each item on each node that can take it. */
void hf_canvas_assign(HfCanvas *self, const GArray *items, const HfKey *nodes, guint n_nodes);
/* Moves a chip to another node, or with HF_NO_KEY takes it off. */
void hf_canvas_move_chip(HfCanvas *self, HfPick chip, HfKey node);
void hf_canvas_remove(HfCanvas *self, const GArray *keys, const char *label);
/* Selects new vertices and brings them into view. */
void hf_canvas_show_added(HfCanvas *self, const GArray *keys);

/* clipboard.c, keyboard.c, rename.c */
void hf_canvas_init_clipboard(HfCanvas *self);
void hf_canvas_init_keyboard(HfCanvas *self);
void hf_canvas_init_rename(HfCanvas *self);
void hf_canvas_stop_renaming(HfCanvas *self);

/* arrange.c */
void hf_canvas_init_arrange(HfCanvas *self);
/* Lays out, in the background, whatever has no position. */
void hf_canvas_complete_layout(HfCanvas *self);
/* Ends an Arrange that began before an undo, since its step would take away the redo. */
void hf_canvas_yield_to_undo(HfCanvas *self);

/* popovers.c */
typedef void (*HfChosenFunc)(HfCanvas *self, HfKey key);
typedef void (*HfCountFunc)(HfCanvas *self, guint count, HfSpot spot);

void hf_canvas_open_menu(HfCanvas *self, HfPick pick, HfSpot point);
/* Lets the user choose one of the elements by name. */
void hf_canvas_choose(HfCanvas *self, const char *title, const GArray *keys, HfChosenFunc chosen);
void hf_canvas_ask_rack_size(HfCanvas *self, HfSpot spot, HfCountFunc answered);
void hf_canvas_close_popover(HfCanvas *self);

/* stand-ins.c */
void hf_canvas_queue_stand_ins(HfCanvas *self);
void hf_canvas_allocate_stand_ins(HfCanvas *self);
/* Moves the focus to the cursor's stand-in, if the canvas has the focus. */
void hf_canvas_announce_cursor(HfCanvas *self);
void hf_canvas_clear_stand_ins(HfCanvas *self);
