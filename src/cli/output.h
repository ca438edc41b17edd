/* Printing results, as JSON or for people. */
#pragma once

#include <json-glib/json-glib.h>

#include "engine/result.h"

/* A builder with an object begun. */
JsonBuilder *hf_json_begin(void);
/* Ends that object and prints it. */
void hf_json_print(JsonBuilder *json);

/* Each adds a member, or with a NULL name an item of an array. */
void hf_json_string(JsonBuilder *json, const char *name, const char *text);
/* What is not finite becomes null. */
void hf_json_number(JsonBuilder *json, const char *name, double value);
void hf_json_count(JsonBuilder *json, const char *name, guint64 count);
void hf_json_boolean(JsonBuilder *json, const char *name, gboolean value);
void hf_json_measure(JsonBuilder *json, const char *name, HfMeasure measure);
/* Adds a measure's three members to the object that is open. */
void hf_json_ends(JsonBuilder *json, HfMeasure measure);
void hf_json_begin_array(JsonBuilder *json, const char *name);
void hf_json_begin_object(JsonBuilder *json, const char *name);
/* An array of the strings in a GPtrArray. */
void hf_json_strings(JsonBuilder *json, const char *name, const GPtrArray *texts);
/* The member "problems", from a GArray of HfProblem. */
void hf_json_problems(JsonBuilder *json, const GArray *problems);

/* Adds the members of `analyze`. */
void hf_json_result(JsonBuilder *json, const HfModel *model, const HfResult *result);

/* Rows of text, printed in aligned columns. */
typedef struct HfColumns HfColumns;

HfColumns *hf_columns_new(guint n_columns);
/* One string for each column; NULL is empty. */
void hf_columns_add(HfColumns *columns, ...);
/* Prints and frees them. */
void hf_columns_finish(HfColumns *columns);

/* "A to B", or NULL for an exact value. */
char *hf_interval_text(HfMeasure measure, int digits);
/* Prints the method, the measures and the notes. */
void hf_print_measures(const HfModel *model, const HfResult *result);
/* Prints those, and whatever tables the result has. */
void hf_print_result(const HfModel *model, const HfResult *result);
