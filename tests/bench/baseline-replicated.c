/* Plain single-threaded solvers for a replicated task on a tree, to measure the engine against.
 *
 *   baseline-replicated enumerate FILE
 *   baseline-replicated sample FILE RUNS
 *
 * They read the model and find its branches with the engine's code, and print JSON. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/random.h"
#include "engine/replicated/system.h"
#include "io/format.h"

/* A copy that won at its time, or was lost by then. */
typedef struct {
  guint branch;
  gboolean won;
  double time, chance; /* of that, if its server is still reached */
} Claim;

/* As a function of the time at which a subtree is cut off: `value` from `time` to the next step. */
typedef struct {
  double time, value;
} Step;

typedef struct {
  Step *steps;
  guint length;
} Function;

typedef struct {
  const HfSystem *system;
  const HfCopyList *copies;
  double *finish;
  Claim *claims;
  guint n_claims;
  Function *functions; /* for each branch */
  Step *spare;
  double failure, performability;
} Enumeration;

static void multiply(Function *function, const Step *other, guint length, Step **spare)
{
  const Step *own = function->steps;
  Step *product = *spare;
  guint i = 0, j = 0, n = 0;

  for (;;) {
    product[n++] = (Step){MAX(own[i].time, other[j].time), own[i].value * other[j].value};
    gboolean more_own = i + 1 < function->length, more_other = j + 1 < length;
    if (more_own && (!more_other || own[i + 1].time <= other[j + 1].time))
      i++;
    else if (more_other)
      j++;
    else
      break;
  }
  *spare = function->steps;
  *function = (Function){product, n};
}

/* Lets the branch itself fail as well. Steps of value 0 at the front are joined. */
static void add_lifetime(Function *function, double rate)
{
  Step *steps = function->steps;
  double earlier = 0;
  guint n = 0;

  for (guint i = 0; i < function->length; i++) {
    Step step = steps[i];
    if (step.value == 0 && earlier == 0 && n > 0)
      continue;
    double alive = step.value > 0 ? step.value * exp(-rate * step.time) : 0;
    steps[n++] = (Step){step.time, earlier + alive};
    if (i + 1 < function->length && alive > 0)
      earlier -= alive * expm1(-rate * (steps[i + 1].time - step.time));
  }
  function->length = n;
}

/* One pass up the tree gives the probability of all the claims together. */
static double weigh(Enumeration *state)
{
  const HfSystem *system = state->system;

  for (guint i = 0; i < system->n_branches; i++) {
    state->functions[i].steps[0] = (Step){0, 1};
    state->functions[i].length = 1;
  }
  for (guint i = 0; i < state->n_claims; i++) {
    const Claim *claim = &state->claims[i];
    Step steps[] = {{0, claim->won ? 0 : 1}, {claim->time, claim->chance}};
    multiply(&state->functions[claim->branch], steps, 2, &state->spare);
  }
  for (guint i = system->n_branches - 1; i > 0; i--) {
    Function *function = &state->functions[i];
    add_lifetime(function, system->branches[i].rate);
    multiply(&state->functions[system->branches[i].parent], function->steps, function->length,
             &state->spare);
  }
  return state->functions[0].steps[state->functions[0].length - 1].value;
}

static void branch_on(Enumeration *state, guint task, double makespan)
{
  const HfSystem *system = state->system;

  if (task == system->n_tasks) {
    state->performability += weigh(state) / makespan;
    return;
  }
  double start = hf_system_start(system, task, state->finish), rate = system->tasks[task].life.rate;
  guint n_claims = state->n_claims;
  for (guint i = state->copies->first[task]; i < state->copies->first[task + 1]; i++) {
    const HfSystemServer *server = &system->servers[state->copies->servers[i]];
    double time = state->finish[task] = start + system->tasks[task].work / server->speed;
    Claim *claim = &state->claims[state->n_claims++];
    *claim = (Claim){server->branch, TRUE, time, exp(-rate * time)};
    branch_on(state, task + 1, MAX(makespan, time));
    *claim = (Claim){server->branch, FALSE, time, -expm1(-rate * time)};
  }
  state->failure += weigh(state);
  state->n_claims = n_claims;
}

