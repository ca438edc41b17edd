#include "io/import/tables/columns.h"

#include "io/import/attribute.h"
#include "io/import/notes.h"
#include "model/error.h"
#include "model/quantity.h"

#include <glib/gi18n.h>
#include <string.h>

/* Where the last word starts, in "run time", "run_time" or "runTime". */
static gsize last_word(const char *text, gsize length)
{
  while (length && !g_ascii_isalnum(text[length - 1]))
    length--;
  while (length && (g_ascii_isalnum(text[length - 1]) || (guchar)text[length - 1] >= 0x80)) {
    length--;
    if (length && g_ascii_isupper(text[length]) && g_ascii_islower(text[length - 1]))
      break;
  }
  return length;
}

static char *fold_part(const char *text, gsize start, gsize end)
{
  g_autofree char *part = g_utf8_make_valid(text + start, end - start);

  return hf_name_fold(part);
}

/* Takes a unit, with its "in" or "per", off the end of the text, and returns the length left. */
static gsize cut_unit(const char *text, gsize length, double *seconds)
{
  gsize start = last_word(text, length);
  g_autofree char *unit = fold_part(text, start, length);

  if (!(*seconds = hf_time_word_seconds(unit)))
    return length;

  gsize before = last_word(text, start);
  g_autofree char *word = fold_part(text, before, start);
  return hf_name_rank(word, "in per pro 1") ? before : start;
}

HfHeading hf_heading_parse(const char *cell)
{
  HfHeading heading = {.percent = strchr(cell, '%') != NULL};
  gsize length = strcspn(cell, "([");

  if (strlen(cell) > 200)
    return heading;
  if (cell[length]) {
    g_autofree char *rest = fold_part(
        cell, length, cut_unit(cell + length, strlen(cell + length), &heading.seconds) + length);
    heading.other_unit = *rest != '\0';
    heading.seconds = heading.other_unit ? 0 : heading.seconds;
  } else {
    gsize start = last_word(cell, length);
    g_autofree char *word = fold_part(cell, start, length);
    length = cut_unit(cell, length, &heading.seconds);
    heading.calendar = length == start && hf_name_rank(word, "day week month year jahr");
  }

  g_autofree char *name = fold_part(cell, 0, length);
  /* A column that is only called "hours". */
  g_strlcpy(heading.name, !*name && heading.seconds && !heading.calendar ? "time" : name,
            sizeof heading.name);
  return heading;
}

guint hf_csv_find_column(const HfCsv *csv, guint row, const char *names)
{
  guint best = HF_NO_COLUMN, best_rank = G_MAXUINT;

  for (guint column = 0; column < hf_csv_n_cells(csv, row); column++) {
    guint rank = hf_name_rank(hf_heading_parse(hf_csv_cell(csv, row, column)).name, names);
    if (rank && rank < best_rank) {
      best = column;
      best_rank = rank;
    }
  }
  return best;
}

/* A number with ASCII marks: a space for each that can only group digits. */
typedef struct {
  char text[400];
  gboolean percent;
  char decimal;   /* the mark that the text itself proves to be the decimal one, or 0 */
  char ambiguous; /* the mark in "1,234" or "1.234", or 0 */
} Numeral;

static gboolean scan_numeral(const char *cell, Numeral *numeral)
{
  gsize length = 0;

  for (; *cell; cell = g_utf8_next_char(cell)) {
    gunichar c = g_utf8_get_char(cell);
    if (c == 0x2212 || c == 0x2013)
      c = '-';
    if (g_unichar_isspace(c) || c == '\'' || c == 0x2019)
      c = ' ';
    if (c > 0x7F || length + 1 == sizeof numeral->text)
      return FALSE;
    numeral->text[length++] = c;
  }
  numeral->text[length] = '\0';

  char *text = g_strstrip(numeral->text);
  if ((numeral->percent = g_str_has_suffix(text, "%")))
    text[strlen(text) - 1] = '\0';
  g_strchomp(text);

  const char *first = strpbrk(text, ".,"), *digits = text + strspn(text, "+-");
  numeral->decimal = numeral->ambiguous = '\0';
  if (!first)
    return TRUE;
  if (strpbrk(first + 1, ".,"))
    numeral->decimal = *first == '.' ? ',' : '.';
  else if (*digits != '0' && first > digits && first <= digits + 3 && strlen(first) == 4 &&
           strspn(first + 1, "0123456789") == 3)
    numeral->ambiguous = *first;
  else
    numeral->decimal = *first;
  return TRUE;
}

