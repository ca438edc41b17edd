/* The dense pass: a vector with the probability of each set of failed chains, for circuits whose
 * required nodes are all choices among events, as those of strict schedules are. */
#pragma once

#include "engine/budget.h"
#include "engine/parallel.h"
#include "engine/schedule/circuit.h"

typedef struct HfDensePass HfDensePass;

/* NULL if the circuit has another shape, or if the vector would not fit the memory. */
HfDensePass *hf_dense_pass_new(const HfCircuit *circuit, gsize memory);
void hf_dense_pass_free(HfDensePass *dense);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfDensePass, hf_dense_pass_free)

/* The length of the vector. */
gsize hf_dense_pass_size(const HfDensePass *dense);
/* The same sums on any number of threads. When the budget is spent, or plainly will be before the
 * end, all that is left is unknown. */
HfMass hf_dense_pass_run(const HfDensePass *dense, const HfChance *chances, HfThreadPool *pool,
                         const HfBudget *budget);
