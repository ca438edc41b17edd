#include "engine/sampling/proposal.h"
#include "support/support.h"

#define PARTS 12

/* A system of parts that fails with `needed` of the first `n_counted`. */
typedef struct {
  HfSampler sampler;
  HfProposal *proposal;
  guint needed, n_counted;
  HfDraw pilot_draw;
} Voter;

static gboolean draw_failure(const Voter *voter, HfRandom *random, HfDraw *failures)
{
  hf_proposal_draw(voter->proposal, random, failures);
  g_assert_cmpfloat(failures->weight, <=, hf_proposal_heaviest(voter->proposal) * (1 + 1e-12));
  return failures->count >= voter->needed && failures->spans[voter->needed - 1] < voter->n_counted;
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  g_auto(HfDraw) failures = hf_draw_new(PARTS);
  for (guint64 i = 0; i < tally->n; i++)
    if (draw_failure((Voter *)sampler, random, &failures))
      hf_mean_add(&tally->means[0], failures.weight);
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  HfResult *result = hf_result_new(HF_METHOD_SIMULATE);
  double ceiling = hf_proposal_heaviest(((Voter *)sampler)->proposal);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY,
                hf_mean_estimate(&tally->means[0], tally->n, ceiling));
  return result;
}

static HfResult *simulate(double probability, guint needed, HfOptions options, HfJob *job)
{
  double hazards[PARTS];
  for (guint i = 0; i < PARTS; i++)
    hazards[i] = -log1p(-probability);
  g_autoptr(HfProposal) proposal = hf_proposal_new(hazards, NULL, PARTS);
  Voter voter = {.sampler = {.n_means = 1, .batch_size = 500, .draw = draw, .summarize = summarize},
                 proposal,
                 needed,
                 PARTS};
  return hf_sample(&voter.sampler, &(HfRun){.options = options,
                                            .budget = hf_budget_new(job, options.time_limit, 0)});
}

static double binomial_tail(double probability, guint needed)
{
  double sum = 0, ways = 1;
  for (guint k = 0; k <= PARTS; k++) {
    sum += k >= needed ? ways * pow(probability, k) * pow(1 - probability, PARTS - k) : 0;
    ways *= (double)(PARTS - k) / (k + 1);
  }
  return sum;
}

static HfOptions options_with(guint64 samples, guint64 seed, guint threads)
{
  return (HfOptions){.time_limit = INFINITY, .samples = samples, .seed = seed, .threads = threads};
}

static HfMeasure unreliability(const HfResult *result)
{
  return result->measures[HF_MEASURE_UNRELIABILITY];
}

/* Of 500 intervals, 475 should hold the truth, with a standard deviation of 4.9. */
static void test_coverage(void)
{
  static const double probabilities[] = {0.1, 1e-3, 1e-9};

  for (guint i = 0; i < G_N_ELEMENTS(probabilities); i++) {
    double truth = binomial_tail(probabilities[i], 3);
    guint covered = 0;
    for (guint seed = 0; seed < 500; seed++) {
      g_autoptr(HfResult) result = simulate(probabilities[i], 3, options_with(1500, seed, 1), NULL);
      covered += unreliability(result).low <= truth && truth <= unreliability(result).high;
    }
    g_test_message("%g: %u of 500", truth, covered);
    g_assert_cmpuint(covered, >=, 460);
    g_assert_cmpuint(covered, <=, 490);
  }
}

static void test_stopping_and_threads(void)
{
  g_autoptr(HfResult) one = simulate(1e-4, 2, options_with(0, 1, 1), NULL);
  g_autoptr(HfResult) five = simulate(1e-4, 2, options_with(0, 1, 5), NULL);
  g_autoptr(HfResult) counted = simulate(1e-4, 2, options_with(one->samples, 1, 3), NULL);

  g_assert_cmpfloat(hf_measure_imprecision(unreliability(one)), <=, 0.01);
  g_assert_cmpfloat(hf_measure_imprecision(unreliability(one)), >, 0.008);
  g_assert_cmpuint(one->samples, ==, five->samples);
  g_assert_cmpfloat(unreliability(one).value, ==, unreliability(five).value);
  g_assert_cmpfloat(unreliability(one).high, ==, unreliability(counted).high);
}

static void test_limit_and_stop(void)
{
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  HfJob job = {.cancellable = cancellable};
  HfOptions options = options_with(0, 1, 2);

  options.time_limit = 0.01;
  g_autoptr(HfResult) limited = simulate(0.1, PARTS + 1, options, &job);
  g_assert_false(limited->stopped);
  g_assert_cmpuint(limited->notes->len, ==, 1);
  g_assert_cmpfloat(unreliability(limited).value, ==, 0);
  g_assert_cmpfloat(unreliability(limited).high, >, 0);

  g_cancellable_cancel(cancellable);
  g_autoptr(HfResult) stopped = simulate(0.1, 2, options_with(G_MAXUINT64, 1, 2), &job);
  g_assert_true(stopped->stopped);
  g_assert_cmpuint(stopped->samples, >, 0);
}

