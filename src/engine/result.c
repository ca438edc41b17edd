#include "engine/result.h"

#include <glib/gi18n.h>

#include "engine/describe.h"
#include "engine/sampling/mean.h"

/* An interval that ends below this share of a certain lower limit is not off by chance. */
#define FAR_BELOW 0.9

HfResult *hf_result_new(HfMethod method)
{
  HfResult *result = g_atomic_rc_box_new0(HfResult);
  result->method = method;
  result->notes = g_ptr_array_new_with_free_func(g_free);
  for (HfFactId id = 0; id < HF_N_FACTS; id++)
    result->facts[id] = NAN;
  return result;
}

static GArray *share(GArray *array)
{
  return array ? g_array_ref(array) : NULL;
}

HfResult *hf_result_copy(const HfResult *result)
{
  HfResult *copy = g_atomic_rc_box_new(HfResult);
  *copy = *result;
  copy->pmf = share(result->pmf);
  copy->importance = share(result->importance);
  for (HfCurveId id = 0; id < HF_N_CURVES; id++)
    copy->curves[id] = share(result->curves[id]);
  for (HfTableId id = 0; id < HF_N_TABLES; id++)
    copy->tables[id] = share(result->tables[id]);
  copy->notes = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < result->notes->len; i++)
    g_ptr_array_add(copy->notes, g_strdup(result->notes->pdata[i]));
  return copy;
}

HfResult *hf_result_ref(const HfResult *result)
{
  return g_atomic_rc_box_acquire((HfResult *)result);
}

static void result_clear(gpointer data)
{
  HfResult *result = data;
  g_clear_pointer(&result->pmf, g_array_unref);
  g_clear_pointer(&result->importance, g_array_unref);
  for (HfCurveId id = 0; id < HF_N_CURVES; id++)
    g_clear_pointer(&result->curves[id], g_array_unref);
  for (HfTableId id = 0; id < HF_N_TABLES; id++)
    g_clear_pointer(&result->tables[id], g_array_unref);
  g_ptr_array_unref(result->notes);
}

void hf_result_unref(HfResult *result)
{
  g_atomic_rc_box_release_full(result, result_clear);
}

void hf_result_set(HfResult *result, HfMeasureId id, HfMeasure measure)
{
  if (hf_measure_info(id)->is_probability)
    measure = (HfMeasure){CLAMP(measure.value, 0, 1), CLAMP(measure.low, 0, 1),
                          CLAMP(measure.high, 0, 1)};
  if (measure.low > measure.value)
    measure.low = measure.value;
  if (measure.high < measure.value)
    measure.high = measure.value;
  result->measures[id] = measure;
  result->present |= 1U << id;
}

void hf_result_add_note(HfResult *result, const char *format, ...)
{
  va_list args;
  va_start(args, format);
  g_ptr_array_add(result->notes, g_strdup_vprintf(format, args));
  va_end(args);
}

static HfMeasure between(double low, double high, double slack)
{
  return (HfMeasure){MIN(1, (low + high) / 2), MIN(1, MIN(low, high) * (1 - slack)),
                     MIN(1, MAX(low, high) * (1 + slack))};
}

HfRow hf_row_from_range(HfKey key, HfChanceRange range, double slack)
{
  return (HfRow){key, between(range.worst.up, range.best.up, slack),
                 between(range.best.down, range.worst.down, slack)};
}

void hf_result_set_range(HfResult *result, HfChanceRange range, double slack)
{
  HfRow row = hf_row_from_range(HF_NO_KEY, range, slack);
  hf_result_set(result, HF_MEASURE_RELIABILITY, row.value);
  hf_result_set(result, HF_MEASURE_UNRELIABILITY, row.complement);
}

static void confine(HfMeasure *found, HfMeasure sure)
{
  if (!(found->low <= sure.high && sure.low <= found->high))
    *found = isnan(sure.value) ? *found : sure;
  else
    *found = (HfMeasure){CLAMP(found->value, sure.low, sure.high), fmax(found->low, sure.low),
                         fmin(found->high, sure.high)};
}

/* Returns the length of an array that may now be changed; 0 unless `other` is as long. */
static guint own_array(GArray **array, const GArray *other)
{
  if (!*array || !other || (*array)->len != other->len)
    return 0;
  g_autoptr(GArray) shared = *array;
  *array = g_array_copy(shared);
  return shared->len;
}

void hf_result_confine(HfResult *result, const HfResult *bounds)
{
  const HfMeasure failure = result->measures[HF_MEASURE_UNRELIABILITY];
  const double success = result->measures[HF_MEASURE_RELIABILITY].value;

  if (failure.high < FAR_BELOW * bounds->measures[HF_MEASURE_UNRELIABILITY].low)
    hf_result_add_note(result,
                       _("The runs missed the likely ways to fail. The unreliability comes from "
                         "limits that certainly hold instead, and any importance is too low."));
  for (HfMeasureId id = 0; id < HF_N_MEASURES; id++)
    if (hf_result_has(bounds, id) && hf_result_has(result, id))
      confine(&result->measures[id], bounds->measures[id]);
    else if (hf_result_has(bounds, id))
      hf_result_set(result, id, bounds->measures[id]);
  for (HfCurveId id = 0; id < HF_N_CURVES; id++)
    for (guint i = own_array(&result->curves[id], bounds->curves[id]); i-- > 0;)
      confine(&g_array_index(result->curves[id], HfCurvePoint, i).probability,
              g_array_index(bounds->curves[id], HfCurvePoint, i).probability);
  for (HfTableId id = 0; id < HF_N_TABLES; id++)
    for (guint i = own_array(&result->tables[id], bounds->tables[id]); i-- > 0;) {
      HfRow *row = &g_array_index(result->tables[id], HfRow, i);
      confine(&row->value, g_array_index(bounds->tables[id], HfRow, i).value);
      confine(&row->complement, g_array_index(bounds->tables[id], HfRow, i).complement);
    }
  for (guint i = success > 0 ? own_array(&result->pmf, result->pmf) : 0; i-- > 0;)
    g_array_index(result->pmf, HfTimePoint, i).probability *=
        result->measures[HF_MEASURE_RELIABILITY].value / success;
}

HfMeasure hf_result_rarer_side(const HfResult *result, HfMeasureId id)
{
  HfMeasure own = hf_result_has(result, id) ? result->measures[id] : hf_measure_exact(0);
  if (own.value <= 0.5)
    return own;
  return id == HF_MEASURE_UNRELIABILITY && hf_result_has(result, HF_MEASURE_RELIABILITY)
             ? result->measures[HF_MEASURE_RELIABILITY]
             : hf_measure_complement(own, 1);
}

double hf_result_imprecision(const HfResult *result, HfMeasureId id)
{
  double own = hf_measure_imprecision(hf_result_rarer_side(result, id));
  return fmax(own, hf_measure_imprecision(result->measures[HF_MEASURE_PERFORMABILITY]));
}
