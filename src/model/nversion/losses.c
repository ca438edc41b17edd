#include "model/nversion/losses.h"

static guint count_up(const HfModel *model, HfTag tag, const HfLosses *losses)
{
  guint count = 0;
  for (guint i = 0; i < hf_model_count(model, tag); i++)
    count += !hf_losses_is_down(losses, hf_model_at(model, tag, i)->key);
  return count;
}

void hf_nversion_find_losses(const HfModel *model, HfKey strategy, HfLosses *losses)
{
  losses->fatal = count_up(model, HF_TAG_UNIT, losses) == 0 ||
                  count_up(model, HF_TAG_VERSION, losses) < hf_model_voter_at(model, 0)->needed;
}

/* A version that is down is wrong, and still takes its time. */
void hf_nversion_take_down(HfModel *model, const HfLosses *losses)
{
  for (guint i = 0; i < losses->down->len; i++) {
    const HfKey key = g_array_index(losses->down, HfKey, i);
    if (hf_key_tag(key) == HF_TAG_UNIT)
      hf_model_edit_unit(model, key)->availability = 0;
    else if (hf_key_tag(key) == HF_TAG_VERSION)
      hf_model_edit_version(model, key)->reliability = 0;
  }
}
