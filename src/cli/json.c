#include "cli/output.h"

#include <math.h>
#include <stdio.h>

#include "engine/describe.h"
#include "engine/events.h"
#include "model/assumed.h"
#include "model/kind.h"
#include "model/target.h"
#include "model/units.h"

JsonBuilder *hf_json_begin(void)
{
  return json_builder_begin_object(json_builder_new());
}

/* JSON-GLib 1.6 appends ".0" to any number without a point, which makes "1e-90.0" of 1e-90. */
static void mend_exponents(char *text)
{
  char *to = text;
  gboolean in_string = FALSE, in_exponent = FALSE;
  for (const char *from = text; *from; *to++ = *from++) {
    if (in_exponent && *from == '.')
      from += strlen(".0");
    in_exponent = !in_string && (*from == 'e' || (in_exponent && strchr("+-0123456789", *from)));
    if (*from == '\\')
      *to++ = *from++;
    else if (*from == '"')
      in_string = !in_string;
  }
  *to = '\0';
}

void hf_json_print(JsonBuilder *json)
{
  g_autoptr(JsonNode) root = json_builder_get_root(json_builder_end_object(json));
  g_autofree char *text = json_to_string(root, FALSE);
  mend_exponents(text);
  puts(text); /* not g_print(): JSON is UTF-8 in every locale */
}

static JsonBuilder *member(JsonBuilder *json, const char *name)
{
  return name ? json_builder_set_member_name(json, name) : json;
}

void hf_json_string(JsonBuilder *json, const char *name, const char *text)
{
  g_autofree char *valid = text ? g_utf8_make_valid(text, -1) : NULL;
  if (valid)
    json_builder_add_string_value(member(json, name), valid);
  else
    json_builder_add_null_value(member(json, name));
}

void hf_json_number(JsonBuilder *json, const char *name, double value)
{
  if (isfinite(value))
    json_builder_add_double_value(member(json, name), value);
  else
    json_builder_add_null_value(member(json, name));
}

void hf_json_count(JsonBuilder *json, const char *name, guint64 count)
{
  json_builder_add_int_value(member(json, name), (gint64)count);
}

void hf_json_boolean(JsonBuilder *json, const char *name, gboolean value)
{
  json_builder_add_boolean_value(member(json, name), value);
}

void hf_json_begin_array(JsonBuilder *json, const char *name)
{
  json_builder_begin_array(member(json, name));
}

void hf_json_begin_object(JsonBuilder *json, const char *name)
{
  json_builder_begin_object(member(json, name));
}

void hf_json_ends(JsonBuilder *json, HfMeasure measure)
{
  hf_json_number(json, "value", measure.value);
  hf_json_number(json, "low", measure.low);
  hf_json_number(json, "high", measure.high);
}

void hf_json_measure(JsonBuilder *json, const char *name, HfMeasure measure)
{
  hf_json_begin_object(json, name);
  hf_json_ends(json, measure);
  json_builder_end_object(json);
}

void hf_json_problems(JsonBuilder *json, const GArray *problems)
{
  hf_json_begin_array(json, "problems");
  for (guint i = 0; i < problems->len; i++)
    hf_json_string(json, NULL, g_array_index(problems, HfProblem, i).message);
  json_builder_end_array(json);
}

void hf_json_strings(JsonBuilder *json, const char *name, const GPtrArray *texts)
{
  hf_json_begin_array(json, name);
  for (guint i = 0; i < texts->len; i++)
    hf_json_string(json, NULL, texts->pdata[i]);
  json_builder_end_array(json);
}

static void add_numbers(JsonBuilder *json, const double *numbers, guint n_numbers)
{
  json_builder_begin_array(json);
  for (guint i = 0; i < n_numbers; i++)
    hf_json_number(json, NULL, numbers[i]);
  json_builder_end_array(json);
}

static void add_pmf(JsonBuilder *json, const HfResult *result)
{
  hf_json_begin_array(json, "pmf");
  for (guint i = 0; i < result->pmf->len; i++) {
    const HfTimePoint *point = &g_array_index(result->pmf, HfTimePoint, i);
    add_numbers(json, (const double[]){point->time, point->probability}, 2);
  }
  json_builder_end_array(json);
  hf_json_boolean(json, "pmf_binned", result->pmf_binned);
}

