#include "figure/diagram/marks.h"

#include "engine/result.h"
#include "model/editing/holdings.h"

HfMarks *hf_marks_new(const HfScene *scene)
{
  guint n = scene->n_vertices + scene->n_edges + scene->n_chips;
  HfMarking *all = g_new(HfMarking, n + 1);
  for (guint i = 0; i < n; i++)
    all[i] = (HfMarking){NAN, 0};
  HfMarks *marks = g_new(HfMarks, 1);
  *marks = (HfMarks){.scene = scene,
                     .vertices = all,
                     .edges = all + scene->n_vertices,
                     .chips = all + scene->n_vertices + scene->n_edges,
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

static void mark_holding(HfMarks *marks, HfKey task, HfKey node, HfMark mark)
{
  mark_key(marks, task, mark);
  mark_key(marks, node, mark);
  const HfSceneVertex *server = hf_scene_vertex(marks->scene, node);
  for (guint i = 0; server && i < server->n_chips; i++)
    if (marks->scene->chips[server->first_chip + i].item->key == task)
      marks->chips[server->first_chip + i].marks |= mark;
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
    g_hash_table_add(selected, GUINT_TO_POINTER(keys[i]));
  }
  relate_holdings(marks, selected, strategy);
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
