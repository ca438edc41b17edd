#include "model/rates.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/error.h"
#include "model/quantity.h"
#include "model/units.h"

double hf_rate_for_hazard(HfLife life, double hazard, double time)
{
  if (life.shape == 1)
    return hazard / time;
  /* At this rate no power overflows. */
  life.rate = 1 / (life.age + time);
  return life.rate * pow(hazard / hf_weibull_hazard(&life, 0, time), 1 / life.shape);
}

static double one_year(HfTimeUnit unit)
{
  return HF_SECONDS_PER_YEAR / hf_time_unit_seconds(unit);
}

char *hf_rate_text(HfLife life, HfRateForm form, HfTimeUnit unit)
{
  const double mean_rate = life.rate / hf_rate_for_unit_mean(life.shape);
  double value = life.rate;
  if (form == HF_RATE_MTBF && life.rate == 0)
    return g_strdup("");
  if (form == HF_RATE_MTBF)
    value = hf_life_mean(life);
  else if (form == HF_RATE_FIT)
    value = hf_dimension_convert(HF_DIMENSION_RATE, mean_rate, unit, HF_HOURS) * 1e9;
  else if (form == HF_RATE_ANNUAL)
    value = 100 * hf_life_chance(life, 0, one_year(unit)).down;
  return g_strdup(hf_number_rounded(value, 6).text);
}

gboolean hf_rate_parse(const char *text, HfRateForm form, HfTimeUnit unit, HfLife *life,
                       GError **error)
{
  g_autofree char *word = g_strstrip(g_strdup(text));
  if (form == HF_RATE_ANNUAL && g_str_has_suffix(word, "%"))
    *strrchr(word, '%') = '\0';
  double value = 0;
  if (*word == '\0' || (form == HF_RATE_MTBF && g_str_equal(word, "∞"))) {
    life->rate = 0;
    return TRUE;
  }
  const gboolean is_mean = form != HF_RATE_PLAIN;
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

  if (form == HF_RATE_FIT)
    value = hf_dimension_convert(HF_DIMENSION_RATE, value / 1e9, HF_HOURS, unit);
  if (form == HF_RATE_ANNUAL)
    life->rate = hf_rate_for_hazard(*life, 0 - log1p(-value / 100), one_year(unit));
  else if (form == HF_RATE_MTBF)
    life->rate = hf_rate_for_unit_mean(life->shape) / value;
  else
    life->rate = is_mean && value > 0 ? hf_rate_for_unit_mean(life->shape) * value : value;
  return TRUE;
}
