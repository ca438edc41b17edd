#include "figure/report.h"

#include <glib/gi18n.h>
#include <math.h>

#include "config.h"
#include "engine/describe.h"
#include "figure/report/inputs.h"
#include "figure/report/pages.h"
#include "figure/table-layout.h"
#include "model/assumed.h"

#define MAX_INPUT_ROWS 2000
#define MAX_RESULT_ROWS 100

char *hf_report_describe_run(const HfResult *result)
{
  GString *line = g_string_new(_(hf_method_info(result->method)->label));

  if (result->samples > 0) {
    g_autofree char *count = g_strdup_printf("%'" G_GUINT64_FORMAT, result->samples);

    g_string_append(line, " · ");
    g_string_append_printf(line, ngettext("%s run", "%s runs", result->samples), count);
  }
  if (result->stopped)
    g_string_append_printf(line, " · %s", _("stopped early"));
  return g_string_free(line, FALSE);
}

static void add_figure(HfPages *pages, const HfFigureEntry *entry, HfFigureInput input, HfJob *job)
{
  g_autoptr(GError) error = NULL;
  HfJob quiet = hf_job_quiet(job);

  input.subject = entry->subject;

  g_autoptr(HfFigure) figure = hf_catalog_build(entry->spec, &input, &quiet, &error);

  /* A cross-check that this model is too large for leaves no hole in the report. */
  if (!figure && entry->spec->group == HF_GROUP_VERIFY)
    return;
  hf_pages_add_text(pages, HF_BLOCK_CAPTION, entry->title);
  if (!figure) {
    hf_pages_add_text(pages, HF_BLOCK_BODY, error->message);
    return;
  }
  hf_pages_add_text(pages, HF_BLOCK_ASIDE, _(entry->spec->explanation));
  if (hf_figure_is_table(figure))
    hf_pages_add_table(pages, figure->table, MAX_RESULT_ROWS);
  else
    hf_pages_add_picture(pages, figure);
  hf_pages_add_text(pages, HF_BLOCK_ASIDE, figure->note);
}

/* A section with the figures of the groups from `first` to `last`. */
static void add_figures(HfPages *pages, const char *section, const HfFigureInput *input,
                        HfFigureGroup first, HfFigureGroup last, HfJob *job)
{
  g_autoptr(GArray) entries = hf_catalog_list(input->model);

  for (guint i = 0; i < entries->len; i++) {
    const HfFigureEntry *entry = &g_array_index(entries, HfFigureEntry, i);
    const HfFigureSpec *spec = entry->spec;

    if (spec->group < first || spec->group > last || !spec->build || spec->costly ||
        entry->is_variant || !hf_catalog_result_suffices(spec, input->result))
      continue;
    hf_pages_add_text(pages, HF_BLOCK_SECTION, g_steal_pointer(&section));
    add_figure(pages, entry, *input, job);
  }
}

static void add_setting(HfTable *table, const char *name, const char *value)
{
  hf_table_add_row(table);
  hf_table_add_text(table, name);
  hf_table_add_text(table, value);
}

static void add_method(HfPages *pages, const HfFigureInput *input)
{
  const HfResult *result = input->result;
  const HfOptions *options = input->options;
  const HfKindEngine *engine = hf_kind_engine(hf_model_kind(input->model));
  g_autoptr(HfTable) table = hf_table_new();
  g_autofree char *run = hf_report_describe_run(result);
  g_autofree char *seed = g_strdup_printf("%" G_GUINT64_FORMAT, options->seed);
  HfMethod ranking = result->importance_method ? result->importance_method : result->method;

  hf_pages_add_text(pages, HF_BLOCK_SECTION, _("Method"));
  hf_pages_add_text(pages, HF_BLOCK_BODY, _(engine->methods[result->method].explanation));
  hf_pages_add_text(pages, HF_BLOCK_BODY, _(hf_method_info(result->method)->meaning));
  for (guint i = 0; i < result->notes->len; i++)
    hf_pages_add_text(pages, HF_BLOCK_BODY, result->notes->pdata[i]);
  hf_table_add_column(table, _("Setting"), NULL);
  hf_table_add_column(table, _("Value"), NULL);
  add_setting(table, _("Method asked for"), _(hf_method_info(options->method)->label));
  add_setting(table, _("Method used"), run);
  if (ranking != result->method)
    add_setting(table, _("Method of the importance"), _(hf_method_info(ranking)->label));
  if (result->method == HF_METHOD_SIMULATE || ranking == HF_METHOD_SIMULATE)
    add_setting(table, _("Seed"), seed);
  if (isfinite(options->time_limit))
    add_setting(table, _("Time limit (s)"), hf_number_rounded(options->time_limit, 6).text);
  if (options->k >= 0 && result->method == HF_METHOD_PAPER)
    add_setting(table, _("Events (k)"), hf_number_rounded(options->k, 10).text);
  add_setting(table, _("Program"), "Holdfast " HF_VERSION);
  hf_pages_add_table(pages, table, G_MAXUINT);
}

