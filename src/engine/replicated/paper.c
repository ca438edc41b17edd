/* The algorithm of Tao, Qiu and Sun (2021): list the execution trees by their completion times,
 * then inclusion and exclusion. A set of critical elements is held as the cumulative hazard of
 * every copy, node and link. The sums alternate, so they are taken in extended precision. */
#include <float.h>
#include <glib/gi18n.h>
#include <math.h>
#include <stdlib.h>

#include "engine/pmf.h"
#include "engine/replicated/analysis.h"
#include "engine/replicated/hazards.h"
#include "engine/replicated/tree.h"
#include "model/error.h"
#include "model/units.h"

#define MOST_TREES 256
/* Comparisons of one hazard with another: some tens of seconds. */
#define MOST_EFFORT 1e10
#define EFFORT_BETWEEN_POLLS 1e6

typedef struct {
  double time;
  double *hazards;
} Listed;

typedef struct {
  const HfReplicatedAnalysis *analysis;
  const HfBudget *budget;
  guint n_trees, n_elements;
  Listed *trees;
  double *hazards;
  const double *given; /* the tree that is known to be alive, or zeros */
  double *unions;      /* for each depth of the sum */
  long double magnitude;
  double effort, poll_at;
  gboolean gave_up;
} Paper;

static int compare_times(const void *left, const void *right)
{
  const Listed *a = left, *b = right;
  if (a->time != b->time)
    return a->time < b->time ? -1 : 1;
  return a->hazards < b->hazards ? -1 : 1;
}

static void list_trees(Paper *paper)
{
  const HfSystem *system = paper->analysis->system;
  g_autoptr(HfExecutionTree) tree = hf_execution_tree_new(system, paper->analysis->copies);
  Listed *listed = paper->trees;

  do {
    double *hazards = paper->hazards + (listed - paper->trees) * paper->n_elements;
    *listed++ = (Listed){tree->time, hazards};
    for (guint i = 0; i < system->n_nodes; i++)
      *hazards++ = hf_laws_hazard(&system->nodes[i].life, 1, tree->node_time[i]);
    for (guint i = 0; i < system->n_links; i++)
      *hazards++ = hf_laws_hazard(&system->links[i].life, 1, tree->link_time[i]);
    for (guint i = 0; i < system->n_tasks; i++)
      hazards[tree->copy[i]] = hf_laws_hazard(&system->tasks[i].life, 1, tree->task_time[i]);
  } while (hf_execution_tree_next(tree));
  qsort(paper->trees, paper->n_trees, sizeof *paper->trees, compare_times);
}

/* The hazard of the critical elements: what `hazards` needs beyond `given` (Algorithm 2). */
static long double beyond(const Paper *paper, const double *hazards, const double *given)
{
  long double sum = 0;
  for (guint i = 0; i < paper->n_elements; i++)
    sum += (long double)hazards[i] - (given ? given[i] : 0);
  return sum;
}

static gboolean contains(Paper *paper, const double *set, const double *tree)
{
  guint i = 0;
  while (i < paper->n_elements && tree[i] <= set[i])
    i++;
  paper->effort += i + 1;
  return i == paper->n_elements;
}

static gboolean gives_up(Paper *paper)
{
  if (paper->effort >= paper->poll_at) {
    paper->poll_at = paper->effort + EFFORT_BETWEEN_POLLS;
    paper->gave_up |= paper->effort > MOST_EFFORT || hf_budget_check(paper->budget);
  }
  return paper->gave_up;
}

/* The terms of Eq. (20) that join `set` with any of the first `n` trees. Each is taken less 1, as
 * those ones cancel. So do all the terms, in pairs, if one of the trees adds nothing to the set. */
static long double sum_terms(Paper *paper, const double *set, guint n)
{
  if (n == 0) {
    long double term = expm1l(-beyond(paper, set, paper->given));
    paper->magnitude -= term;
    paper->effort += 100 + paper->n_elements;
    return term;
  }
  for (guint i = 0; i < n; i++)
    if (contains(paper, set, paper->trees[i].hazards))
      return 0;
  if (gives_up(paper))
    return 0;

  long double without = sum_terms(paper, set, n - 1);
  /* Algorithm 3. */
  double *joined = paper->unions + (gsize)n * paper->n_elements;
  for (guint i = 0; i < paper->n_elements; i++)
    joined[i] = MAX(set[i], paper->trees[n - 1].hazards[i]);
  paper->effort += paper->n_elements;
  return without - sum_terms(paper, joined, n - 1);
}

