/* Mandatory risks are weighed exactly. Each sample of the others has two terms. One is for the runs
 * in which a listed cut fails, by the Karp-Luby estimator, whose relative error does
 * not grow as failures get rarer. The other is for all the remaining runs that fail. */
#include "engine/schedule/simulate.h"

#include <string.h>

#include "engine/sampling/failures.h"
#include "engine/sampling/sampler.h"
#include "engine/schedule/cuts.h"
#include "engine/schedule/outcome.h"

/* Past this total probability of the cuts, failures are common enough to be drawn plainly. */
#define MAX_CUT_WEIGHT 0.5
#define PILOT_ROUNDS 2
#define PILOT_BATCHES 8
/* The heaviest importance need not be as precise as the unreliability to rank the elements. */
#define IMPORTANCE_LENIENCE 2

enum { MEAN_FAILURE, MEAN_SUCCESS, MEAN_FIRST_ELEMENT };

typedef struct {
  HfOutcome *outcome;
  guint *drawn, *forced, *spared; /* lists of risks */
  guint *first_struck;            /* of each chain, or HF_NO_INDEX */
} Scratch;

typedef struct {
  HfSampler sampler;
  const HfLogic *logic;
  HfStopRule rule;
  HfOdds mandatory;
  double *failure; /* of each event */
  HfFailureLaw *law;
  GArray *cuts;
  double *cut_sums; /* of their probabilities, up to and with each */
  double cut_weight;
  guint *first_cut;   /* that starts with each event, or a later one */
  HfGraph *risks_of;  /* each element; NULL without importance */
  Scratch *scratches; /* made by each thread when it first draws */
} Simulation;

static Scratch *scratch_of(Simulation *simulation, guint thread)
{
  Scratch *scratch = &simulation->scratches[thread];
  guint room = simulation->logic->n_risks + 1;
  if (!scratch->outcome) {
    *scratch = (Scratch){hf_outcome_new(simulation->logic->circuit), g_new(guint, room),
                         g_new(guint, room), g_new(guint, room), g_new(guint, room)};
    memset(scratch->first_struck, 0xff, room * sizeof(guint));
  }
  return scratch;
}

