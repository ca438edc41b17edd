/* The steps in which the frontier passes over a network, and the layout of its states.
 *
 * Each node on the frontier has a slot. A state starts with a label for each slot: the lowest slot
 * that it is connected to, or all ones if the node is dead or the slot is free. Then come planes:
 * one for the terminals of each demand, and one for each need. A plane has a bit for
 * each slot, set if the block with that label holds such a node, and above these a flag.
 *
 * Last come the bits of risks. The members of just the same risks share a bit, which says that one
 * of these has struck. It is in use from the step of their first risk to that of their last member.
 */
#pragma once

#include "engine/program/instance.h"

#define HF_MAX_STATE_WORDS 128
#define HF_NO_SLOT 0xff

typedef struct {
  guint word, shift;
  guint last_step; /* in which one of its nodes enters */
} HfPlane;

/* The planes of one demand. The flag of the first, that of the terminals, says that the demand is
 * met. The flag of a need says that it will be held wherever the rest of the demand is met.
 * The needs are in the order of their last steps. */
typedef struct {
  guint first, count;
  gboolean has_terminals;
} HfPlaneGroup;

/* Where a state says that a risk has taken an element down. The masks are 0 if none can. */
typedef struct {
  guint word;
  guint64 mask;
  guint64 freed; /* the mask again, if no later step reads it */
} HfRiskBit;

/* A node may enter, then a link may be decided, then up to two nodes leave. Or else a risk is
 * decided, whose event is then in `link`. */
typedef struct {
  guint node, link; /* elements, or HF_NO_INDEX */
  guint8 entering, from, to, leaving[2];
  guint8 width;           /* of the frontier afterwards */
  const guint64 *marks;   /* bit 0 of each plane that the node is in; NULL for none */
  const guint64 *strikes; /* of a risk's step: the bits that it sets; else NULL */
  HfRiskBit node_bit, link_bit;
  guint risk_width; /* afterwards, the bits of risks have at most 2 to this power values */
} HfStep;

typedef struct {
  guint label_bits, label_words, words;
  gboolean terminals_only; /* there is just one plane, and it is of terminals */
  gboolean has_risks;
} HfStateShape;

typedef struct {
  HfStateShape shape;
  guint n_slots;
  guint n_steps, n_groups;
  HfStep *steps;
  HfPlane *planes;
  HfPlaneGroup *groups;
  /* These have a word for each of a state's, with bit 0 of some planes set. */
  guint64 *all_planes, *terminal_planes;
  guint64 *trial_planes; /* NULL without a need on trial */
  guint64 *storage, *risk_storage;
} HfPassage;

/* NULL if a state would be longer than HF_MAX_STATE_WORDS. */
HfPassage *hf_passage_new(const HfInstance *instance, const guint *order);
void hf_passage_free(HfPassage *passage);
