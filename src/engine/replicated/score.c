#include "engine/replicated/score.h"

#include <string.h>

#include "engine/replicated/outages.h"
#include "engine/replicated/runner.h"
#include "engine/replicated/walk.h"
#include "model/units.h"

struct HfExactScorer {
  HfWalk *walk;
  HfWalkPlan plan;
};

HfExactScorer *hf_exact_scorer_new(const HfSystem *system, HfFailureSum failures)
{
  HfExactScorer *scorer = g_new0(HfExactScorer, 1);

  scorer->walk = hf_walk_new(system, (gsize)system->n_tasks * system->n_servers);
  scorer->plan.skip_failures = failures == HF_SKIP_FAILURES;
  return scorer;
}

void hf_exact_scorer_free(HfExactScorer *scorer)
{
  hf_walk_free(scorer->walk);
  g_free(scorer);
}

HfScore hf_exact_score(HfExactScorer *scorer, const HfCopyList *copies)
{
  HfOutcomes sums;

  hf_walk_run(scorer->walk, copies, &scorer->plan, &sums);
  double failure = scorer->plan.skip_failures ? MAX(1 - sums.success, 0) : sums.failure;
  return (HfScore){MIN(sums.success, 1), failure, sums.performability, MIN(sums.on_time, 1),
                   failure + sums.late};
}

typedef struct {
  guint32 keys[HF_LANES];
  double weights[HF_LANES];
} Block;

struct HfScenarios {
  const HfSystem *system;
  guint n_blocks;
  Block *blocks;
  HfLanes *cuts; /* for each block and server */
  double total_weight;
};

HfScenarios *hf_scenarios_new(const HfSystem *system, guint64 seed, guint samples)
{
  g_autoptr(HfSpans) spans = hf_spans_new(system, NULL);
  g_autoptr(HfOutages) outages = hf_outages_new(spans);
  HfRandom random = hf_random_stream(seed, 0);
  HfScenarios *scenarios = g_new0(HfScenarios, 1);

  scenarios->system = system;
  scenarios->n_blocks = MAX((samples + HF_LANES - 1) / HF_LANES, 1);
  scenarios->blocks = g_new(Block, scenarios->n_blocks);
  scenarios->cuts = hf_lanes_new((gsize)scenarios->n_blocks * system->n_servers);
  for (gsize i = 0; i < scenarios->n_blocks; i++) {
    Block *block = &scenarios->blocks[i];
    hf_outages_draw(outages, &random);
    memcpy(scenarios->cuts + i * system->n_servers, outages->cut,
           system->n_servers * sizeof(HfLanes));
    HF_EACH_LANE(lane) {
      block->keys[lane] = outages->keys[lane];
      block->weights[lane] = outages->failures[lane].weight;
      scenarios->total_weight += block->weights[lane];
    }
  }
  return scenarios;
}

void hf_scenarios_free(HfScenarios *scenarios)
{
  g_free(scenarios->blocks);
  g_aligned_free(scenarios->cuts);
  g_free(scenarios);
}

struct HfSampledScorer {
  const HfScenarios *scenarios;
  HfRunner *runner;
};

HfSampledScorer *hf_sampled_scorer_new(const HfScenarios *scenarios)
{
  HfSampledScorer *scorer = g_new(HfSampledScorer, 1);
  *scorer = (HfSampledScorer){scenarios, hf_runner_new(scenarios->system)};
  return scorer;
}

void hf_sampled_scorer_free(HfSampledScorer *scorer)
{
  hf_runner_free(scorer->runner);
  g_free(scorer);
}

HfScore hf_sampled_score(HfSampledScorer *scorer, const HfCopyList *copies)
{
  const HfScenarios *scenarios = scorer->scenarios;
  const HfSystem *system = scenarios->system;
  HfScore sum = {0};

  hf_runner_set_copies(scorer->runner, copies);
  for (gsize i = 0; i < scenarios->n_blocks; i++) {
    const Block *block = &scenarios->blocks[i];
    HfRuns runs;

    hf_runner_run(scorer->runner, scenarios->cuts + i * system->n_servers, block->keys, &runs,
                  NULL);
    HF_EACH_LANE(lane) {
      double success = block->weights[lane] * runs.success.at[lane];
      double on_time = hf_time_le(runs.time.at[lane], system->deadline) ? success : 0;
      sum.reliability += success;
      sum.unreliability += block->weights[lane] * runs.failure.at[lane];
      sum.performability += success / runs.time.at[lane];
      sum.on_time += on_time;
      sum.late += success - on_time;
    }
  }

  /* Dividing by the weights' own sum makes each pair add up to 1. */
  double scale = scenarios->total_weight > 0 ? 1 / scenarios->total_weight : 0;
  return (HfScore){sum.reliability * scale, sum.unreliability * scale, sum.performability * scale,
                   sum.on_time * scale, (sum.late + sum.unreliability) * scale};
}
