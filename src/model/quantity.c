#include "model/quantity.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "model/error.h"
#include "model/units.h"

#define DIGITS "0123456789"
#define DAY 86400.0
/* No quantity is longer, and so no text costs more than this to refuse. */
#define MAX_LENGTH 400

static gboolean is_listed(const char *word, gsize length, const char *list)
{
  while (*list) {
    const gsize listed = strcspn(list, " ");
    if (listed == length && g_ascii_strncasecmp(list, word, length) == 0)
      return TRUE;
    list += listed + (list[listed] == ' ');
  }
  return FALSE;
}

static double word_seconds(const char *word, gsize length)
{
  static const struct {
    const char *names;
    double seconds;
  } units[] = {
      {"µs μs usec microsecond microseconds", 1e-6},
      {"ms msec millis millisecond milliseconds", 1e-3},
      {"s sec secs second seconds sekunde sekunden", 1},
      {"min mins minute minutes minuten", 60},
      {"h hr hrs hour hours std stunde stunden", 3600},
      {"d day days tage tagen", DAY},
      {"wk wks week weeks woche wochen", 7 * DAY},
      {"month months monat monate monaten", HF_SECONDS_PER_YEAR / 12},
      {"yr yrs year years jahr jahre jahren", HF_SECONDS_PER_YEAR},
  };

  for (guint i = 0; i < G_N_ELEMENTS(units); i++)
    if (is_listed(word, length, units[i].names))
      return units[i].seconds;
  return 0;
}

double hf_time_word_seconds(const char *word)
{
  return word_seconds(word, strlen(word));
}

/* After a number, some more are plain. A capital M may be months or millions, and so is none. */
static double suffix_seconds(const char *word, gsize length)
{
  if (length == 1 && *word == 'm')
    return 60;
  if (is_listed(word, length, "us"))
    return 1e-6;
  if (is_listed(word, length, "tag"))
    return DAY;
  if (is_listed(word, length, "w"))
    return 7 * DAY;
  if (is_listed(word, length, "mo"))
    return HF_SECONDS_PER_YEAR / 12;
  return is_listed(word, length, "y a") ? HF_SECONDS_PER_YEAR : word_seconds(word, length);
}

static gsize word_length(const char *text)
{
  gsize length = 0;

  while (g_ascii_isalpha(text[length]) || (guchar)text[length] >= 0x80)
    length++;
  return length;
}

/* Reads a number without a sign at `*at`, and moves past it. */
static gboolean take_number(const char **at, HfDecimalMark mark, double *value, GError **error)
{
  const char *end = *at + strspn(*at, DIGITS ".,");

  if (*end == 'e' || *end == 'E') {
    const char *digits = end + 1 + (end[1] == '-' || end[1] == '+');
    if (g_ascii_isdigit(*digits))
      end = digits + strspn(digits, DIGITS);
  }
  g_autofree char *number = g_strndup(*at, end - *at);
  *at = end;
  return strpbrk(number, DIGITS) && hf_number_parse(number, mark, value, error);
}

/* [DAYS-]HOURS:MINUTES:SECONDS. With two parts, days before them mean hours and minutes, and a
 * fraction after them means minutes and seconds, as Slurm writes both. */
