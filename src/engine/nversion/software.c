#include "engine/nversion/software.h"

#include <math.h>
#include <stdlib.h>

/* Keeps the arithmetic clear of subnormal numbers, which are slow. */
#define UNDERFLOW_LIMIT 1e-305

/* `counts[k]` is the probability of k correct results so far, for k below `needed`. Returns the
 * probability that this version completes them. */
static double run_version(double *counts, guint needed, double reliability)
{
  double completes = counts[needed - 1] * reliability;
  for (guint k = needed - 1; k > 0; k--) {
    double count = counts[k] * (1 - reliability) + counts[k - 1] * reliability;
    counts[k] = count > UNDERFLOW_LIMIT ? count : 0;
  }
  counts[0] *= 1 - reliability;
  return completes;
}

static int compare_stages(const void *a, const void *b)
{
  const HfStage *first = a, *second = b;
  if (first->work != second->work)
    return first->work < second->work ? -1 : 1;
  return (first->key > second->key) - (first->key < second->key);
}

HfSoftware *hf_software_new(const HfModel *model)
{
  const HfVoter *voter = hf_model_voter_at(model, 0);
  HfSoftware *software = g_new0(HfSoftware, 1);
  guint n = hf_model_count(model, HF_TAG_VERSION), needed = (guint)voter->needed;

  software->n_stages = n;
  software->needed = needed;
  software->least_work = NAN;
  software->stages = g_new(HfStage, n);
  for (guint i = 0; i < n; i++) {
    const HfVersion *version = hf_model_version_at(model, i);
    software->stages[i] =
        (HfStage){version->base.key, version->reliability, version->work + voter->test_work, 0};
  }
  qsort(software->stages, n, sizeof(HfStage), compare_stages);

  g_autofree double *counts = g_new0(double, needed);
  double ended = 0;
  guint n_possible = 0;
  counts[0] = 1;
  for (guint i = 0; i < n; i++) {
    HfStage *stage = &software->stages[i];
    double own_work = stage->work;
    stage->work = ended + (n - i) * own_work;
    ended += own_work;
    stage->probability = run_version(counts, needed, stage->reliability);
    software->success += stage->probability;
    software->mean_work += stage->probability * stage->work;
    if (stage->reliability > 0 && ++n_possible == needed)
      software->least_work = stage->work;
  }
  software->mean_work /= software->success;
  for (guint k = 0; k < needed; k++)
    software->failure += counts[k];
  return software;
}

void hf_software_free(HfSoftware *software)
{
  g_free(software->stages);
  g_free(software);
}

/* `counts` has seen every version outside first..end. Halving leaves each version out in turn
 * without dividing by its generating function, which would cancel digits. */
static void leave_out(const HfSoftware *software, guint first, guint end, double *counts,
                      double *importance, const HfJob *job)
{
  guint needed = software->needed, middle = (first + end) / 2;
  if (end - first == 1) {
    importance[first] = (1 - software->stages[first].reliability) * counts[needed - 1];
    return;
  }
  if (hf_job_cancelled(job))
    return;
  g_autofree double *left = g_memdup2(counts, needed * sizeof *counts);
  for (guint i = middle; i < end; i++)
    run_version(left, needed, software->stages[i].reliability);
  leave_out(software, first, middle, left, importance, job);
  for (guint i = first; i < middle; i++)
    run_version(counts, needed, software->stages[i].reliability);
  leave_out(software, middle, end, counts, importance, job);
}

double *hf_software_importance(const HfSoftware *software, const HfJob *job)
{
  double *importance = g_new0(double, software->n_stages);
  g_autofree double *counts = g_new0(double, software->needed);
  counts[0] = 1;
  leave_out(software, 0, software->n_stages, counts, importance, job);
  return importance;
}
