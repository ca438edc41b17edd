/* Rewrites the circuit under the assumption that the schedule succeeds, until nothing changes. */
#include "engine/schedule/logic.h"

#include "engine/schedule/outcome.h"

/* No limit changes a result: they only keep the work near linear. */
#define MAX_ROUNDS 200
#define MAX_COMPARISONS 512
#define MAX_PROBE_STEPS 256

/* How many of a chain's first faults fail the circuit by striking alone. */
static guint count_fatal(HfOutcome *outcome, guint chain, guint length)
{
  guint fatal = 0;
  while (fatal < length) {
    guint middle = chain + (fatal + length) / 2;
    if (hf_outcome_fails(outcome, &middle, 1))
      fatal = middle - chain + 1;
    else
      length = middle - chain;
  }
  return fatal;
}

/* The circuit is monotone, so what fails it alone fails it in any company, and is required. */
static void probe(HfCircuit *circuit)
{
  g_autoptr(HfOutcome) outcome = hf_outcome_new(circuit);
  for (guint node = hf_circuit_size(circuit); node-- > 0;) {
    gboolean is_chain = node < circuit->n_events && hf_circuit_ends_chain(circuit, node) &&
                        circuit->events[node].chain != node;
    if (is_chain) {
      guint chain = circuit->events[node].chain;
      guint fatal = count_fatal(outcome, chain, node + 1 - chain);
      if (fatal > 0)
        g_array_append_val(circuit->required, (guint){chain + fatal - 1});
      node = chain;
    } else if (hf_outcome_probe(outcome, node, MAX_PROBE_STEPS)) {
      g_array_append_val(circuit->required, node);
    }
  }
}

/* Marks the nodes that hold in every success, and the faults that none can have. */
static gboolean *mark_required(HfLogic *logic)
{
  const HfCircuit *circuit = logic->circuit;
  gboolean *required = g_new0(gboolean, hf_circuit_size(circuit) + 1);
  for (guint i = 0; i < circuit->required->len; i++)
    required[hf_circuit_required(circuit, i)] = TRUE;
  for (guint node = hf_circuit_size(circuit); node-- > 0;) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    if (!required[node])
      continue;
    if (!gate) {
      logic->mandatory[node] = TRUE;
      if (circuit->events[node].chain != node)
        required[node - 1] = TRUE;
    } else if (gate->type == HF_GATE_ALL) {
      for (guint i = 0; i < gate->n_inputs; i++)
        required[gate->inputs[i]] = TRUE;
    }
  }
  return required;
}

/* Some events that must all hold, such as those of a replica's processor and its risks. */
typedef struct {
  const guint *nodes;
  guint length;
} Conjunction;

/* Any other node than a gate that joins events with those of risks stands for itself. */
static Conjunction conjunction_of(const HfCircuit *circuit, const guint *node)
{
  const HfGate *gate = hf_circuit_gate(circuit, *node);
  const guint last = gate ? gate->inputs[gate->n_inputs - 1] : 0;
  if (gate && gate->type == HF_GATE_ALL && last < circuit->n_events &&
      hf_circuit_is_risk(circuit, last))
    return (Conjunction){gate->inputs, gate->n_inputs};
  return (Conjunction){node, 1};
}

/* A gate stands for itself. It rises with the node. */
static guint chain_of(const HfCircuit *circuit, guint node)
{
  return node < circuit->n_events ? circuit->events[node].chain : node;
}

/* Two inputs are only compared if this is the same. */
static guint family(const HfCircuit *circuit, guint node)
{
  return chain_of(circuit, conjunction_of(circuit, &node).nodes[0]);
}

static gboolean conjunction_implies(const HfCircuit *circuit, Conjunction strong, Conjunction weak)
{
  for (guint w = 0, s = 0; w < weak.length; w++) {
    while (s < strong.length && strong.nodes[s] < weak.nodes[w])
      s++;
    if (s == strong.length || chain_of(circuit, strong.nodes[s]) > weak.nodes[w])
      return FALSE;
  }
  return TRUE;
}

static gboolean implies_with_risks(const HfCircuit *circuit, const HfGate *strong,
                                   const HfGate *weak)
{
  for (guint s = 0; s < strong->n_inputs; s++) {
    const Conjunction given = conjunction_of(circuit, &strong->inputs[s]);
    guint w = 0;
    while (w < weak->n_inputs &&
           !conjunction_implies(circuit, given, conjunction_of(circuit, &weak->inputs[w])))
      w++;
    if (w == weak->n_inputs)
      return FALSE;
  }
  return TRUE;
}

