/* Time units, and the units of properties. */
#pragma once

#include "model/schema.h"

double hf_time_unit_seconds(HfTimeUnit unit);
/* "s", "min", "h" or "d". */
const char *hf_time_unit_symbol(HfTimeUnit unit);

/* The dimension of a property on this element; never HF_DIMENSION_CURVE. */
HfDimension hf_property_dimension(const HfProperty *property, const HfModel *model,
                                  const HfElement *element);
/* That of the values which it gives. */
HfDimension hf_axis_dimension(const HfModel *model, const HfAxis *axis);
/* Such as "s", "1/h" or "work/s"; empty for a pure number. */
char *hf_dimension_symbol(HfDimension dimension, HfTimeUnit unit);

/* A value of this dimension, in another time unit. */
double hf_dimension_convert(HfDimension dimension, double value, HfTimeUnit from, HfTimeUnit to);

/* Changes the time unit and converts every value, so that the model means what it did. Fails,
 * leaving `model` half converted, if a value would leave its range. */
gboolean hf_model_convert_time(HfModel *model, HfTimeUnit unit, GError **error);

/* Times within 1e-9 relative are one time, in every comparison. */
#define HF_TIME_TOLERANCE 1e-9

static inline gboolean hf_time_le(double a, double b)
{
  return a <= b * (1 + HF_TIME_TOLERANCE);
}
