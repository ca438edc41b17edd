/* Headers that name a quantity of tasks or links with its unit. */
#pragma once

#include "io/import/attribute.h"

typedef struct {
  double factor;  /* 0.01 for a percentage; for a length the km in its unit, or 0 if it has none */
  double seconds; /* in the unit of a time, or in that which a rate is per; or 0 */
  gboolean percent;
  gboolean unknown; /* there is a unit, but none that is known */
  gboolean annual;  /* an annualized failure rate, which is often a percentage without the sign */
} HfHeaderUnit;

/* As hf_attribute_find(), and also for "AFR", "failures per million hours" or "length_m". */
HfAttribute hf_header_attribute(const char *header, gboolean of_edges);
/* The unit of a column that holds the attribute, whatever it is called. */
HfHeaderUnit hf_header_unit(const char *header, HfAttribute attribute);
