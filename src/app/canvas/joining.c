/* Dragging nodes into a shared risk. */
#include <glib/gi18n.h>

#include "app/canvas/canvas-private.h"
#include "figure/diagram/outlines.h"

/* Whether the node in hand would cover one that stays where it is. */
static gboolean lands_on_another(HfCanvas *self, const HfScene *scene)
{
  const HfDrag *drag = &self->drag;
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
  hf_space_find(scene->space,
                hf_box_moved(hf_scene_vertex(scene, drag->subject.key)->box,
                             drag->now.x - drag->start.x, drag->now.y - drag->start.y),
                found);
  for (guint i = 0; i < found->len; i++)
    if (!hf_document_is_selected(self->document,
                                 scene->vertices[g_array_index(found, guint, i)].element->key))
      return TRUE;
  return FALSE;
}

HfModel *hf_canvas_aim_at_risk(HfCanvas *self, HfModel *moved, const GArray *nodes)
{
  HfDrag *drag = &self->drag;
  const HfModel *model = hf_canvas_model(self);
  drag->joining = FALSE;
  if (self->part != HF_PART_NETWORK || hf_model_count(model, HF_TAG_RISK) == 0)
    return moved;
  /* The outlines of the preview give way to the node in hand, so it could never be in one. */
  if (!drag->first_scene)
    drag->first_scene = hf_scene_new(model, self->part, hf_canvas_strategy(self));
  const HfKey named = hf_risk_named_at(drag->first_scene, drag->now);
  const HfRisk *risk =
      hf_model_get_risk(model, named ? named : hf_risk_around(drag->first_scene, drag->now));
  if (!risk || drag->modifiers & GDK_SHIFT_MASK ||
      hf_key_list_contains(risk->members, drag->subject.key)) {
    hf_canvas_hint(self, HF_HINT_ADVICE, NULL);
    return moved;
  }
  if (named || lands_on_another(self, drag->first_scene)) {
    g_clear_pointer(&moved, hf_model_unref);
    drag->guide = (HfSpot){NAN, NAN};
  }
  HfModel *joined = moved ? moved : hf_document_draft(self->document);
  drag->joining =
      hf_risk_add_members(joined, risk->base.key, (const HfKey *)nodes->data, nodes->len);
  g_autofree char *advice = g_strdup_printf(
      _("Let go here to add it to %s. Hold Shift to move it only."), hf_element_name(&risk->base));
  hf_canvas_hint(self, HF_HINT_ADVICE, advice);
  return joined;
}
