/* The outcomes of a circuit in which no risk strikes, by the dense pass. They are most of the
 * probability, so the sparse pass needs far fewer states for the others than for all. */
#pragma once

#include "engine/schedule/dense.h"

typedef struct HfUnstruck HfUnstruck;

/* NULL if the dense pass cannot take what is left of the circuit, or that is too small to gain by
 * it. `mandatory` is as for hf_circuit_split(). */
HfUnstruck *hf_unstruck_new(const HfCircuit *circuit, const gboolean *mandatory, gsize memory);
void hf_unstruck_free(HfUnstruck *unstruck);

/* The length of its longest vector. */
gsize hf_unstruck_size(const HfUnstruck *unstruck);
/* The masses add up to the chance that no risk strikes. */
HfMass hf_unstruck_run(const HfUnstruck *unstruck, const double *faults, const HfBudget *budget);
