/* Headers are compared without their punctuation, in which "1e-6/h" and "per 1e6 h" are alike. */
#include "io/import/tables/header-units.h"

#include "io/import/tables/columns.h"
#include "model/quantity.h"

#include <string.h>

#define LONGEST_HEADER 200

/* In each list a word comes before those that it starts with. */
static const char rate_names[] = "failurerate failrate hazardrate ausfallrate lambda λ";
static const char count_names[] = "failures faults outages cuts ausfälle";
static const char annual_names[] = "afr annualizedfailurerate annualisedfailurerate "
                                   "annualfailurerate yearlyfailurerate";
static const char probability_names[] =
    "pfail pfailure probfail probfailure proboffailure failprobability probabilityfailure "
    "outageprobability linkfailureprobability";
static const char length_names[] = "length cablelength linklength fiberlength fibrelength distance "
                                   "dist kabellänge länge entfernung";

/* Moves past the first word of the list that the text starts with. */
static gboolean skip(const char **text, const char *words)
{
  while (*words) {
    gsize length = strcspn(words, " ");
    if (strncmp(*text, words, length) == 0) {
      *text += length;
      return TRUE;
    }
    words += length + (words[length] == ' ');
  }
  return FALSE;
}

/* With raised digits as plain ones. */
static char *fold(const char *text)
{
  g_autofree char *plain =
      strlen(text) > LONGEST_HEADER ? NULL : g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);

  return hf_name_fold(plain ? plain : "");
}

/* Of "hours", "1000h" or "millionhours". */
static double scaled_seconds(const char *text)
{
  static const struct {
    const char *words;
    double scale;
  } scales[] = {{"billion 1000000000 1e9 1e09 109", 1e9},
                {"millionsof millionen million mio 1000000 1e6 1e06 106", 1e6},
                {"100000 1e5 1e05 105", 1e5},
                {"thousandsof thousand 1000 1e3 1e03 103 k", 1e3}};

  for (guint i = 0; i < G_N_ELEMENTS(scales); i++) {
    const char *unit = text;
    if (skip(&unit, scales[i].words))
      return scales[i].scale * hf_time_word_seconds(unit);
  }
  return hf_name_rank(text, "a y pa annum") ? HF_SECONDS_PER_YEAR : hf_time_word_seconds(text);
}

/* What follows the name of a rate. */
static double rate_seconds(const char *text)
{
  skip(&text, "in x");
  skip(&text, "percent pct");
  skip(&text, count_names);
  if (hf_name_rank(text, "fit fits"))
    return HF_SECONDS_PER_FIT;
  if (hf_name_rank(text, "fpmh"))
    return 1e6 * 3600;
  skip(&text, "per pro");

  double seconds = scaled_seconds(text);
  if (seconds)
    return seconds;
  /* As in "1/h" and "h⁻¹". */
  if (*text == '1')
    return scaled_seconds(text + 1);
  g_autofree char *base = g_str_has_suffix(text, "1") ? g_strndup(text, strlen(text) - 1) : NULL;
  return base ? scaled_seconds(base) : 0;
}

static double length_km(const char *text)
{
  double km = hf_length_word_km(text);

  return km || !skip(&text, "in") ? km : hf_length_word_km(text);
}

/* The time that a header of a rate is per, or 0. */
static double named_rate_seconds(const char *header, const char *folded)
{
  const char *rest = folded;

  if (skip(&rest, annual_names))
    return !*rest || hf_name_rank(rest, "afr percent pct inpercent in") ? HF_SECONDS_PER_YEAR
                                                                        : rate_seconds(rest);
  /* “Outage hours” and “failures (days)” are no rates. */
  if (skip(&rest, rate_names) || hf_name_rank(rest, "fit fits fpmh") ||
      (skip(&rest, count_names) && (strchr(header, '/') || skip(&rest, "per pro"))))
    return rate_seconds(rest);
  return 0;
}

HfAttribute hf_header_attribute(const char *header, gboolean of_edges)
{
  g_autofree char *folded = fold(header);
  const char *rest = folded;
  double seconds = named_rate_seconds(header, folded);
  HfHeading heading = hf_heading_parse(header);

  if (seconds)
    return seconds == HF_SECONDS_PER_FIT ? HF_ATTRIBUTE_FIT : HF_ATTRIBUTE_FAILURE_RATE;
  /* In “P(failure)”, the brackets hold no unit. */
  if (hf_name_rank(folded, probability_names) || hf_name_rank(heading.name, probability_names))
    return HF_ATTRIBUTE_FAILURE_PROBABILITY;
  if (hf_name_rank(folded, "ratefit rateinfit"))
    return HF_ATTRIBUTE_FIT;
  if (skip(&rest, "mtbf mttf") && scaled_seconds(rest))
    return HF_ATTRIBUTE_MTBF;
  rest = folded;
  if (of_edges && (skip(&rest, length_names) ? !*rest || length_km(rest)
                                             : hf_name_rank(rest, "km miles meters metres") > 0))
    return HF_ATTRIBUTE_LENGTH;
  return hf_attribute_find(heading.name, of_edges);
}

/* The unit in brackets, or else after the last space or underscore. */
static char *fold_ending(const char *header)
{
  const char *start = strpbrk(header, "([");

  if (!start)
    for (start = header + strlen(header); start > header && !strchr(" _", start[-1]);)
      start--;
  return fold(start);
}

HfHeaderUnit hf_header_unit(const char *header, HfAttribute attribute)
{
  HfHeading heading = hf_heading_parse(header);
  g_autofree char *folded = fold(header);
  g_autofree char *ending = fold_ending(header);
  const char *rest = folded;
  HfHeaderUnit unit = {.percent = heading.percent || strstr(folded, "percent") ||
                                  g_str_equal(ending, "pct")};

  unit.factor = unit.percent ? 0.01 : 1;
  switch (attribute) {
  case HF_ATTRIBUTE_LENGTH:
    unit.factor =
        skip(&rest, length_names) && length_km(rest) ? length_km(rest) : length_km(ending);
    unit.unknown = !unit.factor && (heading.other_unit || heading.seconds);
    return unit;
  case HF_ATTRIBUTE_FAILURE_RATE:
    unit.annual = skip(&rest, annual_names);
    unit.seconds = named_rate_seconds(header, folded);
    /* The last word alone would lose the “million” before it. */
    if (!unit.seconds && strpbrk(header, "([")) {
      unit.seconds = rate_seconds(ending);
    } else if (!unit.seconds) {
      const char *per = g_strrstr(folded, "per");
      unit.seconds = per && rate_seconds(per) ? rate_seconds(per) : rate_seconds(ending);
    }
    break;
  case HF_ATTRIBUTE_MTBF:
    unit.seconds = skip(&rest, "mtbf mttf") ? scaled_seconds(rest) : 0;
    if (!unit.seconds && heading.other_unit)
      unit.seconds = scaled_seconds(ending);
    break;
  case HF_ATTRIBUTE_SCALE:
  case HF_ATTRIBUTE_AGE:
    break;
  case HF_ATTRIBUTE_WORK:
  case HF_ATTRIBUTE_TRANSFER_TIME:
    unit.seconds = heading.seconds;
    return unit;
  default:
    /* In “reliability (1 year)”, the time is the mission and no unit. */
    return unit;
  }
  unit.seconds = unit.seconds ? unit.seconds : heading.seconds;
  unit.unknown = !unit.seconds && heading.other_unit;
  return unit;
}
