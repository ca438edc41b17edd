#include "io/import/dot/dot-lexer.h"

#include "io/import/entities.h"

#include <string.h>

static void move_to(HfDotLexer *lexer, const char *end)
{
  for (; lexer->at < end; lexer->at++)
    lexer->line += *lexer->at == '\n';
}

static gboolean skip_space(HfDotLexer *lexer)
{
  for (;;) {
    const char *at = lexer->at;
    if (g_ascii_isspace(*at)) {
      move_to(lexer, at + 1);
    } else if (*at == '#' || (at[0] == '/' && at[1] == '/')) {
      lexer->at += strcspn(at, "\n");
    } else if (at[0] == '/' && at[1] == '*') {
      const char *end = at + 2;
      while (*end && !(end[0] == '*' && end[1] == '/'))
        end++;
      if (!*end)
        return FALSE;
      move_to(lexer, end + 2);
    } else {
      return TRUE;
    }
  }
}

static gboolean read_quoted(HfDotLexer *lexer)
{
  const char *c = lexer->at + 1;

  for (; *c != '"'; c++) {
    if (!*c)
      return FALSE;
    if (c[0] == '\\' && c[1] == '\n')
      c++;
    else if (c[0] == '\\' && c[1] == '"')
      g_string_append_c(lexer->text, *++c);
    else if (c[0] == '\\' && c[1] == '\\')
      g_string_append_len(lexer->text, c++, 2);
    else
      g_string_append_c(lexer->text, *c);
  }
  move_to(lexer, c + 1);
  return TRUE;
}

/* A plus sign joins strings. */
static HfDotToken read_string(HfDotLexer *lexer)
{
  while (read_quoted(lexer)) {
    HfDotLexer ahead = *lexer;
    if (!skip_space(&ahead) || *ahead.at++ != '+' || !skip_space(&ahead) || *ahead.at != '"')
      return HF_DOT_STRING;
    *lexer = ahead;
  }
  return HF_DOT_UNCLOSED;
}

static HfDotToken read_html(HfDotLexer *lexer)
{
  const char *c = lexer->at + 1;

  for (gsize depth = 1; (depth += (*c == '<') - (*c == '>')) > 0; c++)
    if (!*c)
      return HF_DOT_UNCLOSED;
  g_string_append_len(lexer->text, lexer->at + 1, c - lexer->at - 1);
  move_to(lexer, c + 1);
  return HF_DOT_HTML;
}

static gboolean is_word_part(char c)
{
  return g_ascii_isalnum(c) || c == '_' || c == '.' || (guchar)c >= 0x80;
}

/* Graphviz would cut 5.8e+11, 2nd or leaf-1 in two; whoever wrote them meant one word. */
static HfDotToken read_word(HfDotLexer *lexer)
{
  const char *start = lexer->at, *c = start + 1;
  gboolean numeral = !g_ascii_isalpha(*start);

  while (is_word_part(*c) || (*c == '-' && is_word_part(c[1])) ||
         (numeral && *c == '+' && g_ascii_tolower(c[-1]) == 'e' && g_ascii_isdigit(c[1])))
    c++;
  g_string_append_len(lexer->text, start, c - start);
  lexer->at = c;
  return HF_DOT_WORD;
}

static HfDotToken read_token(HfDotLexer *lexer)
{
  if (!skip_space(lexer))
    return HF_DOT_UNCLOSED;

  const char *at = lexer->at;
  if (!*at)
    return HF_DOT_END;
  if (*at == '"')
    return read_string(lexer);
  if (*at == '<')
    return read_html(lexer);
  if (is_word_part(*at) || (*at == '-' && (g_ascii_isdigit(at[1]) || at[1] == '.')))
    return read_word(lexer);

  gboolean is_edge = *at == '-' && (at[1] == '>' || at[1] == '-');
  lexer->at += 1 + is_edge;
  g_string_append_len(lexer->text, at, 1 + is_edge);
  if (is_edge)
    return at[1] == '>' ? HF_DOT_ARROW : HF_DOT_LINE;
  return (HfDotToken)*at;
}

void hf_dot_next(HfDotLexer *lexer)
{
  g_string_truncate(lexer->text, 0);
  lexer->token = read_token(lexer);
}

char hf_dot_peek(const HfDotLexer *lexer)
{
  HfDotLexer ahead = *lexer;

  skip_space(&ahead);
  return *ahead.at;
}

gboolean hf_dot_at_keyword(const HfDotLexer *lexer, const char *keyword)
{
  return lexer->token == HF_DOT_WORD && g_ascii_strcasecmp(lexer->text->str, keyword) == 0;
}

gboolean hf_dot_at_id(const HfDotLexer *lexer)
{
  return lexer->token >= HF_DOT_WORD && lexer->token <= HF_DOT_HTML;
}

/* Rows and line breaks become lines, and cells words. */
static void append_html(GString *text, const char *c)
{
  for (char gap = '\0'; *c; c++) {
    if (*c == '<') {
      if (g_ascii_strncasecmp(c, "<br", 3) == 0 || g_ascii_strncasecmp(c, "</tr", 4) == 0)
        gap = '\n';
      else if (!gap && g_ascii_strncasecmp(c, "</td", 4) == 0)
        gap = ' ';
      c += strcspn(c, ">");
      c -= !*c;
    } else if (g_ascii_isspace(*c)) {
      gap = gap ? gap : ' ';
    } else {
      if (gap && text->len)
        g_string_append_c(text, gap);
      gap = '\0';
      g_string_append_c(text, *c);
    }
  }
}

static void append_escaped(GString *text, const char *c)
{
  for (; *c; c++) {
    gboolean escaped = c[0] == '\\' && c[1];
    c += escaped;
    if (!escaped || !strchr("nlr", *c))
      g_string_append_c(text, *c);
    else if (*c == 'n' || c[1]) /* \l and \r also end the last line */
      g_string_append_c(text, '\n');
  }
}

char *hf_dot_label_text(const char *label, gboolean is_html)
{
  GString *text = g_string_new(NULL);

  if (is_html)
    append_html(text, label);
  else
    append_escaped(text, label);
  hf_decode_entities(text->str);
  return g_string_free(text, FALSE);
}
