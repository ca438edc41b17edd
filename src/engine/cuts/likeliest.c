/* Best-first branch and bound over the partition of Lawler (1972).
 *
 * A subproblem is a goal, some events that are down and some that stay up. Completing it gives a
 * cut, and a lower bound on the cost of all its cuts (engine/cuts/cheapest.h). The cut shrinks to a
 * minimal one of the whole system, c1 to ck. Any other minimal cut lacks one of these, so the
 * subproblem splits into k: in the i-th, c1 to c(i-1) are down and ci stays up. The search is over
 * when the least bound reaches the cost of the last cut on the list. On networks and trees the
 * bound is nearly tight, and a listed cut takes O(k) completions. */
#include "engine/cuts/likeliest.h"

#include "engine/cuts/cheapest.h"
#include "model/graph.h"

/* Costs within this are a tie. */
#define TIE 1e-11
/* What a subproblem takes in the queue and with its share of a branching, generously. */
#define BYTES_EACH 160

typedef struct Subproblem Subproblem;
struct Subproblem {
  const Subproblem *parent;
  const guint *events; /* the first `n_down` are down, and the next stays up; NULL at a root */
  guint n_down, goal, serial;
  gboolean has_own_bound;
  double bound;
};

typedef struct {
  HfStaticStructure *structure;
  const HfCutRequest *request;
  HfCutSearch completion;
  GSequence *open;     /* Subproblem, by rising bound */
  GPtrArray *memory;   /* all subproblems and branchings */
  GHashTable *known;   /* each HfMinimalCut that was met */
  GSequence *list;     /* the best of them */
  gboolean *is_single; /* for each event: it is a cut by itself */
  HfGraph *users;      /* from each event to the goals whose first path holds it */
  guint *asked, n_checks;
  GArray *down; /* guint: of the subproblem in hand */
} CutEnumeration;

static guint hash_cut(gconstpointer key)
{
  const HfMinimalCut *cut = key;
  guint hash = 0;
  for (guint i = 0; i < cut->order; i++)
    hash = (hash + cut->events[i] + 1) * 2654435761U;
  return hash;
}

static int compare_members(const HfMinimalCut *a, const HfMinimalCut *b)
{
  int order = hf_index_compare(&a->order, &b->order);
  for (guint i = 0; order == 0 && i < a->order; i++)
    order = hf_index_compare(&a->events[i], &b->events[i]);
  return order;
}

static gboolean cuts_equal(gconstpointer a, gconstpointer b)
{
  return compare_members(a, b) == 0;
}

static int by_cost(gconstpointer a, gconstpointer b, gpointer unused)
{
  const HfMinimalCut *first = a, *second = b;
  if (fabs(first->cost - second->cost) > TIE)
    return first->cost < second->cost ? -1 : 1;
  return compare_members(first, second);
}

static int by_bound(gconstpointer a, gconstpointer b, gpointer unused)
{
  const Subproblem *first = a, *second = b;
  if (first->bound != second->bound)
    return first->bound < second->bound ? -1 : 1;
  return hf_index_compare(&first->serial, &second->serial);
}

static gsize size_of_cut(guint order)
{
  return sizeof(HfMinimalCut) + order * sizeof(guint);
}

static GSequenceIter *last_listed(const CutEnumeration *self)
{
  return g_sequence_iter_prev(g_sequence_get_end_iter(self->list));
}

/* What a cut must cost less than to get on the list. */
static double threshold(const CutEnumeration *self)
{
  if ((guint)g_sequence_get_length(self->list) < self->request->count)
    return INFINITY;
  return ((const HfMinimalCut *)g_sequence_get(last_listed(self)))->cost - TIE;
}

static double least_bound(const CutEnumeration *self)
{
  if (g_sequence_is_empty(self->open))
    return INFINITY;
  return ((const Subproblem *)g_sequence_get(g_sequence_get_begin_iter(self->open)))->bound;
}

static double cost_of(const CutEnumeration *self, const guint *events, guint n)
{
  double cost = 0;
  for (guint i = 0; i < n; i++)
    cost += self->structure->costs[events[i]];
  return cost;
}

static void push(CutEnumeration *self, Subproblem problem)
{
  problem.serial = self->memory->len;
  Subproblem *kept = g_memdup2(&problem, sizeof problem);
  g_ptr_array_add(self->memory, kept);
  g_sequence_insert_sorted(self->open, kept, by_bound, NULL);
}

static void set_struck(CutEnumeration *self, const guint *events, guint n, gboolean struck)
{
  for (guint i = 0; i < n; i++)
    self->completion.strikes[events[i]] = struck ? 0 : INFINITY;
}

