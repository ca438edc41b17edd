#include "model/edit.h"

#include <glib/gi18n.h>

#include "model/assumed.h"
#include "model/element-private.h"
#include "model/error.h"
#include "model/graph.h"
#include "model/parse.h"
#include "model/value.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfElement, hf_element_unref)

void hf_model_confirm(HfModel *model, HfKey key, const HfProperty *property)
{
  if (hf_is_assumed(hf_model_get(model, key), property))
    hf_set_assumed(hf_model_edit(model, key), property, FALSE);
  const HfElement *root = &hf_model_root(model)->base;
  /* Whoever gives a time or a rate gives it in the model's unit, which is then no guess. */
  if (root->assumed &&
      (property->dimension == HF_DIMENSION_TIME || property->dimension == HF_DIMENSION_RATE))
    hf_set_assumed(hf_model_edit(model, root->key), hf_property_find(HF_TAG_ROOT, "time-unit"),
                   FALSE);
}

/* Puts the other properties in line with one that has changed. */
static void settle(HfModel *model, HfElement *element, const HfProperty *changed, gboolean given)
{
  const HfTag tag = hf_key_tag(element->key);
  if (changed->excludes && given)
    hf_element_reset(element, hf_property_find(tag, changed->excludes));
  const HfTagInfo *info = hf_tag_info(tag);
  for (guint i = 0; changed->type == HF_VALUE_CHOICE && i < info->n_properties; i++)
    if (!hf_property_applies(&info->properties[i], hf_model_kind(model), element))
      hf_element_reset(element, &info->properties[i]);
  hf_model_confirm(model, element->key, changed);
}

gboolean hf_model_set_number(HfModel *model, HfKey key, const HfProperty *property, double value,
                             GError **error)
{
  g_assert(property->type == HF_VALUE_NUMBER);
  if (!hf_property_check_number(property, value, error))
    return FALSE;
  HfElement *element = hf_model_edit(model, key);
  HF_MEMBER(double, property, element) = value;
  settle(model, element, property, !hf_property_is_default(property, element));
  return TRUE;
}

/* Whether another element with the same parent joins the same two elements. */
static gboolean has_twin(const HfModel *model, const HfElement *element)
{
  const HfTag tag = hf_key_tag(element->key);
  const HfProperty *ends = hf_tag_info(tag)->properties;
  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    const HfElement *other = hf_model_at(model, tag, i);
    if (other->key != element->key && other->parent == element->parent &&
        hf_property_equal(&ends[0], other, element) && hf_property_equal(&ends[1], other, element))
      return TRUE;
  }
  return FALSE;
}

/* Whether the model could still be opened if `trial` took the place of its original. */
static gboolean check_in_place(const HfModel *model, const HfElement *trial,
                               const HfProperty *property, GError **error)
{
  const HfTag tag = hf_key_tag(trial->key);
  if (property->type == HF_VALUE_ID) {
    const HfElement *holder = hf_model_find_id(model, trial->id);
    if (holder && holder->key != trial->key)
      return hf_fail(error, HF_ERROR_INVALID, _("the id “%s” is already in use"), trial->id);
  }
  const HfNode *node = hf_as_node(trial);
  if (node && node->role != HF_ROLE_SERVER)
    for (guint i = 0; i < hf_model_count(model, HF_TAG_COPY); i++)
      if (hf_model_copy_at(model, i)->node == trial->key)
        return hf_fail(error, HF_ERROR_INVALID, _("%s holds copies, so it must stay a server"),
                       trial->id);
  if (property->type == HF_VALUE_REFERENCE && (tag == HF_TAG_COPY || tag == HF_TAG_DEPENDENCY) &&
      has_twin(model, trial))
    return hf_fail(error, HF_ERROR_INVALID, _("there is already such a <%s>"),
                   hf_tag_info(tag)->name);
  if (property->type == HF_VALUE_REFERENCE && tag == HF_TAG_DEPENDENCY) {
    g_autoptr(HfModel) changed = hf_model_copy(model);
    hf_element_take_over(hf_model_edit(changed, trial->key), trial, property);
    g_autofree char *cycle = hf_workflow_find_cycle(changed, NULL);
    if (cycle)
      return hf_fail(error, HF_ERROR_INVALID, _("the dependencies form a cycle: %s"), cycle);
  }
  return hf_element_check(model, trial, error);
}

static gboolean is_blank(const char *text)
{
  return text[strspn(text, " \t\r\n")] == '\0';
}

gboolean hf_model_set_text_marked(HfModel *model, HfKey key, const HfProperty *property,
                                  const char *text, HfDecimalMark mark, GError **error)
{
  g_autoptr(HfElement) trial = hf_element_clone(hf_model_get(model, key));
  const gboolean is_list =
      property->type == HF_VALUE_REFERENCES || property->type == HF_VALUE_NUMBERS;
  if (is_blank(text) && property->flags & HF_PROPERTY_REQUIRED && !is_list)
    return hf_fail(error, HF_ERROR_INVALID, _("a value is needed"));
  if (is_blank(text))
    hf_element_reset(trial, property);
  else if (!hf_property_parse_typed(property, model, trial, text, mark, error))
    return FALSE;
  if (property->type != HF_VALUE_NUMBER && !check_in_place(model, trial, property, error))
    return FALSE;

  HfElement *element = hf_model_edit(model, key);
  hf_element_take_over(element, trial, property);
  settle(model, element, property, !is_blank(text));
  return TRUE;
}

gboolean hf_model_set_text(HfModel *model, HfKey key, const HfProperty *property, const char *text,
                           GError **error)
{
  return hf_model_set_text_marked(model, key, property, text, hf_locale_decimal_mark(), error);
}

HfElement *hf_model_add_named(HfModel *model, HfTag tag, const char *prefix)
{
  g_autoptr(HfNames) names = hf_names_new(model);
  HfElement *element = hf_model_add(model, tag, HF_NO_KEY);
  hf_names_assign_next(names, element, prefix);
  return element;
}

HfElement *hf_model_add_like(HfModel *model, const HfElement *original, HfKey parent)
{
  const HfTag tag = hf_key_tag(original->key);
  const HfTagInfo *info = hf_tag_info(tag);
  HfElement *element = hf_model_add(model, tag, parent);
  for (guint i = 0; i < info->n_properties; i++)
    if (hf_property_applies(&info->properties[i], hf_model_kind(model), original))
      hf_element_take_over(element, original, &info->properties[i]);
  return element;
}
