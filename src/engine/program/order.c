#include "engine/program/order.h"

#include <string.h>

#include "engine/random.h"

#define GROWTH 4.0           /* of the table, for each node more on the frontier */
#define SEARCH_STEP_COST 400 /* a step of the search is bought with so many states of the table */
#define MAX_SEARCH_STEPS 1e6

typedef struct {
  guint node, links_left;
} Member;

/* The first nodes of an order. */
typedef struct {
  guint64 hash; /* of their set */
  double cost, dense_cost;
  guint width, max_width;
  guint cursor; /* all nodes below it are taken */
  Member frontier[HF_MAX_WIDTH + 1];
} Prefix;

typedef struct {
  guint prefix, node;
} Choice;

typedef struct {
  double score;
  guint64 hash;
  Choice choice;
} BeamCandidate;

/* What is known about a node next to the frontier of the prefix that is being extended. */
typedef struct {
  guint stamp;
  guint links_back, retired;
} Neighbour;

typedef struct {
  const HfGraph *graph;
  guint n_words; /* of a set of nodes */
  Prefix *prefixes[2];
  guint64 *taken[2];
  Neighbour *neighbours;
  guint *outer;
  guint stamp;
  GArray *candidates, *seen;
  double power[HF_MAX_WIDTH + 2], bell[HF_MAX_WIDTH + 2];
} BeamSearch;

static gboolean has(const guint64 *set, guint node)
{
  return (set[node / 64] >> node % 64 & 1) != 0;
}

static guint degree(const HfGraph *graph, guint node)
{
  return graph->first[node + 1] - graph->first[node];
}

static guint64 hash_with(const Prefix *prefix, guint node)
{
  return prefix->hash ^ hf_random_mix(node + 1);
}

static guint list_outer(BeamSearch *search, const Prefix *prefix, const guint64 *taken)
{
  const HfGraph *graph = search->graph;
  guint n_outer = 0;
  search->stamp++;
  for (guint i = 0; i < prefix->width; i++) {
    Member member = prefix->frontier[i];
    for (guint a = graph->first[member.node]; a < graph->first[member.node + 1]; a++) {
      guint node = graph->arcs[a].vertex;
      if (has(taken, node))
        continue;
      Neighbour *neighbour = &search->neighbours[node];
      if (neighbour->stamp != search->stamp) {
        *neighbour = (Neighbour){search->stamp, 0, 0};
        search->outer[n_outer++] = node;
      }
      neighbour->links_back++;
      neighbour->retired += member.links_left == 1;
    }
  }
  return n_outer;
}

static void propose(BeamSearch *search, guint index, guint start)
{
  const HfGraph *graph = search->graph;
  Prefix *prefix = &search->prefixes[0][index];
  const guint64 *taken = &search->taken[0][(gsize)index * search->n_words];
  guint n_outer = list_outer(search, prefix, taken);
  if (n_outer == 0) {
    while (has(taken, prefix->cursor))
      prefix->cursor++;
    search->outer[n_outer++] = has(taken, start) ? prefix->cursor : start;
    search->neighbours[search->outer[0]] = (Neighbour){search->stamp, 0, 0};
  }
  for (guint i = 0; i < n_outer; i++) {
    guint node = search->outer[i];
    Neighbour neighbour = search->neighbours[node];
    guint width = prefix->width - neighbour.retired + (degree(graph, node) > neighbour.links_back);
    if (width > HF_MAX_WIDTH)
      continue;
    guint outer = n_outer - 1;
    for (guint a = graph->first[node]; a < graph->first[node + 1]; a++) {
      guint other = graph->arcs[a].vertex;
      outer += !has(taken, other) && search->neighbours[other].stamp != search->stamp;
    }
    /* The nodes next to the frontier are the next frontier, and so foretell the cost to come. */
    double ahead = search->power[width] * (1 + outer) * (1 + outer) / (1 + width);
    BeamCandidate candidate = {prefix->cost + search->power[width] * neighbour.links_back + ahead,
                               hash_with(prefix, node),
                               {index, node}};
    g_array_append_val(search->candidates, candidate);
  }
}