static gboolean parse_clock(const char *text, double *seconds, GError **error)
{
  const gsize n_digits = strspn(text, DIGITS);
  const gboolean has_days = n_digits && text[n_digits] == '-';
  g_auto(GStrv) parts = g_strsplit(has_days ? text + n_digits + 1 : text, ":", 4);
  const guint n_parts = g_strv_length(parts);
  gboolean has_fraction = FALSE;
  double total = 0;

  if (n_parts < 2 || n_parts > 3)
    return FALSE;
  for (guint i = 0; i < n_parts; i++) {
    char *part = g_strdelimit(parts[i], ",", '.');
    const gsize whole = strspn(part, DIGITS);
    has_fraction = part[whole] == '.' && i + 1 == n_parts;
    const char *end =
        has_fraction ? part + whole + 1 + strspn(part + whole + 1, DIGITS) : part + whole;
    const double value = g_ascii_strtod(part, NULL);
    if (!whole || *end || (i && (whole != 2 || value >= 60)))
      return FALSE;
    total = total * 60 + value;
  }
  if (n_parts == 2 && has_days == has_fraction)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("“%s” may be hours and minutes, or minutes and seconds; write all three, as "
                     "in 01:30:00"),
                   text);
  *seconds = (n_parts == 2 && has_days ? total * 60 : total) +
             (has_days ? g_ascii_strtod(text, NULL) * DAY : 0);
  return TRUE;
}

/* ISO 8601, from after the P. */
static gboolean parse_period(const char *at, double *seconds)
{
  gboolean in_time = FALSE;

  for (*seconds = 0; *at; at++) {
    double number = 0;
    if (*at == 'T' && !in_time) {
      in_time = TRUE;
      at++;
    }
    if (!take_number(&at, HF_DECIMAL_POINT, &number, NULL) || !*at ||
        !strchr(in_time ? "HMS" : "YMWD", *at))
      return FALSE;
    *seconds += number * (*at != 'M' ? suffix_seconds(at, 1)
                          : in_time  ? 60
                                     : HF_SECONDS_PER_YEAR / 12);
  }
  return TRUE;
}

/* Numbers with ever smaller units, and perhaps a clock's time at the end. */
static gboolean parse_terms(const char *at, HfDecimalMark mark, double *seconds, GError **error)
{
  double last_unit = INFINITY;

  for (*seconds = 0; *at; at += strspn(at, " ,")) {
    double number = 0;
    if (at[strspn(at, DIGITS "-")] == ':') {
      const gboolean good = last_unit >= DAY && parse_clock(at, &number, error);
      *seconds += number;
      return good;
    }
    if (!take_number(&at, mark, &number, error))
      return FALSE;
    at += strspn(at, " ");
    const gsize length = word_length(at);
    const double unit = suffix_seconds(at, length);
    if (!unit || unit >= last_unit)
      return FALSE;
    /* Dividing by a power of ten keeps 20ms the double nearest to 0.02. */
    *seconds += unit < 1 ? number / round(1 / unit) : number * unit;
    last_unit = unit;
    at += length + (g_str_has_prefix(at + length, " and ") ? strlen(" and") : 0);
  }
  return TRUE;
}

static char *plain_text(const char *text)
{
  GString *plain = g_string_new(text);

  if (!g_str_is_ascii(text)) {
    g_string_replace(plain, "\u00a0", " ", 0);
    g_string_replace(plain, "\u202f", " ", 0);
  }
  return g_strstrip(g_string_free(plain, FALSE));
}

gboolean hf_duration_parse(const char *text, HfDecimalMark mark, double *seconds, GError **error)
{
  g_autofree char *plain = strlen(text) > MAX_LENGTH ? g_strdup("") : plain_text(text);
  g_autoptr(GError) cause = NULL;
  double value = 0;

  if (*plain &&
      (*plain == 'P' && plain[1] ? parse_period(plain + 1, &value)
                                 : parse_terms(plain, mark, &value, &cause)) &&
      isfinite(value)) {
    *seconds = value;
    return TRUE;
  }
  if (cause) {
    g_propagate_error(error, g_steal_pointer(&cause));
    return FALSE;
  }
  return hf_fail(error, HF_ERROR_INVALID,
                 _("“%s” is not a number, nor a time such as 90min, 2 days or 01:30:00"), text);
}

/* "2 years", or only "year". */
static gboolean parse_interval(const char *text, HfDecimalMark mark, double *seconds)
{
  text += strspn(text, " ");
  *seconds = suffix_seconds(text, strlen(text));
  return (*seconds || hf_duration_parse(text, mark, seconds, NULL)) && *seconds > 0;
}

