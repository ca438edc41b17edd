#include "engine/program/risk-steps.h"

#define MOST_BITS (64 * HF_MAX_STATE_WORDS)

/* The elements that are members of just the same risks. */
typedef struct {
  guint members_left;
  guint bit; /* of a state; 0 until it has one */
} MemberClass;

typedef struct {
  const HfRiskIndex *risks;
  GArray *steps;        /* HfStep */
  guint *class_of;      /* by element: the first member of its class */
  MemberClass *classes; /* by that */
  guint *members_left;  /* by risk; 0 before its step */
  GArray *free_bits;
  guint end_bit;         /* none from here on has been used */
  guint n_bits, n_risks; /* that are in use */
} RiskPlanner;

static void classify(RiskPlanner *planner)
{
  const HfRiskIndex *risks = planner->risks;
  g_autoptr(GHashTable) firsts =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  for (guint element = 0; element < risks->n_others; element++) {
    guint from = risks->first_risk[element], count = risks->first_risk[element + 1] - from;
    if (count == 0)
      continue;
    g_autoptr(GBytes) key = g_bytes_new_static(risks->risks + from, count * sizeof(guint));
    const guint *twin = g_hash_table_lookup(firsts, key);
    planner->class_of[element] = twin ? *twin : element;
    if (!twin)
      g_hash_table_insert(firsts, g_steal_pointer(&key), &planner->class_of[element]);
    planner->classes[planner->class_of[element]].members_left++;
  }
}

static void give_bit(RiskPlanner *planner, MemberClass *class)
{
  GArray *free_bits = planner->free_bits;
  planner->n_bits++;
  if (free_bits->len == 0) {
    class->bit = planner->end_bit++;
    return;
  }
  class->bit = hf_index_at(free_bits, free_bits->len - 1);
  g_array_set_size(free_bits, free_bits->len - 1);
}

static void append(RiskPlanner *planner, HfStep step)
{
  step.risk_width = MIN(planner->n_bits, planner->n_risks);
  g_array_append_val(planner->steps, step);
}

/* Adds a step for each risk of the element that has none yet. */
static void decide_risks(RiskPlanner *planner, guint element, guint8 width)
{
  const HfRiskIndex *risks = planner->risks;
  if (element == HF_NO_INDEX)
    return;
  for (guint i = risks->first_risk[element]; i < risks->first_risk[element + 1]; i++) {
    guint risk = risks->risks[i];
    if (planner->members_left[risk] > 0)
      continue;
    planner->members_left[risk] = risks->first_member[risk + 1] - risks->first_member[risk];
    planner->n_risks++;
    for (guint m = risks->first_member[risk]; m < risks->first_member[risk + 1]; m++) {
      MemberClass *class = &planner->classes[planner->class_of[risks->members[m]]];
      if (class->bit == 0)
        give_bit(planner, class);
    }
    append(planner, (HfStep){.node = HF_NO_INDEX,
                             .link = risks->n_others + risk,
                             .entering = HF_NO_SLOT,
                             .leaving = {HF_NO_SLOT, HF_NO_SLOT},
                             .width = width});
  }
}

static HfRiskBit bit_of(const RiskPlanner *planner, guint member)
{
  guint bit = planner->classes[planner->class_of[member]].bit;
  return (HfRiskBit){bit / 64, G_GUINT64_CONSTANT(1) << bit % 64, 0};
}

static HfRiskBit pass_element(RiskPlanner *planner, guint element)
{
  const HfRiskIndex *risks = planner->risks;
  if (element == HF_NO_INDEX || risks->first_risk[element] == risks->first_risk[element + 1])
    return (HfRiskBit){0};
  for (guint i = risks->first_risk[element]; i < risks->first_risk[element + 1]; i++)
    planner->n_risks -= --planner->members_left[risks->risks[i]] == 0;
  HfRiskBit bit = bit_of(planner, element);
  MemberClass *class = &planner->classes[planner->class_of[element]];
  if (--class->members_left == 0) {
    bit.freed = bit.mask;
    planner->n_bits--;
    g_array_append_val(planner->free_bits, class->bit);
  }
  return bit;
}

static void fill_strikes(HfPassage *passage, const RiskPlanner *planner)
{
  const HfRiskIndex *risks = planner->risks;
  passage->risk_storage = g_new0(guint64, (gsize)risks->n_risks * passage->shape.words);
  for (HfStep *step = passage->steps; step < passage->steps + passage->n_steps; step++) {
    if (step->link == HF_NO_INDEX || step->link < risks->n_others)
      continue;
    guint risk = step->link - risks->n_others;
    guint64 *strikes = passage->risk_storage + (gsize)risk * passage->shape.words;
    for (guint m = risks->first_member[risk]; m < risks->first_member[risk + 1]; m++) {
      HfRiskBit bit = bit_of(planner, risks->members[m]);
      strikes[bit.word] |= bit.mask;
    }
    step->strikes = strikes;
  }
}

gboolean hf_passage_add_risks(HfPassage *passage, const HfRiskIndex *risks, guint first_bit)
{
  g_autofree guint *class_of = g_new0(guint, risks->n_others);
  g_autofree MemberClass *classes = g_new0(MemberClass, risks->n_others);
  g_autofree guint *members_left = g_new0(guint, risks->n_risks);
  g_autoptr(GArray) free_bits = hf_indices_new();
  RiskPlanner planner = {risks,
                         g_array_new(FALSE, FALSE, sizeof(HfStep)),
                         class_of,
                         classes,
                         members_left,
                         free_bits,
                         .end_bit = first_bit};

  classify(&planner);
  for (guint i = 0; i < passage->n_steps; i++) {
    HfStep step = passage->steps[i];
    guint8 width = i > 0 ? passage->steps[i - 1].width : 0;
    decide_risks(&planner, step.node, width);
    decide_risks(&planner, step.link, width);
    step.node_bit = pass_element(&planner, step.node);
    step.link_bit = pass_element(&planner, step.link);
    append(&planner, step);
  }
  g_free(passage->steps);
  passage->n_steps = planner.steps->len;
  passage->steps = (HfStep *)g_array_free(planner.steps, FALSE);
  if (planner.end_bit > MOST_BITS)
    return FALSE;
  passage->shape.has_risks = TRUE;
  passage->shape.words = (planner.end_bit + 63) / 64;
  fill_strikes(passage, &planner);
  return TRUE;
}