/* Groups have three digits; in India all but the last have two. */
static gboolean convert(const Numeral *numeral, char decimal, double *value)
{
  char plain[sizeof numeral->text], *out = plain;
  gboolean in_fraction = FALSE;

  for (const char *c = numeral->text; *c; c++) {
    if (*c == decimal || !strchr("., ", *c)) {
      in_fraction |= *c == decimal;
      *out++ = *c == decimal ? '.' : *c;
      continue;
    }
    gsize digits = strspn(c + 1, "0123456789");
    if (in_fraction || c == numeral->text || !g_ascii_isdigit(c[-1]) ||
        !(digits == 3 || (digits == 2 && c[3] == *c)))
      return FALSE;
    /* The first group has at most three. */
    if (c - numeral->text > 3 && strspn(c - 4, "0123456789") == 4)
      return FALSE;
  }
  if (numeral->percent && !strpbrk(numeral->text, "eE/") && out + 4 <= plain + sizeof plain) {
    memcpy(out, "e-2", sizeof "e-2");
    return hf_number_parse(plain, HF_DECIMAL_POINT, value, NULL);
  }
  *out = '\0';
  /* A spreadsheet's 1/3 is more likely a date than a fraction. */
  if (strchr(plain, '/') || !hf_number_parse(plain, HF_DECIMAL_POINT, value, NULL))
    return FALSE;
  *value /= numeral->percent ? 100 : 1;
  return TRUE;
}

void hf_csv_gather_decimals(const HfCsv *csv, guint column, HfDecimalEvidence *evidence)
{
  for (guint row = 0; row < hf_csv_n_rows(csv); row++) {
    Numeral numeral;
    double value;
    if (hf_csv_is_number(csv, row, column) ||
        !scan_numeral(hf_csv_cell(csv, row, column), &numeral))
      continue;
    if (numeral.ambiguous && !evidence->doubtful)
      evidence->doubtful = hf_csv_cell(csv, row, column);
    if (numeral.decimal) {
      gboolean *seen = numeral.decimal == '.' ? &evidence->point : &evidence->comma;
      *seen = *seen || convert(&numeral, numeral.decimal, &value);
    }
  }
}

void hf_csv_note_decimals(const HfCsv *csv, HfDecimalEvidence evidence, GArray *notes)
{
  if (evidence.doubtful && !evidence.point && !evidence.comma && hf_csv_separator(csv) != ',')
    hf_notes_add(notes, HF_NOTE_CHANGED,
                 _("Numbers such as “%s” are ambiguous; their mark was read as a decimal mark, not "
                   "as a thousands separator."),
                 hf_excerpt(evidence.doubtful).text);
}

/* Without evidence, a mark is the decimal one where the separator of cells makes that usual. */
static char settle(const HfCsv *csv, char mark, HfDecimalEvidence evidence)
{
  if (evidence.point != evidence.comma)
    return evidence.point ? '.' : ',';
  if (!evidence.point && mark == (hf_csv_separator(csv) == ';' ? ',' : '.'))
    return mark;
  return '\0';
}

HfDecimalMark hf_csv_decimal_mark(const HfCsv *csv, guint row, guint column,
                                  HfDecimalEvidence evidence)
{
  return !hf_csv_is_number(csv, row, column) && settle(csv, ',', evidence) == ','
             ? HF_DECIMAL_COMMA
             : HF_DECIMAL_POINT;
}

