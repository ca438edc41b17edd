#include <glib/gi18n.h>
#include <math.h>

#include "cli/options.h"
#include "cli/output-files.h"
#include "cli/sweep-report.h"
#include "engine/sweep/solve.h"
#include "engine/sweep/suggest.h"
#include "figure/sweep/sweep-figure.h"
#include "model/edit.h"
#include "model/error.h"
#include "model/number.h"
#include "model/quantity.h"
#include "model/units.h"

typedef struct {
  char **vary, **family, **outputs;
  char *id, *measure, *solve, *save;
  gboolean difference, list, json;
  HfCliOptions analysis;
} SweepArguments;

static void clear_given(SweepArguments *given)
{
  g_strfreev(given->vary);
  g_strfreev(given->family);
  g_strfreev(given->outputs);
  g_free(given->id);
  g_free(given->measure);
  g_free(given->solve);
  g_free(given->save);
  hf_cli_options_clear(&given->analysis);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SweepArguments, clear_given)

static GOptionContext *new_context(SweepArguments *given)
{
  const GOptionArg text = G_OPTION_ARG_FILENAME;
  const GOptionArg list = G_OPTION_ARG_FILENAME_ARRAY;
  const GOptionEntry entries[] = {
      {"vary", 0, 0, list, &given->vary, N_("What to vary; several step together"),
       "PROPERTY[=VALUES]"},
      {"family", 0, 0, list, &given->family,
       N_("What differs between curves; several step together"), "PROPERTY[=VALUES]"},
      {"measure", 0, 0, text, &given->measure, N_("The measure or the whole curve to plot"),
       "NAME"},
      {"difference", 0, 0, G_OPTION_ARG_NONE, &given->difference,
       N_("Plot each curve relative to the first"), NULL},
      {"solve", 0, 0, text, &given->solve, N_("Find where the measure reaches this, such as 99.9%"),
       "TARGET"},
      {"sweep", 0, 0, text, &given->id,
       N_("The saved sweep to run (the first), or with --vary the id to save as"), "ID"},
      {"list", 0, 0, G_OPTION_ARG_NONE, &given->list,
       N_("List the saved sweeps, the measures and the properties"), NULL},
      {"output", 0, 0, list, &given->outputs,
       N_("Save the plot as SVG, PDF, EPS, PNG or CSV; may be repeated"), "FILE"},
      {"save", 0, 0, text, &given->save, N_("Save the model with this sweep in it"), "FILE"},
      G_OPTION_ENTRY_NULL};
  GOptionContext *context = hf_cli_context_new(&hf_sweep_command, "FILE", entries, &given->json);
  hf_cli_options_add(context, HF_FOR_FIGURES, &given->analysis);
  g_option_context_set_description(
      context, _("A PROPERTY is TARGET.ATTRIBUTE as in --set, or all:TYPE.ATTRIBUTE; the\n"
                 "attribute mtbf is the mean life. VALUES are FROM:TO[:POINTS][:log]\n"
                 "or V,V,... The time limit is for each point, and is 2 seconds by default.\n"));
  return context;
}

static gboolean parse_value(const HfModel *model, const HfAxis *axis, const char *option,
                            const char *text, double *value)
{
  g_autoptr(GError) error = NULL;
  if (!hf_quantity_parse(text, hf_axis_dimension(model, axis), hf_model_root(model)->time_unit,
                         HF_DECIMAL_POINT, value, &error))
    hf_cli_usage_error("%s: %s", option, error->message);
  return !error;
}

static gboolean parse_list(const HfModel *model, const char *option, const char *text, HfAxis *axis)
{
  g_auto(GStrv) words = g_strsplit(text, ",", -1);
  const guint count = MAX(g_strv_length(words), 1);
  g_autofree double *values = g_new0(double, count);
  for (guint i = 0; i < count; i++)
    if (!parse_value(model, axis, option, words[i] ? words[i] : "", &values[i]))
      return FALSE;
  axis->spacing = HF_SPACING_LIST;
  axis->from = axis->to = axis->points = NAN;
  hf_assign_numbers(&axis->values, values, count);
  return TRUE;
}

static gboolean parse_range(const HfModel *model, const char *option, const char *text,
                            HfAxis *axis)
{
  g_auto(GStrv) words = g_strsplit(text, ":", -1);
  guint count = g_strv_length(words);
  const gboolean logarithmic = g_str_equal(words[count - 1], "log");
  count -= logarithmic;
  if (count < 2 || count > 3) {
    hf_cli_usage_error(_("%s: “%s” is not of the form FROM:TO[:POINTS][:log]"), option, text);
    return FALSE;
  }
  guint64 points = HF_SWEEP_USUAL_POINTS;
  if (!parse_value(model, axis, option, words[0], &axis->from) ||
      !parse_value(model, axis, option, words[1], &axis->to) ||
      !hf_cli_whole(option, count == 3 ? words[2] : NULL, 2, HF_SWEEP_MAX_POINTS, &points))
    return FALSE;
  axis->spacing = logarithmic ? HF_SPACING_LOGARITHMIC : HF_SPACING_LINEAR;
  axis->points = (double)points;
  hf_assign_numbers(&axis->values, NULL, 0);
  return TRUE;
}

