#include "figure/export.h"

#include <glib/gi18n.h>

#include "cli/options.h"
#include "cli/output.h"
#include "figure/report.h"
#include "io/file.h"

#define MIN_MILLIMETRES 10
#define MAX_MILLIMETRES 5000

typedef struct {
  char *figure, *output, *width, *height, *dpi;
  gboolean json, list;
} ExportArguments;

static void request_clear(ExportArguments *request)
{
  g_free(request->figure);
  g_free(request->output);
  g_free(request->width);
  g_free(request->height);
  g_free(request->dpi);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ExportArguments, request_clear)

/* NULL as `entry` stands for the report, here and below. */
static GArray *formats_of(const HfFigureEntry *entry)
{
  return entry ? hf_export_formats(entry->spec) : hf_report_formats();
}

static GPtrArray *endings_of(const HfFigureEntry *entry)
{
  g_autoptr(GArray) formats = formats_of(entry);
  GPtrArray *endings = g_ptr_array_new_null_terminated(formats->len, NULL, TRUE);

  for (guint i = 0; i < formats->len; i++)
    g_ptr_array_add(endings, (char *)g_array_index(formats, HfExportFormat, i).ending);
  return endings;
}

static void list_figures(const GArray *entries, gboolean as_json)
{
  g_autoptr(JsonBuilder) json = hf_json_begin();
  g_autoptr(HfTable) table = hf_table_new();

  hf_table_add_column(table, _("Name"), NULL);
  hf_table_add_column(table, _("Figure"), NULL);
  hf_table_add_column(table, _("Endings"), NULL);
  hf_json_begin_array(json, "figures");
  for (guint i = 0; i <= entries->len; i++) {
    const HfFigureEntry *entry =
        i < entries->len ? &g_array_index(entries, HfFigureEntry, i) : NULL;
    const char *name = entry ? entry->name : HF_REPORT_NAME;
    const char *title = entry ? entry->title : _("Report");
    g_autoptr(GPtrArray) endings = endings_of(entry);
    g_autofree char *joined = g_strjoinv(" ", (char **)endings->pdata);

    hf_table_add_row(table);
    hf_table_add_text(table, name);
    hf_table_add_text(table, title);
    hf_table_add_text(table, joined);
    hf_json_begin_object(json, NULL);
    hf_json_string(json, "name", name);
    hf_json_string(json, "title", title);
    hf_json_strings(json, "formats", endings);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);

  g_autofree char *text = hf_table_to_text(table);

  if (as_json)
    hf_json_print(json);
  else
    g_print("%s", text);
}

static HfExit refuse_name(const GArray *entries, const char *name)
{
  g_autoptr(GString) names = g_string_new(NULL);
  g_autofree char *shown = g_filename_display_name(name);

  for (guint i = 0; i < entries->len; i++)
    g_string_append_printf(names, "%s, ", g_array_index(entries, HfFigureEntry, i).name);
  g_string_append(names, HF_REPORT_NAME);
  return hf_cli_usage_error(_("--figure: this model has no figure “%s”; it has %s"), shown,
                            names->str);
}

static gboolean choose_format(const HfFigureEntry *entry, const ExportArguments *request,
                              HfExportFormat *format)
{
  g_autoptr(GArray) formats = formats_of(entry);

  for (guint i = 0; i < formats->len; i++) {
    *format = g_array_index(formats, HfExportFormat, i);
    if (hf_path_has_ending(request->output, format->ending))
      return TRUE;
  }

  g_autoptr(GPtrArray) endings = endings_of(entry);
  g_autofree char *joined = g_strjoinv(", .", (char **)endings->pdata);

  hf_cli_usage_error(_("--output: the ending picks the format, and for “%s” it is one of .%s"),
                     request->figure, joined);
  return FALSE;
}

static gboolean parse_size(const ExportArguments *request, HfOutputOptions *size)
{
  double width = 0, height = 0;

  *size = (HfOutputOptions){0};
  if (!hf_cli_number("--width", request->width, MIN_MILLIMETRES, MAX_MILLIMETRES, &width) ||
      !hf_cli_number("--height", request->height, MIN_MILLIMETRES, MAX_MILLIMETRES, &height) ||
      !hf_cli_number("--dpi", request->dpi, HF_MIN_DPI, HF_MAX_DPI, &size->dpi))
    return FALSE;
  size->size = (HfSize){width * HF_POINTS_PER_MM, height * HF_POINTS_PER_MM};
  return TRUE;
}

