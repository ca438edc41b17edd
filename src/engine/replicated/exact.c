/* The exact method and the bounds: walks that are shared out among threads. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/replicated/analysis.h"
#include "engine/replicated/wide.h"
#include "engine/sampling/mean.h"
#include "model/error.h"
#include "model/number.h"
#include "model/units.h"

#define SECONDS_PER_STEP 1.5e-7
#define SECONDS_PER_WIDE_STEP 3e-8
/* How many times as long a step takes where something ages. */
#define AGEING_FACTOR 2.0
#define WIDE_AGEING_FACTOR 4.0
/* Of a pmf that is as full as it gets. */
#define PMF_BYTES (8 << 20)
#define STEPS_PER_PIECE 32768
#define MOST_PIECES 1024
#define PIECES_PER_THREAD 4
/* Hours of work on a large machine. */
#define HOPELESS_STEPS 1e12
/* What is tried in the hope that most branches are impossible. */
#define TRIAL_STEPS 2e7

#define BOUNDS_PIECES 32
#define FIRST_LOOK_STEPS 2e5
#define CHEAP_STEPS 4e6
#define ROUNDING 1e-12
#define MOST_ROUNDS 400

typedef struct {
  HfOutcomes outcomes;
  HfPmf *pmf;
  gboolean done;
} Piece;

/* How the work is cut into pieces depends on the model alone, and they are added in order. */
typedef struct {
  HfWork work;
  const HfReplicatedAnalysis *analysis;
  HfThreadPool *pool;
  HfWalk **walks;
  Piece *pieces; /* of the wave under way */
  HfWalkPlan plan;
  gboolean wide;
  double began;
} Walkers;

static gboolean walk_piece(HfWork *work, guint index, guint thread)
{
  Walkers *walkers = (Walkers *)work;
  Piece *piece = &walkers->pieces[index];
  HfWalkPlan plan = walkers->plan;
  const HfReplicatedAnalysis *analysis = walkers->analysis;

  plan.piece += index;
  plan.pmf = piece->pmf = hf_pmf_new();
  if (walkers->wide)
    return piece->done =
               hf_wide_walk_run(analysis->system, analysis->copies, &plan, &piece->outcomes);
  if (!walkers->walks[thread])
    walkers->walks[thread] =
        hf_walk_new(analysis->system, analysis->copies->first[analysis->system->n_tasks]);
  piece->done = hf_walk_run(walkers->walks[thread], analysis->copies, &plan, &piece->outcomes);
  return piece->done;
}

static gboolean start_walkers(Walkers *walkers, const HfRun *run, guint most_pieces, gboolean wide,
                              GError **error)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  const HfSystem *system = analysis->system;
  double pmf_bytes = fmin(128 * hf_copy_list_trees(system, analysis->copies), PMF_BYTES);
  gsize bytes = (wide ? hf_wide_walk_bytes : hf_walk_bytes)(system, analysis->copies);
  guint threads = hf_replicated_threads(run, bytes + PIECES_PER_THREAD * (gsize)pmf_bytes, error);
  if (threads == 0)
    return FALSE;

  threads = MIN(threads, most_pieces);
  *walkers = (Walkers){
      .work.run = walk_piece,
      .analysis = analysis,
      .pool = hf_thread_pool_new(threads),
      .walks = g_new0(HfWalk *, threads),
      .pieces = g_new0(Piece, threads * PIECES_PER_THREAD),
      .wide = wide,
      .began = hf_budget_now(&run->budget),
  };
  walkers->plan = (HfWalkPlan){.n_pieces = 1, .budget = &run->budget};
  return TRUE;
}

static void walkers_clear(Walkers *walkers)
{
  for (guint i = 0; walkers->pool && i < hf_thread_pool_size(walkers->pool); i++)
    g_clear_pointer(&walkers->walks[i], hf_walk_free);
  g_clear_pointer(&walkers->pool, hf_thread_pool_free);
  g_free(walkers->walks);
  g_free(walkers->pieces);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Walkers, walkers_clear)

/* Walks the next few pieces. */
static gboolean walk_wave(Walkers *walkers, HfOutcomes *outcomes, HfPmf *pmf)
{
  HfWalkPlan *plan = &walkers->plan;
  guint count =
      MIN(plan->n_pieces - plan->piece, hf_thread_pool_size(walkers->pool) * PIECES_PER_THREAD);
  guint ran = hf_thread_pool_run(walkers->pool, &walkers->work, count);
  gboolean done = TRUE;

  for (guint i = 0; i < ran; i++) {
    Piece *piece = &walkers->pieces[i];
    done &= piece->done;
    hf_outcomes_merge(outcomes, &piece->outcomes);
    hf_pmf_merge(pmf, piece->pmf);
    g_clear_pointer(&piece->pmf, hf_pmf_free);
  }
  plan->piece += ran;
  return done;
}

