/* Each sample is a draw of the events that strike, and one pass of union-find. */
#include "engine/program/simulate.h"

#include "engine/program/components.h"
#include "engine/program/static-logic.h"
#include "engine/program/structure.h"
#include "engine/sampling/proposal.h"
#include "engine/sampling/sampler.h"

#define BATCH_EFFORT 100000
#define LEAST_SAMPLES 10000

typedef struct {
  HfComponents *components;
  HfDraw draw;
} NetworkState;

/* The means are: failing and running, of all programs together and then of each, and then the
 * importance of each event or the gain on each node. */
typedef struct {
  HfSampler sampler;
  const HfModel *model;
  guint n_programs;
  const HfChance *chances;
  HfProposal *proposal;
  gboolean on_trial;
  guint first_ranked, n_ranked;
  NetworkState *states; /* for each thread */
} ProgramSimulation;

static gboolean draw_state(const ProgramSimulation *simulation, NetworkState *state,
                           HfRandom *random)
{
  hf_proposal_draw(simulation->proposal, random, &state->draw);
  hf_components_set(state->components, state->draw.spans, state->draw.count);
  return hf_components_work(state->components);
}

static void draw(HfSampler *sampler, HfRandom *random, HfTally *tally, guint thread)
{
  const ProgramSimulation *simulation = (ProgramSimulation *)sampler;
  NetworkState state = simulation->states[thread];

  for (guint64 n = 0; n < tally->n; n++) {
    gboolean works = draw_state(simulation, &state, random);
    hf_mean_add(&tally->means[works], state.draw.weight);
    for (guint program = 0; program < simulation->n_programs; program++)
      hf_mean_add(&tally->means[2 + 2 * program + hf_components_meet(state.components, program)],
                  state.draw.weight);
    if (works || simulation->n_ranked == 0)
      continue;
    for (guint i = 0; i < (simulation->on_trial ? simulation->n_ranked : state.draw.count); i++) {
      guint event = simulation->on_trial ? i : state.draw.spans[i];
      if (simulation->on_trial ? hf_components_copy_would_do(state.components, event)
                               : hf_components_repair_would_do(state.components, event))
        hf_mean_add(&tally->means[simulation->first_ranked + event], state.draw.weight);
    }
  }
}

static guint run_pilot(HfSampler *sampler, HfRandom *random)
{
  const ProgramSimulation *simulation = (ProgramSimulation *)sampler;
  gboolean works = draw_state(simulation, simulation->states, random);
  hf_proposal_credit(simulation->proposal, &simulation->states->draw, (HfChance){works, !works});
  return 1;
}

/* No sample shows what an event that never strikes would do. */
static void add_factors(const ProgramSimulation *simulation, const HfMeasure *values,
                        HfMeasure unreliability, GArray *ranking)
{
  g_autofree HfMeasure *birnbaum = g_new(HfMeasure, simulation->n_ranked);
  for (guint i = 0; i < simulation->n_ranked; i++) {
    double down = simulation->chances[i].down;
    birnbaum[i] = down > 0
                      ? (HfMeasure){fmin(values[i].value / down, 1), fmin(values[i].low / down, 1),
                                    fmin(values[i].high / down, 1)}
                      : HF_NO_MEASURE;
  }
  hf_event_ranking_add_factors(ranking, simulation->model, simulation->chances, birnbaum,
                               unreliability);
}

static GArray *estimate_importance(const ProgramSimulation *simulation, const HfTally *tally,
                                   HfMeasure unreliability)
{
  g_autofree HfMeasure *values = g_new0(HfMeasure, simulation->n_ranked);
  double ceiling = hf_proposal_unseen_failure(simulation->proposal, tally->means[0], tally->n);

  for (guint i = 0; i < simulation->n_ranked; i++) {
    HfMean mean = tally->means[simulation->first_ranked + i];
    mean.largest = mean.sum > 0 ? ceiling : 0;
    if (simulation->on_trial || simulation->chances[i].down > 0)
      values[i] = hf_mean_estimate(&mean, tally->n, ceiling);
  }
  GArray *ranking = hf_event_ranking(simulation->model, values, simulation->n_ranked);
  if (!simulation->on_trial)
    add_factors(simulation, values, unreliability, ranking);
  return ranking;
}

