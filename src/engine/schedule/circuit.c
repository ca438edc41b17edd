#include "engine/schedule/circuit.h"

#include <stdlib.h>
#include <string.h>

static guint hash_gate(gconstpointer data)
{
  const HfGate *gate = data;
  guint hash = gate->type;
  for (guint i = 0; i < gate->n_inputs; i++)
    hash = (hash ^ gate->inputs[i]) * 0x01000193U + (hash >> 15);
  return hash;
}

static gboolean equal_gates(gconstpointer a, gconstpointer b)
{
  const HfGate *x = a, *y = b;
  return x->type == y->type && x->n_inputs == y->n_inputs &&
         memcmp(x->inputs, y->inputs, x->n_inputs * sizeof *x->inputs) == 0;
}

HfCircuit *hf_circuit_new(HfEvent *events, guint n_events, const HfRiskIndex *risks)
{
  HfCircuit *circuit = g_new(HfCircuit, 1);
  circuit->n_events = n_events;
  circuit->events = events;
  circuit->risks = risks;
  circuit->gates = g_ptr_array_new_with_free_func(g_free);
  circuit->required = g_array_new(FALSE, FALSE, sizeof(guint));
  circuit->unique = g_hash_table_new(hash_gate, equal_gates);
  return circuit;
}

void hf_circuit_free(HfCircuit *circuit)
{
  g_hash_table_unref(circuit->unique);
  g_array_unref(circuit->required);
  g_ptr_array_unref(circuit->gates);
  g_free(circuit->events);
  g_free(circuit);
}

guint hf_circuit_join(HfCircuit *circuit, HfGateType type, guint rank, GArray *inputs)
{
  guint neutral = type == HF_GATE_ALL ? HF_ALWAYS : HF_NEVER;
  guint decisive = type == HF_GATE_ALL ? HF_NEVER : HF_ALWAYS;
  g_autofree HfGate *gate = g_malloc(sizeof *gate + inputs->len * sizeof *gate->inputs);
  *gate = (HfGate){.type = type, .rank = rank};
  gboolean decided = FALSE;
  g_array_sort(inputs, hf_index_compare);
  for (guint i = 0; i < inputs->len; i++) {
    guint node = g_array_index(inputs, guint, i);
    guint *last = gate->n_inputs > 0 ? &gate->inputs[gate->n_inputs - 1] : NULL;
    decided = decided || node == decisive;
    if (node == neutral || (last && node == *last))
      continue;
    /* An event implies the earlier ones of its chain. */
    if (last && node < circuit->n_events && circuit->events[node].chain <= *last)
      *last = type == HF_GATE_ALL ? node : *last;
    else
      gate->inputs[gate->n_inputs++] = node;
  }
  g_array_set_size(inputs, 0);
  if (decided)
    return decisive;
  if (gate->n_inputs <= 1)
    return gate->n_inputs == 1 ? gate->inputs[0] : neutral;

  gpointer known;
  if (g_hash_table_lookup_extended(circuit->unique, gate, NULL, &known))
    return GPOINTER_TO_UINT(known);
  guint node = hf_circuit_size(circuit);
  g_hash_table_insert(circuit->unique, gate, GUINT_TO_POINTER(node));
  g_ptr_array_add(circuit->gates, g_steal_pointer(&gate));
  return node;
}

gboolean *hf_circuit_in_use(const HfCircuit *circuit)
{
  gboolean *used = g_new0(gboolean, hf_circuit_size(circuit) + 1);
  for (guint i = 0; i < circuit->required->len; i++)
    used[hf_circuit_required(circuit, i)] = TRUE;
  for (guint node = hf_circuit_size(circuit); node-- > circuit->n_events;) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    for (guint i = 0; used[node] && i < gate->n_inputs; i++)
      used[gate->inputs[i]] = TRUE;
  }
  return used;
}

HfGraph *hf_circuit_readers(const HfCircuit *circuit)
{
  guint size = hf_circuit_size(circuit);
  g_autofree gboolean *used = hf_circuit_in_use(circuit);
  HfGraph *graph = g_new(HfGraph, 1);
  graph->n_vertices = size;
  graph->first = g_new0(guint, size + 2);
  for (guint node = circuit->n_events; node < size; node++)
    for (guint i = 0; used[node] && i < hf_circuit_gate(circuit, node)->n_inputs; i++)
      graph->first[hf_circuit_gate(circuit, node)->inputs[i] + 2]++;
  for (guint node = 0; node < size; node++)
    graph->first[node + 2] += graph->first[node + 1];
  graph->arcs = g_new(HfArc, graph->first[size + 1] + 1);
  for (guint node = circuit->n_events; node < size; node++)
    for (guint i = 0; used[node] && i < hf_circuit_gate(circuit, node)->n_inputs; i++)
      graph->arcs[graph->first[hf_circuit_gate(circuit, node)->inputs[i] + 1]++] = (HfArc){node, i};
  return graph;
}

HfChance *hf_circuit_chances(const HfCircuit *circuit, const double *faults)
{
  HfChance *chances = g_new(HfChance, circuit->n_events + 1);
  for (guint e = 0; e < circuit->n_events; e++) {
    chances[e] = HF_CHANCE_CERTAIN;
    for (guint r = circuit->events[e].first_fault; r <= circuit->events[e].last_fault; r++)
      chances[e] = hf_chance_both(chances[e], (HfChance){1 - faults[r], faults[r]});
  }
  return chances;
}

