/* A state whose failed chains will fail a required choice is a failure already. Without this look
 * ahead, the sparse pass would carry it, and all that follows from it, up to that choice. */
#include "engine/schedule/sparse-private.h"

/* Each of these chains fails a node by itself, if it has failed before the step. */
typedef struct {
  guint64 chains;
  guint step;
} Weakness;

static Weakness join_inputs(const HfGate *gate, HfGateType type, const Weakness *of_nodes)
{
  Weakness weakness = {type == HF_GATE_ALL ? 0 : G_MAXUINT64, G_MAXUINT};
  for (guint i = 0; i < gate->n_inputs; i++) {
    const Weakness input = of_nodes[gate->inputs[i]];
    weakness.chains =
        type == HF_GATE_ALL ? weakness.chains | input.chains : weakness.chains & input.chains;
    if (input.chains != 0)
      weakness.step = MIN(weakness.step, input.step);
  }
  return weakness;
}

typedef struct {
  const HfGate *gate;
  Weakness any; /* the chains that fail any of its inputs, and the first of their steps */
} ThreatenedChoice;

static int by_falling_step(gconstpointer a, gconstpointer b)
{
  return hf_index_compare(&((const ThreatenedChoice *)b)->any.step,
                          &((const ThreatenedChoice *)a)->any.step);
}

/* Those that the reserved chains alone can fail. */
static GArray *list_choices(const HfCircuit *circuit, const Weakness *of_nodes)
{
  GArray *choices = g_array_new(FALSE, FALSE, sizeof(ThreatenedChoice));
  for (guint r = 0; r < circuit->required->len; r++) {
    const HfGate *gate = hf_circuit_gate(circuit, hf_circuit_required(circuit, r));
    gboolean can_fail = gate && gate->type == HF_GATE_ANY;
    for (guint i = 0; can_fail && i < gate->n_inputs; i++)
      can_fail = of_nodes[gate->inputs[i]].chains != 0;
    if (can_fail) {
      const ThreatenedChoice choice = {gate, join_inputs(gate, HF_GATE_ALL, of_nodes)};
      g_array_append_val(choices, choice);
    }
  }
  g_array_sort(choices, by_falling_step);
  return choices;
}

static Threats gather_threats(const GArray *choices, const Weakness *of_nodes, guint bit)
{
  const guint64 own = G_GUINT64_CONSTANT(1) << bit;
  Threats threats = {0};
  for (guint c = 0; c < choices->len; c++) {
    const ThreatenedChoice *choice = &g_array_index(choices, ThreatenedChoice, c);
    if (choice->any.chains & own) {
      threats.length++;
      threats.width = MAX(threats.width, choice->gate->n_inputs);
    }
  }
  const gsize block = (gsize)threats.width * MOST_RESERVED;
  threats.steps = g_new(guint, threats.length + 1);
  threats.hits = g_new0(guint64, (threats.length / 64 + 1) * block + 1);
  for (guint c = 0, t = 0; c < choices->len; c++) {
    const ThreatenedChoice *choice = &g_array_index(choices, ThreatenedChoice, c);
    if (!(choice->any.chains & own))
      continue;
    for (guint i = 0; i < threats.width; i++) {
      /* Its own chain has failed whenever this is read, so it stands in for missing inputs. */
      guint64 chains = i < choice->gate->n_inputs ? of_nodes[choice->gate->inputs[i]].chains : own;
      guint64 *hits = threats.hits + t / 64 * block + (gsize)i * MOST_RESERVED;
      for (; chains != 0; chains &= chains - 1)
        hits[__builtin_ctzll(chains)] |= G_GUINT64_CONSTANT(1) << t % 64;
    }
    threats.steps[t++] = choice->any.step;
  }
  return threats;
}

void hf_sparse_pass_find_threats(HfSparsePass *sparse, const HfCircuit *circuit)
{
  const guint size = hf_circuit_size(circuit);
  g_autofree Weakness *of_nodes = g_new0(Weakness, size);
  for (guint s = 0; s < sparse->steps->len; s++) {
    const SparseStep *step = &g_array_index(sparse->steps, SparseStep, s);
    if (step->bit < sparse->n_reserved)
      of_nodes[step->event] = (Weakness){G_GUINT64_CONSTANT(1) << step->bit, s};
  }
  for (guint node = circuit->n_events; node < size; node++) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    of_nodes[node] = join_inputs(gate, gate->type, of_nodes);
  }
  g_autoptr(GArray) choices = list_choices(circuit, of_nodes);
  for (guint bit = 0; bit < sparse->n_reserved; bit++)
    sparse->threats[bit] = gather_threats(choices, of_nodes, bit);
}