/* The probability that the first `n` trees all fail, given that the elements of `given` live. */
static double all_fail(Paper *paper, guint n, const double *given)
{
  paper->given = given;
  paper->magnitude = 0;
  return n == 0 ? 1 : fmax((double)sum_terms(paper, given, n), 0);
}

static HfResult *sum_up(Paper *paper)
{
  const HfReplicatedAnalysis *analysis = paper->analysis;
  g_autoptr(HfPmf) pmf = hf_pmf_new();
  double success = 0, performability = 0, time = 0, on_time = 0;

  /* Eq. (19). */
  for (guint i = 0; i < paper->n_trees; i++) {
    const Listed *tree = &paper->trees[i];
    double probability =
        exp((double)-beyond(paper, tree->hazards, NULL)) * all_fail(paper, i, tree->hazards);
    if (probability > 0)
      hf_pmf_add(pmf, tree->time, probability);
    success += probability;
    performability += probability / tree->time;
    time += probability * tree->time;
    on_time += hf_time_le(tree->time, analysis->system->deadline) ? probability : 0;
    hf_budget_progress(paper->budget, (i + 1.0) / (paper->n_trees + 1));
  }

  /* In place of Eq. (16), which would lose a small unreliability. No depth writes row 0. */
  double failure = all_fail(paper, paper->n_trees, paper->unions);
  double rounding = (double)(4 * LDBL_EPSILON * paper->magnitude);
  HfTaskMeasures measures = {
      .reliability = hf_measure_exact(success),
      .unreliability = hf_measure_exact(failure),
      .performability = hf_measure_exact(performability),
      .mean_time = hf_measure_exact(success > 0 ? time / success : NAN),
      .on_time = hf_measure_exact(on_time),
  };
  if (rounding > 1e-9 * failure)
    measures.unreliability = (HfMeasure){failure, failure - rounding, failure + rounding};

  HfResult *result = hf_replicated_result(analysis, HF_METHOD_PAPER, &measures);
  hf_pmf_store(pmf, 1, result);
  if (rounding > 1e-9 * failure)
    hf_result_add_note(result, "%s",
                       _("The terms of the paper’s method cancel, which costs digits of so small "
                         "an unreliability. The exact method keeps them all."));
  return result;
}

static HfResult *fail_as_too_many(const HfRun *run, GError **error)
{
  if (!hf_job_fail_if_cancelled(run->budget.job, error))
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The paper’s method doubles its work with each execution tree, and this strategy has "
              "too many. Use the method “exact”, or “auto”."));
  return NULL;
}

HfResult *hf_replicated_paper(const HfRun *run, GError **error)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  const HfSystem *system = analysis->system;
  double n_trees = hf_copy_list_trees(system, analysis->copies);
  guint n_elements = system->n_nodes + system->n_links + analysis->copies->first[system->n_tasks];

  if (n_trees > MOST_TREES)
    return fail_as_too_many(run, error);
  gsize size = (gsize)(n_trees + 1) * n_elements;
  if (hf_replicated_threads(run, 2 * size * sizeof(double), error) == 0)
    return NULL;

  g_autofree Listed *trees = g_new0(Listed, (guint)n_trees);
  g_autofree double *hazards = g_new0(double, size);
  g_autofree double *unions = g_new0(double, size);
  Paper paper = {
      .analysis = analysis,
      .n_trees = (guint)n_trees,
      .n_elements = n_elements,
      .trees = trees,
      .hazards = hazards,
      .unions = unions,
      .budget = &run->budget,
  };
  list_trees(&paper);
  g_autoptr(HfResult) result = sum_up(&paper);
  return paper.gave_up ? fail_as_too_many(run, error) : g_steal_pointer(&result);
}
