/* The table of minimal task execution trees (Tao, Qiu and Sun 2021, Table 1 and Fig. 4). */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "engine/replicated/tree.h"
#include "figure/replicated/replicated.h"
#include "model/number.h"
#include "model/units.h"

#define MOST_ROWS 256
/* With more tasks, a row names only the copies in which it differs from the fastest tree. */
#define MOST_SPELT_OUT 8
#define MOST_RISKS 16

typedef struct {
  const HfModel *model;
  HfExecutionTree *tree;
  const HfKey *copy_keys;
  HfTable *table;
} Listing;

typedef struct {
  double time, hazard;
  guint *copy;
} TreeRow;

static void clear_row(gpointer row)
{
  g_free(((TreeRow *)row)->copy);
}

static int compare_rows(gconstpointer left, gconstpointer right)
{
  const TreeRow *a = left, *b = right;
  if (!hf_time_le(a->time, b->time) || !hf_time_le(b->time, a->time))
    return a->time < b->time ? -1 : 1;
  return (a->hazard > b->hazard) - (a->hazard < b->hazard);
}

static void keep_row(GArray *rows, const HfExecutionTree *tree)
{
  TreeRow row = {tree->time, tree->hazard,
                 g_memdup2(tree->copy, tree->system->n_tasks * sizeof *tree->copy)};
  g_array_append_val(rows, row);
}

/* All trees if they are few, and otherwise the fastest and those that differ from it in one copy.
 */
static GArray *choose_rows(HfExecutionTree *tree, gboolean all)
{
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(TreeRow));
  const guint *first = tree->copies->first;

  g_array_set_clear_func(rows, clear_row);
  do
    keep_row(rows, tree);
  while (all && hf_execution_tree_next(tree));

  for (guint task = 0; !all && task < tree->system->n_tasks; task++) {
    while (rows->len < MOST_ROWS && ++tree->copy[task] < first[task + 1]) {
      hf_execution_tree_update(tree);
      keep_row(rows, tree);
    }
    tree->copy[task] = first[task];
  }
  g_array_sort(rows, compare_rows);
  return rows;
}

/* The key of each of the list's copies. */
static HfKey *find_copy_keys(const HfModel *model, HfKey strategy, const HfExecutionTree *tree)
{
  const HfSystem *system = tree->system;
  const HfCopyList *copies = tree->copies;
  g_autoptr(GArray) children = hf_model_children(model, strategy);
  g_autofree guint *task_of = g_new0(guint, system->n_tasks);
  HfKey *keys = g_new0(HfKey, children->len);

  for (guint i = 0; i < system->n_tasks; i++)
    task_of[hf_model_index(model, system->tasks[i].key)] = i;
  for (guint i = 0; i < children->len; i++) {
    const HfCopy *copy = hf_model_get_copy(model, g_array_index(children, HfKey, i));
    guint task = task_of[hf_model_index(model, copy->task)];
    for (guint at = copies->first[task]; at < copies->first[task + 1]; at++)
      if (system->nodes[system->servers[copies->servers[at]].node].key == copy->node)
        keys[at] = copy->base.key;
  }
  return keys;
}

static const char *name_of(const Listing *listing, HfKey key)
{
  return hf_element_name(hf_model_get(listing->model, key));
}

/* A copy, node, link or risk, and the time until which it must live. */
typedef struct {
  HfKey key, server; /* a copy is its task and its server */
  double time;
} Item;

static int compare_items(gconstpointer left, gconstpointer right)
{
  const Item *a = left, *b = right;
  return (a->key > b->key) - (a->key < b->key);
}

static void add_items(const Listing *listing, GArray *items)
{
  g_autoptr(GString) text = g_string_new(NULL);

  g_array_sort(items, compare_items);
  for (guint i = 0; i < items->len; i++) {
    Item item = g_array_index(items, Item, i);
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", name_of(listing, item.key));
    if (item.server != HF_NO_KEY)
      g_string_append_printf(text, "@%s", name_of(listing, item.server));
    g_string_append_printf(text, " (%s)", hf_number_rounded(item.time, 4).text);
  }
  hf_table_add_text(listing->table, items->len > 0 ? text->str : _("None"));
}

static void add_copies(const Listing *listing, gboolean spelt_out)
{
  const HfExecutionTree *tree = listing->tree;
  g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));

  for (guint task = 0; task < tree->system->n_tasks; task++) {
    const HfCopy *copy = hf_model_get_copy(listing->model, listing->copy_keys[tree->copy[task]]);
    hf_table_light(listing->table, copy->base.key);
    if (spelt_out || tree->copy[task] != tree->copies->first[task])
      g_array_append_vals(items, &(Item){copy->task, copy->node, tree->task_time[task]}, 1);
  }
  add_items(listing, items);
}

static void add_network(const Listing *listing, gboolean spelt_out)
{
  const HfExecutionTree *tree = listing->tree;
  const HfSystem *system = tree->system;
  g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(Item));
  g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(Item));

  for (guint i = 0; i < system->n_nodes; i++) {
    const HfSystemNode *node = &system->nodes[i];
    Item item = {node->key, HF_NO_KEY, tree->node_time[i]};
    if (item.time == HF_NOT_IN_TREE)
      continue;
    hf_table_light(listing->table, item.key);
    if (node->life.rate > 0 || hf_model_get_node(listing->model, item.key)->role == HF_ROLE_SERVER)
      g_array_append_val(nodes, item);
    if (i > 0) {
      item.key = system->links[node->uplink].key;
      hf_table_light(listing->table, item.key);
      g_array_append_val(links, item);
    }
  }
  if (spelt_out) {
    add_items(listing, nodes);
    add_items(listing, links);
  }
}

