#include "io/import/workflows/flowchart-lexer.h"

#include "io/import/dot/dot-lexer.h"
#include "io/import/entities.h"

#include <string.h>

/* The first `wanted` outside quotation marks and before any of `stops`, or NULL. */
static const char *find_unquoted(const char *at, const char *wanted, const char *stops)
{
  for (; *at; at++) {
    if (g_str_has_prefix(at, wanted))
      return at;
    if (strchr(stops, *at))
      return NULL;
    if (*at == '"' && !(at = strchr(at + 1, '"')))
      return NULL;
  }
  return NULL;
}

const char *hf_flowchart_skip_space(const char *at)
{
  for (at += strspn(at, " \t\n"); g_str_has_prefix(at, "%%"); at += strspn(at, " \t\n")) {
    if (at[2] != '{') {
      at += strcspn(at, "\n");
      continue;
    }
    const char *end = at + 2;
    while (*end && !g_str_has_prefix(end, "}%%"))
      end++;
    if (!*end)
      break;
    at = end + strlen("}%%");
  }
  return at;
}

static gboolean is_id_part(char c)
{
  return g_ascii_isalnum(c) || c == '_' || (guchar)c >= 0x80;
}

gsize hf_flowchart_id_length(const char *at)
{
  gsize n = 0;

  while (is_id_part(at[n]) || (n && at[n] && strchr("-.:/", at[n]) && is_id_part(at[n + 1])) ||
         (n && at[n] == ':' && at[n + 1] == ':' && is_id_part(at[n + 2])))
    n++;
  return n;
}

/* Mermaid writes #quot; and #35; for HTML's references. */
static char *label_text(const char *start, const char *end)
{
  g_autoptr(GString) text = g_string_new(NULL);

  for (const char *mark = "\"`"; *mark; mark++) {
    if (end - start >= 2 && *start == *mark && end[-1] == *mark) {
      start++;
      end--;
    }
  }
  for (const char *c = start; c < end; c++) {
    gsize n = 0;
    while (*c == '#' && c + n + 1 < end && g_ascii_isalnum(c[n + 1]))
      n++;
    if (n && c + n + 1 < end && c[n + 1] == ';' && (c == start || c[-1] != '&'))
      g_string_append(text, g_ascii_isdigit(c[1]) ? "&#" : "&");
    else
      g_string_append_c(text, *c);
  }
  if (strstr(text->str, "<br") || strstr(text->str, "</"))
    return hf_dot_label_text(text->str, TRUE);
  hf_decode_entities(text->str);
  return g_strdup(g_strstrip(text->str));
}

/* Such as @{ shape: cyl, label: "Store" }, from after the brace. */
static gboolean read_properties(const char **at, HfFlowchartNode *node, char **label)
{
  const char *end = find_unquoted(*at, "}", "");
  const char *value = end ? find_unquoted(*at, "label:", "}") : NULL;

  if (!end)
    return FALSE;
  if (value) {
    value += strlen("label:");
    value += strspn(value, " ");
    const char *last = find_unquoted(value, ",", "}");
    for (last = last ? last : end; last > value && g_ascii_isspace(last[-1]);)
      last--;
    *label = label_text(value, last);
  }
  node->shape = HF_FLOWCHART_OTHER_SHAPE;
  *at = end + 1;
  return TRUE;
}

gboolean hf_flowchart_read_shape(const char **at, HfFlowchartNode *node, char **label)
{
  static const struct {
    const char *open, *close;
    HfFlowchartShape shape;
  } shapes[] = {
      {"(((", ")))", HF_FLOWCHART_OTHER_SHAPE}, {"((", "))", HF_FLOWCHART_CIRCLE},
      {"([", "])", HF_FLOWCHART_STADIUM},       {"(", ")", HF_FLOWCHART_OTHER_SHAPE},
      {"[[", "]]", HF_FLOWCHART_OTHER_SHAPE},   {"[(", ")]", HF_FLOWCHART_OTHER_SHAPE},
      {"[", "]", HF_FLOWCHART_RECTANGLE},       {"{{", "}}", HF_FLOWCHART_OTHER_SHAPE},
      {"{", "}", HF_FLOWCHART_DIAMOND},         {">", "]", HF_FLOWCHART_OTHER_SHAPE},
  };
  const char *start = *at + strspn(*at, " \t");
  guint i = 0;

  if (g_str_has_prefix(start, "@{")) {
    *at = start + 2;
    return read_properties(at, node, label);
  }
  while (i < G_N_ELEMENTS(shapes) && !g_str_has_prefix(start, shapes[i].open))
    i++;
  if (i == G_N_ELEMENTS(shapes))
    return TRUE;

  start += strlen(shapes[i].open);
  const char *end = find_unquoted(start, shapes[i].close, "\n");
  if (!end)
    return FALSE;
  *at = end + strlen(shapes[i].close);
  node->shape = shapes[i].shape;
  /* Parallelograms and trapezoids. */
  if (node->shape == HF_FLOWCHART_RECTANGLE && end - start >= 2 && strchr("/\\", *start) &&
      strchr("/\\", end[-1])) {
    node->shape = HF_FLOWCHART_OTHER_SHAPE;
    start++;
    end--;
  }
  while (start < end && *start == ' ')
    start++;
  while (start < end && end[-1] == ' ')
    end--;
  node->quoted = *start == '"';
  *label = label_text(start, end);
  return TRUE;
}

/* The end of the strokes in "-->", or of the second ones in "-- text -->"; or NULL. */
static const char *strokes_end(const char *at, gboolean *has_label)
{
  const gsize n = strspn(at, *at == '=' ? "=" : "-.");

  if (n < 2 || *at == '.')
    return NULL;
  if (n > 2 || at[n] == '>' || ((at[n] == 'x' || at[n] == 'o') && at[1] != '.'))
    return at + n;

  const char *second = find_unquoted(at + n, *at == '=' ? "==" : at[1] == '.' ? ".-" : "--", "\n");
  *has_label |= second != NULL;
  return second ? second + strspn(second, *at == '=' ? "=" : "-.") : NULL;
}

HfFlowchartLink hf_flowchart_read_link(const char **at, gboolean *has_label)
{
  const char *start = *at;

  if (g_str_has_prefix(start, "~~~")) {
    *at += strspn(start, "~");
    return HF_FLOWCHART_INVISIBLE;
  }

  const gboolean has_tail = *start && strchr("<xo", *start);
  const char *end = strokes_end(start + has_tail, has_label);
  if (!end)
    return HF_FLOWCHART_NO_LINK;

  const gboolean has_head = *end && strchr(">xo", *end);
  end += has_head;
  const char *bar = end + strspn(end, " \t");
  if (*bar == '|') {
    if (!(bar = find_unquoted(bar + 1, "|", "\n")))
      return HF_FLOWCHART_NO_LINK;
    end = bar + 1;
    *has_label = TRUE;
  }
  *at = end;
  return has_head && !has_tail ? HF_FLOWCHART_ARROW : HF_FLOWCHART_LINE;
}

const char *hf_flowchart_statement_end(const char *at)
{
  for (gboolean quoted = FALSE; *at && *at != '\n' && (quoted || *at != ';'); at++)
    quoted ^= *at == '"';
  return at;
}
