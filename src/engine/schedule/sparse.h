/* The sparse pass: events are decided one by one, and a table holds the probability of each state
 * of the chains and gates that are open. Light states may be dropped, which gives bounds. */
#pragma once

#include "engine/budget.h"
#include "engine/schedule/circuit.h"

typedef enum {
  HF_DIRECTION_FORWARD,  /* the required nodes by rising rank: good where processors are shared */
  HF_DIRECTION_BACKWARD, /* from the last one down through its inputs: good for trees of tasks */
  HF_DIRECTION_BY_TIME,  /* as they happen: good where risks strike many processors at once */
  HF_N_DIRECTIONS
} HfDirection;

typedef struct HfSparsePass HfSparsePass;

HfSparsePass *hf_sparse_pass_new(const HfCircuit *circuit, HfDirection direction);
void hf_sparse_pass_free(HfSparsePass *sparse);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSparsePass, hf_sparse_pass_free)

/* How many states a pass can keep in this many bytes. */
guint hf_sparse_pass_capacity(const HfSparsePass *sparse, gsize memory);
/* Lets each run of a circuit with risks drop its least likely failures, up to this sum. */
void hf_sparse_pass_neglect(HfSparsePass *sparse, double mass);
/* From now on, runs of a circuit with risks leave out the outcomes in which none strikes. */
void hf_sparse_pass_need_strike(HfSparsePass *sparse);
/* Keeps the `max_states` heaviest states. When more than `max_unknown` has been dropped, or the
 * budget is spent, all that is left is unknown. */
HfMass hf_sparse_pass_run(const HfSparsePass *sparse, const HfChance *chances, guint max_states,
                          double max_unknown, const HfBudget *budget);
