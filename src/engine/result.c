#include "engine/result.h"

#include "engine/describe.h"

HfResult *hf_result_new(HfMethod method)
{
  HfResult *result = g_atomic_rc_box_new0(HfResult);
  result->method = method;
  result->notes = g_ptr_array_new_with_free_func(g_free);
  return result;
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
  g_clear_pointer(&result->programs, g_array_unref);
  g_clear_pointer(&result->survival, g_array_unref);
  g_clear_pointer(&result->survival_published, g_array_unref);
  g_clear_pointer(&result->survival_realized, g_array_unref);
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

static int by_falling_value(gconstpointer a, gconstpointer b)
{
  const HfImportance *first = a, *second = b;
  if (first->value.value != second->value.value)
    return first->value.value > second->value.value ? -1 : 1;
  return hf_key_compare(&first->key, &second->key);
}

void hf_result_take_importance(HfResult *result, GArray *importance)
{
  g_array_sort(importance, by_falling_value);
  g_clear_pointer(&result->importance, g_array_unref);
  result->importance = importance;
}
