/* Numbers with units as people write them: the one parser for files, options and entries. */
#pragma once

#include "model/number.h"
#include "model/schema.h"

#define HF_SECONDS_PER_YEAR (365.25 * 86400)
/* One FIT is a failure in 1e9 hours. */
#define HF_SECONDS_PER_FIT (1e9 * 3600)

/* The seconds in a unit such as "min" or "Days", or 0. A bare "m" or "y" is none here: it counts
 * only after a number. */
double hf_time_word_seconds(const char *word);

/* The km in a unit such as "m" or "miles", or 0. */
double hf_length_word_km(const char *word);

/* Reads, in seconds, a time that tells its unit: "57m", "1m 30s", "2 days", "01:30:00",
 * "1-02:00:00", "1 day, 2:00:00" or "PT1H30M". Refuses a bare number, and "01:30", which may be
 * hours or minutes. */
gboolean hf_duration_parse(const char *text, HfDecimalMark mark, double *seconds, GError **error);

/* Reads a bare number, which is in `unit` already, or a number with what suits the dimension: a
 * duration, a rate such as "500 FIT", "2%/year" or "1 in 3 years", a length, or a percentage.
 * Work may be a duration too: its running time at a speed of 1. */
gboolean hf_quantity_parse(const char *text, HfDimension dimension, HfTimeUnit unit,
                           HfDecimalMark mark, double *value, GError **error);
