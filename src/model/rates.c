#include "model/rates.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/error.h"
#include "model/quantity.h"
#include "model/units.h"

#define HOURS_A_YEAR 8766.0

char *hf_rate_text(double rate, HfRateForm form, HfTimeUnit unit)
{
  const double hourly = hf_dimension_convert(HF_DIMENSION_RATE, rate, unit, HF_HOURS);
  switch (form) {
  case HF_RATE_MTBF:
    return g_strdup(rate > 0 ? hf_number_rounded(1 / rate, 6).text : "");
  case HF_RATE_FIT:
    return g_strdup(hf_number_rounded(hourly * 1e9, 6).text);
  case HF_RATE_ANNUAL:
    return g_strdup(hf_number_rounded(-100 * expm1(-hourly * HOURS_A_YEAR), 6).text);
  default:
    return g_strdup(hf_number_rounded(rate, 6).text);
  }
}

gboolean hf_rate_parse(const char *text, HfRateForm form, HfTimeUnit unit, double *rate,
                       GError **error)
{
  g_autofree char *word = g_strstrip(g_strdup(text));
  if (form == HF_RATE_ANNUAL && g_str_has_suffix(word, "%"))
    *strrchr(word, '%') = '\0';
  double value = 0;
  if (*word == '\0' || (form == HF_RATE_MTBF && g_str_equal(word, "∞"))) {
    *rate = 0;
    return TRUE;
  }
  const HfDecimalMark mark = hf_locale_decimal_mark();
  if (!hf_number_parse(word, mark, &value, NULL)) {
    /* What tells its own unit is in no other form. */
    form = form == HF_RATE_MTBF ? HF_RATE_MTBF : HF_RATE_PLAIN;
    if (!hf_quantity_parse(word, form == HF_RATE_MTBF ? HF_DIMENSION_TIME : HF_DIMENSION_RATE, unit,
                           mark, &value, error))
      return FALSE;
  }
  if (value < 0)
    return hf_fail(error, HF_ERROR_INVALID, _("%s is below %s"), word, "0");
  if (form == HF_RATE_MTBF && value == 0)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("an MTBF is above 0; leave it empty for what never fails"));
  if (form == HF_RATE_ANNUAL && value >= 100)
    return hf_fail(error, HF_ERROR_INVALID, _("the share that fails in a year is below 100%%"));

  if (form == HF_RATE_FIT || form == HF_RATE_ANNUAL) {
    const double hourly = form == HF_RATE_FIT ? value / 1e9 : -log1p(-value / 100) / HOURS_A_YEAR;
    *rate = hf_dimension_convert(HF_DIMENSION_RATE, hourly, HF_HOURS, unit);
  } else {
    *rate = form == HF_RATE_MTBF ? 1 / value : value;
  }
  return TRUE;
}
