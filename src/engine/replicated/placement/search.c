/* The operations that the general search needs on placements. */
#include "engine/replicated/placement/search.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "model/names.h"

/* Past this many steps for each exact score, simulation compares more placements to more effect. */
#define EXACT_COST_LIMIT 1e5
/* Below this hazard the estimate is nearer than simulation. */
#define RARE_HAZARD 0.02
/* Samples times copies for one simulated score, and samples times servers in memory. */
#define SAMPLED_COST 4e6
#define SAMPLED_MEMORY 8e6
#define LEAST_SAMPLES 256
#define MOST_SAMPLES 16384

static HfPlacementTools new_tools(const HfPlacementSearch *self)
{
  const HfSystem *system = self->problem->system;
  return (HfPlacementTools){
      .copies = {g_new(guint, system->n_tasks + 1), g_new(guint, self->n_sites)},
      .bound = hf_bound_new(self->problem),
      .estimator = hf_estimator_new(self->problem),
      .weights = g_new(double, system->n_tasks),
      .sites = g_new(HfSite, self->n_sites),
      .current_sites = g_new(HfSite, self->n_sites)};
}

/* The estimate knows only the tree of shortest paths, and only rare failures well. */
static HfScoring choose_scoring(const HfPlacementSearch *self)
{
  const HfSystem *system = self->problem->system;
  if (system->is_tree && hf_placement_exact_cost(system, self->n_sites) <= EXACT_COST_LIMIT)
    return HF_SCORING_EXACT;
  const double score =
      hf_estimate(self->tools->estimator, hf_sites_of(self->base.best), self->n_sites);
  const gboolean rare =
      score > HF_LEAST_SCORE && hf_estimator_hazard(self->tools->estimator) < RARE_HAZARD;
  return self->n_sites > HF_MOST_RANDOM_GENES || (system->is_tree && rare) ? HF_SCORING_ESTIMATED
                                                                           : HF_SCORING_SIMULATED;
}

static void add_scorers(HfPlacementSearch *self)
{
  const HfSystem *system = self->problem->system;
  const HfFailureSum sum =
      self->problem->objective == HF_OBJECTIVE_PERFORMABILITY ? HF_SKIP_FAILURES : HF_SUM_FAILURES;
  const double samples = fmin(SAMPLED_COST / self->n_sites, SAMPLED_MEMORY / system->n_servers);
  if (self->base.scoring == HF_SCORING_SIMULATED)
    self->scenarios = hf_scenarios_new(system, self->base.seed,
                                       (guint)CLAMP(samples, LEAST_SAMPLES, MOST_SAMPLES));
  for (guint thread = 0; thread < hf_thread_pool_size(self->base.limits.pool); thread++)
    if (self->scenarios)
      self->tools[thread].sampled = hf_sampled_scorer_new(self->scenarios);
    else if (self->base.scoring == HF_SCORING_EXACT)
      self->tools[thread].exact = hf_exact_scorer_new(system, sum);
}

static HfSearchState *begin(const HfSearchState *setup, gboolean exactly)
{
  const HfPlacementProblem *problem = (const HfPlacementProblem *)setup->problem;
  const HfSystem *system = problem->system;
  const guint n_sites = system->n_tasks + setup->budget;
  HfPlacementSearch *self = g_new(HfPlacementSearch, 1);
  *self = (HfPlacementSearch){.base = *setup, .problem = problem, .n_sites = n_sites};
  HfSearchState *base = &self->base;
  self->tools = g_new(HfPlacementTools, hf_thread_pool_size(base->limits.pool));
  for (guint thread = 0; thread < hf_thread_pool_size(base->limits.pool); thread++)
    self->tools[thread] = new_tools(self);
  base->bytes = sizeof(HfPlacement) + n_sites * sizeof(HfSite);
  base->n_genes = n_sites;
  base->best = g_malloc(base->bytes);
  *(HfPlacement *)base->best = (HfPlacement){{-INFINITY}, n_sites};
  hf_placement_construct(&(HfSearchContext){.search = base}, 0, base->best);
  base->scoring = exactly ? HF_SCORING_EXACT : choose_scoring(self);
  add_scorers(self);
  base->magnitude = base->scoring != HF_SCORING_EXACT || n_sites > HF_MOST_ENUMERATED_COPIES
                        ? (double)INFINITY
                        : hf_placement_magnitude(system, n_sites);
  self->step = hf_annealing_step(self, hf_sites_of(base->best));
  return base;
}