static HfResult *exact_result(const HfReplicatedAnalysis *analysis, const HfOutcomes *sums,
                              const HfPmf *pmf)
{
  double missed = sums->failure + sums->late;
  HfTaskMeasures measures = {
      .reliability = hf_measure_exact(sums->failure < 0.5 ? 1 - sums->failure : sums->success),
      .unreliability = hf_measure_exact(sums->failure),
      .performability = hf_measure_exact(sums->performability),
      .mean_time = hf_measure_exact(sums->success > 0 ? sums->time / sums->success : NAN),
      .on_time = hf_measure_exact(missed < 0.5 ? 1 - missed : sums->on_time),
  };
  HfResult *result = hf_replicated_result(analysis, HF_METHOD_EXACT, &measures);
  hf_pmf_store(pmf, 1, result);
  return result;
}

/* With the time that the crossings take, where the walk is not hopeless without. */
static double count_steps(const HfReplicatedAnalysis *analysis)
{
  double steps = hf_walk_steps(analysis->system, analysis->copies);
  return steps > HOPELESS_STEPS
             ? steps
             : steps * (1 + hf_walk_crossing_steps(analysis->system, analysis->copies));
}

double hf_replicated_exact_seconds(const HfRun *run)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  gboolean wide = hf_wide_walk_suits(analysis->system, analysis->copies);
  double seconds = count_steps(analysis) * (wide ? SECONDS_PER_WIDE_STEP : SECONDS_PER_STEP);
  return seconds * (!analysis->system->ages ? 1 : wide ? WIDE_AGEING_FACTOR : AGEING_FACTOR);
}

static HfResult *fail_as_too_many_risks(GError **error)
{
  hf_fail(error, HF_ERROR_TOO_LARGE,
          _("Too many shared risks overlap for the exact method. Use the method “bounds” or "
            "“simulate”."));
  return NULL;
}

static HfResult *fail_as_too_long(const HfRun *run, GError **error)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  double trees = hf_copy_list_trees(analysis->system, analysis->copies);

  if (hf_job_fail_if_cancelled(run->budget.job, error))
    return NULL;
  if (isinf(trees))
    hf_fail(
        error, HF_ERROR_TOO_LARGE,
        _("The exact method cannot walk this many execution trees. Use the method “simulate”."));
  else
    hf_fail(error, HF_ERROR_TOO_LARGE,
            _("The exact method cannot walk all %s execution trees in time. Use the method "
              "“bounds” or “simulate”."),
            hf_number_rounded(trees, 3).text);
  return NULL;
}

HfResult *hf_replicated_exact(const HfRun *run, GError **error)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  double steps = count_steps(analysis);
  gboolean hopeless = steps > HOPELESS_STEPS;
  guint n_pieces = hopeless ? 1 : (guint)CLAMP(steps / STEPS_PER_PIECE, 1, MOST_PIECES);
  gboolean even = !hf_walk_has_dead_ends(analysis->system);
  gboolean wide = hf_wide_walk_suits(analysis->system, analysis->copies);
  g_auto(Walkers) walkers = {0};
  g_autoptr(HfPmf) pmf = hf_pmf_new();
  HfOutcomes outcomes = {0};

  if (hopeless && even)
    return hf_walk_steps(analysis->system, analysis->copies) > HOPELESS_STEPS
               ? fail_as_too_long(run, error)
               : fail_as_too_many_risks(error);
  if (!start_walkers(&walkers, run, n_pieces, wide, error))
    return NULL;
  walkers.plan.n_pieces = n_pieces;
  walkers.plan.split_depth = hf_walk_depth_with(analysis->system, analysis->copies, n_pieces);
  if (wide)
    hf_wide_walk_split(analysis->system, analysis->copies, n_pieces, &walkers.plan);
  walkers.plan.most_steps = hopeless ? TRIAL_STEPS : 0;

  while (walkers.plan.piece < walkers.plan.n_pieces) {
    if (!walk_wave(&walkers, &outcomes, pmf))
      return fail_as_too_long(run, error);
    double fraction = (double)walkers.plan.piece / walkers.plan.n_pieces;
    double foreseen = (hf_budget_now(&run->budget) - walkers.began) / fraction;
    if (even && fraction >= 0.05 && fraction < 0.5 &&
        foreseen > 2 * (run->budget.deadline - walkers.began))
      return fail_as_too_long(run, error);
    hf_budget_progress(&run->budget, fraction);
  }
  return hf_outcomes_are_whole(&outcomes) ? exact_result(analysis, &outcomes, pmf)
                                          : fail_as_too_many_risks(error);
}

/* What was found, plus anything from none to all of `open`. The value lies halfway. */
static HfMeasure enclose(double found, double open)
{
  return (HfMeasure){found + open / 2, found * (1 - ROUNDING), (found + open) * (1 + ROUNDING)};
}

