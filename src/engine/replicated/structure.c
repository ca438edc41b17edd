#include "engine/replicated/structure.h"

#include "engine/replicated/hazards.h"

/* From one pace to the next, a cut gets at most about this many times as likely. */
#define PACE_STEP 30.0
/* Up to this, the slowest pace serves for all. */
#define ONE_PACE 4.0

static gboolean add_shortest_route(HfTaskStructure *self, guint node, double time,
                                   const double *strikes, GArray *path)
{
  const HfSystem *system = self->system;
  for (; node != 0; node = system->nodes[node].parent, self->base.steps += 2)
    if (!hf_router_add(&self->router, node, time, strikes, path) ||
        !hf_router_add(&self->router, system->n_nodes + system->nodes[node].uplink, time, strikes,
                       path))
      return FALSE;
  return TRUE;
}

static gboolean find_path(HfStructure *structure, guint goal, const double *strikes, GArray *path)
{
  HfTaskStructure *self = (HfTaskStructure *)structure;
  const HfSystem *system = self->system;
  guint task = goal % system->n_tasks, mark = path->len;

  if (structure->in_turn && goal != task)
    return TRUE;
  double start =
      structure->in_turn ? hf_system_start(system, task, self->finish) : self->starts[goal];
  for (guint copy = self->copies->first[task]; copy < self->copies->first[task + 1]; copy++) {
    const HfSystemServer *server = &system->servers[self->copies->servers[copy]];
    double time = self->finish[task] = start + system->tasks[task].work / server->speed;
    double own = hf_task_hazard(&system->tasks[task], time, NULL);
    structure->steps++;
    if (hf_router_add(&self->router, 0, time, strikes, path) &&
        hf_path_add(path, strikes, structure->n_drawn + copy, own)) {
      guint common = path->len;
      if (add_shortest_route(self, server->node, time, strikes, path))
        return TRUE;
      g_array_set_size(path, common);
      if (!server->one_path &&
          hf_router_find(&self->router, &(HfRoute){&server->node, 1, NULL, 0, time}, strikes, path))
        return TRUE;
    }
    g_array_set_size(path, mark);
  }
  return FALSE;
}

/* The highest power of the time by which a hazard grows before `end`, and at least 1. */
static double steepest_growth(const HfSystem *system, double end)
{
  double power = 1;

  for (guint i = 0; system->ages && i < hf_system_n_events(system); i++) {
    HfLife life = hf_system_event(system, i).life;
    if (hf_life_ages(life))
      power = fmax(power, 1 + (life.shape - 1) * end / (life.age + end));
  }
  return power;
}

static void choose_paces(HfTaskStructure *self)
{
  const HfSystem *system = self->system;
  guint n = system->n_tasks;
  g_autofree double *fast = g_new0(double, n);
  g_autofree double *slow = g_new0(double, n);
  double growth = 0; /* the logarithm of how much likelier the slowest pace makes a cut */

  hf_copy_list_time(system, self->copies, HF_FASTEST_COPIES, fast);
  double end = hf_copy_list_time(system, self->copies, HF_SLOWEST_COPIES, slow);
  for (guint task = 0; task < n; task++) {
    double delay = hf_system_start(system, task, slow) - hf_system_start(system, task, fast);
    guint members = (self->copies->first[task + 1] - self->copies->first[task]) << !system->is_tree;
    growth = fmax(growth, members * log1p(delay / fast[task]));
  }
  growth *= steepest_growth(system, end);
  guint steps =
      growth <= log(ONE_PACE) ? 0 : (guint)fmin(ceil(growth / log(PACE_STEP)), HF_MOST_PACES - 1);
  self->base.n_groups = steps + 1;
  self->starts = g_new(double, (gsize)n *(steps + 1));
  for (guint pace = 0; pace <= steps; pace++) {
    self->first_goal[pace + 1] = (pace + 1) * n;
    for (guint task = 0; task < n; task++) {
      double early = hf_system_start(system, task, fast),
             late = hf_system_start(system, task, slow);
      self->starts[pace * n + task] =
          pace == steps || early == 0 ? late : early * pow(late / early, (double)pace / steps);
    }
  }
}

HfTaskStructure *hf_task_structure_new(const HfSpans *spans, const HfCopyList *copies)
{
  const HfSystem *system = spans->system;
  guint n_elements = hf_system_n_network_events(system), first_risk = system->risk_index->n_others;
  g_autofree guint *ends = g_new0(guint, 2 * (gsize)system->n_links + 1);
  HfTaskStructure *self = g_new(HfTaskStructure, 1);

  for (gsize i = 0; i < system->n_links; i++) {
    ends[2 * i] = system->links[i].from;
    ends[2 * i + 1] = system->links[i].to;
  }
  *self = (HfTaskStructure){.base = {.n_events = spans->count + copies->first[system->n_tasks],
                                     .n_drawn = spans->count,
                                     .first_goal = self->first_goal,
                                     .find_path = find_path},
                            .system = system,
                            .copies = copies,
                            .finish = g_new0(double, system->n_tasks),
                            .graph = hf_graph_from_ends(system->n_nodes, ends, system->n_links),
                            .lives = g_new(HfLife, n_elements),
                            .events = g_new(guint, n_elements)};
  for (guint i = 0; i < n_elements; i++) {
    self->lives[i] = hf_system_event(system, i).life;
    self->events[i] = HF_NO_INDEX;
  }
  for (guint i = spans->count; i-- > 0;)
    self->events[spans->items[i].element] = i;
  self->router = hf_router_new(self->graph, self->lives, self->events, &self->base);
  hf_router_set_risks(&self->router, system->risk_index, self->lives + first_risk,
                      self->events + first_risk);
  choose_paces(self);
  return self;
}

void hf_task_structure_free(HfTaskStructure *structure)
{
  hf_router_clear(&structure->router);
  hf_graph_free(structure->graph);
  g_free(structure->lives);
  g_free(structure->events);
  g_free(structure->starts);
  g_free(structure->finish);
  g_free(structure);
}
