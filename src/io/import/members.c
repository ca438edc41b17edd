#include "io/import/members.h"

#include "io/import/attribute.h"
#include "io/import/networks/hostlist.h"
#include "io/import/notes.h"
#include "io/import/tables/columns.h"
#include "model/error.h"
#include "model/labels.h"
#include "model/risks.h"

#include <glib/gi18n.h>

#define SEVERAL G_MAXUINT32
/* Two nodes and what joins them are no longer than this. */
#define LONGEST_PAIR 300
#define SPARE_HOSTS 10000

/* In the order in which they are tried. */
typedef enum { BY_ID, BY_LABEL, BY_EITHER_IN_ANY_CASE, N_TABLES } NameTable;

struct HfMemberIndex {
  const HfModel *model;
  HfTagSet tags;
  GHashTable *keys[N_TABLES]; /* an HfKey, or SEVERAL, for each name */
  GHashTable *links;          /* a GArray of HfKey for each pair of nodes */
};

static char *comparable(const char *name, NameTable table)
{
  if (table != BY_EITHER_IN_ANY_CASE)
    return g_strdup(name);

  g_autofree char *plain = hf_cell_trimmed(name);
  return hf_name_caseless(plain);
}

static void enter(HfMemberIndex *self, NameTable table, const char *name, HfKey key)
{
  if (!name)
    return;
  char *text = comparable(name, table);
  const HfKey other = GPOINTER_TO_UINT(g_hash_table_lookup(self->keys[table], text));
  g_hash_table_insert(self->keys[table], text,
                      GUINT_TO_POINTER(other && other != key ? SEVERAL : key));
}

static char *pair_name(HfKey a, HfKey b)
{
  return g_strdup_printf("%u %u", MIN(a, b), MAX(a, b));
}

static void enter_link(HfMemberIndex *self, const HfLink *link)
{
  g_autofree char *pair = pair_name(link->from, link->to);
  GArray *parallel = g_hash_table_lookup(self->links, pair);

  if (!parallel) {
    parallel = g_array_new(FALSE, FALSE, sizeof(HfKey));
    g_hash_table_insert(self->links, g_steal_pointer(&pair), parallel);
  }
  g_array_append_vals(parallel, &link->base.key, 1);
}

HfMemberIndex *hf_member_index_new(const HfModel *model)
{
  return hf_member_index_new_among(model, HF_RISK_MEMBERS);
}

HfMemberIndex *hf_member_index_new_among(const HfModel *model, HfTagSet tags)
{
  HfMemberIndex *self = g_new(HfMemberIndex, 1);

  self->model = model;
  self->tags = tags;
  for (NameTable table = 0; table < N_TABLES; table++)
    self->keys[table] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  self->links =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    for (guint i = 0; hf_tag_set_has(tags, tag) && i < hf_model_count(model, tag); i++) {
      const HfElement *element = hf_model_at(model, tag, i);
      enter(self, BY_ID, element->id, element->key);
      enter(self, BY_LABEL, element->label, element->key);
      enter(self, BY_EITHER_IN_ANY_CASE, element->id, element->key);
      enter(self, BY_EITHER_IN_ANY_CASE, element->label, element->key);
      if (hf_as_link(element))
        enter_link(self, hf_as_link(element));
    }
  }
  return self;
}

void hf_member_index_free(HfMemberIndex *self)
{
  for (NameTable table = 0; table < N_TABLES; table++)
    g_hash_table_unref(self->keys[table]);
  g_hash_table_unref(self->links);
  g_free(self);
}

/* Without the white space and the quotation marks around it. */
static char *bare_name(const char *start, gsize length)
{
  g_autofree char *part = g_strndup(start, length);
  char *name = hf_cell_trimmed(part);
  const gsize n = strlen(name);

  if (n > 2 && strchr("'\"", *name) && name[n - 1] == *name) {
    memmove(name, name + 1, n - 2);
    name[n - 2] = '\0';
  }
  return name;
}

static HfKey look_up(const HfMemberIndex *self, const char *name)
{
  HfKey key = HF_NO_KEY;

  for (NameTable table = 0; !key && table < N_TABLES; table++) {
    g_autofree char *text = comparable(name, table);
    key = GPOINTER_TO_UINT(g_hash_table_lookup(self->keys[table], text));
  }
  return key;
}

gboolean hf_member_index_find_links(const HfMemberIndex *self, const char *from, const char *to,
                                    GArray *keys)
{
  g_autofree char *pair = pair_name(look_up(self, from), look_up(self, to));
  const GArray *parallel = g_hash_table_lookup(self->links, pair);

  if (parallel)
    g_array_append_vals(keys, parallel->data, parallel->len);
  return parallel != NULL;
}