gboolean hf_csv_number(const HfCsv *csv, guint row, guint column, HfDecimalEvidence evidence,
                       double *value, GError **error)
{
  const char *cell = hf_csv_cell(csv, row, column), *header = hf_csv_cell(csv, 0, column);
  Numeral numeral;
  gboolean scanned = scan_numeral(cell, &numeral);

  if (hf_csv_is_number(csv, row, column))
    numeral.decimal = '.';
  else if (scanned && numeral.ambiguous &&
           !(numeral.decimal = settle(csv, numeral.ambiguous, evidence)))
    return hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, row),
                      _("“%s” in the column “%s” is ambiguous: its mark may be a decimal mark or "
                        "a thousands separator. Remove the mark, or add a fourth decimal"),
                      hf_excerpt(cell).text, hf_excerpt(header).text);
  if (scanned && convert(&numeral, numeral.decimal, value))
    return TRUE;
  return hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, row),
                    _("“%s” in the column “%s” is not a number"), hf_excerpt(cell).text,
                    hf_excerpt(header).text);
}

gboolean hf_cell_is_bare(const char *cell)
{
  Numeral numeral;

  return scan_numeral(cell, &numeral) && !numeral.text[strspn(numeral.text, "0123456789+-.,eE/ ")];
}

/* A header such as “time (hh:mm)” settles what "01:30" means. NULL for any other cell. */
static char *complete_clock(const char *cell, const char *header)
{
  const char *colon = strchr(cell, ':');

  if (!colon || strchr(colon + 1, ':') || strlen(header) > 200)
    return NULL;

  g_autofree char *lower = g_ascii_strdown(header, -1);
  gboolean has_hours = strstr(lower, "h:m") != NULL, has_seconds = strstr(lower, "m:s") != NULL;
  if (has_hours == has_seconds || strpbrk(cell, ".,"))
    return NULL;
  return g_strconcat(cell, has_hours ? ":00" : ".0", NULL);
}

gboolean hf_csv_time(const HfCsv *csv, guint row, guint column, HfDecimalEvidence evidence,
                     double *value, gboolean *in_seconds, GError **error)
{
  const char *cell = hf_csv_cell(csv, row, column);
  g_autoptr(GError) cause = NULL;

  *in_seconds = !hf_cell_is_bare(cell);
  if (!*in_seconds)
    return hf_csv_number(csv, row, column, evidence, value, error);

  g_autofree char *clock = complete_clock(cell, hf_csv_cell(csv, 0, column));
  return hf_duration_parse(clock ? clock : cell, hf_csv_decimal_mark(csv, row, column, evidence),
                           value, &cause) ||
         hf_fail_at(error, hf_csv_name(csv), hf_csv_line(csv, row), _("in the column “%s”, %s"),
                    hf_excerpt(hf_csv_cell(csv, 0, column)).text, cause->message);
}

char *hf_cell_trimmed(const char *cell)
{
  const char *end = cell + strlen(cell);

  while (cell < end && g_unichar_isspace(g_utf8_get_char(cell)))
    cell = g_utf8_next_char(cell);
  while (cell < end && g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(end))))
    end = g_utf8_prev_char(end);

  GString *text = g_string_new_len(cell, end - cell);
  g_string_replace(text, "\u00a0", " ", 0);
  return g_string_free(text, FALSE);
}

gboolean hf_cell_is_missing(const char *cell)
{
  if (g_ascii_isdigit(*cell))
    return FALSE;

  g_autofree char *folded = hf_name_fold(cell);
  return !*folded || hf_name_rank(folded, "na nan null none nil");
}

gboolean hf_cell_is_total(const char *cell)
{
  g_autofree char *folded = hf_name_fold(cell);

  return hf_name_rank(folded, "total totals grandtotal sum summe gesamt gesamtergebnis") > 0;
}

gboolean hf_cell_mentions_total(const char *cell)
{
  g_auto(GStrv) words = g_strsplit_set(cell, " _", 10);

  for (char **word = words; *word; word++) {
    g_autofree char *folded = hf_name_fold(*word);
    if (hf_cell_is_total(folded) || hf_name_rank(folded, "all overall subtotal alle ergebnis"))
      return TRUE;
  }
  return FALSE;
}
