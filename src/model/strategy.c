#include "model/strategy.h"

#include "model/edit.h"

static void add_copies(HfModel *model, HfKey from, HfKey to)
{
  const guint n_copies = hf_model_count(model, HF_TAG_COPY);
  for (guint i = 0; i < n_copies; i++)
    if (hf_model_at(model, HF_TAG_COPY, i)->parent == from)
      hf_model_add_like(model, hf_model_at(model, HF_TAG_COPY, i), to);
}

HfKey hf_strategy_add(HfModel *model, HfKey original)
{
  const HfKey key = hf_model_add_named(model, HF_TAG_STRATEGY, NULL)->key;
  add_copies(model, original, key);
  return key;
}

void hf_strategy_make_default(HfModel *model, HfKey strategy)
{
  /* Lists are in the order of their keys, so those before it go to the back as new elements. */
  while (hf_model_first(model, HF_TAG_STRATEGY) != strategy) {
    const HfKey old = hf_model_first(model, HF_TAG_STRATEGY);
    const HfKey moved = hf_model_add_like(model, hf_model_get(model, old), HF_NO_KEY)->key;
    add_copies(model, old, moved);
    for (guint i = 0; i < hf_model_count(model, HF_TAG_SWEEP); i++)
      if (hf_model_sweep_at(model, i)->strategy == old)
        hf_model_edit_sweep(model, hf_model_at(model, HF_TAG_SWEEP, i)->key)->strategy = moved;
    hf_model_remove(model, &old, 1);
  }
}
