#include "engine/schedule/structure.h"

enum { IN_CONE = 1, HOLDS = 2, ON_PATH = 4 };

static void find_cone(HfCircuitStructure *self, guint goal)
{
  GArray *cone = self->cone;

  for (guint i = 0; i < cone->len; i++)
    self->marks[g_array_index(cone, guint, i)] = 0;
  g_array_index(g_array_set_size(cone, 1), guint, 0) = hf_circuit_required(self->circuit, goal);
  for (guint i = 0; i < cone->len; i++) {
    const HfGate *gate = hf_circuit_gate(self->circuit, g_array_index(cone, guint, i));
    for (guint j = 0; gate && j < gate->n_inputs; j++) {
      if (!self->marks[gate->inputs[j]])
        g_array_append_vals(cone, &gate->inputs[j], 1);
      self->marks[gate->inputs[j]] = IN_CONE;
    }
  }
  g_array_sort(cone, hf_index_compare);
  self->base.steps += 10.0 * cone->len;
  self->goal = goal;
}

static gboolean holds(const HfCircuitStructure *self, guint node, const double *strikes)
{
  const HfGate *gate = hf_circuit_gate(self->circuit, node);
  guint count = 0;

  if (!gate)
    return self->hazards[node] == 0 ||
           strikes[self->circuit->events[node].chain] > self->hazards[node];
  for (guint i = 0; i < gate->n_inputs; i++)
    count += (self->marks[gate->inputs[i]] & HOLDS) != 0;
  return gate->type == HF_GATE_ALL ? count == gate->n_inputs : count > 0;
}

/* Up the cone to see what holds, and down again through one input of each choice. */
static gboolean find_path(HfStructure *structure, guint goal, const double *strikes, GArray *path)
{
  HfCircuitStructure *self = (HfCircuitStructure *)structure;
  guint8 *marks = self->marks;
  guint top = hf_circuit_required(self->circuit, goal), chain = HF_NO_INDEX;

  if (goal != self->goal)
    find_cone(self, goal);
  const guint *cone = (const guint *)self->cone->data;
  structure->steps += 2.0 * self->cone->len;
  for (guint i = 0; i < self->cone->len; i++)
    marks[cone[i]] = IN_CONE | (holds(self, cone[i], strikes) ? HOLDS : 0);
  if (!(marks[top] & HOLDS))
    return FALSE;
  marks[top] |= ON_PATH;
  for (guint i = self->cone->len; i-- > 0;) {
    const HfGate *gate = hf_circuit_gate(self->circuit, cone[i]);
    if (!(marks[cone[i]] & ON_PATH))
      continue;
    /* Of a chain, the last event comes first and implies the others. */
    if (!gate && self->circuit->events[cone[i]].chain != chain)
      hf_path_add(path, strikes, chain = self->circuit->events[cone[i]].chain,
                  self->hazards[cone[i]]);
    for (guint j = 0; gate && j < gate->n_inputs; j++) {
      if (!(marks[gate->inputs[j]] & HOLDS))
        continue;
      marks[gate->inputs[j]] |= ON_PATH;
      if (gate->type == HF_GATE_ANY)
        break;
    }
  }
  return TRUE;
}

HfCircuitStructure *hf_circuit_structure_new(const HfCircuit *circuit, const double *hazards)
{
  guint n = circuit->n_events;
  HfCircuitStructure *self = g_new(HfCircuitStructure, 1);

  *self = (HfCircuitStructure){.base = {.n_events = n,
                                        .n_drawn = n,
                                        .n_groups = 1,
                                        .first_goal = self->first_goal,
                                        .find_path = find_path},
                               .circuit = circuit,
                               .first_goal = {0, circuit->required->len},
                               .hazards = g_new0(double, n + 1),
                               .goal = HF_NO_INDEX,
                               .cone = g_array_new(FALSE, FALSE, sizeof(guint)),
                               .marks = g_new0(guint8, hf_circuit_size(circuit) + 1)};
  for (guint e = 0; e < n; e++)
    self->hazards[e] = (circuit->events[e].chain == e ? 0 : self->hazards[e - 1]) + hazards[e];
  return self;
}

void hf_circuit_structure_free(HfCircuitStructure *structure)
{
  g_array_unref(structure->cone);
  g_free(structure->hazards);
  g_free(structure->marks);
  g_free(structure);
}