static void add_curve(JsonBuilder *json, const char *name, const GArray *curve, gboolean intervals)
{
  hf_json_begin_array(json, name);
  for (guint i = 0; i < curve->len; i++) {
    const HfCurvePoint *point = &g_array_index(curve, HfCurvePoint, i);
    const HfMeasure p = point->probability;
    if (intervals)
      add_numbers(json, (const double[]){point->time, p.low, p.high}, 3);
    else
      add_numbers(json, (const double[]){point->time, p.value}, 2);
  }
  json_builder_end_array(json);
}

static void add_importance(JsonBuilder *json, const HfModel *model, const HfResult *result)
{
  const gboolean has_factors = hf_event_ranking_has_factors(result->importance);
  hf_json_begin_array(json, "importance");
  for (guint i = 0; i < result->importance->len; i++) {
    const HfImportance *importance = &g_array_index(result->importance, HfImportance, i);
    g_autofree char *id = hf_target_name(model, importance->key);
    json_builder_begin_object(json);
    hf_json_string(json, "id", id);
    hf_json_ends(json, importance->value);
    if (has_factors) {
      hf_json_number(json, "birnbaum", importance->birnbaum.value);
      hf_json_number(json, "criticality", importance->criticality.value);
      hf_json_number(json, "raw", importance->raw.value);
    }
    if (importance->birnbaum.low < importance->birnbaum.high) {
      hf_json_measure(json, "birnbaum_interval", importance->birnbaum);
      hf_json_measure(json, "criticality_interval", importance->criticality);
      hf_json_measure(json, "raw_interval", importance->raw);
    }
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
  const HfMethod method = result->importance_method ? result->importance_method : result->method;
  hf_json_string(json, "importance_method", hf_method_info(method)->name);
}

static void add_table(JsonBuilder *json, const HfModel *model, const HfPartInfo *info,
                      const GArray *rows)
{
  for (int second = 0; second < 2; second++) {
    hf_json_begin_object(json, second ? info->second_name : info->name);
    for (guint i = 0; i < rows->len; i++) {
      const HfRow *row = &g_array_index(rows, HfRow, i);
      hf_json_measure(json, hf_model_get(model, row->key)->id,
                      second ? row->complement : row->value);
    }
    json_builder_end_object(json);
  }
}

void hf_json_result(JsonBuilder *json, const HfModel *model, const HfResult *result)
{
  hf_json_string(json, "kind", hf_kind_info(hf_model_kind(model))->name);
  hf_json_string(json, "method", hf_method_info(result->method)->name);
  hf_json_string(json, "time_unit", hf_time_unit_symbol(hf_model_root(model)->time_unit));
  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++) {
    if (!hf_result_has(result, id))
      continue;
    if (id == HF_MEASURE_MAKESPAN) /* read off the schedule, so it has no interval */
      hf_json_number(json, hf_measure_info(id)->name, result->measures[id].value);
    else
      hf_json_measure(json, hf_measure_info(id)->name, result->measures[id]);
  }
  for (HfFactId id = 0; id < HF_N_FACTS; id++) {
    if (isnan(result->facts[id]))
      continue;
    if (hf_fact_infos[id].is_flag)
      hf_json_boolean(json, hf_fact_infos[id].name, result->facts[id] != 0);
    else
      hf_json_count(json, hf_fact_infos[id].name, (guint64)result->facts[id]);
  }
  for (HfTableId id = 0; id < HF_N_TABLES; id++)
    if (result->tables[id])
      add_table(json, model, &hf_table_infos[id], result->tables[id]);
  if (result->samples > 0)
    hf_json_count(json, "samples", result->samples);
  hf_json_count(json, "assumed_values", hf_assumed_count(model));
  hf_json_boolean(json, "stopped", result->stopped);
  hf_json_strings(json, "notes", result->notes);
  if (result->importance)
    add_importance(json, model, result);
  if (result->pmf)
    add_pmf(json, result);
  for (HfCurveId id = 0; id < HF_N_CURVES; id++) {
    const HfPartInfo *info = &hf_curve_infos[id];
    if (result->curves[id])
      add_curve(json, info->name, result->curves[id], FALSE);
    if (result->curves[id] && info->second_name && result->method != HF_METHOD_EXACT)
      add_curve(json, info->second_name, result->curves[id], TRUE);
  }
}
