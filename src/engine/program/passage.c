#include "engine/program/passage.h"

#include "engine/program/risk-steps.h"

typedef struct {
  HfPassage *passage;
  guint8 *slots;     /* by node; HF_NO_SLOT before it enters */
  guint *links_left; /* by node */
  guint64 used;      /* a bit for each slot */
} PassagePlanner;

static void leave_if_done(PassagePlanner *planner, HfStep *step, guint node)
{
  if (planner->links_left[node] > 0)
    return;
  step->leaving[step->leaving[0] != HF_NO_SLOT] = planner->slots[node];
  planner->used &= ~(G_GUINT64_CONSTANT(1) << planner->slots[node]);
}

static void append_step(PassagePlanner *planner, HfStep *step)
{
  step->width = __builtin_popcountll(planner->used);
  planner->passage->steps[planner->passage->n_steps++] = *step;
  step->node = HF_NO_INDEX;
  step->entering = step->leaving[0] = step->leaving[1] = HF_NO_SLOT;
}

static void plan_node(PassagePlanner *planner, const HfGraph *graph, guint node)
{
  guint8 slot = __builtin_ctzll(~planner->used);
  planner->slots[node] = slot;
  planner->used |= G_GUINT64_CONSTANT(1) << slot;
  planner->passage->n_slots = MAX(planner->passage->n_slots, slot + 1U);
  HfStep step = {node, HF_NO_INDEX, slot, slot, slot, .leaving = {HF_NO_SLOT, HF_NO_SLOT}};

  /* The links that let a neighbour leave come first, to keep the frontier narrow. */
  for (guint pass = 0; pass < 2; pass++)
    for (guint a = graph->first[node]; a < graph->first[node + 1]; a++) {
      guint other = graph->arcs[a].vertex, left = planner->links_left[other];
      if (planner->slots[other] == HF_NO_SLOT || (pass == 0 ? left != 1 : left == 0))
        continue;
      step.link = graph->n_vertices + graph->arcs[a].edge;
      step.to = planner->slots[other];
      planner->links_left[other]--;
      planner->links_left[node]--;
      leave_if_done(planner, &step, other);
      leave_if_done(planner, &step, node);
      append_step(planner, &step);
    }
  if (step.node != HF_NO_INDEX) {
    leave_if_done(planner, &step, node);
    append_step(planner, &step);
  }
}

static void plan_steps(HfPassage *passage, const HfInstance *instance, const guint *order)
{
  const HfGraph *graph = &instance->graph;
  g_autofree guint8 *slots = g_new(guint8, instance->n_nodes);
  g_autofree guint *links_left = g_new(guint, instance->n_nodes);
  for (guint node = 0; node < instance->n_nodes; node++) {
    slots[node] = HF_NO_SLOT;
    links_left[node] = graph->first[node + 1] - graph->first[node];
  }
  passage->steps = g_new(HfStep, hf_instance_size(instance));
  PassagePlanner planner = {passage, slots, links_left, 0};
  for (guint i = 0; i < instance->n_nodes; i++)
    plan_node(&planner, graph, order[i]);
}

static guint group_planes(HfPassage *passage, const HfInstance *instance)
{
  passage->n_groups = instance->demands->len;
  passage->groups = g_new(HfPlaneGroup, passage->n_groups);
  guint n_planes = 0;
  for (guint i = 0; i < passage->n_groups; i++) {
    const HfDemand *demand = hf_instance_demand(instance, i);
    gboolean has_terminals = demand->terminals->len > 0;
    passage->groups[i] = (HfPlaneGroup){n_planes, 1 + demand->needs->len, has_terminals};
    n_planes += passage->groups[i].count;
  }
  return n_planes;
}

/* `also` is one more mask to enter the plane in, or NULL. */
static HfPlane *fill_plane(HfPassage *passage, guint index, const GArray *nodes,
                           const guint *entry_step, guint64 *also)
{
  guint stride = passage->n_slots + 1, per_word = 64 / stride;
  HfPlane *plane = &passage->planes[index];
  *plane = (HfPlane){passage->shape.label_words + index / per_word, index % per_word * stride, 0};
  guint64 bit = G_GUINT64_CONSTANT(1) << plane->shift;
  passage->all_planes[plane->word] |= bit;
  if (also)
    also[plane->word] |= bit;
  for (guint i = 0; i < nodes->len; i++) {
    guint node = hf_index_at(nodes, i);
    guint64 *marks = &passage->storage[(gsize)node * passage->shape.words];
    marks[plane->word] |= bit;
    passage->steps[entry_step[node]].marks = marks;
    plane->last_step = MAX(plane->last_step, entry_step[node]);
  }
  return plane;
}

static int compare_planes(gconstpointer a, gconstpointer b)
{
  guint left = ((const HfPlane *)a)->last_step, right = ((const HfPlane *)b)->last_step;
  return (left > right) - (left < right);
}

HfPassage *hf_passage_new(const HfInstance *instance, const guint *order)
{
  HfPassage *passage = g_new0(HfPassage, 1);
  g_autofree guint *entry_step = g_new0(guint, instance->n_nodes);
  plan_steps(passage, instance, order);
  guint n_planes = group_planes(passage, instance), per_word = 64 / (passage->n_slots + 1);

  HfStateShape *shape = &passage->shape;
  shape->label_bits = passage->n_slots < 16 ? 4 : 8;
  shape->label_words = (passage->n_slots * shape->label_bits + 63) / 64;
  shape->words = shape->label_words + (n_planes + per_word - 1) / per_word;
  shape->terminals_only = n_planes == 1;
  guint last_planes = (n_planes - 1) % per_word + 1;
  if (shape->words > HF_MAX_STATE_WORDS ||
      (instance->risks &&
       !hf_passage_add_risks(passage, instance->risks,
                             (shape->words - 1) * 64 + last_planes * (passage->n_slots + 1)))) {
    hf_passage_free(passage);
    return NULL;
  }
  for (guint step = 0; step < passage->n_steps; step++)
    if (passage->steps[step].node != HF_NO_INDEX)
      entry_step[passage->steps[step].node] = step;

  passage->planes = g_new(HfPlane, n_planes);
  passage->storage = g_new0(guint64, ((gsize)instance->n_nodes + 3) * shape->words);
  passage->all_planes = &passage->storage[(gsize)instance->n_nodes * shape->words];
  passage->terminal_planes = passage->all_planes + shape->words;
  if (hf_instance_has_trial(instance))
    passage->trial_planes = passage->terminal_planes + shape->words;
  for (guint i = 0, index = 0; i < passage->n_groups; i++) {
    const HfDemand *demand = hf_instance_demand(instance, i);
    fill_plane(passage, index++, demand->terminals, entry_step, passage->terminal_planes);
    for (guint j = 0; j < demand->needs->len; j++) {
      const HfNeed *need = hf_demand_need(demand, j);
      HfPlane *plane = fill_plane(passage, index++, need->nodes, entry_step,
                                  need->on_trial ? passage->trial_planes : NULL);
      if (need->on_trial)
        plane->last_step = passage->n_steps - 1;
    }
    qsort(&passage->planes[passage->groups[i].first + 1], demand->needs->len, sizeof(HfPlane),
          compare_planes);
  }
  return passage;
}

void hf_passage_free(HfPassage *passage)
{
  g_free(passage->steps);
  g_free(passage->planes);
  g_free(passage->groups);
  g_free(passage->storage);
  g_free(passage->risk_storage);
  g_free(passage);
}
