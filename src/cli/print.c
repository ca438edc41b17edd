#include "cli/output.h"

#include <glib/gi18n.h>

#include "engine/describe.h"
#include "model/number.h"
#include "model/target.h"
#include "model/units.h"

#define MOST_ROWS 20

struct HfColumns {
  guint n_columns;
  GPtrArray *cells;
};

HfColumns *hf_columns_new(guint n_columns)
{
  HfColumns *columns = g_new(HfColumns, 1);
  *columns = (HfColumns){n_columns, g_ptr_array_new_with_free_func(g_free)};
  return columns;
}

void hf_columns_add(HfColumns *columns, ...)
{
  va_list args;
  va_start(args, columns);
  for (guint i = 0; i < columns->n_columns; i++) {
    const char *text = va_arg(args, const char *);
    g_ptr_array_add(columns->cells, g_strdelimit(g_strdup(text ? text : ""), "\t\r\n", ' '));
  }
  va_end(args);
}

void hf_columns_finish(HfColumns *columns)
{
  const guint n = columns->n_columns;
  g_autofree glong *widths = g_new0(glong, n);
  for (guint i = 0; i < columns->cells->len; i++)
    widths[i % n] = MAX(widths[i % n], g_utf8_strlen(columns->cells->pdata[i], -1));
  g_autoptr(GString) line = g_string_new(NULL);
  for (guint i = 0; i < columns->cells->len; i++) {
    const char *text = columns->cells->pdata[i];
    const glong gap = widths[i % n] > 0 ? widths[i % n] - g_utf8_strlen(text, -1) + 2 : 0;
    g_string_append_printf(line, "%s%*s", text, (int)gap, "");
    if (i % n == n - 1) {
      g_print("%s\n", g_strchomp(line->str));
      g_string_truncate(line, 0);
    }
  }
  g_ptr_array_unref(columns->cells);
  g_free(columns);
}

void hf_print_measures(const HfModel *model, const HfResult *result)
{
  const HfTimeUnit unit = hf_model_root(model)->time_unit;
  HfColumns *columns = hf_columns_new(4);
  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++) {
    if (!hf_result_has(result, id))
      continue;
    g_autofree char *value = hf_describe_value(result, id, unit);
    g_autofree char *interval = hf_describe_interval(result, id, unit);
    g_autofree char *nines = hf_describe_measure_nines(result, id);
    hf_columns_add(columns, _(hf_measure_info(id)->label), value, interval, nines);
  }
  hf_columns_finish(columns);

  const HfMethodInfo *method = hf_method_info(result->method);
  g_print("\n");
  g_print(_("Method: %s. %s\n"), method->name, _(method->meaning));
  if (result->samples > 0)
    g_print(_("Runs: %s\n"), hf_number_rounded((double)result->samples, 15).text);
  if (result->subnetworks > 0)
    g_print(_("Subnetworks: %s\n"), hf_number_rounded((double)result->subnetworks, 15).text);
  if (result->stopped)
    g_print("%s\n", _("Stopped early; this is what was known by then."));
  for (guint i = 0; i < result->notes->len; i++)
    g_print("%s\n", (const char *)result->notes->pdata[i]);
}

static void finish_rows(HfColumns *columns, guint n_rows)
{
  g_print("\n");
  hf_columns_finish(columns);
  if (n_rows > MOST_ROWS)
    g_print(ngettext("… and %u more row; --json gives all.\n",
                     "… and %u more rows; --json gives all.\n", n_rows - MOST_ROWS),
            n_rows - MOST_ROWS);
}

static char *interval_text(HfMeasure measure, int digits)
{
  if (!(measure.low < measure.high))
    return NULL;
  return g_strdup_printf(_("%s to %s"), hf_number_rounded(measure.low, digits).text,
                         hf_number_rounded(measure.high, digits).text);
}

static void print_programs(const HfModel *model, const GArray *programs)
{
  HfColumns *columns = hf_columns_new(3);
  hf_columns_add(columns, _("Program"), _("Reliability"), NULL);
  for (guint i = 0; i < MIN(programs->len, MOST_ROWS); i++) {
    const HfProgramResult *program = &g_array_index(programs, HfProgramResult, i);
    g_autofree char *value =
        hf_describe_probability(program->reliability.value, program->unreliability.value);
    g_autofree char *interval = interval_text(program->reliability, 9);
    hf_columns_add(columns, hf_model_get(model, program->key)->id, value, interval);
  }
  finish_rows(columns, programs->len);
}

static void print_importance(const HfModel *model, const GArray *ranking)
{
  HfColumns *columns = hf_columns_new(4);
  hf_columns_add(columns, _("Element"), _("Importance"), NULL, NULL);
  for (guint i = 0; i < MIN(ranking->len, MOST_ROWS); i++) {
    const HfImportance *importance = &g_array_index(ranking, HfImportance, i);
    g_autofree char *name = hf_target_name(model, importance->key);
    g_autofree char *interval = interval_text(importance->value, 4);
    hf_columns_add(columns, name, hf_number_rounded(importance->value.value, 4).text, interval,
                   hf_model_get(model, importance->key)->label);
  }
  finish_rows(columns, ranking->len);
}

static void print_pmf(const HfResult *result, const char *time_heading)
{
  HfColumns *columns = hf_columns_new(2);
  hf_columns_add(columns, time_heading, _("Probability"));
  for (guint i = 0; i < MIN(result->pmf->len, MOST_ROWS); i++) {
    const HfTimePoint *point = &g_array_index(result->pmf, HfTimePoint, i);
    hf_columns_add(columns, hf_number_rounded(point->time, 6).text,
                   hf_number_rounded(point->probability, 4).text);
  }
  finish_rows(columns, result->pmf->len);
}

static void print_survival(const HfResult *result, const char *time_heading)
{
  const GArray *survival = result->survival, *published = result->survival_published;
  const guint stride = survival->len > 2 * MOST_ROWS ? survival->len / MOST_ROWS : 1;
  HfColumns *columns = hf_columns_new(4);
  hf_columns_add(columns, time_heading, _("Survival"), NULL, published ? _("As published") : NULL);
  for (guint i = 0; i < survival->len; i += stride) {
    const HfCurvePoint *point = &g_array_index(survival, HfCurvePoint, i);
    g_autofree char *interval = interval_text(point->probability, 6);
    HfNumberText other = {""};
    if (published && i < published->len)
      other = hf_number_rounded(g_array_index(published, HfCurvePoint, i).probability.value, 6);
    hf_columns_add(columns, hf_number_rounded(point->time, 6).text,
                   hf_number_rounded(point->probability.value, 6).text, interval, other.text);
  }
  finish_rows(columns, 0);
}

void hf_print_result(const HfModel *model, const HfResult *result)
{
  g_autofree char *time_heading =
      g_strdup_printf(_("Time (%s)"), hf_time_unit_symbol(hf_model_root(model)->time_unit));
  hf_print_measures(model, result);
  if (result->programs && result->programs->len > 1)
    print_programs(model, result->programs);
  if (result->importance)
    print_importance(model, result->importance);
  if (result->pmf && result->pmf->len > 0)
    print_pmf(result, time_heading);
  if (result->survival)
    print_survival(result, time_heading);
}
