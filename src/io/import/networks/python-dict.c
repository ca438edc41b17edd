#include "io/import/networks/python-dict.h"

#include "io/import/attribute.h"

#include <string.h>

const char *hf_python_find(const char *text, const char *stops)
{
  gsize depth = 0;
  char quote = '\0';

  for (; *text; text++) {
    if (quote) {
      if (*text == quote)
        quote = '\0';
      text += *text == '\\' && text[1];
    } else if (!depth && strchr(stops, *text)) {
      return text;
    } else if (*text == '\'' || *text == '"') {
      quote = *text;
    } else if (strchr("([{", *text)) {
      depth++;
    } else if (strchr(")]}", *text) && !depth--) {
      return NULL;
    }
  }
  return depth || quote ? NULL : text;
}

static char *unquote(const char *text, const char *end)
{
  GString *plain = g_string_new(NULL);

  for (; text < end; text++) {
    gboolean escaped = *text == '\\' && text + 1 < end && strchr("\\'\"nt", text[1]);
    text += escaped;
    g_string_append_c(plain, escaped && g_ascii_isalpha(*text) ? ' ' : *text);
  }
  return g_string_free(plain, FALSE);
}

static char *plain_value(const char *start, const char *end)
{
  g_autofree char *copy = g_strstrip(g_strndup(start, end - start));
  char *text = copy, *bracket = strchr(text, '(');

  if (bracket && g_str_has_suffix(text, ")") &&
      (g_str_has_prefix(text, "np.") || g_str_has_prefix(text, "Decimal("))) {
    text[strlen(text) - 1] = '\0';
    text = bracket + 1;
  }

  gsize length = strlen(text);
  if (length > 1 && (*text == '\'' || *text == '"') && text[length - 1] == *text)
    return unquote(text + 1, text + length - 1);
  return g_strdup(hf_name_rank(text, "None nan null NaN") ? "" : text);
}

const char *hf_python_dict_parse(const char *text, GPtrArray *items)
{
  if (*text++ != '{')
    return NULL;
  while (*(text += strspn(text, " \t")) != '}') {
    const char *colon = hf_python_find(text, ":,}");
    const char *end = colon && *colon == ':' ? hf_python_find(colon + 1, ":,}") : NULL;
    if (!end || !*end || *end == ':')
      return NULL;
    g_ptr_array_add(items, plain_value(text, colon));
    g_ptr_array_add(items, plain_value(colon + 1, end));
    text = end + (*end == ',');
  }
  return text + 1;
}
