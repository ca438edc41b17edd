/* The widget under the toolbar. It hands all its work to the canvas. */
#include "app/canvas/canvas-private.h"

#define NAMES_IN_TOOLTIP 6

struct _HfCanvasArea {
  GtkWidget parent;
  HfCanvas *canvas; /* NULL once that is being disposed */
  int width, height;
};

static gboolean hover(HfDropSite *site, const GArray *keys, double x, double y)
{
  HfCanvas *canvas = HF_CANVAS_AREA(site)->canvas;
  return canvas && canvas->part == HF_PART_NETWORK &&
         hf_canvas_aim_items(canvas, keys, (HfSpot){x, y});
}

static void leave(HfDropSite *site)
{
  if (HF_CANVAS_AREA(site)->canvas)
    hf_canvas_clear_aim(HF_CANVAS_AREA(site)->canvas);
}

static void drop(HfDropSite *site, const GArray *keys, double x, double y)
{
  HfCanvas *canvas = HF_CANVAS_AREA(site)->canvas;
  HfKey node = canvas ? hf_canvas_pick_at(canvas, (HfSpot){x, y}).key : HF_NO_KEY;
  if (hf_key_tag(node) == HF_TAG_NODE)
    hf_canvas_assign(canvas, keys, &node, 1);
}

static void drop_site_init(HfDropSiteInterface *interface)
{
  interface->hover = hover;
  interface->leave = leave;
  interface->drop = drop;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(HfCanvasArea, hf_canvas_area, GTK_TYPE_WIDGET,
                              G_IMPLEMENT_INTERFACE(HF_TYPE_DROP_SITE, drop_site_init))

void hf_canvas_area_set_canvas(HfCanvasArea *self, HfCanvas *canvas)
{
  self->canvas = canvas;
}

static void area_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
  hf_canvas_render(HF_CANVAS_AREA(widget)->canvas, snapshot);
}

static void area_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
  HfCanvasArea *self = HF_CANVAS_AREA(widget);
  if (width != self->width || height != self->height) {
    self->width = width;
    self->height = height;
    if (self->canvas->fitted)
      hf_canvas_fit(self->canvas, FALSE);
    hf_canvas_picture_changed(self->canvas);
  }
  hf_canvas_allocate_stand_ins(self->canvas);
}

/* The canvas is one stop for the Tab key, however many stand-ins it has. */
static gboolean area_focus(GtkWidget *widget, GtkDirectionType direction)
{
  if (gtk_widget_is_focus(widget) || gtk_widget_get_focus_child(widget))
    return FALSE;
  gtk_widget_grab_focus(widget);
  hf_canvas_announce_cursor(HF_CANVAS_AREA(widget)->canvas);
  return TRUE;
}

static void area_state_flags_changed(GtkWidget *widget, GtkStateFlags old)
{
  GTK_WIDGET_CLASS(hf_canvas_area_parent_class)->state_flags_changed(widget, old);
  gtk_widget_queue_draw(widget);
}

static gboolean area_query_tooltip(GtkWidget *widget, int x, int y, gboolean keyboard,
                                   GtkTooltip *tooltip)
{
  HfCanvas *canvas = HF_CANVAS_AREA(widget)->canvas;
  HfPick pick = keyboard ? canvas->cursor : hf_canvas_pick_at(canvas, (HfSpot){x, y});
  if (!pick.key || canvas->drag.kind != HF_DRAG_NONE || canvas->renamed || canvas->popover)
    return FALSE;
  g_autofree char *title = hf_pick_title(hf_canvas_model(canvas), pick);
  g_autofree char *details = hf_canvas_details(canvas, pick, NAMES_IN_TOOLTIP);
  g_autoptr(GString) text = g_string_new(title);
  if (*details)
    g_string_append_printf(text, "\n%s", details);
  const GArray *problems = hf_analysis_problems(canvas->analysis);
  for (guint i = 0; !pick.item && i < problems->len; i++)
    if (g_array_index(problems, HfProblem, i).culprit == pick.key)
      g_string_append_printf(text, "\n%s", g_array_index(problems, HfProblem, i).message);
  gtk_tooltip_set_text(tooltip, text->str);
  return TRUE;
}

static void hf_canvas_area_class_init(HfCanvasAreaClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  widget_class->snapshot = area_snapshot;
  widget_class->size_allocate = area_size_allocate;
  widget_class->focus = area_focus;
  widget_class->state_flags_changed = area_state_flags_changed;
  widget_class->query_tooltip = area_query_tooltip;
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);
}

static void hf_canvas_area_init(HfCanvasArea *self)
{
  gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
  gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
  gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}