/* Keeps the best way to each set of nodes. */
static guint drop_repeats(BeamSearch *search)
{
  BeamCandidate *candidates = (BeamCandidate *)search->candidates->data;
  guint mask = (2U << g_bit_storage(search->candidates->len)) - 1, kept = 0;
  g_array_set_size(search->seen, 0);
  guint *seen = (guint *)g_array_set_size(search->seen, mask + 1)->data;
  for (guint i = 0; i < search->candidates->len; i++) {
    guint slot = candidates[i].hash & mask;
    while (seen[slot] && candidates[seen[slot] - 1].hash != candidates[i].hash)
      slot = (slot + 1) & mask;
    if (!seen[slot]) {
      candidates[kept++] = candidates[i];
      seen[slot] = kept;
    } else if (candidates[i].score < candidates[seen[slot] - 1].score) {
      candidates[seen[slot] - 1] = candidates[i];
    }
  }
  return kept;
}

/* Moves the `wanted` lowest scores to the front (Hoare's selection). */
static void select_best(BeamCandidate *candidates, int count, int wanted)
{
  for (int low = 0, high = count - 1; low < high && wanted < count;) {
    double pivot = candidates[wanted].score;
    int i = low, j = high;
    while (i <= j) {
      while (candidates[i].score < pivot)
        i++;
      while (candidates[j].score > pivot)
        j--;
      if (i <= j) {
        BeamCandidate swapped = candidates[i];
        candidates[i++] = candidates[j];
        candidates[j--] = swapped;
      }
    }
    if (j < wanted)
      low = i;
    if (wanted < i)
      high = j;
  }
}

static void extend(BeamSearch *search, Choice choice, guint index)
{
  const HfGraph *graph = search->graph;
  const Prefix *from = &search->prefixes[0][choice.prefix];
  Prefix *to = &search->prefixes[1][index];
  guint64 *taken = &search->taken[1][(gsize)index * search->n_words];
  memcpy(taken, &search->taken[0][(gsize)choice.prefix * search->n_words],
         search->n_words * sizeof(guint64));
  taken[choice.node / 64] |= G_GUINT64_CONSTANT(1) << choice.node % 64;

  search->stamp++;
  for (guint a = graph->first[choice.node]; a < graph->first[choice.node + 1]; a++)
    search->neighbours[graph->arcs[a].vertex].stamp = search->stamp;
  guint links_back = 0;
  to->width = 0;
  for (guint i = 0; i < from->width; i++) {
    Member member = from->frontier[i];
    if (search->neighbours[member.node].stamp == search->stamp) {
      member.links_left--;
      links_back++;
    }
    if (member.links_left > 0)
      to->frontier[to->width++] = member;
  }
  if (degree(graph, choice.node) > links_back)
    to->frontier[to->width++] = (Member){choice.node, degree(graph, choice.node) - links_back};
  to->hash = hash_with(from, choice.node);
  to->cost = from->cost + search->power[to->width] * links_back;
  to->dense_cost = from->dense_cost + search->bell[MAX(from->width, to->width) + 1] * links_back;
  to->max_width = MAX(from->max_width, to->width);
  to->cursor = from->cursor;
}

static void swap_beams(BeamSearch *search)
{
  Prefix *prefixes = search->prefixes[0];
  guint64 *taken = search->taken[0];
  search->prefixes[0] = search->prefixes[1];
  search->taken[0] = search->taken[1];
  search->prefixes[1] = prefixes;
  search->taken[1] = taken;
}

