/* A monotone Boolean circuit over events that come in chains.
 *
 * An event holds while no fault of its chain has struck, up to and with its own: a chain is a
 * fail-stop processor, a risk, or a single transient failure or lost transfer. Chains are
 * independent. Nodes are numbered: first the events, chain by chain and those of risks last, then
 * the gates, each after its inputs. */
#pragma once

#include "engine/events.h"
#include "model/chance.h"
#include "model/graph.h"

#define HF_ALWAYS (G_MAXUINT - 1)
#define HF_NEVER (G_MAXUINT - 2)

typedef struct {
  guint chain;                   /* the first event of its chain */
  guint first_fault, last_fault; /* those that lie between the event before it and itself */
  guint owner; /* the basic event of its processor or risk, or HF_NO_INDEX for a transfer */
  double time; /* up to which its owner lives if it holds */
} HfEvent;

typedef enum { HF_GATE_ALL, HF_GATE_ANY } HfGateType;

typedef struct {
  HfGateType type;
  guint rank; /* the place of its task in the order of evaluation */
  guint n_inputs;
  guint inputs[]; /* rising */
} HfGate;

typedef struct {
  guint n_events;
  HfEvent *events;
  const HfRiskIndex *risks;
  GPtrArray *gates;
  GArray *required;   /* the nodes that must all hold */
  GHashTable *unique; /* from each gate to its node */
} HfCircuit;

/* Takes `events`. `risks` must outlive it, or be NULL. */
HfCircuit *hf_circuit_new(HfEvent *events, guint n_events, const HfRiskIndex *risks);
void hf_circuit_free(HfCircuit *circuit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfCircuit, hf_circuit_free)

static inline guint hf_circuit_size(const HfCircuit *circuit)
{
  return circuit->n_events + circuit->gates->len;
}

/* NULL for an event. */
static inline const HfGate *hf_circuit_gate(const HfCircuit *circuit, guint node)
{
  return node < circuit->n_events ? NULL : circuit->gates->pdata[node - circuit->n_events];
}

static inline guint hf_circuit_required(const HfCircuit *circuit, guint index)
{
  return g_array_index(circuit->required, guint, index);
}

static inline gboolean hf_circuit_ends_chain(const HfCircuit *circuit, guint event)
{
  return event + 1 == circuit->n_events || circuit->events[event + 1].chain == event + 1;
}

static inline gboolean hf_circuit_is_risk(const HfCircuit *circuit, guint event)
{
  const guint owner = circuit->events[event].owner;
  return circuit->risks && owner != HF_NO_INDEX && owner >= circuit->risks->n_others;
}

static inline gboolean hf_circuit_has_risks(const HfCircuit *circuit)
{
  return circuit->n_events > 0 && hf_circuit_is_risk(circuit, circuit->n_events - 1);
}

/* The node for a gate over `inputs`, a GArray of nodes and constants that it empties. This may be
 * a constant, one of the inputs, or an equal gate that is there already. */
guint hf_circuit_join(HfCircuit *circuit, HfGateType type, guint rank, GArray *inputs);
/* For each node, whether a required one depends on it. */
gboolean *hf_circuit_in_use(const HfCircuit *circuit);
/* From each node to the gates in use that it is an input of. */
HfGraph *hf_circuit_readers(const HfCircuit *circuit);

/* What a pass finds: probabilities that add up to 1. */
typedef struct {
  double failure, success, unknown;
} HfMass;

/* For each event, its chance given the one before it, from the probabilities of the faults. */
HfChance *hf_circuit_chances(const HfCircuit *circuit, const double *faults);

/* The circuit that is left if no risk strikes. */
HfCircuit *hf_circuit_without_risks(const HfCircuit *circuit);

/* The independent circuits that this one falls into, each with only the events that it reads, and
 * with its required nodes in the order of their ranks. Faults that are `mandatory` are left out. */
GPtrArray *hf_circuit_split(const HfCircuit *circuit, const gboolean *mandatory);
