/* The paper's recursion is Pr[G(i) | E] = Pr[G(i-1) | E] - Pr[G(i-1) | E'] x Pr[task i fails | E],
 * where E' adds the failures of all replicas of task i to E. It is linear, so it runs here from the
 * last task down over a table with the coefficient of each E, and no term is computed twice. */
#include "engine/schedule/recursion.h"

#include <glib/gi18n.h>
#include <string.h>

#include "model/error.h"

typedef struct {
  double coefficient;
  guint n_events;
  guint events[]; /* slots that have failed, earliest first, each on another processor */
} Term;

typedef struct {
  const HfTimeline *timeline;
  guint *place;  /* of each slot on its processor */
  double *fails; /* the chance that its processor fails it, or one before it */
  GPtrArray *terms;
  GHashTable *known;
  gsize bytes;
} Recursion;

gboolean hf_recursion_applies(const HfTimeline *timeline, GError **error)
{
  if (hf_model_count(timeline->model, HF_TAG_RISK) > 0)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("The paper’s recursion has no shared risks: use the method exact."));
  if (!hf_timeline_is_strict(timeline)) {
    g_autofree char *reason = hf_timeline_describe_class(timeline);
    return hf_fail(
        error, HF_ERROR_UNSUPPORTED,
        _("%s The paper’s recursion is for strict schedules only: use the method exact."), reason);
  }
  for (guint s = 0; s < timeline->n_slots; s++)
    HF_EACH_ARC(input, timeline->predecessors, timeline->slots[s].task)
      HF_EACH_ARC(source, timeline->replicas, input->vertex)
        if (hf_timeline_loss(timeline, &timeline->slots[source->vertex], input->edge,
                             &timeline->slots[s]) > 0)
          return hf_fail(error, HF_ERROR_UNSUPPORTED,
                         _("The paper’s recursion has no lossy transfers, but %s>%s has a "
                           "transfer-failure: use the method exact."),
                         hf_model_at(timeline->model, HF_TAG_TASK, input->vertex)->id,
                         hf_model_at(timeline->model, HF_TAG_TASK, timeline->slots[s].task)->id);
  return TRUE;
}

guint hf_recursion_exact_k(const HfTimeline *timeline)
{
  guint in_use = 0;
  for (guint p = 0; p < timeline->n_processors; p++)
    in_use += timeline->rows->first[p] < timeline->rows->first[p + 1];
  return hf_schedule_failures(timeline->model) == HF_FAILURES_FAIL_STOP ? in_use : 0;
}

HfChance hf_recursion_as_transient(const HfTimeline *timeline)
{
  g_autofree double *fails = hf_timeline_failure_probabilities(timeline);
  HfChance chances = HF_CHANCE_CERTAIN;
  for (guint task = 0; task < timeline->n_tasks; task++) {
    double all_fail = 1;
    HF_EACH_ARC(replica, timeline->replicas, task)
      all_fail *= fails[replica->vertex];
    chances = hf_chance_both(chances, (HfChance){1 - all_fail, all_fail});
  }
  return chances;
}

static guint hash_term(gconstpointer data)
{
  const Term *term = data;
  guint hash = 0;
  for (guint i = 0; i < term->n_events; i++)
    hash = (hash + term->events[i] + 1) * 0x9e3779b1U + (hash >> 16);
  return hash;
}

static gboolean equal_terms(gconstpointer a, gconstpointer b)
{
  const Term *x = a, *y = b;
  return x->n_events == y->n_events &&
         memcmp(x->events, y->events, x->n_events * sizeof *x->events) == 0;
}

static void add_term(Recursion *recursion, const Term *term)
{
  Term *known = g_hash_table_lookup(recursion->known, term);
  if (known) {
    known->coefficient += term->coefficient;
    return;
  }
  gsize size = sizeof *term + term->n_events * sizeof *term->events;
  known = g_memdup2(term, size);
  g_ptr_array_add(recursion->terms, known);
  g_hash_table_add(recursion->known, known);
  recursion->bytes += size + 64; /* with the allocator's and the tables' shares */
}