static HfResult *summarize(HfSampler *sampler, const HfTally *tally)
{
  const ProgramSimulation *simulation = (ProgramSimulation *)sampler;
  const HfMean *means = tally->means;
  HfResult *result = hf_result_new(HF_METHOD_SIMULATE);
  HfSplit all = hf_proposal_split(simulation->proposal, means[0], means[1], tally->n,
                                  HF_SUCCESS_OF_STRUCTURE);

  hf_result_set(result, HF_MEASURE_UNRELIABILITY, all.part);
  hf_result_set(result, HF_MEASURE_RELIABILITY, all.rest);
  result->tables[HF_TABLE_PROGRAMS] = g_array_new(FALSE, FALSE, sizeof(HfRow));
  for (guint i = 0; i < simulation->n_programs; i++) {
    HfSplit own =
        hf_proposal_split(simulation->proposal, means[2 + 2 * i], means[3 + 2 * i], tally->n,
                          simulation->n_programs > 1 ? HF_SUCCESS_OTHER : HF_SUCCESS_OF_STRUCTURE);
    HfRow row = {hf_model_at(simulation->model, HF_TAG_PROGRAM, i)->key, own.rest, own.part};
    g_array_append_val(result->tables[HF_TABLE_PROGRAMS], row);
  }
  if (simulation->n_ranked > 0)
    result->importance =
        estimate_importance(simulation, tally, result->measures[HF_MEASURE_UNRELIABILITY]);
  return result;
}

static HfStaticStructure *static_structure(const HfModel *model, const HfChance *chances)
{
  HfStaticLogic logic = hf_program_static_logic(model, HF_NO_KEY);
  memcpy(logic.chances, chances, hf_event_count(model) * sizeof *chances);
  return hf_static_structure_new(model, logic);
}

HfResult *hf_program_simulate(const HfRun *run, HfKey trial)
{
  const HfModel *model = run->compiled->model;
  g_autoptr(HfInstance) instance = hf_instance_from_model(model, HF_ALL_PROGRAMS, trial);
  guint n_events = hf_instance_n_events(instance), n_programs = instance->demands->len;
  g_autofree HfChance *chances = hf_event_chances(model, hf_mission(run)->time);
  g_autoptr(HfNetworkStructure) structure = hf_network_structure_new(instance, chances);
  g_autoptr(HfStaticStructure) listed = instance->risks ? static_structure(model, chances) : NULL;
  g_autofree double *hazards = g_new(double, n_events);
  g_autofree NetworkState *states = g_new(NetworkState, run->options.threads);

  structure->base.listed = listed;
  for (guint i = 0; i < n_events; i++)
    hazards[i] = hf_chance_hazard(chances[i]);
  for (guint i = 0; i < run->options.threads; i++)
    states[i] = (NetworkState){hf_components_new(instance), hf_draw_new(n_events)};
  g_autoptr(HfProposal) proposal = hf_proposal_new(hazards, NULL, n_events);
  ProgramSimulation simulation = {
      .sampler = {.batch_size = MAX(8, BATCH_EFFORT / (n_events + 10)),
                  .least_samples = LEAST_SAMPLES,
                  .draw = draw,
                  .summarize = summarize},
      .model = model,
      .n_programs = n_programs,
      .chances = chances,
      .proposal = proposal,
      .on_trial = trial != HF_NO_KEY,
      .first_ranked = 2 + 2 * n_programs,
      .n_ranked = trial != HF_NO_KEY        ? instance->n_nodes
                  : run->options.importance ? n_events
                                            : 0,
      .states = states,
  };
  simulation.sampler.n_means = simulation.first_ranked + simulation.n_ranked;
  hf_proposal_learn(proposal,
                    &(HfPilot){&simulation.sampler, run_pilot, &structure->base, n_events,
                               HF_RARE_FAILURE, n_programs > 1},
                    run);
  HfResult *result = hf_sample(&simulation.sampler, run);
  for (guint i = 0; i < run->options.threads; i++) {
    hf_components_free(states[i].components);
    hf_draw_clear(&states[i].draw);
  }
  return result;
}
