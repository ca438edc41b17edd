/* Choosing among the methods for a replicated task. */
#include <glib/gi18n.h>

#include "engine/replicated/analysis.h"
#include "engine/replicated/placement/placement.h"
#include "engine/sampling/sampler.h"
#include "model/error.h"

/* An exact answer that takes no longer than this needs no first answer before it. */
#define AT_ONCE_SECONDS 0.02
/* Nor one that takes no longer than this any bounds. */
#define SOON_SECONDS 0.5
/* What compiling a task or a link anew costs the exact importance. */
#define SECONDS_PER_ELEMENT 3e-7

/* A job that passes on only the interim results that are tighter than all before, and progress that
 * does not go back. Its methods report from one thread at a time. */
typedef struct {
  HfJob job;
  HfJob *outer;
  double width;
  double from, span; /* of the stage under way, within the whole progress */
} Relay;

static double imprecision_of(const HfResult *result)
{
  return fmax(hf_measure_imprecision(result->measures[HF_MEASURE_UNRELIABILITY]),
              hf_measure_imprecision(result->measures[HF_MEASURE_PERFORMABILITY]));
}

/* The two widths agree, but that of the measure near 1 is rounded outwards. */
static double width_of(const HfResult *result)
{
  HfMeasure success = result->measures[HF_MEASURE_RELIABILITY];
  HfMeasure failure = result->measures[HF_MEASURE_UNRELIABILITY];
  return success.value < failure.value ? success.high - success.low : failure.high - failure.low;
}

static void relay_progress(HfJob *job, double fraction)
{
  const Relay *relay = (Relay *)job;
  hf_job_progress(relay->outer, relay->from + relay->span * fraction);
}

static void relay_interim(HfJob *job, const HfResult *result)
{
  Relay *relay = (Relay *)job;

  if (width_of(result) <= relay->width) {
    relay->width = width_of(result);
    hf_job_interim(relay->outer, result);
  }
}

typedef struct {
  HfReplicatedAnalysis *analysis;
  Relay relay;
  double deadline;
} Stages;

static double time_left(const Stages *stages)
{
  return fmax(stages->deadline - hf_now(), 0);
}

/* The analysis for the next stage, which takes a share of the time and the progress that are left.
 */
static HfReplicatedAnalysis next_stage(Stages *stages, double share)
{
  HfReplicatedAnalysis stage = *stages->analysis;
  Relay *relay = &stages->relay;

  relay->from += relay->span;
  relay->span = (1 - relay->from) * share;
  stage.options.time_limit = time_left(stages) * share;
  stage.job = &relay->job;
  return stage;
}

/* Shows a result that is still to be added to. */
static void show_so_far(Stages *stages, const HfResult *result)
{
  if (!hf_job_wants_interim(&stages->relay.job))
    return;
  g_autoptr(HfResult) copy = hf_result_new(result->method);
  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++)
    if (hf_result_has(result, id))
      hf_result_set(copy, id, result->measures[id]);
  copy->pmf = g_array_ref(result->pmf);
  copy->pmf_binned = result->pmf_binned;
  copy->samples = result->samples;
  hf_job_interim(&stages->relay.job, copy);
}

/* Whether work that takes one thread so long is worth a try. */
static gboolean fits(const Stages *stages, double seconds)
{
  guint threads = MIN(stages->analysis->options.threads, g_get_num_processors());
  double left = time_left(stages);

  /* Without a limit the threads have no say, so that they cannot change the result. */
  return isinf(left) ? seconds < HF_DEFAULT_TIME_LIMIT : seconds / threads < left * 0.8;
}

static void keep_tighter(HfResult **best, HfResult *other)
{
  if (other && (!*best || width_of(other) <= width_of(*best))) {
    g_clear_pointer(best, hf_result_unref);
    *best = other;
  } else if (other) {
    hf_result_unref(other);
  }
}

static HfResult *choose(Stages *stages, GError **error)
{
  const HfReplicatedAnalysis *analysis = stages->analysis;
  double exact_seconds = hf_replicated_exact_seconds(analysis);
  gboolean on_tree = hf_copy_list_on_tree(analysis->system, analysis->copies);
  gboolean try_exact = on_tree && (exact_seconds < AT_ONCE_SECONDS || fits(stages, exact_seconds));
  gboolean try_bounds = on_tree && analysis->options.samples == 0;
  gboolean simulated = FALSE;
  g_autoptr(HfResult) best = NULL;
  HfReplicatedAnalysis stage;

  /* A first answer, which often is all that simulation has to give. */
  if ((try_exact || try_bounds) && exact_seconds >= AT_ONCE_SECONDS) {
    stage = next_stage(stages, 0.05);
    stage.options.time_limit = fmin(stage.options.time_limit, 0.5);
    stage.options.samples = 0;
    stage.options.importance &= !try_exact;
    double until = hf_now() + stage.options.time_limit / 2;
    best = hf_replicated_simulate(&stage, NULL);
    simulated = best && hf_now() < until && analysis->options.samples == 0;
    if (best)
      show_so_far(stages, best);
  }
  if (try_bounds && (!try_exact || exact_seconds > SOON_SECONDS)) {
    stage = next_stage(stages, try_exact ? 0.1 : 0.25);
    keep_tighter(&best, hf_replicated_bounds(&stage, HF_BOUNDS_IF_CHEAP, NULL));
    if (best)
      show_so_far(stages, best);
  }
  if (try_exact && !(best && best->method == HF_METHOD_EXACT)) {
    stage = next_stage(stages, 0.9);
    if (exact_seconds < AT_ONCE_SECONDS)
      stage.options.time_limit = INFINITY;
    keep_tighter(&best, hf_replicated_exact(&stage, NULL));
  }

  gboolean enough =
      best &&
      (simulated || hf_job_cancelled(analysis->job) ||
       (best->method != HF_METHOD_SIMULATE && imprecision_of(best) <= HF_SAMPLING_PRECISION));
  if (!enough) {
    stage = next_stage(stages, 1);
    HfResult *result = hf_replicated_simulate(&stage, best ? NULL : error);
    if (result && best && best->method == HF_METHOD_SIMULATE && !result->stopped)
      g_clear_pointer(&best, hf_result_unref);
    keep_tighter(&best, result);
  }
  if (best && best->method != HF_METHOD_EXACT)
    best->stopped = hf_job_cancelled(analysis->job);
  return g_steal_pointer(&best);
}

