/* Every sum here splits a set of nodes into the connected block that holds its highest node, and
 * the rest, with all links between the two down. No term is negative, so tiny results keep their
 * digits. Nodes fail only in the last sum, over the sets that can be alive. */
#include "engine/program/subsets.h"

#include <math.h>
#include <string.h>

#define MAX_NODES 24
#define MAX_DEMANDS 6

typedef guint32 Set;

typedef struct {
  const HfInstance *instance;
  guint n_nodes;
  guint position[MAX_NODES]; /* of each node, as a bit of a set */
  HfChance nodes[MAX_NODES];
  double link_up[MAX_NODES][MAX_NODES], link_down[MAX_NODES][MAX_NODES];
  /* With one demand that has terminals, one of them is the highest node, and its block decides. */
  gboolean anchored;
  Set all_demands;
  Set terminals[MAX_DEMANDS];
  GArray *needs[MAX_DEMANDS]; /* Set */

  double *connected; /* by set: the chance that its own links connect it */
  double *fails;     /* by demands and set: that its blocks leave one of these demands unmet */
  double *works;

  /* For the block in hand: the chance that a node has a live link to it, or none; */
  double reached[MAX_NODES], severed[MAX_NODES];
  /* and the sets of lower nodes outside it, each with the chance that it has none. */
  gsize n_rests;
  Set *rests;
  double *cuts;
} Subsets;

static gboolean is_anchored(const HfInstance *instance)
{
  return instance->demands->len == 1 && hf_instance_demand(instance, 0)->terminals->len > 0;
}

double hf_subsets_cost(const HfInstance *instance)
{
  if (instance->n_nodes > MAX_NODES || instance->demands->len > MAX_DEMANDS ||
      hf_instance_has_trial(instance))
    return INFINITY;
  double tables = is_anchored(instance) ? 0.5 : (1U << instance->demands->len) - 1;
  return pow(3, instance->n_nodes) * (0.5 + tables);
}

static Set set_of(const Subsets *subsets, const GArray *nodes)
{
  Set set = 0;
  for (guint i = 0; i < nodes->len; i++)
    set |= 1U << subsets->position[hf_index_at(nodes, i)];
  return set;
}

static void describe(Subsets *subsets, const HfInstance *instance, const HfChance *chances)
{
  guint n_nodes = subsets->n_nodes = instance->n_nodes;
  subsets->instance = instance;
  subsets->anchored = is_anchored(instance);
  guint top = subsets->anchored ? hf_index_at(hf_instance_demand(instance, 0)->terminals, 0) : 0;
  for (guint node = 0; node < n_nodes; node++) {
    subsets->position[node] = (node + n_nodes - 1 - top) % n_nodes;
    subsets->nodes[subsets->position[node]] = chances[node];
    for (guint other = 0; other < MAX_NODES; other++)
      subsets->link_down[node][other] = 1;
  }
  for (guint link = 0; link < instance->n_links; link++) {
    guint a = subsets->position[instance->ends[link].from];
    guint b = subsets->position[instance->ends[link].to];
    subsets->link_up[a][b] = subsets->link_up[b][a] = chances[n_nodes + link].up;
    subsets->link_down[a][b] = subsets->link_down[b][a] = chances[n_nodes + link].down;
  }
  subsets->all_demands = (1U << instance->demands->len) - 1;
  for (guint i = 0; i < instance->demands->len; i++) {
    const HfDemand *demand = hf_instance_demand(instance, i);
    subsets->terminals[i] = set_of(subsets, demand->terminals);
    subsets->needs[i] = hf_indices_new();
    for (guint j = 0; j < demand->needs->len; j++) {
      Set need = set_of(subsets, hf_demand_need(demand, j)->nodes);
      g_array_append_val(subsets->needs[i], need);
    }
  }
}

static Set demands_met(const Subsets *subsets, Set block)
{
  Set met = 0;
  for (guint i = 0; i < subsets->instance->demands->len; i++) {
    gboolean meets = (subsets->terminals[i] & ~block) == 0;
    for (guint j = 0; meets && j < subsets->needs[i]->len; j++)
      meets = (hf_index_at(subsets->needs[i], j) & block) != 0;
    met |= (Set)meets << i;
  }
  return met;
}

static guint highest(Set set)
{
  return g_bit_storage(set) - 1;
}

static Set below_and_outside(Set block)
{
  return ((1U << highest(block)) - 1) & ~block;
}

HF_VECTORIZED static void take_block(Subsets *subsets, Set block)
{
  double reached[MAX_NODES] = {0}, severed[MAX_NODES];
  for (guint node = 0; node < MAX_NODES; node++)
    severed[node] = 1;
  for (Set left = block; left; left &= left - 1) {
    guint member = __builtin_ctz(left);
    for (guint node = 0; node < MAX_NODES; node++) {
      reached[node] += severed[node] * subsets->link_up[member][node];
      severed[node] *= subsets->link_down[member][node];
    }
  }
  memcpy(subsets->reached, reached, sizeof reached);
  memcpy(subsets->severed, severed, sizeof severed);

  gsize count = 1;
  Set *rests = subsets->rests;
  double *cuts = subsets->cuts;
  rests[0] = 0;
  cuts[0] = 1;
  for (Set left = below_and_outside(block); left; left &= left - 1, count *= 2) {
    guint node = __builtin_ctz(left);
#pragma GCC ivdep
    for (gsize i = 0; i < count; i++) {
      rests[count + i] = rests[i] | 1U << node;
      cuts[count + i] = cuts[i] * severed[node];
    }
  }
  subsets->n_rests = count;
}

