#include "model/parse.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/edit.h"
#include "model/element-private.h"
#include "model/error.h"
#include "model/kind.h"
#include "model/labels.h"
#include "model/quantity.h"
#include "model/target.h"
#include "model/units.h"

#define WHITE_SPACE " \t\r\n"

gboolean hf_property_check_number(const HfProperty *property, double value, GError **error)
{
  const gboolean above = (property->flags & HF_PROPERTY_ABOVE_MIN) != 0;
  const gboolean too_low = above ? value <= property->min : value < property->min;
  const gboolean fractional = property->flags & HF_PROPERTY_WHOLE && value != floor(value);
  if (isfinite(value) && !too_low && value <= property->max && !fractional)
    return TRUE;

  const HfNumberText given = hf_number_rounded(value, 12);
  const HfNumberText min = hf_number_rounded(property->min, 12);
  const HfNumberText max = hf_number_rounded(property->max, 12);
  if (!isfinite(value))
    return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not a number"), given.text);
  if (fractional)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is not a whole number"), given.text);
  if (property->min == 0 && property->max == 1)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is not between 0 and 1"), given.text);
  if (!too_low)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is above the limit of %s"), given.text, max.text);
  if (above)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is not above %s"), given.text, min.text);
  return hf_fail(error, HF_ERROR_INVALID, _("%s is below %s"), given.text, min.text);
}

static gboolean parse_choice(const HfProperty *property, const char *text, guint *choice,
                             GError **error)
{
  g_autoptr(GString) all = g_string_new(NULL);
  for (guint i = 0; property->choices[i].name; i++) {
    if (g_ascii_strcasecmp(property->choices[i].name, text) == 0) {
      *choice = i;
      return TRUE;
    }
    g_string_append_printf(all, "%s%s", i > 0 ? ", " : "", property->choices[i].name);
  }
  return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not one of %s"), text, all->str);
}

static gboolean parse_reference(const HfProperty *property, HfKind kind, const char *id,
                                const HfNames *names, HfKey *key, GError **error)
{
  const HfKey found = hf_names_lookup(names, id);
  if (!hf_tag_set_has(property->refers_to, hf_key_tag(found))) {
    g_autofree char *wanted = hf_tag_set_text(property->refers_to, kind);
    return hf_fail(error, HF_ERROR_INVALID, _("there is no %s with the id “%s”"), wanted, id);
  }
  *key = found;
  return TRUE;
}

static gboolean parse_references(const HfProperty *property, HfKind kind, const char *text,
                                 const HfNames *names, const HfKeyList **list, GError **error)
{
  g_auto(GStrv) words = g_strsplit_set(text, WHITE_SPACE, -1);
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (char **word = words; *word; word++) {
    HfKey key = HF_NO_KEY;
    if (**word == '\0')
      continue;
    if (!parse_reference(property, kind, *word, names, &key, error))
      return FALSE;
    if (g_hash_table_add(seen, GUINT_TO_POINTER(key)))
      g_array_append_val(keys, key);
  }
  hf_assign_keys(list, (const HfKey *)keys->data, keys->len);
  return TRUE;
}

static gboolean parse_numbers(const char *text, HfDecimalMark mark, const HfNumberList **list,
                              GError **error)
{
  g_auto(GStrv) words = g_strsplit_set(text, WHITE_SPACE ";", -1);
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  for (char **word = words; *word; word++) {
    double number = 0;
    if (**word == '\0')
      continue;
    if (!hf_number_parse(*word, mark, &number, error))
      return FALSE;
    g_array_append_val(numbers, number);
  }
  hf_assign_numbers(list, (const double *)numbers->data, numbers->len);
  return TRUE;
}

gboolean hf_property_refers(const HfProperty *property)
{
  return property->type == HF_VALUE_REFERENCE || property->type == HF_VALUE_REFERENCES ||
         property->type == HF_VALUE_TARGET;
}

gboolean hf_property_parse(const HfProperty *property, const HfModel *model, HfElement *element,
                           const char *text, HfDecimalMark mark, const HfNames *names,
                           GError **error)
{
  g_autofree char *word = g_strstrip(g_strdup(text));
  double number = 0;
  switch (property->type) {
  case HF_VALUE_ID:
    if (!hf_id_is_valid(word))
      return hf_fail(error, HF_ERROR_INVALID,
                     _("“%s” cannot be an id, which is one word without white space"), text);
    hf_assign_text(&element->id, word);
    return TRUE;
  case HF_VALUE_TEXT:
    hf_assign_text(&HF_MEMBER(const char *, property, element), text);
    return TRUE;
  case HF_VALUE_NUMBER:
    if (!hf_number_parse(word, mark, &number, error) ||
        !hf_property_check_number(property, number, error))
      return FALSE;
    HF_MEMBER(double, property, element) = number;
    return TRUE;
  case HF_VALUE_CHOICE:
    return parse_choice(property, word, &HF_MEMBER(guint, property, element), error);
  case HF_VALUE_REFERENCE:
    return parse_reference(property, hf_model_kind(model), word, names,
                           &HF_MEMBER(HfKey, property, element), error);
  case HF_VALUE_TARGET:
    HF_MEMBER(HfKey, property, element) = hf_target_find(model, word, error);
    return HF_MEMBER(HfKey, property, element) != HF_NO_KEY;
  case HF_VALUE_REFERENCES:
    return parse_references(property, hf_model_kind(model), word, names,
                            &HF_MEMBER(const HfKeyList *, property, element), error);
  case HF_VALUE_NUMBERS:
    return parse_numbers(word, mark, &HF_MEMBER(const HfNumberList *, property, element), error);
  }
  g_assert_not_reached();
}

