/* For each copy of a task in turn, the search finds a path that is still whole, and branches on
 * what loses the copy: its own failure, or that of a node or link on the path. Branches below a
 * threshold are dropped, and the threshold falls until little is dropped or the work is spent. */
#include "engine/replicated/cuts.h"

#include "engine/sampling/favourites.h"

/* In nodes and links visited. */
#define MOST_EFFORT 2e6
#define MOST_FAILURES 12
#define MOST_COPIES 64
#define MOST_WAYS 200000
/* In two growing lists and among the favourites, with room to spare. */
#define BYTES_PER_WAY 1024
#define SMALL_SHARE 0.003
/* With more failures in a run, those of a likely set seldom come alone. */
#define LEAST_QUIET 0.05

typedef enum {
  ELEMENT_WHOLE,
  ELEMENT_FAILED,
  ELEMENT_SPARED, /* an earlier branch has had its failure */
} ElementState;

typedef struct {
  guint failed[MOST_FAILURES];
  guint count;
  double chance; /* that the task is lost, given those failures */
} Way;

typedef struct {
  const HfNetworkRisk *risk;
  const HfCopyList *copies;
  guint *first_exposure; /* of each element */
  ElementState *states;
  guint *arrival; /* the link over which each node is reached */
  GArray *paths;  /* guint: a stack of the elements on the paths under way */
  guint task;
  double start;
  Way way;
  GArray *ways; /* Way */
  guint most_ways, n_kept;
  double threshold, found, dropped, heaviest_dropped, effort;
} Search;

static gboolean is_spent(const Search *search)
{
  return search->effort > MOST_EFFORT || search->ways->len >= search->most_ways;
}

static gboolean has_failed(const Search *search, guint element)
{
  return search->states[element] == ELEMENT_FAILED;
}

static gboolean push_path(Search *search, guint node, gboolean shortest)
{
  const HfSystem *system = search->risk->system;
  gboolean whole = !has_failed(search, node);

  g_array_append_val(search->paths, node);
  while (node != 0) {
    guint index = shortest ? system->nodes[node].uplink : search->arrival[node];
    guint link = system->n_nodes + index;
    node = system->links[index].from + system->links[index].to - node;
    whole &= !has_failed(search, link) && !has_failed(search, node);
    g_array_append_vals(search->paths, (guint[]){link, node}, 2);
    search->effort += 2;
  }
  return whole;
}

static gboolean find_detour(Search *search, guint target)
{
  const HfSystem *system = search->risk->system;
  guint *arrival = search->arrival;
  gboolean changed = !has_failed(search, 0) && !has_failed(search, target);

  for (guint i = 0; changed && i < system->n_nodes; i++)
    arrival[i] = i == 0 ? 0 : HF_NO_INDEX;
  while (changed) {
    changed = FALSE;
    for (guint i = 0; i < system->n_links; i++) {
      guint from = system->links[i].from, to = system->links[i].to;
      guint next = arrival[from] == HF_NO_INDEX ? from : to;
      if ((arrival[from] == HF_NO_INDEX) == (arrival[to] == HF_NO_INDEX) ||
          has_failed(search, system->n_nodes + i) || has_failed(search, next))
        continue;
      arrival[next] = i;
      changed = TRUE;
    }
    search->effort += system->n_links / 4.0;
    if (arrival[target] != HF_NO_INDEX)
      return TRUE;
  }
  return FALSE;
}

/* Pushes a whole path to the server, if there is one. */
static gboolean find_path(Search *search, const HfSystemServer *server)
{
  guint mark = search->paths->len;

  if (push_path(search, server->node, TRUE))
    return TRUE;
  g_array_set_size(search->paths, mark);
  return !server->one_path && find_detour(search, server->node) &&
         push_path(search, server->node, FALSE);
}

static void lose_copies(Search *search, guint copy, double probability, double chance);

static void fail_element(Search *search, guint element, guint copy, double time, double probability,
                         double chance)
{
  search->states[element] = ELEMENT_FAILED;
  search->way.count++;
  for (guint i = search->first_exposure[element]; i < search->first_exposure[element + 1]; i++) {
    const HfExposure *exposure = &search->risk->exposures[i];
    double in_time = fmin((time - exposure->from) / (exposure->to - exposure->from), 1);
    search->way.failed[search->way.count - 1] = i;
    if (in_time > 0)
      lose_copies(search, copy, probability * exposure->probability, chance * in_time);
  }
  search->way.count--;
  search->states[element] = ELEMENT_SPARED;
}

