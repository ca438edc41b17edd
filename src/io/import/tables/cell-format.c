#include "io/import/tables/cell-format.h"

#include "io/import/attribute.h"
#include "model/quantity.h"

#include <math.h>
#include <string.h>

#define DAY_MS G_GINT64_CONSTANT(86400000)
/* The days from 1899-12-30 to 1904-01-01, to 1970-01-01 and to the year 10000. */
#define DAY_OF_1904 1462
#define DAY_OF_1970 25569
#define DAY_OF_10000 2958466

HfCellFormat hf_cell_format_built_in(guint id)
{
  /* Those from 27 on, but for 45 to 47, belong to East Asian and Thai locales. */
  static const struct {
    guint first, last;
    HfCellKind kind;
  } ranges[] = {{9, 10, HF_CELL_PERCENT},   {18, 21, HF_CELL_DURATION}, {32, 33, HF_CELL_DURATION},
                {45, 47, HF_CELL_DURATION}, {67, 68, HF_CELL_PERCENT},  {75, 76, HF_CELL_DURATION},
                {78, 80, HF_CELL_DURATION}, {14, 22, HF_CELL_DATE},     {27, 36, HF_CELL_DATE},
                {50, 58, HF_CELL_DATE},     {71, 81, HF_CELL_DATE}};

  for (guint i = 0; i < G_N_ELEMENTS(ranges); i++)
    if (id >= ranges[i].first && id <= ranges[i].last)
      return (HfCellFormat){.kind = ranges[i].kind};
  return (HfCellFormat){.kind = HF_CELL_NUMBER};
}

/* Parts the format of positive numbers into its symbols, in lower case, and the text after the
 * last of them. Of what is in brackets only elapsed time counts, which becomes an "h". */
static void split_code(const char *code, GString *symbols, GString *suffix)
{
  for (const char *c = code; *c && *c != ';'; c++) {
    if (*c == '"' || *c == '[') {
      gsize length = strcspn(c + 1, *c == '"' ? "\"" : "]");
      if (*c == '"')
        g_string_append_len(suffix, c + 1, length);
      else if (length && strspn(c + 1, "hmsHMS") == length)
        g_string_append_c(symbols, 'h');
      c += length + (c[length + 1] != '\0');
    } else if (strchr("\\_*", *c) && c[1]) {
      g_string_append_c(suffix, *c == '\\' ? c[1] : ' ');
      c++;
    } else if (g_ascii_strncasecmp(c, "General", strlen("General")) == 0) {
      c += strlen("General") - 1;
    } else if (*c != ' ') {
      g_string_append_c(symbols, g_ascii_tolower(*c));
      g_string_truncate(suffix, 0);
    }
  }
}

static gboolean is_unit(const char *text)
{
  return hf_time_word_seconds(text) || hf_name_rank(text, "% FIT km m mi ft");
}

HfCellFormat hf_cell_format_parse(const char *code)
{
  g_autoptr(GString) symbols = g_string_new(NULL);
  g_autoptr(GString) suffix = g_string_new(NULL);
  HfCellFormat format = {.kind = HF_CELL_NUMBER};

  split_code(code, symbols, suffix);
  const char *all = symbols->str, *clock = strpbrk(all, "hs"), *month = strchr(all, 'm');
  /* An "m" is a month unless it is part of a time, and days without a month are a duration. */
  if (strchr(all, 'y') ||
      (clock ? month && month < clock && strchr(all, 'd') : !!strpbrk(all, "dm")))
    format.kind = HF_CELL_DATE;
  else if (clock)
    format.kind = HF_CELL_DURATION;
  else if (strchr(all, '%'))
    format.kind = HF_CELL_PERCENT;
  /* A comma at the end shows thousands, which a letter after it may stand for. */
  else if (is_unit(g_strstrip(suffix->str)) && !g_str_has_suffix(all, ","))
    g_strlcpy(format.unit, suffix->str, sizeof format.unit);
  else if (strspn(all, "0") == symbols->len)
    format.digits = MIN(symbols->len, 20);
  return format;
}

static void append_clock(HfNumberText *text, gint64 milliseconds)
{
  gsize length = strlen(text->text);
  int rest = milliseconds % 3600000;

  length += g_snprintf(text->text + length, sizeof text->text - length,
                       "%02" G_GINT64_FORMAT ":%02d:%02d", milliseconds / 3600000, rest / 60000,
                       rest / 1000 % 60);
  if (rest % 1000)
    g_snprintf(text->text + length, sizeof text->text - length, ".%03d", rest % 1000);
}

static HfNumberText date_text(double value, gboolean from_1904)
{
  HfNumberText text;
  gint64 milliseconds = llround(value * DAY_MS), day = milliseconds / DAY_MS;
  GDate date;

  /* The count from 1900 has a 29 February in that year. */
  g_date_clear(&date, 1);
  g_date_set_dmy(&date, 30, G_DATE_DECEMBER, 1899);
  g_date_add_days(&date, from_1904 ? day + DAY_OF_1904 : day + (day < 60));
  g_snprintf(text.text, sizeof text.text, "%04d-%02d-%02d%s", g_date_get_year(&date),
             g_date_get_month(&date), g_date_get_day(&date), milliseconds % DAY_MS ? "T" : "");
  if (milliseconds % DAY_MS)
    append_clock(&text, milliseconds % DAY_MS);
  return text;
}

HfNumberText hf_cell_format_text(const HfCellFormat *format, double value, gboolean from_1904)
{
  HfNumberText text = {""};

  if (format->kind == HF_CELL_DATE && value >= 0 && value < DAY_OF_10000)
    return date_text(value, from_1904);
  if (format->kind == HF_CELL_DURATION && fabs(value) < DAY_OF_10000) {
    text.text[0] = value < 0 ? '-' : '\0';
    append_clock(&text, llround(fabs(value) * DAY_MS));
    return text;
  }

  if (format->kind == HF_CELL_PERCENT)
    g_ascii_formatd(text.text, sizeof text.text, "%.15g", 100 * value);
  else if (value == floor(value) && fabs(value) < 1e18)
    g_snprintf(text.text, sizeof text.text, "%0*" G_GINT64_FORMAT, format->digits, (gint64)value);
  else
    text = hf_number_exact(value);
  if (*format->unit && *format->unit != '%')
    g_strlcat(text.text, " ", sizeof text.text);
  g_strlcat(text.text, format->kind == HF_CELL_PERCENT ? "%" : format->unit, sizeof text.text);
  return text;
}

gboolean hf_cell_date_value(const char *text, gboolean from_1904, double *value)
{
  g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
  g_autofree char *full = g_strconcat(text, strchr(text, 'T') ? "" : "T00:00:00", NULL);
  g_autoptr(GDateTime) date = g_date_time_new_from_iso8601(full, utc);
  double seconds = 0;

  if (!date) {
    gboolean good = hf_duration_parse(text + (*text == 'T'), HF_DECIMAL_POINT, &seconds, NULL);
    *value = seconds / 86400;
    return good;
  }
  seconds = g_date_time_to_unix(date) + g_date_time_get_microsecond(date) / 1e6;
  *value = seconds / 86400 + DAY_OF_1970;
  *value -= from_1904 ? DAY_OF_1904 : *value >= 1 && *value < 61;
  return TRUE;
}
