/* The commands of the Gantt chart, and their keys. ui/gantt-shortcuts.ui and help/C/gantt.page list
 * them for users. */
#include "app/schedule/gantt-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/canvas/chooser.h"
#include "app/schedule/schedule-dialog.h"
#include "app/widgets.h"
#include "figure/plot/axis.h"
#include "model/editing/editing.h"

#define NUDGE_PIXELS 8
#define KEY_ZOOM 1.6

void hf_gantt_area_book(HfGanttArea *self, HfBooking booking, double start)
{
  if (!isfinite(start))
    return;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  HfKey key = hf_booking_place(hf_gantt_area_timeline(self), booking, start, draft);
  hf_document_commit(self->document, draft,
                     booking.moving == HF_NO_INDEX ? _("Add Replica") : _("Move Replica"));
  hf_gantt_area_pick(self, key);
}

void hf_gantt_area_assign(HfGanttArea *self, const GArray *keys, HfKey processor)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(GArray) added =
      hf_schedule_assign(draft, (const HfKey *)(const void *)keys->data, keys->len, processor);
  if (added->len == 0)
    return;
  hf_document_commit(self->document, draft, added->len == 1 ? _("Add Replica") : _("Add Replicas"));
  hf_gantt_area_pick(self, g_array_index(added, HfKey, 0));
  hf_document_select(self->document, (const HfKey *)(const void *)added->data, added->len);
}

static void pop_up(HfGanttArea *self, GtkWidget *popover, GdkRectangle at)
{
  /* The one before may be the menu whose action is running, and so must outlive this call. */
  if (self->popover) {
    g_idle_add_once(g_object_unref, g_object_ref(self->popover));
    gtk_widget_unparent(self->popover);
  }
  hf_gantt_area_focus_cursor(self);
  self->popover = popover;
  at.x = (int)CLAMP(at.x, 0, self->view.size.width - 1);
  at.y = (int)CLAMP(at.y, 0, self->view.size.height - 1);
  at.width = MIN(at.width, (int)self->view.size.width - at.x);
  gtk_widget_set_parent(popover, GTK_WIDGET(self));
  gtk_popover_set_pointing_to(GTK_POPOVER(popover), &at);
  g_signal_connect_swapped(popover, "closed", G_CALLBACK(hf_gantt_area_focus_cursor), self);
  gtk_popover_popup(GTK_POPOVER(popover));
}

void hf_gantt_area_open_menu(HfGanttArea *self, GdkRectangle at)
{
  GtkWidget *popover = gtk_popover_menu_new_from_model(self->menu);
  gtk_popover_set_has_arrow(GTK_POPOVER(popover), FALSE);
  gtk_widget_set_halign(popover, GTK_ALIGN_START);
  pop_up(self, popover, at);
}

static void chosen(HfGanttArea *self, HfKey key);

/* Offers the elements of a tag that do not yet share a replica with `other`, if there is one. */
static void choose(HfGanttArea *self, HfTag tag, HfKey other)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  guint known = other ? hf_model_index(timeline->model, other) : HF_NO_INDEX;
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < hf_model_count(timeline->model, tag); i++)
    if (known == HF_NO_INDEX || hf_timeline_find(timeline, tag == HF_TAG_TASK ? i : known,
                                                 tag == HF_TAG_TASK ? known : i) == HF_NO_INDEX)
      g_array_append_val(keys, hf_model_at(timeline->model, tag, i)->key);
  if (keys->len == 0) {
    hf_document_tell(self->document, "%s",
                     tag == HF_TAG_TASK ? _("Every task has a replica on this processor already.")
                                        : _("Every processor has a replica of this task already."));
    return;
  }
  GtkWidget *chooser = hf_chooser_new(
      tag == HF_TAG_TASK ? _("Add a Replica Of") : _("Add a Replica On"), self->document, keys);
  g_signal_connect_swapped(chooser, "chosen", G_CALLBACK(chosen), self);
  pop_up(self, chooser, hf_gantt_area_box(self, self->cursor));
}

static void chosen(HfGanttArea *self, HfKey key)
{
  if (hf_key_tag(key) == HF_TAG_NODE) {
    hf_gantt_area_assign(self, self->waiting_tasks, key);
    return;
  }
  g_array_append_val(self->waiting_tasks, key);
  if (hf_key_tag(self->cursor) == HF_TAG_NODE)
    hf_gantt_area_assign(self, self->waiting_tasks, self->cursor);
  else
    choose(self, HF_TAG_NODE, key);
}