static void add_inputs(HfPages *pages, const HfModel *model, const HfJob *job)
{
  hf_pages_add_text(pages, HF_BLOCK_SECTION, _("Inputs"));
  if (hf_assumed_count(model))
    hf_pages_add_text(pages, HF_BLOCK_ASIDE, _("An asterisk marks each assumed value."));
  for (HfTag tag = HF_TAG_ROOT; tag < HF_TAG_SWEEP && !hf_job_cancelled(job); tag++) {
    g_autoptr(HfTable) table = hf_inputs_table(model, tag, MAX_INPUT_ROWS);
    guint count = hf_model_count(model, tag);

    if (!table)
      continue;
    hf_pages_add_text(pages, HF_BLOCK_CAPTION, _(hf_tag_info(tag)->label));
    hf_pages_add_table(pages, table, MAX_INPUT_ROWS);
    if (count > MAX_INPUT_ROWS) {
      g_autofree char *rest = hf_table_describe_rest(count - MAX_INPUT_ROWS);

      hf_pages_add_text(pages, HF_BLOCK_ASIDE, rest);
    }
  }
}

static void add_answer(HfPages *pages, const HfFigureInput *input)
{
  const HfMeasureId id = HF_MEASURE_RELIABILITY;
  HfTimeUnit unit = hf_model_root(input->model)->time_unit;

  if (!hf_result_has(input->result, id))
    return;

  g_autofree char *value = hf_describe_value(input->result, id, unit);
  g_autofree char *interval = hf_describe_interval(input->result, id, unit);
  g_autofree char *line =
      interval ? g_strdup_printf("%s: %s (%s)", _(hf_measure_info(id)->label), value, interval)
               : g_strdup_printf("%s: %s", _(hf_measure_info(id)->label), value);

  hf_pages_add_text(pages, HF_BLOCK_BODY, line);
}

static void add_opening(HfPages *pages, const char *title, const HfFigureInput *input)
{
  const HfKindInfo *kind = hf_kind_info(hf_model_kind(input->model));
  HfKey chosen = input->options->strategy;
  const HfElement *strategy =
      hf_model_get(input->model, chosen ? chosen : hf_model_first(input->model, HF_TAG_STRATEGY));
  g_autofree char *run = hf_report_describe_run(input->result);
  g_autofree char *subject = g_strdup_printf("%s · %s", _(kind->title), run);

  hf_pages_add_text(pages, HF_BLOCK_TITLE, title);
  hf_pages_add_text(pages, HF_BLOCK_ASIDE, subject);
  hf_pages_add_text(pages, HF_BLOCK_BODY, _(kind->question));
  if (strategy) {
    g_autofree char *line = g_strdup_printf(_("Strategy: %s"), hf_element_name(strategy));

    hf_pages_add_text(pages, HF_BLOCK_BODY, line);
  }
  add_answer(pages, input);

  g_autofree char *assumed = hf_assumed_describe(input->model);

  hf_pages_add_text(pages, HF_BLOCK_BODY, assumed);
}

GBytes *hf_report_render(const HfFigureInput *input, HfJob *job, GError **error)
{
  const HfModel *model = input->model;
  HfFigureInput full = *input;
  HfOptions options = *input->options;
  g_autoptr(HfResult) made = NULL;

  options.importance = hf_kind_engine(hf_model_kind(model))->importance != NULL;
  if (!full.result || (options.importance && !full.result->importance)) {
    full.result = made = hf_analyze(model, &options, job, error);
    if (!made)
      return NULL;
  }

  const char *title = hf_model_root(model)->title;

  if (!title)
    title = _("Reliability Report");

  HfPages *pages = hf_pages_new(title);

  add_opening(pages, title, &full);
  add_figures(pages, _("Model"), &full, HF_GROUP_MODEL, HF_GROUP_MODEL, job);
  add_figures(pages, _("Results"), &full, HF_GROUP_SUMMARY, HF_GROUP_COMPARE, job);
  add_method(pages, &full);
  add_figures(pages, NULL, &full, HF_GROUP_METHOD, HF_GROUP_SWEEP, job);
  add_inputs(pages, model, job);
  return hf_pages_finish(pages, error);
}
