#include <glib/gi18n.h>
#include <string.h>

#include "cli/common.h"
#include "cli/output.h"
#include "engine/schedule/builder/scheduler.h"
#include "io/format.h"
#include "model/error.h"
#include "model/number.h"
#include "model/schedule/timeline.h"

typedef struct {
  char *replicas, *reliability, *unreliability, *strategy, *class, *failures, *extra, *output;
  char **assignments;
  gboolean keep_placement, json;
} ScheduleArguments;

static void given_clear(ScheduleArguments *given)
{
  g_free(given->replicas);
  g_free(given->reliability);
  g_free(given->unreliability);
  g_free(given->strategy);
  g_free(given->class);
  g_free(given->failures);
  g_free(given->extra);
  g_free(given->output);
  g_strfreev(given->assignments);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ScheduleArguments, given_clear)

static gboolean parse(char ***arguments, ScheduleArguments *given, const char **path)
{
  const GOptionEntry entries[] = {
      {"replicas", 0, 0, G_OPTION_ARG_FILENAME, &given->replicas,
       N_("Give each task N replicas (default: 1)"), "N"},
      {"reliability", 0, 0, G_OPTION_ARG_FILENAME, &given->reliability,
       N_("Find few replicas that give at least this reliability"), "P"},
      {"unreliability", 0, 0, G_OPTION_ARG_FILENAME, &given->unreliability,
       N_("Find few replicas that give at most this unreliability"), "P"},
      {"keep-placement", 0, 0, G_OPTION_ARG_NONE, &given->keep_placement,
       N_("Keep each replica or copy on its processor, and find only the times"), NULL},
      {"strategy", 0, 0, G_OPTION_ARG_FILENAME, &given->strategy,
       N_("Keep the placement of this strategy of a replicated-task model"), "ID"},
      {"class", 0, 0, G_OPTION_ARG_FILENAME, &given->class,
       N_("Wait for all replicas of a predecessor, or start sooner (default: strict)"),
       "strict|general"},
      {"failures", 0, 0, G_OPTION_ARG_FILENAME, &given->failures,
       N_("Whether a processor goes on after a failure (default: as in FILE, or fail-stop)"),
       "transient|fail-stop"},
      {"extra-makespan", 0, 0, G_OPTION_ARG_FILENAME, &given->extra,
       /* xgettext:no-c-format */
       N_("Spend up to this share of the shortest makespan on reliability (default: 5%)"), "SHARE"},
      {"set", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given->assignments,
       N_("Change a value first; may be repeated"), "TARGET.ATTRIBUTE=VALUE"},
      {"output", 0, 0, G_OPTION_ARG_FILENAME, &given->output, N_("Save the schedule"), "FILE"},
      G_OPTION_ENTRY_NULL};
  g_autoptr(GOptionContext) context =
      hf_cli_context_new(&hf_schedule_command, "FILE", entries, &given->json);
  return hf_cli_parse(context, arguments, path);
}

static gboolean is_either(const char *option, const char *text, const char *one, const char *other)
{
  if (!text || g_str_equal(text, one) || g_str_equal(text, other))
    return TRUE;
  hf_cli_usage_error(_("%s must be %s or %s."), option, one, other);
  return FALSE;
}

/* A bare 5 is more likely a slip for 5% than a wish for six times the makespan. */
static gboolean read_extra(const char *text, double *extra)
{
  if (!text || (hf_number_parse_share(text, HF_DECIMAL_POINT, extra, NULL) && *extra >= 0 &&
                (*extra <= 1 || strchr(text, '%'))))
    return TRUE;
  /* xgettext:no-c-format */
  hf_cli_usage_error(
      "%s", _("--extra-makespan must be a share from 0 to 1, or a percentage such as 5%."));
  return FALSE;
}

/* All but the strategy and the default failures, which need the model. */
static gboolean read_request(const ScheduleArguments *given, HfScheduleRequest *request)
{
  gboolean as_placed = given->keep_placement || given->strategy;
  if (!!given->replicas + !!given->reliability + !!given->unreliability + as_placed > 1) {
    hf_cli_usage_error("%s", _("Give only one of --replicas, --reliability, --unreliability and "
                               "--keep-placement or --strategy."));
    return FALSE;
  }
  guint64 replicas = 1;
  double reliability = 1, unreliability = 0, extra = HF_DEFAULT_EXTRA_MAKESPAN;
  if (!hf_cli_whole("--replicas", given->replicas, 1, G_MAXINT, &replicas) ||
      !hf_cli_number("--reliability", given->reliability, 0, 1, &reliability) ||
      !hf_cli_number("--unreliability", given->unreliability, 0, 1, &unreliability) ||
      !read_extra(given->extra, &extra) ||
      !is_either("--class", given->class, "strict", "general") ||
      !is_either("--failures", given->failures, "transient", "fail-stop"))
    return FALSE;
  gboolean has_target = given->reliability || given->unreliability;
  *request = (HfScheduleRequest){
      .replication = as_placed    ? HF_REPLICATE_AS_PLACED
                     : has_target ? HF_REPLICATE_TO_TARGET
                                  : HF_REPLICATE_EVENLY,
      .replicas = (guint)replicas,
      .unreliability = given->reliability ? 1 - reliability : unreliability,
      .strictness =
          g_strcmp0(given->class, "general") == 0 ? HF_STRICTNESS_GENERAL : HF_STRICTNESS_STRICT,
      .failures = g_strcmp0(given->failures, "transient") == 0 ? HF_FAILURES_TRANSIENT
                                                               : HF_FAILURES_FAIL_STOP,
      .extra_makespan = extra,
  };
  return TRUE;
}

