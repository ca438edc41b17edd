/* What the Gantt area shows: the chart, the selection or the drag over it, and the line below. */
#include "app/schedule/gantt-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets.h"
#include "figure/diagram/wording.h"

#define MOST_NAMES 12

static HfSlot preview_slot(const HfGanttArea *self)
{
  const HfDropPreview *preview = &self->preview;
  double duration = hf_booking_duration(hf_gantt_area_timeline(self), preview->booking);
  return (HfSlot){.task = preview->booking.task,
                  .processor = preview->booking.processor,
                  .start = preview->start,
                  .end = preview->start + duration,
                  .duration = duration,
                  .overlaps = HF_NO_INDEX,
                  .starved_of = preview->refused ? preview->booking.task : HF_NO_INDEX};
}

/* The earliest replica that can never run, which the later ones usually follow from; or NULL. */
static const HfSlot *first_starved(const HfTimeline *timeline)
{
  const HfSlot *first = NULL;
  for (const HfSlot *slot = timeline->slots; slot < timeline->slots + timeline->n_slots; slot++)
    if (slot->starved_of != HF_NO_INDEX && (!first || slot->start < first->start))
      first = slot;
  return first;
}

static char *describe_state(const HfGanttArea *self)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  HfSlot preview = self->preview.shown ? preview_slot(self) : (HfSlot){0};
  if (self->preview.refused)
    return g_strdup_printf(
        _("%s has a replica of %s already."),
        hf_element_name(hf_model_at(timeline->model, HF_TAG_NODE, preview.processor)),
        hf_element_name(hf_model_at(timeline->model, HF_TAG_TASK, preview.task)));
  const HfSlot *slot = self->preview.shown ? &preview : hf_gantt_area_cursor_slot(self);
  if (slot)
    return hf_gantt_describe_fully(self->gantt, slot);
  if (self->drag == HF_GANTT_DRAG_PROCESSOR)
    return g_strdup(_("Let go on a shared risk to add the processor to it."));
  g_autofree char *risks = hf_risk_details(timeline->model, self->cursor, MOST_NAMES);
  if (*risks)
    return g_steal_pointer(&risks);
  if (timeline->n_processors == 0)
    return g_strdup(_("Add a processor to get a row."));
  if (timeline->n_slots == 0)
    return g_strdup(_("Drag a task onto a row, or build a schedule."));
  slot = first_starved(timeline);
  if (!slot)
    return hf_timeline_describe_class(timeline);
  g_autofree char *cause = hf_timeline_describe_starved(timeline, slot);
  return g_strjoin(" ", cause, _("Move it, or use Build with “As Placed Now” to time all anew."),
                   NULL);
}

void hf_gantt_area_show_state(HfGanttArea *self)
{
  g_autofree char *sentence = describe_state(self);
  gtk_label_set_text(self->status, sentence);
  gtk_widget_queue_draw(GTK_WIDGET(self));
}

void hf_gantt_area_set_preview(HfGanttArea *self, HfDropPreview preview)
{
  self->preview = preview;
  hf_gantt_area_show_state(self);
}

/* Pixels, since a recording would be played back for each frame of a drag. */
static GskRenderNode *render_chart(HfGanttArea *self)
{
  int factor = gtk_widget_get_scale_factor(GTK_WIDGET(self));
  HfSize size = self->view.size;
  cairo_surface_t *surface = cairo_image_surface_create(
      CAIRO_FORMAT_ARGB32, (int)size.width * factor, (int)size.height * factor);
  cairo_surface_set_device_scale(surface, factor, factor);
  cairo_t *cr = cairo_create(surface);
  hf_set_color(cr, self->style.ground);
  cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
  cairo_paint(cr);
  cairo_set_operator(cr, CAIRO_OPERATOR_OVER);
  hf_gantt_paint(self->gantt, cr, &self->view, &self->style, self->labels);
  const HfLosses *losses = hf_gantt_area_losses(self);
  if (losses)
    hf_gantt_paint_down(self->gantt, cr, &self->view, &self->style, losses->down, losses->lost);
  cairo_destroy(cr);
  g_autoptr(GdkTexture) texture = hf_texture_from_surface(surface);
  return gsk_texture_node_new(texture, &GRAPHENE_RECT_INIT(0, 0, size.width, size.height));
}

static void paint_preview(HfGanttArea *self, cairo_t *cr)
{
  HfSlot slot = preview_slot(self);
  cairo_save(cr);
  hf_gantt_clip(cr, &self->view);
  if (self->preview.booking.moving != HF_NO_INDEX) {
    cairo_rectangle_t old = hf_gantt_bar(
        &self->view, &hf_gantt_area_timeline(self)->slots[self->preview.booking.moving]);
    HfColor veil = self->style.ground;
    veil.alpha = 0.7;
    hf_set_color(cr, veil);
    cairo_rectangle(cr, old.x - 1, old.y, old.width + 1, old.height);
    cairo_fill(cr);
  }
  hf_gantt_paint_bar(self->gantt, cr, &self->view, &self->style, &slot, self->labels);
  cairo_restore(cr);
  if (self->preview.refused)
    return;
  cairo_rectangle_t bar = hf_gantt_bar(&self->view, &slot);
  hf_set_color(cr, self->style.accent);
  cairo_set_line_width(cr, 2);
  cairo_rectangle(cr, round(bar.x) - 1, bar.y - 1, round(bar.width) + 1, bar.height + 2);
  cairo_stroke(cr);
  hf_gantt_paint_inputs(self->gantt, cr, &self->view, &self->style, &slot);
}

static void paint_risks(HfGanttArea *self, cairo_t *cr)
{
  const GArray *highlight = hf_document_highlight(self->document);
  const HfLosses *losses = hf_gantt_area_losses(self);
  g_autoptr(GArray) lit = hf_document_selected_among(self->document, HF_TAKEN_DOWN);
  g_array_append_vals(lit, highlight->data, highlight->len);
  hf_gantt_paint_risks(self->gantt, cr, &self->view, &self->style, lit,
                       losses ? losses->down : NULL);
}

void hf_gantt_area_render(HfGanttArea *self, GtkSnapshot *picture)
{
  HfSize size = self->view.size;
  if (size.width < 1 || size.height < 1)
    return;
  if (!self->chart)
    self->chart = render_chart(self);
  gtk_snapshot_append_node(picture, self->chart);

  const HfSlot *slot = hf_gantt_area_cursor_slot(self);
  cairo_t *cr =
      gtk_snapshot_append_cairo(picture, &GRAPHENE_RECT_INIT(0, 0, size.width, size.height));
  paint_risks(self, cr);
  hf_gantt_paint_lit(self->gantt, cr, &self->view, &self->style,
                     hf_document_highlight(self->document));
  if (self->preview.shown) {
    paint_preview(self, cr);
  } else {
    hf_gantt_paint_lit(self->gantt, cr, &self->view, &self->style,
                       hf_document_selection(self->document));
    if (slot)
      hf_gantt_paint_inputs(self->gantt, cr, &self->view, &self->style, slot);
  }
  cairo_destroy(cr);
}
