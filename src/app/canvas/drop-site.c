#include "app/canvas/drop-site.h"

G_DEFINE_INTERFACE(HfDropSite, hf_drop_site, GTK_TYPE_WIDGET)

static void hf_drop_site_default_init(HfDropSiteInterface *interface)
{
}

struct HfElementDrag {
  GtkWidget *source;
  GArray *keys;
  HfDropSite *site; /* under the pointer, or NULL */
  double x, y;      /* in the site */
};

HfElementDrag *hf_element_drag_new(GtkWidget *source, const HfKey *keys, guint n_keys)
{
  HfElementDrag *drag = g_new0(HfElementDrag, 1);
  drag->source = source;
  drag->keys = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(HfKey)), keys, n_keys);
  return drag;
}

static void leave_site(HfElementDrag *drag)
{
  if (drag->site)
    HF_DROP_SITE_GET_IFACE(drag->site)->leave(drag->site);
  g_clear_object(&drag->site);
}

static gboolean translate(GtkWidget *from, GtkWidget *to, double *x, double *y)
{
  graphene_point_t point;
  if (!gtk_widget_compute_point(from, to, &GRAPHENE_POINT_INIT(*x, *y), &point))
    return FALSE;
  *x = point.x;
  *y = point.y;
  return TRUE;
}

gboolean hf_element_drag_move(HfElementDrag *drag, double x, double y)
{
  GtkWidget *root = GTK_WIDGET(gtk_widget_get_root(drag->source)), *under = NULL;
  if (root && translate(drag->source, root, &x, &y))
    under = gtk_widget_pick(root, x, y, GTK_PICK_DEFAULT);
  while (under && !HF_IS_DROP_SITE(under))
    under = gtk_widget_get_parent(under);
  if (under == drag->source || (under && !translate(root, under, &x, &y)))
    under = NULL;

  if ((GtkWidget *)drag->site != under) {
    leave_site(drag);
    g_set_object(&drag->site, (HfDropSite *)under);
  }
  drag->x = x;
  drag->y = y;
  gboolean welcome =
      drag->site && HF_DROP_SITE_GET_IFACE(drag->site)->hover(drag->site, drag->keys, x, y);
  gtk_widget_set_cursor_from_name(drag->source, welcome ? "copy" : "grabbing");
  return drag->site != NULL;
}

void hf_element_drag_drop(HfElementDrag *drag)
{
  if (!drag->site)
    return;
  /* The drop changes the model, which may destroy the source and this drag with it. */
  g_autoptr(HfDropSite) site = g_object_ref(drag->site);
  g_autoptr(GArray) keys = g_array_ref(drag->keys);
  leave_site(drag);
  HF_DROP_SITE_GET_IFACE(site)->drop(site, keys, drag->x, drag->y);
}

void hf_element_drag_free(HfElementDrag *drag)
{
  leave_site(drag);
  g_array_unref(drag->keys);
  g_free(drag);
}

#define OFFERED_KEY "hf-offered-key"
#define DRAG "hf-element-drag"

static void offer_moved(GtkGestureDrag *gesture, double dx, double dy, GtkWidget *widget)
{
  HfElementDrag *drag = g_object_get_data(G_OBJECT(gesture), DRAG);
  if (!drag) {
    if (!gtk_drag_check_threshold(widget, 0, 0, (int)dx, (int)dy))
      return;
    HfKey key = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(widget), OFFERED_KEY));
    drag = hf_element_drag_new(widget, &key, 1);
    g_object_set_data_full(G_OBJECT(gesture), DRAG, drag, (GDestroyNotify)hf_element_drag_free);
    gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_CLAIMED);
  }
  double x, y;
  gtk_gesture_drag_get_start_point(gesture, &x, &y);
  hf_element_drag_move(drag, x + dx, y + dy);
}

static void offer_ended(GtkGestureDrag *gesture, double dx, double dy, GtkWidget *widget)
{
  HfElementDrag *drag = g_object_steal_data(G_OBJECT(gesture), DRAG);
  if (!drag)
    return;
  gtk_widget_set_cursor(widget, NULL);
  hf_element_drag_drop(drag);
  hf_element_drag_free(drag);
}

static void offer_cancelled(GtkGesture *gesture, GdkEventSequence *sequence, GtkWidget *widget)
{
  g_object_set_data(G_OBJECT(gesture), DRAG, NULL);
  gtk_widget_set_cursor(widget, NULL);
}

void hf_element_drag_offer(GtkWidget *widget, HfKey key)
{
  g_return_if_fail(key != HF_NO_KEY);
  if (!g_object_get_data(G_OBJECT(widget), OFFERED_KEY)) {
    GtkGesture *gesture = gtk_gesture_drag_new();
    g_signal_connect(gesture, "drag-update", G_CALLBACK(offer_moved), widget);
    g_signal_connect(gesture, "drag-end", G_CALLBACK(offer_ended), widget);
    g_signal_connect(gesture, "cancel", G_CALLBACK(offer_cancelled), widget);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(gesture));
  }
  g_object_set_data(G_OBJECT(widget), OFFERED_KEY, GUINT_TO_POINTER(key));
}
