#include "engine/schedule/outcome.h"

#include "model/schedule/timeline.h"

typedef struct {
  guint64 run;    /* the last one that touched it */
  guint to_fail;  /* inputs, in that run */
  guint fails_at; /* this many failed inputs */
  gboolean required;
} Node;

struct HfOutcome {
  const HfCircuit *circuit;
  HfGraph *readers;
  Node *nodes;
  guint *next_read; /* for each event, the first from it on in its chain that matters */
  guint *queue;
  guint64 run;
};

HfOutcome *hf_outcome_new(const HfCircuit *circuit)
{
  guint size = hf_circuit_size(circuit);
  g_autofree gboolean *used = hf_circuit_in_use(circuit);
  HfOutcome *outcome = g_new(HfOutcome, 1);
  *outcome = (HfOutcome){
      .circuit = circuit,
      .readers = hf_circuit_readers(circuit),
      .nodes = g_new0(Node, size + 1),
      .next_read = g_new0(guint, circuit->n_events + 1),
      .queue = g_new(guint, size + 1),
  };
  for (guint node = circuit->n_events; node < size; node++) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    outcome->nodes[node].fails_at = gate->type == HF_GATE_ALL ? 1 : gate->n_inputs;
  }
  for (guint i = 0; i < circuit->required->len; i++)
    outcome->nodes[hf_circuit_required(circuit, i)].required = TRUE;
  for (guint e = circuit->n_events; e-- > 0;) {
    guint later = hf_circuit_ends_chain(circuit, e) ? HF_NO_INDEX : outcome->next_read[e + 1];
    outcome->next_read[e] = used[e] ? e : later;
  }
  return outcome;
}

void hf_outcome_free(HfOutcome *outcome)
{
  hf_graph_free(outcome->readers);
  g_free(outcome->nodes);
  g_free(outcome->next_read);
  g_free(outcome->queue);
  g_free(outcome);
}

/* Fails a node and all that falls with it, the nearest first. Returns whether a required one does.
 */
static gboolean spread(HfOutcome *outcome, guint node, guint max_steps)
{
  guint length = 0;
  outcome->queue[length++] = node;
  for (guint i = 0; i < MIN(length, max_steps); i++) {
    guint failed = outcome->queue[i];
    if (outcome->nodes[failed].required)
      return TRUE;
    HF_EACH_ARC(arc, outcome->readers, failed) {
      Node *reader = &outcome->nodes[arc->vertex];
      if (reader->run != outcome->run) {
        reader->run = outcome->run;
        reader->to_fail = reader->fails_at;
      }
      if (--reader->to_fail == 0)
        outcome->queue[length++] = arc->vertex;
    }
  }
  return FALSE;
}

gboolean hf_outcome_fails(HfOutcome *outcome, const guint *struck, guint n_struck)
{
  const HfCircuit *circuit = outcome->circuit;
  outcome->run++;
  for (guint i = 0; i < n_struck; i++) {
    if (i > 0 && circuit->events[struck[i]].chain <= struck[i - 1])
      continue; /* its chain has failed already */
    for (guint e = outcome->next_read[struck[i]]; e != HF_NO_INDEX;
         e = hf_circuit_ends_chain(circuit, e) ? HF_NO_INDEX : outcome->next_read[e + 1])
      if (spread(outcome, e, G_MAXUINT))
        return TRUE;
  }
  return FALSE;
}

gboolean hf_outcome_probe(HfOutcome *outcome, guint node, guint max_steps)
{
  outcome->run++;
  outcome->nodes[node].required = spread(outcome, node, max_steps);
  return outcome->nodes[node].required;
}
