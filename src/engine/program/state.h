/* Changes to one state of the frontier table, whose layout is in passage.h. All labels of a word,
 * and all its planes, change at once. These are always inlined, so that a constant shape leaves
 * straight code without loops. */
#pragma once

#include "engine/program/passage.h"

#define HF_INLINE static inline __attribute__((always_inline))

typedef enum { HF_FATE_OPEN, HF_FATE_WORKS, HF_FATE_FAILS } HfFate;

HF_INLINE guint hf_state_no_label(HfStateShape shape)
{
  return (1U << shape.label_bits) - 1;
}

HF_INLINE guint hf_state_word_of(HfStateShape shape, guint slot)
{
  return shape.label_words == 1 ? 0 : slot * shape.label_bits / 64;
}

HF_INLINE guint hf_state_label(HfStateShape shape, const guint64 *state, guint slot)
{
  return state[hf_state_word_of(shape, slot)] >> slot * shape.label_bits % 64 &
         hf_state_no_label(shape);
}

HF_INLINE void hf_state_swap_label(HfStateShape shape, guint64 *state, guint slot, guint from,
                                   guint to)
{
  state[hf_state_word_of(shape, slot)] ^= (guint64)(from ^ to) << slot * shape.label_bits % 64;
}

/* The lowest bit of each label in the word that equals `label`. */
HF_INLINE guint64 hf_state_match(HfStateShape shape, guint64 word, guint label)
{
  guint64 ones = G_MAXUINT64 / hf_state_no_label(shape);
  guint64 low = ones * (hf_state_no_label(shape) >> 1), difference = word ^ ones * label;
  return ~(((difference & low) + low) | difference) >> (shape.label_bits - 1) & ones;
}

/* Gives a block another label; if that is in use, the two become one. */
HF_INLINE void hf_state_relabel(HfStateShape shape, const HfPassage *passage, guint64 *state,
                                guint from, guint to)
{
  for (guint i = 0; i < shape.label_words; i++)
    state[i] ^= hf_state_match(shape, state[i], from) * (from ^ to);
  for (guint i = shape.label_words; i < shape.words; i++) {
    guint64 held = state[i] >> from & passage->all_planes[i];
    state[i] = (state[i] ^ held << from) | held << to;
  }
}

HF_INLINE void hf_state_mark(HfStateShape shape, guint64 *state, guint slot, const guint64 *planes)
{
  for (guint i = shape.label_words; i < shape.words; i++)
    state[i] |= planes[i] << slot;
}

HF_INLINE guint64 hf_state_plane(const guint64 *state, const HfPlane *plane, guint64 flag)
{
  return state[plane->word] >> plane->shift & (flag | (flag - 1));
}

HF_INLINE void hf_state_set_plane(guint64 *state, const HfPlane *plane, guint64 flag, guint64 bits)
{
  state[plane->word] ^= (hf_state_plane(state, plane, flag) ^ bits) << plane->shift;
}

/* All nodes of a need have entered, and these blocks hold it. One of them must be in the set that
 * meets the demand, and so takes care of any other need that they all hold. */
static inline void hf_state_drop_implied(const HfPlane *planes, guint count, guint64 *state,
                                         guint64 flag, guint need, guint64 blocks)
{
  for (guint i = 1; i < count; i++)
    if (i != need && !(blocks & ~hf_state_plane(state, &planes[i], flag)))
      hf_state_set_plane(state, &planes[i], flag, flag);
}