/* A name may hold a hyphen too, so each place is tried. */
static gboolean find_by_ends(const HfMemberIndex *self, const char *name, GArray *keys)
{
  static const char *const joints[] = {"<->", "->", "--", "-", "–",    "—", "↔",
                                       "→",   ">",  "/",  ":", " to ", ","};
  const gsize length = strlen(name);
  const gboolean in_brackets = length > 2 && strchr("([", *name) && strchr(")]", name[length - 1]);
  const char *start = name + in_brackets, *end = name + length - in_brackets;

  for (const char *at = start; length <= LONGEST_PAIR && at < end; at++) {
    for (guint i = 0; i < G_N_ELEMENTS(joints) - !in_brackets; i++) {
      if (!g_str_has_prefix(at, joints[i]))
        continue;
      const char *rest = at + strlen(joints[i]);
      g_autofree char *from = bare_name(start, at - start);
      g_autofree char *to = bare_name(rest, end - rest);
      if (hf_member_index_find_links(self, from, to, keys))
        return TRUE;
    }
  }
  return FALSE;
}

typedef struct {
  const HfMemberIndex *index;
  GArray *keys;
  GPtrArray *unknown;
  GError *error;
} MemberSearch;

gboolean hf_member_count_check(guint64 n_members, GError **error)
{
  return n_members <= HF_IMPORT_MAX_MEMBERS ||
         hf_fail(error, HF_ERROR_TOO_LARGE, _("too many members of risks: the limit is %u"),
                 HF_IMPORT_MAX_MEMBERS);
}

/* Returns whether the text is one name. */
static gboolean take_name(MemberSearch *search, const char *name)
{
  const HfKey key = look_up(search->index, name);

  if (key == SEVERAL)
    hf_fail(&search->error, HF_ERROR_INVALID, _("several elements are called “%s”; use an id"),
            hf_excerpt(name).text);
  else if (key)
    g_array_append_val(search->keys, key);
  if (!search->error && !hf_member_count_check((guint64)search->keys->len +
                                                   (search->unknown ? search->unknown->len : 0),
                                               &search->error))
    return TRUE;
  return key || find_by_ends(search->index, name, search->keys);
}

static void give_up(MemberSearch *search, const char *name)
{
  if (search->unknown) {
    g_ptr_array_add(search->unknown, g_strdup(name));
    return;
  }
  g_autofree char *tags = hf_tag_set_text(search->index->tags, hf_model_kind(search->index->model));
  hf_fail(&search->error, HF_ERROR_INVALID, _("there is no %s with the id or label “%s”"), tags,
          hf_excerpt(name).text);
}

static void take_word(MemberSearch *search, const char *word)
{
  if (take_name(search, word))
    return;
  if (!strchr(word, '[') || *word == '[') {
    give_up(search, word);
    return;
  }

  /* A list that is far longer than the model is not worth making. */
  const guint limit = g_hash_table_size(search->index->keys[BY_ID]) + SPARE_HOSTS;
  g_autoptr(GPtrArray) hosts = hf_hostlist_expand(word, limit, &search->error);
  for (guint i = 0; hosts && i < hosts->len && !search->error; i++)
    if (!take_name(search, hosts->pdata[i]))
      give_up(search, hosts->pdata[i]);
}

/* The parts that are not empty. A separator in brackets does not count. */
static GPtrArray *split(const char *text, const char *separators)
{
  GPtrArray *parts = g_ptr_array_new_with_free_func(g_free);
  gsize depth = 0;

  for (const char *at = text, *start = text; start; at++) {
    if (*at && (depth || !strchr(separators, *at))) {
      depth += *at == '(' || *at == '[';
      depth -= depth && (*at == ')' || *at == ']');
      continue;
    }
    g_autofree char *part = bare_name(start, at - start);
    if (*part)
      g_ptr_array_add(parts, g_steal_pointer(&part));
    start = *at ? at + 1 : NULL;
  }
  return parts;
}

/* If no word of it is a name, it is more likely one wrong label than several wrong ids. */
static void take_words(MemberSearch *search, const char *text)
{
  g_autoptr(GPtrArray) words = split(text, " \t");
  g_autoptr(GArray) links = g_array_new(FALSE, FALSE, sizeof(HfKey));
  gboolean any = words->len == 1;

  for (guint i = 0; !any && i < words->len; i++)
    any = look_up(search->index, words->pdata[i]) || strchr(words->pdata[i], '[') ||
          find_by_ends(search->index, words->pdata[i], links);
  if (!any)
    give_up(search, text);
  for (guint i = 0; any && i < words->len && !search->error; i++)
    take_word(search, words->pdata[i]);
}

gboolean hf_member_index_find(const HfMemberIndex *self, const char *list, GArray *keys,
                              GPtrArray *unknown, GError **error)
{
  MemberSearch search = {self, keys, unknown, NULL};
  g_autofree char *text = hf_cell_trimmed(list);
  /* As Python and JSON write a list. */
  const gboolean in_brackets = *text == '[' && g_str_has_suffix(text, "]");

  if (in_brackets)
    text[strlen(text) - 1] = '\0';
  if (!take_name(&search, text + in_brackets)) {
    g_autoptr(GPtrArray) parts = split(text + in_brackets, ",;|\r\n");
    for (guint i = 0; i < parts->len && !search.error; i++)
      if (!take_name(&search, parts->pdata[i]))
        take_words(&search, parts->pdata[i]);
  }
  if (search.error)
    g_propagate_error(error, search.error);
  return !search.error;
}
