/* Dragging elements with the pointer from one widget of a window to another: a task to a server or
 * to a row of a chart, a file to a node. */
#pragma once

#include <gtk/gtk.h>

#include "model/element.h"

#define HF_TYPE_DROP_SITE (hf_drop_site_get_type())
G_DECLARE_INTERFACE(HfDropSite, hf_drop_site, HF, DROP_SITE, GtkWidget)

/* `keys` is a GArray of HfKey, and the point is in the site's own coordinates. */
struct _HfDropSiteInterface {
  GTypeInterface parent;
  /* Shows what a drop here would do, and returns whether it would do anything. */
  gboolean (*hover)(HfDropSite *site, const GArray *keys, double x, double y);
  /* Ends the hovering; it also comes just before a drop. */
  void (*leave)(HfDropSite *site);
  void (*drop)(HfDropSite *site, const GArray *keys, double x, double y);
};

/* For a source that runs a drag gesture of its own. Points are in the source's coordinates. */
typedef struct HfElementDrag HfElementDrag;

HfElementDrag *hf_element_drag_new(GtkWidget *source, const HfKey *keys, guint n_keys);
/* Returns whether the point is over a site other than the source. */
gboolean hf_element_drag_move(HfElementDrag *drag, double x, double y);
/* Drops on the site of the last move, if any. */
void hf_element_drag_drop(HfElementDrag *drag);
void hf_element_drag_free(HfElementDrag *drag);

/* Lets any widget, such as a row of a list, be dragged as the element. Call it again when the
 * widget comes to stand for another. */
void hf_element_drag_offer(GtkWidget *widget, HfKey key);
