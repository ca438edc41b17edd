#include "model/value.h"

#include <math.h>

#include "model/element-private.h"
#include "model/number.h"
#include "model/target.h"

double hf_property_number(const HfProperty *property, const HfElement *element)
{
  return HF_MEMBER(double, property, element);
}

guint hf_property_choice(const HfProperty *property, const HfElement *element)
{
  return HF_MEMBER(guint, property, element);
}

HfKey hf_property_key(const HfProperty *property, const HfElement *element)
{
  return HF_MEMBER(HfKey, property, element);
}

const char *hf_property_string(const HfProperty *property, const HfElement *element)
{
  return HF_MEMBER(const char *, property, element);
}

const HfKeyList *hf_property_keys(const HfProperty *property, const HfElement *element)
{
  return HF_MEMBER(const HfKeyList *, property, element);
}

const HfNumberList *hf_property_numbers(const HfProperty *property, const HfElement *element)
{
  return HF_MEMBER(const HfNumberList *, property, element);
}

static gboolean same_number(double a, double b)
{
  return a == b || (isnan(a) && isnan(b));
}

gboolean hf_property_is_default(const HfProperty *property, const HfElement *element)
{
  switch (property->type) {
  case HF_VALUE_ID:
  case HF_VALUE_TEXT:
    return hf_property_string(property, element) == NULL;
  case HF_VALUE_NUMBER:
    return same_number(hf_property_number(property, element), property->initial);
  case HF_VALUE_CHOICE:
    return hf_property_choice(property, element) == (guint)property->initial;
  case HF_VALUE_REFERENCE:
  case HF_VALUE_TARGET:
    return hf_property_key(property, element) == HF_NO_KEY;
  case HF_VALUE_REFERENCES:
    return hf_property_keys(property, element)->length == 0;
  case HF_VALUE_NUMBERS:
    return hf_property_numbers(property, element)->length == 0;
  }
  g_assert_not_reached();
}

static gboolean same_keys(const HfKeyList *a, const HfKeyList *b)
{
  return a->length == b->length && memcmp(a->items, b->items, a->length * sizeof(HfKey)) == 0;
}

static gboolean same_numbers(const HfNumberList *a, const HfNumberList *b)
{
  for (guint i = 0; i < MIN(a->length, b->length); i++)
    if (a->items[i] != b->items[i])
      return FALSE;
  return a->length == b->length;
}

gboolean hf_property_equal(const HfProperty *property, const HfElement *a, const HfElement *b)
{
  switch (property->type) {
  case HF_VALUE_ID:
  case HF_VALUE_TEXT:
    return g_strcmp0(hf_property_string(property, a), hf_property_string(property, b)) == 0;
  case HF_VALUE_NUMBER:
    return same_number(hf_property_number(property, a), hf_property_number(property, b));
  case HF_VALUE_CHOICE:
    return hf_property_choice(property, a) == hf_property_choice(property, b);
  case HF_VALUE_REFERENCE:
  case HF_VALUE_TARGET:
    return hf_property_key(property, a) == hf_property_key(property, b);
  case HF_VALUE_REFERENCES:
    return same_keys(hf_property_keys(property, a), hf_property_keys(property, b));
  case HF_VALUE_NUMBERS:
    return same_numbers(hf_property_numbers(property, a), hf_property_numbers(property, b));
  }
  g_assert_not_reached();
}

static void append_word(GString *text, const char *word)
{
  if (text->len > 0)
    g_string_append_c(text, ' ');
  g_string_append(text, word);
}

static void append_number(GString *text, double value, HfSpelling spelling)
{
  /* Twelve digits hide the rounding that a change of unit leaves. */
  const HfNumberText number =
      spelling == HF_SPELL_FOR_FILES ? hf_number_exact(value) : hf_number_rounded(value, 12);
  append_word(text, number.text);
}

char *hf_property_text(const HfProperty *property, const HfModel *model, const HfElement *element,
                       HfSpelling spelling)
{
  GString *text = g_string_new(NULL);
  switch (property->type) {
  case HF_VALUE_ID:
  case HF_VALUE_TEXT:
    if (hf_property_string(property, element))
      append_word(text, hf_property_string(property, element));
    break;
  case HF_VALUE_NUMBER:
    if (!isnan(hf_property_number(property, element)))
      append_number(text, hf_property_number(property, element), spelling);
    break;
  case HF_VALUE_CHOICE:
    append_word(text, property->choices[hf_property_choice(property, element)].name);
    break;
  case HF_VALUE_REFERENCE:
  case HF_VALUE_TARGET:
    if (hf_property_key(property, element) != HF_NO_KEY) {
      g_autofree char *name = hf_target_name(model, hf_property_key(property, element));
      append_word(text, name);
    }
    break;
  case HF_VALUE_REFERENCES:
    for (guint i = 0; i < hf_property_keys(property, element)->length; i++)
      append_word(text, hf_model_get(model, hf_property_keys(property, element)->items[i])->id);
    break;
  case HF_VALUE_NUMBERS:
    for (guint i = 0; i < hf_property_numbers(property, element)->length; i++)
      append_number(text, hf_property_numbers(property, element)->items[i], spelling);
    break;
  }
  return g_string_free(text, FALSE);
}

static gboolean same_list(const HfModel *a, const HfModel *b, HfTag tag, HfPropertyFlags ignored)
{
  if (hf_model_shares(a, b, tag))
    return TRUE;
  if (hf_model_count(a, tag) != hf_model_count(b, tag))
    return FALSE;
  const HfTagInfo *info = hf_tag_info(tag);
  for (guint i = 0; i < hf_model_count(a, tag); i++) {
    const HfElement *first = hf_model_at(a, tag, i), *second = hf_model_at(b, tag, i);
    if (first->key != second->key || first->parent != second->parent ||
        first->assumed != second->assumed)
      return FALSE;
    for (guint n = 0; first != second && n < info->n_properties; n++)
      if (!(info->properties[n].flags & ignored) &&
          !hf_property_equal(&info->properties[n], first, second))
        return FALSE;
  }
  return TRUE;
}

gboolean hf_model_same_meaning(const HfModel *a, const HfModel *b)
{
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    if (tag != HF_TAG_SWEEP && tag != HF_TAG_AXIS && !same_list(a, b, tag, HF_PROPERTY_COSMETIC))
      return FALSE;
  return hf_model_kind(a) == hf_model_kind(b);
}

gboolean hf_model_equal(const HfModel *a, const HfModel *b)
{
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    if (!same_list(a, b, tag, 0))
      return FALSE;
  return hf_model_kind(a) == hf_model_kind(b);
}
