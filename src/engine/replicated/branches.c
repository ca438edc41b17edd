/* All that matters about a node, link or risk is which servers it cuts off. The sets of the nodes
 * and links are nested, and make the tree. A risk joins that tree if its set is nested with them,
 * and is a crossing otherwise. Whatever has the same set becomes one branch or crossing. */
#include "engine/replicated/branches.h"

typedef struct {
  guint parent;
  double rate;
  GArray *laws;       /* HfLife: those that age, or NULL */
  guint below, held;  /* servers in use: all below it, and those that the risk at hand cuts off */
  GBytes *server_set; /* of a crossing */
} BranchDraft;

typedef struct {
  HfSystem *system;
  const gboolean *in_use;
  GArray *branches, *crossings; /* BranchDraft */
  GArray *order;                /* guint: the branches, each after its parent */
  GHashTable *crossing_of;      /* from a set of servers to its index */
  gboolean *cut_off;            /* for each node, by the risk at hand */
} BranchBuilder;

static BranchDraft *draft_at(const GArray *drafts, guint index)
{
  return &g_array_index(drafts, BranchDraft, index);
}

static void clear_draft(gpointer draft)
{
  g_clear_pointer(&((BranchDraft *)draft)->laws, g_array_unref);
  g_clear_pointer(&((BranchDraft *)draft)->server_set, g_bytes_unref);
}

static double constant_rate(HfLife life)
{
  return hf_life_ages(life) ? 0 : life.rate;
}

static void add_if_ageing(BranchDraft *draft, HfLife life)
{
  if (!hf_life_ages(life))
    return;
  if (!draft->laws)
    draft->laws = g_array_new(FALSE, FALSE, sizeof(HfLife));
  g_array_append_val(draft->laws, life);
}

static void add_law(BranchDraft *draft, HfLife life)
{
  draft->rate += constant_rate(life);
  add_if_ageing(draft, life);
}

/* The laws that age in the run of nodes and links which ends at `node`. */
static void add_run(BranchDraft *draft, const HfSystem *system, const guint *ways, guint node)
{
  do {
    add_if_ageing(draft, system->nodes[node].life);
    if (node == 0)
      return;
    add_if_ageing(draft, system->links[system->nodes[node].uplink].life);
    node = system->nodes[node].parent;
  } while (ways[node] == 1);
}

static void add_network(BranchBuilder *builder)
{
  HfSystem *system = builder->system;
  guint n = system->n_nodes;
  g_autofree guint *ways = g_new0(guint, n); /* that lead down to a server; 2 for one itself */
  g_autofree guint *branch = g_new0(guint, n);
  g_autofree double *carried = g_new0(double, n); /* the rate since the last branch */

  for (guint i = 0; i < system->n_servers; i++)
    ways[system->servers[i].node] = 2;
  for (guint i = n - 1; i > 0; i--)
    ways[system->nodes[i].parent] += ways[i] > 0;

  g_array_set_size(builder->branches, 1);
  g_array_set_size(builder->order, 1);
  for (guint i = 0; i < n; i++) {
    const HfSystemNode *node = &system->nodes[i];
    carried[i] = constant_rate(node->life);
    if (i > 0) {
      carried[i] += constant_rate(system->links[node->uplink].life) + carried[node->parent];
      branch[i] = branch[node->parent];
    }
    if (ways[i] < 2)
      continue;
    BranchDraft draft = {.parent = branch[i], .rate = carried[i]};
    add_run(&draft, system, ways, i);
    if (draft.rate > 0 || draft.laws) {
      branch[i] = builder->branches->len;
      g_array_append_val(builder->branches, draft);
      g_array_append_val(builder->order, branch[i]);
      carried[i] = 0;
    }
  }
  for (guint i = 0; i < system->n_servers; i++)
    system->servers[i].branch = branch[system->servers[i].node];
}

static gboolean holds_server(const BranchBuilder *builder, guint server)
{
  return (!builder->in_use || builder->in_use[server]) &&
         builder->cut_off[builder->system->servers[server].node];
}

