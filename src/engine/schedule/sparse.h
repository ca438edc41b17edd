/* The sparse pass: events are decided one by one, and a table holds the probability of each state
 * of the chains and gates that are open. Light states may be dropped, which gives bounds. */
#pragma once

#include "engine/budget.h"
#include "engine/schedule/circuit.h"

typedef enum {
  HF_DIRECTION_FORWARD,  /* the required nodes by rising rank: good where processors are shared */
  HF_DIRECTION_BACKWARD, /* from the last one down through its inputs: good for trees of tasks */
  HF_N_DIRECTIONS
} HfDirection;

typedef struct HfSparsePass HfSparsePass;

HfSparsePass *hf_sparse_pass_new(const HfCircuit *circuit, HfDirection direction);
void hf_sparse_pass_free(HfSparsePass *sparse);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSparsePass, hf_sparse_pass_free)

/* How many states a pass can keep in this many bytes. */
guint hf_sparse_pass_capacity(const HfSparsePass *sparse, gsize memory);
/* Keeps the `max_states` heaviest states. When more than `max_unknown` has been dropped, or the
 * budget is spent, all that is left is unknown. */
HfMass hf_sparse_pass_run(const HfSparsePass *sparse, const HfChance *chances, guint max_states,
                          double max_unknown, const HfBudget *budget);
