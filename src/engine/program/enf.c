#include "engine/program/enf.h"

#include <glib/gi18n.h>

#include "engine/program/inventory.h"
#include "model/error.h"

#define MAX_NODES 1000 /* which bounds the depth of the recursion */
#define POLL_INTERVAL 4096

/* A cut link, and the chance that its far node had before. */
typedef struct {
  guint link, node;
  HfChance before;
} Cut;

typedef struct {
  const HfModel *model;
  const HfInstance *instance;
  const HfInventory *inventory;
  HfChance *chances;
  gboolean *in_source, *is_cut;
  guint *stock; /* of the source */
  GArray *cuts; /* Cut, along the present branch */
  GArray *tree;
  guint64 max_subnetworks;
  const HfBudget *budget;
  HfEnfResult *result;
} Enf;

gboolean hf_enf_applies(const HfModel *model, GError **error)
{
  if (hf_model_count(model, HF_TAG_RISK) > 0)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("The paper’s method does not apply to a model with shared risks. Use the "
                     "method “auto”."));
  if (hf_model_count(model, HF_TAG_PROGRAM) != 1 ||
      hf_model_program_at(model, 0)->nodes->length != 1)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("The paper’s method, ENF, is for one program on one node. Use the method "
                     "“exact”."));
  return TRUE;
}

static void move_node(Enf *enf, guint node, gboolean into_source)
{
  const guint *own = hf_inventory_row(enf->inventory, enf->inventory->stocks, node);
  enf->in_source[node] = into_source;
  for (guint i = 0; i < enf->inventory->n_entries; i++)
    enf->stock[i] = into_source ? enf->stock[i] + own[i] : enf->stock[i] - own[i];
}

/* The far node of a link that leaves the source, or HF_NO_INDEX. */
static guint far_node(const Enf *enf, guint link)
{
  HfEnds ends = enf->instance->ends[link];
  if (enf->is_cut[link] || enf->in_source[ends.from] == enf->in_source[ends.to])
    return HF_NO_INDEX;
  return enf->in_source[ends.from] ? ends.to : ends.from;
}

/* Eq. (3): that the link and its node are not both up makes the node less likely to be. */
static void cut_link(Enf *enf, guint link, guint node, double not_both)
{
  Cut cut = {link, node, enf->chances[node]};
  g_array_append_val(enf->cuts, cut);
  enf->is_cut[link] = TRUE;
  double link_down = enf->chances[enf->instance->n_nodes + link].down;
  if (not_both > 0)
    enf->chances[node] =
        (HfChance){cut.before.up * link_down / not_both, cut.before.down / not_both};
}

static void restore_links(Enf *enf, guint n_cuts)
{
  for (guint i = enf->cuts->len; i-- > n_cuts;) {
    Cut cut = g_array_index(enf->cuts, Cut, i);
    enf->is_cut[cut.link] = FALSE;
    enf->chances[cut.node] = cut.before;
  }
  g_array_set_size(enf->cuts, n_cuts);
}

static gboolean may_go_on(Enf *enf)
{
  guint64 count = ++enf->result->subnetworks;
  if (count % POLL_INTERVAL != 0)
    return count <= enf->max_subnetworks;
  hf_budget_progress(enf->budget, enf->result->chance.up + enf->result->chance.down);
  return count <= enf->max_subnetworks && !hf_budget_check(enf->budget);
}

/* Eq. (2), for the subnetwork in which `node` has just joined the source over `link`. */
static gboolean decompose(Enf *enf, HfBranch branch, guint link, guint node)
{
  const HfInstance *instance = enf->instance;
  move_node(enf, node, TRUE);
  gboolean runs = hf_inventory_meets(enf->inventory, enf->stock, 0), finished = TRUE;
  guint index = 0, n_cuts = enf->cuts->len;
  if (enf->tree) {
    index = enf->tree->len;
    branch.node = hf_model_at(enf->model, HF_TAG_NODE, node)->key;
    branch.link = link == HF_NO_INDEX ? HF_NO_KEY : hf_model_at(enf->model, HF_TAG_LINK, link)->key;
    branch.end = runs ? HF_BRANCH_RUNS : HF_BRANCH_FAILS;
    g_array_append_val(enf->tree, branch);
  }
  double left = branch.probability;
  for (guint next = 0; !runs && finished && next < instance->n_links; next++) {
    guint far = far_node(enf, next);
    if (far == HF_NO_INDEX)
      continue;
    HfChance both = hf_chance_both(enf->chances[far], enf->chances[instance->n_nodes + next]);
    HfBranch child = {.parent = index, .depth = branch.depth + 1, .probability = left * both.up};
    finished = may_go_on(enf) && decompose(enf, child, next, far);
    cut_link(enf, next, far, both.down);
    left *= both.down;
    if (enf->tree)
      g_array_index(enf->tree, HfBranch, index).end = HF_BRANCH_OPEN;
  }
  if (runs)
    enf->result->chance.up += left;
  else
    enf->result->chance.down += left;
  restore_links(enf, n_cuts);
  move_node(enf, node, FALSE);
  return finished;
}

gboolean hf_enf(const HfModel *model, double mission_time, guint64 max_subnetworks,
                const HfBudget *budget, HfEnfResult *result, GArray *tree, GError **error)
{
  if (!hf_enf_applies(model, error))
    return FALSE;
  g_autoptr(HfInstance) instance = hf_instance_from_model(model, 0, HF_NO_KEY);
  g_autoptr(HfInventory) inventory = hf_inventory_new(instance);
  g_autofree HfChance *chances = hf_event_chances(model, mission_time);
  g_autofree gboolean *in_source = g_new0(gboolean, instance->n_nodes);
  g_autofree gboolean *is_cut = g_new0(gboolean, instance->n_links);
  g_autofree guint *stock = g_new0(guint, inventory->n_entries);
  g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(Cut));
  Enf enf = {model, instance, inventory, chances,         in_source, is_cut,
             stock, cuts,     tree,      max_subnetworks, budget,    result};

  /* Eq. (1). */
  HfChance mandatory = HF_CHANCE_CERTAIN;
  const GArray *terminals = hf_instance_demand(instance, 0)->terminals;
  for (guint i = 0; i < terminals->len; i++) {
    mandatory = hf_chance_both(mandatory, chances[hf_index_at(terminals, i)]);
    chances[hf_index_at(terminals, i)] = HF_CHANCE_CERTAIN;
  }
  *result = (HfEnfResult){.mandatory = mandatory.up, .subnetworks = 1};
  guint source = hf_model_index(model, hf_model_program_at(model, 0)->nodes->items[0]);
  HfBranch whole = {.parent = HF_NO_INDEX, .probability = 1};
  if (instance->n_nodes <= MAX_NODES && decompose(&enf, whole, HF_NO_INDEX, source)) {
    result->chance = hf_chance_both(mandatory, result->chance);
    return TRUE;
  }
  if (hf_job_fail_if_cancelled(budget->job, error))
    return FALSE;
  return hf_fail(error, HF_ERROR_TOO_LARGE,
                 _("This network has too many subnetworks for the paper’s method, ENF. Use the "
                   "method “exact”."));
}
