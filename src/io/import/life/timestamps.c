#include "io/import/life/timestamps.h"

#include <string.h>

#define DIGITS "0123456789"

/* Reads up to four digits, and returns how many. */
static gsize take_number(const char **at, int *number)
{
  gsize length = strspn(*at, DIGITS);

  if (length > 4)
    return 0;
  for (*number = 0; g_ascii_isdigit(**at); ++*at)
    *number = *number * 10 + (**at - '0');
  return length;
}

/* Turns what follows the date into the form of ISO 8601 that GLib reads. */
static gboolean append_time(GString *iso, const char *at)
{
  int hour = 0, minute = 0;

  at += *at == 'T' ? 1 : strspn(at, " ,");
  if (*at && (!take_number(&at, &hour) || *at++ != ':' || take_number(&at, &minute) != 2))
    return FALSE;
  g_string_append_printf(iso, "T%02d:%02d%s", hour, minute, *at == ':' ? "" : ":00");

  gsize seconds = strspn(at, DIGITS ":.,");
  g_string_append_len(iso, at, seconds);
  at += seconds + strspn(at + seconds, " ");
  g_string_append(iso, g_str_equal(at, "UTC") || g_str_equal(at, "GMT") ? "Z" : at);
  return TRUE;
}

HfTimestampOutcome hf_timestamp_parse(const char *text, double *seconds)
{
  const char *at = text;
  int first = 0, month = 0, last = 0;
  gsize first_length = take_number(&at, &first), last_length;
  char mark = *at;

  if (!first_length || !mark || !strchr("-/.", *at++) || !take_number(&at, &month) ||
      *at++ != mark || !(last_length = take_number(&at, &last)))
    return HF_TIMESTAMP_NONE;
  /* Such as 1.234.567, with grouped digits. */
  if (mark == '.' && last_length == 3)
    return HF_TIMESTAMP_NONE;
  if (first_length != 4 && (mark != '.' || last_length != 4))
    return HF_TIMESTAMP_UNCLEAR;

  g_autoptr(GString) iso = g_string_new(NULL);
  g_string_printf(iso, "%04d-%02d-%02d", first_length == 4 ? first : last, month,
                  first_length == 4 ? last : first);

  g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
  g_autoptr(GDateTime) time =
      append_time(iso, at) ? g_date_time_new_from_iso8601(iso->str, utc) : NULL;
  if (!time)
    return HF_TIMESTAMP_UNCLEAR;
  *seconds = (double)g_date_time_to_unix(time) + g_date_time_get_microsecond(time) / 1e6;
  return HF_TIMESTAMP_READ;
}
