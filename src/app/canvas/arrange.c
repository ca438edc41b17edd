/* Layout on a worker thread. The user may go on editing meanwhile, so its positions are carried
 * over to whatever the model has become. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "io/layout/layout.h"

typedef struct {
  HfErrand errand;
  HfModel *model;
  HfPart part;
  HfLayoutStyle style;
  gboolean everything; /* and not only what has no position */
} ArrangeRequest;

static void request_clear(HfErrand *errand)
{
  hf_model_unref(((ArrangeRequest *)errand)->model);
}

static void lay_out(HfErrand *errand, HfJob *job)
{
  ArrangeRequest *request = (ArrangeRequest *)errand;
  if (request->everything)
    hf_layout_arrange(request->model, request->part, request->style, job->cancellable,
                      &errand->error);
  else
    hf_layout_complete(request->model, request->part, job->cancellable, &errand->error);
}

/* Returns the number of vertices that moved. */
static guint carry_over(const ArrangeRequest *request, HfModel *model)
{
  HfTag tag = hf_part_vertex_tag(request->part);
  guint n_moved = 0;
  for (guint i = 0; i < hf_model_count(request->model, tag); i++) {
    const HfElement *placed = hf_model_at(request->model, tag, i);
    const HfElement *present = hf_model_get(model, placed->key);
    if (!present || (present->x == placed->x && present->y == placed->y) ||
        (!request->everything && hf_element_is_placed(present)))
      continue;
    HfElement *vertex = hf_model_edit(model, placed->key);
    vertex->x = placed->x;
    vertex->y = placed->y;
    n_moved++;
  }
  return n_moved;
}

static void laid_out(HfErrand *errand, GObject *canvas)
{
  const ArrangeRequest *request = (const ArrangeRequest *)errand;
  HfCanvas *self = HF_CANVAS(canvas);
  gtk_widget_set_visible(self->busy, FALSE);
  g_autoptr(HfModel) model = hf_document_draft(self->document);
  gboolean was_blank = hf_canvas_scene(self)->n_vertices == 0;
  guint n_moved = carry_over(request, model);
  if (n_moved > 0 && request->everything)
    hf_canvas_commit(self, model, _("Arrange"));
  else if (n_moved > 0)
    hf_document_amend(self->document, model);
  if (request->everything || was_blank)
    hf_canvas_fit(self, FALSE);
  hf_canvas_complete_layout(self);
}

static void start(HfCanvas *self, HfLayoutStyle style, gboolean everything)
{
  static const HfErrandClass class = {.run = lay_out, .done = laid_out, .clear = request_clear};
  ArrangeRequest *request = g_new(ArrangeRequest, 1);
  *request = (ArrangeRequest){.model = hf_document_draft(self->document),
                              .part = self->part,
                              .style = style,
                              .everything = everything};
  self->layout_declined = FALSE;
  self->arranging = everything;
  self->arranged_step = hf_document_step(self->document);
  gtk_widget_set_visible(self->busy, TRUE);
  hf_worker_start(self->layout, &class, &request->errand);
}

void hf_canvas_yield_to_undo(HfCanvas *self)
{
  if (self->arranging && hf_worker_is_busy(self->layout) &&
      hf_document_step(self->document) != self->arranged_step &&
      hf_document_redo_label(self->document)) {
    hf_worker_abandon(self->layout);
    gtk_widget_set_visible(self->busy, FALSE);
    hf_canvas_complete_layout(self);
  }
}

void hf_canvas_complete_layout(HfCanvas *self)
{
  if (!hf_layout_is_needed(hf_canvas_model(self), self->part))
    self->layout_declined = FALSE;
  else if (!hf_worker_is_busy(self->layout) && !self->layout_declined)
    start(self, HF_LAYOUT_AUTO, FALSE);
}

static void arrange(GSimpleAction *action, GVariant *name, gpointer canvas)
{
  const char *style = g_variant_get_string(name, NULL);
  start(canvas,
        g_str_equal(style, "tree")      ? HF_LAYOUT_TREE
        : g_str_equal(style, "springs") ? HF_LAYOUT_SPRINGS
                                        : HF_LAYOUT_AUTO,
        TRUE);
}

static void stop(GSimpleAction *action, GVariant *unused, gpointer canvas)
{
  HfCanvas *self = canvas;
  hf_worker_abandon(self->layout);
  gtk_widget_set_visible(self->busy, FALSE);
  self->layout_declined = hf_layout_is_needed(hf_canvas_model(self), self->part);
  if (self->layout_declined)
    hf_canvas_hint(self, HF_HINT_ADVICE, _("What has no position stays hidden until you arrange."));
}

void hf_canvas_init_arrange(HfCanvas *self)
{
  static const GActionEntry entries[] = {
      {.name = "arrange", .activate = arrange, .parameter_type = "s"},
      {.name = "stop-layout", .activate = stop},
  };
  self->layout = hf_worker_new(G_OBJECT(self));
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries),
                                  self);
}
