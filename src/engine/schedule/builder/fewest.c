/* First the least even number of replicas that meets the target. Then the additions that lead up to
 * one more than that are ranked by their likely gain, and bisection finds how many are needed.
 * Last, replicas are taken out one by one while the target holds. */
#include "engine/schedule/builder/fewest.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/engine.h"
#include "engine/schedule/builder/search.h"
#include "model/error.h"
#include "model/number.h"
#include "model/schedule/timeline.h"

#define SECONDS_FOR_ANALYSIS 1.0
#define SECONDS_FOR_REMOVALS 3.0
/* More replicas wait longer, and so fail more: give up after this many levels that gain nothing. */
#define PATIENCE 2
#define EFFORT 0.25 /* for each of the many schedules that are tried */

typedef struct {
  const HfModel *empty;
  const HfScheduleRequest *request;
  double target;
  HfJob *job;
  guint n_tasks;
  guint *counts;
  HfModel *best;
} TargetSearch;

/* The high end, so that a schedule that is not solved exactly is not taken on trust. */
static double unreliability(const TargetSearch *search, const HfModel *model)
{
  HfOptions options = hf_options_default();
  options.time_limit = SECONDS_FOR_ANALYSIS;
  HfJob quiet = hf_job_quiet(search->job);
  g_autoptr(HfResult) result = model ? hf_analyze(model, &options, &quiet, NULL) : NULL;
  return result && !result->stopped ? result->measures[HF_MEASURE_UNRELIABILITY].high : INFINITY;
}

/* Takes the model, and keeps it if it meets the target. Returns its unreliability. */
static double consider(TargetSearch *search, HfModel *model)
{
  g_autoptr(HfModel) owned = model;
  double found = unreliability(search, model);
  if (found <= search->target) {
    g_clear_pointer(&search->best, hf_model_unref);
    search->best = g_steal_pointer(&owned);
  }
  return found;
}

static double try_counts(TargetSearch *search)
{
  g_autofree guint *first = g_new0(guint, search->n_tasks + 1);
  for (guint task = 0; task < search->n_tasks; task++)
    first[task + 1] = first[task] + search->counts[task];
  const HfGraph placed = {.n_vertices = search->n_tasks, .first = first};
  HfJob quiet = hf_job_quiet(search->job);
  return consider(
      search, hf_schedule_search(search->empty, &placed, search->request, EFFORT, NULL, &quiet));
}

typedef struct {
  double worth;
  HfKey key;
  guint task;
} RankedReplica;

static int compare_worth(gconstpointer a, gconstpointer b)
{
  double gap = ((const RankedReplica *)a)->worth - ((const RankedReplica *)b)->worth;
  return (gap > 0) - (gap < 0);
}

/* For each slot, the chance that its processor or a risk fails it. */
static double *chances_to_be_lost(const HfTimeline *timeline)
{
  double *down = hf_timeline_down_probabilities(timeline);
  g_autofree double *struck = hf_timeline_risk_probabilities(timeline);
  for (guint s = 0; s < timeline->n_slots; s++)
    down[s] += (1 - down[s]) * struck[s];
  return down;
}

/* Each possible addition up to `most` replicas, by rising gain. */
static GArray *rank_additions(const HfModel *even, guint most)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(even);
  g_autofree double *down = chances_to_be_lost(timeline);
  GArray *additions = g_array_new(FALSE, FALSE, sizeof(RankedReplica));
  for (guint task = 0; task < timeline->n_tasks; task++) {
    double chance = 0;
    HF_EACH_ARC(replica, timeline->replicas, task)
      chance += down[replica->vertex] * timeline->n_tasks / timeline->n_slots;
    for (guint count = 1; count < most; count++) {
      RankedReplica addition = {.worth = pow(chance, count) * (1 - chance), .task = task};
      g_array_append_val(additions, addition);
    }
  }
  g_array_sort(additions, compare_worth);
  return additions;
}

