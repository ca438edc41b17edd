#include "io/import/entities.h"

#include <glib.h>
#include <libxml/HTMLparser.h>
#include <libxml/parser.h>
#include <libxml/tree.h>
#include <string.h>

#define MOST_REMEMBERED 4096

/* libxml2 offers its table of names only through its HTML parser. The reference goes in an
 * attribute, where HTML 5 does not read "&notes;" as "&not" and "es;". */
static gunichar parse_name(const char *name)
{
  g_autofree char *html = g_strdup_printf("<p title='&%s;'>", name);
  xmlInitParser();
  xmlDoc *document = htmlReadMemory(html, (int)strlen(html), NULL, "UTF-8",
                                    HTML_PARSE_NOIMPLIED | HTML_PARSE_NODEFDTD | HTML_PARSE_NONET |
                                        HTML_PARSE_NOERROR | HTML_PARSE_NOWARNING);
  xmlChar *value = xmlGetProp(xmlDocGetRootElement(document), (const xmlChar *)"title");
  const char *text = (const char *)value;
  const gunichar character = text && g_utf8_strlen(text, -1) == 1 ? g_utf8_get_char(text) : 0;
  xmlFree(value);
  xmlFreeDoc(document);
  return character;
}

/* A file may repeat a few names a million times, which is too often to start a parser. */
static gunichar named_value(const char *name)
{
  static GMutex mutex;
  static GHashTable *remembered;
  gpointer value = NULL;

  g_mutex_lock(&mutex);
  if (!remembered)
    remembered = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  if (!g_hash_table_lookup_extended(remembered, name, NULL, &value)) {
    if (g_hash_table_size(remembered) == MOST_REMEMBERED)
      g_hash_table_remove_all(remembered);
    value = GUINT_TO_POINTER(parse_name(name));
    g_hash_table_insert(remembered, g_strdup(name), value);
  }
  g_mutex_unlock(&mutex);
  return GPOINTER_TO_UINT(value);
}

/* The character that the text between & and ; stands for, or 0. */
static gunichar entity_value(const char *name)
{
  if (*name != '#')
    return named_value(name);

  gboolean hex = name[1] == 'x' || name[1] == 'X';
  guint64 value = 0;
  g_ascii_string_to_unsigned(name + 1 + hex, hex ? 16 : 10, 1, 0x10FFFF, &value, NULL);
  return g_unichar_validate(value) ? value : 0;
}

void hf_decode_entities(char *text)
{
  char *out = text;

  for (const char *in = text; *in;) {
    char name[12];
    gsize length = 0;
    while (*in == '&' && length + 1 < sizeof name &&
           (g_ascii_isalnum(in[length + 1]) || in[length + 1] == '#')) {
      name[length] = in[length + 1];
      length++;
    }
    name[length] = '\0';
    gunichar c = length && in[length + 1] == ';' ? entity_value(name) : 0;
    if (c) {
      /* No reference is shorter than its character in UTF-8. */
      out += g_unichar_to_utf8(c, out);
      in += length + 2;
    } else {
      *out++ = *in++;
    }
  }
  *out = '\0';
}
