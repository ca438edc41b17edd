#include "figure/diagram/marks.h"

#include "engine/result.h"
#include "figure/diagram/outlines.h"
#include "model/editing/holdings.h"

HfMarks *hf_marks_new(const HfScene *scene)
{
  guint n = scene->n_vertices + scene->n_edges + scene->n_chips + scene->outlines->n_risks;
  HfMarking *all = g_new(HfMarking, n + 1);
  for (guint i = 0; i < n; i++)
    all[i] = (HfMarking){NAN, 0};
  HfMarks *marks = g_new(HfMarks, 1);
  *marks = (HfMarks){.scene = scene,
                     .vertices = all,
                     .edges = all + scene->n_vertices,
                     .chips = all + scene->n_vertices + scene->n_edges,
                     .risks = all + n - scene->outlines->n_risks,
                     .greatest_importance = NAN};
  return marks;
}

void hf_marks_free(HfMarks *marks)
{
  g_free(marks->vertices);
  g_free(marks);
}

static HfMarking *marking_of(const HfMarks *marks, HfKey key)
{
  if (hf_key_tag(key) == HF_TAG_RISK) {
    guint risk = hf_model_index(marks->scene->model, key);
    return risk < marks->scene->outlines->n_risks ? &marks->risks[risk] : NULL;
  }
  const HfSceneVertex *vertex = hf_scene_vertex(marks->scene, key);
  if (vertex)
    return &marks->vertices[vertex - marks->scene->vertices];
  const HfSceneEdge *edge = hf_scene_edge(marks->scene, key);
  return edge ? &marks->edges[edge - marks->scene->edges] : NULL;
}

static void mark_key(HfMarks *marks, HfKey key, HfMark mark)
{
  HfMarking *marking = marking_of(marks, key);
  if (marking) {
    marking->marks |= mark;
    marks->used |= mark;
  }
}

static void mark_members(HfMarks *marks, HfKey key, HfMark mark)
{
  const HfRisk *risk = hf_model_get_risk(marks->scene->model, key);
  for (guint i = 0; risk && i < risk->members->length; i++)
    mark_key(marks, risk->members->items[i], mark);
}

static HfMarking *chip_marking(const HfMarks *marks, HfPick chip)
{
  const HfSceneVertex *node = hf_scene_vertex(marks->scene, chip.key);
  for (guint i = 0; node && i < node->n_chips; i++)
    if (marks->scene->chips[node->first_chip + i].item->key == chip.item)
      return &marks->chips[node->first_chip + i];
  return NULL;
}

HfMark hf_marks_on_chip(const HfMarks *marks, HfPick chip)
{
  const HfMarking *marking = chip_marking(marks, chip);
  return marking ? marking->marks : 0;
}

static void mark_chip(HfMarks *marks, HfKey task, HfKey node, HfMark mark)
{
  HfMarking *marking = chip_marking(marks, (HfPick){node, task});
  if (marking)
    marking->marks |= mark;
}

static void mark_holding(HfMarks *marks, HfKey task, HfKey node, HfMark mark)
{
  mark_key(marks, task, mark);
  mark_key(marks, node, mark);
  mark_chip(marks, task, node, mark);
  marks->chips_lit |= mark == HF_MARK_LIT;
}

void hf_marks_add(HfMarks *marks, const GArray *keys, HfMark mark)
{
  for (guint i = 0; keys && i < keys->len; i++) {
    HfKey key = g_array_index(keys, HfKey, i);
    const HfCopy *copy = hf_model_get_copy(marks->scene->model, key);
    if (copy)
      mark_holding(marks, copy->task, copy->node, mark);
    else
      mark_key(marks, key, mark);
    if (mark & (HF_MARK_LIT | HF_MARK_CUT))
      mark_members(marks, key, mark);
  }
}

void hf_marks_add_losses(HfMarks *marks, const HfLosses *losses)
{
  const HfScene *scene = marks->scene;
  if (!losses)
    return;
  hf_marks_add(marks, losses->down, HF_MARK_CUT);
  hf_marks_add(marks, losses->cut_off, HF_MARK_CUT_OFF);
  for (guint i = 0; i < losses->lost->len; i++) {
    HfKey key = g_array_index(losses->lost, HfKey, i);
    const HfCopy *copy = hf_model_get_copy(scene->model, key);
    if (copy)
      mark_chip(marks, copy->task, copy->node, HF_MARK_LOST);
    else
      mark_key(marks, key, HF_MARK_LOST);
  }
  marks->losses = marks->used & (HF_MARK_CUT | HF_MARK_CUT_OFF | HF_MARK_LOST);
  for (guint i = 0; i < scene->n_chips; i++) {
    const HfSceneChip *chip = &scene->chips[i];
    if (marks->vertices[chip->vertex].marks & HF_MARK_CUT ||
        g_array_binary_search(losses->lost, &chip->item->key, hf_key_compare, NULL))
      marks->chips[i].marks |= HF_MARK_LOST;
    marks->losses |= marks->chips[i].marks & HF_MARK_LOST;
  }
}

