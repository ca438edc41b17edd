#include "engine/nversion/groups.h"

/* A risk on more units would make one term of the speed so large that its rounding errors no longer
 * cancel. A few of those are conditioned on instead. */
#define MOST_UNITS_IN_RISK 32
#define MOST_LARGE_RISKS 4

typedef struct {
  HfRiskGroups *groups;
  guint *sizes; /* of each risk: its members on the sides that count; 0 once it is conditioned on */
  HfSides *sides; /* of each risk */
  gboolean *seen; /* each risk, in this round */
  GArray *linked; /* guint: the risks that find_linked() found */
} Grouper;

static void condition_on(Grouper *grouper, guint risk)
{
  g_array_append_val(grouper->groups->conditioned, risk);
  grouper->sizes[risk] = 0;
}

/* The risks that common members join to this one. Returns the largest. */
static guint find_linked(Grouper *grouper, guint start)
{
  const HfRiskIndex *index = grouper->groups->index;
  guint largest = start;
  g_array_append_val(g_array_set_size(grouper->linked, 0), start);
  grouper->seen[start] = TRUE;
  for (guint i = 0; i < grouper->linked->len; i++) {
    const guint risk = g_array_index(grouper->linked, guint, i);
    largest = grouper->sizes[risk] > grouper->sizes[largest] ? risk : largest;
    for (guint m = index->first_member[risk]; m < index->first_member[risk + 1]; m++) {
      const guint member = index->members[m];
      if (!hf_risk_groups_side_of(grouper->groups, member))
        continue;
      for (guint r = index->first_risk[member]; r < index->first_risk[member + 1]; r++)
        if (grouper->sizes[index->risks[r]] > 0 && !grouper->seen[index->risks[r]]) {
          grouper->seen[index->risks[r]] = TRUE;
          g_array_append_val(grouper->linked, index->risks[r]);
        }
    }
  }
  return largest;
}

static void weigh_cases(HfRiskGroup *group, const HfChance *chances)
{
  group->n_cases = 1U << group->n_risks;
  for (guint c = 0; c < group->n_cases; c++) {
    group->cases[c] = 1;
    for (guint i = 0; i < group->n_risks; i++)
      group->cases[c] *= c >> i & 1 ? chances[group->risks[i]].down : chances[group->risks[i]].up;
  }
}

static void add_group(Grouper *grouper)
{
  HfRiskGroups *groups = grouper->groups;
  const HfRiskIndex *index = groups->index;
  HfRiskGroup *group = &groups->groups[groups->n_groups];
  group->n_risks = grouper->linked->len;
  for (guint i = 0; i < group->n_risks; i++) {
    const guint risk = g_array_index(grouper->linked, guint, i);
    group->risks[i] = index->n_others + risk;
    groups->group_of[group->risks[i]] = groups->n_groups;
    grouper->sizes[risk] = 0;
    for (guint m = index->first_member[risk]; m < index->first_member[risk + 1]; m++)
      if (hf_risk_groups_side_of(groups, index->members[m])) {
        groups->group_of[index->members[m]] = groups->n_groups;
        groups->masks[index->members[m]] |= 1U << i;
      }
  }
  groups->n_groups++;
}

/* While linked risks are too many for a group, the largest of them is conditioned on. */
static void group_side(Grouper *grouper, HfSides side)
{
  for (guint risk = 0; risk < grouper->groups->index->n_risks; risk++)
    while (grouper->sizes[risk] > 0 && grouper->sides[risk] == side) {
      const guint largest = find_linked(grouper, risk);
      for (guint i = 0; i < grouper->linked->len; i++)
        grouper->seen[g_array_index(grouper->linked, guint, i)] = FALSE;
      if (grouper->linked->len > HF_MOST_GROUP_RISKS)
        condition_on(grouper, largest);
      else
        add_group(grouper);
    }
}

static void find_groups(HfRiskGroups *groups)
{
  const HfRiskIndex *index = groups->index;
  g_autofree guint *sizes = g_new0(guint, index->n_risks + 1);
  g_autofree HfSides *sides = g_new0(HfSides, index->n_risks + 1);
  g_autofree gboolean *seen = g_new0(gboolean, index->n_risks + 1);
  g_autoptr(GArray) linked = g_array_new(FALSE, FALSE, sizeof(guint));
  Grouper grouper = {groups, sizes, sides, seen, linked};
  for (guint risk = 0, n_large = 0; risk < index->n_risks; risk++) {
    for (guint m = index->first_member[risk]; m < index->first_member[risk + 1]; m++) {
      sides[risk] |= hf_risk_groups_side_of(groups, index->members[m]);
      sizes[risk] += hf_risk_groups_side_of(groups, index->members[m]) != 0;
    }
    if (sides[risk] == HF_SIDE_BOTH || groups->chances[index->n_others + risk].up == 0 ||
        (sides[risk] == HF_SIDE_UNITS && sizes[risk] > MOST_UNITS_IN_RISK &&
         n_large++ < MOST_LARGE_RISKS))
      condition_on(&grouper, risk);
  }
  group_side(&grouper, HF_SIDE_UNITS);
  groups->first_of_versions = groups->n_groups;
  group_side(&grouper, HF_SIDE_VERSIONS);
}

HfRiskGroups *hf_risk_groups_new(const HfModel *model, HfSides sides)
{
  const guint n_events = hf_event_count(model);
  HfRiskGroups *groups = g_new(HfRiskGroups, 1);
  *groups = (HfRiskGroups){
      .model = model,
      .sides = sides,
      .index = hf_risk_index_new(model),
      .n_units = hf_model_count(model, HF_TAG_UNIT),
      .chances = hf_event_chances(model, 0),
      .groups = g_new0(HfRiskGroup, hf_model_count(model, HF_TAG_RISK) + 1),
      .n_groups = 1,
      .group_of = g_new0(guint, n_events + 1),
      .masks = g_new0(guint, n_events + 1),
      .conditioned = g_array_new(FALSE, FALSE, sizeof(guint)),
  };
  find_groups(groups);
  for (guint g = 0; g < groups->n_groups; g++) {
    groups->groups[g].members = g_array_new(FALSE, FALSE, sizeof(guint));
    weigh_cases(&groups->groups[g], groups->chances);
  }
  for (guint event = 0; event < groups->index->n_others; event++)
    g_array_append_val(groups->groups[groups->group_of[event]].members, event);
  return groups;
}

void hf_risk_groups_free(HfRiskGroups *groups)
{
  for (guint g = 0; g < groups->n_groups; g++)
    g_array_unref(groups->groups[g].members);
  hf_risk_index_free(groups->index);
  g_array_unref(groups->conditioned);
  g_free(groups->chances);
  g_free(groups->groups);
  g_free(groups->group_of);
  g_free(groups->masks);
  g_free(groups);
}

void hf_risk_groups_set_chance(HfRiskGroups *groups, guint event, HfChance chance)
{
  groups->chances[event] = chance;
  weigh_cases(&groups->groups[groups->group_of[event]], groups->chances);
}
