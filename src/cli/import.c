#include "io/import/import.h"
#include "cli/common.h"
#include "cli/foreign.h"
#include "cli/output.h"
#include "io/format.h"
#include "io/import/limits.h"
#include "io/import/workflows/trace.h"
#include "model/assumed.h"
#include "model/error.h"
#include "model/graph.h"
#include "model/number.h"
#include "model/schema.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

typedef struct {
  char *workflow, *network, *into, *kind, *copies, *control, *encoding, *output;
  char *trace, *risks, *risks_by, *sheet, **columns, **stated;
  gboolean json;
} ImportArguments;

static void clear_given(ImportArguments *given)
{
  char *texts[] = {given->workflow, given->network, given->into,     given->kind,
                   given->copies,   given->control, given->encoding, given->output,
                   given->trace,    given->sheet,   given->risks,    given->risks_by};

  for (guint i = 0; i < G_N_ELEMENTS(texts); i++)
    g_free(texts[i]);
  g_strfreev(given->columns);
  g_strfreev(given->stated);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ImportArguments, clear_given)

static char *list_assumptions(void)
{
  GString *names = g_string_new(NULL);

  for (HfAssumption i = 0; i < HF_N_ASSUMPTIONS; i++)
    g_string_append_printf(names, "%s%s", i ? ", " : "", hf_assumption_name(i));
  return g_string_free(names, FALSE);
}

static gboolean parse(char ***arguments, ImportArguments *given)
{
  const GOptionEntry entries[] = {
      {"workflow", 0, 0, G_OPTION_ARG_FILENAME, &given->workflow,
       N_("A workflow: Pegasus, WfFormat, DOT, Mermaid, STG, run records or a table"), "FILE"},
      {"trace", 0, 0, G_OPTION_ARG_FILENAME, &given->trace,
       N_("Run records to join to the workflow: a Nextflow trace, or sacct output"), "FILE"},
      {"network", 0, 0, G_OPTION_ARG_FILENAME, &given->network,
       N_("A network: GraphML, GML, JSON, SNDlib, Slurm, DOT, an edge list or a table"), "FILE"},
      {"risks", 0, 0, G_OPTION_ARG_FILENAME, &given->risks,
       N_("A table of shared risks, with their members or rates"), "FILE"},
      {"risks-by", 0, 0, G_OPTION_ARG_FILENAME, &given->risks_by,
       N_("Make shared risks of these attributes of the network, such as zone; or all, or none"),
       "NAME,..."},
      {"into", 0, 0, G_OPTION_ARG_FILENAME, &given->into,
       N_("Start from this model, and replace its workflow or network"), "MODEL"},
      {"kind", 0, 0, G_OPTION_ARG_FILENAME, &given->kind,
       N_("replicated-task (the default), schedule or distributed-program"), "KIND"},
      {"copies", 0, 0, G_OPTION_ARG_FILENAME, &given->copies,
       N_("Copies of each task, in different racks (1)"), "N"},
      {"control", 0, 0, G_OPTION_ARG_FILENAME, &given->control,
       N_("The id or label of the control node; without it, one is added"), "NODE"},
      {"assume", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given->stated,
       N_("A value that the files lack, such as server.mtbf=2y; may be repeated"), "NAME=VALUE"},
      {"column", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &given->columns,
       N_("Name a table’s column, such as work=Hours; may be repeated"), "ROLE=HEADER"},
      {"sheet", 0, 0, G_OPTION_ARG_FILENAME, &given->sheet,
       N_("The sheet of a workbook (the first that fits)"), "NAME"},
      {"encoding", 0, 0, G_OPTION_ARG_FILENAME, &given->encoding,
       N_("The code page of the input, such as WINDOWS-1251"), "NAME"},
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &given->output,
       N_("The model to write; without it, only show what was found"), "FILE"},
      G_OPTION_ENTRY_NULL};
  g_autoptr(GOptionContext) context =
      hf_cli_context_new(&hf_import_command, NULL, entries, &given->json);
  g_autofree char *assumptions = list_assumptions();
  g_autoptr(GString) roles = g_string_new(NULL);

  for (HfColumnRole role = 0; role < HF_N_COLUMN_ROLES; role++)
    g_string_append_printf(roles, "%s%s", role ? ", " : "", hf_column_role_info(role)->name);
  g_autofree char *names = g_strdup_printf(_("Names for --assume: %s\nRoles for --column: %s\n"),
                                           assumptions, roles->str);
  g_option_context_set_description(context, names);
  return hf_cli_parse(context, arguments, NULL);
}