static gboolean is_earlier(const Recursion *recursion, guint a, guint b)
{
  const HfSlot *slots = recursion->timeline->slots;
  if (recursion->place[a] != recursion->place[b])
    return recursion->place[a] < recursion->place[b];
  return slots[a].end != slots[b].end ? slots[a].end < slots[b].end : a < b;
}

/* Adds the failure of a slot to an intersection. Returns its probability, given the others. */
static double intersect(const Recursion *recursion, Term *term, guint slot)
{
  const HfSlot *slots = recursion->timeline->slots;
  double probability = recursion->fails[slot];
  guint i = 0;
  while (i < term->n_events && slots[term->events[i]].processor != slots[slot].processor)
    i++;
  if (i == term->n_events)
    term->n_events++;
  else if (is_earlier(recursion, term->events[i], slot))
    return 1;
  else
    probability /= recursion->fails[term->events[i]];
  for (; i > 0 && is_earlier(recursion, slot, term->events[i - 1]); i--)
    term->events[i] = term->events[i - 1];
  term->events[i] = slot;
  return probability;
}

static gboolean check_budget(const Recursion *recursion, const HfBudget *budget, guint k,
                             GError **error)
{
  if (hf_job_fail_if_cancelled(budget->job, error))
    return FALSE;
  if (recursion->bytes > budget->memory || hf_budget_check(budget))
    return hf_fail(error, HF_ERROR_TOO_LARGE,
                   _("The paper’s recursion with k = %u does not fit the time or the memory: use a "
                     "smaller k, or the method exact."),
                   k);
  return TRUE;
}

gboolean hf_recursion_run(const HfTimeline *timeline, guint k, const HfBudget *budget,
                          HfChance *estimate, GError **error)
{
  if (hf_schedule_failures(timeline->model) == HF_FAILURES_TRANSIENT) {
    *estimate = hf_recursion_as_transient(timeline);
    return TRUE;
  }
  g_autofree guint *place = g_new0(guint, timeline->n_slots + 1);
  g_autofree double *fails = hf_timeline_down_probabilities(timeline);
  for (guint i = 0; i < timeline->n_slots; i++) {
    guint slot = timeline->rows->arcs[i].vertex;
    place[slot] = i - timeline->rows->first[timeline->slots[slot].processor];
  }
  g_autoptr(GPtrArray) terms = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) known = g_hash_table_new(hash_term, equal_terms);
  g_autoptr(GArray) coefficients = g_array_new(FALSE, FALSE, sizeof(double));
  g_autofree Term *next = g_malloc0(sizeof *next + timeline->n_processors * sizeof *next->events);
  Recursion recursion = {timeline, place, fails, terms, known, 0};
  next->coefficient = 1;
  add_term(&recursion, next);

  double failure = 0;
  for (guint i = timeline->n_tasks; i-- > 0;) {
    hf_budget_progress(budget, 1 - (i + 1.0) / timeline->n_tasks);
    g_array_set_size(coefficients, terms->len);
    for (guint t = 0; t < terms->len; t++)
      g_array_index(coefficients, double, t) = ((const Term *)terms->pdata[t])->coefficient;
    for (guint t = 0; t < coefficients->len; t++) {
      if (t % 4096 == 0 && !check_budget(&recursion, budget, k, error))
        return FALSE;
      const Term *term = terms->pdata[t];
      memcpy(next, term, sizeof *term + term->n_events * sizeof *term->events);
      double lost = g_array_index(coefficients, double, t);
      HF_EACH_ARC(replica, timeline->replicas, timeline->order[i])
        lost *= lost != 0 ? intersect(&recursion, next, replica->vertex) : 0;
      failure += lost;
      next->coefficient = -lost;
      next->n_events = MIN(next->n_events, k);
      if (lost != 0)
        add_term(&recursion, next);
    }
  }
  *estimate = (HfChance){0, failure};
  for (guint t = 0; t < terms->len; t++)
    estimate->up += ((const Term *)terms->pdata[t])->coefficient;
  return TRUE;
}
