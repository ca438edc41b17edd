/* Names and words for methods and measures, the same on the command line, in the window and in
 * reports. */
#pragma once

#include "engine/result.h"
#include "model/schema.h"

/* Labels and meanings are marked for translation: pass them through _(). */
typedef struct {
  const char *name; /* in JSON */
  const char *label;
  const char *meaning;
  HfDimension dimension;
  gboolean is_probability;
} HfMeasureInfo;

typedef struct {
  const char *name; /* in JSON and after --method */
  const char *label;
  const char *meaning; /* of its intervals */
} HfMethodInfo;

/* Of a curve, table or fact. Text for people leaves out those without a label. */
typedef struct {
  const char *name; /* in JSON */
  const char *label;
  /* In JSON: of a curve's intervals, or of a table's complements. May be NULL. */
  const char *second_name;
  /* Of a table: the heading of its values, a row's name from its element's, and its meaning. */
  const char *value_label, *row_format, *meaning;
  gboolean is_flag; /* a fact is otherwise a count */
} HfPartInfo;

extern const HfPartInfo hf_curve_infos[HF_N_CURVES], hf_table_infos[HF_N_TABLES],
    hf_fact_infos[HF_N_FACTS];

const HfMeasureInfo *hf_measure_info(HfMeasureId id);
const HfMethodInfo *hf_method_info(HfMethod method);
gboolean hf_method_find(const char *name, HfMethod *method);

/* "78.09%", or "1 − 2.4e-8" where that would round to 100%. `complement` is 1 - p, summed apart. */
char *hf_describe_probability(double p, double complement);
/* A measure's value with its unit. */
char *hf_describe_value(const HfResult *result, HfMeasureId id, HfTimeUnit unit);
/* "78.01% to 78.17%", or NULL where the ends agree. */
char *hf_describe_interval(const HfResult *result, HfMeasureId id, HfTimeUnit unit);
/* "7 nines", or NULL below two or when nothing can fail. */
char *hf_describe_nines(double unreliability);
/* Those of a result's reliability; NULL for any other measure. */
char *hf_describe_measure_nines(const HfResult *result, HfMeasureId id);