static double *table_of(const Subsets *subsets, double *tables, Set demands)
{
  return tables + ((gsize)demands << subsets->n_nodes);
}

/* `to` starts at the block's own entry, so that both arrays are indexed by the rest. */
static void convolve(const Subsets *subsets, double weight, const double *from, double *to)
{
  for (gsize i = 0; i < subsets->n_rests; i++)
    to[subsets->rests[i]] += weight * subsets->cuts[i] * from[subsets->rests[i]];
}

/* Whether the block enters the tables of demands. */
static gboolean decides(const Subsets *subsets, Set block)
{
  return !subsets->anchored || highest(block) == subsets->n_nodes - 1;
}

static void add_block(Subsets *subsets, Set block)
{
  double *connected = subsets->connected, weight = connected[block];
  /* A set is connected if its top node reaches this block of the others, and holds the rest. */
  for (guint top = highest(block) + 1; top < subsets->n_nodes; top++)
    if (subsets->reached[top] > 0)
      convolve(subsets, weight * subsets->reached[top], connected + (1U << top),
               connected + (1U << top) + block);
  if (!decides(subsets, block))
    return;
  Set met = demands_met(subsets, block);
  for (Set demands = 1; demands <= subsets->all_demands; demands++) {
    Set left = demands & ~met;
    if (left)
      convolve(subsets, weight, table_of(subsets, subsets->fails, left),
               table_of(subsets, subsets->fails, demands) + block);
    if (!left || !subsets->anchored)
      convolve(subsets, weight, table_of(subsets, subsets->works, left),
               table_of(subsets, subsets->works, demands) + block);
  }
}

/* The derivatives of the unreliability by the entries of the tables. */
typedef struct {
  double *connected, *fails;
  double *terms; /* by rest of the block in hand: what its terms add to the unreliability */
  double links[MAX_NODES][MAX_NODES];
} Slopes;

/* The reverse of convolve(). Returns the derivative by its weight. */
static double convolve_back(const Subsets *subsets, Slopes *slopes, double weight,
                            const double *from, double *from_slope, const double *to_slope)
{
  double sum = 0;
  for (gsize i = 0; i < subsets->n_rests; i++) {
    Set rest = subsets->rests[i];
    double slope = subsets->cuts[i] * to_slope[rest];
    from_slope[rest] += weight * slope;
    slopes->terms[i] += weight * slope * from[rest];
    sum += slope * from[rest];
  }
  return sum;
}

/* A link's importance is its failure probability times the derivative by that, which for a product
 * with that factor is the product itself. */
static void credit_links(Slopes *slopes, Set block, guint node, double amount)
{
  for (Set left = block; left; left &= left - 1)
    slopes->links[node][__builtin_ctz(left)] += amount;
}

static void remove_block(const Subsets *subsets, Slopes *slopes, Set block)
{
  double weight = subsets->connected[block];
  memset(slopes->terms, 0, subsets->n_rests * sizeof(double));
  for (guint top = highest(block) + 1; top < subsets->n_nodes; top++) {
    double *slope = slopes->connected + (1U << top);
    double sum = convolve_back(subsets, slopes, weight * subsets->reached[top],
                               subsets->connected + (1U << top), slope, slope + block);
    slopes->connected[block] += sum * subsets->reached[top];
    credit_links(slopes, block, top, -sum * weight * subsets->severed[top]);
  }
  Set met = demands_met(subsets, block);
  for (Set demands = 1; decides(subsets, block) && demands <= subsets->all_demands; demands++) {
    Set left = demands & ~met;
    if (left)
      slopes->connected[block] +=
          convolve_back(subsets, slopes, weight, table_of(subsets, subsets->fails, left),
                        table_of(subsets, slopes->fails, left),
                        table_of(subsets, slopes->fails, demands) + block);
  }
  Set others = below_and_outside(block);
  for (gsize half = subsets->n_rests / 2; half > 0; half /= 2) {
    double sum = 0;
    for (gsize i = 0; i < half; i++) {
      sum += slopes->terms[half + i];
      slopes->terms[i] += slopes->terms[half + i];
    }
    credit_links(slopes, block, highest(others), sum);
    others ^= 1U << highest(others);
  }
}

/* By set: the chance that just its nodes are alive. */
static void fill_alive(const Subsets *subsets, guint except, double *alive)
{
  alive[0] = 1;
  for (guint node = 0; node < subsets->n_nodes; node++) {
    HfChance chance = node == except ? HF_CHANCE_CERTAIN : subsets->nodes[node];
    for (Set set = 0; set < 1U << node; set++) {
      alive[set | 1U << node] = alive[set] * chance.up;
      alive[set] *= chance.down;
    }
  }
}

