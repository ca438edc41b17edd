/* Shared risks: making them, and changing their members. Of the keys that these functions are
 * given, they pass over repeats and whatever cannot join a risk, so a selection will do. */
#pragma once

#include "model/names.h"

#define HF_RISK_MEMBERS                                                                            \
  (HF_TAG_BIT(HF_TAG_NODE) | HF_TAG_BIT(HF_TAG_LINK) | HF_TAG_BIT(HF_TAG_UNIT) |                   \
   HF_TAG_BIT(HF_TAG_VERSION))

static inline gboolean hf_can_join_risk(HfKey key)
{
  return hf_tag_set_has(HF_RISK_MEMBERS, hf_key_tag(key));
}

/* Adds a risk with the next free id and the law of hf_risk_assume_life(), to a model of a kind that
 * has risks. O(elements). */
HfKey hf_risk_add(HfModel *model, const HfKey *members, guint n_members);
/* The same for many risks. `id` is changed as by hf_names_assign(), and may be NULL. */
HfKey hf_risk_add_named(HfModel *model, HfNames *names, const char *id, const HfKey *members,
                        guint n_members);
/* Makes up a law, and marks it as assumed: the risk strikes a tenth as often as its members fail on
 * average, or where they never do, once in ten years or with the chance 0.001. It is a reliability
 * where the members have those, or where a rate would need a mission time that the model lacks. */
void hf_risk_assume_life(HfModel *model, HfKey key);

/* These return whether the risk has changed. A risk stays when its last member goes. */
gboolean hf_risk_add_members(HfModel *model, HfKey risk, const HfKey *keys, guint n_keys);
gboolean hf_risk_remove_members(HfModel *model, HfKey risk, const HfKey *keys, guint n_keys);

/* The HfKey of each risk that has this member. O(members of all risks). */
GArray *hf_risks_of(const HfModel *model, HfKey member);

/* The beta-factor model (Fleming 1975): adds a risk with the share `beta` of the hazard of the most
 * reliable member, and takes just that hazard from every member, so that each is down as often as
 * before. Fails, changing nothing, unless 0 < beta <= 1 and there are two or more members that can
 * fail, either all by a reliability or all by a rate with the same shape and age. */
HfKey hf_risk_add_beta(HfModel *model, const HfKey *keys, guint n_keys, double beta,
                       GError **error);
