#include "app/canvas/drop-site.h"

G_DEFINE_INTERFACE(HfDropSite, hf_drop_site, GTK_TYPE_WIDGET)

static void hf_drop_site_default_init(HfDropSiteInterface *interface)
{
}

struct HfCarry {
  GtkWidget *source;
  GArray *keys;
  HfDropSite *site; /* under the pointer, or NULL */
  double x, y;      /* in the site */
};

HfCarry *hf_carry_new(GtkWidget *source, const HfKey *keys, guint n_keys)
{
  HfCarry *carry = g_new0(HfCarry, 1);
  carry->source = source;
  carry->keys = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(HfKey)), keys, n_keys);
  return carry;
}

static void leave_site(HfCarry *carry)
{
  if (carry->site)
    HF_DROP_SITE_GET_IFACE(carry->site)->leave(carry->site);
  g_clear_object(&carry->site);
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

gboolean hf_carry_move(HfCarry *carry, double x, double y)
{
  GtkWidget *root = GTK_WIDGET(gtk_widget_get_root(carry->source)), *under = NULL;
  if (root && translate(carry->source, root, &x, &y))
    under = gtk_widget_pick(root, x, y, GTK_PICK_DEFAULT);
  while (under && !HF_IS_DROP_SITE(under))
    under = gtk_widget_get_parent(under);
  if (under == carry->source || (under && !translate(root, under, &x, &y)))
    under = NULL;

  if ((GtkWidget *)carry->site != under) {
    leave_site(carry);
    g_set_object(&carry->site, (HfDropSite *)under);
  }
  carry->x = x;
  carry->y = y;
  gboolean welcome =
      carry->site && HF_DROP_SITE_GET_IFACE(carry->site)->hover(carry->site, carry->keys, x, y);
  gtk_widget_set_cursor_from_name(carry->source, welcome ? "copy" : "grabbing");
  return carry->site != NULL;
}

void hf_carry_drop(HfCarry *carry)
{
  if (!carry->site)
    return;
  /* The drop changes the model, which may destroy the source and this carry with it. */
  g_autoptr(HfDropSite) site = g_object_ref(carry->site);
  g_autoptr(GArray) keys = g_array_ref(carry->keys);
  leave_site(carry);
  HF_DROP_SITE_GET_IFACE(site)->drop(site, keys, carry->x, carry->y);
}

void hf_carry_free(HfCarry *carry)
{
  leave_site(carry);
  g_array_unref(carry->keys);
  g_free(carry);
}

#define OFFERED_KEY "hf-offered-key"
#define CARRY "hf-carry"

static void offer_moved(GtkGestureDrag *gesture, double dx, double dy, GtkWidget *widget)
{
  HfCarry *carry = g_object_get_data(G_OBJECT(gesture), CARRY);
  if (!carry) {
    if (!gtk_drag_check_threshold(widget, 0, 0, (int)dx, (int)dy))
      return;
    HfKey key = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(widget), OFFERED_KEY));
    carry = hf_carry_new(widget, &key, 1);
    g_object_set_data_full(G_OBJECT(gesture), CARRY, carry, (GDestroyNotify)hf_carry_free);
    gtk_gesture_set_state(GTK_GESTURE(gesture), GTK_EVENT_SEQUENCE_CLAIMED);
  }
  double x, y;
  gtk_gesture_drag_get_start_point(gesture, &x, &y);
  hf_carry_move(carry, x + dx, y + dy);
}

static void offer_ended(GtkGestureDrag *gesture, double dx, double dy, GtkWidget *widget)
{
  HfCarry *carry = g_object_steal_data(G_OBJECT(gesture), CARRY);
  if (!carry)
    return;
  gtk_widget_set_cursor(widget, NULL);
  hf_carry_drop(carry);
  hf_carry_free(carry);
}

static void offer_cancelled(GtkGesture *gesture, GdkEventSequence *sequence, GtkWidget *widget)
{
  g_object_set_data(G_OBJECT(gesture), CARRY, NULL);
  gtk_widget_set_cursor(widget, NULL);
}

void hf_carry_offer(GtkWidget *widget, HfKey key)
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
