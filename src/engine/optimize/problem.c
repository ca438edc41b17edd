#include "engine/optimize/problem.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/error.h"
#include "model/replicated/replicated.h"

static void clear_problem(gpointer problem)
{
  g_free(((HfProblem *)problem)->message);
}

static gboolean check_model(const HfModel *model, HfObjective objective, GError **error)
{
  if (hf_model_kind(model) != HF_KIND_REPLICATED)
    return hf_fail(error, HF_ERROR_UNSUPPORTED,
                   _("Only a model of the kind replicated-task has strategies to optimize"));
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

HfPlacementProblem *hf_placement_problem_new(const HfModel *model, HfObjective objective,
                                             GError **error)
{
  if (!check_model(model, objective, error))
    return NULL;
  HfSystem *system = hf_system_new(model);
  g_autoptr(HfPlacementProblem) problem = g_new(HfPlacementProblem, 1);
  *problem = (HfPlacementProblem){system, objective, g_new(guint, system->n_servers), 0};
  for (guint server = 0; server < system->n_servers; server++) {
    problem->capacity[server] = MIN(system->servers[server].capacity, system->n_tasks);
    problem->room += problem->capacity[server];
  }
  if (problem->room >= system->n_tasks)
    return g_steal_pointer(&problem);
  hf_fail(error, HF_ERROR_INVALID,
          ngettext("The %u task needs a copy, but the capacity of the servers that reach the "
                   "control node is %u: add servers or cores, or lower the utilization",
                   "The %u tasks need a copy each, but the capacity of the servers that reach the "
                   "control node is %u: add servers or cores, or lower the utilization",
                   system->n_tasks),
          system->n_tasks, (guint)problem->room);
  return NULL;
}

void hf_placement_problem_free(HfPlacementProblem *problem)
{
  hf_system_free(problem->system);
  g_free(problem->capacity);
  g_free(problem);
}

GArray *hf_placement_problem_sites(const HfPlacementProblem *problem, const HfModel *model,
                                   HfKey strategy)
{
  g_autoptr(HfCopyList) copies = hf_copy_list_new(problem->system, model, strategy);
  GArray *sites = g_array_new(FALSE, FALSE, sizeof(HfSite));
  for (guint task = 0; task < problem->system->n_tasks; task++)
    for (guint i = copies->first[task]; i < copies->first[task + 1]; i++) {
      const HfSite site = {task, copies->servers[i]};
      g_array_append_val(sites, site);
    }
  return sites;
}
