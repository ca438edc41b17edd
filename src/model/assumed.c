#include "model/assumed.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "model/kind.h"

static guint32 bit_of(const HfElement *element, const HfProperty *property)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));
  g_assert(property >= info->properties &&
           property < info->properties + MIN(info->n_properties, 32));
  return 1U << (property - info->properties);
}

gboolean hf_is_assumed(const HfElement *element, const HfProperty *property)
{
  return element->assumed && (element->assumed & bit_of(element, property)) != 0;
}

gboolean hf_is_assumed_named(const HfElement *element, const char *name)
{
  const HfProperty *property =
      element->assumed ? hf_property_find(hf_key_tag(element->key), name) : NULL;
  return property && hf_is_assumed(element, property);
}

void hf_set_assumed(HfElement *element, const HfProperty *property, gboolean assumed)
{
  if (assumed)
    element->assumed |= bit_of(element, property);
  else if (element->assumed)
    element->assumed &= ~bit_of(element, property);
}

char *hf_assumed_names(const HfElement *element)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));
  GString *names = g_string_new(NULL);
  for (guint i = 0; i < info->n_properties; i++)
    if (hf_is_assumed(element, &info->properties[i]))
      g_string_append_printf(names, "%s%s", names->len ? " " : "", info->properties[i].name);
  return g_string_free(names, FALSE);
}

gboolean hf_assumed_parse(HfElement *element, HfKind kind, const char *names, GError **error)
{
  g_auto(GStrv) words = g_strsplit_set(names, " \t\r\n", -1);
  for (char **word = words; *word; word++) {
    if (!**word)
      continue;
    const HfProperty *property = hf_property_find(hf_key_tag(element->key), *word);
    if (!property || !hf_property_applies(property, kind, element))
      return hf_fail(error, HF_ERROR_INVALID, _("unknown attribute “%s%s%s”"), "", "", *word);
    hf_set_assumed(element, property, TRUE);
  }
  return TRUE;
}

guint hf_assumed_count(const HfModel *model)
{
  guint count = 0;
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    for (guint i = 0; i < hf_model_count(model, tag); i++)
      count += (guint)__builtin_popcount(hf_model_at(model, tag, i)->assumed);
  return count;
}

typedef struct {
  const HfProperty *property; /* stands for those of its name in all tags */
  guint count;
} AssumedTally;

static void tally(GArray *tallies, const HfProperty *property, guint count)
{
  for (guint i = 0; i < tallies->len; i++) {
    AssumedTally *known = &g_array_index(tallies, AssumedTally, i);
    if (g_str_equal(known->property->name, property->name)) {
      known->count += count;
      return;
    }
  }
  g_array_append_vals(tallies, (&(AssumedTally){property, count}), 1);
}

static int most_first(gconstpointer a, gconstpointer b)
{
  const guint first = ((const AssumedTally *)a)->count, second = ((const AssumedTally *)b)->count;
  return (first < second) - (first > second);
}

char *hf_assumed_describe(const HfModel *model)
{
  const guint total = hf_assumed_count(model);
  if (!total)
    return NULL;

  g_autoptr(GArray) tallies = g_array_new(FALSE, FALSE, sizeof(AssumedTally));
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    const HfTagInfo *info = hf_tag_info(tag);
    for (guint n = 0; n < info->n_properties; n++) {
      guint count = 0;
      for (guint i = 0; i < hf_model_count(model, tag); i++)
        count += hf_is_assumed(hf_model_at(model, tag, i), &info->properties[n]);
      if (count)
        tally(tallies, &info->properties[n], count);
    }
  }
  g_array_sort(tallies, most_first);

  g_autoptr(GString) list = g_string_new(NULL);
  for (guint i = 0; i < tallies->len; i++) {
    const AssumedTally *one = &g_array_index(tallies, AssumedTally, i);
    g_string_append_printf(list, "%s%u × %s", i ? ", " : "", one->count, _(one->property->label));
  }
  return g_strdup_printf(ngettext("This rests on %u assumed value, which was made up (%s).",
                                  "This rests on %u assumed values, which were made up (%s).",
                                  total),
                         total, list->str);
}
