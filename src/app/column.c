#include "app/column.h"

#include <glib/gi18n.h>

#include "io/import/members.h"
#include "model/edit.h"
#include "model/kind.h"
#include "model/number.h"
#include "model/risks.h"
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
  if (property && property->flags & HF_PROPERTY_AGEING &&
      !isnan(hf_element_life(element).reliability))
    return NULL;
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

/* For each label of a member, the number of elements that have it as their label or id. */
static GHashTable *count_bearers(const HfModel *model, const HfKeyList *members)
{
  GHashTable *counts = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < members->length; i++)
    if (hf_model_get(model, members->items[i])->label)
      g_hash_table_insert(counts, (char *)hf_model_get(model, members->items[i])->label, NULL);
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS && g_hash_table_size(counts) > 0; tag++) {
    for (guint i = 0; hf_tag_set_has(HF_RISK_MEMBERS, tag) && i < hf_model_count(model, tag); i++) {
      const char *names[] = {hf_model_at(model, tag, i)->id, hf_model_at(model, tag, i)->label};
      gpointer count = NULL;
      for (guint n = 0; n < 2; n++)
        if (names[n] && g_hash_table_lookup_extended(counts, names[n], NULL, &count))
          g_hash_table_insert(counts, (char *)names[n],
                              GUINT_TO_POINTER(GPOINTER_TO_UINT(count) + 1));
    }
  }
  return counts;
}

static gboolean is_plain(const char *name)
{
  return !strpbrk(name, ",;|()[]'\"\t\r\n") && *name != ' ' && !g_str_has_suffix(name, " ");
}

static gboolean reads_back(const char *label, GHashTable *counts)
{
  return label && GPOINTER_TO_UINT(g_hash_table_lookup(counts, label)) == 1 && is_plain(label);
}

/* “Bonn–Ulm”, or NULL unless that reads back as this link alone. */
static char *name_by_ends(const HfModel *model, const HfMemberIndex *index, const HfLink *link)
{
  const HfElement *from = hf_model_get(model, link->from), *to = hf_model_get(model, link->to);
  g_autofree char *name = g_strdup_printf("%s–%s", from->label ? from->label : from->id,
                                          to->label ? to->label : to->id);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(HfKey));
  if (!is_plain(name) || !hf_member_index_find(index, name, found, NULL, NULL) || found->len != 1 ||
      g_array_index(found, HfKey, 0) != link->base.key)
    return NULL;
  return g_steal_pointer(&name);
}

static char *members_text(const HfColumn *column, const HfModel *model, const HfElement *element)
{
  const HfKeyList *members = hf_as_risk(element)->members;
  g_autoptr(GHashTable) counts = count_bearers(model, members);
  g_autoptr(HfMemberIndex) index = NULL;
  GString *text = g_string_new(NULL);
  for (guint i = 0; i < members->length; i++) {
    const HfElement *member = hf_model_get(model, members->items[i]);
    const char *name = reads_back(member->label, counts) ? member->label : NULL;
    g_autofree char *ends = NULL;
    if (!name && hf_as_link(member)) {
      index = index ? index : hf_member_index_new(model);
      name = ends = name_by_ends(model, index, hf_as_link(member));
    }
    g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", name ? name : member->id);
  }
  return g_string_free(text, FALSE);
}

static gboolean members_set(const HfColumn *column, HfModel *model, HfKey key, const char *text,
                            GError **error)
{
  g_autoptr(HfMemberIndex) index = hf_member_index_new(model);
  g_autoptr(GArray) members = g_array_sized_new(FALSE, FALSE, sizeof(HfKey), 1);
  if (!hf_member_index_find(index, text, members, NULL, error))
    return FALSE;
  hf_assign_keys(&hf_model_edit_risk(model, key)->members, NULL, 0);
  hf_risk_add_members(model, key, &g_array_index(members, HfKey, 0), members->len);
  return TRUE;
}

HfColumn hf_column_for_members(void)
{
  HfColumn column = hf_column_for(hf_property_find(HF_TAG_RISK, "members"));
  column.text = members_text;
  column.set = members_set;
  return column;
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
  return hf_rate_text(hf_element_life(element), column->variant, hf_model_root(model)->time_unit);
}

static gboolean rate_set(const HfColumn *column, HfModel *model, HfKey key, const char *text,
                         GError **error)
{
  const HfProperty *property = own_property(column, model, hf_model_get(model, key));
  HfLife life = hf_element_life(hf_model_get(model, key));
  if (!hf_rate_parse(text, column->variant, hf_model_root(model)->time_unit, &life, error) ||
      !hf_model_set_number(model, key, property, life.rate, error))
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