/* As a count in so many seconds. */
static gboolean parse_rate(char *text, HfDecimalMark mark, double *count, double *seconds)
{
  static const char *const separators[] = {"/", " per ", " pro ", " in ", " a "};
  const gsize length = strlen(text);

  if (length > 3 && g_ascii_strcasecmp(text + length - 3, "FIT") == 0) {
    text[length - 3] = '\0';
    *seconds = HF_SECONDS_PER_FIT;
    return hf_number_parse(text, mark, count, NULL);
  }
  if (g_str_has_prefix(text, "every ")) {
    *count = 1;
    return parse_interval(text + strlen("every "), mark, seconds);
  }
  for (guint i = 0; i < G_N_ELEMENTS(separators); i++) {
    char *separator = g_strrstr(text, separators[i]);
    if (!separator)
      continue;
    *separator = '\0';
    /* The window shows the unit as "1/h". */
    if (i == 0 && g_str_has_suffix(text, " 1"))
      separator[-2] = '\0';
    return hf_number_parse_share(text, mark, count, NULL) &&
           parse_interval(separator + strlen(separators[i]), mark, seconds);
  }
  return FALSE;
}

double hf_length_word_km(const char *word)
{
  static const struct {
    const char *names;
    double km;
  } units[] = {
      {"km kilometer kilometers kilometre kilometres", 1},
      {"m meter meters metre metres", 1e-3},
      {"cm centimeter centimeters centimetre centimetres", 1e-5},
      {"mi mile miles", 1.609344},
      {"ft foot feet", 3.048e-4},
      {"in inch inches", 2.54e-5},
  };

  for (guint i = 0; i < G_N_ELEMENTS(units); i++)
    if (is_listed(word, strlen(word), units[i].names))
      return units[i].km;
  return 0;
}

static gboolean parse_length(const char *text, HfDecimalMark mark, double *km, GError **error)
{
  g_autofree char *plain = plain_text(text);
  const char *at = plain;
  double number = 0;
  const double unit =
      take_number(&at, mark, &number, NULL) ? hf_length_word_km(at + strspn(at, " ")) : 0;

  if (!unit || !isfinite(number * unit))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("“%s” is not a number, nor a length such as 12 km or 300 m"), text);
  *km = hf_number_trim(number * unit);
  return TRUE;
}

static gboolean has_only_number_marks(const char *text)
{
  return !text[strspn(text, DIGITS "+-.,/eE \t\r\n")];
}

gboolean hf_quantity_parse(const char *text, HfDimension dimension, HfTimeUnit unit,
                           HfDecimalMark mark, double *value, GError **error)
{
  if (dimension == HF_DIMENSION_NONE)
    return hf_number_parse_share(text, mark, value, error);
  if (has_only_number_marks(text) || dimension == HF_DIMENSION_SPEED ||
      dimension == HF_DIMENSION_LOG_TIME)
    return hf_number_parse(text, mark, value, error);
  if (hf_number_parse(text, mark, value, NULL))
    return TRUE;

  double count = 0, seconds = 0;
  if (dimension == HF_DIMENSION_LENGTH)
    return parse_length(text, mark, value, error);
  if (dimension != HF_DIMENSION_RATE) {
    if (!hf_duration_parse(text, mark, &seconds, error))
      return FALSE;
    *value = seconds / hf_time_unit_seconds(unit);
    return TRUE;
  }

  g_autofree char *plain = plain_text(text);
  if (!parse_rate(plain, mark, &count, &seconds) ||
      !isfinite(count / (seconds / hf_time_unit_seconds(unit))))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("“%s” is not a number, nor a rate such as 0.5/year, 1 in 2 years or 500 FIT"),
                   text);
  *value = count / (seconds / hf_time_unit_seconds(unit));
  return TRUE;
}
