/* The tokens of Graphviz's DOT language. */
#pragma once

#include <glib.h>

/* A punctuation mark is the token of its own character. */
typedef enum {
  HF_DOT_END = 0,
  HF_DOT_WORD = 256, /* a bare name or numeral */
  HF_DOT_STRING,     /* with its backslashes, except those before a quotation mark or a line end */
  HF_DOT_HTML,
  HF_DOT_ARROW,
  HF_DOT_LINE,
  HF_DOT_UNCLOSED, /* a string or a comment */
} HfDotToken;

typedef struct {
  const char *at;
  guint line;
  HfDotToken token;
  GString *text;
} HfDotLexer;

void hf_dot_next(HfDotLexer *lexer);
/* The first character of the next token. */
char hf_dot_peek(const HfDotLexer *lexer);
gboolean hf_dot_at_keyword(const HfDotLexer *lexer, const char *keyword);
/* Whether the token is a name or a value. */
gboolean hf_dot_at_id(const HfDotLexer *lexer);

/* What a label shows. */
char *hf_dot_label_text(const char *label, gboolean is_html);