static void add_risks(const Listing *listing)
{
  const HfExecutionTree *tree = listing->tree;
  g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(Item));

  for (guint i = 0; i < tree->system->n_risks; i++)
    if (tree->risk_time[i] != HF_NOT_IN_TREE)
      g_array_append_vals(items, &(Item){tree->system->risks[i].key, HF_NO_KEY, tree->risk_time[i]},
                          1);
  add_items(listing, items);
}

static gboolean lists_risks(const HfSystem *system)
{
  return system->n_risks > 0 && system->n_risks <= MOST_RISKS && system->n_tasks <= MOST_SPELT_OUT;
}

static HfTable *new_table(const HfSystem *system, HfTimeUnit unit, gboolean spelt_out)
{
  HfTable *table = hf_table_new();
  const char *symbol = hf_time_unit_symbol(unit);

  hf_table_add_column(table, _("No."), NULL);
  hf_table_add_column(table, _("Time"), symbol);
  hf_table_add_column(table, _("Survives"), NULL);
  hf_table_add_column(table, spelt_out ? _("Copies") : _("Copies other than the fastest"), symbol);
  if (spelt_out) {
    hf_table_add_column(table, _("Nodes"), symbol);
    hf_table_add_column(table, _("Links"), symbol);
  }
  if (lists_risks(system))
    hf_table_add_column(table, _("Shared risks"), symbol);
  return table;
}

static char *describe_limits(const HfSystem *system, const HfCopyList *copies, guint n_rows)
{
  double n_trees = hf_copy_list_trees(system, copies);
  g_autoptr(GStrvBuilder) sentences = g_strv_builder_new();

  if (n_trees > n_rows) {
    g_autofree char *sentence = g_strdup_printf(
        _("The table has the fastest tree, and others that differ from it in one copy: %u out of "
          "%s."),
        n_rows, isinf(n_trees) ? "> 1e308" : hf_number_rounded(n_trees, 4).text);
    g_strv_builder_add(sentences, sentence);
  }
  if (!hf_copy_list_on_tree(system, copies))
    g_strv_builder_add(sentences, _("The network has cycles, and each tree is shown with one "
                                    "shortest path to each server. Any other would do as well."));
  if (system->n_risks > 0)
    g_strv_builder_add(
        sentences,
        _("A tree survives only if no shared risk strikes one of its parts while that is needed."));
  g_auto(GStrv) list = g_strv_builder_end(sentences);
  return list[0] ? g_strjoinv(" ", list) : NULL;
}

static HfFigure *build(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfModel *model = input->model;
  HfKey strategy = input->options->strategy != HF_NO_KEY ? input->options->strategy
                                                         : hf_model_first(model, HF_TAG_STRATEGY);
  g_autoptr(HfSystem) system = hf_system_new(model);
  g_autoptr(HfCopyList) copies = hf_copy_list_new(system, model, strategy);
  g_autoptr(HfExecutionTree) tree = hf_execution_tree_new(system, copies);
  g_autoptr(GArray) rows = choose_rows(tree, hf_copy_list_trees(system, copies) <= MOST_ROWS);
  gboolean spelt_out = system->n_tasks <= MOST_SPELT_OUT;
  g_autoptr(HfTable) table = new_table(system, hf_model_root(model)->time_unit, spelt_out);
  g_autofree HfKey *copy_keys = find_copy_keys(model, strategy, tree);
  Listing listing = {model, tree, copy_keys, table};

  for (guint i = 0; i < rows->len; i++) {
    const TreeRow *row = &g_array_index(rows, TreeRow, i);
    if (hf_job_fail_if_cancelled(job, error))
      return NULL;
    memcpy(tree->copy, row->copy, system->n_tasks * sizeof *tree->copy);
    hf_execution_tree_update(tree);

    g_autofree char *survives = hf_describe_probability(exp(-row->hazard), -expm1(-row->hazard));
    hf_table_add_row(table);
    hf_table_add_number(table, i + 1);
    hf_table_add_number(table, row->time);
    hf_table_add_number_as(table, exp(-row->hazard), survives);
    add_copies(&listing, spelt_out);
    add_network(&listing, spelt_out);
    if (lists_risks(system))
      add_risks(&listing);
  }

  HfFigure *figure =
      hf_table_figure_new(_(hf_execution_trees_figure.title), g_steal_pointer(&table));
  figure->note = describe_limits(system, copies, rows->len);
  return figure;
}

const HfFigureSpec hf_execution_trees_figure = {
    .name = "mtets",
    .title = N_("Execution Trees"),
    .explanation = N_("A minimal task execution tree (MTET) is one way to finish: a copy of every "
                      "task, and the network that they need. In brackets is the time until which "
                      "each part must live."),
    .group = HF_GROUP_METHOD,
    .needs = HF_NEEDS_MODEL,
    .build = build,
    .beside = "network",
};
