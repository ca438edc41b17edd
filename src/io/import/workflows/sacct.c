#include "io/import/workflows/sacct.h"

#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

gboolean hf_sacct_is_step(const char *job_id)
{
  const char *end = job_id + strspn(job_id, "0123456789_+");

  return g_ascii_isdigit(*job_id) && end[0] == '.' && end[1];
}

gboolean hf_sacct_is_cut(const char *cell)
{
  return g_str_has_suffix(cell, "+") && !g_str_has_suffix(cell, "++");
}

gboolean hf_sacct_parse_minutes(const char *cell, double *seconds)
{
  const gsize n = strspn(cell, "0123456789");

  if (!n || n > 2 || cell[n] != ':' || strspn(cell + n + 1, "0123456789") != 2 || cell[n + 3])
    return FALSE;
  *seconds = 60 * g_ascii_strtod(cell, NULL) + g_ascii_strtod(cell + n + 1, NULL);
  return TRUE;
}

gboolean hf_sacct_is_rule(const char *line)
{
  const char end = line[strspn(line, " -")];

  return (end == '\n' || !end) && g_str_has_prefix(line + strspn(line, " "), "--");
}

static void append_cell(GString *table, const char *start, const char *end)
{
  while (start < end && *start == ' ')
    start++;
  while (start < end && end[-1] == ' ')
    end--;
  g_string_append_c(table, '"');
  for (; start < end; start++) {
    if (*start == '"')
      g_string_append_c(table, '"');
    g_string_append_c(table, *start);
  }
  g_string_append(table, "\"\t");
}

/* Returns how many there were. */
static guint append_words(GString *table, const char *at)
{
  guint n = 0;

  for (at += strspn(at, " \t"); *at && *at != '\n'; at += strspn(at, " \t"), n++) {
    const char *start = at;
    at += strcspn(at, " \t\n");
    append_cell(table, start, at);
  }
  return n;
}

/* `ends` has the gsize offset of the space after each column. */
static gboolean append_columns(GString *table, const char *row, const GArray *ends)
{
  const gsize length = strcspn(row, "\n");
  gsize start = 0;

  for (guint i = 0; i < ends->len && start < length; i++) {
    const gsize end = i + 1 < ends->len ? MIN(g_array_index(ends, gsize, i), length) : length;
    if (end < length && row[end] != ' ')
      return FALSE;
    append_cell(table, row + start, row + end);
    start = end;
  }
  return TRUE;
}

static const char *next_line(const char *at)
{
  at += strcspn(at, "\n");
  return at + (*at == '\n');
}

char *hf_sacct_split_columns(const char *text, const char *name, guint line, GError **error)
{
  g_autoptr(GString) table = g_string_new(NULL);
  g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(gsize));
  const char *rule = next_line(text);

  for (gsize i = 1; rule[i - 1] && rule[i - 1] != '\n'; i++)
    if (rule[i - 1] == '-' && rule[i] != '-')
      g_array_append_val(ends, i);

  for (const char *row = text; *row; row = next_line(row), line++) {
    const gsize before = table->len;
    /* Pasted text may have lost spaces, and then words are cells if no cell is empty. */
    if (!hf_sacct_is_rule(row) && (row == text || !append_columns(table, row, ends)) &&
        append_words(g_string_truncate(table, before), row) != ends->len) {
      hf_fail_at(error, name, line,
                 _("the row does not fit the columns that the dashes mark; run sacct with "
                   "--parsable2"));
      return NULL;
    }
    g_string_append_c(table, '\n');
  }
  return g_string_free(g_steal_pointer(&table), FALSE);
}
