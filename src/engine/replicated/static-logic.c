/* Each set of servers that holds the copies of some task is a goal: one of them must reach the
 * control node. The chances are those by the end of the run without failures. */
#include "engine/replicated/static-logic.h"

#include "engine/cuts/routes.h"
#include "engine/replicated/system.h"
#include "model/replicated/replicated.h"

typedef struct {
  HfStructure base;
  guint first_goal[2];
  GPtrArray *goals; /* GBytes: the indices of nodes, rising */
  guint control;
  HfGraph *network;
  HfLife *lives;
  HfRouter router;
} CopyStructure;

static gboolean find_path(HfStructure *structure, guint goal, const double *strikes, GArray *path)
{
  CopyStructure *self = (CopyStructure *)structure;
  gsize size = 0;
  const guint *servers = g_bytes_get_data(self->goals->pdata[goal], &size);
  const HfRoute route = {servers, size / sizeof *servers, NULL, self->control, 1};

  return hf_router_add(&self->router, self->control, 1, strikes, path) &&
         hf_router_find(&self->router, &route, strikes, path);
}

static void free_structure(HfStructure *structure)
{
  CopyStructure *self = (CopyStructure *)structure;

  hf_router_clear(&self->router);
  g_ptr_array_unref(self->goals);
  hf_graph_free(self->network);
  g_free(self->lives);
  g_free(self);
}

static GPtrArray *list_goals(const HfModel *model, HfKey strategy)
{
  const guint n_tasks = hf_model_count(model, HF_TAG_TASK);
  g_autoptr(GArray) copies = hf_model_children(model, strategy);
  g_autofree guint *ends = g_new0(guint, 2 * (gsize)copies->len + 1);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_bytes_hash, g_bytes_equal);
  GPtrArray *goals = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);

  for (gsize i = 0; i < copies->len; i++) {
    const HfCopy *copy = hf_model_get_copy(model, g_array_index(copies, HfKey, i));
    ends[2 * i] = hf_model_index(model, copy->task);
    ends[2 * i + 1] = n_tasks + hf_model_index(model, copy->node);
  }
  g_autoptr(HfGraph) held =
      hf_graph_from_ends(n_tasks + hf_model_count(model, HF_TAG_NODE), ends, copies->len);
  for (guint task = 0; task < n_tasks; task++) {
    const guint n = held->first[task + 1] - held->first[task];
    guint *servers = g_new0(guint, n);
    for (guint i = 0; i < n; i++)
      servers[i] = held->arcs[held->first[task] + i].vertex - n_tasks;
    qsort(servers, n, sizeof *servers, hf_index_compare);
    g_autoptr(GBytes) goal = g_bytes_new_take(servers, n * sizeof *servers);
    if (g_hash_table_contains(seen, goal))
      continue;
    g_hash_table_add(seen, goal);
    g_ptr_array_add(goals, g_steal_pointer(&goal));
  }
  return goals;
}

HfStaticLogic hf_replicated_static_logic(const HfModel *model, HfKey strategy)
{
  const guint n = hf_model_count(model, HF_TAG_NODE) + hf_model_count(model, HF_TAG_LINK);
  CopyStructure *self = g_new(CopyStructure, 1);

  *self = (CopyStructure){.base = {.n_events = n,
                                   .n_groups = 1,
                                   .first_goal = self->first_goal,
                                   .find_path = find_path},
                          .goals = list_goals(model, strategy),
                          .control = hf_model_index(model, hf_replicated_control(model)),
                          .network = hf_graph_network(model),
                          .lives = g_new(HfLife, n)};
  self->first_goal[1] = self->goals->len;
  for (guint i = 0; i < n; i++)
    self->lives[i] = hf_life_with_rate(HF_STATIC_HAZARD);
  self->router = hf_router_new(self->network, self->lives, NULL, &self->base);

  g_autoptr(HfSystem) system = hf_system_new(model);
  g_autoptr(HfCopyList) copies = hf_copy_list_new(system, model, strategy);
  const double time = hf_copy_list_time(system, copies, HF_FASTEST_COPIES, NULL);
  return (HfStaticLogic){&self->base, free_structure, hf_event_chances(model, time)};
}
