/* What a screen reader gets. Only widgets can be accessible in GTK 4.8, so an unseen widget lies
 * over each thing that is drawn, and the one under the cursor holds the focus. A large scene has
 * them for what is in view, and always for the cursor, which can visit everything. */
#include "app/canvas/canvas-private.h"
#include "figure/diagram/outlines.h"

#define MOST_STAND_INS 300
#define MOST_NAMES 50
#define DELAY_MS 50

#define HF_TYPE_STAND_IN (hf_stand_in_get_type())
G_DECLARE_FINAL_TYPE(HfStandIn, hf_stand_in, HF, STAND_IN, GtkWidget)

struct _HfStandIn {
  GtkWidget parent;
  HfPick pick;
  gboolean wanted;
};

G_DEFINE_FINAL_TYPE(HfStandIn, hf_stand_in, GTK_TYPE_WIDGET)

static void hf_stand_in_class_init(HfStandInClass *class)
{
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_LIST_ITEM);
}

static void hf_stand_in_init(HfStandIn *self)
{
  gtk_widget_set_can_target(GTK_WIDGET(self), FALSE);
  gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
}

static guint pick_hash(gconstpointer pick)
{
  return ((const HfPick *)pick)->key * 31 + ((const HfPick *)pick)->item;
}

static gboolean picks_equal(gconstpointer a, gconstpointer b)
{
  return hf_pick_equal(*(const HfPick *)a, *(const HfPick *)b);
}

static GtkWidget *want(HfCanvas *self, HfPick pick)
{
  if (!self->stand_ins)
    self->stand_ins =
        g_hash_table_new_full(pick_hash, picks_equal, NULL, (GDestroyNotify)gtk_widget_unparent);
  HfStandIn *stand_in = g_hash_table_lookup(self->stand_ins, &pick);
  if (!stand_in) {
    stand_in = g_object_new(HF_TYPE_STAND_IN, NULL);
    stand_in->pick = pick;
    gtk_widget_set_parent(GTK_WIDGET(stand_in), self->area);
    g_hash_table_insert(self->stand_ins, &stand_in->pick, stand_in);
  }
  stand_in->wanted = TRUE;
  g_autofree char *title = hf_pick_title(hf_canvas_model(self), pick);
  g_autofree char *details = hf_canvas_details(self, pick, MOST_NAMES);
  gboolean selected = pick.item ? hf_pick_equal(pick, self->cursor)
                                : hf_document_is_selected(self->document, pick.key);
  gtk_accessible_update_property(GTK_ACCESSIBLE(stand_in), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                 GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, details, -1);
  gtk_accessible_update_state(GTK_ACCESSIBLE(stand_in), GTK_ACCESSIBLE_STATE_SELECTED, selected,
                              -1);
  return GTK_WIDGET(stand_in);
}

static gboolean has_cursor(HfCanvas *self)
{
  return !hf_box_is_empty(hf_scene_pick_box(hf_canvas_scene(self), self->cursor));
}

void hf_canvas_announce_cursor(HfCanvas *self)
{
  if (gtk_widget_is_focus(self->area) || gtk_widget_get_focus_child(self->area))
    gtk_widget_grab_focus(has_cursor(self) ? want(self, self->cursor) : self->area);
  gtk_widget_queue_draw(self->area);
  hf_canvas_queue_stand_ins(self);
}

static void want_shown(HfCanvas *self)
{
  const HfScene *scene = hf_canvas_scene(self);
  gboolean few = scene->n_vertices + scene->n_edges + scene->n_chips + scene->outlines->n_risks <=
                 MOST_STAND_INS;
  HfBox view = few ? hf_box_grown(scene->bounds, 1) : hf_canvas_view_box(self);
  guint n = 0;
  for (guint i = 0; i < scene->n_vertices && n < MOST_STAND_INS; i++)
    if (hf_box_meets(scene->vertices[i].box, view) && ++n)
      want(self, (HfPick){scene->vertices[i].element->key, HF_NO_KEY});
  for (guint i = 0; i < scene->outlines->n_risks && n < MOST_STAND_INS; i++) {
    HfPick risk = {hf_model_at(scene->model, HF_TAG_RISK, i)->key, HF_NO_KEY};
    if (!scene->outlines->risks[i].crowded && hf_box_meets(hf_scene_pick_box(scene, risk), view) &&
        ++n)
      want(self, risk);
  }
  for (guint i = 0; i < scene->n_edges && n < MOST_STAND_INS; i++)
    if (hf_box_meets(scene->edges[i].bounds, view) && ++n)
      want(self, (HfPick){scene->edges[i].element->key, HF_NO_KEY});
  for (guint i = 0; i < scene->n_chips && n < MOST_STAND_INS; i++) {
    const HfSceneChip *chip = &scene->chips[i];
    if (hf_box_meets(chip->box, view) && ++n)
      want(self, (HfPick){scene->vertices[chip->vertex].element->key, chip->item->key});
  }
}

static gboolean take_if_unwanted(gpointer pick, gpointer widget, gpointer area)
{
  gboolean unwanted = !HF_STAND_IN(widget)->wanted;
  if (unwanted && gtk_widget_is_focus(widget))
    gtk_widget_grab_focus(area);
  return unwanted;
}

static gboolean update(gpointer canvas)
{
  HfCanvas *self = canvas;
  self->stand_in_timer = 0;
  if (self->preview)
    return G_SOURCE_REMOVE;
  for (GtkWidget *child = gtk_widget_get_first_child(self->area); child;
       child = gtk_widget_get_next_sibling(child))
    HF_STAND_IN(child)->wanted = FALSE;
  want_shown(self);
  if (has_cursor(self))
    want(self, self->cursor);
  if (self->stand_ins)
    g_hash_table_foreach_remove(self->stand_ins, take_if_unwanted, self->area);
  gtk_widget_queue_allocate(self->area);
  return G_SOURCE_REMOVE;
}

/* They wait until the view rests, so that they cost nothing while it moves. */
void hf_canvas_queue_stand_ins(HfCanvas *self)
{
  g_clear_handle_id(&self->stand_in_timer, g_source_remove);
  self->stand_in_timer = g_timeout_add(DELAY_MS, update, self);
}

void hf_canvas_allocate_stand_ins(HfCanvas *self)
{
  const double far = 30000;
  for (GtkWidget *child = gtk_widget_get_first_child(self->area); child;
       child = gtk_widget_get_next_sibling(child)) {
    HfBox box = hf_scene_pick_box(hf_canvas_scene(self), HF_STAND_IN(child)->pick);
    box = hf_box_is_empty(box) ? (HfBox){0} : hf_camera_show_box(self->camera, box);
    GtkAllocation place = {(int)round(CLAMP(box.left, -far, far)),
                           (int)round(CLAMP(box.top, -far, far)), (int)ceil(hf_box_width(box)),
                           (int)ceil(hf_box_height(box))};
    gtk_widget_measure(child, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(child, &place, -1);
  }
}

void hf_canvas_clear_stand_ins(HfCanvas *self)
{
  g_clear_pointer(&self->stand_ins, g_hash_table_unref);
  g_clear_handle_id(&self->stand_in_timer, g_source_remove);
}
