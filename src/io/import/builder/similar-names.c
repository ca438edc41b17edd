/* Names that were most likely meant as one, such as "Kiel" and "KIEL". */
#include "io/import/builder/builder.h"

#include <glib/gi18n.h>

/* Without letter case, compatibility forms, spaces and characters that do not show. */
static char *skeleton(const char *name)
{
  g_autofree char *folded = g_str_is_ascii(name) ? NULL : g_utf8_casefold(name, -1);
  g_autofree char *plain =
      folded ? g_utf8_normalize(folded, -1, G_NORMALIZE_NFKC) : g_ascii_strdown(name, -1);
  GString *kept = g_string_new(NULL);

  for (const char *at = plain ? plain : ""; *at; at = g_utf8_next_char(at)) {
    const gunichar c = g_utf8_get_char(at);
    if (!g_unichar_isspace(c) && g_unichar_type(c) != G_UNICODE_FORMAT)
      g_string_append_unichar(kept, g_unichar_type(c) == G_UNICODE_DASH_PUNCTUATION ? '-' : c);
  }
  return g_string_free(kept, FALSE);
}

void hf_builder_note_similar_names(HfBuilder *builder, const HfParsedGraph *parsed)
{
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const HfParsedVertex *pair[2] = {NULL, NULL};
  guint count = 0, n_declared = 0;

  /* Two that a file defines one by one are meant as two. */
  while (n_declared < parsed->vertices->len && hf_parsed_graph_vertex(parsed, n_declared)->declared)
    n_declared++;
  for (guint i = 0; n_declared < parsed->vertices->len && i < parsed->vertices->len; i++) {
    HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    g_autofree char *key = skeleton(vertex->name);
    const HfParsedVertex *other = g_hash_table_lookup(seen, key);
    if (!other) {
      g_hash_table_insert(seen, g_steal_pointer(&key), vertex);
    } else if (!(other->declared && vertex->declared) && !count++) {
      pair[0] = other;
      pair[1] = vertex;
    }
  }
  if (count)
    hf_notes_add(
        builder->notes, HF_NOTE_CHANGED,
        ngettext(
            "%u name differs from another only in letter case, spaces or the form of a "
            "character, and was kept apart: “%s” and “%s”. If they are the same, spell them alike.",
            "%u names differ from others only in letter case, spaces or the form of a "
            "character, and were kept apart, such as “%s” and “%s”. If they are the same, spell "
            "them alike.",
            count),
        count, hf_excerpt(pair[0]->name).text, hf_excerpt(pair[1]->name).text);
}
