/* Whether a circuit fails when given faults strike, in time that follows what they touch. */
#pragma once

#include "engine/schedule/circuit.h"

/* Scratch space for one thread. The circuit has an event for each fault, as that of HfLogic. */
typedef struct HfOutcome HfOutcome;

HfOutcome *hf_outcome_new(const HfCircuit *circuit);
void hf_outcome_free(HfOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfOutcome, hf_outcome_free)

/* `struck` is rising. */
gboolean hf_outcome_fails(HfOutcome *outcome, const guint *struck, guint n_struck);
/* Whether a node's failure alone fails the circuit, as far as `max_steps` show. If it does, later
 * calls take the node as required. */
gboolean hf_outcome_probe(HfOutcome *outcome, guint node, guint max_steps);
