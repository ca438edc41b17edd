/* The states of the network are divided in two, and each sample draws one from each side.
 *
 * Where one of the likely cuts that a search has found is down, a cut is chosen and the other
 * elements follow their true law (Karp and Luby), which is precise however rare the cuts are. All
 * other states come from the shared law of failures. The sum is unbiased whichever cuts are known.
 */
#include "engine/program/simulate.h"

#include "engine/program/components.h"
#include "engine/program/cuts.h"
#include "engine/sampling/failures.h"
#include "engine/sampling/sampler.h"

#define COMMON 0.5     /* a program whose cuts add up to this needs no help */
#define CUT_EFFORT 1e7 /* elements looked at in the search for cuts */
#define BATCH_EFFORT 100000
#define LEAST_SAMPLES 10000
/* Times the estimate: the weight of a failure that is yet to be seen. */
#define MOST_ALLOWANCE 100

/* `density` is the chance that a draw picks the cut, over the chance that it is down. */
typedef struct {
  double picks_up_to, density;
  guint next; /* the next cut with the same first element, or HF_NO_INDEX */
} Pick;

typedef struct {
  HfComponents *components;
  guint *down;
} Scratch;

/* The means are: failing and running, of all programs together and then of each, and then the
 * importance of each element or the gain on each node. */
typedef struct {
  HfSampler sampler;
  const HfModel *model;
  const HfInstance *instance;
  const HfChance *chances;
  HfFailureLaw *law;
  GArray *cuts;       /* HfCut */
  GArray *picks;      /* Pick, for each cut */
  guint *first_cuts;  /* by element: the first cut that begins with it, or HF_NO_INDEX */
  gboolean unsettled; /* a search ended while it was still finding cuts */
  gboolean on_trial;
  guint first_ranked, n_ranked;
  Scratch *scratch;
} Simulation;

/* Each program gets an equal share of the draws, so that a reliable one is not drowned out. */
static void find_cuts(Simulation *simulation, const HfOptions *options, HfJob *job)
{
  HfBudget budget = hf_budget_new(options, job, NULL);
  budget = hf_budget_share(&budget, 0.3);
  HfRandom random = hf_pilot_stream(options->seed);
  guint n_programs = simulation->instance->demands->len;
  double picked = 0;
  for (guint program = 0; program < n_programs; program++) {
    g_autoptr(HfInstance) own = hf_instance_from_model(simulation->model, program, HF_NO_KEY);
    HfCutSurvey survey;
    g_autoptr(GArray) cuts = hf_cuts_find(own, simulation->chances, COMMON, CUT_EFFORT / n_programs,
                                          &random, &budget, &survey);
    double total = survey.total;
    simulation->unsettled |= !survey.settled && total < COMMON;
    for (guint i = 0; i < cuts->len && total < COMMON; i++) {
      HfCut cut = g_array_index(cuts, HfCut, i);
      guint *first = &simulation->first_cuts[hf_index_at(cut.elements, 0)];
      picked += cut.probability / total;
      Pick pick = {picked, 1 / total, *first};
      *first = simulation->cuts->len;
      g_array_ref(cut.elements);
      g_array_append_val(simulation->cuts, cut);
      g_array_append_val(simulation->picks, pick);
    }
  }
  for (guint i = 0; i < simulation->picks->len; i++) {
    g_array_index(simulation->picks, Pick, i).picks_up_to /= picked;
    g_array_index(simulation->picks, Pick, i).density /= picked;
  }
}

/* How much likelier draw_with_cut() makes the state than it is; 0 if no known cut is down. */
static double cut_density(const Simulation *simulation, const Scratch *scratch, guint n_down)
{
  double density = 0;
  for (guint i = 0; i < n_down; i++)
    for (guint cut = simulation->first_cuts[scratch->down[i]]; cut != HF_NO_INDEX;) {
      const GArray *elements = g_array_index(simulation->cuts, HfCut, cut).elements;
      const Pick *pick = &g_array_index(simulation->picks, Pick, cut);
      guint j = 1;
      while (j < elements->len &&
             hf_components_is_down(scratch->components, hf_index_at(elements, j)))
        j++;
      density += j == elements->len ? pick->density : 0;
      cut = pick->next;
    }
  return density;
}

