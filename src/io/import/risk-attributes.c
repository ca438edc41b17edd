#include "io/import/risk-attributes.h"

#include "io/import/notes.h"
#include "io/import/tables/columns.h"
#include "model/error.h"

#include <glib/gi18n.h>

#define MOST_OTHERS 20

static const char certain_names[] =
    "srlg srlgs srlgid srlgids srg srgs sharedrisk sharedrisks sharedriskgroup sharedriskgroups "
    "sharedrisklinkgroup sharedrisklinkgroups";

void hf_risk_attributes_init(HfRiskAttributes *self)
{
  *self = (HfRiskAttributes){.chosen = g_ptr_array_new_with_free_func(g_free),
                             .likely = g_ptr_array_new_with_free_func(g_free),
                             .others = g_ptr_array_new_with_free_func(g_free),
                             .slots = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                             .values = g_ptr_array_new_with_free_func(g_free)};
}

void hf_risk_attributes_clear(HfRiskAttributes *self)
{
  g_ptr_array_unref(self->chosen);
  g_ptr_array_unref(self->likely);
  g_ptr_array_unref(self->others);
  g_strfreev(self->named);
  g_strfreev(self->folded);
  g_hash_table_unref(self->slots);
  g_ptr_array_unref(self->values);
}

void hf_risk_attributes_choose(HfRiskAttributes *self, const char *choice)
{
  self->none = !g_strcmp0(choice, HF_RISKS_BY_NONE);
  self->all = !g_strcmp0(choice, HF_RISKS_BY_ALL);
  if (!choice || self->none || self->all)
    return;
  self->named = g_strsplit(choice, ",", -1);
  self->folded = g_new0(char *, g_strv_length(self->named) + 1);
  for (guint i = 0; self->named[i]; i++)
    self->folded[i] = hf_name_fold(self->named[i]);
}

static gboolean is_named(const HfRiskAttributes *self, const char *folded)
{
  return *folded && self->folded && g_strv_contains((const char *const *)self->folded, folded);
}

gboolean hf_risk_attributes_know(const HfRiskAttributes *self, const char *folded)
{
  return hf_name_rank(folded, certain_names) || hf_name_rank(folded, HF_LIKELY_RISK_NAMES) ||
         is_named(self, folded);
}

gboolean hf_risk_attribute_is_list(const char *name)
{
  g_autofree char *folded = hf_name_fold(name);

  return hf_name_rank(folded, certain_names) > 0;
}

static guint index_of(const GPtrArray *names, const char *folded)
{
  for (guint i = 0; i < names->len; i++) {
    g_autofree char *other = hf_name_fold(names->pdata[i]);
    if (g_str_equal(other, folded))
      return i;
  }
  return HF_NO_INDEX;
}

static guint enter(GPtrArray *names, const char *name, const char *folded, guint most)
{
  const guint index = index_of(names, folded);

  if (index != HF_NO_INDEX || names->len == most)
    return index;
  g_ptr_array_add(names, g_strdup(name));
  return names->len - 1;
}

static guint decide(HfRiskAttributes *self, const char *name, HfAttribute meaning)
{
  g_autofree char *folded = hf_name_fold(name);
  const gboolean is_known = hf_risk_attributes_know(self, folded);

  if (is_named(self, folded) || (self->all && is_known) ||
      (!self->none && hf_name_rank(folded, certain_names))) {
    const guint slot = enter(self->chosen, name, folded, HF_IMPORT_MAX_RISK_ATTRIBUTES);
    self->too_many |= slot == HF_NO_INDEX;
    return slot;
  }
  if (is_known)
    enter(self->likely, name, folded, G_MAXUINT);
  else if (meaning == HF_ATTRIBUTE_UNKNOWN && *folded && self->others->len < MOST_OTHERS)
    enter(self->others, name, folded, MOST_OTHERS);
  return HF_NO_INDEX;
}

guint hf_risk_attributes_find(HfRiskAttributes *self, const char *name, HfAttribute meaning)
{
  gpointer slot = NULL;

  if ((meaning != HF_ATTRIBUTE_UNKNOWN && !self->named) || strlen(name) > HF_IMPORT_MAX_NAME)
    return HF_NO_INDEX;
  if (!g_hash_table_lookup_extended(self->slots, name, NULL, &slot)) {
    slot = GUINT_TO_POINTER(decide(self, name, meaning) + 1);
    g_hash_table_insert(self->slots, g_strdup(name), slot);
  }
  return GPOINTER_TO_UINT(slot) - 1;
}

void hf_risk_attributes_add(HfRiskAttributes *self, HfAttributes *attributes, guint slot,
                            const char *text)
{
  const HfRiskValue *last = attributes->risks[slot];

  if (last && g_str_equal(last->text, text))
    return;

  const gsize size = strlen(text) + 1;
  HfRiskValue *value = g_malloc(sizeof *value + size);
  *value = (HfRiskValue){memcpy(value + 1, text, size), last};
  g_ptr_array_add(self->values, value);
  attributes->risks[slot] = value;
  attributes->given |= 1U << HF_ATTRIBUTE_RISKS;
}

gboolean hf_risk_attributes_check(const HfRiskAttributes *self, const char *file, GError **error)
{
  if (self->too_many)
    return hf_fail_at(error, file, 0, _("too many attributes to make risks of: the limit is %u"),
                      HF_IMPORT_MAX_RISK_ATTRIBUTES);
  for (guint i = 0; self->named && self->named[i]; i++) {
    if (index_of(self->chosen, self->folded[i]) != HF_NO_INDEX)
      continue;
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint n = 0; n < self->likely->len + self->others->len; n++)
      g_string_append_printf(names, "%s%s", n ? ", " : "",
                             hf_excerpt(n < self->likely->len
                                            ? self->likely->pdata[n]
                                            : self->others->pdata[n - self->likely->len])
                                 .text);
    if (!names->len)
      return hf_fail_at(error, file, 0, _("no node or link has the attribute “%s”"),
                        hf_excerpt(self->named[i]).text);
    return hf_fail_at(error, file, 0, _("no node or link has the attribute “%s”; the file has: %s"),
                      hf_excerpt(self->named[i]).text, names->str);
  }
  return TRUE;
}

static gboolean all_words_have_digits(const char *text)
{
  while (*(text += strspn(text, " \t"))) {
    const gsize length = strcspn(text, " \t");
    if (strcspn(text, "0123456789 \t") >= length)
      return FALSE;
    text += length;
  }
  return TRUE;
}

GPtrArray *hf_risk_list_split(const char *text)
{
  g_autofree char *copy = hf_cell_trimmed(text);
  char *list = copy;
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);

  /* As Python writes a list, a tuple or a set. */
  if (*list && strchr("[({", *list) && strchr("])}", list[strlen(list) - 1])) {
    list[strlen(list) - 1] = '\0';
    g_strdelimit(++list, "'\"", ' ');
  }

  const gboolean by_spaces = !strpbrk(list, ",;|\n") && all_words_have_digits(list);
  g_auto(GStrv) parts = g_strsplit_set(list, by_spaces ? " \t" : ",;|\n", -1);
  for (char **part = parts; *part; part++)
    if (!hf_cell_is_missing(*part))
      g_ptr_array_add(names, hf_cell_trimmed(*part));
  return names;
}
