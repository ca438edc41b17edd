#include "support/shapes.h"

#include "model/edit.h"
#include "model/names.h"

static HfKey add_node(HfModel *model, HfNames *names, HfRole role, const char *prefix)
{
  HfNode *node = hf_model_add_node(model, HF_NO_KEY);
  node->role = role;
  node->failure_rate = hf_model_kind(model) == HF_KIND_REPLICATED ? 1e-5 : node->failure_rate;
  hf_names_assign_next(names, &node->base, prefix);
  return node->base.key;
}

static void add_link(HfModel *model, HfNames *names, HfKey from, HfKey to)
{
  HfLink *link = hf_model_add_link(model, HF_NO_KEY);
  link->from = from;
  link->to = to;
  hf_names_assign_next(names, &link->base, "L");
}

HfModel *hf_shape_racks(guint n_racks, guint servers_per_rack)
{
  HfModel *model = hf_model_new(HF_KIND_REPLICATED);
  g_autoptr(HfNames) names = hf_names_new(model);
  HfKey control = add_node(model, names, HF_ROLE_CONTROL, "CN");
  for (guint rack = 0; rack < n_racks; rack++) {
    HfKey hub = add_node(model, names, HF_ROLE_SWITCH, "R");
    add_link(model, names, control, hub);
    for (guint i = 0; i < servers_per_rack; i++)
      add_link(model, names, hub, add_node(model, names, HF_ROLE_SERVER, "S"));
  }
  return model;
}

static void add_dependency(HfModel *model, HfKey from, HfKey to)
{
  HfDependency *dependency = hf_model_add_dependency(model, HF_NO_KEY);
  dependency->from = from;
  dependency->to = to;
}

static HfKey add_task(HfModel *model, const char *family, HfKey after)
{
  g_autofree char *id =
      g_strdup_printf("%s_ID%07u", family, hf_model_count(model, HF_TAG_TASK) + 1);
  HfTask *task = hf_model_add_task(model, HF_NO_KEY);
  hf_assign_text(&task->base.id, id);
  task->work = 10;
  if (after)
    add_dependency(model, after, task->base.key);
  return task->base.key;
}

static void add_copies(HfModel *model)
{
  g_autoptr(GArray) servers = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++)
    if (hf_model_node_at(model, i)->role == HF_ROLE_SERVER)
      g_array_append_val(servers, hf_model_node_at(model, i)->base.key);
  HfKey strategy = hf_model_add_named(model, HF_TAG_STRATEGY, NULL)->key;
  for (guint i = 0; i < 2 * hf_model_count(model, HF_TAG_TASK); i++) {
    HfCopy *copy = hf_model_add_copy(model, strategy);
    copy->task = hf_model_at(model, HF_TAG_TASK, i / 2)->key;
    copy->node = g_array_index(servers, HfKey, (i / 2 + i % 2 * (servers->len / 2)) % servers->len);
  }
}

void hf_shape_add_mosaic(HfModel *model, guint n_images)
{
  g_autofree HfKey *projections = g_new(HfKey, n_images);
  for (guint i = 0; i < n_images; i++)
    projections[i] = add_task(model, "mProject", HF_NO_KEY);
  HfKey fits = add_task(model, "mConcatFit", HF_NO_KEY);
  for (guint i = 0; i < 3 * n_images; i++) {
    HfKey difference = add_task(model, "mDiffFit", projections[i / 3]);
    add_dependency(model, projections[(i / 3 + 1 + i % 3) % n_images], difference);
    add_dependency(model, difference, fits);
  }
  HfKey background_model = add_task(model, "mBgModel", fits);
  HfKey table = add_task(model, "mImgtbl", HF_NO_KEY), sum = add_task(model, "mAdd", table);
  for (guint i = 0; i < n_images; i++) {
    HfKey background = add_task(model, "mBackground", background_model);
    add_dependency(model, projections[i], background);
    add_dependency(model, background, table);
    add_dependency(model, background, sum);
  }
  add_task(model, "mViewer", add_task(model, "mShrink", sum));
  add_copies(model);
}

HfModel *hf_shape_grid(guint side)
{
  HfModel *model = hf_model_new(HF_KIND_PROGRAM);
  g_autoptr(HfNames) names = hf_names_new(model);
  for (guint i = 0; side > 0 && i < side * side; i++) {
    HfKey node = add_node(model, names, HF_ROLE_SERVER, "N");
    if (i % side > 0)
      add_link(model, names, hf_model_at(model, HF_TAG_NODE, i - 1)->key, node);
    if (i >= side)
      add_link(model, names, hf_model_at(model, HF_TAG_NODE, i - side)->key, node);
  }
  return model;
}