static gboolean add_importance(Stages *stages, HfResult *result, GError **error)
{
  const HfReplicatedAnalysis *analysis = stages->analysis;
  double n_elements = hf_system_n_elements(analysis->system);
  double seconds = hf_replicated_exact_seconds(analysis) + n_elements * SECONDS_PER_ELEMENT;
  gboolean is_exact = result->method == HF_METHOD_EXACT || result->method == HF_METHOD_PAPER;
  HfReplicatedAnalysis stage;

  show_so_far(stages, result);
  if (is_exact && fits(stages, n_elements * seconds)) {
    stage = next_stage(stages, 0.9);
    if (hf_replicated_exact_importance(&stage, result, NULL)) {
      if (result->method != HF_METHOD_EXACT)
        result->importance_method = HF_METHOD_EXACT;
      return TRUE;
    }
  }

  stage = next_stage(stages, 1);
  if (isinf(stage.options.time_limit) && stage.options.samples == 0)
    stage.options.time_limit = HF_DEFAULT_TIME_LIMIT;
  g_autoptr(HfResult) simulated = hf_replicated_simulate(&stage, error);
  if (!simulated)
    return FALSE;
  result->importance = g_steal_pointer(&simulated->importance);
  result->stopped |= simulated->stopped;
  if (result->method != HF_METHOD_SIMULATE)
    result->importance_method = HF_METHOD_SIMULATE;
  return TRUE;
}

static HfResult *force(Stages *stages, GError **error)
{
  const HfOptions *options = &stages->analysis->options;
  gboolean alone = !options->importance || options->method == HF_METHOD_SIMULATE;
  HfReplicatedAnalysis stage = next_stage(stages, alone ? 1 : 0.7);

  if (options->method == HF_METHOD_SIMULATE)
    return hf_replicated_simulate(&stage, error);
  if (!hf_copy_list_on_tree(stage.system, stage.copies)) {
    hf_fail(error, HF_ERROR_UNSUPPORTED,
            _("The network has a cycle between a copy and the control node, and this method needs "
              "a tree. Use the method “simulate”."));
    return NULL;
  }
  if (options->method == HF_METHOD_EXACT)
    return hf_replicated_exact(&stage, error);
  if (options->method == HF_METHOD_PAPER)
    return hf_replicated_paper(&stage, error);
  if (hf_options_count_samples(options))
    stage.options.time_limit = HF_DEFAULT_TIME_LIMIT;
  return hf_replicated_bounds(&stage, HF_BOUNDS_UNTIL_LIMIT, error);
}

static HfResult *analyze(const HfModel *model, const HfOptions *options, HfJob *job, GError **error)
{
  g_auto(HfReplicatedAnalysis) analysis = {0};
  Stages stages = {
      .analysis = &analysis,
      .relay = {.job = hf_job_quiet(job), .outer = job, .width = INFINITY},
      .deadline = hf_now() + options->time_limit,
  };

  stages.relay.job.progress = relay_progress;
  stages.relay.job.interim = hf_job_wants_interim(job) ? relay_interim : NULL;
  hf_replicated_analysis_init(&analysis, model, options, job);

  g_autoptr(HfResult) result =
      options->method == HF_METHOD_AUTO ? choose(&stages, error) : force(&stages, error);
  if (result && options->importance && !result->importance &&
      !add_importance(&stages, result, error))
    return NULL;
  return g_steal_pointer(&result);
}

static const char *explain(HfMethod method)
{
  switch (method) {
  case HF_METHOD_EXACT:
    return _("The tasks are taken in order, branching on which copy of each finishes first. Every "
             "branch is weighed exactly, with the failures that its copies share.");
  case HF_METHOD_BOUNDS:
    return _("The exact method follows the likely branches only. The probability of those that it "
             "leaves out is known, and makes up the width of the interval.");
  case HF_METHOD_SIMULATE:
    return _("Failures of nodes and links are drawn at random, rare ones more often and with less "
             "weight. The chance that a task’s copies all fail is computed for each run.");
  case HF_METHOD_PAPER:
    return _("All minimal task execution trees are listed, and joined by inclusion and exclusion "
             "(Tao, Qiu and Sun 2021, Algorithms 1 to 3).");
  default:
    return _("The exact answer if it fits the time limit, and otherwise the tighter of bounds and "
             "simulation.");
  }
}

const HfKindEngine hf_replicated_engine = {
    .info = &hf_replicated_kind,
    .methods = (1U << HF_N_METHODS) - 1,
    .measures = 1U << HF_MEASURE_RELIABILITY | 1U << HF_MEASURE_UNRELIABILITY |
                1U << HF_MEASURE_PERFORMABILITY | 1U << HF_MEASURE_MEAN_TIME |
                1U << HF_MEASURE_ON_TIME,
    .has_importance = TRUE,
    .analyze = analyze,
    .explain = explain,
    .optimizer = &hf_placement_ops,
};