/* Puts a subproblem's conditions in place, or takes them away. */
static void impose(CutEnumeration *self, const Subproblem *problem, gboolean imposed)
{
  g_array_set_size(self->down, 0);
  for (; problem->events; problem = problem->parent) {
    const guint up = problem->events[problem->n_down];
    self->completion.sure[up] = imposed || self->is_single[up] ? INFINITY : 0;
    set_struck(self, problem->events, problem->n_down, imposed);
    g_array_append_vals(self->down, problem->events, problem->n_down);
  }
}

static gboolean goal_is_met(CutEnumeration *self, guint goal)
{
  self->completion.goal = goal;
  return hf_goal_is_met(&self->completion);
}

/* Only a goal whose first path is struck can fail. */
static gboolean system_fails(CutEnumeration *self, const HfMinimalCut *cut)
{
  self->n_checks++;
  for (guint i = 0; i < cut->order; i++) {
    const guint event = cut->events[i];
    for (guint a = self->users->first[event];
         self->completion.strikes[event] == 0 && a < self->users->first[event + 1]; a++) {
      const guint goal = self->users->arcs[a].vertex - self->structure->base.n_events;
      if (self->asked[goal] != self->n_checks && !goal_is_met(self, goal))
        return TRUE;
      self->asked[goal] = self->n_checks;
    }
  }
  return FALSE;
}

/* Drops the members without which the goal, or with HF_NO_INDEX any goal, fails too. */
static void shrink(CutEnumeration *self, HfMinimalCut *cut, guint goal)
{
  for (guint i = cut->order; i-- > 0;) {
    set_struck(self, &cut->events[i], 1, FALSE);
    if (goal == HF_NO_INDEX ? system_fails(self, cut) : !goal_is_met(self, goal))
      memmove(&cut->events[i], &cut->events[i + 1], (--cut->order - i) * sizeof(guint));
    else
      set_struck(self, &cut->events[i], 1, TRUE);
  }
}

static void record(CutEnumeration *self, HfMinimalCut *cut)
{
  g_hash_table_add(self->known, cut);
  cut->cost = cost_of(self, cut->events, cut->order);
  if (cut->order == 1) {
    self->is_single[cut->events[0]] = TRUE;
    self->completion.sure[cut->events[0]] = INFINITY;
  }
  if (self->request->max_order == 0 || cut->order <= self->request->max_order)
    g_sequence_insert_sorted(self->list, cut, by_cost, NULL);
  if ((guint)g_sequence_get_length(self->list) > self->request->count)
    g_sequence_remove(last_listed(self));
}

/* The minimal cut of the system within what is down and its completion. */
static const HfMinimalCut *make_minimal(CutEnumeration *self, guint goal, const GArray *completion)
{
  const GArray *down = self->down;
  g_autofree HfMinimalCut *cut = g_malloc0(size_of_cut(down->len + completion->len));

  for (guint i = 0; i < down->len; i++)
    cut->events[cut->order++] = g_array_index(down, guint, i);
  for (guint i = 0; i < completion->len; i++)
    cut->events[cut->order++] = hf_condition_at(completion, i)->event;
  qsort(cut->events, cut->order, sizeof(guint), hf_index_compare);
  set_struck(self, cut->events, cut->order, TRUE);
  if (!g_hash_table_contains(self->known, cut))
    shrink(self, cut, goal);
  if (!g_hash_table_contains(self->known, cut))
    shrink(self, cut, HF_NO_INDEX);
  set_struck(self, cut->events, cut->order, FALSE);
  set_struck(self, (const guint *)down->data, down->len, TRUE);

  const HfMinimalCut *known = g_hash_table_lookup(self->known, cut);
  if (known)
    return known;
  record(self, cut);
  return g_steal_pointer(&cut);
}

static void split(CutEnumeration *self, const Subproblem *problem, const HfMinimalCut *cut)
{
  const guint max_order = self->request->max_order;
  guint *events = g_new0(guint, cut->order + 1), n = 0;
  double cost = cost_of(self, (const guint *)self->down->data, self->down->len);

  g_ptr_array_add(self->memory, events);
  for (guint i = 0; i < cut->order; i++) {
    if (self->completion.strikes[cut->events[i]] == 0)
      continue;
    events[n] = cut->events[i];
    if (cost < threshold(self) && (max_order == 0 || self->down->len + n < max_order))
      push(self,
           (Subproblem){problem, events, n, problem->goal, .bound = fmax(problem->bound, cost)});
    cost += self->structure->costs[events[n++]];
  }
}

/* NULL if every completion costs more than `most`. */
static GArray *complete(CutEnumeration *self, guint goal, gboolean counting, double most)
{
  self->completion.goal = goal;
  self->structure->counting = counting;
  GArray *completion = hf_cut_complete(&self->completion, exp(-most));
  self->structure->counting = FALSE;
  return completion;
}

