#include "engine/nversion/software.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/graph.h"

/* Keeps the arithmetic clear of subnormal numbers, which are slow. */
#define UNDERFLOW_LIMIT 1e-305

/* `counts[k]` is the probability of k correct results so far, for k below `needed`. */
static void run_version(double *counts, guint needed, double reliability)
{
  for (guint k = needed - 1; k > 0; k--) {
    double count = counts[k] * (1 - reliability) + counts[k - 1] * reliability;
    counts[k] = count > UNDERFLOW_LIMIT ? count : 0;
  }
  counts[0] *= 1 - reliability;
}

static int compare_stages(const void *a, const void *b)
{
  const HfStage *first = a, *second = b;
  if (first->work != second->work)
    return first->work < second->work ? -1 : 1;
  return (first->key > second->key) - (first->key < second->key);
}

/* Runs the versions that are in groups of risks. */
typedef struct {
  const HfSoftware *software;
  const HfRiskGroups *groups;
  guint *stage_of; /* each event */
  double *counts, *before, *own;
} GroupRunner;

static GroupRunner group_runner_init(const HfSoftware *software, const HfRiskGroups *groups)
{
  GroupRunner runner = {software,
                        groups,
                        g_new0(guint, groups->index->n_others),
                        g_new0(double, software->needed),
                        g_new0(double, software->needed),
                        g_new0(double, software->needed)};
  for (guint i = 0; i < software->n_stages; i++)
    runner.stage_of[software->stages[i].event] = i;
  return runner;
}