static GBytes *render(const HfFigureEntry *entry, const HfExportFormat *format,
                      const HfFigureInput *input, HfOutputOptions size, char **note, GError **error)
{
  if (!entry)
    return hf_report_render(input, hf_cli_job(), error);
  if (format->text)
    return hf_catalog_write(entry->spec, format->text, input, hf_cli_job(), error);

  g_autoptr(HfFigure) figure = hf_catalog_build(entry->spec, input, hf_cli_job(), error);

  if (!figure)
    return NULL;
  *note = g_strdup(figure->note);
  return hf_figure_render(figure, format->output, size, error);
}

static HfExit write_figure(const ExportArguments *request, const HfFigureEntry *entry,
                           const HfExportFormat *format, const HfFigureInput *input,
                           HfOutputOptions size)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GFile) file = g_file_new_for_path(request->output);
  g_autofree char *note = NULL, *name = g_filename_display_name(request->output);
  g_autoptr(GBytes) bytes = render(entry, format, input, size, &note, &error);

  if (!bytes || !hf_file_write(file, bytes, &error))
    return hf_cli_fail(error);
  hf_cli_job_done();
  if (!request->json) {
    g_print(_("Wrote %s\n"), name);
    if (note)
      g_print("%s\n", note);
    return HF_EXIT_OK;
  }

  g_autoptr(JsonBuilder) json = hf_json_begin();

  hf_json_string(json, "figure", request->figure);
  hf_json_string(json, "format", format->ending);
  hf_json_string(json, "output", name);
  hf_json_count(json, "bytes", g_bytes_get_size(bytes));
  if (note)
    hf_json_string(json, "note", note);
  hf_json_print(json);
  return HF_EXIT_OK;
}

static HfExit run(char ***arguments)
{
  const GOptionArg text = G_OPTION_ARG_FILENAME;
  g_auto(ExportArguments) request = {0};
  g_auto(HfCliOptions) given = {0};
  const GOptionEntry entries[] = {
      {"figure", 0, 0, text, &request.figure,
       N_("What to write: network, workflow, pmf, report and others"), "NAME"},
      {"output", 0, 0, text, &request.output,
       N_("The file; its ending picks the format: .svg, .pdf, .eps, .png, .csv"), "FILE"},
      {"list", 0, 0, G_OPTION_ARG_NONE, &request.list,
       N_("List this model’s figures and their formats"), NULL},
      {"width", 0, 0, text, &request.width, N_("The width in millimetres (the figure’s own)"),
       "MM"},
      {"height", 0, 0, text, &request.height, N_("The height in millimetres (to suit the width)"),
       "MM"},
      {"dpi", 0, 0, text, &request.dpi, N_("The resolution of a PNG image (300)"), "N"},
      G_OPTION_ENTRY_NULL};
  g_autoptr(GOptionContext) context =
      hf_cli_context_new(&hf_export_command, "FILE", entries, &request.json);
  const char *path = NULL;
  HfOutputOptions size;

  hf_cli_options_add(context, HF_FOR_FIGURES, &given);
  if (!hf_cli_parse(context, arguments, &path) || !parse_size(&request, &size))
    return HF_EXIT_USAGE;
  if (!request.list && (!request.figure || !request.output))
    return hf_cli_usage_error("%s", _("give --figure and --output, or --list to see the figures"));

  HfOptions options;
  g_autoptr(HfModel) model = NULL;
  HfExit status = hf_cli_options_load(&given, path, &options, &model);

  if (status != HF_EXIT_OK)
    return status;

  g_autoptr(GArray) figures = hf_catalog_list(model);
  const HfFigureEntry *entry = hf_catalog_find(figures, request.figure);
  HfExportFormat format;

  if (request.list) {
    list_figures(figures, request.json);
    return HF_EXIT_OK;
  }
  if (!entry && !g_str_equal(request.figure, HF_REPORT_NAME))
    return refuse_name(figures, request.figure);
  if (!choose_format(entry, &request, &format))
    return HF_EXIT_USAGE;
  if ((!entry || entry->spec->needs != HF_NEEDS_DRAFT) &&
      !hf_cli_check(model, path, options.strategy))
    return HF_EXIT_FAILED;
  return write_figure(&request, entry, &format,
                      &(HfFigureInput){model, &options, NULL, entry ? entry->subject : HF_NO_KEY},
                      size);
}

const HfCommand hf_export_command = {"export",
                                     N_("Write a figure, a table or the report to a file"), run};
