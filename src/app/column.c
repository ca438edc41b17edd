#include "app/column.h"

#include <glib/gi18n.h>

#include "model/edit.h"
#include "model/kind.h"
#include "model/number.h"
#include "model/units.h"
#include "model/value.h"

/* The element's own property of the column's name, or NULL. */
static const HfProperty *own_property(const HfColumn *column, const HfModel *model,
                                      const HfElement *element)
{
  const HfProperty *property = hf_property_find(hf_key_tag(element->key), column->property->name);
  return property && hf_property_applies(property, hf_model_kind(model), element) ? property : NULL;
}

static char *property_unit(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  const HfDimension dimension = element ? hf_property_dimension(column->property, model, element)
                                        : column->property->dimension;
  return hf_dimension_symbol(dimension, hf_model_root(model)->time_unit);
}

static char *property_text(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  const HfProperty *property = own_property(column, model, element);
  return property ? hf_property_text(property, model, element, HF_SPELL_FOR_PEOPLE) : NULL;
}

static gboolean property_set(const HfColumn *column, HfModel *model, HfKey key, const char *text,
                             GError **error)
{
  const HfProperty *property = own_property(column, model, hf_model_get(model, key));
  return hf_model_set_text(model, key, property, text, error);
}

HfColumn hf_column_for(const HfProperty *property)
{
  return (HfColumn){.label = property->label,
                    .unit = property_unit,
                    .text = property_text,
                    .set = property_set,
                    .is_number = property->type == HF_VALUE_NUMBER,
                    .property = property};
}

static char *rate_unit(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  if (column->variant == HF_RATE_FIT || column->variant == HF_RATE_ANNUAL)
    return g_strdup(column->variant == HF_RATE_ANNUAL ? "%" : "");
  return hf_dimension_symbol(column->variant == HF_RATE_MTBF ? HF_DIMENSION_TIME
                                                             : HF_DIMENSION_RATE,
                             hf_model_root(model)->time_unit);
}

static char *rate_text(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  const HfProperty *rate = own_property(column, model, element);
  if (!rate)
    return NULL;
  const HfProperty *instead =
      rate->excludes ? hf_property_find(hf_key_tag(element->key), rate->excludes) : NULL;
  if (instead && !hf_property_is_default(instead, element))
    return g_strdup("");
  return hf_rate_text(hf_property_number(rate, element), column->variant,
                      hf_model_root(model)->time_unit);
}

static gboolean rate_set(const HfColumn *column, HfModel *model, HfKey key, const char *text,
                         GError **error)
{
  const HfProperty *property = own_property(column, model, hf_model_get(model, key));
  double rate = 0;
  if (!hf_rate_parse(text, column->variant, hf_model_root(model)->time_unit, &rate, error) ||
      !hf_model_set_number(model, key, property, rate, error))
    return FALSE;
  /* A rate of 0 that was typed replaces a reliability too. */
  const HfProperty *instead =
      property->excludes ? hf_property_find(hf_key_tag(key), property->excludes) : NULL;
  return !instead || *text == '\0' || hf_model_set_text(model, key, instead, "", error);
}

HfColumn hf_column_for_rate(HfRateForm form)
{
  static const char *const labels[HF_N_RATE_FORMS] = {
      N_("Failure rate"),
      /* Translators: mean time between failures. */
      N_("MTBF"),
      /* Translators: failures in time, which is failures in a thousand million hours. */
      N_("FIT"), N_("Annual failure rate")};
  return (HfColumn){.label = labels[form],
                    .unit = rate_unit,
                    .text = rate_text,
                    .set = rate_set,
                    .is_number = TRUE,
                    .property = hf_property_find(HF_TAG_NODE, "failure-rate"),
                    .variant = form};
}

const char *hf_element_type_label(const HfModel *model, const HfElement *element)
{
  const HfNode *node = hf_as_node(element);
  const char *node_label = hf_kind_info(hf_model_kind(model))->node_label;
  if (node && node_label)
    return _(node_label);
  if (node)
    return _(hf_property_find(HF_TAG_NODE, "role")->choices[node->role].label);
  return _(hf_tag_info(hf_key_tag(element->key))->label);
}

char *hf_element_display_name(const HfModel *model, const HfElement *element)
{
  if (element->id)
    return g_strdup(hf_element_name(element));
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));
  if (info->n_properties < 2 || info->properties[0].type != HF_VALUE_REFERENCE)
    return NULL;
  const HfElement *first = hf_model_get(model, hf_property_key(&info->properties[0], element));
  const HfElement *second = hf_model_get(model, hf_property_key(&info->properties[1], element));
  /* Translators: a task's copy on a server. */
  return g_strdup_printf(hf_as_dependency(element) ? "%s → %s" : _("%s on %s"),
                         hf_element_name(first), hf_element_name(second));
}

static char *no_unit(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  return g_strdup("");
}

static char *name_text(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  const HfLink *link = hf_as_link(element);
  if (!link)
    return hf_element_display_name(model, element);
  return g_strdup_printf("%s (%s – %s)", hf_element_name(element),
                         hf_element_name(hf_model_get(model, link->from)),
                         hf_element_name(hf_model_get(model, link->to)));
}

static char *type_text(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  return g_strdup(hf_element_type_label(model, element));
}

HfColumn hf_column_for_name(void)
{
  return (HfColumn){.label = N_("Element"), .unit = no_unit, .text = name_text};
}

HfColumn hf_column_for_type(void)
{
  return (HfColumn){.label = N_("Type"), .unit = no_unit, .text = type_text};
}