void hf_marks_light_holders(HfMarks *marks, const GArray *keys, HfKey strategy)
{
  const HfModel *model = marks->scene->model;
  g_autoptr(HfHoldings) holdings = NULL;
  for (guint k = 0; keys && k < keys->len && marks->scene->part == HF_PART_NETWORK; k++) {
    HfKey task = g_array_index(keys, HfKey, k);
    if (hf_key_tag(task) != HF_TAG_TASK)
      continue;
    if (!holdings)
      holdings = hf_holdings_new(model, strategy);
    for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++)
      for (guint j = holdings->first[i]; j < holdings->first[i + 1]; j++)
        if (holdings->items[j] == task)
          mark_holding(marks, task, hf_model_at(model, HF_TAG_NODE, i)->key, HF_MARK_LIT);
  }
}

static void relate_holdings(HfMarks *marks, GHashTable *selected, HfKey strategy)
{
  const HfModel *model = marks->scene->model;
  g_autoptr(HfHoldings) holdings = hf_holdings_new(model, strategy);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    HfKey node = hf_model_at(model, HF_TAG_NODE, i)->key;
    gboolean node_selected = g_hash_table_contains(selected, GUINT_TO_POINTER(node));
    for (guint j = holdings->first[i]; j < holdings->first[i + 1]; j++) {
      if (node_selected)
        mark_key(marks, holdings->items[j], HF_MARK_RELATED);
      if (g_hash_table_contains(selected, GUINT_TO_POINTER(holdings->items[j])))
        mark_key(marks, node, HF_MARK_RELATED);
    }
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_REPLICA); i++) {
    const HfReplica *replica = hf_model_replica_at(model, i);
    if (g_hash_table_contains(selected, GUINT_TO_POINTER(replica->node)) ||
        g_hash_table_contains(selected, GUINT_TO_POINTER(replica->base.key)))
      mark_key(marks, replica->task, HF_MARK_RELATED);
  }
}

static void relate_risks(HfMarks *marks, GHashTable *selected)
{
  for (guint i = 0; i < marks->scene->outlines->n_risks; i++) {
    const HfRisk *risk = hf_model_risk_at(marks->scene->model, i);
    for (guint j = 0; j < risk->members->length; j++)
      if (g_hash_table_contains(selected, GUINT_TO_POINTER(risk->members->items[j])))
        mark_key(marks, risk->base.key, HF_MARK_RELATED);
  }
}

void hf_marks_select(HfMarks *marks, const HfKey *keys, guint n_keys, HfKey strategy)
{
  if (n_keys == 0)
    return;
  const HfScene *scene = marks->scene;
  g_autoptr(GHashTable) selected = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < n_keys; i++) {
    const HfCopy *copy = hf_model_get_copy(scene->model, keys[i]);
    if (copy)
      mark_holding(marks, copy->task, copy->node, HF_MARK_RELATED);
    mark_key(marks, keys[i], HF_MARK_SELECTED);
    mark_members(marks, keys[i], HF_MARK_RELATED);
    g_hash_table_add(selected, GUINT_TO_POINTER(keys[i]));
  }
  relate_holdings(marks, selected, strategy);
  relate_risks(marks, selected);
  for (guint i = 0; i < scene->n_chips; i++)
    if (g_hash_table_contains(selected, GUINT_TO_POINTER(scene->chips[i].item->key)))
      marks->chips[i].marks |= HF_MARK_RELATED;
  /* With many selected, their edges would drown the rest. */
  for (guint i = 0; i < scene->n_edges && n_keys <= 8; i++)
    if ((marks->vertices[scene->edges[i].from].marks | marks->vertices[scene->edges[i].to].marks) &
        HF_MARK_SELECTED)
      marks->edges[i].marks |= HF_MARK_RELATED;
}

void hf_marks_set_importance(HfMarks *marks, const GArray *importance)
{
  if (!importance)
    return;
  /* The scale is that of the whole model, so that a colour means the same on both canvases. */
  double greatest = 0;
  for (guint i = 0; i < importance->len; i++)
    greatest = fmax(greatest, g_array_index(importance, HfImportance, i).value.value);
  for (guint i = 0; i < importance->len; i++) {
    const HfImportance *entry = &g_array_index(importance, HfImportance, i);
    HfMarking *marking = marking_of(marks, entry->key);
    if (marking) {
      marking->importance = greatest > 0 ? fmax(0, entry->value.value) / greatest : 0;
      marks->greatest_importance = greatest;
    }
  }
}