/* Against the exact Poisson intervals for 0 and 10 events, and the binomial one for all. */
static void test_intervals_of_counts(void)
{
  HfMeasure none = hf_mean_estimate(&(HfMean){0}, 1000000, 1);
  HfMeasure ten = hf_mean_estimate(&(HfMean){10, 10, 1}, 1000000, 1);
  HfSplit all = hf_mean_split(&(HfMean){1000, 1000, 1}, &(HfMean){0}, 1000, 1, 1);

  hf_assert_near(none.high, 3.689e-6, 0.01);
  hf_assert_near(ten.low, 4.795e-6, 0.01);
  hf_assert_near(ten.high, 18.39e-6, 0.01);
  g_assert_cmpfloat(all.part.value, ==, 1);
  hf_assert_near(all.part.low, pow(0.025, 1e-3), 1e-4);
  g_assert_cmpfloat(hf_measure_complement((HfMeasure){2e-20, 1e-20, 3e-20}, 1).low, <, 1);
}

static guint run_pilot(HfSampler *sampler, HfRandom *random)
{
  Voter *voter = (Voter *)sampler;
  gboolean fails = draw_failure(voter, random, &voter->pilot_draw);
  hf_proposal_credit(voter->proposal, &voter->pilot_draw, (HfChance){!fails, fails});
  return 1;
}

/* It leads the search to a cut that is none, which may cost samples but must bias nothing. */
static gboolean find_wrong_path(HfStructure *structure, guint goal, const double *strikes,
                                GArray *path)
{
  return hf_path_add(path, strikes, PARTS - 1, 1e-5);
}

/* One pair of parts fails the system, and it is the least likely one. */
static void test_learning(void)
{
  double hazards[PARTS], precision[2];
  for (guint i = 0; i < PARTS; i++)
    hazards[i] = i < 2 ? 1e-9 : i == 5 ? 0 : i == 6 ? INFINITY : 1e-5;
  g_autoptr(HfProposal) proposal = hf_proposal_new(hazards, NULL, PARTS);
  Voter voter = {.sampler = {.n_means = 1, .batch_size = 500, .draw = draw, .summarize = summarize},
                 proposal,
                 2,
                 2,
                 hf_draw_new(PARTS)};
  HfStructure structure = {.n_events = PARTS,
                           .n_drawn = PARTS,
                           .n_groups = 1,
                           .first_goal = (const guint[]){0, 1},
                           .find_path = find_wrong_path};
  HfRun run = {.options = options_with(200000, 1, 1), .budget = hf_budget_new(NULL, INFINITY, 0)};

  for (guint round = 0; round < 2; round++) {
    g_autoptr(HfResult) result = hf_sample(&voter.sampler, &run);
    HfMeasure found = unreliability(result);
    g_assert_cmpfloat(fabs(found.value - 1e-18), <, found.high - found.low);
    precision[round] = hf_measure_imprecision(found);
    hf_proposal_learn(
        proposal, &(HfPilot){&voter.sampler, run_pilot, &structure, PARTS, HF_RARE_FAILURE, FALSE},
        &run);
  }
  g_assert_cmpfloat(precision[1], <, precision[0] / 3);
  hf_draw_clear(&voter.pilot_draw);
}

/* Scaling the samples scales the interval, also where their squares are out of range. */
static void test_extreme_samples(void)
{
  static const double scales[] = {1e-200, 1e200};

  for (guint i = 0; i < G_N_ELEMENTS(scales); i++) {
    HfMean mean = {0};
    for (guint event = 0; event < 10; event++)
      hf_mean_add(&mean, scales[i]);
    HfMeasure ten = hf_mean_estimate(&mean, 1000000, scales[i]);
    hf_assert_near(ten.low, 4.795e-6 * scales[i], 0.01);
    hf_assert_near(ten.high, 18.39e-6 * scales[i], 0.01);
  }
}

static void test_certain_failure(void)
{
  const double hazards[] = {0.1, INFINITY, 800};
  g_autoptr(HfProposal) proposal = hf_proposal_new(hazards, NULL, 3);
  g_auto(HfDraw) failures = hf_draw_new(3);
  HfRandom random = hf_pilot_stream(1);
  double all = 0;

  for (guint i = 0; i < 20000; i++) {
    hf_proposal_draw(proposal, &random, &failures);
    g_assert_cmpuint(failures.count, >=, 2);
    g_assert_cmpuint(failures.spans[failures.count - 2], ==, 1);
    all += failures.count == 3 ? failures.weight : 0;
  }
  hf_assert_near(all / 20000, -expm1(-0.1), 0.05);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/sampling/coverage", test_coverage);
  g_test_add_func("/sampling/stopping", test_stopping_and_threads);
  g_test_add_func("/sampling/limit", test_limit_and_stop);
  g_test_add_func("/sampling/intervals", test_intervals_of_counts);
  g_test_add_func("/sampling/extreme-samples", test_extreme_samples);
  g_test_add_func("/sampling/learning", test_learning);
  g_test_add_func("/sampling/certain-failure", test_certain_failure);
  return g_test_run();
}