static void group_runner_clear(GroupRunner *runner)
{
  g_free(runner->stage_of);
  g_free(runner->counts);
  g_free(runner->before);
  g_free(runner->own);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(GroupRunner, group_runner_clear)

/* Leaves out the cases that have a bit of `spared`. */
static void run_group(GroupRunner *runner, const HfRiskGroup *group, guint end, guint omitted,
                      guint spared)
{
  const guint needed = runner->software->needed;
  memcpy(runner->before, runner->counts, needed * sizeof(double));
  memset(runner->counts, 0, needed * sizeof(double));
  for (guint c = 0; c < group->n_cases; c++) {
    if (c & spared || group->cases[c] == 0)
      continue;
    memcpy(runner->own, runner->before, needed * sizeof(double));
    for (guint i = 0; i < group->members->len; i++) {
      const guint event = g_array_index(group->members, guint, i), stage = runner->stage_of[event];
      if (stage < end && stage != omitted && !(runner->groups->masks[event] & c))
        run_version(runner->own, needed, runner->software->stages[stage].reliability);
    }
    for (guint k = 0; k < needed; k++)
      runner->counts[k] += group->cases[c] * runner->own[k];
  }
}

/* The counts after those of the stages before `end` as well, valid until the next call. They are
 * without the stage `omitted`, unless that is HF_NO_INDEX, and for the cases that do not strike it.
 */
static const double *run_groups(GroupRunner *runner, const double *counts, guint end, guint omitted)
{
  const HfRiskGroups *groups = runner->groups;
  if (groups->first_of_versions == groups->n_groups)
    return counts;
  memcpy(runner->counts, counts, runner->software->needed * sizeof(double));
  for (guint g = groups->first_of_versions; g < groups->n_groups; g++) {
    const HfStage *stage = omitted == HF_NO_INDEX ? NULL : &runner->software->stages[omitted];
    run_group(runner, &groups->groups[g], end, omitted,
              stage && groups->group_of[stage->event] == g ? groups->masks[stage->event] : 0);
  }
  return runner->counts;
}

/* Runs those of some stages that are in no group. */
static void run_ungrouped(const HfSoftware *software, const HfRiskGroups *groups, guint first,
                          guint end, double *counts)
{
  for (guint i = first; i < end; i++)
    if (groups->group_of[software->stages[i].event] == 0)
      run_version(counts, software->needed, software->stages[i].reliability);
}

static void sum_stages(HfSoftware *software)
{
  software->success = software->mean_work = 0;
  for (guint i = 0; i < software->n_stages; i++) {
    software->success += software->stages[i].probability;
    software->mean_work += software->stages[i].probability * software->stages[i].work;
  }
  software->mean_work /= software->success;
}

HfSoftware *hf_software_new(const HfRiskGroups *groups, const HfStrikeScenario *scenario)
{
  const HfModel *model = groups->model;
  const HfVoter *voter = hf_model_voter_at(model, 0);
  HfSoftware *software = g_new0(HfSoftware, 1);
  guint n = hf_model_count(model, HF_TAG_VERSION), needed = (guint)voter->needed;

  software->n_stages = n;
  software->needed = needed;
  software->least_work = NAN;
  software->stages = g_new(HfStage, n);
  for (guint i = 0; i < n; i++) {
    const HfVersion *version = hf_model_version_at(model, i);
    const guint event = groups->n_units + i;
    software->stages[i] =
        (HfStage){version->base.key, event, hf_strike_scenario_chance(scenario, groups, event).up,
                  version->work + voter->test_work, 0};
  }
  qsort(software->stages, n, sizeof(HfStage), compare_stages);

  g_auto(GroupRunner) runner = group_runner_init(software, groups);
  g_autofree double *counts = g_new0(double, needed);
  double ended = 0;
  guint n_possible = 0;
  counts[0] = 1;
  for (guint i = 0; i < n; i++) {
    HfStage *stage = &software->stages[i];
    double own_work = stage->work;
    stage->work = ended + (n - i) * own_work;
    ended += own_work;
    if (i + 1 >= needed)
      stage->probability = run_groups(&runner, counts, i, i)[needed - 1] * stage->reliability;
    run_ungrouped(software, groups, i, i + 1, counts);
    if (stage->reliability > 0 && ++n_possible == needed)
      software->least_work = stage->work;
  }
  sum_stages(software);
  const double *last = run_groups(&runner, counts, n, HF_NO_INDEX);
  for (guint k = 0; k < needed; k++)
    software->failure += last[k];
  return software;
}

void hf_software_mix(HfSoftware *software, const HfSoftware *other, double share)
{
  for (guint i = 0; i < software->n_stages; i++)
    software->stages[i].probability =
        (1 - share) * software->stages[i].probability + share * other->stages[i].probability;
  software->failure = (1 - share) * software->failure + share * other->failure;
  software->least_work = fmin(software->least_work, other->least_work);
  sum_stages(software);
}

void hf_software_free(HfSoftware *software)
{
  g_free(software->stages);
  g_free(software);
}

/* `counts` has seen every ungrouped version outside first..end. Halving leaves each version out in
 * turn without dividing by its generating function, which would cancel digits. */
static void leave_out(GroupRunner *runner, guint first, guint end, double *counts, double *decisive,
                      const HfJob *job)
{
  const HfSoftware *software = runner->software;
  guint needed = software->needed, middle = (first + end) / 2;
  if (end - first == 1) {
    decisive[first] = run_groups(runner, counts, software->n_stages, first)[needed - 1];
    return;
  }
  if (hf_job_cancelled(job))
    return;
  g_autofree double *left = g_memdup2(counts, needed * sizeof *counts);
  run_ungrouped(software, runner->groups, middle, end, left);
  leave_out(runner, first, middle, left, decisive, job);
  run_ungrouped(software, runner->groups, first, middle, counts);
  leave_out(runner, middle, end, counts, decisive, job);
}

double *hf_software_decisive(const HfSoftware *software, const HfRiskGroups *groups,
                             const HfJob *job)
{
  double *decisive = g_new0(double, software->n_stages);
  g_auto(GroupRunner) runner = group_runner_init(software, groups);
  g_autofree double *counts = g_new0(double, software->needed);
  counts[0] = 1;
  leave_out(&runner, 0, software->n_stages, counts, decisive, job);
  return decisive;
}
