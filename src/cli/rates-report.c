#include "cli/rates-report.h"

#include "cli/foreign.h"
#include "cli/output.h"
#include "io/import/notes.h"
#include "model/life.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <math.h>

static void add_null(JsonBuilder *json, const char *name)
{
  hf_json_number(json, name, NAN);
}

static void add_fit(JsonBuilder *json, const HfRateEstimate *estimate)
{
  const HfWeibullFit *fit = estimate->fit;

  if (!fit) {
    add_null(json, "weibull");
    hf_json_string(json, "no_fit", estimate->no_fit->message);
    return;
  }
  hf_json_begin_object(json, "weibull");
  hf_json_measure(json, "shape", fit->shape);
  hf_json_measure(json, "scale", fit->scale);
  hf_json_number(json, "log_likelihood", fit->log_likelihood);
  hf_json_string(json, "ageing", hf_ageing_name(fit->ageing));
  hf_json_string(json, "summary", hf_ageing_sentence(fit->ageing));
  hf_json_number(json, "failure_rate", 1 / fit->scale.value);
  hf_json_number(json, "mean_life",
                 hf_life_mean((HfLife){1 / fit->scale.value, NAN, fit->shape.value, 0}));
  json_builder_end_object(json);
}

static void add_count(JsonBuilder *json, const char *name, double count)
{
  if (count < 1e18)
    hf_json_count(json, name, (guint64)count);
  else
    hf_json_number(json, name, count);
}

static void add_members(JsonBuilder *json, const HfRateEstimate *estimate, gboolean fitted)
{
  hf_json_measure(json, "rate", estimate->rate);
  hf_json_count(json, "rows", estimate->n_rows);
  hf_json_number(json, "time", estimate->time);
  add_count(json, "failures", estimate->failures);
  add_count(json, "survivors", estimate->survivors);
  if (fitted)
    add_fit(json, estimate);
}

static void add_log(JsonBuilder *json, const HfFaultLog *log)
{
  hf_json_measure(json, "repair_time", log->outages.repair_time);
  hf_json_count(json, "outages", log->outages.n_outages);
  hf_json_count(json, "repairs", log->outages.n_repaired);
  hf_json_number(json, "downtime", log->outages.downtime);
  hf_json_count(json, "machines", log->machines);
  hf_json_count(json, "machines_in_log", log->machines_named);
  hf_json_number(json, "period", log->period);
}