static guint draw_with_cut(const Simulation *simulation, HfRandom *random, guint *down)
{
  double place = hf_random_uniform(random);
  guint low = 0, high = simulation->picks->len - 1;
  while (low < high) {
    guint middle = (low + high) / 2;
    if (g_array_index(simulation->picks, Pick, middle).picks_up_to < place)
      low = middle + 1;
    else
      high = middle;
  }
  const GArray *cut = g_array_index(simulation->cuts, HfCut, low).elements;
  guint n_down = 0, next = 0;
  for (guint element = 0; element < hf_instance_size(simulation->instance); element++) {
    gboolean in_cut = next < cut->len && hf_index_at(cut, next) == element;
    next += in_cut;
    if (in_cut || hf_random_uniform(random) < simulation->chances[element].down)
      down[n_down++] = element;
  }
  return n_down;
}

/* Adds one of the two draws to the values of the sample. */
static void score(const Simulation *simulation, const Scratch *scratch, guint n_down, double weight,
                  double *sample)
{
  HfComponents *components = scratch->components;
  gboolean works = hf_components_work(components);
  sample[works] += weight;
  for (guint program = 0; program < simulation->instance->demands->len; program++)
    sample[2 + 2 * program + hf_components_meet(components, program)] += weight;
  if (works || simulation->n_ranked == 0)
    return;
  for (guint i = 0; i < (simulation->on_trial ? simulation->n_ranked : n_down); i++) {
    guint element = simulation->on_trial ? i : scratch->down[i];
    if (simulation->on_trial ? hf_components_copy_would_do(components, element)
                             : hf_components_repair_would_do(components, element))
      sample[simulation->first_ranked + element] += weight;
  }
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  const Simulation *simulation = (Simulation *)sampler;
  const Scratch *scratch = &simulation->scratch[thread];
  g_autofree double *sample = g_new0(double, sampler->n_means);
  for (guint64 n = 0; n < tally->n; n++) {
    HfFailureDraw failures = {.failed = scratch->down};
    hf_failure_law_draw(simulation->law, random, &failures);
    hf_components_set(scratch->components, scratch->down, failures.count);
    if (hf_components_work(scratch->components) ||
        cut_density(simulation, scratch, failures.count) == 0)
      score(simulation, scratch, failures.count, failures.weight, sample);
    if (simulation->cuts->len > 0) {
      guint n_down = draw_with_cut(simulation, random, scratch->down);
      hf_components_set(scratch->components, scratch->down, n_down);
      score(simulation, scratch, n_down, 1 / cut_density(simulation, scratch, n_down), sample);
    }
    for (guint i = 0; i < sampler->n_means; i++) {
      hf_mean_add(&tally->means[i], sample[i]);
      sample[i] = 0;
    }
  }
}

/* Failures outside the known cuts may not have come up yet, and would weigh more than those within.
 * The interval leaves room for one. */
static HfMean allow_for_unseen(const Simulation *simulation, const HfTally *tally, guint index)
{
  HfMean mean = tally->means[index];
  double unseen = hf_failure_law_heaviest(simulation->law);
  if (!simulation->unsettled)
    unseen = MIN(unseen, MOST_ALLOWANCE * mean.sum / (double)tally->n);
  if (simulation->cuts->len > 0)
    mean.largest = MAX(mean.largest, unseen);
  return mean;
}

