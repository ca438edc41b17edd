#include "model/replicated/losses.h"

#include "model/replicated/replicated.h"

/* A task is lost with its last copy. Those that only wait for it are not counted. */
void hf_replicated_find_losses(const HfModel *model, HfKey strategy, HfLosses *losses)
{
  const HfKey control = hf_replicated_control(model);
  if (control == HF_NO_KEY)
    return;
  const guint n_tasks = hf_model_count(model, HF_TAG_TASK);
  g_autofree guint *parts = hf_losses_split_network(losses, model, &control, 1);
  g_autofree gboolean *runs = g_new0(gboolean, n_tasks + 1);
  const guint usable = parts[hf_model_index(model, control)];

  for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++) {
    const HfCopy *copy = hf_model_copy_at(model, i);
    if (copy->base.parent != strategy)
      continue;
    if (usable != HF_NO_INDEX && parts[hf_model_index(model, copy->node)] == usable)
      runs[hf_model_index(model, copy->task)] = TRUE;
    else
      g_array_append_vals(losses->lost, &copy->base.key, 1);
  }
  for (guint task = 0; task < n_tasks; task++) {
    if (!runs[task])
      g_array_append_vals(losses->lost, &hf_model_at(model, HF_TAG_TASK, task)->key, 1);
    losses->fatal |= !runs[task];
  }
}

void hf_replicated_take_down(HfModel *model, const HfLosses *losses)
{
  g_autoptr(GArray) gone = g_array_copy(losses->down);
  for (guint i = 0; i < losses->lost->len; i++)
    if (hf_key_tag(g_array_index(losses->lost, HfKey, i)) == HF_TAG_COPY)
      g_array_append_val(gone, g_array_index(losses->lost, HfKey, i));
  hf_model_remove(model, (const HfKey *)gone->data, gone->len);
}