static void enumerate(const HfSystem *system, const HfCopyList *copies)
{
  guint room = copies->first[system->n_tasks] + 1;
  g_autofree double *finish = g_new0(double, system->n_tasks);
  g_autofree Claim *claims = g_new(Claim, room);
  g_autofree Function *functions = g_new0(Function, system->n_branches);
  g_autofree Step *steps = g_new0(Step, (gsize)room * (system->n_branches + 1));
  Enumeration state = {system, copies, finish, claims, 0, functions, steps, 0, 0};

  for (guint i = 0; i < system->n_branches; i++)
    functions[i].steps = steps + (gsize)room * (i + 1);
  branch_on(&state, 0, 0);
  printf("{\"unreliability\": %.17g, \"performability\": %.17g}\n", state.failure,
         state.performability);
}

/* The completion time of one run, with a lifetime drawn for every branch and every copy. */
static double run_once(const HfSystem *system, const HfCopyList *copies, HfRandom *random,
                       double *cut, double *finish)
{
  double makespan = 0;

  cut[0] = INFINITY;
  for (guint i = 1; i < system->n_branches; i++) {
    double life = hf_random_exponential(random) / system->branches[i].rate;
    cut[i] = MIN(life, cut[system->branches[i].parent]);
  }
  for (guint task = 0; task < system->n_tasks; task++) {
    double start = hf_system_start(system, task, finish), first = INFINITY;
    for (guint i = copies->first[task]; i < copies->first[task + 1]; i++) {
      const HfSystemServer *server = &system->servers[copies->servers[i]];
      double time = start + system->tasks[task].work / server->speed;
      if (hf_random_exponential(random) > system->tasks[task].life.rate * time &&
          cut[server->branch] > time)
        first = MIN(first, time);
    }
    if (isinf(first))
      return first;
    finish[task] = first;
    makespan = MAX(makespan, first);
  }
  return makespan;
}

static void print_mean(const char *name, double sum, double squares, double runs)
{
  double mean = sum / runs, reach = 1.96 * sqrt((squares / runs - mean * mean) / runs);
  printf("\"%s\": {\"value\": %.17g, \"low\": %.17g, \"high\": %.17g}", name, mean, mean - reach,
         mean + reach);
}

static void sample(const HfSystem *system, const HfCopyList *copies, guint64 runs)
{
  g_autofree double *cut = g_new0(double, system->n_branches);
  g_autofree double *finish = g_new0(double, system->n_tasks);
  HfRandom random = hf_random_stream(1, 0);
  double failures = 0, sum = 0, squares = 0;

  for (guint64 i = 0; i < runs; i++) {
    double pace = 1 / run_once(system, copies, &random, cut, finish);
    failures += pace == 0;
    sum += pace;
    squares += pace * pace;
  }
  printf("{");
  print_mean("unreliability", failures, failures, (double)runs);
  printf(", ");
  print_mean("performability", sum, squares, (double)runs);
  printf("}\n");
}

int main(int argc, char **argv)
{
  gboolean enumerating = argc == 3 && strcmp(argv[1], "enumerate") == 0;
  g_autoptr(GError) error = NULL;

  if (!enumerating && !(argc == 4 && strcmp(argv[1], "sample") == 0)) {
    fprintf(stderr, "Usage: %s enumerate FILE | sample FILE RUNS\n", argv[0]);
    return 2;
  }
  g_autoptr(GFile) file = g_file_new_for_commandline_arg(argv[2]);
  g_autoptr(HfModel) model = hf_format_load(file, NULL, NULL, &error);
  if (!model) {
    fprintf(stderr, "%s\n", error->message);
    return 1;
  }

  g_autoptr(HfSystem) system = hf_system_new(model);
  g_autoptr(HfCopyList) copies =
      hf_copy_list_new(system, model, hf_model_first(model, HF_TAG_STRATEGY));
  if (enumerating)
    enumerate(system, copies);
  else
    sample(system, copies, g_ascii_strtoull(argv[3], NULL, 10));
  return 0;
}
