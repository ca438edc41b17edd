#include "engine/replicated/placement/problem.h"

#include <glib/gi18n.h>
#include <gsl/gsl_sf_gamma.h>

#include "engine/replicated/hazards.h"
#include "engine/replicated/strikes.h"
#include "model/error.h"
#include "model/replicated/replicated.h"

/* The limits of the exhaustive search, and of any. */
#define FORCED_MAGNITUDE 24
#define FORCED_EXACT_COST 1e8
#define MOST_COPIES 1000000

static void clear_problem(gpointer problem)
{
  g_free(((HfProblem *)problem)->message);
}

static gboolean check_model(const HfModel *model, HfObjective objective, GError **error)
{
  g_autoptr(GArray) problems = g_array_new(FALSE, FALSE, sizeof(HfProblem));
  g_array_set_clear_func(problems, clear_problem);
  hf_replicated_find_base_problems(model, problems);
  if (problems->len > 0)
    return hf_fail(error, HF_ERROR_PROBLEMS, "%s", g_array_index(problems, HfProblem, 0).message);
  if (objective == HF_OBJECTIVE_ON_TIME && isnan(hf_model_root(model)->deadline))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("Being on time needs a deadline, and the model has none"));
  return TRUE;
}

/* A first server for each task, then the extra copies anywhere else. That counts a task with two
 * copies twice. */
double hf_placement_magnitude(const HfSystem *system, guint n_sites)
{
  const guint extra_copies = n_sites - system->n_tasks;
  const double places = (double)system->n_tasks * (system->n_servers - 1);
  const double ways = gsl_sf_lngamma(places + 1) - gsl_sf_lngamma(extra_copies + 1.0) -
                      gsl_sf_lngamma(places - extra_copies + 1);
  return (system->n_tasks * log(system->n_servers) + ways -
          MIN(extra_copies, system->n_tasks) * G_LN2) /
         G_LN10;
}

/* The trees are most where the copies are spread evenly. No outcome has more losers than the extra
 * copies and one, which bounds the sets that crossings can strike; most outcomes have half. */
double hf_placement_exact_cost(const HfSystem *system, guint n_sites)
{
  const double each = floor((double)n_sites / system->n_tasks);
  const double with_more = n_sites - each * system->n_tasks;
  const double losers = n_sites - system->n_tasks + 1;
  const double sets = fmin(exp2(losers), pow(losers + 1, system->n_crossings));
  const double trees = pow(each + 1, with_more) * pow(each, system->n_tasks - with_more);
  return sets > HF_MOST_STRUCK_SETS
             ? (double)INFINITY
             : trees * (system->n_tasks - 1 + sqrt(sets) * (1 + system->most_crossings));
}

static gboolean check_budget(const HfPlacementProblem *problem, const HfOptimizeOptions *options,
                             GError **error)
{
  const HfSystem *system = problem->system;
  const guint64 n_sites = (guint64)system->n_tasks + options->extra_copies;
  if (system->n_tasks > problem->room)
    return hf_fail(
        error, HF_ERROR_INVALID,
        ngettext("The %u task needs a copy, but the capacity of the servers that reach the "
                 "control node is %u: add servers or cores, or lower the utilization",
                 "The %u tasks need a copy each, but the capacity of the servers that reach the "
                 "control node is %u: add servers or cores, or lower the utilization",
                 system->n_tasks),
        system->n_tasks, (guint)problem->room);
  if (n_sites > problem->room)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("The budget of extra copies can be %u at most, not %u: the capacity of the "
                     "servers is %u, counting no task twice on one, and the first copies take %u"),
                   (guint)(problem->room - system->n_tasks), options->extra_copies,
                   (guint)problem->room, system->n_tasks);
  if (n_sites > MOST_COPIES)
    return hf_fail(error, HF_ERROR_TOO_LARGE, _("The optimizer places %d copies at most"),
                   MOST_COPIES);
  if (options->search != HF_SEARCH_EXHAUSTIVE)
    return TRUE;
  if (!system->is_tree)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("The exhaustive search needs exact results, which a network with cycles does "
                     "not have; use the method auto or genetic"));
  const double magnitude = hf_placement_magnitude(system, (guint)n_sites);
  if (magnitude > FORCED_MAGNITUDE || n_sites > HF_MOST_ENUMERATED_COPIES ||
      hf_placement_exact_cost(system, (guint)n_sites) > FORCED_EXACT_COST)
    return hf_fail(error, HF_ERROR_TOO_LARGE,
                   _("The model is too large for the exhaustive search, with about 1e%.0f "
                     "strategies of %u copies; use the method auto or genetic"),
                   magnitude, (guint)n_sites);
  return TRUE;
}

