#include "engine/describe.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/number.h"
#include "model/units.h"

static const HfMeasureInfo measures[HF_N_MEASURES] = {
    [HF_MEASURE_RELIABILITY] = {"reliability", N_("Reliability"), N_("The chance that it succeeds"),
                                HF_DIMENSION_NONE, TRUE},
    [HF_MEASURE_UNRELIABILITY] = {"unreliability", N_("Unreliability"),
                                  N_("The chance that it fails"), HF_DIMENSION_NONE, TRUE},
    [HF_MEASURE_PERFORMABILITY] = {"performability", N_("Performability"),
                                   N_("The mean of 1 / completion time, with a failure as 0"),
                                   HF_DIMENSION_RATE, FALSE},
    [HF_MEASURE_MEAN_TIME] = {"mean_time", N_("Mean time"),
                              N_("How long it takes on average when it finishes"),
                              HF_DIMENSION_TIME, FALSE},
    [HF_MEASURE_LEAST_TIME] = {"least_time", N_("Least time"),
                               N_("How long it takes when nothing fails"), HF_DIMENSION_TIME,
                               FALSE},
    [HF_MEASURE_ON_TIME] = {"on_time", N_("On time"),
                            N_("The chance that it finishes by the deadline"), HF_DIMENSION_NONE,
                            TRUE},
    [HF_MEASURE_MAKESPAN] = {"makespan", N_("Makespan"), N_("When the last replica ends"),
                             HF_DIMENSION_TIME, FALSE},
    [HF_MEASURE_LIFETIME] = {"lifetime", N_("Expected lifetime"),
                             N_("The mean time until the server fails"), HF_DIMENSION_TIME, FALSE},
    [HF_MEASURE_LIFETIME_PUBLISHED] = {"lifetime_published", N_("Lifetime as published"),
                                       N_("The same, from the paper’s survival function"),
                                       HF_DIMENSION_TIME, FALSE},
};

static const HfMethodInfo methods[HF_N_METHODS] = {
    [HF_METHOD_AUTO] = {"auto", N_("Automatic"),
                        N_("Exact if that fits the time limit, or else the tightest answer.")},
    [HF_METHOD_EXACT] = {"exact", N_("Exact"), N_("Every figure is exact, apart from rounding.")},
    [HF_METHOD_BOUNDS] = {"bounds", N_("Bounds"),
                          N_("The true value is certainly inside each interval.")},
    [HF_METHOD_SIMULATE] = {"simulate", N_("Simulated"),
                            N_("Each interval holds the true value 19 times out of 20.")},
    [HF_METHOD_PAPER] = {"paper", N_("As published"),
                         N_("The paper’s own algorithm, for small models and cross-checks.")},
};

const HfPartInfo hf_curve_infos[HF_N_CURVES] = {
    [HF_CURVE_SURVIVAL] = {.name = "survival", N_("Survival"), "survival_intervals"},
    [HF_CURVE_SURVIVAL_REALIZED] = {.name = "survival_realized"},
    [HF_CURVE_SURVIVAL_PUBLISHED] = {.name = "survival_published", N_("As published")},
};

const HfPartInfo hf_table_infos[HF_N_TABLES] = {
    [HF_TABLE_PROGRAMS] = {.name = "programs",
                           N_("Program"),
                           "programs_unreliability",
                           N_("Reliability"),
                           N_("Reliability of %s"),
                           N_("The chance that this program runs")},
};

const HfPartInfo hf_fact_infos[HF_N_FACTS] = {
    [HF_FACT_STRICT] = {.name = "strict", .is_flag = TRUE},
    [HF_FACT_SUBNETWORKS] = {.name = "subnetworks", N_("Subnetworks")},
};

const HfMeasureInfo *hf_measure_info(HfMeasureId id)
{
  return &measures[id];
}

const HfMethodInfo *hf_method_info(HfMethod method)
{
  return &methods[method];
}

gboolean hf_method_find(const char *name, HfMethod *method)
{
  for (HfMethod candidate = 0; candidate < HF_N_METHODS; candidate++) {
    if (g_str_equal(methods[candidate].name, name)) {
      *method = candidate;
      return TRUE;
    }
  }
  return FALSE;
}

