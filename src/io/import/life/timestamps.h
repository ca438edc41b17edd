/* Dates with times of day, as logs write them. */
#pragma once

#include <glib.h>

typedef enum {
  HF_TIMESTAMP_NONE,
  HF_TIMESTAMP_READ,
  HF_TIMESTAMP_UNCLEAR, /* a date that does not exist, or whose day and month may be either way */
} HfTimestampOutcome;

/* Reads “2024-03-01”, “2024/03/01” or “1.3.2024”, with or without “12:30” or “T12:30:15.5+01:00”,
 * as seconds since 1970. A time without a zone counts as UTC. */
HfTimestampOutcome hf_timestamp_parse(const char *text, double *seconds);