/* The first index from `low` to `high` at which the rising `sums` reach `wanted`. */
static guint search(const double *sums, guint low, guint high, double wanted)
{
  while (low < high) {
    guint middle = (low + high) / 2;
    if (sums[middle] < wanted)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Changes a run into one that is conditional on the failure of a cut drawn by its probability. */
static guint force_cut(const Simulation *simulation, HfRandom *random, const guint *drawn,
                       guint n_drawn, guint *forced)
{
  guint which = search(simulation->cut_sums, 0, simulation->cuts->len - 1,
                       simulation->cut_weight * hf_random_uniform(random));
  const HfCut *cut = &g_array_index(simulation->cuts, HfCut, which);
  guint n_forced = 0, d = 0;
  for (guint i = 0; i < cut->n_events; i++) {
    guint event = cut->events[i], chain = simulation->logic->circuit->events[event].chain;
    guint first = search(simulation->failure, chain, event,
                         simulation->failure[event] * hf_random_uniform(random));
    for (; d < n_drawn && drawn[d] <= first; d++)
      if (drawn[d] < chain)
        forced[n_forced++] = drawn[d];
    forced[n_forced++] = first;
  }
  while (d < n_drawn)
    forced[n_forced++] = drawn[d++];
  return n_forced;
}

static guint count_failed_cuts(const Simulation *simulation, Scratch *scratch, const guint *struck,
                               guint n_struck)
{
  const HfEvent *events = simulation->logic->circuit->events;
  const HfCut *cuts = (const HfCut *)(const void *)simulation->cuts->data;
  guint count = 0;
  for (guint i = n_struck; i-- > 0;)
    scratch->first_struck[events[struck[i]].chain] = struck[i];
  for (guint i = 0; i < n_struck; i++) {
    guint chain = events[struck[i]].chain;
    if (scratch->first_struck[chain] != struck[i])
      continue;
    for (guint c = simulation->first_cut[struck[i]];
         c < simulation->cuts->len && events[cuts[c].events[0]].chain == chain; c++) {
      guint e = 1;
      while (e < cuts[c].n_events &&
             scratch->first_struck[events[cuts[c].events[e]].chain] <= cuts[c].events[e])
        e++;
      count += e == cuts[c].n_events;
    }
  }
  for (guint i = 0; i < n_struck; i++)
    scratch->first_struck[events[struck[i]].chain] = HF_NO_INDEX;
  return count;
}

static gboolean belongs_to(const HfLogic *logic, guint risk, guint element)
{
  const HfSlot *slot = hf_logic_slot(logic, risk);
  return slot &&
         (element == slot->processor || element == logic->timeline->n_processors + slot->task);
}

/* Credits a failed run to each element without whose failures it would have succeeded. */
static void blame(const Simulation *simulation, Scratch *scratch, const guint *struck,
                  guint n_struck, double weight, HfMean *means)
{
  const HfLogic *logic = simulation->logic;
  for (guint i = 0; i < n_struck && hf_logic_slot(logic, struck[i]); i++) {
    const HfSlot *slot = hf_logic_slot(logic, struck[i]);
    guint elements[] = {slot->processor, logic->timeline->n_processors + slot->task};
    for (guint k = 0; k < G_N_ELEMENTS(elements); k++) {
      guint n_spared = 0, j = 0;
      for (; j < n_struck; j++)
        if (!belongs_to(logic, struck[j], elements[k]))
          scratch->spared[n_spared++] = struck[j];
        else if (j < i)
          break; /* an earlier risk has spoken for this element */
      if (j == n_struck && !hf_outcome_fails(scratch->outcome, scratch->spared, n_spared))
        hf_mean_add(&means[MEAN_FIRST_ELEMENT + elements[k]], weight);
    }
  }
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  Simulation *simulation = (Simulation *)sampler;
  Scratch *scratch = scratch_of(simulation, thread);
  for (guint64 n = 0; n < tally->n; n++) {
    HfFailureDraw run = {.failed = scratch->drawn};
    hf_failure_law_draw(simulation->law, random, &run);
    double failure = 0;
    if (count_failed_cuts(simulation, scratch, run.failed, run.count) == 0) {
      if (hf_outcome_fails(scratch->outcome, run.failed, run.count))
        failure = run.weight;
      else
        hf_mean_add(&tally->means[MEAN_SUCCESS], run.weight);
    }
    if (failure > 0 && simulation->risks_of)
      blame(simulation, scratch, run.failed, run.count, failure, tally->means);
    if (simulation->cuts->len > 0) {
      guint n_forced = force_cut(simulation, random, run.failed, run.count, scratch->forced);
      double weight = run.weight * simulation->cut_weight /
                      count_failed_cuts(simulation, scratch, scratch->forced, n_forced);
      failure += weight;
      if (simulation->risks_of)
        blame(simulation, scratch, scratch->forced, n_forced, weight, tally->means);
    }
    hf_mean_add(&tally->means[MEAN_FAILURE], failure);
  }
}

static HfMeasure stretch(HfMeasure measure, double offset, double factor)
{
  return (HfMeasure){offset + factor * measure.value, offset + factor * measure.low,
                     offset + factor * measure.high};
}

/* With M the chance that no mandatory risk strikes and C that the circuit holds, and primes for an
 * element that never fails, its importance is M'C' - MC = (M' - M) C + M' (C' - C). */
static GArray *estimate_importance(const Simulation *simulation, const HfTally *tally,
                                   HfMeasure holds, double ceiling)
{
  const HfLogic *logic = simulation->logic;
  double log_all = 0;
  guint n_certain = logic->hopeless;
  for (guint r = 0; r < logic->n_risks; r++) {
    n_certain += logic->mandatory[r] && logic->risks[r] == 1;
    log_all += logic->mandatory[r] && logic->risks[r] < 1 ? log1p(-logic->risks[r]) : 0;
  }
  GArray *importance = g_array_new(FALSE, FALSE, sizeof(HfImportance));
  for (guint element = 0; element < simulation->risks_of->n_vertices; element++) {
    double log_own = 0;
    guint own_certain = 0;
    gboolean is_drawn = FALSE;
    HF_EACH_ARC(arc, simulation->risks_of, element) {
      double risk = logic->risks[arc->vertex];
      if (!logic->mandatory[arc->vertex])
        is_drawn = is_drawn || risk > 0;
      else if (risk == 1)
        own_certain++;
      else
        log_own += log1p(-risk);
    }
    double spared = own_certain == n_certain ? exp(log_all - log_own) : 0;
    HfMeasure own = stretch(holds, 0, own_certain > 0 ? spared : spared * (0 - expm1(log_own)));
    HfMeasure gain = hf_mean_estimate(&tally->means[MEAN_FIRST_ELEMENT + element], tally->n,
                                      is_drawn ? ceiling : 0);
    gain = stretch(gain, 0, spared);
    HfImportance item = {hf_logic_element_key(logic, element),
                         {own.value + gain.value, own.low + gain.low, own.high + gain.high}};
    g_array_append_val(importance, item);
  }
  return importance;
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const Simulation *simulation = (const Simulation *)sampler;
  const HfMean *failures = &tally->means[MEAN_FAILURE];
  double heaviest = hf_failure_law_heaviest(simulation->law);
  HfSplit split = {hf_measure_exact(0), hf_measure_exact(1)};
  if (simulation->cuts->len > 0) {
    split.part = hf_mean_estimate(failures, tally->n, heaviest);
    split.rest = hf_measure_complement(split.part, 1);
  } else if (simulation->logic->circuit->required->len > 0) {
    HfMean successes =
        hf_failure_law_allow_success(simulation->law, tally->means[MEAN_SUCCESS], tally->n, 1);
    split = hf_mean_split(failures, &successes, tally->n, 1, heaviest);
  }
  HfOdds mandatory = simulation->mandatory;
  HfResult *result = hf_result_new(HF_METHOD_SIMULATE);
  hf_result_set(result, HF_MEASURE_RELIABILITY, stretch(split.rest, 0, mandatory.success));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY,
                stretch(split.part, mandatory.failure, mandatory.success));
  if (simulation->risks_of) {
    gboolean blameless = simulation->logic->circuit->required->len == 0;
    double ceiling = failures->largest > 0 || blameless ? failures->largest : heaviest;
    hf_result_take_importance(result, estimate_importance(simulation, tally, split.rest, ceiling));
  }
  return result;
}

static double imprecision(HfSampler *sampler, const HfResult *result)
{
  if (((const Simulation *)sampler)->rule == HF_STOP_ON_UNRELIABILITY)
    return hf_measure_imprecision(result->measures[HF_MEASURE_UNRELIABILITY]);
  /* Tasks share what a few processors have, so the heaviest of them is the harder to find. */
  const HfImportance *item = &g_array_index(result->importance, HfImportance, 0);
  while (hf_key_tag(item->key) != HF_TAG_TASK)
    item++;
  return item->value.value > 0 ? hf_measure_imprecision(item->value) / IMPORTANCE_LENIENCE : 0;
}

static void prepare_law(Simulation *simulation)
{
  const HfLogic *logic = simulation->logic;
  const HfCircuit *circuit = logic->circuit;
  g_autofree gboolean *matters = hf_circuit_in_use(circuit);
  g_autofree double *hazards = g_new0(double, logic->n_risks + 1);
  simulation->failure = g_new0(double, logic->n_risks + 1);
  for (guint r = logic->n_risks; r-- > 0;) {
    matters[r] = matters[r] || (!hf_circuit_ends_chain(circuit, r) && matters[r + 1]);
    hazards[r] = matters[r] && !logic->mandatory[r] ? 0 - log1p(-logic->risks[r]) : 0;
  }
  double hazard = 0;
  for (guint r = 0; r < logic->n_risks; r++) {
    hazard = (circuit->events[r].chain == r ? 0 : hazard) + hazards[r];
    simulation->failure[r] = 0 - expm1(-hazard);
  }
  simulation->law = hf_failure_law_new(hazards, logic->n_risks);
}

static void prepare_cuts(Simulation *simulation)
{
  GArray *cuts = hf_circuit_likely_cuts(simulation->logic->circuit, simulation->failure);
  simulation->cuts = cuts;
  simulation->cut_sums = g_new(double, cuts->len + 1);
  for (guint c = 0; c < cuts->len; c++)
    simulation->cut_sums[c] = simulation->cut_weight += g_array_index(cuts, HfCut, c).probability;
  if (simulation->cut_weight > MAX_CUT_WEIGHT)
    g_array_set_size(cuts, 0);
  simulation->first_cut = g_new(guint, simulation->logic->n_risks + 1);
  for (guint e = 0, c = 0; e < simulation->logic->n_risks; e++) {
    while (c < cuts->len && g_array_index(cuts, HfCut, c).events[0] < e)
      c++;
    simulation->first_cut[e] = c;
  }
}

/* Teaches the law the failures that the cuts leave out. */
static void run_pilot(Simulation *simulation, guint64 seed)
{
  HfRandom random = hf_pilot_stream(seed);
  Scratch *scratch = scratch_of(simulation, 0);
  for (guint round = 0; round < PILOT_ROUNDS; round++) {
    for (guint n = 0; n < PILOT_BATCHES * simulation->sampler.batch_size; n++) {
      HfFailureDraw run = {.failed = scratch->drawn};
      hf_failure_law_draw(simulation->law, &random, &run);
      if (count_failed_cuts(simulation, scratch, run.failed, run.count) == 0 &&
          hf_outcome_fails(scratch->outcome, run.failed, run.count))
        hf_failure_law_credit(simulation->law, &run, 1);
    }
    hf_failure_law_focus(simulation->law);
  }
}

HfResult *hf_schedule_simulate(const HfLogic *logic, const HfOptions *options, HfStopRule rule,
                               HfJob *job)
{
  g_autoptr(HfGraph) risks_of = options->importance ? hf_logic_risks_of_elements(logic) : NULL;
  g_autofree Scratch *scratches = g_new0(Scratch, options->threads);
  Simulation simulation = {
      .sampler = {.n_means = MEAN_FIRST_ELEMENT + (risks_of ? risks_of->n_vertices : 0),
                  .batch_size = CLAMP(4000000 / (hf_circuit_size(logic->circuit) + 1), 32, 1024),
                  .draw = draw,
                  .summarize = summarize,
                  .imprecision = imprecision},
      .logic = logic,
      .rule = rule,
      .mandatory = hf_logic_mandatory_odds(logic),
      .risks_of = risks_of,
      .scratches = scratches,
  };
  simulation.sampler.least_samples = 32 * (guint64)simulation.sampler.batch_size;
  prepare_law(&simulation);
  prepare_cuts(&simulation);
  run_pilot(&simulation, options->seed);
  HfResult *result = hf_sample(&simulation.sampler, options, job);

  for (guint thread = 0; thread < options->threads; thread++) {
    g_clear_pointer(&scratches[thread].outcome, hf_outcome_free);
    g_free(scratches[thread].drawn);
    g_free(scratches[thread].forced);
    g_free(scratches[thread].spared);
    g_free(scratches[thread].first_struck);
  }
  hf_failure_law_free(simulation.law);
  g_array_unref(simulation.cuts);
  g_free(simulation.cut_sums);
  g_free(simulation.first_cut);
  g_free(simulation.failure);
  return result;
}