/* One search from one node. It replaces `best` if it does better, and returns its last node. */
static guint run_beam(BeamSearch *search, guint start, guint beam, const HfBudget *budget,
                      HfOrder *best)
{
  guint n_nodes = search->graph->n_vertices, n_prefixes = 1;
  for (guint side = 0; side < 2; side++) {
    search->prefixes[side] = g_renew(Prefix, search->prefixes[side], beam);
    search->taken[side] = g_renew(guint64, search->taken[side], (gsize)beam * search->n_words);
  }
  search->prefixes[0][0] = (Prefix){0};
  memset(search->taken[0], 0, search->n_words * sizeof(guint64));
  g_autofree Choice *history = g_new(Choice, (gsize)n_nodes * beam);

  for (guint depth = 0; depth < n_nodes; depth++) {
    g_array_set_size(search->candidates, 0);
    for (guint i = 0; i < n_prefixes; i++)
      propose(search, i, start);
    guint count = drop_repeats(search);
    if (count == 0 || (depth % 64 == 63 && best->nodes && hf_budget_check(budget)))
      return start;
    BeamCandidate *candidates = (BeamCandidate *)search->candidates->data;
    select_best(candidates, (int)count, (int)beam);
    n_prefixes = MIN(count, beam);
    for (guint i = 0; i < n_prefixes; i++) {
      history[(gsize)depth * beam + i] = candidates[i].choice;
      extend(search, candidates[i].choice, i);
    }
    swap_beams(search);
  }

  const Prefix *whole = &search->prefixes[0][0];
  if (whole->cost < best->cost) {
    *best = (HfOrder){g_renew(guint, best->nodes, n_nodes), whole->max_width, whole->cost,
                      whole->dense_cost};
    for (guint depth = n_nodes, index = 0; depth-- > 0;) {
      best->nodes[depth] = history[(gsize)depth * beam + index].node;
      index = history[(gsize)depth * beam + index].prefix;
    }
  }
  return history[(gsize)(n_nodes - 1) * beam].node;
}

static void fill_growth(BeamSearch *search)
{
  /* Bell's numbers begin the rows of his triangle. */
  double row[HF_MAX_WIDTH + 3] = {1};
  for (guint width = 0; width <= HF_MAX_WIDTH + 1; width++) {
    search->power[width] = pow(GROWTH, width);
    search->bell[width] = row[0];
    double sum = row[width];
    for (guint i = 0; i <= width + 1; i++) {
      double above = row[i];
      row[i] = sum;
      sum += above;
    }
  }
}

HfOrder hf_order_search(const HfGraph *graph, double rival_cost, const HfBudget *budget)
{
  guint n_nodes = graph->n_vertices;
  g_autofree Neighbour *neighbours = g_new0(Neighbour, n_nodes);
  g_autofree guint *outer = g_new(guint, n_nodes);
  g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(BeamCandidate));
  g_autoptr(GArray) seen = g_array_new(FALSE, TRUE, sizeof(guint));
  BeamSearch search = {.graph = graph,
                       .n_words = (n_nodes + 63) / 64,
                       .neighbours = neighbours,
                       .outer = outer,
                       .candidates = candidates,
                       .seen = seen};
  fill_growth(&search);

  /* An order ends at the rim of the network, which is a good place for the next to start. */
  HfOrder best = {.cost = INFINITY, .dense_cost = INFINITY};
  HfRandom random = hf_random_stream(0, 0);
  double steps = 0, step_weight = MAX(1, graph->first[n_nodes] / (4.0 * n_nodes));
  guint start = 0;
  for (guint round = 0;; round++) {
    guint beam = 2U << round / 4;
    steps += step_weight * n_nodes * beam;
    gboolean hopeless = round >= 8 && (!best.nodes || best.width > 24);
    if (round > 0 && (steps * SEARCH_STEP_COST > MIN(best.cost, rival_cost) ||
                      steps > MAX_SEARCH_STEPS || hopeless || hf_budget_check(budget)))
      break;
    if (round % 4 == 2)
      start = hf_random_below(&random, n_nodes);
    else if (round % 4 == 0 && best.nodes)
      start = best.nodes[0];
    start = run_beam(&search, start, beam, budget, &best);
  }
  for (guint side = 0; side < 2; side++) {
    g_free(search.prefixes[side]);
    g_free(search.taken[side]);
  }
  return best;
}
