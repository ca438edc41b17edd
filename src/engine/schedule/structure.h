/* The structure function of a circuit: each required node is a goal, and each chain an event. */
#pragma once

#include "engine/cuts/search.h"
#include "engine/schedule/circuit.h"

typedef struct {
  HfStructure base;
  const HfCircuit *circuit;
  guint first_goal[2];
  double *hazards; /* of each event of the circuit: that of its chain up to and with it */
  guint goal;
  GArray *cone;  /* guint: the nodes on which that goal depends, rising */
  guint8 *marks; /* for each node */
} HfCircuitStructure;

/* The circuit has an event for each fault, whose own hazards are given. */
HfCircuitStructure *hf_circuit_structure_new(const HfCircuit *circuit, const double *hazards);
void hf_circuit_structure_free(HfCircuitStructure *structure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfCircuitStructure, hf_circuit_structure_free)
