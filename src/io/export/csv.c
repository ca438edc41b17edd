#include "io/export/csv.h"

#include "model/number.h"

#include <math.h>
#include <string.h>

gboolean hf_csv_needs_apostrophe(const char *text)
{
  text += strspn(text, "'");
  text += strspn(text, " \n");
  return *text && strchr("=+-@\t\r", *text);
}

static void begin_cell(HfCsvWriter *writer)
{
  if (writer->in_row)
    g_string_append_c(writer->text, ',');
  writer->in_row = TRUE;
}

/* Readers trim bare cells, guess the separator, and may take a bare # for a comment. */
static gboolean needs_quotes(const char *text)
{
  const char *last = g_utf8_prev_char(text + strlen(text));

  return strpbrk(text, ",;|\t\"\r\n") || *text == '#' || g_utf8_get_char(text) == 0xFEFF ||
         g_unichar_isspace(g_utf8_get_char(text)) || g_unichar_isspace(g_utf8_get_char(last));
}

void hf_csv_write_text(HfCsvWriter *writer, const char *text)
{
  begin_cell(writer);
  if (!text || !*text)
    return;

  gboolean quoted = needs_quotes(text);
  if (quoted)
    g_string_append_c(writer->text, '"');
  if (hf_csv_needs_apostrophe(text))
    g_string_append_c(writer->text, '\'');
  for (const char *c = text; *c; c++) {
    if (*c == '"')
      g_string_append_c(writer->text, '"');
    g_string_append_c(writer->text, *c);
  }
  if (quoted)
    g_string_append_c(writer->text, '"');
}

void hf_csv_write_number(HfCsvWriter *writer, double value)
{
  begin_cell(writer);
  if (isinf(value))
    g_string_append(writer->text, value > 0 ? "inf" : "-inf");
  else if (!isnan(value))
    g_string_append(writer->text, hf_number_exact(value).text);
}

void hf_csv_end_row(HfCsvWriter *writer)
{
  g_string_append_c(writer->text, '\n');
  writer->in_row = FALSE;
}