static char *probability_text(double p, double complement, int extra_digits)
{
  if (isnan(p) || (p > 0 && p < 1e-4))
    return g_strdup(hf_number_rounded(p, 3 + extra_digits).text);
  if (complement > 0 && complement < 1e-4)
    return g_strdup_printf("1 − %s", hf_number_rounded(complement, 2 + extra_digits).text);
  /* Near either end, two digits of the distance to it still show. */
  const double distance = MIN(p, complement);
  const int decimals = distance == 0 ? 0 : distance < 1e-3 ? 3 + extra_digits : 2 + extra_digits;
  g_autofree char *number = g_strdup_printf("%.*f", decimals, 100 * p);
  /* Translators: a percentage. */
  return g_strdup_printf(_("%s%%"), number);
}

char *hf_describe_probability(double p, double complement)
{
  return probability_text(p, complement, 0);
}

typedef enum { LOW, VALUE, HIGH } End;

static double end_of(HfMeasure measure, End end)
{
  return end == LOW ? measure.low : end == HIGH ? measure.high : measure.value;
}

/* 1 - p, from the unreliability where that keeps more digits. */
static double complement_of(const HfResult *result, HfMeasureId id, End end)
{
  const double p = end_of(result->measures[id], end);
  if (id == HF_MEASURE_UNRELIABILITY && hf_result_has(result, HF_MEASURE_RELIABILITY))
    return end_of(result->measures[HF_MEASURE_RELIABILITY], HIGH - end);
  if (!hf_result_has(result, HF_MEASURE_UNRELIABILITY))
    return 1 - p;
  const double failing = end_of(result->measures[HF_MEASURE_UNRELIABILITY], HIGH - end);
  return id == HF_MEASURE_RELIABILITY ? failing : MAX(1 - p, failing);
}

static char *end_text(const HfResult *result, HfMeasureId id, HfTimeUnit unit, End end,
                      int extra_digits)
{
  const double value = end_of(result->measures[id], end);
  if (measures[id].is_probability)
    return probability_text(value, complement_of(result, id, end), extra_digits);
  const HfNumberText number = hf_number_rounded(value, 4 + extra_digits);
  if (!isfinite(value))
    return g_strdup(number.text);
  const char *format = measures[id].dimension == HF_DIMENSION_RATE ? "%s /%s" : "%s %s";
  return g_strdup_printf(format, number.text, hf_time_unit_symbol(unit));
}

/* How many more digits it takes to tell the interval's ends apart, or -1 if they agree. */
static int digits_to_part(const HfResult *result, HfMeasureId id, HfTimeUnit unit)
{
  for (int extra_digits = 0; extra_digits <= 6; extra_digits++) {
    g_autofree char *low = end_text(result, id, unit, LOW, extra_digits);
    g_autofree char *high = end_text(result, id, unit, HIGH, extra_digits);
    if (!g_str_equal(low, high))
      return extra_digits;
  }
  return -1;
}

/* With the digits of its interval, or it might seem to lie outside it. */
char *hf_describe_value(const HfResult *result, HfMeasureId id, HfTimeUnit unit)
{
  const int extra_digits = digits_to_part(result, id, unit);
  return end_text(result, id, unit, VALUE, MAX(extra_digits, 0));
}

char *hf_describe_interval(const HfResult *result, HfMeasureId id, HfTimeUnit unit)
{
  const int extra_digits = digits_to_part(result, id, unit);
  if (extra_digits < 0)
    return NULL;
  g_autofree char *low = end_text(result, id, unit, LOW, extra_digits);
  g_autofree char *high = end_text(result, id, unit, HIGH, extra_digits);
  /* Translators: the two ends of an interval. */
  return g_strdup_printf(_("%s to %s"), low, high);
}

char *hf_describe_nines(double unreliability)
{
  if (!(unreliability > 0 && unreliability <= 0.01))
    return NULL;
  const int nines = (int)floor(-log10(unreliability) + 1e-12);
  return g_strdup_printf(ngettext("%d nine", "%d nines", nines), nines);
}

char *hf_describe_measure_nines(const HfResult *result, HfMeasureId id)
{
  if (id != HF_MEASURE_RELIABILITY || !hf_result_has(result, HF_MEASURE_UNRELIABILITY))
    return NULL;
  return hf_describe_nines(result->measures[HF_MEASURE_UNRELIABILITY].value);
}