static void bisect(TargetSearch *search, guint even)
{
  guint most = MIN(even + 1, hf_model_count(search->empty, HF_TAG_NODE));
  g_autoptr(GArray) additions = rank_additions(search->best, most);
  guint too_few = 0, enough = (even - 1) * search->n_tasks;
  while (enough - too_few > MAX(1, search->n_tasks / 250) && !hf_job_cancelled(search->job)) {
    guint middle = (too_few + enough) / 2;
    for (guint task = 0; task < search->n_tasks; task++)
      search->counts[task] = 1;
    for (guint i = 1; i <= middle; i++)
      search->counts[g_array_index(additions, RankedReplica, additions->len - i).task]++;
    if (try_counts(search) <= search->target)
      enough = middle;
    else
      too_few = middle;
    hf_job_progress(search->job, 0.7 - 0.5 * log2(enough - too_few) / log2(additions->len + 1));
  }
}

/* Those that the other replicas of their task cover best are tried first. */
static void remove_spares(TargetSearch *search)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(search->best);
  g_autofree double *down = chances_to_be_lost(timeline);
  g_autoptr(GArray) spares = g_array_new(FALSE, FALSE, sizeof(RankedReplica));
  for (guint s = 0; s < timeline->n_slots; s++) {
    RankedReplica spare = {1 - down[s], timeline->slots[s].key, timeline->slots[s].task};
    search->counts[spare.task] = 0;
    HF_EACH_ARC(replica, timeline->replicas, spare.task) {
      spare.worth *= replica->vertex == s ? 1 : down[replica->vertex];
      search->counts[spare.task]++;
    }
    g_array_append_val(spares, spare);
  }
  g_array_sort(spares, compare_worth);
  HfBudget budget = hf_budget_new(search->job, SECONDS_FOR_REMOVALS, 0);
  for (guint i = 0; i < spares->len && !hf_budget_check(&budget); i++) {
    const RankedReplica *spare = &g_array_index(spares, RankedReplica, i);
    if (search->counts[spare->task] == 1)
      continue;
    HfModel *without = hf_model_copy(search->best);
    hf_model_remove(without, &spare->key, 1);
    if (consider(search, without) <= search->target)
      search->counts[spare->task]--;
    hf_job_progress(search->job, 0.7 + 0.3 * i / spares->len);
  }
}

HfModel *hf_schedule_fewest(const HfModel *empty, const HfScheduleRequest *request, HfJob *job,
                            GError **error)
{
  guint n_tasks = hf_model_count(empty, HF_TAG_TASK);
  g_autofree guint *counts = g_new0(guint, n_tasks);
  const double target = request->unreliability;
  TargetSearch search = {empty, request, target, job, n_tasks, counts, NULL};
  guint even = 0, closest_even = 0;
  double closest = INFINITY;
  while (!search.best && even < MIN(hf_model_count(empty, HF_TAG_NODE), closest_even + PATIENCE)) {
    even++;
    for (guint task = 0; task < n_tasks; task++)
      counts[task] = even;
    double found = try_counts(&search);
    if (found < closest) {
      closest = found;
      closest_even = even;
    }
  }
  if (!search.best) {
    if (!hf_job_fail_if_cancelled(job, error))
      hf_fail(error, HF_ERROR_INVALID,
              ngettext("The target is out of reach: it allows an unreliability of %s, and the "
                       "least found is %s, with %u replica of each task. Add processors or lower "
                       "the target.",
                       "The target is out of reach: it allows an unreliability of %s, and the "
                       "least found is %s, with %u replicas of each task. Add processors or lower "
                       "the target.",
                       closest_even),
              hf_number_rounded(target, 3).text, hf_number_rounded(closest, 3).text, closest_even);
    return NULL;
  }
  if (even > 1) {
    bisect(&search, even);
    remove_spares(&search);
  }
  return search.best;
}