static void solve(CutEnumeration *self, Subproblem *problem)
{
  const guint max_order = self->request->max_order, n_down = self->down->len;
  const double paid = cost_of(self, (const guint *)self->down->data, n_down);
  g_autoptr(GArray) shortest = NULL;

  if (max_order > 0 && !(shortest = complete(self, problem->goal, TRUE,
                                             (max_order - n_down + 0.5) * HF_MEMBER_COST)))
    return;
  g_autoptr(GArray) cheapest = complete(self, problem->goal, FALSE, threshold(self) - paid);
  if (!cheapest)
    return;
  problem->bound = fmax(problem->bound, paid - log(self->completion.bound));
  if (!problem->has_own_bound && problem->bound > least_bound(self) + TIE) {
    problem->has_own_bound = TRUE;
    g_sequence_insert_sorted(self->open, problem, by_bound, NULL);
    return;
  }
  const gboolean too_long = shortest && n_down + cheapest->len > max_order;
  split(self, problem, make_minimal(self, problem->goal, too_long ? shortest : cheapest));
}

/* Opens a subproblem for each goal, unless one fails as it is. */
static void open_goals(CutEnumeration *self, guint n_goals)
{
  const guint n_events = self->structure->base.n_events;
  g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(guint));

  for (guint goal = 0; goal < n_goals && !hf_job_cancelled(self->completion.budget->job); goal++) {
    if (!goal_is_met(self, goal)) {
      record(self, g_malloc0(size_of_cut(0)));
      g_sequence_remove_range(g_sequence_get_begin_iter(self->open),
                              g_sequence_get_end_iter(self->open));
      break;
    }
    for (guint i = 0; i < self->completion.path->len; i++)
      g_array_append_vals(
          ends, (const guint[]){hf_condition_at(self->completion.path, i)->event, n_events + goal},
          2);
    push(self, (Subproblem){.goal = goal});
  }
  self->users = hf_graph_from_ends(n_events + n_goals, (const guint *)ends->data, ends->len / 2);
}

static gboolean is_spent(const CutEnumeration *self)
{
  const double steps = self->structure->base.steps + self->structure->logic.structure->steps;
  return self->request->most_steps > 0 && steps > self->request->most_steps;
}

static HfEnding enumerate(CutEnumeration *self, const HfBudget *budget)
{
  if (hf_job_cancelled(budget->job))
    return HF_ENDED_CANCELLED;
  while (least_bound(self) < threshold(self)) {
    const HfEnding ending = (gsize)self->memory->len * BYTES_EACH > budget->memory
                                ? HF_ENDED_OUT_OF_MEMORY
                                : hf_budget_check(budget);
    if (ending)
      return ending;
    if (is_spent(self))
      return HF_ENDED_OUT_OF_TIME;
    GSequenceIter *first = g_sequence_get_begin_iter(self->open);
    Subproblem *problem = g_sequence_get(first);
    g_sequence_remove(first);
    impose(self, problem, TRUE);
    solve(self, problem);
    impose(self, problem, FALSE);
    hf_budget_progress(budget, (double)g_sequence_get_length(self->list) / self->request->count);
  }
  return HF_ENDED_DONE;
}

GPtrArray *hf_find_likeliest_cuts(HfStaticStructure *structure, const HfCutRequest *request,
                                  const HfBudget *budget, guint *n_proven, HfEnding *ending)
{
  const guint n_goals = structure->base.first_goal[structure->base.n_groups];
  g_autoptr(GSequence) open = g_sequence_new(NULL);
  g_autoptr(GSequence) list = g_sequence_new(NULL);
  g_autoptr(GPtrArray) memory = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) known = g_hash_table_new_full(hash_cut, cuts_equal, g_free, NULL);
  g_autofree gboolean *is_single = g_new0(gboolean, structure->base.n_events + 1);
  g_autofree guint *asked = g_new0(guint, n_goals + 1);
  g_autoptr(GArray) down = g_array_new(FALSE, FALSE, sizeof(guint));
  CutEnumeration self = {structure,   request,   hf_cut_search_new(&structure->base, budget),
                         open,        memory,    known,
                         list,        is_single, .asked = asked,
                         .down = down};

  set_struck(&self, request->down, request->n_down, TRUE);
  open_goals(&self, n_goals);
  *ending = enumerate(&self, budget);

  GPtrArray *cuts = g_ptr_array_new_with_free_func(g_free);
  *n_proven = 0;
  for (GSequenceIter *at = g_sequence_get_begin_iter(list); !g_sequence_iter_is_end(at);
       at = g_sequence_iter_next(at)) {
    const HfMinimalCut *cut = g_sequence_get(at);
    g_ptr_array_add(cuts, g_memdup2(cut, size_of_cut(cut->order)));
    *n_proven += !*ending || cut->cost <= least_bound(&self) + TIE;
  }
  hf_graph_free(self.users);
  hf_cut_search_clear(&self.completion);
  return cuts;
}
