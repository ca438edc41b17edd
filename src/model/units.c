#include "model/units.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/edit.h"
#include "model/element-private.h"
#include "model/value.h"

double hf_time_unit_seconds(HfTimeUnit unit)
{
  static const double seconds[] = {1, 60, 3600, 86400};
  return seconds[unit];
}

const char *hf_time_unit_symbol(HfTimeUnit unit)
{
  return hf_property_find(HF_TAG_ROOT, "time-unit")->choices[unit].name;
}

/* The property that a sweep's axis varies, and an element that has it; or NULL. */
static const HfProperty *varied_by(const HfModel *model, const HfAxis *axis,
                                   const HfElement **element)
{
  HfKey key = axis->element;
  if (key == HF_NO_KEY && axis->every) {
    const HfTag tag = hf_tag_find(axis->every);
    key = hf_model_first(model, hf_model_count(model, tag) > 0 ? tag : HF_TAG_NODE);
  }
  *element = hf_model_get(model, key);
  return hf_property_find(hf_key_tag(key), axis->attribute);
}

HfDimension hf_axis_dimension(const HfModel *model, const HfAxis *axis)
{
  if (!g_strcmp0(axis->attribute, "mtbf"))
    return HF_DIMENSION_TIME;
  const HfElement *element = NULL;
  const HfProperty *varied = axis->attribute ? varied_by(model, axis, &element) : NULL;
  return varied ? hf_property_dimension(varied, model, element) : HF_DIMENSION_NONE;
}

HfDimension hf_property_dimension(const HfProperty *property, const HfModel *model,
                                  const HfElement *element)
{
  if (property->type == HF_VALUE_NUMBERS)
    return hf_key_tag(element->parent) == HF_TAG_MARKOV_PROCESS ? HF_DIMENSION_RATE
                                                                : HF_DIMENSION_NONE;
  if (property->dimension != HF_DIMENSION_CURVE)
    return property->dimension;
  const HfElement *curve = hf_as_point(element) ? hf_model_get(model, element->parent) : element;
  return hf_key_tag(curve->parent) == HF_TAG_DEPENDENCE ? HF_DIMENSION_NONE : HF_DIMENSION_RATE;
}

char *hf_dimension_symbol(HfDimension dimension, HfTimeUnit unit)
{
  const char *symbol = hf_time_unit_symbol(unit);
  switch (dimension) {
  case HF_DIMENSION_TIME:
    return g_strdup(symbol);
  case HF_DIMENSION_LOG_TIME:
    return g_strdup_printf("ln %s", symbol);
  case HF_DIMENSION_RATE:
    return g_strdup_printf("1/%s", symbol);
  case HF_DIMENSION_SPEED:
    /* Translators: a unit of speed, such as "work/s". */
    return g_strdup_printf(_("work/%s"), symbol);
  case HF_DIMENSION_LENGTH:
    return g_strdup("km");
  default:
    return g_strdup("");
  }
}

double hf_dimension_convert(HfDimension dimension, double value, HfTimeUnit from, HfTimeUnit to)
{
  /* Each unit is a whole multiple of the smaller ones, so this rounds only once. */
  const double old_seconds = hf_time_unit_seconds(from), new_seconds = hf_time_unit_seconds(to);
  const double ratio = MAX(old_seconds, new_seconds) / MIN(old_seconds, new_seconds);
  const gboolean longer = new_seconds > old_seconds;
  switch (dimension) {
  case HF_DIMENSION_TIME:
    return longer ? value / ratio : value * ratio;
  case HF_DIMENSION_LOG_TIME:
    return longer ? value - log(ratio) : value + log(ratio);
  case HF_DIMENSION_RATE:
  case HF_DIMENSION_SPEED:
    return longer ? value * ratio : value / ratio;
  default:
    return value;
  }
}

static double convert_own(const HfModel *model, const HfElement *element,
                          const HfProperty *property, double value, HfTimeUnit from, HfTimeUnit to)
{
  value = hf_dimension_convert(hf_property_dimension(property, model, element), value, from, to);
  const HfPower *power = hf_as_power(element);
  if (power && property->dimension == HF_DIMENSION_CURVE)
    value *= pow(hf_dimension_convert(HF_DIMENSION_RATE, 1, from, to), power->exponent);
  return value;
}

/* The values of a sweep's axis change as the property that it varies does. */
static double convert_value(const HfModel *model, const HfElement *element,
                            const HfProperty *property, double value, HfTimeUnit from,
                            HfTimeUnit to)
{
  const HfAxis *axis = hf_as_axis(element);
  if (!axis || !axis->attribute || property->flags & HF_PROPERTY_WHOLE)
    return convert_own(model, element, property, value, from, to);
  if (g_str_equal(axis->attribute, "mtbf"))
    return hf_dimension_convert(HF_DIMENSION_TIME, value, from, to);
  const HfElement *owner = NULL;
  const HfProperty *varied = varied_by(model, axis, &owner);
  return varied ? convert_own(model, owner, varied, value, from, to) : value;
}

static gboolean convert_property(HfModel *model, const HfElement *element,
                                 const HfProperty *property, HfTimeUnit from, HfTimeUnit to,
                                 GError **error)
{
  if (property->type == HF_VALUE_NUMBERS) {
    const HfNumberList *list = hf_property_numbers(property, element);
    g_autofree double *numbers = g_new(double, list->length);
    for (guint i = 0; i < list->length; i++)
      numbers[i] = convert_value(model, element, property, list->items[i], from, to);
    HfElement *edited = hf_model_edit(model, element->key);
    hf_assign_numbers(&HF_MEMBER(const HfNumberList *, property, edited), numbers, list->length);
  }
  if (property->type != HF_VALUE_NUMBER)
    return TRUE;

  const double old_value = hf_property_number(property, element);
  const double value = convert_value(model, element, property, old_value, from, to);
  if (isnan(value) || value == old_value)
    return TRUE;
  if (!hf_property_check_number(property, value, error))
    return FALSE;
  HF_MEMBER(double, property, hf_model_edit(model, element->key)) = value;
  return TRUE;
}

gboolean hf_model_convert_time(HfModel *model, HfTimeUnit unit, GError **error)
{
  const HfTimeUnit from = hf_model_root(model)->time_unit;
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    const HfTagInfo *info = hf_tag_info(tag);
    for (guint i = 0; i < hf_model_count(model, tag); i++) {
      for (guint n = 0; n < info->n_properties; n++) {
        const HfElement *element = hf_model_at(model, tag, i);
        if (hf_property_applies(&info->properties[n], hf_model_kind(model), element) &&
            !convert_property(model, element, &info->properties[n], from, unit, error))
          return FALSE;
      }
    }
  }
  hf_model_edit_root(model, hf_model_first(model, HF_TAG_ROOT))->time_unit = unit;
  hf_model_confirm(model, hf_model_first(model, HF_TAG_ROOT),
                   hf_property_find(HF_TAG_ROOT, "time-unit"));
  return TRUE;
}
