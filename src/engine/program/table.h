/* One layer of the frontier table: the states after some steps, each with its probability.
 *
 * States are kept in shards, by hash. A step first expands each shard and sorts the children by
 * their next shard, then merges the equal children of each shard. Both halves run on all threads
 * without locks, on pieces that fit the cache, and the sums do not depend on the threads. */
#pragma once

#include "engine/budget.h"
#include "engine/program/passage.h"

typedef struct HfStateTable HfStateTable;

typedef enum {
  HF_OUTCOME_UP,
  HF_OUTCOME_LINK_DOWN,
  HF_OUTCOME_NODE_DOWN,
  HF_OUTCOME_TRIAL_UP, /* as the first two, with the copy on trial on the entering node */
  HF_OUTCOME_TRIAL_LINK_DOWN,
} HfStepOutcome;

/* Where an outcome leads: to a state of the next layer, as its shard and its place there, or: */
#define HF_LEADS_TO_WORKS (G_MAXUINT32 - 2)
#define HF_LEADS_TO_FAILS (G_MAXUINT32 - 1)
#define HF_LEADS_NOWHERE G_MAXUINT32 /* it cannot happen, or makes no difference */
#define HF_PLACE_BITS 23

/* The record of a step, for the backward pass. */
typedef struct {
  gsize n_states;
  guint n_outcomes;
  double *weights;
  guint32 *leads;    /* n_outcomes for each state */
  gsize *next_first; /* the number, in the next layer, of each shard's first state */
} HfTape;

void hf_tape_clear(HfTape *tape);

/* The probability that has left the table. */
typedef struct {
  double works, fails, dropped;
} HfDecided;

/* Starts with the one state of the empty frontier. `probed`, by event or NULL, marks those that
 * never strike, but whose strike is to be on the tapes. */
HfStateTable *hf_state_table_new(const HfPassage *passage, const HfChance *chances,
                                 const gboolean *probed);
HfStateTable *hf_state_table_copy(const HfStateTable *table);
void hf_state_table_free(HfStateTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfStateTable, hf_state_table_free)

gsize hf_state_table_count(const HfStateTable *table);
/* Of the states alone, which is what a copy takes. */
gsize hf_state_table_bytes(const HfStateTable *table);
guint hf_state_table_step(const HfStateTable *table);
HfDecided hf_state_table_settled(const HfStateTable *table);

/* Takes the next step, after dropping all but the `keep` likeliest states. `tape` may be NULL; the
 * caller clears it in any case. Unless the step is done, the table is of no further use. */
HfEnding hf_state_table_advance(HfStateTable *table, gsize keep, const HfBudget *budget,
                                HfTape *tape);
