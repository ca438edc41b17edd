/* Layout on a worker thread. The user may go on editing meanwhile, so its positions are carried
 * over to whatever the model has become. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "io/layout/layout.h"

typedef struct {
  HfModel *model;
  HfPart part;
  HfLayoutStyle style;
  gboolean everything; /* and not only what has no position */
  GWeakRef canvas;
} Request;

static void request_free(gpointer data)
{
  Request *request = data;
  hf_model_unref(request->model);
  g_weak_ref_clear(&request->canvas);
  g_free(request);
}

static void lay_out(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  Request *request = data;
  g_task_return_boolean(
      task, request->everything
                ? hf_layout_arrange(request->model, request->part, request->style, cancellable, NULL)
                : hf_layout_complete(request->model, request->part, cancellable, NULL));
}

/* Returns the number of vertices that moved. */
static guint carry_over(const Request *request, HfModel *model)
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

static void laid_out(GObject *source, GAsyncResult *result, gpointer unused)
{
  Request *request = g_task_get_task_data(G_TASK(result));
  if (!g_task_propagate_boolean(G_TASK(result), NULL))
    return;
  g_autoptr(HfCanvas) self = g_weak_ref_get(&request->canvas);
  hf_canvas_cancel_layout(self);
  g_autoptr(HfModel) model = hf_model_copy(hf_canvas_model(self));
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

void hf_canvas_cancel_layout(HfCanvas *self)
{
  g_cancellable_cancel(self->layout);
  g_clear_object(&self->layout);
  gtk_widget_set_visible(self->busy, FALSE);
}

static void start(HfCanvas *self, HfLayoutStyle style, gboolean everything)
{
  hf_canvas_cancel_layout(self);
  self->layout = g_cancellable_new();
  self->layout_declined = FALSE;
  gtk_widget_set_visible(self->busy, TRUE);

  Request *request = g_new(Request, 1);
  *request = (Request){.model = hf_model_copy(hf_canvas_model(self)),
                       .part = self->part,
                       .style = style,
                       .everything = everything};
  g_weak_ref_init(&request->canvas, self);
  g_autoptr(GTask) task = g_task_new(NULL, self->layout, laid_out, NULL);
  g_task_set_task_data(task, request, request_free);
  g_task_run_in_thread(task, lay_out);
}

void hf_canvas_complete_layout(HfCanvas *self)
{
  if (!hf_layout_is_needed(hf_canvas_model(self), self->part))
    self->layout_declined = FALSE;
  else if (!self->layout && !self->layout_declined)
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
  hf_canvas_cancel_layout(self);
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
  g_action_map_add_action_entries(G_ACTION_MAP(self->actions), entries, G_N_ELEMENTS(entries), self);
}
