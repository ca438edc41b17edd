/* The outcomes of one step for each state. */
#include "engine/program/table-private.h"

/* A local copy of what the loop reads, which the compiler can keep in registers. */
typedef struct {
  HfExpansion shared;
  HfStep step;
  gsize first_lead; /* of the present state */
} Expander;

/* `changed` says that the planes may need settling. */
HF_INLINE void emit(HfStateShape shape, Expander *expander, guint64 *state, gboolean changed,
                    HfStepOutcome outcome, double weight)
{
  HfExpansion *shared = &expander->shared;
  const guint8 *leaving = expander->step.leaving;
  HfFate fate = HF_FATE_OPEN;
  if (changed)
    fate = hf_state_settle(shape, shared->passage, state, shared->step);
  if (fate == HF_FATE_OPEN && leaving[0] != HF_NO_SLOT)
    fate = hf_state_leave(shape, shared->passage, state, shared->step, leaving[0]);
  if (fate == HF_FATE_OPEN && leaving[1] != HF_NO_SLOT)
    fate = hf_state_leave(shape, shared->passage, state, shared->step, leaving[1]);

  if (fate == HF_FATE_OPEN) {
    if (!shape.terminals_only)
      hf_state_sort_needs(shared->passage, state, shared->step);
    hf_words_copy(shared->children, state, shape.words);
    hf_record_set_weight(shared->children, shape.words, weight);
    shared->children += shape.words + 1;
    if (shared->tape)
      *shared->children++ = expander->first_lead + outcome;
    return;
  }
  if (fate == HF_FATE_WORKS)
    shared->settled.works += weight;
  else
    shared->settled.fails += weight;
  if (shared->tape)
    shared->tape->leads[expander->first_lead + outcome] =
        fate == HF_FATE_WORKS ? HF_LEADS_TO_WORKS : HF_LEADS_TO_FAILS;
}

/* The link's two outcomes, `up` and the one after it. The first is followed even at probability 0,
 * as the link's importance depends on it. If a risk has `struck` the link, the first is certain. */
HF_INLINE void decide_link(HfStateShape shape, Expander *expander, const guint64 *state,
                           guint64 *child, gboolean changed, gboolean struck, HfStepOutcome up,
                           double weight)
{
  guint from = hf_state_label(shape, state, expander->step.from);
  guint to = hf_state_label(shape, state, expander->step.to);
  guint low = MIN(from, to), high = MAX(from, to);
  hf_words_copy(child, state, shape.words);
  if (!struck && low != high && high != hf_state_no_label(shape)) {
    HfChance link = expander->shared.link;
    if (link.down > 0 || (expander->shared.probe_link && weight > 0)) {
      emit(shape, expander, child, changed, up + 1, weight * link.down);
      hf_words_copy(child, state, shape.words);
    }
    hf_state_relabel(shape, expander->shared.passage, child, high, low);
    changed = TRUE;
    weight *= link.up;
  }
  emit(shape, expander, child, changed, up, weight);
}

HF_INLINE void decide_risk(HfStateShape shape, Expander *expander, guint64 *state, guint64 *child,
                           double weight)
{
  HfChance risk = expander->shared.link;
  guint64 added = 0;
  for (guint i = 0; i < shape.words; i++) {
    child[i] = state[i] | expander->step.strikes[i];
    added |= child[i] ^ state[i];
  }
  if (added && (risk.down > 0 || (expander->shared.probe_link && weight > 0))) {
    emit(shape, expander, child, FALSE, HF_OUTCOME_LINK_DOWN, weight * risk.down);
    weight *= risk.up;
  }
  emit(shape, expander, state, FALSE, HF_OUTCOME_UP, weight);
}

/* `state` and `child` are scratch space. */
HF_INLINE void expand(HfStateShape shape, HfExpansion *expansion, const HfShard *shard,
                      guint64 *state, guint64 *child)
{
  Expander expander = {*expansion, expansion->passage->steps[expansion->step], 0};
  HfExpansion *shared = &expander.shared;
  const HfStep *step = &expander.step;
  const guint64 *trial = shape.terminals_only ? NULL : shared->passage->trial_planes;
  gboolean changed = step->marks || (trial && shared->step + 1 == shared->passage->n_steps);
  gboolean enters = step->entering != HF_NO_SLOT;

  const guint64 *record = shard->records;
  for (gsize i = 0, count = shard->count; i < count; i++, record += shape.words + 1) {
    double weight = hf_record_weight(record, shape.words);
    if (weight < shared->threshold) {
      shared->settled.dropped += weight;
      continue;
    }
    if (shared->tape) {
      shared->tape->weights[shard->first + i] = weight;
      expander.first_lead = (shard->first + i) * shared->tape->n_outcomes;
    }
    hf_words_copy(state, record, shape.words);
    gboolean link_struck = FALSE;
    if (shape.has_risks) {
      if (step->strikes) {
        decide_risk(shape, &expander, state, child, weight);
        continue;
      }
      state[step->node_bit.word] &= ~step->node_bit.freed;
      state[step->link_bit.word] &= ~step->link_bit.freed;
      if (record[step->node_bit.word] & step->node_bit.mask) {
        emit(shape, &expander, state, changed, HF_OUTCOME_UP, weight);
        continue;
      }
      link_struck = (record[step->link_bit.word] & step->link_bit.mask) != 0;
    }
    if (enters) {
      if (shared->node.down > 0 || (shared->probe_node && weight > 0)) {
        hf_words_copy(child, state, shape.words);
        emit(shape, &expander, child, changed, HF_OUTCOME_NODE_DOWN, weight * shared->node.down);
      }
      hf_state_swap_label(shape, state, step->entering, hf_state_no_label(shape), step->entering);
      if (step->marks)
        hf_state_mark(shape, state, step->entering, step->marks);
    }
    decide_link(shape, &expander, state, child, changed, link_struck, HF_OUTCOME_UP,
                weight * shared->node.up);
    /* A trial has no weight, and so never takes a second copy. */
    if (trial && enters && weight > 0) {
      hf_state_mark(shape, state, step->entering, trial);
      decide_link(shape, &expander, state, child, TRUE, link_struck, HF_OUTCOME_TRIAL_UP, 0);
    }
  }
  *expansion = *shared;
}

HF_INLINE void expand_by_shape(gboolean has_risks, HfExpansion *expansion, const HfShard *shard)
{
  HfStateShape shape = expansion->passage->shape;
  if (shape.words == 2 && shape.label_bits == 4) {
    guint64 state[2], child[2];
    if (shape.terminals_only)
      expand((HfStateShape){4, 1, 2, TRUE, has_risks}, expansion, shard, state, child);
    else
      expand((HfStateShape){4, 1, 2, FALSE, has_risks}, expansion, shard, state, child);
    return;
  }
  guint64 state[HF_MAX_STATE_WORDS] = {0}, child[HF_MAX_STATE_WORDS] = {0};
  if (shape.label_bits == 4)
    expand((HfStateShape){4, 1, shape.words, FALSE, has_risks}, expansion, shard, state, child);
  else
    expand((HfStateShape){8, shape.label_words, shape.words, shape.terminals_only, has_risks},
           expansion, shard, state, child);
}

static __attribute__((noinline)) void expand_with_risks(HfExpansion *expansion,
                                                        const HfShard *shard)
{
  expand_by_shape(TRUE, expansion, shard);
}

void hf_expand_shard(HfExpansion *expansion, const HfShard *shard)
{
  if (expansion->passage->shape.has_risks)
    expand_with_risks(expansion, shard);
  else
    expand_by_shape(FALSE, expansion, shard);
}
