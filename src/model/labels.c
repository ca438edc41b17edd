#include "model/labels.h"

#include <glib/gi18n.h>

#include "model/error.h"
#include "model/names.h"
#include "model/schema.h"

#define MOST_LISTED 5

static char *comparable(const char *text, gboolean any_case)
{
  if (g_str_is_ascii(text))
    return any_case ? g_ascii_strdown(text, -1) : g_strdup(text);
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autofree char *folded = any_case ? g_utf8_casefold(valid, -1) : NULL;
  return g_utf8_normalize(folded ? folded : valid, -1, G_NORMALIZE_NFC);
}

static gboolean matches(const char *text, const char *wanted, gboolean any_case)
{
  g_autofree char *own = text ? comparable(text, any_case) : NULL;
  return own && g_str_equal(own, wanted);
}

/* A GPtrArray of the elements that fit the name best. */
static GPtrArray *find_bearers(const HfModel *model, HfTagSet tags, const char *name)
{
  GPtrArray *found = g_ptr_array_new();
  const HfElement *named = hf_model_find_id(model, name);
  if (named && hf_tag_set_has(tags, hf_key_tag(named->key)))
    g_ptr_array_add(found, (gpointer)named);
  for (int any_case = 0; any_case < 2 && !found->len; any_case++) {
    g_autofree char *wanted = comparable(name, any_case);
    for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
      for (guint i = 0; hf_tag_set_has(tags, tag) && i < hf_model_count(model, tag); i++) {
        const HfElement *element = hf_model_at(model, tag, i);
        if (matches(element->label, wanted, any_case) || matches(element->id, wanted, any_case))
          g_ptr_array_add(found, (gpointer)element);
      }
    }
  }
  return found;
}

static HfTagSet set_of(HfTag tag)
{
  return tag == HF_TAG_NONE ? G_MAXUINT64 : HF_TAG_BIT(tag);
}

static gboolean exists_among(const HfModel *model, HfTagSet tags, const char *name)
{
  g_autoptr(GPtrArray) found = find_bearers(model, tags, name);
  return found->len > 0;
}

gboolean hf_label_exists(const HfModel *model, HfTag tag, const char *name)
{
  return exists_among(model, set_of(tag), name);
}

char *hf_tag_set_text(HfTagSet tags, HfKind kind)
{
  g_autoptr(GString) text = g_string_new(NULL);
  g_autofree char *last = NULL;
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    if (!hf_tag_set_has(tags, tag) || (tags != HF_TAG_BIT(tag) && !hf_tag_in_kind(tag, kind)))
      continue;
    if (last)
      g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", last);
    g_free(last);
    last = g_strdup_printf("<%s>", hf_tag_info(tag)->name);
  }
  /* Translators: the end of a list of tags, as in "<node>, <link> or <risk>". */
  return text->len > 0 ? g_strdup_printf(_("%s or %s"), text->str, last) : g_steal_pointer(&last);
}

HfKey hf_label_find_among(const HfModel *model, HfTagSet tags, const char *name, GError **error)
{
  g_autoptr(GPtrArray) found = find_bearers(model, tags, name);
  if (found->len == 1)
    return ((const HfElement *)found->pdata[0])->key;

  g_autofree char *wanted = hf_tag_set_text(tags, hf_model_kind(model));
  g_autoptr(GString) ids = g_string_new(NULL);
  for (guint i = 0; i < found->len && i <= MOST_LISTED; i++)
    g_string_append_printf(ids, "%s%s", i ? ", " : "",
                           i < MOST_LISTED ? ((const HfElement *)found->pdata[i])->id : "…");
  if (found->len)
    hf_fail(error, HF_ERROR_INVALID,
            _("several elements are called “%s”; use one of their ids: %s"), name, ids->str);
  else if (wanted && tags != set_of(HF_TAG_NONE))
    hf_fail(error, HF_ERROR_INVALID, _("there is no %s with the id or label “%s”"), wanted, name);
  else
    hf_fail(error, HF_ERROR_INVALID, _("there is no element “%s”"), name);
  return HF_NO_KEY;
}

HfKey hf_label_find(const HfModel *model, HfTag tag, const char *name, GError **error)
{
  return hf_label_find_among(model, set_of(tag), name, error);
}

typedef struct {
  const HfModel *model;
  HfTagSet tags;
  HfNames *ids;
  GArray *keys;
  GHashTable *seen;
} NameList;

static gboolean is_id(const NameList *list, const char *name)
{
  return hf_tag_set_has(list->tags, hf_key_tag(hf_names_lookup(list->ids, name)));
}

static gboolean add_name(NameList *list, const char *name, GError **error)
{
  const HfKey key = is_id(list, name) ? hf_names_lookup(list->ids, name)
                                      : hf_label_find_among(list->model, list->tags, name, error);
  if (key && g_hash_table_add(list->seen, GUINT_TO_POINTER(key)))
    g_array_append_val(list->keys, key);
  return key != HF_NO_KEY;
}

/* Ids may hold commas, and labels spaces. */
static gboolean add_names(NameList *list, const char *text, GError **error)
{
  g_auto(GStrv) words = g_strsplit_set(text, " \t\r\n", -1);
  gboolean all_ids = TRUE;
  for (char **word = words; *word; word++)
    all_ids = all_ids && (!**word || is_id(list, *word));
  if (!all_ids && exists_among(list->model, list->tags, text))
    return add_name(list, text, error);

  g_auto(GStrv) parts = all_ids ? g_steal_pointer(&words) : g_strsplit(text, ",", -1);
  for (char **part = parts; *part; part++) {
    g_auto(GStrv) pieces = g_strsplit_set(g_strstrip(*part), " \t\r\n", -1);
    gboolean several = g_strv_length(pieces) > 1 && !exists_among(list->model, list->tags, *part) &&
                       exists_among(list->model, list->tags, pieces[0]);
    for (char **name = several ? pieces : (char *[]){*part, NULL}; *name; name++)
      if (**name && !add_name(list, *name, error))
        return FALSE;
  }
  return TRUE;
}

GArray *hf_label_find_all(const HfModel *model, HfTagSet tags, const char *names, GError **error)
{
  g_autoptr(HfNames) ids = hf_names_new(model);
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  return add_names(&(NameList){model, tags, ids, keys, seen}, names, error) ? g_steal_pointer(&keys)
                                                                            : NULL;
}
