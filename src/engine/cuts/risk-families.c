#include "engine/cuts/risk-families.h"

#define NONE G_MAXUINT

typedef struct {
  HfCutSets *sets;
  const HfCutSets *plain;
  const HfRiskIndex *risks;
  const double *hazards;
  /* For each risk: the leaf of `plain` that it last joined, and that one's depth. */
  guint *owners, *depths;
} FamilyCopy;

/* No event may occur twice in a family, so a risk goes where it needs the fewest others. */
static void choose_owners(FamilyCopy *copy, guint family)
{
  const HfRiskIndex *risks = copy->risks;
  for (guint index = family; index < hf_cut_sets_term(copy->plain, family)->end; index++) {
    const HfTerm *term = hf_cut_sets_term(copy->plain, index);
    if (term->type != HF_TERM_LEAF)
      continue;
    guint depth = 0;
    for (guint outer = index; outer != family; outer = hf_cut_sets_term(copy->plain, outer)->parent)
      depth++;
    const guint element = term->condition.event;
    for (guint i = risks->first_risk[element]; i < risks->first_risk[element + 1]; i++) {
      const guint risk = risks->risks[i];
      if (copy->owners[risk] == NONE || copy->owners[risk] < family || depth < copy->depths[risk]) {
        copy->owners[risk] = index;
        copy->depths[risk] = depth;
      }
    }
  }
}

static void copy_leaf(FamilyCopy *copy, guint index, guint parent)
{
  const HfRiskIndex *risks = copy->risks;
  const guint element = hf_cut_sets_term(copy->plain, index)->condition.event;
  const guint length = copy->sets->terms->len;

  if (copy->hazards[element] > 0)
    hf_cut_sets_add_leaf(copy->sets, parent, (HfCondition){element, copy->hazards[element]});
  for (guint i = risks->first_risk[element]; i < risks->first_risk[element + 1]; i++) {
    const guint event = risks->n_others + risks->risks[i];
    if (copy->owners[risks->risks[i]] == index && copy->hazards[event] > 0)
      hf_cut_sets_add_leaf(copy->sets, parent, (HfCondition){event, copy->hazards[event]});
  }
  /* The family's seed must stay a cut. */
  if (copy->sets->terms->len == length)
    hf_cut_sets_add_leaf(copy->sets, parent, (HfCondition){element, 0});
}

static guint copy_term(FamilyCopy *copy, guint index, guint parent)
{
  const HfTerm *term = hf_cut_sets_term(copy->plain, index);
  const guint own = hf_cut_sets_open(copy->sets, parent, term->type);

  for (guint part = index + 1; part < term->end; part = hf_cut_sets_term(copy->plain, part)->end)
    if (hf_cut_sets_term(copy->plain, part)->type == HF_TERM_LEAF)
      copy_leaf(copy, part, own);
    else
      copy_term(copy, part, own);
  hf_cut_sets_close(copy->sets, own);
  return own;
}

void hf_cut_sets_add_with_risks(HfCutSets *sets, const HfCutSets *plain, const HfRiskIndex *risks,
                                const double *hazards)
{
  g_autofree guint *owners = g_new(guint, risks->n_risks + 1);
  g_autofree guint *depths = g_new0(guint, risks->n_risks + 1);
  FamilyCopy copy = {sets, plain, risks, hazards, owners, depths};

  for (guint risk = 0; risk < risks->n_risks; risk++)
    owners[risk] = NONE;
  for (guint i = 0; i < plain->families->len; i++) {
    const guint family = g_array_index(plain->families, guint, i);
    choose_owners(&copy, family);
    hf_cut_sets_keep(sets, copy_term(&copy, family, NONE));
  }
}
