#include "model/names.h"

#include "model/edit.h"

struct HfNames {
  GHashTable *keys;  /* by id */
  GHashTable *tried; /* by prefix: the last number that was given out after it */
};

static void claim(HfNames *names, HfKey key, const char *id)
{
  g_hash_table_insert(names->keys, g_strdup(id), GUINT_TO_POINTER(key));
}

HfNames *hf_names_new(const HfModel *model)
{
  HfNames *names = g_new(HfNames, 1);
  names->keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  names->tried = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    for (guint i = 0; hf_tag_info(tag)->id_prefix && i < hf_model_count(model, tag); i++) {
      const HfElement *element = hf_model_at(model, tag, i);
      if (element->id)
        claim(names, element->key, element->id);
    }
  }
  return names;
}

void hf_names_free(HfNames *names)
{
  g_hash_table_unref(names->keys);
  g_hash_table_unref(names->tried);
  g_free(names);
}

HfKey hf_names_lookup(const HfNames *names, const char *id)
{
  return GPOINTER_TO_UINT(g_hash_table_lookup(names->keys, id));
}

static gboolean separates(gunichar c)
{
  return g_unichar_isspace(c) || g_unichar_iscntrl(c) || c == 0xfffe || c == 0xffff;
}

gboolean hf_id_is_valid(const char *id)
{
  if (!g_utf8_validate(id, -1, NULL))
    return FALSE;
  for (const char *c = id; *c; c = g_utf8_next_char(c))
    if (separates(g_utf8_get_char(c)))
      return FALSE;
  return *id != '\0';
}

static void assign_numbered(HfNames *names, HfElement *element, const char *prefix, guint first)
{
  guint number = MAX(first - 1, GPOINTER_TO_UINT(g_hash_table_lookup(names->tried, prefix)));
  g_autoptr(GString) id = g_string_new(NULL);
  do
    g_string_printf(id, "%s%u", prefix, ++number);
  while (hf_names_lookup(names, id->str) != HF_NO_KEY);
  g_hash_table_insert(names->tried, g_strdup(prefix), GUINT_TO_POINTER(number));
  hf_assign_text(&element->id, id->str);
  claim(names, element->key, id->str);
}

void hf_names_assign_next(HfNames *names, HfElement *element, const char *prefix)
{
  assign_numbered(names, element,
                  prefix ? prefix : hf_tag_info(hf_key_tag(element->key))->id_prefix, 1);
}

gboolean hf_names_assign(HfNames *names, HfElement *element, const char *wanted)
{
  if (!wanted || !*wanted) {
    hf_names_assign_next(names, element, NULL);
    return FALSE;
  }
  g_autofree char *valid = g_utf8_make_valid(wanted, -1);
  g_autoptr(GString) id = g_string_new(NULL);
  for (const char *c = valid; *c; c = g_utf8_next_char(c))
    g_string_append_unichar(id, separates(g_utf8_get_char(c)) ? '_' : g_utf8_get_char(c));
  if (hf_names_lookup(names, id->str) != HF_NO_KEY) {
    assign_numbered(names, element, g_string_append_c(id, '-')->str, 2);
    return FALSE;
  }
  const gboolean as_wanted = g_str_equal(id->str, wanted);
  hf_assign_text(&element->id, id->str);
  claim(names, element->key, id->str);
  return as_wanted;
}