static guint64 end(HfSearchState *base)
{
  HfPlacementSearch *self = (HfPlacementSearch *)base;
  guint64 scored = 0;
  for (guint thread = 0; thread < hf_thread_pool_size(base->limits.pool); thread++) {
    HfPlacementTools *tools = &self->tools[thread];
    scored += tools->scored;
    g_clear_pointer(&tools->exact, hf_exact_scorer_free);
    g_clear_pointer(&tools->sampled, hf_sampled_scorer_free);
    hf_bound_free(tools->bound);
    g_free(tools->copies.first);
    g_free(tools->copies.servers);
    hf_estimator_free(tools->estimator);
    g_free(tools->weights);
    g_free(tools->sites);
    g_free(tools->current_sites);
  }
  g_clear_pointer(&self->scenarios, hf_scenarios_free);
  g_free(self->tools);
  g_free(self);
  return scored;
}

static gint compare_tasks(gconstpointer a, gconstpointer b)
{
  const HfKey x = ((const HfDecision *)a)->element;
  const HfKey y = ((const HfDecision *)b)->element;
  return (x > y) - (x < y);
}

static GArray *decode(const HfSearchProblem *problem, const HfCandidate *candidate)
{
  const HfSystem *system = ((const HfPlacementProblem *)problem)->system;
  GArray *copies = g_array_new(FALSE, FALSE, sizeof(HfDecision));
  for (guint i = 0; i < ((const HfPlacement *)candidate)->n_sites; i++) {
    const HfSite site = hf_sites_of(candidate)[i];
    const HfDecision copy = {system->tasks[site.task].key,
                             system->nodes[system->servers[site.server].node].key};
    g_array_append_val(copies, copy);
  }
  g_array_sort(copies, compare_tasks);
  return copies;
}

HfKey hf_placement_apply(const GArray *copies, HfModel *model, gboolean replace, GError **error)
{
  for (guint i = 0; i < copies->len; i++) {
    const HfDecision copy = g_array_index(copies, HfDecision, i);
    const HfNode *node = hf_model_get_node(model, copy.target);
    if (!hf_model_get(model, copy.element) || !node || node->role != HF_ROLE_SERVER) {
      hf_fail(error, HF_ERROR_INVALID,
              _("A task or server of this strategy is no longer in the model"));
      return HF_NO_KEY;
    }
  }

  g_autoptr(HfNames) names = hf_names_new(model);
  HfKey strategy = hf_names_lookup(names, HF_OPTIMIZED_ID);
  if (replace && hf_key_tag(strategy) == HF_TAG_STRATEGY) {
    g_autoptr(GArray) old = hf_model_children(model, strategy);
    hf_model_remove(model, (const HfKey *)old->data, old->len);
  } else {
    HfElement *added = hf_model_add(model, HF_TAG_STRATEGY, HF_NO_KEY);
    hf_names_assign(names, added, HF_OPTIMIZED_ID);
    strategy = added->key;
  }
  for (guint i = 0; i < copies->len; i++) {
    HfCopy *copy = hf_model_add_copy(model, strategy);
    copy->task = g_array_index(copies, HfDecision, i).element;
    copy->node = g_array_index(copies, HfDecision, i).target;
  }
  return strategy;
}

static void apply(const GArray *copies, HfModel *model, HfOptions *options)
{
  options->strategy = hf_placement_apply(copies, model, FALSE, NULL);
}

const HfSearchOps hf_placement_ops = {
    .problem_new = hf_placement_problem_new,
    .problem_free = hf_placement_problem_free,
    .begin = begin,
    .end = end,
    .construct = hf_placement_construct,
    .repair = hf_placement_repair,
    .cross = hf_placement_cross,
    .improve = hf_annealing_improve,
    .refine = hf_annealing_refine,
    .prove = hf_placement_enumerate,
    .trim = hf_placement_trim,
    .decode = decode,
    .apply = apply,
};
