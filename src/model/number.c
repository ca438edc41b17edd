#include "model/number.h"

#include <glib/gi18n.h>
#include <langinfo.h>
#include <math.h>

#include "model/error.h"

HfDecimalMark hf_locale_decimal_mark(void)
{
  return g_str_equal(nl_langinfo(RADIXCHAR), ",") ? HF_DECIMAL_COMMA : HF_DECIMAL_POINT;
}

/* Whether the mark could just as well set off thousands, as in "1,234". */
static gboolean looks_grouped(const char *text, char mark)
{
  text += *text == '-' || *text == '+';
  const gsize before = strspn(text, "0123456789");
  return before >= 1 && before <= 3 && text[0] != '0' && text[before] == mark &&
         strspn(text + before + 1, "0123456789") == 3 && text[before + 4] == '\0';
}

static gboolean parse_decimal(char *text, double *value)
{
  char *end = NULL;
  g_strdelimit(g_strstrip(text), ",", '.');
  if (text[strspn(text, "0123456789+-.eE")] != '\0')
    return FALSE;
  *value = g_ascii_strtod(text, &end);
  return end != text && *end == '\0';
}

gboolean hf_number_parse(const char *text, HfDecimalMark mark, double *value, GError **error)
{
  g_autoptr(GString) plain = g_string_new(text);
  if (!g_str_is_ascii(text)) {
    g_string_replace(plain, "\u2212", "-", 0);
    g_string_replace(plain, "\u00a0", " ", 0);
  }
  char *numerator = g_strstrip(plain->str);
  if (looks_grouped(numerator, mark == HF_DECIMAL_POINT ? ',' : '.'))
    return hf_fail(error, HF_ERROR_INVALID,
                   _("“%s” may be a fraction or thousands; add a 0 for a fraction, or leave out "
                     "the mark for thousands"),
                   text);

  char *slash = strchr(numerator, '/');
  if (slash)
    *slash = '\0';
  double above = 0, below = 1;
  if (!parse_decimal(numerator, &above) || (slash && !parse_decimal(slash + 1, &below)) ||
      !isfinite(above / below))
    return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not a number"), text);
  *value = above / below + 0.0; /* the sum turns -0 into 0 */
  return TRUE;
}

gboolean hf_number_parse_share(const char *text, HfDecimalMark mark, double *value, GError **error)
{
  g_autofree char *number = g_strstrip(g_strdup(text));
  const gboolean percent = g_str_has_suffix(number, "%");
  if (percent)
    number[strlen(number) - 1] = '\0';
  if (!hf_number_parse(number, mark, value, error))
    return FALSE;
  if (percent)
    *value = hf_number_trim(*value / 100);
  return TRUE;
}

gboolean hf_number_parse_between(const char *text, HfDecimalMark mark, double min, double max,
                                 double *value, GError **error)
{
  double number = 0;
  if (!hf_number_parse(text, mark, &number, error))
    return FALSE;
  if (number < min || number > max)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is not between %s and %s"), text,
                   hf_number_rounded(min, 15).text, hf_number_rounded(max, 15).text);
  *value = number;
  return TRUE;
}

gboolean hf_number_parse_whole(const char *text, HfDecimalMark mark, guint64 min, guint64 max,
                               guint64 *value, GError **error)
{
  if (g_ascii_string_to_unsigned(text, 10, min, max, value, NULL))
    return TRUE;
  double number = 0; /* for "1e6" */
  if (!hf_number_parse_between(text, mark, (double)min, MIN((double)max, 0x1p63), &number, error))
    return FALSE;
  if (number != floor(number))
    return hf_fail(error, HF_ERROR_INVALID, _("%s is not a whole number"), text);
  *value = (guint64)number;
  return TRUE;
}

int hf_number_compare(gconstpointer a, gconstpointer b)
{
  const double first = *(const double *)a, second = *(const double *)b;
  return (first > second) - (first < second);
}

double hf_number_trim(double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_ascii_strtod(g_ascii_formatd(text, sizeof text, "%.14g", value), NULL);
}

/* Turns "e+08" into "e8" and "e-08" into "e-8". */
static void trim_exponent(char *text)
{
  char *exponent = strchr(text, 'e');
  if (!exponent)
    return;
  char *start = exponent + 1 + (exponent[1] == '-');
  const char *digits = start + strspn(start, "+0");
  memmove(start, digits, strlen(digits) + 1);
}

HfNumberText hf_number_exact(double value)
{
  static const char *const formats[] = {"%.15g", "%.16g", "%.17g"};
  HfNumberText number;
  for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
    g_ascii_formatd(number.text, sizeof number.text, formats[i], value);
    if (g_ascii_strtod(number.text, NULL) == value)
      break;
  }
  trim_exponent(number.text);
  return number;
}

HfNumberText hf_number_rounded(double value, int digits)
{
  HfNumberText number;
  if (isnan(value)) {
    g_strlcpy(number.text, "–", sizeof number.text);
  } else if (isinf(value)) {
    g_strlcpy(number.text, value > 0 ? "∞" : "-∞", sizeof number.text);
  } else if (fabs(value) < 1e7 && fabs(value) >= pow(10, digits) - 0.5) {
    g_snprintf(number.text, sizeof number.text, "%.0f", value);
  } else {
    g_snprintf(number.text, sizeof number.text, "%.*g", digits, value);
    trim_exponent(number.text);
  }
  return number;
}