/* Asks for whatever the selection leaves open: the task, the processor, or both. */
static void add_replica(GSimpleAction *action, GVariant *unused, gpointer area)
{
  HfGanttArea *self = area;
  const GArray *selection = hf_document_selection(self->document);
  GArray *tasks = g_array_set_size(self->waiting_tasks, 0);
  for (guint i = 0; i < selection->len; i++) {
    HfKey key = g_array_index(selection, HfKey, i);
    const HfReplica *replica = hf_model_get_replica(hf_gantt_area_timeline(self)->model, key);
    if (replica || hf_key_tag(key) == HF_TAG_TASK)
      g_array_append_vals(tasks, replica ? &replica->task : &key, 1);
  }
  if (tasks->len == 0)
    choose(self, HF_TAG_TASK, hf_key_tag(self->cursor) == HF_TAG_NODE ? self->cursor : HF_NO_KEY);
  else
    choose(self, HF_TAG_NODE, tasks->len == 1 ? g_array_index(tasks, HfKey, 0) : HF_NO_KEY);
}

static void add_processor(GSimpleAction *action, GVariant *unused, gpointer area)
{
  HfGanttArea *self = area;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  HfKey key = hf_schedule_add_processor(draft);
  hf_document_commit(self->document, draft, _("Add Processor"));
  hf_gantt_area_pick(self, key);
  hf_gantt_area_focus_cursor(self);
}

static void delete_selected(GSimpleAction *action, GVariant *unused, gpointer area)
{
  HfGanttArea *self = area;
  g_autoptr(GArray) keys = hf_document_selected_among(self->document, HF_ON_GANTT);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_editing_remove(draft, (const HfKey *)(const void *)keys->data, keys->len);
  hf_document_commit(self->document, draft, _("Delete"));
}

static void select_all(GSimpleAction *action, GVariant *unused, gpointer area)
{
  HfGanttArea *self = area;
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  g_autofree HfKey *keys = g_new(HfKey, timeline->n_slots + 1);
  for (guint s = 0; s < timeline->n_slots; s++)
    keys[s] = timeline->slots[s].key;
  hf_document_select(self->document, keys, timeline->n_slots);
}

static HfBooking booking_of(const HfGanttArea *self, const HfSlot *slot)
{
  return (HfBooking){slot->task, slot->processor,
                     (guint)(slot - hf_gantt_area_timeline(self)->slots)};
}

/* As early as the first input allows, or as "after-inputs" as early as all of them do. */
static void move_earliest(GSimpleAction *action, GVariant *unused, gpointer area)
{
  HfGanttArea *self = area;
  gboolean waits = g_str_equal(g_action_get_name(G_ACTION(action)), "after-inputs");
  HfBooking booking = booking_of(self, hf_gantt_area_cursor_slot(self));
  hf_gantt_area_book(self, booking,
                     hf_booking_earliest(hf_gantt_area_timeline(self), booking, 0,
                                         waits ? HF_WAIT_FOR_ALL : HF_WAIT_FOR_FIRST));
}

static void nudge(GSimpleAction *action, GVariant *direction, gpointer area)
{
  HfGanttArea *self = area;
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  const HfSlot *slot = hf_gantt_area_cursor_slot(self);
  HfBooking booking = booking_of(self, slot);
  int across, down;
  g_variant_get(direction, "(ii)", &across, &down);
  if (across != 0) {
    double step = across * hf_round_step(NUDGE_PIXELS / self->view.scale);
    hf_gantt_area_book(self, booking, hf_booking_nudge(timeline, booking, step));
    return;
  }
  do
    booking.processor += down;
  while (booking.processor < timeline->n_processors && !hf_booking_is_open(timeline, booking));
  if (booking.processor < timeline->n_processors)
    hf_gantt_area_book(self, booking,
                       hf_booking_earliest(timeline, booking, slot->start, HF_WAIT_FOR_FIRST));
  else
    gtk_widget_error_bell(area);
}

/* Places in a row: 0 is the processor's name, and its replicas count from 1. */
static guint nearest_place(const HfTimeline *timeline, guint row, const HfSlot *slot)
{
  guint place = 0, nearest = 0;
  double least = INFINITY;
  HF_EACH_ARC(arc, timeline->rows, row) {
    const HfSlot *other = &timeline->slots[arc->vertex];
    double distance = fabs(other->start + other->end - slot->start - slot->end);
    place++;
    if (other == slot)
      return place;
    if (distance < least) {
      least = distance;
      nearest = place;
    }
  }
  return nearest;
}

static void step(GSimpleAction *action, GVariant *direction, gpointer area)
{
  HfGanttArea *self = area;
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  const HfSlot *slot = hf_gantt_area_cursor_slot(self);
  int across, down;
  g_variant_get(direction, "(ii)", &across, &down);
  if (timeline->n_processors == 0)
    return;
  gint64 row = self->cursor ? (gint64)hf_gantt_area_cursor_row(self) + down : 0;
  row = CLAMP(row, 0, timeline->n_processors - 1);
  gint64 place = (slot ? (gint64)nearest_place(timeline, (guint)row, slot) : 0) + across;
  place = CLAMP(place, 0, timeline->rows->first[row + 1] - timeline->rows->first[row]);
  hf_gantt_area_pick(
      self,
      place == 0
          ? hf_model_at(timeline->model, HF_TAG_NODE, (guint)row)->key
          : timeline->slots[timeline->rows->arcs[timeline->rows->first[row] + place - 1].vertex]
                .key);
}