static gboolean parse_quantity(const HfProperty *property, const HfModel *model,
                               const HfElement *element, const char *text, HfDecimalMark mark,
                               double *value, GError **error)
{
  const HfAxis *axis = property->flags & HF_PROPERTY_WHOLE ? NULL : hf_as_axis(element);
  const HfDimension dimension =
      axis ? hf_axis_dimension(model, axis) : hf_property_dimension(property, model, element);
  /* Only a share can be a percentage. */
  if (dimension == HF_DIMENSION_NONE && property->type == HF_VALUE_NUMBER && !axis &&
      property->max != 1)
    return hf_number_parse(text, mark, value, error);
  return hf_quantity_parse(text, dimension, hf_model_root(model)->time_unit, mark, value, error);
}

/* Semicolons part the values; so do spaces, where they are not within one. */
static gboolean parse_quantities(const HfProperty *property, const HfModel *model,
                                 HfElement *element, const char *text, HfDecimalMark mark,
                                 GError **error)
{
  g_auto(GStrv) parts = g_strsplit(text, ";", -1);
  g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
  for (char **part = parts; *part; part++) {
    double number = 0;
    if (parse_quantity(property, model, element, *part, mark, &number, NULL)) {
      g_array_append_val(numbers, number);
      continue;
    }
    g_auto(GStrv) words = g_strsplit_set(*part, WHITE_SPACE, -1);
    for (char **word = words; *word; word++) {
      if (**word && !parse_quantity(property, model, element, *word, mark, &number, error))
        return FALSE;
      if (**word)
        g_array_append_val(numbers, number);
    }
  }
  hf_assign_numbers(&HF_MEMBER(const HfNumberList *, property, element),
                    (const double *)numbers->data, numbers->len);
  return TRUE;
}

gboolean hf_property_parse_typed(const HfProperty *property, const HfModel *model,
                                 HfElement *element, const char *text, HfDecimalMark mark,
                                 GError **error)
{
  g_autofree char *word = g_strstrip(g_strdup(text));
  g_autoptr(GArray) keys = NULL;
  double number = 0;
  switch (property->type) {
  case HF_VALUE_NUMBER:
    if (!parse_quantity(property, model, element, word, mark, &number, error) ||
        !hf_property_check_number(property, number, error))
      return FALSE;
    HF_MEMBER(double, property, element) = number;
    return TRUE;
  case HF_VALUE_NUMBERS:
    return parse_quantities(property, model, element, word, mark, error);
  case HF_VALUE_REFERENCE:
    HF_MEMBER(HfKey, property, element) =
        hf_label_find_among(model, property->refers_to, word, error);
    return HF_MEMBER(HfKey, property, element) != HF_NO_KEY;
  case HF_VALUE_REFERENCES:
    keys = hf_label_find_all(model, property->refers_to, word, error);
    if (keys)
      hf_assign_keys(&HF_MEMBER(const HfKeyList *, property, element), (const HfKey *)keys->data,
                     keys->len);
    return keys != NULL;
  default:
    return hf_property_parse(property, model, element, text, mark, NULL, error);
  }
}

gboolean hf_element_check(const HfModel *model, const HfElement *element, GError **error)
{
  const HfNode *node = hf_as_node(element);
  const HfKind kind = hf_model_kind(model);
  if (node && !hf_kind_allows_role(kind, node->role))
    return hf_fail(error, HF_ERROR_INVALID, "%s", _(hf_kind_info(kind)->role_rule));
  const HfLink *link = hf_as_link(element);
  if (link && link->from == link->to)
    return hf_fail(error, HF_ERROR_INVALID, _("“from” and “to” are the same node, %s"),
                   hf_model_get(model, link->from)->id);
  const HfCopy *copy = hf_as_copy(element);
  if (copy && hf_model_get_node(model, copy->node)->role != HF_ROLE_SERVER)
    return hf_fail(error, HF_ERROR_INVALID, _("the node %s is no server, so it cannot hold a copy"),
                   hf_model_get(model, copy->node)->id);
  return TRUE;
}
