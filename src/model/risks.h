/* Shared risks: making them, and changing their members. */
#pragma once

#include "model/model.h"

#define HF_RISK_MEMBERS                                                                            \
  (HF_TAG_BIT(HF_TAG_NODE) | HF_TAG_BIT(HF_TAG_LINK) | HF_TAG_BIT(HF_TAG_UNIT) |                   \
   HF_TAG_BIT(HF_TAG_VERSION))

static inline gboolean hf_can_join_risk(HfKey key)
{
  return hf_tag_set_has(HF_RISK_MEMBERS, hf_key_tag(key));
}