static gboolean is_same_file(const char *a, const char *b)
{
  struct stat first, second;

  return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 && S_ISREG(first.st_mode) &&
         first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static HfExit take_stated(char *const *assignments, HfStatedValues *stated)
{
  for (; assignments && *assignments; assignments++) {
    const char *sign = strchr(*assignments, '=');
    g_autofree char *name = sign ? g_strndup(*assignments, sign - *assignments) : NULL;
    g_autofree char *names = list_assumptions();
    HfAssumption assumption = 0;
    if (!name || !hf_assumption_find(name, &assumption))
      return hf_cli_usage_error(_("--assume takes NAME=VALUE, with one of these names: %s"), names);
    stated->texts[assumption] = sign + 1;
  }
  return HF_EXIT_OK;
}

static HfExit take_table_options(const ImportArguments *given, HfTableOptions *options)
{
  g_autoptr(GError) error = NULL;

  options->sheet = given->sheet ? g_utf8_make_valid(given->sheet, -1) : NULL;
  options->for_two_files = !!given->workflow + !!given->network + !!given->risks > 1;
  options->risks_by = given->risks_by ? g_utf8_make_valid(given->risks_by, -1) : NULL;
  for (char **column = given->columns; column && *column; column++)
    if (!hf_table_options_name_column(options, *column, &error))
      return hf_cli_usage_error("--column: %s", error->message);
  return HF_EXIT_OK;
}

static HfExit check_usage(const ImportArguments *given, HfImportRequest *request)
{
  guint64 copies = 0;

  if (!given->workflow && !given->network && !given->trace && !(given->risks && given->into))
    return hf_cli_usage_error(given->risks ? _("--risks needs --into or --network, for the members")
                                           : _("Give --workflow, --network or both"));
  if (given->risks_by && !given->network)
    return hf_cli_usage_error(_("--risks-by names attributes of the file given with --network"));
  if (given->control && !given->network)
    return hf_cli_usage_error(_("--control names a node of the file given with --network"));
  if (given->kind && !hf_kind_find(given->kind, &request->kind))
    return hf_cli_usage_error(_("--kind is replicated-task, schedule or distributed-program"));
  if (is_same_file(given->output, given->workflow) || is_same_file(given->output, given->network) ||
      is_same_file(given->output, given->trace) || is_same_file(given->output, given->risks))
    return hf_cli_usage_error(_("--output would overwrite the file that is being imported"));
  if (!hf_cli_whole("--copies", given->copies, 1, HF_IMPORT_MAX_COPIES, &copies))
    return HF_EXIT_USAGE;
  request->copies = copies;
  request->control = given->control;
  return take_stated(given->stated, &request->stated);
}

static gboolean read_input(const char *path, const char *encoding, HfContent content,
                           const HfTableOptions *options, HfParsedGraph **parsed, GError **error)
{
  if (!path)
    return TRUE;

  g_autoptr(GBytes) bytes = hf_cli_read_text(path, encoding, error);
  g_autofree char *name = g_filename_display_name(path);
  *parsed = bytes ? hf_import_read_full(bytes, name, content, options, NULL,
                                        hf_cli_job()->cancellable, error)
                  : NULL;
  return *parsed != NULL;
}

/* Run records without a graph are a workflow of their own. */
static gboolean read_workflow(const ImportArguments *given, const HfTableOptions *options,
                              HfParsedGraph **parsed, GError **error)
{
  g_autoptr(HfParsedGraph) graph = NULL;
  g_autoptr(HfParsedGraph) trace = NULL;

  if (!given->workflow || !given->trace)
    return read_input(given->trace ? given->trace : given->workflow, given->encoding,
                      HF_CONTENT_WORKFLOW, options, parsed, error);
  return read_input(given->workflow, given->encoding, HF_CONTENT_WORKFLOW, options, &graph,
                    error) &&
         read_input(given->trace, given->encoding, HF_CONTENT_WORKFLOW, NULL, &trace, error) &&
         (*parsed = hf_import_join_trace(graph, trace, error));
}

static const struct {
  HfTag tag;
  const char *name, *label;
} counts[] = {{HF_TAG_TASK, "tasks", N_("Tasks")},
              {HF_TAG_DEPENDENCY, "dependencies", N_("Dependencies")},
              {HF_TAG_NODE, "nodes", N_("Nodes")},
              {HF_TAG_LINK, "links", N_("Links")},
              {HF_TAG_RISK, "risks", N_("Shared risks")}};

static void print_json(const HfModel *model, const GArray *notes, const GArray *problems)
{
  g_autoptr(JsonBuilder) json = hf_json_begin();

  hf_json_string(json, "kind", hf_kind_info(hf_model_kind(model))->name);
  for (guint i = 0; i < G_N_ELEMENTS(counts); i++)
    hf_json_count(json, counts[i].name, hf_model_count(model, counts[i].tag));
  hf_json_number(json, "total_work", hf_workflow_total_work(model));
  hf_json_number(json, "critical_path", hf_workflow_critical_path(model));
  hf_json_count(json, "assumed_values", hf_assumed_count(model));
  hf_json_notes(json, notes);
  hf_json_problems(json, problems);
  hf_json_print(json);
}

static void print_text(const HfImportRequest *request, const HfModel *model, const GArray *problems)
{
  HfColumns *columns = hf_columns_new(2);

  hf_columns_add(columns, _("Kind"), hf_kind_info(hf_model_kind(model))->name);
  if (request->workflow)
    hf_columns_add(columns, _("Workflow"), request->workflow->format);
  if (request->network)
    hf_columns_add(columns, _("Network"), request->network->format);
  for (guint i = 0; i < G_N_ELEMENTS(counts); i++)
    if (hf_tag_in_kind(counts[i].tag, hf_model_kind(model)) &&
        (counts[i].tag != HF_TAG_RISK || hf_model_count(model, HF_TAG_RISK) > 0))
      hf_columns_add(columns, _(counts[i].label),
                     hf_number_rounded(hf_model_count(model, counts[i].tag), 12).text);
  if (request->workflow) {
    hf_columns_add(columns, _("Total work"),
                   hf_number_rounded(hf_workflow_total_work(model), 10).text);
    hf_columns_add(columns, _("Critical path"),
                   hf_number_rounded(hf_workflow_critical_path(model), 10).text);
  }
  hf_columns_add(columns, _("Assumed values"), hf_number_rounded(hf_assumed_count(model), 12).text);
  hf_columns_add(columns, _("Problems"), hf_number_rounded(problems->len, 12).text);
  hf_columns_finish(columns);
  for (guint i = 0; i < MIN(problems->len, 10); i++)
    g_print("  %s\n", g_array_index(problems, HfProblem, i).message);
}

static gboolean import(const ImportArguments *given, HfImportRequest request,
                       const HfTableOptions *options, GError **error)
{
  g_autoptr(HfParsedGraph) workflow = NULL;
  g_autoptr(HfParsedGraph) network = NULL;
  g_autoptr(HfParsedGraph) risks = NULL;
  g_autoptr(GArray) notes = hf_notes_new();

  if (request.into && given->kind && hf_model_kind(request.into) != request.kind)
    return hf_fail(error, HF_ERROR_INVALID, _("The model given with --into is of the kind %s"),
                   hf_kind_info(hf_model_kind(request.into))->name);
  if (!read_workflow(given, options, &workflow, error) ||
      !read_input(given->network, given->encoding, HF_CONTENT_NETWORK, options, &network, error) ||
      !read_input(given->risks, given->encoding, HF_CONTENT_RISKS, options, &risks, error))
    return FALSE;
  request.workflow = workflow;
  request.network = network;
  request.risks = risks;

  g_autoptr(HfModel) model = hf_import_build(&request, notes, hf_cli_job(), error);
  g_autoptr(GFile) output = given->output ? g_file_new_for_path(given->output) : NULL;
  hf_cli_job_done();
  if (!model || hf_job_fail_if_cancelled(hf_cli_job(), error) ||
      (output && !hf_format_save(model, output, error)))
    return FALSE;

  g_autoptr(GArray) problems = hf_model_problems(model);
  hf_cli_print_notes(notes);
  if (!output)
    hf_cli_warn(_("Nothing was saved, since no --output was given."));
  if (given->json)
    print_json(model, notes, problems);
  else
    print_text(&request, model, problems);
  return TRUE;
}

static HfExit run(char ***arguments)
{
  g_auto(ImportArguments) given = {0};
  HfImportRequest request = {.kind = HF_KIND_REPLICATED};
  HfExit status = parse(arguments, &given) ? check_usage(&given, &request) : HF_EXIT_USAGE;
  g_auto(HfTableOptions) options = {0};

  if (status == HF_EXIT_OK)
    status = take_table_options(&given, &options);
  if (status != HF_EXIT_OK)
    return status;

  g_autoptr(GError) error = NULL;
  g_autoptr(HfModel) into = given.into ? hf_cli_load(given.into, NULL) : NULL;
  if (given.into && !into)
    return HF_EXIT_FAILED;
  request.into = into;
  return import(&given, request, &options, &error) ? HF_EXIT_OK : hf_cli_fail(error);
}

const HfCommand hf_import_command = {
    "import", N_("Make a model from the workflow or network of another tool"), run};