/* The ways to lose this copy and the later ones. `probability` is that of the failures so far. */
static void lose_copies(Search *search, guint copy, double probability, double chance)
{
  const HfSystem *system = search->risk->system;
  const HfSystemTask *task = &system->tasks[search->task];
  double mass = probability * chance;

  search->effort++;
  if (mass <= search->threshold || is_spent(search)) {
    search->dropped += mass;
    search->heaviest_dropped = MAX(search->heaviest_dropped, mass);
    return;
  }
  if (copy == search->copies->first[search->task + 1]) {
    search->way.chance = chance;
    search->found += mass;
    g_array_append_val(search->ways, search->way);
    return;
  }

  const HfSystemServer *server = &system->servers[search->copies->servers[copy]];
  double time = search->start + task->work / server->speed;
  guint mark = search->paths->len, n_spared = 0;
  gboolean reached = find_path(search, server);

  lose_copies(search, copy + 1, probability,
              reached ? chance * fmin(task->rate * time, 1) : chance);
  for (guint i = mark; i < search->paths->len && search->way.count < MOST_FAILURES; i++) {
    guint element = g_array_index(search->paths, guint, i);
    if (search->states[element] != ELEMENT_WHOLE)
      continue;
    fail_element(search, element, copy + server->one_path, time, probability, chance);
    g_array_index(search->paths, guint, mark + n_spared++) = element;
  }
  for (guint i = 0; i < n_spared; i++)
    search->states[g_array_index(search->paths, guint, mark + i)] = ELEMENT_WHOLE;
  g_array_set_size(search->paths, mark);
}

static void search_round(Search *search, const double *finish)
{
  const HfSystem *system = search->risk->system;
  const guint *first = search->copies->first;

  search->found = search->dropped = search->heaviest_dropped = 0;
  for (search->task = 0; search->task < system->n_tasks; search->task++) {
    search->start = hf_system_start(system, search->task, finish);
    if (first[search->task + 1] - first[search->task] <= MOST_COPIES)
      lose_copies(search, first[search->task], 1, 1);
  }
}

/* Adds the ways with tasks starting at that pace, scaled so that their sum is at most `most`, which
 * it returns. */
static double add_ways(Search *search, HfPace pace, double most, HfFavourites *favourites)
{
  g_autofree double *finish = g_new(double, search->risk->system->n_tasks);
  g_autoptr(GArray) best = g_array_new(FALSE, FALSE, sizeof(Way));
  double found = 0;

  hf_copy_list_time(search->risk->system, search->copies, pace, finish);
  search->effort = 0;
  search->threshold = 0.01;
  do {
    g_autoptr(GArray) ways = search->ways = g_array_new(FALSE, FALSE, sizeof(Way));
    search_round(search, finish);
    gboolean spent = is_spent(search);
    if (search->found > found) {
      found = search->found;
      g_array_unref(best);
      best = g_steal_pointer(&ways);
    }
    if (spent)
      break;
    search->threshold = search->heaviest_dropped / (found > 0 ? 100 : 1000);
  } while (search->dropped > SMALL_SHARE * found);

  for (guint i = 0; i < best->len; i++) {
    const Way *way = &g_array_index(best, Way, i);
    hf_favourites_add(favourites, way->failed, way->count, way->chance * fmin(most / found, 1));
  }
  search->n_kept += best->len;
  return found > 0 ? fmin(found, most) : most;
}

gsize hf_network_risk_favour_cuts(HfNetworkRisk *risk, const HfCopyList *copies, gsize memory_cap)
{
  const HfSystem *system = risk->system;
  guint n_elements = system->n_nodes + system->n_links;

  if (hf_failure_law_quiet(risk->law) < LEAST_QUIET)
    return 0;

  g_autofree guint *first_exposure = g_new0(guint, n_elements + 1);
  g_autofree ElementState *states = g_new0(ElementState, n_elements);
  g_autofree guint *arrival = g_new0(guint, system->n_nodes);
  g_autoptr(GArray) paths = g_array_new(FALSE, FALSE, sizeof(guint));
  Search search = {.risk = risk,
                   .copies = copies,
                   .first_exposure = first_exposure,
                   .states = states,
                   .arrival = arrival,
                   .paths = paths,
                   .most_ways = MIN(memory_cap / BYTES_PER_WAY, MOST_WAYS)};
  gboolean has_late_spans = FALSE;

  for (guint i = 0; i < risk->n_exposures; i++) {
    first_exposure[risk->exposures[i].element + 1]++;
    has_late_spans |= risk->exposures[i].from > 0;
  }
  for (guint i = 0; i < n_elements; i++)
    first_exposure[i + 1] += first_exposure[i];

  HfFavourites *favourites = hf_favourites_new();
  double found = add_ways(&search, HF_FASTEST_COPIES, INFINITY, favourites);
  if (has_late_spans)
    add_ways(&search, HF_SLOWEST_COPIES, found, favourites);
  hf_failure_law_favour(risk->law, favourites);
  return search.n_kept * 2 * sizeof(Way);
}