static HfExit add_axes(HfModel *model, HfKey sweep, const char *option, char *const *texts,
                       gboolean few)
{
  for (guint i = 0; texts && texts[i]; i++) {
    /* Ids may hold an equals sign, but attributes and values do not. */
    const char *equals = strrchr(texts[i], '=');
    g_autofree char *name = equals ? g_strndup(texts[i], equals - texts[i]) : g_strdup(texts[i]);
    g_autoptr(GError) error = NULL;
    HfVariable variable;
    if (!hf_variable_parse(model, name, &variable, &error)) {
      g_prefix_error(&error, "%s: ", option);
      return hf_cli_fail(error);
    }
    const HfKey key = hf_model_add(model, HF_TAG_AXIS, sweep)->key;
    hf_axis_suggest(model, key, &variable, few);
    HfAxis *axis = hf_model_edit_axis(model, key);
    axis->step = i > 0 ? HF_STEP_WITH_PREVIOUS : HF_STEP_ALONE;
    if (equals &&
        !(strchr(equals, ':') ? parse_range : parse_list)(model, option, equals + 1, axis))
      return HF_EXIT_USAGE;
  }
  return HF_EXIT_OK;
}

/* With --vary a new sweep, which takes the place of a saved one of its id. */
static HfKey find_sweep(const SweepArguments *given, HfModel *model, GError **error)
{
  const HfElement *named = given->id ? hf_model_find_id(model, given->id) : NULL;
  const HfKey saved = hf_as_sweep(named) ? named->key : HF_NO_KEY;
  if (given->vary) {
    if (saved)
      hf_model_remove(model, &saved, 1);
    const HfKey key = hf_model_add_named(model, HF_TAG_SWEEP, NULL)->key;
    return !given->id || hf_model_set_text(model, key, hf_property_find(HF_TAG_SWEEP, "id"),
                                           given->id, error)
               ? key
               : HF_NO_KEY;
  }
  if (!given->id)
    return hf_model_count(model, HF_TAG_SWEEP) > 0 ? hf_model_first(model, HF_TAG_SWEEP)
                                                   : hf_sweep_suggest(model);
  if (!saved)
    hf_fail(error, HF_ERROR_INVALID, _("There is no sweep “%s”; --list shows the saved ones"),
            given->id);
  return saved;
}

static HfExit define_sweep(const SweepArguments *given, HfKey strategy, HfModel *model, HfKey *key)
{
  g_autoptr(GError) error = NULL;
  *key = find_sweep(given, model, &error);
  if (*key == HF_NO_KEY)
    return hf_cli_fail(error);
  HfSweep *sweep = hf_model_edit_sweep(model, *key);
  if (strategy != HF_NO_KEY)
    sweep->strategy = strategy;
  if (given->difference)
    sweep->view = HF_SWEEP_DIFFERENCE;
  if (given->measure) {
    hf_assign_text(&sweep->measure, given->measure);
    if (sweep->view == HF_SWEEP_CURVES)
      sweep->view = HF_SWEEP_MEASURE;
  }
  HfResponse response;
  if (!hf_response_of_sweep(hf_model_kind(model), sweep, &response, &error))
    return hf_cli_fail(error);
  hf_response_store(response, sweep);
  if (given->solve && !hf_sweep_parse_target(model, sweep, given->solve, HF_DECIMAL_POINT, &error))
    return hf_cli_usage_error("--solve: %s", error->message);
  const HfExit status = add_axes(model, *key, "--vary", given->vary, response.curve != 0);
  return status == HF_EXIT_OK ? add_axes(model, *key, "--family", given->family, TRUE) : status;
}

/* A sweep in which nothing at all came out has failed. */
static gboolean check_outcome(const HfSweepRun *run, GError **error)
{
  const HfSweepTally tally = hf_sweep_run_tally(run);
  if (tally.gaps == tally.total)
    return hf_fail(error, HF_ERROR_INVALID, _("No value gives a result: %s"), tally.first_gap);
  for (guint member = 0; member < run->family.length; member++) {
    const HfSolution *solution = hf_sweep_run_solution(run, member);
    if (!solution || !solution->failure)
      return TRUE;
  }
  return hf_fail(error, HF_ERROR_INVALID, "%s", hf_sweep_run_solution(run, 0)->failure);
}

static HfExit compute(const SweepArguments *given, const HfModel *model, HfKey sweep,
                      const HfOptions *options)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(HfSweepRun) run = hf_sweep_run_new(model, sweep, &error);
  if (!run)
    return hf_cli_fail(error);
  const gboolean complete = hf_sweep_run_compute(run, options, hf_cli_job());
  hf_cli_job_done();
  g_autoptr(HfFigure) figure = hf_sweep_figure_new(run);
  g_autoptr(HfOutputFiles) files = hf_output_files_new();
  if (!check_outcome(run, &error) ||
      !hf_output_files_add_figure(files, figure, given->outputs, &error))
    return hf_cli_fail(error);
  hf_output_files_add_model(files, model, given->save);
  if (!hf_output_files_write(files, &error))
    return hf_cli_fail(error);
  if (given->json)
    hf_print_sweep_json(run, !complete);
  else
    hf_print_sweep(run, figure);
  return HF_EXIT_OK;
}

static HfExit run(char ***arguments)
{
  g_auto(SweepArguments) given = {0};
  g_autoptr(GOptionContext) context = new_context(&given);
  const char *path = NULL;
  if (!hf_cli_parse(context, arguments, &path) || !hf_cli_figure_paths("--output", given.outputs))
    return HF_EXIT_USAGE;
  if (given.family && !given.vary)
    return hf_cli_usage_error("%s", _("--family needs --vary"));

  HfOptions options;
  g_autoptr(HfModel) model = NULL;
  HfExit status = hf_cli_options_load(&given.analysis, path, &options, &model);
  if (status != HF_EXIT_OK)
    return status;
  if (given.list) {
    hf_print_sweep_offers(model, given.json);
    return HF_EXIT_OK;
  }
  HfKey sweep = HF_NO_KEY;
  status = define_sweep(&given, options.strategy, model, &sweep);
  return status == HF_EXIT_OK ? compute(&given, model, sweep, &options) : status;
}

const HfCommand hf_sweep_command = {"sweep",
                                    N_("Plot a result against a property, or solve for it"), run};