static inline HfFate hf_state_settle_group(const HfPassage *passage, HfPlaneGroup group,
                                           guint64 *state, guint step)
{
  const HfPlane *planes = &passage->planes[group.first];
  guint64 flag = G_GUINT64_CONSTANT(1) << passage->n_slots;
  guint64 terminals = hf_state_plane(state, planes, flag);
  if (!(terminals & flag)) {
    guint64 complete = group.has_terminals ? terminals : flag - 1; /* the blocks that meet it */
    if (step < planes->last_step || terminals & (terminals - 1))
      complete = 0;
    for (guint i = 1; i < group.count; i++) {
      guint64 blocks = hf_state_plane(state, &planes[i], flag);
      /* All blocks with terminals must join, so it does not matter which of them holds a need. */
      if (blocks & (terminals | flag)) {
        hf_state_set_plane(state, &planes[i], flag, flag);
        continue;
      }
      complete &= blocks;
      if (step < planes[i].last_step)
        continue;
      if (!blocks)
        return HF_FATE_FAILS;
      hf_state_drop_implied(planes, group.count, state, flag, i, blocks);
    }
    if (!complete)
      return HF_FATE_OPEN;
  }
  for (guint i = 0; i < group.count; i++)
    hf_state_set_plane(state, &planes[i], flag, i == 0 ? flag : 0);
  return HF_FATE_WORKS;
}

/* Judges the demands, and forgets what no longer matters to them. */
HF_INLINE HfFate hf_state_settle(HfStateShape shape, const HfPassage *passage, guint64 *state,
                                 guint step)
{
  if (shape.terminals_only) {
    guint64 blocks = state[shape.label_words];
    if (shape.has_risks)
      blocks &= (G_GUINT64_CONSTANT(1) << passage->n_slots) - 1;
    return step >= passage->planes->last_step && !(blocks & (blocks - 1)) ? HF_FATE_WORKS
                                                                          : HF_FATE_OPEN;
  }
  HfFate fate = HF_FATE_WORKS;
  for (guint i = 0; i < passage->n_groups; i++) {
    HfFate own = hf_state_settle_group(passage, passage->groups[i], state, step);
    if (own == HF_FATE_FAILS)
      return own;
    if (own == HF_FATE_OPEN)
      fate = own;
  }
  return fate;
}

/* Needs whose nodes have all entered differ only in their blocks. Sorting them makes equal the
 * states that differ only in which need has which. */
static inline void hf_state_sort_needs(const HfPassage *passage, guint64 *state, guint step)
{
  guint64 flag = G_GUINT64_CONSTANT(1) << passage->n_slots;
  for (guint g = 0; g < passage->n_groups; g++) {
    const HfPlane *needs = &passage->planes[passage->groups[g].first + 1];
    for (guint i = 1; i + 1 < passage->groups[g].count && needs[i].last_step <= step; i++) {
      guint64 blocks = hf_state_plane(state, &needs[i], flag), before;
      guint place = i;
      for (; place > 0 && (before = hf_state_plane(state, &needs[place - 1], flag)) > blocks;
           place--)
        hf_state_set_plane(state, &needs[place], flag, before);
      hf_state_set_plane(state, &needs[place], flag, blocks);
    }
  }
}

/* Takes a node off the frontier of a settled state. */
HF_INLINE HfFate hf_state_leave(HfStateShape shape, const HfPassage *passage, guint64 *state,
                                guint step, guint slot)
{
  guint label = hf_state_label(shape, state, slot);
  hf_state_swap_label(shape, state, slot, label, hf_state_no_label(shape));
  if (label != slot)
    return HF_FATE_OPEN;
  for (guint i = 0; i < shape.label_words; i++) {
    guint64 members = hf_state_match(shape, state[i], label);
    if (members) {
      guint heir = (i * 64 + __builtin_ctzll(members)) / shape.label_bits;
      hf_state_relabel(shape, passage, state, label, heir);
      return HF_FATE_OPEN;
    }
  }
  /* The block is cut off for good. */
  guint64 lost = 0;
  for (guint i = shape.label_words; i < shape.words; i++) {
    guint64 held = state[i] >> slot & passage->all_planes[i];
    if (held & passage->terminal_planes[i])
      return HF_FATE_FAILS;
    state[i] ^= held << slot;
    lost |= held;
  }
  return !shape.terminals_only && lost ? hf_state_settle(shape, passage, state, step)
                                       : HF_FATE_OPEN;
}