static gboolean holds_branch(const BranchBuilder *builder, guint branch)
{
  const BranchDraft *draft = draft_at(builder->branches, branch);
  return branch != 0 && draft->held > 0 && draft->held == draft->below;
}

static void count_held(BranchBuilder *builder, guint risk)
{
  const HfSystem *system = builder->system;
  const HfRiskIndex *index = system->risk_index;

  memset(builder->cut_off, 0, system->n_nodes * sizeof *builder->cut_off);
  for (guint i = index->first_member[risk]; i < index->first_member[risk + 1]; i++) {
    guint member = index->members[i];
    guint node = member < system->n_nodes ? member : system->links[member - system->n_nodes].to;
    builder->cut_off[node] |=
        member == node || system->nodes[node].uplink == member - system->n_nodes;
  }
  for (guint i = 1; i < system->n_nodes; i++)
    builder->cut_off[i] |= builder->cut_off[system->nodes[i].parent];

  for (guint i = 0; i < builder->branches->len; i++)
    draft_at(builder->branches, i)->below = draft_at(builder->branches, i)->held = 0;
  for (guint i = 0; i < system->n_servers; i++) {
    BranchDraft *draft = draft_at(builder->branches, system->servers[i].branch);
    draft->below += !builder->in_use || builder->in_use[i];
    draft->held += holds_server(builder, i);
  }
  for (guint i = builder->order->len - 1; i > 0; i--) {
    const BranchDraft *draft = draft_at(builder->branches, g_array_index(builder->order, guint, i));
    draft_at(builder->branches, draft->parent)->below += draft->below;
    draft_at(builder->branches, draft->parent)->held += draft->held;
  }
}

static void add_crossing(BranchBuilder *builder, HfLife life)
{
  const HfSystem *system = builder->system;
  gsize size = hf_system_set_bytes(system);
  guint8 *bits = g_malloc0(size);
  gpointer index;

  for (guint i = 0; i < system->n_servers; i++)
    bits[i / 8] |= holds_server(builder, i) << i % 8;
  g_autoptr(GBytes) set = g_bytes_new_take(bits, size);
  if (!g_hash_table_lookup_extended(builder->crossing_of, set, NULL, &index)) {
    index = GUINT_TO_POINTER(builder->crossings->len);
    g_array_append_vals(builder->crossings, &(BranchDraft){.server_set = g_bytes_ref(set)}, 1);
    g_hash_table_insert(builder->crossing_of, set, index);
  }
  add_law(draft_at(builder->crossings, GPOINTER_TO_UINT(index)), life);
}

/* Puts a new branch between some branches or servers and the one that they all hang from. */
static void insert_branch(BranchBuilder *builder, const GPtrArray *parents, HfLife life)
{
  BranchDraft draft = {.parent = *(const guint *)parents->pdata[0]};
  guint index = builder->branches->len, place = 0;

  for (guint i = 0; i < parents->len; i++)
    *(guint *)parents->pdata[i] = index;
  while (g_array_index(builder->order, guint, place) != draft.parent)
    place++;
  add_law(&draft, life);
  g_array_append_val(builder->branches, draft);
  g_array_insert_val(builder->order, place + 1, index);
}

static void add_risk(BranchBuilder *builder, guint risk)
{
  HfSystem *system = builder->system;
  HfLife life = system->risks[risk].life;
  /* Of each highest branch or server that it holds, the member that names the branch above. */
  g_autoptr(GPtrArray) parents = g_ptr_array_new();
  BranchDraft *whole = NULL;
  gboolean nested = TRUE;

  count_held(builder, risk);
  for (guint i = 1; i < builder->branches->len; i++) {
    BranchDraft *draft = draft_at(builder->branches, i);
    if (holds_branch(builder, i) && !holds_branch(builder, draft->parent)) {
      g_ptr_array_add(parents, &draft->parent);
      whole = draft;
    }
  }
  for (guint i = 0; i < system->n_servers; i++)
    if (holds_server(builder, i) && !holds_branch(builder, system->servers[i].branch))
      g_ptr_array_add(parents, &system->servers[i].branch);
  for (guint i = 1; i < parents->len; i++)
    nested &= *(const guint *)parents->pdata[i] == *(const guint *)parents->pdata[0];

  if (!nested)
    add_crossing(builder, life);
  else if (whole && parents->len == 1)
    add_law(whole, life);
  else if (parents->len > 0)
    insert_branch(builder, parents, life);
}