static HfModel *build(const HfModel *source, const ScheduleArguments *given,
                      HfScheduleRequest request, HfModel **fastest, GPtrArray *notes,
                      GError **error)
{
  if (!given->failures)
    request.failures = hf_schedule_request_default(source).failures;
  if (given->strategy) {
    const HfElement *strategy = hf_model_find_id(source, given->strategy);
    if (!strategy || hf_key_tag(strategy->key) != HF_TAG_STRATEGY) {
      hf_fail(error, HF_ERROR_INVALID, _("The model has no strategy “%s”."), given->strategy);
      return NULL;
    }
    request.strategy = strategy->key;
  }
  return hf_schedule_build_with_fastest(source, &request, fastest, notes, hf_cli_job(), error);
}

/* `result` is NULL if Ctrl+C came before the analysis had anything. `fastest` may be NULL too. */
static void print_json(const HfModel *model, const HfResult *result, const HfResult *fastest,
                       const GPtrArray *notes)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  g_autoptr(JsonBuilder) json = hf_json_begin();
  if (result)
    hf_json_result(json, model, result);
  if (fastest) {
    hf_json_begin_object(json, "fastest");
    hf_json_number(json, "makespan", fastest->measures[HF_MEASURE_MAKESPAN].value);
    hf_json_measure(json, "reliability", fastest->measures[HF_MEASURE_RELIABILITY]);
    hf_json_measure(json, "unreliability", fastest->measures[HF_MEASURE_UNRELIABILITY]);
    json_builder_end_object(json);
  }
  hf_json_strings(json, "warnings", notes);
  hf_json_begin_array(json, "replicas");
  for (guint s = 0; s < timeline->n_slots; s++) {
    const HfSlot *slot = &timeline->slots[s];
    hf_json_begin_object(json, NULL);
    hf_json_string(json, "task", hf_model_at(model, HF_TAG_TASK, slot->task)->id);
    hf_json_string(json, "node", hf_model_at(model, HF_TAG_NODE, slot->processor)->id);
    hf_json_number(json, "start", slot->start);
    hf_json_number(json, "end", slot->end);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  hf_json_print(json);
}

static void print_summary(const HfModel *model, const HfResult *result, const HfResult *fastest,
                          const char *output)
{
  g_print(_("Tasks: %u. Processors: %u. Replicas: %u.\n\n"), hf_model_count(model, HF_TAG_TASK),
          hf_model_count(model, HF_TAG_NODE), hf_model_count(model, HF_TAG_REPLICA));
  if (result)
    hf_print_measures(model, result);
  if (result && fastest) {
    g_autofree char *gain = hf_schedule_describe_gain(model, result, fastest);
    g_print("\n%s\n", gain);
  }
  if (!output)
    g_print("\n%s\n", _("The schedule was not saved: --output FILE saves it."));
}

static HfExit run(char ***arguments)
{
  g_auto(ScheduleArguments) given = {0};
  const char *path = NULL;
  HfScheduleRequest request;
  if (!parse(arguments, &given, &path) || !read_request(&given, &request))
    return HF_EXIT_USAGE;
  g_autoptr(HfModel) source = hf_cli_load(path, given.assignments);
  if (!source)
    return HF_EXIT_FAILED;

  g_autoptr(GError) error = NULL;
  g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(HfModel) fastest = NULL;
  g_autoptr(HfModel) model = build(source, &given, request, &fastest, notes, &error);
  if (!model)
    return hf_cli_fail(error);
  if (given.output) {
    g_autoptr(GFile) file = g_file_new_for_path(given.output);
    if (!hf_format_save(model, file, &error))
      return hf_cli_fail(error);
  }
  HfOptions options = hf_options_default();
  options.time_limit = HF_SCHEDULE_PREVIEW_SECONDS;
  g_autoptr(HfResult) result = hf_analyze(model, &options, hf_cli_job(), NULL);
  g_autoptr(HfResult) of_fastest =
      hf_schedule_analyze_fastest(fastest, model, result, hf_cli_job());
  hf_cli_job_done();
  for (guint i = 0; i < notes->len; i++)
    hf_cli_warn("%s", (const char *)notes->pdata[i]);
  if (given.json)
    print_json(model, result, of_fastest, notes);
  else
    print_summary(model, result, of_fastest, given.output);
  return HF_EXIT_OK;
}

const HfCommand hf_schedule_command = {
    "schedule", N_("Build a static schedule from a workflow and its processors"), run};