static void next_risk(GSimpleAction *action, GVariant *direction, gpointer area)
{
  HfGanttArea *self = area;
  HfKey risk = hf_next_risk(hf_gantt_area_timeline(self)->model, self->cursor,
                            g_variant_get_int32(direction) > 0);
  if (risk)
    hf_gantt_area_pick(self, risk);
}

static void zoom(GSimpleAction *action, GVariant *direction, gpointer area)
{
  HfGanttArea *self = area;
  const HfGanttView *view = &self->view;
  const HfSlot *slot = hf_gantt_area_cursor_slot(self);
  double x = slot ? hf_gantt_x(view, slot->start) : NAN;
  if (!(x >= view->left && x <= view->size.width))
    x = view->origin > 0 ? (view->left + view->size.width) / 2 : view->left;
  hf_gantt_area_zoom(self, pow(KEY_ZOOM, g_variant_get_int32(direction)), x);
}

static void zoom_fit(GSimpleAction *action, GVariant *unused, gpointer area)
{
  hf_gantt_area_fit(area);
}

static void build(GSimpleAction *action, GVariant *unused, gpointer area)
{
  hf_schedule_dialog_present(GTK_WINDOW(gtk_widget_get_root(area)), HF_GANTT_AREA(area)->document);
}

static void open_menu(GSimpleAction *action, GVariant *unused, gpointer area)
{
  hf_gantt_area_open_menu(area, hf_gantt_area_box(area, HF_GANTT_AREA(area)->cursor));
}

static void escape(GSimpleAction *action, GVariant *unused, gpointer area)
{
  if (!hf_gantt_area_let_go(area))
    hf_gantt_area_pick(area, HF_NO_KEY);
}

void hf_gantt_area_update_commands(HfGanttArea *self)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  gboolean on_replica = hf_gantt_area_cursor_slot(self) != NULL;
  hf_actions_enable(self->actions, "add-replica",
                    timeline->n_tasks > 0 && timeline->n_processors > 0);
  hf_actions_enable(self->actions, "delete", self->cursor != HF_NO_KEY);
  hf_actions_enable(self->actions, "earliest", on_replica);
  hf_actions_enable(self->actions, "after-inputs", on_replica);
  hf_actions_enable(self->actions, "nudge", on_replica);
}

static const struct {
  const char *trigger, *action;
} keys[] = {
    {"a|Insert", "gantt.add-replica"},
    {"p", "gantt.add-processor"},
    {"b", "gantt.build"},
    {"e", "gantt.earliest"},
    {"w", "gantt.after-inputs"},
    {"g", "gantt.next-risk(1)"},
    {"<Shift>g", "gantt.next-risk(-1)"},
    {"Delete|BackSpace", "gantt.delete"},
    {"<Control>a", "gantt.select-all"},
    {"Left", "gantt.step((-1, 0))"},
    {"Right", "gantt.step((1, 0))"},
    {"Up", "gantt.step((0, -1))"},
    {"Down", "gantt.step((0, 1))"},
    {"Home", "gantt.step((-2000000000, 0))"},
    {"End", "gantt.step((2000000000, 0))"},
    {"<Control>Left", "gantt.nudge((-1, 0))"},
    {"<Control>Right", "gantt.nudge((1, 0))"},
    {"<Control>Up", "gantt.nudge((0, -1))"},
    {"<Control>Down", "gantt.nudge((0, 1))"},
    {"plus|equal|KP_Add|<Control>plus|<Control>equal", "gantt.zoom(1)"},
    {"minus|KP_Subtract|<Control>minus", "gantt.zoom(-1)"},
    {"f|<Control>0", "gantt.zoom-fit"},
    {"Menu|<Shift>F10", "gantt.menu"},
    {"Escape", "gantt.escape"},
};

void hf_gantt_area_init_commands(HfGanttArea *self)
{
  static const GActionEntry entries[] = {
      {.name = "add-replica", .activate = add_replica},
      {.name = "add-processor", .activate = add_processor},
      {.name = "build", .activate = build},
      {.name = "earliest", .activate = move_earliest},
      {.name = "after-inputs", .activate = move_earliest},
      {.name = "delete", .activate = delete_selected},
      {.name = "select-all", .activate = select_all},
      {.name = "step", .activate = step, .parameter_type = "(ii)"},
      {.name = "nudge", .activate = nudge, .parameter_type = "(ii)"},
      {.name = "next-risk", .activate = next_risk, .parameter_type = "i"},
      {.name = "zoom", .activate = zoom, .parameter_type = "i"},
      {.name = "zoom-fit", .activate = zoom_fit},
      {.name = "menu", .activate = open_menu},
      {.name = "escape", .activate = escape},
  };
  self->actions = g_simple_action_group_new();
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);

  GtkEventController *controller = gtk_shortcut_controller_new();
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    hf_bind_key(GTK_SHORTCUT_CONTROLLER(controller), keys[i].trigger, keys[i].action);
  gtk_widget_add_controller(GTK_WIDGET(self), controller);
}