static HfSystemBranch finish_draft(BranchDraft *draft, guint parent)
{
  guint n_laws = draft->laws ? draft->laws->len : 0;
  return (HfSystemBranch){parent, n_laws, draft->rate,
                          n_laws > 0 ? g_array_steal(draft->laws, NULL) : NULL};
}

static void store_branches(const BranchBuilder *builder)
{
  HfSystem *system = builder->system;
  g_autofree guint *place = g_new0(guint, builder->order->len);

  system->n_branches = builder->branches->len;
  system->n_crossings = builder->crossings->len;
  system->branches = g_new0(HfSystemBranch, system->n_branches + system->n_crossings);
  for (guint i = 0; i < system->n_branches; i++) {
    guint index = g_array_index(builder->order, guint, i);
    BranchDraft *draft = draft_at(builder->branches, index);
    place[index] = i;
    system->branches[i] = finish_draft(draft, place[draft->parent]);
  }
  for (guint i = 0; i < system->n_servers; i++)
    system->servers[i].branch = place[system->servers[i].branch];
}

static void store_crossings(const BranchBuilder *builder)
{
  HfSystem *system = builder->system;
  gsize size = hf_system_set_bytes(system);
  g_autoptr(GArray) crossings = g_array_sized_new(FALSE, FALSE, sizeof(guint), 1);

  system->crossing_sets = g_malloc0_n(system->n_crossings + 1, size);
  for (guint i = 0; i < system->n_crossings; i++) {
    BranchDraft *draft = draft_at(builder->crossings, i);
    system->branches[system->n_branches + i] = finish_draft(draft, 0);
    memcpy(system->crossing_sets + i * size, g_bytes_get_data(draft->server_set, NULL), size);
  }
  system->first_crossing = g_new0(guint, system->n_servers + 1);
  for (guint server = 0; server < system->n_servers; server++) {
    for (guint i = system->n_branches; i < system->n_branches + system->n_crossings; i++)
      if (hf_crossing_holds(system, i, server))
        g_array_append_val(crossings, i);
    system->first_crossing[server + 1] = crossings->len;
    system->most_crossings =
        MAX(system->most_crossings, crossings->len - system->first_crossing[server]);
  }
  system->crossings = g_array_steal(crossings, NULL);
}

void hf_system_add_branches(HfSystem *system, const gboolean *in_use)
{
  g_autoptr(GArray) branches = g_array_new(FALSE, TRUE, sizeof(BranchDraft));
  g_autoptr(GArray) crossings = g_array_new(FALSE, TRUE, sizeof(BranchDraft));
  g_autoptr(GArray) order = g_array_new(FALSE, TRUE, sizeof(guint));
  g_autoptr(GHashTable) crossing_of = g_hash_table_new(g_bytes_hash, g_bytes_equal);
  g_autofree gboolean *cut_off = g_new0(gboolean, system->n_nodes);
  BranchBuilder builder = {system, in_use, branches, crossings, order, crossing_of, cut_off};

  g_array_set_clear_func(branches, clear_draft);
  g_array_set_clear_func(crossings, clear_draft);
  add_network(&builder);
  for (guint risk = 0; risk < system->n_risks; risk++)
    if (hf_life_can_fail(system->risks[risk].life))
      add_risk(&builder, risk);
  store_branches(&builder);
  store_crossings(&builder);
}