static gboolean implies(const HfCircuit *circuit, const HfGate *strong, const HfGate *weak)
{
  guint w = 0;
  for (guint s = 0; s < strong->n_inputs; s++) {
    guint wanted = chain_of(circuit, strong->inputs[s]);
    while (w < weak->n_inputs && weak->inputs[w] < wanted)
      w++;
    if (w == weak->n_inputs || weak->inputs[w] > strong->inputs[s])
      return FALSE;
  }
  return TRUE;
}

/* The required choices that are kept, in a list for the family of each one's first input. */
typedef struct {
  const HfCircuit *circuit;
  gboolean (*implies)(const HfCircuit *circuit, const HfGate *strong, const HfGate *weak);
  guint *head, *next; /* 0, which is no gate, ends a list */
} Choices;

static gboolean is_implied(const Choices *kept, guint node)
{
  const HfCircuit *circuit = kept->circuit;
  const HfGate *gate = hf_circuit_gate(circuit, node);
  for (guint i = 0; i < gate->n_inputs; i++) {
    guint other = kept->head[family(circuit, gate->inputs[i])];
    for (guint n = 0; other != 0 && n < MAX_COMPARISONS; n++, other = kept->next[other])
      if (other != node && kept->implies(circuit, hf_circuit_gate(circuit, other), gate))
        return TRUE;
  }
  return FALSE;
}

/* Marks the choices that hold whenever a required choice does. Later gates go first, since a
 * fail-stop processor that lives through a late replica has lived through the early ones. */
static gboolean *mark_implied(const HfCircuit *circuit, const gboolean *required)
{
  guint size = hf_circuit_size(circuit);
  g_autofree guint *head = g_new0(guint, size + 1);
  g_autofree guint *next = g_new0(guint, size + 1);
  Choices kept = {circuit, hf_circuit_has_risks(circuit) ? implies_with_risks : implies, head,
                  next};
  gboolean *implied = g_new0(gboolean, size + 1);
  for (guint node = size; node-- > circuit->n_events;) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    if (!required[node] || gate->type != HF_GATE_ANY)
      continue;
    implied[node] = is_implied(&kept, node);
    if (!implied[node]) {
      next[node] = head[family(circuit, gate->inputs[0])];
      head[family(circuit, gate->inputs[0])] = node;
    }
  }
  for (guint node = circuit->n_events; node < size; node++)
    if (!implied[node] && hf_circuit_gate(circuit, node)->type == HF_GATE_ANY)
      implied[node] = is_implied(&kept, node);
  return implied;
}

/* Returns whether anything changed. */
static gboolean rewrite(HfLogic *logic)
{
  g_autoptr(HfCircuit) old = logic->circuit;
  guint size = hf_circuit_size(old);
  g_autofree gboolean *used = hf_circuit_in_use(old);
  g_autofree gboolean *required = mark_required(logic);
  g_autofree gboolean *implied = mark_implied(old, required);
  g_autofree guint *becomes = g_new0(guint, size + 1);
  g_autofree gboolean *listed = g_new0(gboolean, size + 1);
  g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(guint));
  HfCircuit *circuit = hf_circuit_new(g_steal_pointer(&old->events), old->n_events, old->risks);
  logic->circuit = circuit;

  gboolean changed = FALSE;
  for (guint e = 0; e < circuit->n_events; e++) {
    guint before = circuit->events[e].chain == e ? HF_ALWAYS : becomes[e - 1];
    becomes[e] = logic->mandatory[e] || logic->faults[e] == 0 ? before : e;
    changed = changed || (used[e] && becomes[e] != e);
  }
  for (guint node = circuit->n_events; node < size; node++) {
    const HfGate *gate = hf_circuit_gate(old, node);
    becomes[node] = HF_ALWAYS;
    if (!used[node] || implied[node] || (required[node] && gate->type == HF_GATE_ALL)) {
      changed = changed || used[node];
      continue;
    }
    for (guint i = 0; i < gate->n_inputs; i++) {
      g_array_append_val(inputs, becomes[gate->inputs[i]]);
      changed = changed || becomes[gate->inputs[i]] == HF_ALWAYS;
    }
    guint joined = hf_circuit_join(circuit, gate->type, gate->rank, inputs);
    if (!required[node]) {
      becomes[node] = joined;
    } else if (joined != HF_ALWAYS && !listed[joined]) {
      listed[joined] = TRUE;
      g_array_append_val(circuit->required, joined);
    }
  }
  return changed;
}

void hf_logic_simplify(HfLogic *logic, const HfJob *job)
{
  rewrite(logic);
  for (guint round = 0; round < MAX_ROUNDS && !hf_job_cancelled(job); round++) {
    probe(logic->circuit);
    if (!rewrite(logic))
      break;
  }
}
