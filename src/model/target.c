#include "model/target.h"

#include <glib/gi18n.h>

#include "model/edit.h"
#include "model/error.h"
#include "model/labels.h"
#include "model/value.h"

/* What stands between the ids of the two elements that one of this tag joins, or 0. */
static char joiner(HfTag tag)
{
  if (tag == HF_TAG_DEPENDENCY)
    return '>';
  return tag == HF_TAG_COPY || tag == HF_TAG_REPLICA ? '@' : '\0';
}

static const char *end_id(const HfModel *model, const HfElement *element, guint end)
{
  const HfProperty *property = &hf_tag_info(hf_key_tag(element->key))->properties[end];
  return hf_model_get(model, hf_property_key(property, element))->id;
}

char *hf_target_name(const HfModel *model, HfKey key)
{
  const HfElement *element = hf_model_get(model, key);
  const HfTag tag = hf_key_tag(key);
  if (element->id)
    return g_strdup(element->id);
  if (joiner(tag))
    return g_strdup_printf("%s%c%s", end_id(model, element, 0), joiner(tag),
                           end_id(model, element, 1));
  const char *name = hf_tag_info(tag)->name;
  if (hf_model_count(model, tag) == 1 && !hf_model_find_id(model, name))
    return g_strdup(name);
  return g_strdup_printf("%s[%u]", name, hf_model_index(model, key) + 1);
}

static HfKey find_joined(const HfModel *model, const char *target)
{
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    for (guint i = 0; joiner(tag) && i < hf_model_count(model, tag); i++) {
      const HfElement *element = hf_model_at(model, tag, i);
      const char *first = end_id(model, element, 0);
      const gsize length = strlen(first);
      if (g_str_has_prefix(target, first) && target[length] == joiner(tag) &&
          g_str_equal(target + length + 1, end_id(model, element, 1)))
        return element->key;
    }
  }
  return HF_NO_KEY;
}

static HfKey find_numbered(const HfModel *model, const char *target)
{
  const char *bracket = strchr(target, '[');
  if (!bracket || !g_str_has_suffix(bracket, "]"))
    return HF_NO_KEY;
  g_autofree char *name = g_strndup(target, bracket - target);
  g_autofree char *digits = g_strndup(bracket + 1, strlen(bracket) - 2);
  const HfTag tag = hf_tag_find(name);
  guint64 number = 0;
  if (hf_model_count(model, tag) == 0 ||
      !g_ascii_string_to_unsigned(digits, 10, 1, hf_model_count(model, tag), &number, NULL))
    return HF_NO_KEY;
  return hf_model_at(model, tag, (guint)number - 1)->key;
}

HfKey hf_target_find(const HfModel *model, const char *target, GError **error)
{
  const HfElement *named = hf_model_find_id(model, target);
  if (named)
    return named->key;
  const HfTag tag = hf_tag_find(target);
  if (hf_model_count(model, tag) == 1)
    return hf_model_first(model, tag);
  if (hf_model_count(model, tag) > 1) {
    hf_fail(error, HF_ERROR_INVALID,
            _("there are several <%s> elements; name one by its id, or as %s[1]"), target, target);
    return HF_NO_KEY;
  }
  HfKey key = find_joined(model, target);
  if (key == HF_NO_KEY)
    key = find_numbered(model, target);
  return key != HF_NO_KEY ? key : hf_label_find(model, HF_TAG_NONE, target, error);
}

gboolean hf_target_find_property(const HfModel *model, const char *text, HfKey *key,
                                 const HfProperty **property, GError **error)
{
  const char *dot = strrchr(text, '.');
  if (!dot)
    return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not of the form TARGET.ATTRIBUTE"), text);
  g_autofree char *target = g_strndup(text, dot - text);
  *key = hf_target_find(model, target, error);
  if (*key == HF_NO_KEY)
    return FALSE;
  while (!(*property = hf_property_find(hf_key_tag(*key), dot + 1))) {
    g_autoptr(GArray) children = hf_model_children(model, *key);
    if (children->len != 1)
      break;
    *key = g_array_index(children, HfKey, 0);
  }
  if (*property && hf_property_applies(*property, hf_model_kind(model), hf_model_get(model, *key)))
    return TRUE;
  return hf_fail(error, HF_ERROR_INVALID, _("%s has no attribute “%s”"), target, dot + 1);
}

gboolean hf_target_assign(HfModel *model, const char *assignment, GError **error)
{
  /* Both an id and a value may hold "=": take the first that follows something that exists. */
  g_autoptr(GError) first_error = NULL;
  for (const char *sign = strchr(assignment, '='); sign; sign = strchr(sign + 1, '=')) {
    g_autofree char *left = g_strndup(assignment, sign - assignment);
    HfKey key = HF_NO_KEY;
    const HfProperty *property = NULL;
    if (hf_target_find_property(model, left, &key, &property, first_error ? NULL : &first_error))
      return hf_model_set_text_marked(model, key, property, sign + 1, HF_DECIMAL_POINT, error);
  }
  if (!first_error)
    return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not of the form TARGET.ATTRIBUTE=VALUE"),
                   assignment);
  g_propagate_error(error, g_steal_pointer(&first_error));
  return FALSE;
}
