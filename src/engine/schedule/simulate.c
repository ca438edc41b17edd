/* Mandatory faults are weighed exactly. The others are drawn, a chain as one event. */
#include "engine/schedule/simulate.h"

#include "engine/events.h"
#include "engine/sampling/proposal.h"
#include "engine/schedule/outcome.h"
#include "engine/schedule/structure.h"

/* The heaviest importance need not be as precise as the unreliability to rank the elements. */
#define IMPORTANCE_LENIENCE 2

enum { MEAN_FAILURE, MEAN_SUCCESS, MEAN_FIRST_ELEMENT };

typedef struct {
  HfOutcome *outcome;
  HfDraw draw;
  guint *spared; /* a list of faults */
} Scratch;

typedef struct {
  HfSampler sampler;
  const HfLogic *logic;
  HfChance mandatory;
  HfProposal *proposal;
  HfGraph *faults_of; /* each element; NULL without importance */
  Scratch *scratches; /* made by each thread when it first draws */
} ScheduleSimulation;

/* Draws a run into the thread's scratch space, and returns whether it fails. */
static gboolean draw_run(const ScheduleSimulation *simulation, Scratch *scratch, HfRandom *random)
{
  guint n = simulation->logic->n_faults;
  if (!scratch->outcome)
    *scratch =
        (Scratch){hf_outcome_new(simulation->logic->circuit), hf_draw_new(n), g_new(guint, n + 1)};
  hf_proposal_draw(simulation->proposal, random, &scratch->draw);
  return hf_outcome_fails(scratch->outcome, scratch->draw.spans, scratch->draw.count);
}

typedef struct {
  guint elements[2]; /* HF_NO_INDEX where there are fewer */
} Owners;

/* A replica's processor and task, or a risk. */
static Owners owners_of(const HfLogic *logic, guint fault)
{
  const HfSlot *slot = hf_logic_slot(logic, fault);
  return (Owners){{logic->circuit->events[fault].owner,
                   slot ? logic->timeline->n_processors + slot->task : HF_NO_INDEX}};
}

static gboolean belongs_to(const HfLogic *logic, guint fault, guint element)
{
  const Owners owners = owners_of(logic, fault);
  return element == owners.elements[0] || element == owners.elements[1];
}

/* Credits a failed run to each element without whose failures it would have succeeded. */
static void add_importance(const ScheduleSimulation *simulation, Scratch *scratch,
                           const guint *struck, guint n_struck, double weight, HfMean *means)
{
  const HfLogic *logic = simulation->logic;
  for (guint i = 0; i < n_struck; i++) {
    const Owners owners = owners_of(logic, struck[i]);
    for (guint k = 0; k < G_N_ELEMENTS(owners.elements) && owners.elements[k] != HF_NO_INDEX; k++) {
      guint n_spared = 0, j = 0;
      for (; j < n_struck; j++)
        if (!belongs_to(logic, struck[j], owners.elements[k]))
          scratch->spared[n_spared++] = struck[j];
        else if (j < i)
          break; /* an earlier fault has spoken for this element */
      if (j == n_struck && !hf_outcome_fails(scratch->outcome, scratch->spared, n_spared))
        hf_mean_add(&means[MEAN_FIRST_ELEMENT + owners.elements[k]], weight);
    }
  }
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  const ScheduleSimulation *simulation = (ScheduleSimulation *)sampler;
  Scratch scratch = simulation->scratches[thread];
  for (guint64 n = 0; n < tally->n; n++) {
    gboolean fails = draw_run(simulation, &scratch, random);
    hf_mean_add(&tally->means[fails ? MEAN_FAILURE : MEAN_SUCCESS], scratch.draw.weight);
    if (fails && simulation->faults_of)
      add_importance(simulation, &scratch, scratch.draw.spans, scratch.draw.count,
                     scratch.draw.weight, tally->means);
  }
  simulation->scratches[thread] = scratch;
}

static guint run_pilot(HfSampler *sampler, HfRandom *random)
{
  const ScheduleSimulation *simulation = (ScheduleSimulation *)sampler;
  gboolean fails = draw_run(simulation, simulation->scratches, random);
  hf_proposal_credit(simulation->proposal, &simulation->scratches->draw, (HfChance){!fails, fails});
  return 1;
}

static HfMeasure stretch(HfMeasure measure, double offset, double factor)
{
  return (HfMeasure){offset + factor * measure.value, offset + factor * measure.low,
                     offset + factor * measure.high};
}

/* With M the chance that no mandatory fault strikes and C that the circuit holds, and primes for an
 * element that never fails, its importance is M'C' - MC = (M' - M) C + M' (C' - C). */
