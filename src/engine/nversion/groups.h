/* The risks of N-version software, in a form that does not multiply their combinations.
 *
 * A *group* is a few risks on units alone, or on versions alone, that share no member with another
 * group. It is one factor of a generating function, summed over its *cases*: the subsets of its
 * risks that strike. Any other risk is *conditioned on*: see scenarios.h. */
#pragma once

#include "engine/events.h"

#define HF_MOST_GROUP_RISKS 6

typedef enum {
  HF_SIDE_UNITS = 1,
  HF_SIDE_VERSIONS = 2,
  HF_SIDE_BOTH = HF_SIDE_UNITS | HF_SIDE_VERSIONS,
} HfSides;

typedef struct {
  guint n_risks, risks[HF_MOST_GROUP_RISKS]; /* events */
  guint n_cases;
  double cases[1 << HF_MOST_GROUP_RISKS]; /* the probability of each, by a bit for each risk */
  GArray *members;                        /* guint: events, rising */
} HfRiskGroup;

typedef struct {
  const HfModel *model;
  HfSides sides; /* risks do nothing to the other one */
  HfRiskIndex *index;
  guint n_units;
  HfChance *chances; /* of each event */
  /* The first holds what no group's risk does, and has one case. Those of units come next. */
  HfRiskGroup *groups;
  guint n_groups, first_of_versions;
  guint *group_of;     /* each event */
  guint *masks;        /* of each unit and version: the risks of its group that hold it */
  GArray *conditioned; /* guint: risks, counted from 0 */
} HfRiskGroups;

HfRiskGroups *hf_risk_groups_new(const HfModel *model, HfSides sides);
void hf_risk_groups_free(HfRiskGroups *groups);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfRiskGroups, hf_risk_groups_free)

/* Gives the event of a risk another chance. */
void hf_risk_groups_set_chance(HfRiskGroups *groups, guint event, HfChance chance);

static inline HfSides hf_risk_groups_side_of(const HfRiskGroups *groups, guint event)
{
  return (event < groups->n_units ? HF_SIDE_UNITS : HF_SIDE_VERSIONS) & groups->sides;
}