HfCircuit *hf_circuit_without_risks(const HfCircuit *circuit)
{
  const guint size = hf_circuit_size(circuit), n = circuit->n_events;
  HfCircuit *rest =
      hf_circuit_new(g_memdup2(circuit->events, n * sizeof(HfEvent)), n, circuit->risks);
  g_autofree guint *becomes = g_new0(guint, size + 1);
  g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint e = 0; e < n; e++)
    becomes[e] = hf_circuit_is_risk(circuit, e) ? HF_ALWAYS : e;
  for (guint node = n; node < size; node++) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    for (guint i = 0; i < gate->n_inputs; i++)
      g_array_append_val(inputs, becomes[gate->inputs[i]]);
    becomes[node] = hf_circuit_join(rest, gate->type, gate->rank, inputs);
  }
  g_autofree gboolean *listed = g_new0(gboolean, size + 1);
  for (guint i = 0; i < circuit->required->len; i++) {
    const guint node = becomes[hf_circuit_required(circuit, i)];
    if (node != HF_ALWAYS && !listed[node]) {
      listed[node] = TRUE;
      g_array_append_val(rest->required, node);
    }
  }
  return rest;
}

static guint find_leader(guint *leaders, guint node)
{
  while (leaders[node] != node)
    node = leaders[node] = leaders[leaders[node]];
  return node;
}

/* For each node in use, the number of its part. Returns how many parts there are. */
static guint number_parts(const HfCircuit *circuit, const gboolean *used, guint *part_of)
{
  guint size = hf_circuit_size(circuit), n_parts = 0;
  g_autofree guint *leaders = g_new(guint, size + 1);
  for (guint node = 0; node < size; node++) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    leaders[node] = gate ? node : circuit->events[node].chain;
    part_of[node] = HF_NO_INDEX;
    for (guint i = 0; gate && used[node] && i < gate->n_inputs; i++)
      leaders[find_leader(leaders, gate->inputs[i])] = node;
  }
  for (guint node = 0; node < size; node++) {
    guint leader = find_leader(leaders, node);
    if (used[node] && part_of[leader] == HF_NO_INDEX)
      part_of[leader] = n_parts++;
    part_of[node] = part_of[leader];
  }
  return n_parts;
}

static int compare_ranks(gconstpointer a, gconstpointer b, gpointer circuit)
{
  const HfGate *x = hf_circuit_gate(circuit, *(const guint *)a);
  const HfGate *y = hf_circuit_gate(circuit, *(const guint *)b);
  return hf_index_compare(&(guint){x ? x->rank : 0}, &(guint){y ? y->rank : 0});
}

GPtrArray *hf_circuit_split(const HfCircuit *circuit, const gboolean *mandatory)
{
  guint size = hf_circuit_size(circuit);
  g_autofree gboolean *used = hf_circuit_in_use(circuit);
  g_autofree guint *part_of = g_new0(guint, size + 1);
  g_autofree guint *local = g_new0(guint, size + 1);
  guint n_parts = number_parts(circuit, used, part_of);
  g_autofree guint *n_events = g_new0(guint, n_parts + 1);
  for (guint e = 0; e < circuit->n_events; e++)
    if (used[e])
      local[e] = n_events[part_of[e]]++;
  GPtrArray *parts = g_ptr_array_new_full(n_parts, (GDestroyNotify)hf_circuit_free);
  for (guint p = 0; p < n_parts; p++)
    g_ptr_array_add(parts,
                    hf_circuit_new(g_new(HfEvent, n_events[p]), n_events[p], circuit->risks));

  guint chain = HF_NO_INDEX, first_fault = 0;
  for (guint e = 0; e < circuit->n_events; e++) {
    const HfEvent *event = &circuit->events[e];
    if (event->chain == e) {
      chain = HF_NO_INDEX;
      first_fault = event->first_fault;
    }
    if (mandatory[event->last_fault])
      first_fault = event->last_fault + 1;
    if (!used[e])
      continue;
    HfCircuit *part = parts->pdata[part_of[e]];
    chain = MIN(chain, local[e]);
    part->events[local[e]] =
        (HfEvent){chain, first_fault, event->last_fault, event->owner, event->time};
    first_fault = event->last_fault + 1;
  }

  g_autoptr(GArray) inputs = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint node = circuit->n_events; node < size; node++) {
    const HfGate *gate = hf_circuit_gate(circuit, node);
    if (!used[node])
      continue;
    for (guint i = 0; i < gate->n_inputs; i++)
      g_array_append_val(inputs, local[gate->inputs[i]]);
    local[node] = hf_circuit_join(parts->pdata[part_of[node]], gate->type, gate->rank, inputs);
  }
  for (guint i = 0; i < circuit->required->len; i++) {
    guint node = hf_circuit_required(circuit, i);
    g_array_append_val(((HfCircuit *)parts->pdata[part_of[node]])->required, local[node]);
  }
  for (guint p = 0; p < n_parts; p++)
    g_array_sort_with_data(((HfCircuit *)parts->pdata[p])->required, compare_ranks,
                           parts->pdata[p]);
  return parts;
}