void hf_print_rates_json(const HfRecords *records, gboolean fitted, const GArray *notes)
{
  g_autoptr(JsonBuilder) json = hf_json_begin();

  add_members(json, &records->all, fitted);
  if (hf_records_unit(records))
    hf_json_string(json, "time_unit", hf_records_unit(records));
  else
    add_null(json, "time_unit");
  if (records->log)
    add_log(json, records->log);
  hf_json_begin_array(json, "groups");
  for (guint i = 0; i < records->groups->len; i++) {
    hf_json_begin_object(json, NULL);
    hf_json_string(json, "group", hf_records_group(records, i)->group);
    add_members(json, hf_records_group(records, i), fitted);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  hf_json_notes(json, notes);
  hf_json_print(json);
}

/* The groups, and then all rows. */
static const HfRateEstimate *estimate_at(const HfRecords *records, guint index)
{
  return index < records->groups->len ? hf_records_group(records, index) : &records->all;
}

static HfExcerpt name_of(const HfRateEstimate *estimate)
{
  return hf_excerpt(estimate->group ? estimate->group : _("All rows"));
}

static HfNumberText rounded(double value)
{
  return hf_number_rounded(value, 4);
}

static void print_rate_table(const HfRecords *records)
{
  HfColumns *columns = hf_columns_new(9);

  hf_columns_add(columns, _("Group"), _("Rows"), _("Time"), _("Failures"), _("Survivors"),
                 _("Rate"), _("Low"), _("High"), _("MTBF"));
  for (guint i = 0; i <= records->groups->len; i++) {
    const HfRateEstimate *estimate = estimate_at(records, i);
    hf_columns_add(columns, name_of(estimate).text, hf_number_rounded(estimate->n_rows, 12).text,
                   hf_number_rounded(estimate->time, 10).text,
                   hf_number_rounded(estimate->failures, 12).text,
                   hf_number_rounded(estimate->survivors, 12).text,
                   rounded(estimate->rate.value).text, rounded(estimate->rate.low).text,
                   rounded(estimate->rate.high).text, rounded(1 / estimate->rate.value).text);
  }
  hf_columns_finish(columns);
}

/* In every locale --set reads a decimal point. */
static void print_settings(const HfRecords *records)
{
  const char *unit = hf_records_unit(records);

  g_print("\n%s\n",
          unit ? _("To use a fit, put an id or a type such as all:server for ID:")
               : _("To use a fit in a model with the same unit of time, put an id or a type such "
                   "as all:server for ID:"));
  for (guint i = 0; i <= records->groups->len; i++) {
    const HfRateEstimate *estimate = estimate_at(records, i);
    char shape[G_ASCII_DTOSTR_BUF_SIZE], rate[G_ASCII_DTOSTR_BUF_SIZE];
    if (!estimate->fit)
      continue;
    g_print("  --set ID.shape=%s --set ID.failure-rate=%s%s%s%s%s\n",
            g_ascii_formatd(shape, sizeof shape, "%.6g", estimate->fit->shape.value),
            g_ascii_formatd(rate, sizeof rate, "%.6g", 1 / estimate->fit->scale.value),
            unit ? "/" : "", unit ? unit : "", records->groups->len ? "  # " : "",
            records->groups->len ? name_of(estimate).text : "");
  }
}

static void print_fits(const HfRecords *records)
{
  static const HfWeibullFit none = {.shape = {NAN, NAN, NAN}, .scale = {NAN, NAN, NAN}};
  HfColumns *columns = hf_columns_new(7);

  g_print("\n");
  hf_columns_add(columns, _("Group"), _("Shape"), _("Low"), _("High"), _("Scale"), _("Low"),
                 _("High"));
  for (guint i = 0; i <= records->groups->len; i++) {
    const HfRateEstimate *estimate = estimate_at(records, i);
    const HfWeibullFit *fit = estimate->fit ? estimate->fit : &none;
    hf_columns_add(columns, name_of(estimate).text, rounded(fit->shape.value).text,
                   rounded(fit->shape.low).text, rounded(fit->shape.high).text,
                   hf_number_rounded(fit->scale.value, 5).text,
                   hf_number_rounded(fit->scale.low, 5).text,
                   hf_number_rounded(fit->scale.high, 5).text);
  }
  hf_columns_finish(columns);
  /* xgettext:no-c-format */
  g_print("\n%s\n", _("The Weibull fit is by maximum likelihood, with 95% likelihood-ratio "
                      "intervals."));
  for (guint i = 0; i <= records->groups->len; i++) {
    const HfRateEstimate *estimate = estimate_at(records, i);
    if (records->groups->len)
      g_print("%s: ", name_of(estimate).text);
    g_print("%s\n",
            estimate->fit ? hf_ageing_sentence(estimate->fit->ageing) : estimate->no_fit->message);
  }
  print_settings(records);
}

static void add_measure(HfColumns *columns, const char *name, HfMeasure measure)
{
  hf_columns_add(columns, name, rounded(measure.value).text, rounded(measure.low).text,
                 rounded(measure.high).text);
}

static void add_number(HfColumns *columns, const char *name, double number)
{
  hf_columns_add(columns, name, hf_number_rounded(number, 10).text, NULL, NULL);
}

static void print_log(const HfRecords *records)
{
  HfColumns *columns = hf_columns_new(4);
  HfMeasure rate = records->all.rate;

  hf_columns_add(columns, NULL, _("Value"), _("Low"), _("High"));
  add_number(columns, _("Machines"), records->log->machines);
  add_number(columns, _("Period"), records->log->period);
  add_number(columns, _("Time in service"), records->all.time);
  add_number(columns, _("Outages"), records->all.failures);
  add_measure(columns, _("Failure rate"), rate);
  add_measure(columns, _("MTBF"), (HfMeasure){1 / rate.value, 1 / rate.high, 1 / rate.low});
  add_measure(columns, _("Mean repair time"), records->log->outages.repair_time);
  hf_columns_finish(columns);
  g_print("\n%s\n", _("The rate is that of one machine while it works. Intervals are 95%."));
  if (hf_records_unit(records))
    g_print(_("The unit of time is %s.\n"), hf_records_unit(records));
  else
    g_print("%s\n", _("The unit of time is that of the log."));
}

void hf_print_rates(const HfRecords *records, gboolean fitted, const char *time_column)
{
  if (records->log) {
    print_log(records);
    return;
  }
  print_rate_table(records);
  g_print("\n");
  if (hf_records_unit(records))
    g_print(_("Rates are failures per unit of time (%s), with exact 95%% Poisson intervals.\n"),
            hf_records_unit(records));
  else if (time_column)
    g_print(
        _("Rates are failures per unit of the column “%s”, with exact 95%% Poisson intervals.\n"),
        hf_excerpt(time_column).text);
  else
    g_print("%s\n", _("Rates are failures per unit of time, with exact 95% Poisson intervals."));
  if (fitted)
    print_fits(records);
}