static HfPlacement *read_strategy(const HfSystem *system, const HfModel *model, HfKey strategy)
{
  g_autoptr(HfCopyList) copies = hf_copy_list_new(system, model, strategy);
  HfPlacement *hint = g_malloc0(sizeof *hint + copies->first[system->n_tasks] * sizeof(HfSite));
  for (guint task = 0; task < system->n_tasks; task++)
    for (guint i = copies->first[task]; i < copies->first[task + 1]; i++)
      hint->sites[hint->n_sites++] = (HfSite){task, copies->servers[i]};
  return hint;
}

static void find_mean_rates(HfPlacementProblem *problem)
{
  const HfSystem *system = problem->system;
  g_autofree guint *first = g_new0(guint, system->n_tasks + 1);
  const double time =
      hf_copy_list_time(system, &(HfCopyList){first, first}, HF_FASTEST_COPIES, NULL);
  problem->branch_rates = g_new(double, system->n_branches + system->n_crossings);
  problem->task_rates = g_new(double, system->n_tasks);
  for (guint i = 0; i < system->n_branches + system->n_crossings; i++) {
    const HfSystemBranch *branch = &system->branches[i];
    problem->branch_rates[i] =
        branch->rate + hf_laws_hazard(branch->laws, branch->n_laws, time) / time;
  }
  for (guint i = 0; i < system->n_tasks; i++) {
    const HfSystemTask *task = &system->tasks[i];
    problem->task_rates[i] = task->ages ? hf_task_hazard(task, time, NULL) / time : task->life.rate;
  }
}

HfSearchProblem *hf_placement_problem_new(const HfModel *model, const HfOptimizeOptions *options,
                                          GError **error)
{
  if (!check_model(model, options->objective, error))
    return NULL;
  HfSystem *system = hf_system_new(model);
  HfPlacementProblem *problem = g_new(HfPlacementProblem, 1);
  *problem = (HfPlacementProblem){{&hf_placement_ops, 0, g_ptr_array_new_with_free_func(g_free)},
                                  system,
                                  options->objective,
                                  .capacity = g_new(guint, system->n_servers)};
  for (guint server = 0; server < system->n_servers; server++) {
    problem->capacity[server] = MIN(system->servers[server].capacity, system->n_tasks);
    problem->room += problem->capacity[server];
  }
  if (!check_budget(problem, options, error)) {
    hf_placement_problem_free(&problem->base);
    return NULL;
  }
  find_mean_rates(problem);
  problem->base.most_budget = problem->room - system->n_tasks;
  /* The latest first, since only the first few are tried. */
  for (guint i = hf_model_count(model, HF_TAG_STRATEGY); i-- > 0;)
    g_ptr_array_add(problem->base.hints,
                    read_strategy(system, model, hf_model_at(model, HF_TAG_STRATEGY, i)->key));
  return &problem->base;
}

void hf_placement_problem_free(HfSearchProblem *base)
{
  HfPlacementProblem *problem = (HfPlacementProblem *)base;
  g_ptr_array_unref(base->hints);
  hf_system_free(problem->system);
  g_free(problem->capacity);
  g_free(problem->branch_rates);
  g_free(problem->task_rates);
  g_free(problem);
}
