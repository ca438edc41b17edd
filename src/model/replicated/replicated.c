#include "model/replicated/replicated.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/edit.h"
#include "model/graph.h"
#include "model/replicated/losses.h"

/* Times beyond these would overflow or vanish when they are summed and inverted. */
#define LONGEST_TIME 1e150
#define SHORTEST_TIME 1e-150

guint hf_replicated_capacity(const HfNode *node)
{
  if (node->role != HF_ROLE_SERVER)
    return 0;
  if (isnan(node->cores))
    return HF_UNLIMITED_COPIES;
  return (guint)fmin(floor(node->cores * (1 - node->utilization) + 1e-9), HF_UNLIMITED_COPIES);
}

HfKey hf_replicated_control(const HfModel *model)
{
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    const HfNode *node = hf_model_node_at(model, i);
    if (node->role == HF_ROLE_CONTROL)
      return node->base.key;
  }
  return HF_NO_KEY;
}

static void start(HfModel *model)
{
  HfNode *control = (HfNode *)hf_model_add_named(model, HF_TAG_NODE, NULL);
  control->role = HF_ROLE_CONTROL;
  hf_assign_text(&control->base.id, "CN");

  HfNode *server = (HfNode *)hf_model_add_named(model, HF_TAG_NODE, "S");
  server->role = HF_ROLE_SERVER;
  server->failure_rate = 1e-4;

  HfLink *link = (HfLink *)hf_model_add_named(model, HF_TAG_LINK, "L");
  link->from = control->base.key;
  link->to = server->base.key;

  HfTask *task = (HfTask *)hf_model_add_named(model, HF_TAG_TASK, "T");
  task->work = 100;

  const HfElement *strategy = hf_model_add_named(model, HF_TAG_STRATEGY, NULL);
  HfCopy *copy = hf_model_add_copy(model, strategy->key);
  copy->task = task->base.key;
  copy->node = server->base.key;
}

static void check_nodes(const HfModel *model, double total_work, GArray *problems)
{
  const HfElement *control = hf_model_get(model, hf_replicated_control(model));
  if (!control)
    hf_problems_add(problems, HF_NO_KEY, HF_NO_KEY,
                    _("The network has no control node. Give one node the role “control”."));

  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    const HfNode *node = hf_model_node_at(model, i);
    if (control && node->role == HF_ROLE_CONTROL && node->base.key != control->key)
      hf_problems_add(problems, node->base.key, HF_NO_KEY,
                      _("%s and %s both have the role “control”, but a network has only one "
                        "control node."),
                      control->id, node->base.id);

    double time = total_work / node->speed;
    if (node->role == HF_ROLE_SERVER && total_work > 0 &&
        !(time >= SHORTEST_TIME && time <= LONGEST_TIME))
      hf_problems_add(problems, node->base.key, HF_NO_KEY,
                      _("The speed of server %s is so far from the tasks’ work that their running "
                        "times cannot be computed."),
                      node->base.id);
  }
}

void hf_replicated_find_base_problems(const HfModel *model, GArray *problems)
{
  double total_work = hf_workflow_total_work(model);

  check_nodes(model, total_work, problems);
  if (hf_model_count(model, HF_TAG_TASK) == 0)
    hf_problems_add(problems, HF_NO_KEY, HF_NO_KEY, _("The workflow has no task yet."));
  else if (total_work == 0)
    hf_problems_add(problems, hf_model_first(model, HF_TAG_TASK), HF_NO_KEY,
                    _("The work of every task is 0. Give at least one task some work."));
}

static void check_server(const HfNode *node, guint load, gboolean connected,
                         const HfElement *strategy, GArray *problems)
{
  guint capacity = hf_replicated_capacity(node);

  if (node->role != HF_ROLE_SERVER)
    hf_problems_add(problems, node->base.key, strategy->key,
                    _("%s is no server, but strategy %s gives it a copy."), node->base.id,
                    strategy->id);
  else if (load > capacity)
    hf_problems_add(problems, node->base.key, strategy->key,
                    ngettext("Server %s is over capacity: strategy %s gives it %u copy, but its "
                             "cores and utilization leave room for %u.",
                             "Server %s is over capacity: strategy %s gives it %u copies, but its "
                             "cores and utilization leave room for %u.",
                             load),
                    node->base.id, strategy->id, load, capacity);
  if (!connected)
    hf_problems_add(problems, node->base.key, strategy->key,
                    _("Server %s has a copy in strategy %s, but is cut off from the control node."),
                    node->base.id, strategy->id);
}

/* `connected` is NULL without a control node, which is a problem of its own. */
static void check_strategy(const HfModel *model, const HfElement *strategy,
                           const gboolean *connected, GArray *problems)
{
  guint n_tasks = hf_model_count(model, HF_TAG_TASK), n_nodes = hf_model_count(model, HF_TAG_NODE);
  g_autoptr(GArray) copies = hf_model_children(model, strategy->key);
  g_autofree gboolean *placed = g_new0(gboolean, n_tasks);
  g_autofree guint *load = g_new0(guint, n_nodes);
  g_autofree guint64 *pairs = g_new(guint64, copies->len);
  g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);

  for (guint i = 0; i < copies->len; i++) {
    const HfCopy *copy = hf_model_get_copy(model, g_array_index(copies, HfKey, i));
    guint task = hf_model_index(model, copy->task), node = hf_model_index(model, copy->node);
    placed[task] = TRUE;
    load[node]++;
    pairs[i] = (guint64)task * n_nodes + node;
    if (!g_hash_table_add(seen, &pairs[i]))
      hf_problems_add(problems, copy->task, strategy->key,
                      _("Task %s has two copies on server %s in strategy %s."),
                      hf_model_get(model, copy->task)->id, hf_model_get(model, copy->node)->id,
                      strategy->id);
  }
  for (guint i = 0; i < n_tasks; i++) {
    const HfElement *task = hf_model_at(model, HF_TAG_TASK, i);
    if (!placed[i])
      hf_problems_add(problems, task->key, strategy->key, _("Task %s has no copy in “%s”."),
                      task->id, strategy->id);
  }
  for (guint i = 0; i < n_nodes; i++)
    if (load[i] > 0)
      check_server(hf_model_node_at(model, i), load[i], !connected || connected[i], strategy,
                   problems);
}

static void find_problems(const HfModel *model, GArray *problems)
{
  guint n_strategies = hf_model_count(model, HF_TAG_STRATEGY);
  HfKey control = hf_replicated_control(model);
  g_autofree gboolean *connected = NULL;

  hf_replicated_find_base_problems(model, problems);
  if (n_strategies == 0)
    hf_problems_add(problems, HF_NO_KEY, HF_NO_KEY,
                    _("There is no strategy yet. Give each task a copy on a server."));
  if (control != HF_NO_KEY) {
    g_autoptr(HfGraph) network = hf_graph_network(model);
    connected = hf_graph_reachable(network, hf_model_index(model, control));
  }
  for (guint i = 0; i < n_strategies; i++)
    check_strategy(model, hf_model_at(model, HF_TAG_STRATEGY, i), connected, problems);
}

const HfKindInfo hf_replicated_kind = {
    .kind = HF_KIND_REPLICATED,
    .name = "replicated-task",
    .title = N_("Replicated Task"),
    .question = N_("How likely is a workflow to finish on servers that fail, and how soon?"),
    .start = start,
    .find_problems = find_problems,
    .find_losses = hf_replicated_find_losses,
    .take_down = hf_replicated_take_down,
    .roles = HF_ALL_ROLES,
    .needs_control_node = TRUE,
};
