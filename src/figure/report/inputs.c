#include "figure/report/inputs.h"

#include <glib/gi18n.h>

#include "model/assumed.h"
#include "model/life.h"
#include "model/units.h"
#include "model/value.h"

/* Whether another property is given in its stead, as a reliability for a failure rate. */
static gboolean is_replaced(const HfProperty *property, const HfElement *element)
{
  if (property->flags & HF_PROPERTY_AGEING)
    return !isnan(hf_element_life(element).reliability);
  return property->excludes &&
         !hf_property_is_default(hf_property_find(hf_key_tag(element->key), property->excludes),
                                 element);
}

static char *value_text(const HfProperty *property, const HfModel *model, const HfElement *element)
{
  if (!hf_property_applies(property, hf_model_kind(model), element) ||
      is_replaced(property, element))
    return g_strdup("");
  if (property->type == HF_VALUE_CHOICE)
    return g_strdup(_(property->choices[hf_property_choice(property, element)].label));
  return hf_property_text(property, model, element, HF_SPELL_FOR_PEOPLE);
}

static gboolean is_given(const HfProperty *property, const HfModel *model, HfTag tag, guint n_rows)
{
  for (guint i = 0; !(property->flags & HF_PROPERTY_POSITION) && i < n_rows; i++) {
    const HfElement *element = hf_model_at(model, tag, i);
    g_autofree char *text = value_text(property, model, element);

    if (*text &&
        !(property->flags & HF_PROPERTY_AGEING && hf_property_is_default(property, element)))
      return TRUE;
  }
  return FALSE;
}

/* What an element is a part of, where its tag leaves that open: a copy's strategy, or the curve
 * that a constant or a point describes. NULL otherwise. */
static const char *owner_of(const HfModel *model, const HfElement *element)
{
  const HfElement *parent = hf_model_get(model, element->parent);

  for (; parent; parent = hf_model_get(model, parent->parent)) {
    const HfTagInfo *info = hf_tag_info(hf_key_tag(parent->key));

    if (parent->id)
      return hf_element_name(parent);
    if (hf_key_tag(parent->parent) == HF_TAG_SERVER)
      return _(info->label);
  }
  return NULL;
}

/* The unit of a column, or NULL where its rows disagree. */
static char *shared_unit(const HfProperty *property, const HfModel *model, HfTag tag, guint n_rows)
{
  HfDimension dimension = hf_property_dimension(property, model, hf_model_at(model, tag, 0));

  for (guint i = 1; i < n_rows; i++)
    if (hf_property_dimension(property, model, hf_model_at(model, tag, i)) != dimension)
      return NULL;
  return hf_dimension_symbol(dimension, hf_model_root(model)->time_unit);
}

HfTable *hf_inputs_table(const HfModel *model, HfTag tag, guint max_rows)
{
  const HfTagInfo *info = hf_tag_info(tag);
  guint n_rows = MIN(hf_model_count(model, tag), max_rows);
  g_autoptr(GPtrArray) shown = g_ptr_array_new();

  for (guint p = 0; p < info->n_properties; p++)
    if (is_given(&info->properties[p], model, tag, n_rows))
      g_ptr_array_add(shown, (gpointer)&info->properties[p]);
  if (shown->len == 0)
    return NULL;

  HfTable *table = hf_table_new();
  gboolean owned = owner_of(model, hf_model_at(model, tag, 0)) != NULL;

  if (owned)
    hf_table_add_column(table, _("Part of"), NULL);
  for (guint p = 0; p < shown->len; p++) {
    const HfProperty *property = shown->pdata[p];
    g_autofree char *unit = shared_unit(property, model, tag, n_rows);

    hf_table_add_column(table, _(property->label), unit);
  }
  for (guint i = 0; i < n_rows; i++) {
    const HfElement *element = hf_model_at(model, tag, i);

    hf_table_add_row(table);
    if (owned)
      hf_table_add_text(table, owner_of(model, element));
    for (guint p = 0; p < shown->len; p++) {
      const HfProperty *property = shown->pdata[p];
      g_autofree char *text = value_text(property, model, element);
      g_autofree char *marked =
          g_strconcat(text, *text && hf_is_assumed(element, property) ? "*" : "", NULL);

      if (property->type == HF_VALUE_NUMBER && *text)
        hf_table_add_number_as(table, hf_property_number(property, element), marked);
      else
        hf_table_add_text(table, marked);
    }
  }
  return table;
}