static HfResult *bounds_result(const HfReplicatedAnalysis *analysis, const HfOutcomes *sums,
                               const HfPmf *pmf)
{
  double open = sums->dropped, least = analysis->least_time;
  double soonest = (sums->time + open * least) / (sums->success + open);
  double latest = (sums->time + open * analysis->greatest_time) / (sums->success + open);
  HfTaskMeasures measures = {
      .unreliability = enclose(sums->failure, open),
      .performability = enclose(sums->performability, open / least),
      .mean_time = enclose(soonest, latest - soonest),
      .on_time = enclose(sums->on_time, hf_time_le(least, analysis->system->deadline) ? open : 0),
  };
  measures.reliability = measures.unreliability.high < 0.5
                             ? hf_measure_complement(measures.unreliability, 1)
                             : enclose(sums->success, open);

  HfResult *result = hf_replicated_result(analysis, HF_METHOD_BOUNDS, &measures);
  hf_pmf_store(pmf, 1, result);
  if (open > 1e-6)
    hf_result_add_note(result,
                       _("The distribution leaves out unlikely outcomes that together have "
                         "probability %s."),
                       hf_number_rounded(open, 2).text);
  return result;
}

typedef struct {
  double lightest, steps;
} Round;

/* Cuts the next round where an earlier one ended whose walk every piece can afford to repeat. */
static void share_out(HfWalkPlan *plan, const Round *rounds, guint n_rounds)
{
  double steps = rounds[n_rounds - 1].steps;

  plan->piece = 0;
  plan->n_pieces = 1;
  for (guint i = 0; steps > STEPS_PER_PIECE && i < n_rounds; i++)
    if (rounds[i].steps * 4 * BOUNDS_PIECES < steps) {
      plan->n_pieces = BOUNDS_PIECES;
      plan->split_mass = rounds[i].lightest;
    }
}

/* The steps that the next round may take: INFINITY for any number, 0 to stop. */
static double allowance(gboolean cheap, const HfOutcomes *best, double spent)
{
  double smaller = fmin(best->failure, best->success);

  if (best->dropped <= smaller * (cheap ? 1e-7 : ROUNDING))
    return 0;
  if (!cheap)
    return INFINITY;
  double left = (best->dropped < smaller / 4 ? CHEAP_STEPS : FIRST_LOOK_STEPS) - spent;
  return left > best->steps ? left : 0;
}

HfResult *hf_replicated_bounds(const HfRun *run, GError **error)
{
  const HfReplicatedAnalysis *analysis = hf_replicated_analysis(run);
  g_auto(Walkers) walkers = {0};
  g_autoptr(HfPmf) best_pmf = hf_pmf_new();
  HfOutcomes best = {.dropped = 1, .heaviest_dropped = 1};
  HfWalkPlan *plan = &walkers.plan;
  Round rounds[MOST_ROUNDS];
  gboolean cheap = run->purpose == HF_PURPOSE_FIRST_ANSWER;
  double stride = 8, spent = 0, interim_at = 0;

  if (!start_walkers(&walkers, run, BOUNDS_PIECES, FALSE, error))
    return NULL;

  /* Each round walks afresh with a lower threshold. One that is cut short is thrown away. */
  for (guint n = 0; n < MOST_ROUNDS;) {
    double allowed = allowance(cheap, &best, spent), began = hf_budget_now(&run->budget);
    g_autoptr(HfPmf) pmf = hf_pmf_new();
    HfOutcomes outcomes = {0};
    gboolean done = allowed > 0;

    plan->lightest = best.heaviest_dropped / stride;
    plan->most_steps = 2 * allowed / (plan->n_pieces + 1);
    while (done && plan->piece < plan->n_pieces)
      done = walk_wave(&walkers, &outcomes, pmf);
    if (!done)
      break;

    double growth = outcomes.steps / fmax(best.steps, 1), now = hf_budget_now(&run->budget);
    stride = growth < 2 ? fmin(stride * 2, 1000) : growth > 4 ? fmax(stride / 2, 2) : stride;
    best = outcomes;
    spent += outcomes.steps;
    g_clear_pointer(&best_pmf, hf_pmf_free);
    best_pmf = g_steal_pointer(&pmf);
    rounds[n++] = (Round){plan->lightest, outcomes.steps};
    share_out(plan, rounds, n);

    /* Without a threshold, only the crossings have left something out, and would again. */
    if (now + (now - began) > run->budget.deadline || plan->lightest == 0)
      break;
    hf_budget_progress(&run->budget,
                       (now - walkers.began) / (run->budget.deadline - walkers.began));
    if (now >= interim_at && best.dropped < 0.5 && hf_job_wants_interim(run->budget.job)) {
      g_autoptr(HfResult) interim = bounds_result(analysis, &best, best_pmf);
      hf_job_interim(run->budget.job, interim);
      interim_at = now + 0.02;
    }
  }

  if (best.dropped == 0 && cheap)
    return exact_result(analysis, &best, best_pmf);
  HfResult *result = bounds_result(analysis, &best, best_pmf);
  result->stopped = hf_job_cancelled(run->budget.job);
  return result;
}