static HfEnding poll(const HfBudget *budget, Set done, Set n_sets)
{
  if (done % 64 != 0)
    return HF_ENDED_DONE;
  hf_budget_progress(budget, (double)done / n_sets);
  return hf_budget_check(budget);
}

/* `alive` is scratch space. */
static HfEnding differentiate(Subsets *subsets, double *alive, const HfBudget *budget,
                              double *birnbaum)
{
  const HfInstance *instance = subsets->instance;
  Set n_sets = 1U << subsets->n_nodes;
  g_autofree double *connected = g_new0(double, n_sets), *terms = g_new(double, n_sets / 2);
  g_autofree double *fails = g_new0(double, (gsize)n_sets << instance->demands->len);
  Slopes slopes = {.connected = connected, .fails = fails, .terms = terms};
  fill_alive(subsets, HF_NO_INDEX, table_of(subsets, fails, subsets->all_demands));
  for (Set block = n_sets - 1; block > 0; block--) {
    HfEnding ending = poll(budget, n_sets - block, n_sets);
    if (ending != HF_ENDED_DONE)
      return ending;
    take_block(subsets, block);
    remove_block(subsets, &slopes, block);
  }
  for (guint link = 0; link < instance->n_links; link++) {
    guint a = subsets->position[instance->ends[link].from];
    guint b = subsets->position[instance->ends[link].to];
    double down = subsets->link_down[a][b];
    birnbaum[instance->n_nodes + link] =
        down > 0 ? (slopes.links[a][b] + slopes.links[b][a]) / down : NAN;
  }
  const double *failing = table_of(subsets, subsets->fails, subsets->all_demands);
  for (guint node = 0; node < instance->n_nodes; node++) {
    guint position = subsets->position[node];
    fill_alive(subsets, position, alive);
    double sum = 0;
    for (Set set = 0; set < n_sets; set++)
      sum += alive[set] * (failing[set & ~(1U << position)] - failing[set]);
    birnbaum[node] = sum;
  }
  return HF_ENDED_DONE;
}

static HfEnding sum_blocks(Subsets *subsets, const HfBudget *budget)
{
  Set n_sets = 1U << subsets->n_nodes;
  for (guint node = 0; node < subsets->n_nodes; node++)
    subsets->connected[1U << node] = 1;
  for (Set set = 0; set < n_sets; set++)
    subsets->works[set] = 1;
  for (Set demands = 1; demands <= subsets->all_demands; demands++)
    for (Set set = 0; set < (subsets->anchored ? n_sets / 2 : 1); set++)
      table_of(subsets, subsets->fails, demands)[set] = 1;
  for (Set block = 1; block < n_sets; block++) {
    HfEnding ending = poll(budget, block, n_sets);
    if (ending != HF_ENDED_DONE)
      return ending;
    if (subsets->connected[block] > 0) {
      take_block(subsets, block);
      add_block(subsets, block);
    }
  }
  return HF_ENDED_DONE;
}

HfEnding hf_subsets_solve(const HfInstance *instance, const HfChance *chances,
                          const HfBudget *budget, HfChance *chance, double *birnbaum)
{
  gsize n_sets = (gsize)1 << instance->n_nodes, n_entries = n_sets << instance->demands->len;
  if ((birnbaum ? 5 * n_sets + 3 * n_entries : 3 * n_sets + 2 * n_entries) * sizeof(double) >
      budget->memory)
    return HF_ENDED_OUT_OF_MEMORY;
  g_autofree double *connected = g_new0(double, n_sets), *alive = g_new(double, n_sets);
  g_autofree double *fails = g_new0(double, n_entries), *works = g_new0(double, n_entries);
  g_autofree double *cuts = g_new(double, n_sets / 2);
  g_autofree Set *rests = g_new(Set, n_sets / 2);
  Subsets subsets = {
      .connected = connected, .fails = fails, .works = works, .rests = rests, .cuts = cuts};
  describe(&subsets, instance, chances);

  HfBudget forward = hf_budget_slice(budget, 0, birnbaum ? 0.3 : 1);
  HfBudget backward = hf_budget_slice(budget, 0.3, 1);
  HfEnding ending = sum_blocks(&subsets, &forward);
  if (ending == HF_ENDED_DONE) {
    fill_alive(&subsets, HF_NO_INDEX, alive);
    *chance = (HfChance){0, 0};
    for (Set set = 0; set < n_sets; set++) {
      chance->up += alive[set] * table_of(&subsets, works, subsets.all_demands)[set];
      chance->down += alive[set] * table_of(&subsets, fails, subsets.all_demands)[set];
    }
    if (birnbaum)
      ending = differentiate(&subsets, alive, &backward, birnbaum);
  }
  for (guint i = 0; i < instance->demands->len; i++)
    g_array_unref(subsets.needs[i]);
  return ending;
}