static GArray *estimate_importance(const ScheduleSimulation *simulation, const HfTally *tally,
                                   HfMeasure holds, double ceiling)
{
  const HfLogic *logic = simulation->logic;
  double log_all = 0;
  guint n_certain = logic->hopeless;
  for (guint r = 0; r < logic->n_faults; r++) {
    n_certain += logic->mandatory[r] && logic->faults[r] == 1;
    log_all += logic->mandatory[r] && logic->faults[r] < 1 ? log1p(-logic->faults[r]) : 0;
  }
  g_autofree HfMeasure *values = g_new(HfMeasure, simulation->faults_of->n_vertices);
  for (guint element = 0; element < simulation->faults_of->n_vertices; element++) {
    double log_own = 0;
    guint own_certain = 0;
    gboolean is_drawn = FALSE;
    HF_EACH_ARC(arc, simulation->faults_of, element) {
      double fault = logic->faults[arc->vertex];
      if (!logic->mandatory[arc->vertex])
        is_drawn = is_drawn || fault > 0;
      else if (fault == 1)
        own_certain++;
      else
        log_own += log1p(-fault);
    }
    double spared = own_certain == n_certain ? exp(log_all - log_own) : 0;
    HfMeasure own = stretch(holds, 0, own_certain > 0 ? spared : spared * (0 - expm1(log_own)));
    HfMean mean = tally->means[MEAN_FIRST_ELEMENT + element];
    mean.largest = mean.sum > 0 ? ceiling : 0;
    HfMeasure gain = hf_mean_estimate(&mean, tally->n, is_drawn ? ceiling : 0);
    gain = stretch(gain, 0, spared);
    values[element] = (HfMeasure){own.value + gain.value, own.low + gain.low, own.high + gain.high};
  }
  return hf_event_ranking(logic->timeline->model, values, simulation->faults_of->n_vertices);
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const ScheduleSimulation *simulation = (const ScheduleSimulation *)sampler;
  const HfMean *failures = &tally->means[MEAN_FAILURE];
  HfSplit split = {hf_measure_exact(0), hf_measure_exact(1)};
  if (simulation->logic->circuit->required->len > 0)
    split = hf_proposal_split(simulation->proposal, *failures, tally->means[MEAN_SUCCESS], tally->n,
                              HF_SUCCESS_OF_STRUCTURE);
  HfChance mandatory = simulation->mandatory;
  HfResult *result = hf_result_new(HF_METHOD_SIMULATE);
  hf_result_set(result, HF_MEASURE_RELIABILITY, stretch(split.rest, 0, mandatory.up));
  hf_result_set(result, HF_MEASURE_UNRELIABILITY,
                stretch(split.part, mandatory.down, mandatory.up));
  if (simulation->faults_of) {
    double ceiling = hf_proposal_unseen_failure(simulation->proposal, *failures, tally->n);
    result->importance = estimate_importance(
        simulation, tally, split.rest, simulation->logic->circuit->required->len > 0 ? ceiling : 0);
  }
  return result;
}

static double imprecision_of_importance(HfSampler *sampler, const HfResult *result)
{
  /* Tasks share what a few processors have, so the heaviest of them is the harder to find. */
  const HfImportance *item = &g_array_index(result->importance, HfImportance, 0);
  while (hf_key_tag(item->key) != HF_TAG_TASK)
    item++;
  return item->value.value > 0 ? hf_measure_imprecision(item->value) / IMPORTANCE_LENIENCE : 0;
}

HfResult *hf_schedule_simulate(const HfLogic *logic, const HfRun *run)
{
  const HfCircuit *circuit = logic->circuit;
  g_autofree gboolean *matters = hf_circuit_in_use(circuit);
  g_autofree double *hazards = g_new0(double, logic->n_faults + 1);
  g_autofree guint *chains = g_new0(guint, logic->n_faults + 1);
  for (guint r = logic->n_faults; r-- > 0;) {
    matters[r] = matters[r] || (!hf_circuit_ends_chain(circuit, r) && matters[r + 1]);
    hazards[r] = matters[r] && !logic->mandatory[r] ? 0 - log1p(-logic->faults[r]) : 0;
    chains[r] = circuit->events[r].chain;
  }
  g_autoptr(HfProposal) proposal = hf_proposal_new(hazards, chains, logic->n_faults);
  g_autoptr(HfCircuitStructure) structure = hf_circuit_structure_new(circuit, hazards);
  g_autoptr(HfGraph) faults_of =
      run->options.importance ? hf_logic_faults_of_elements(logic) : NULL;
  g_autofree Scratch *scratches = g_new0(Scratch, run->options.threads);
  ScheduleSimulation simulation = {
      .sampler = {.n_means = MEAN_FIRST_ELEMENT + (faults_of ? faults_of->n_vertices : 0),
                  .batch_size = CLAMP(4000000 / (hf_circuit_size(circuit) + 1), 32, 1024),
                  .draw = draw,
                  .summarize = summarize,
                  .imprecision =
                      run->purpose == HF_PURPOSE_IMPORTANCE ? imprecision_of_importance : NULL},
      .logic = logic,
      .mandatory = hf_logic_mandatory_chance(logic),
      .proposal = proposal,
      .faults_of = faults_of,
      .scratches = scratches,
  };
  simulation.sampler.least_samples = 32 * (guint64)simulation.sampler.batch_size;
  hf_proposal_learn(proposal,
                    &(HfPilot){&simulation.sampler, run_pilot, &structure->base,
                               hf_circuit_size(circuit), HF_RARE_FAILURE, FALSE},
                    run);
  HfResult *result = hf_sample(&simulation.sampler, run);

  for (guint thread = 0; thread < run->options.threads; thread++) {
    g_clear_pointer(&scratches[thread].outcome, hf_outcome_free);
    hf_draw_clear(&scratches[thread].draw);
    g_free(scratches[thread].spared);
  }
  return result;
}
