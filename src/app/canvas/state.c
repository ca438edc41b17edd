/* What a canvas derives from its document, and how it changes it. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"

#define HINT_SECONDS 5

const HfModel *hf_canvas_model(HfCanvas *self)
{
  return hf_document_model(self->document);
}

HfKey hf_canvas_strategy(HfCanvas *self)
{
  return self->strategy;
}

const HfScene *hf_canvas_scene(HfCanvas *self)
{
  if (!self->scene)
    self->scene = hf_scene_new(self->preview ? self->preview : hf_canvas_model(self), self->part,
                               hf_canvas_strategy(self));
  return self->scene;
}

static GArray *culprits(HfCanvas *self)
{
  const GArray *problems = hf_analysis_problems(self->analysis);
  GArray *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < problems->len; i++)
    g_array_append_val(keys, g_array_index(problems, HfProblem, i).culprit);
  return keys;
}

const HfMarks *hf_canvas_marks(HfCanvas *self)
{
  if (self->marks)
    return self->marks;
  HfMarks *marks = self->marks = hf_marks_new(hf_canvas_scene(self));
  const GArray *selection = hf_document_selection(self->document);
  g_autoptr(GArray) at_fault = culprits(self);
  const HfResult *result = hf_analysis_result(self->analysis);
  hf_marks_select(marks, (const HfKey *)selection->data, selection->len, hf_canvas_strategy(self));
  hf_marks_add(marks, hf_document_highlight(self->document), HF_MARK_LIT);
  hf_marks_add(marks, self->weak_points, HF_MARK_WEAK_POINT);
  hf_marks_add(marks, at_fault, HF_MARK_PROBLEM);
  hf_marks_add_losses(marks, hf_what_if_losses(hf_analysis_what_if(self->analysis)));
  /* Old colours stay while new ones are on their way, so that they do not flicker. */
  gboolean outdated =
      hf_analysis_is_stale(self->analysis) && !hf_analysis_is_running(self->analysis);
  if (result && !outdated && hf_canvas_is_on(self, "importance"))
    hf_marks_set_importance(marks, result->importance);
  return marks;
}

const HfWording *hf_canvas_wording(HfCanvas *self)
{
  if (!self->wording)
    self->wording = hf_wording_new(hf_canvas_model(self), self->part, hf_canvas_strategy(self));
  return self->wording;
}

char *hf_canvas_details(HfCanvas *self, HfPick pick, guint most_names)
{
  const HfLosses *losses = hf_what_if_losses(hf_analysis_what_if(self->analysis));
  const char *loss = hf_loss_text(losses, pick.key);
  if (pick.item)
    loss = hf_marks_on_chip(hf_canvas_marks(self), pick) & HF_MARK_LOST ? _("It is lost.") : NULL;
  g_autofree char *details = hf_wording_details(hf_canvas_wording(self), pick, most_names);
  return g_strconcat(loss ? loss : "", loss && *details ? "\n" : "", details, NULL);
}

void hf_canvas_picture_changed(HfCanvas *self)
{
  g_clear_object(&self->picture);
  gtk_widget_queue_draw(self->area);
  hf_canvas_queue_stand_ins(self);
}

void hf_canvas_marks_changed(HfCanvas *self)
{
  g_clear_pointer(&self->marks, hf_marks_free);
  hf_canvas_picture_changed(self);
}

void hf_canvas_forget_scene(HfCanvas *self)
{
  g_clear_object(&self->picture);
  g_clear_pointer(&self->marks, hf_marks_free);
  g_clear_pointer(&self->scene, hf_scene_free);
  g_clear_pointer(&self->wording, hf_wording_free);
}

void hf_canvas_select(HfCanvas *self, const HfKey *keys, guint n_keys)
{
  self->cursor = (HfPick){n_keys > 0 ? keys[n_keys - 1] : HF_NO_KEY, HF_NO_KEY};
  self->acting = TRUE;
  hf_document_select(self->document, keys, n_keys);
  self->acting = FALSE;
  hf_canvas_announce_cursor(self);
}

void hf_canvas_select_pick(HfCanvas *self, HfPick pick)
{
  self->cursor = pick;
  self->acting = TRUE;
  hf_document_select(self->document, pick.item ? &pick.item : &pick.key, pick.key ? 1 : 0);
  self->acting = FALSE;
  hf_canvas_announce_cursor(self);
}

void hf_canvas_toggle_selected(HfCanvas *self, HfKey key)
{
  g_autoptr(GArray) keys = hf_document_toggled(self->document, key);
  hf_canvas_select(self, (const HfKey *)keys->data, keys->len);
}

void hf_canvas_commit(HfCanvas *self, const HfModel *model, const char *label)
{
  self->fitted = FALSE;
  self->acting = TRUE;
  hf_document_commit(self->document, model, label);
  self->acting = FALSE;
}

gboolean hf_canvas_is_on(HfCanvas *self, const char *action)
{
  g_autoptr(GVariant) state =
      g_action_group_get_action_state(G_ACTION_GROUP(self->actions), action);
  return g_variant_get_boolean(state);
}

static gboolean hint_expired(gpointer canvas)
{
  HfCanvas *self = canvas;
  if (self->drag.moving || self->aim.item)
    return G_SOURCE_CONTINUE;
  self->hint_timer = 0;
  hf_canvas_hint(self, HF_HINT_ADVICE, NULL);
  return G_SOURCE_REMOVE;
}

void hf_canvas_hint(HfCanvas *self, HfHintKind kind, const char *text)
{
  GtkWidget *label = GTK_WIDGET(self->hint);
  g_clear_handle_id(&self->hint_timer, g_source_remove);
  gtk_widget_set_visible(label, text != NULL);
  if (!text)
    return;
  gtk_label_set_text(self->hint, text);
  if (kind == HF_HINT_REFUSAL)
    gtk_widget_add_css_class(label, "refusal");
  else
    gtk_widget_remove_css_class(label, "refusal");
  self->hint_timer = g_timeout_add_seconds(HINT_SECONDS, hint_expired, self);
}
