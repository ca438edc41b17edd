/* A search over the settings of the list scheduler, for
 *
 *   the least hazard with makespan <= (1 + extra) x the least makespan found.
 *
 * It starts from plain HEFT, and keeps every plan that no other beats in both. Bisection finds how
 * many unreliable processors can be left out, and what cap and price on failure fit. Simulated
 * annealing then varies the settings, and last moves single tasks. The effort is counted in steps,
 * not in seconds, so the machine's speed plays no part: O(STEPS + log(processors) passes). */
#include "engine/schedule/builder/search.h"

#include "engine/schedule/builder/list.h"
#include "model/schedule/replicas.h"
#include "model/units.h"

/* For each run of annealing. */
#define STEPS 5e6
#define MOST_TRIALS_PER_REPLICA 100
#define FEWEST_TRIALS 4
#define BISECTIONS 6

/* A plan scores ln(hazard) + penalty x max(1, makespan / limit). Temperatures are in that unit. */
typedef struct {
  double penalty, settings_temperature, tasks_temperature;
} AnnealingAim;

typedef struct {
  const HfListProblem *problem;
  gboolean general;
  double effort;
  HfJob *job;
  HfRandom random;
  double progress, progress_step;

  GPtrArray *front; /* HfListPlan, by rising makespan and falling hazard */
  HfListPlan *current;
  double extra, ceiling; /* the second is a makespan that no extra may exceed */
  double penalty;
  guint most_sharing; /* no plan may have more replicas in each other's risks than the first */
} PlanSearch;

static const HfListPlan *front_at(const PlanSearch *search, guint i)
{
  return g_ptr_array_index(search->front, i);
}

static gboolean is_as_good(const HfListPlan *a, const HfListPlan *b)
{
  return hf_time_le(a->makespan, b->makespan) && !(a->hazard > b->hazard * (1 + 1e-9));
}

static void add_to_front(PlanSearch *search, const HfListPlan *plan)
{
  guint place = 0;
  for (guint i = 0; i < search->front->len; i++)
    if (is_as_good(front_at(search, i), plan))
      return;
  for (guint i = search->front->len; i-- > 0;)
    if (is_as_good(plan, front_at(search, i)))
      g_ptr_array_remove_index(search->front, i);
    else
      place += front_at(search, i)->makespan < plan->makespan;
  g_ptr_array_insert(search->front, (int)place, hf_list_plan_copy(plan));
}

static double limit(const PlanSearch *search)
{
  return MIN(search->ceiling, front_at(search, 0)->makespan * (1 + search->extra));
}

static const HfListPlan *best_within_limit(const PlanSearch *search)
{
  guint i = search->front->len - 1;
  while (i > 0 && front_at(search, i)->makespan > limit(search))
    i--;
  return front_at(search, i);
}

static double score(const PlanSearch *search, const HfListPlan *plan)
{
  return log(plan->hazard + G_MINDOUBLE) + search->penalty * MAX(1, plan->makespan / limit(search));
}

static void set_current(PlanSearch *search, const HfListPlan *plan)
{
  g_clear_pointer(&search->current, hf_list_plan_free);
  search->current = hf_list_plan_copy(plan);
}

/* Goes on from the plan unless it scores worse by more than `tolerance`. Says whether it fits. */
static gboolean try_plan(PlanSearch *search, HfListPlan *plan, double tolerance)
{
  hf_list_schedule(plan, search->job);
  if (search->front->len == 0)
    search->most_sharing = plan->n_sharing;
  if (search->current && plan->n_sharing > search->most_sharing)
    return FALSE;
  add_to_front(search, plan);
  if (!search->current || score(search, plan) <= score(search, search->current) + tolerance)
    set_current(search, plan);
  return plan->makespan <= limit(search);
}

static void bisect_price(PlanSearch *search, const HfListPlan *from, double deadline)
{
  g_autoptr(HfListPlan) plan = hf_list_plan_copy(from);
  plan->deadline = deadline;
  double low = -6, high = 14; /* ln(price), where 0 weighs makespan and hazard alike */
  for (guint i = 0; i < BISECTIONS; i++) {
    const double middle = (low + high) / 2;
    plan->price = exp(middle) * from->makespan / from->hazard;
    *(try_plan(search, plan, 0) ? &low : &high) = middle;
  }
}

static void bisect_cap(PlanSearch *search, const HfListPlan *from)
{
  g_autoptr(HfListPlan) plan = hf_list_plan_copy(from);
  plan->price = 3e-4 * from->makespan / from->hazard; /* only breaks ties */
  double low = 0, high = 16;                          /* -ln(cap / hazard) */
  for (guint i = 0; i < BISECTIONS; i++) {
    const double middle = (low + high) / 2;
    plan->cap = exp(-middle) * from->hazard;
    *(try_plan(search, plan, 0) ? &low : &high) = middle;
  }
}

static void bisect_processors(PlanSearch *search, const HfListPlan *from)
{
  g_autoptr(HfListPlan) plan = hf_list_plan_copy(from);
  for (guint low = 0, high = search->problem->n_processors; high - low > 1;) {
    const guint middle = (low + high) / 2;
    hf_list_plan_leave_out(plan, middle);
    *(try_plan(search, plan, 0) ? &low : &high) = middle;
  }
}

