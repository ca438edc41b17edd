#include "model/element-private.h"

#include <math.h>

#include "model/assumed.h"
#include "model/edit.h"

gboolean hf_key_list_contains(const HfKeyList *list, HfKey key)
{
  for (guint i = 0; i < list->length; i++)
    if (list->items[i] == key)
      return TRUE;
  return FALSE;
}

/* Text, keys and numbers all live in reference-counted boxes. */
static gboolean is_boxed(const HfProperty *property)
{
  return property->type == HF_VALUE_ID || property->type == HF_VALUE_TEXT ||
         property->type == HF_VALUE_REFERENCES || property->type == HF_VALUE_NUMBERS;
}

static void release(gconstpointer box)
{
  if (box)
    g_atomic_rc_box_release((gpointer)box);
}

static gboolean xml_can_hold(gunichar c)
{
  return c >= ' ' ? c != 0xfffe && c != 0xffff : c == '\t' || c == '\n' || c == '\r';
}

void hf_assign_text(const char **member, const char *text)
{
  char *box = NULL;
  if (text && *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    char *end = box = g_atomic_rc_box_alloc(strlen(valid) + 1);
    for (const char *c = valid; *c; c = g_utf8_next_char(c)) {
      const gunichar character = g_utf8_get_char(c);
      end += g_unichar_to_utf8(xml_can_hold(character) ? character : '?', end);
    }
    *end = '\0';
  }
  release(*member);
  *member = box;
}

void hf_assign_keys(const HfKeyList **member, const HfKey *keys, guint n_keys)
{
  HfKeyList *list = g_atomic_rc_box_alloc(sizeof *list + n_keys * sizeof *keys);
  list->length = n_keys;
  for (guint i = 0; i < n_keys; i++)
    list->items[i] = keys[i];
  release(*member);
  *member = list;
}

void hf_assign_numbers(const HfNumberList **member, const double *numbers, guint n_numbers)
{
  HfNumberList *list = g_atomic_rc_box_alloc(sizeof *list + n_numbers * sizeof *numbers);
  list->length = n_numbers;
  for (guint i = 0; i < n_numbers; i++)
    list->items[i] = numbers[i];
  release(*member);
  *member = list;
}

void hf_element_reset(HfElement *element, const HfProperty *property)
{
  hf_set_assumed(element, property, FALSE);
  switch (property->type) {
  case HF_VALUE_ID:
  case HF_VALUE_TEXT:
    hf_assign_text(&HF_MEMBER(const char *, property, element), NULL);
    break;
  case HF_VALUE_NUMBER:
    HF_MEMBER(double, property, element) = property->initial;
    break;
  case HF_VALUE_CHOICE:
    HF_MEMBER(guint, property, element) = (guint)property->initial;
    break;
  case HF_VALUE_REFERENCE:
  case HF_VALUE_TARGET:
    HF_MEMBER(HfKey, property, element) = HF_NO_KEY;
    break;
  case HF_VALUE_REFERENCES:
    hf_assign_keys(&HF_MEMBER(const HfKeyList *, property, element), NULL, 0);
    break;
  case HF_VALUE_NUMBERS:
    hf_assign_numbers(&HF_MEMBER(const HfNumberList *, property, element), NULL, 0);
    break;
  }
}

void hf_element_take_over(HfElement *element, const HfElement *original, const HfProperty *property)
{
  hf_set_assumed(element, property, hf_is_assumed(original, property));
  if (is_boxed(property)) {
    gpointer box = HF_MEMBER(gpointer, property, original);
    gpointer old = HF_MEMBER(gpointer, property, element);
    HF_MEMBER(gpointer, property, element) = box ? g_atomic_rc_box_acquire(box) : NULL;
    release(old);
  } else if (property->type == HF_VALUE_NUMBER) {
    HF_MEMBER(double, property, element) = HF_MEMBER(double, property, original);
  } else {
    HF_MEMBER(guint, property, element) = HF_MEMBER(guint, property, original);
  }
}

HfElement *hf_element_new(HfKey key, HfKey parent)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(key));
  HfElement *element = g_malloc0(info->size);
  *element = (HfElement){.key = key, .parent = parent, .x = NAN, .y = NAN};
  g_atomic_ref_count_init(&element->references);
  for (guint i = 0; i < info->n_properties; i++)
    hf_element_reset(element, &info->properties[i]);
  return element;
}

/* Member by member: another thread may be changing the original's reference count. */
HfElement *hf_element_clone(const HfElement *element)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));
  HfElement *clone = hf_element_new(element->key, element->parent);
  clone->line = element->line;
  for (guint i = 0; i < info->n_properties; i++)
    hf_element_take_over(clone, element, &info->properties[i]);
  return clone;
}

HfElement *hf_element_ref(HfElement *element)
{
  g_atomic_ref_count_inc(&element->references);
  return element;
}

void hf_element_unref(HfElement *element)
{
  if (!g_atomic_ref_count_dec(&element->references))
    return;
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));
  for (guint i = 0; i < info->n_properties; i++)
    if (is_boxed(&info->properties[i]))
      release(HF_MEMBER(gpointer, &info->properties[i], element));
  g_free(element);
}
