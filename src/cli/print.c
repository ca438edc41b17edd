#include "cli/output.h"

#include <glib/gi18n.h>

#include "engine/describe.h"
#include "engine/events.h"
#include "model/assumed.h"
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

static void add_cell(HfColumns *columns, const char *text)
{
  g_ptr_array_add(columns->cells, g_strdelimit(g_strdup(text ? text : ""), "\t\r\n", ' '));
}

void hf_columns_add(HfColumns *columns, ...)
{
  va_list args;
  va_start(args, columns);
  for (guint i = 0; i < columns->n_columns; i++)
    add_cell(columns, va_arg(args, const char *));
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
  for (HfFactId id = 0; id < HF_N_FACTS; id++)
    if (hf_fact_infos[id].label && !isnan(result->facts[id]))
      g_print("%s: %s\n", _(hf_fact_infos[id].label),
              hf_number_rounded(result->facts[id], 15).text);
  if (result->stopped)
    g_print("%s\n", _("Stopped early; this is what was known by then."));
  for (guint i = 0; i < result->notes->len; i++)
    g_print("%s\n", (const char *)result->notes->pdata[i]);
  g_autofree char *assumed = hf_assumed_describe(model);
  if (assumed)
    g_print("%s\n", assumed);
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

char *hf_interval_text(HfMeasure measure, int digits)
{
  if (!(measure.low < measure.high))
    return NULL;
  return g_strdup_printf(_("%s to %s"), hf_number_rounded(measure.low, digits).text,
                         hf_number_rounded(measure.high, digits).text);
}

static void print_table(const HfModel *model, const HfPartInfo *info, const GArray *rows)
{
  HfColumns *columns = hf_columns_new(3);
  hf_columns_add(columns, _(info->label), _(info->value_label), NULL);
  for (guint i = 0; i < MIN(rows->len, MOST_ROWS); i++) {
    const HfRow *row = &g_array_index(rows, HfRow, i);
    g_autofree char *value = hf_describe_probability(row->value.value, row->complement.value);
    g_autofree char *interval = hf_interval_text(row->value, 9);
    hf_columns_add(columns, hf_model_get(model, row->key)->id, value, interval);
  }
  finish_rows(columns, rows->len);
}

static HfNumberText factor_text(HfMeasure factor)
{
  return isnan(factor.value) ? (HfNumberText){""} : hf_number_rounded(factor.value, 4);
}

static void print_importance(const HfModel *model, const GArray *ranking)
{
  const gboolean has_factors = hf_event_ranking_has_factors(ranking);
  HfColumns *columns = hf_columns_new(7);
  hf_columns_add(columns, _("Element"), _("Importance"), NULL, has_factors ? _("Birnbaum") : NULL,
                 has_factors ? _("Criticality") : NULL, has_factors ? _("RAW") : NULL, NULL);
  for (guint i = 0; i < MIN(ranking->len, MOST_ROWS); i++) {
    const HfImportance *importance = &g_array_index(ranking, HfImportance, i);
    g_autofree char *name = hf_target_name(model, importance->key);
    g_autofree char *interval = hf_interval_text(importance->value, 4);
    hf_columns_add(columns, name, hf_number_rounded(importance->value.value, 4).text, interval,
                   factor_text(importance->birnbaum).text,
                   factor_text(importance->criticality).text, factor_text(importance->raw).text,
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

/* Side by side, at the times of the first. Only that has its interval. */
static void print_curves(const HfResult *result, const char *time_heading)
{
  const GArray *curves[HF_N_CURVES];
  const char *labels[HF_N_CURVES];
  guint n_curves = 0;
  for (HfCurveId id = 0; id < HF_N_CURVES; id++)
    if (result->curves[id] && hf_curve_infos[id].label) {
      curves[n_curves] = result->curves[id];
      labels[n_curves++] = _(hf_curve_infos[id].label);
    }
  if (n_curves == 0)
    return;

  const guint stride = curves[0]->len > 2 * MOST_ROWS ? curves[0]->len / MOST_ROWS : 1;
  HfColumns *columns = hf_columns_new(1 + 2 * n_curves);
  add_cell(columns, time_heading);
  for (guint c = 0; c < n_curves; c++) {
    add_cell(columns, labels[c]);
    add_cell(columns, NULL);
  }
  for (guint i = 0; i < curves[0]->len; i += stride) {
    add_cell(columns, hf_number_rounded(g_array_index(curves[0], HfCurvePoint, i).time, 6).text);
    for (guint c = 0; c < n_curves; c++) {
      const HfMeasure value = g_array_index(curves[c], HfCurvePoint, i).probability;
      g_autofree char *interval = c == 0 ? hf_interval_text(value, 6) : NULL;
      add_cell(columns, hf_number_rounded(value.value, 6).text);
      add_cell(columns, interval);
    }
  }
  finish_rows(columns, 0);
}

void hf_print_result(const HfModel *model, const HfResult *result)
{
  g_autofree char *time_heading =
      g_strdup_printf(_("Time (%s)"), hf_time_unit_symbol(hf_model_root(model)->time_unit));
  hf_print_measures(model, result);
  for (HfTableId id = 0; id < HF_N_TABLES; id++)
    if (result->tables[id] && result->tables[id]->len > 1)
      print_table(model, &hf_table_infos[id], result->tables[id]);
  if (result->importance)
    print_importance(model, result->importance);
  if (result->pmf && result->pmf->len > 0)
    print_pmf(result, time_heading);
  print_curves(result, time_heading);
}