/* The penalty starts at a tenth, so that the search can pass through plans that are too long. */
static void anneal(PlanSearch *search, void (*vary)(HfListPlan *plan, HfRandom *random),
                   double temperature)
{
  const double n_replicas = search->problem->first[search->problem->n_tasks];
  const double most_trials = search->effort * MOST_TRIALS_PER_REPLICA * n_replicas;
  const double penalty = search->penalty;
  for (double done = 0; done < 1 && !hf_job_cancelled(search->job);) {
    g_autoptr(HfListPlan) plan = hf_list_plan_copy(search->current);
    vary(plan, &search->random);
    search->penalty = penalty * pow(10, done - 1);
    try_plan(search, plan, temperature * (1 - done) * hf_random_exponential(&search->random));
    done += CLAMP(plan->steps / (search->effort * STEPS), 1 / most_trials,
                  1 / (search->effort * FEWEST_TRIALS));
  }
  search->penalty = penalty;
  search->progress += search->progress_step;
  hf_job_progress(search->job, MIN(1, search->progress));
}

/* With no extra, the aim is speed first. */
static void improve(PlanSearch *search, double extra)
{
  const gboolean is_free = !search->problem->fixed;
  const AnnealingAim aim = extra > 0 ? (AnnealingAim){150, 0.03, 0.3 / search->problem->n_tasks}
                                     : (AnnealingAim){3000, 1, 1};
  search->extra = extra;
  search->penalty = aim.penalty;
  if (extra > 0 && best_within_limit(search)->hazard == 0)
    return;
  g_clear_pointer(&search->current, hf_list_plan_free);
  for (guint rule = 0; rule < (search->general && is_free ? HF_N_SOURCE_RULES : 1); rule++) {
    g_autoptr(HfListPlan) plan = hf_list_plan_new(search->problem, search->general, rule);
    try_plan(search, plan, 0);
  }
  if (extra > 0 && is_free && search->current->hazard > 0) {
    g_autoptr(HfListPlan) plain = hf_list_plan_copy(search->current);
    bisect_processors(search, plain);
    const gboolean has_time = search->effort >= 1 || plain->steps < search->effort * STEPS;
    if (has_time)
      bisect_cap(search, plain);
    g_autoptr(HfListPlan) fewer = hf_list_plan_copy(search->current);
    if (has_time)
      bisect_price(search, plain, 0);
    bisect_price(search, fewer, 0.9 * limit(search));
  }
  anneal(search, hf_list_plan_vary_settings, aim.settings_temperature);
  set_current(search, best_within_limit(search));
  search->current->general = search->general;
  anneal(search, hf_list_plan_vary_tasks, aim.tasks_temperature);
}

/* The first two rounds do not depend on `extra`, so that no extra and the default agree on what is
 * the fastest. `strict` is the finished search of that class, or NULL. */
static void run_rounds(PlanSearch *search, double extra, const PlanSearch *strict)
{
  search->front = g_ptr_array_new_with_free_func((GDestroyNotify)hf_list_plan_free);
  improve(search, 0);
  improve(search, HF_DEFAULT_EXTRA_MAKESPAN);
  const double default_limit = limit(search);
  if (strict) {
    for (guint i = 0; i < strict->front->len; i++)
      add_to_front(search, front_at(strict, i));
    search->ceiling = best_within_limit(strict)->makespan * (1 + HF_TIME_TOLERANCE);
  }
  search->extra = extra;
  if (extra > 0 && limit(search) != default_limit)
    improve(search, extra);
  g_clear_pointer(&search->current, hf_list_plan_free);
}

static HfModel *to_model(const HfListPlan *plan)
{
  const HfListProblem *problem = plan->problem;
  HfModel *model = hf_model_copy(problem->model);
  for (guint i = 0; i < problem->n_tasks; i++) {
    const guint task = plan->order[i];
    for (guint r = problem->first[task]; r < problem->first[task + 1]; r++)
      hf_schedule_add_replica(model, hf_model_at(model, HF_TAG_TASK, task)->key,
                              hf_model_at(model, HF_TAG_NODE, plan->replicas[r].processor)->key,
                              plan->replicas[r].start);
  }
  return model;
}

HfModel *hf_schedule_search(const HfModel *empty, const HfGraph *placed,
                            const HfScheduleRequest *request, double effort, HfModel **fastest,
                            HfJob *job)
{
  g_autoptr(HfListProblem) problem = hf_list_problem_new(empty, placed);
  const gboolean is_general = request->strictness == HF_STRICTNESS_GENERAL &&
                              placed->first[problem->n_tasks] > problem->n_tasks;
  PlanSearch strict = {.problem = problem,
                       .effort = effort,
                       .job = job,
                       .random = hf_random_stream(1, 0),
                       .progress_step = is_general ? 0.1 : 0.25,
                       .ceiling = INFINITY};
  PlanSearch general = strict;
  run_rounds(&strict, request->extra_makespan, NULL);
  general.general = TRUE;
  general.progress = strict.progress;
  if (is_general)
    run_rounds(&general, request->extra_makespan, &strict);

  const PlanSearch *search = is_general ? &general : &strict;
  const HfListPlan *best = best_within_limit(search), *shortest = front_at(search, 0);
  HfModel *model = hf_job_cancelled(job) ? NULL : to_model(best);
  if (model && fastest)
    *fastest = best == shortest ? hf_model_ref(model) : to_model(shortest);
  g_clear_pointer(&strict.front, g_ptr_array_unref);
  g_clear_pointer(&general.front, g_ptr_array_unref);
  return model;
}