static HfSplit split(const Simulation *simulation, const HfTally *tally, guint index)
{
  HfMean failing = allow_for_unseen(simulation, tally, index);
  HfMean running =
      hf_failure_law_allow_success(simulation->law, tally->means[index + 1], tally->n, 1);
  return hf_mean_split(&failing, &running, tally->n, 1, hf_failure_law_heaviest(simulation->law));
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const Simulation *simulation = (Simulation *)sampler;
  HfResult *result = hf_result_new(HF_METHOD_SIMULATE);
  HfSplit all = split(simulation, tally, 0);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, all.part);
  hf_result_set(result, HF_MEASURE_RELIABILITY, all.rest);
  result->programs = g_array_new(FALSE, FALSE, sizeof(HfProgramResult));
  for (guint i = 0; i < simulation->instance->demands->len; i++) {
    HfSplit own = split(simulation, tally, 2 + 2 * i);
    HfProgramResult program = {hf_model_at(simulation->model, HF_TAG_PROGRAM, i)->key, own.rest,
                               own.part};
    g_array_append_val(result->programs, program);
  }
  if (simulation->n_ranked == 0)
    return result;
  GArray *ranking = g_array_new(FALSE, FALSE, sizeof(HfImportance));
  double ceiling = allow_for_unseen(simulation, tally, 0).largest;
  if (ceiling == 0)
    ceiling = hf_failure_law_heaviest(simulation->law);
  for (guint i = 0; i < simulation->n_ranked; i++) {
    HfImportance entry = {hf_network_element(simulation->model, i)->key, hf_measure_exact(0)};
    HfMean mean = allow_for_unseen(simulation, tally, simulation->first_ranked + i);
    if (simulation->on_trial || simulation->chances[i].down > 0)
      entry.value = hf_mean_estimate(&mean, tally->n, ceiling);
    g_array_append_val(ranking, entry);
  }
  hf_result_take_importance(result, ranking);
  return result;
}

static HfFailureLaw *new_law(const HfChance *chances, guint n_elements)
{
  g_autofree double *hazards = g_new(double, n_elements);
  for (guint i = 0; i < n_elements; i++)
    hazards[i] = chances[i].down < 0.5 ? -log1p(-chances[i].down) : -log(chances[i].up);
  return hf_failure_law_new(hazards, n_elements);
}

HfResult *hf_program_simulate(const HfModel *model, double mission_time, HfKey trial,
                              const HfOptions *options, HfJob *job)
{
  double began = hf_now();
  g_autoptr(HfInstance) instance = hf_instance_from_model(model, HF_ALL_PROGRAMS, trial);
  guint n_elements = hf_instance_size(instance);
  g_autofree HfChance *chances = hf_network_chances(model, mission_time);
  g_autoptr(HfFailureLaw) law = new_law(chances, n_elements);
  g_autoptr(GArray) cuts = hf_cuts_new();
  g_autoptr(GArray) picks = g_array_new(FALSE, FALSE, sizeof(Pick));
  g_autofree guint *first_cuts = g_new(guint, n_elements);
  for (guint element = 0; element < n_elements; element++)
    first_cuts[element] = HF_NO_INDEX;
  g_autofree Scratch *scratch = g_new(Scratch, options->threads);
  for (guint i = 0; i < options->threads; i++)
    scratch[i] = (Scratch){hf_components_new(instance), g_new(guint, n_elements)};

  Simulation simulation = {
      .model = model,
      .instance = instance,
      .chances = chances,
      .law = law,
      .cuts = cuts,
      .picks = picks,
      .first_cuts = first_cuts,
      .on_trial = trial != HF_NO_KEY,
      .first_ranked = 2 + 2 * instance->demands->len,
      .n_ranked = options->importance ? n_elements : 0,
      .scratch = scratch,
  };
  if (simulation.on_trial)
    simulation.n_ranked = instance->n_nodes;
  simulation.sampler = (HfSampler){.n_means = simulation.first_ranked + simulation.n_ranked,
                                   .batch_size = MAX(8, BATCH_EFFORT / (n_elements + 10)),
                                   .least_samples = LEAST_SAMPLES,
                                   .draw = draw,
                                   .summarize = summarize};
  find_cuts(&simulation, options, job);

  HfOptions rest = *options;
  rest.time_limit = MAX(0, options->time_limit - (hf_now() - began));
  HfResult *result = hf_sample(&simulation.sampler, &rest, job);
  for (guint i = 0; i < options->threads; i++) {
    hf_components_free(scratch[i].components);
    g_free(scratch[i].down);
  }
  return result;
}
