#include <glib/gi18n.h>
#include <math.h>

#include "cli/options.h"
#include "cli/output-files.h"
#include "cli/output.h"
#include "engine/replicated/placement/placement.h"
#include "figure/optimize/optimize-figures.h"

typedef enum {
  EXTRA_COPIES,
  METHOD,
  OBJECTIVE,
  OUTPUT,
  PRESET,
  POPULATION,
  GENERATIONS,
  PATIENCE,
  CROSSOVER_RATE,
  MUTATION_RATE,
  LOCAL_TRIALS,
  RESTARTS,
  N_TEXTS
} Text;

typedef struct {
  char *texts[N_TEXTS];
  char **fitness_paths, **budget_paths;
  gboolean by_budget, json;
  HfCliOptions shared;
} OptimizeArguments;

static void clear_given(OptimizeArguments *given)
{
  for (guint i = 0; i < N_TEXTS; i++)
    g_free(given->texts[i]);
  hf_cli_options_clear(&given->shared);
  g_strfreev(given->fitness_paths);
  g_strfreev(given->budget_paths);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(OptimizeArguments, clear_given)

static GOptionContext *new_context(OptimizeArguments *given)
{
  const GOptionArg text = G_OPTION_ARG_FILENAME;
  const GOptionArg list = G_OPTION_ARG_FILENAME_ARRAY;
  char **texts = given->texts;
  const GOptionEntry entries[] = {
      {"extra-copies", 0, 0, text, &texts[EXTRA_COPIES],
       N_("How many copies to place besides one for each task (0)"), "N"},
      {"method", 0, 0, text, &texts[METHOD], N_("auto, genetic, local or exhaustive (auto)"),
       "NAME"},
      {"objective", 0, 0, text, &texts[OBJECTIVE],
       N_("performability, reliability or on-time (performability)"), "NAME"},
      {"output", 0, 0, text, &texts[OUTPUT], N_("Save the model with the strategy “optimized”"),
       "FILE"},
      {"by-budget", 0, 0, G_OPTION_ARG_NONE, &given->by_budget,
       N_("Also find the best value with fewer extra copies"), NULL},
      {"budget-figure", 0, 0, list, &given->budget_paths,
       N_("Save those values as SVG, PDF, EPS, PNG or CSV"), "FILE"},
      {"fitness-figure", 0, 0, list, &given->fitness_paths,
       N_("Save the fitness of each generation likewise"), "FILE"},
      {"preset", 0, 0, text, &texts[PRESET],
       N_("The genetic algorithm’s settings: default or paper"), "NAME"},
      {"population", 0, 0, text, &texts[POPULATION], N_("Strategies in each generation"), "N"},
      {"generations", 0, 0, text, &texts[GENERATIONS], N_("Generations in each run, at most"), "N"},
      {"patience", 0, 0, text, &texts[PATIENCE],
       N_("Generations without a gain that end a run; 0 for any number"), "N"},
      {"crossover-rate", 0, 0, text, &texts[CROSSOVER_RATE],
       N_("The share of children that have two parents"), "P"},
      {"mutation-rate", 0, 0, text, &texts[MUTATION_RATE], N_("The share of children that mutate"),
       "P"},
      {"local-trials", 0, 0, text, &texts[LOCAL_TRIALS], N_("Small changes to try on each child"),
       "N"},
      {"restarts", 0, 0, text, &texts[RESTARTS], N_("Further runs (until the time limit)"), "N"},
      G_OPTION_ENTRY_NULL};
  GOptionContext *context = hf_cli_context_new(&hf_optimize_command, "FILE", entries, &given->json);
  hf_cli_options_add(context, HF_FOR_OPTIMIZE, &given->shared);
  return context;
}

static gboolean parse_count(const char *option, const char *text, guint min, guint max,
                            guint *count)
{
  guint64 value = *count;
  const gboolean valid = hf_cli_whole(option, text, min, max, &value);
  *count = (guint)value;
  return valid;
}

static gboolean parse_choice(const char *option, const char *text, const char *const *names,
                             guint *choice)
{
  for (*choice = 0; text && !g_str_equal(names[*choice], text);)
    if (!names[++*choice]) {
      g_autofree char *all = g_strjoinv(", ", (char **)names);
      hf_cli_usage_error(_("%s: “%s” is not one of %s"), option, text, all);
      return FALSE;
    }
  return TRUE;
}

static gboolean parse_genetic(char *const *texts, HfGeneticSettings *settings)
{
  static const char *const presets[] = {"default", "paper", NULL};
  guint preset = 0;
  if (!parse_choice("--preset", texts[PRESET], presets, &preset))
    return FALSE;
  *settings = preset ? hf_genetic_paper() : hf_genetic_defaults();
  return parse_count("--population", texts[POPULATION], 2, HF_MAX_POPULATION,
                     &settings->population) &&
         parse_count("--generations", texts[GENERATIONS], 1, G_MAXINT, &settings->generations) &&
         parse_count("--patience", texts[PATIENCE], 0, G_MAXINT, &settings->patience) &&
         hf_cli_number("--crossover-rate", texts[CROSSOVER_RATE], 0, 1,
                       &settings->crossover_rate) &&
         hf_cli_number("--mutation-rate", texts[MUTATION_RATE], 0, 1, &settings->mutation_rate) &&
         parse_count("--local-trials", texts[LOCAL_TRIALS], 0, G_MAXINT, &settings->local_trials) &&
         parse_count("--restarts", texts[RESTARTS], 0, G_MAXINT, &settings->restarts);
}

static gboolean parse_options(const OptimizeArguments *given, HfOptimizeOptions *options)
{
  char *const *texts = given->texts;
  guint search = 0;
  guint objective = 0;
  HfOptions shared;
  *options = hf_optimize_options_default();
  if (!parse_choice("--method", texts[METHOD], hf_search_names, &search) ||
      !parse_choice("--objective", texts[OBJECTIVE], hf_objective_names, &objective) ||
      !parse_count("--extra-copies", texts[EXTRA_COPIES], 0, G_MAXINT, &options->extra_copies) ||
      !hf_cli_options_parse(&given->shared, &shared) || !parse_genetic(texts, &options->genetic) ||
      !hf_cli_figure_paths("--fitness-figure", given->fitness_paths) ||
      !hf_cli_figure_paths("--budget-figure", given->budget_paths))
    return FALSE;
  options->time_limit = shared.time_limit;
  options->seed = shared.seed;
  options->threads = shared.threads;
  options->search = search;
  options->objective = objective;
  options->by_budget = given->by_budget || given->budget_paths;
  /* Whoever sets up the genetic algorithm wants to see it run. */
  for (Text text = PRESET; text < N_TEXTS && !texts[METHOD]; text++)
    if (texts[text])
      options->search = HF_SEARCH_GENETIC;
  if (texts[RESTARTS] && isnan(shared.time_limit) && options->search == HF_SEARCH_GENETIC)
    options->time_limit = INFINITY;
  return TRUE;
}

static void add_strategy(JsonBuilder *json, const HfOptimum *optimum)
{
  const HfDecision *copies = (const HfDecision *)optimum->decisions->data;
  hf_json_begin_object(json, "strategy");
  for (guint i = 0; i < optimum->decisions->len;) {
    const HfKey task = copies[i].element;
    hf_json_begin_array(json, hf_model_get(optimum->model, task)->id);
    for (; i < optimum->decisions->len && copies[i].element == task; i++)
      hf_json_string(json, NULL, hf_model_get(optimum->model, copies[i].target)->id);
    json_builder_end_array(json);
  }
  json_builder_end_object(json);
}

static void print_json(const HfOptimum *optimum)
{
  g_autoptr(JsonBuilder) json = hf_json_begin();
  add_strategy(json, optimum);
  hf_json_result(json, optimum->model, optimum->result);
  hf_json_string(json, "objective", hf_objective_names[optimum->options.objective]);
  hf_json_count(json, "extra_copies", optimum->options.extra_copies);
  hf_json_count(json, "unused_copies", optimum->unspent);
  hf_json_string(json, "search", hf_search_names[optimum->search]);
  hf_json_boolean(json, "proven_optimal", optimum->proven);
  hf_json_boolean(json, "compared_by_simulation", optimum->scoring == HF_SCORING_SIMULATED);
  hf_json_boolean(json, "compared_by_estimate", optimum->scoring == HF_SCORING_ESTIMATED);
  hf_json_boolean(json, "search_stopped", optimum->stopped);
  hf_json_count(json, "strategies_scored", optimum->scored);
  hf_json_begin_array(json, "trace");
  for (guint i = 0; i < optimum->trace->len; i++) {
    const HfGeneration *entry = &g_array_index(optimum->trace, HfGeneration, i);
    hf_json_begin_object(json, NULL);
    hf_json_count(json, "generation", entry->generation);
    hf_json_number(json, "max", entry->max);
    hf_json_number(json, "mean", entry->mean);
    hf_json_number(json, "min", entry->min);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  if (optimum->options.by_budget) {
    hf_json_begin_array(json, "budgets");
    for (guint i = 0; i < optimum->budgets->len; i++) {
      const HfBudgetPoint *point = &g_array_index(optimum->budgets, HfBudgetPoint, i);
      hf_json_begin_object(json, NULL);
      hf_json_count(json, "extra_copies", point->extra_copies);
      hf_json_measure(json, "best", point->value);
      hf_json_boolean(json, "proven_optimal", point->proven);
      json_builder_end_object(json);
    }
    json_builder_end_array(json);
  }
  hf_json_print(json);
}

static void print_table(const HfFigure *figure)
{
  g_autofree char *text = hf_table_to_text(figure->table);
  g_print("\n%s", text);
  if (figure->note)
    g_print("%s\n", figure->note);
}

static void print_for_people(const HfOptimum *optimum, const HfFigure *budgets)
{
  g_autofree char *verdict = hf_optimum_describe(optimum);
  g_autoptr(HfFigure) strategy = hf_optimum_figure_new(optimum);
  g_print("%s\n", verdict);
  print_table(strategy);
  g_print("\n");
  hf_print_measures(optimum->model, optimum->result);
  if (optimum->options.by_budget)
    print_table(budgets);
}

static gboolean write_files(const OptimizeArguments *given, const HfOptimum *optimum,
                            const HfFigure *budgets, GError **error)
{
  g_autoptr(HfOutputFiles) files = hf_output_files_new();
  g_autoptr(HfFigure) fitness = hf_fitness_figure_new(optimum);
  if (!hf_output_files_add_figure(files, fitness, given->fitness_paths, error) ||
      !hf_output_files_add_figure(files, budgets, given->budget_paths, error))
    return FALSE;
  g_autoptr(HfModel) model = hf_model_copy(optimum->model);
  const HfKey strategy = hf_placement_apply(optimum->decisions, model, TRUE, error);
  const char *id = hf_model_get(model, strategy)->id;
  if (given->texts[OUTPUT] && !g_str_equal(id, HF_OPTIMIZED_ID))
    hf_cli_warn(_("The id “%s” is taken, so the strategy is “%s”."), HF_OPTIMIZED_ID, id);
  hf_output_files_add_model(files, model, given->texts[OUTPUT]);
  return hf_output_files_write(files, error);
}

static HfExit run(char ***arguments)
{
  g_auto(OptimizeArguments) given = {0};
  g_autoptr(GOptionContext) context = new_context(&given);
  const char *path = NULL;
  HfOptimizeOptions options;
  if (!hf_cli_parse(context, arguments, &path) || !parse_options(&given, &options))
    return HF_EXIT_USAGE;
  g_autoptr(HfModel) model = hf_cli_load(path, given.shared.assignments);
  if (!model)
    return HF_EXIT_FAILED;

  g_autoptr(GError) error = NULL;
  g_autoptr(HfOptimum) optimum = hf_optimize(model, &options, hf_cli_job(), NULL, &error);
  if (!optimum)
    return hf_cli_fail(error);
  hf_cli_job_done();
  g_autoptr(HfFigure) budgets = hf_budget_figure_new(optimum);
  if (!write_files(&given, optimum, budgets, &error))
    return hf_cli_fail(error);
  if (given.json)
    print_json(optimum);
  else
    print_for_people(optimum, budgets);
  return HF_EXIT_OK;
}

const HfCommand hf_optimize_command = {"optimize", N_("Find where the copies should go"), run};
