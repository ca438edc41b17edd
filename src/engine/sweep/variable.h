/* What a sweep can vary: a numeric property of one element, or of all of a type. */
#pragma once

#include "model/schema.h"

/* The mean life, wherever an element has a failure rate: 1 / failure-rate, unless it ages. */
#define HF_ATTRIBUTE_MTBF "mtbf"
/* Begins the name of a variable of all of a type, as in "all:server.mtbf". */
#define HF_EVERY_PREFIX "all:"

typedef struct {
  HfKey element;     /* HF_NO_KEY with `every` */
  const char *every; /* the name of a tag or of a role; static */
  HfTag tag;
  const HfProperty *property;
  gboolean as_mtbf;
} HfVariable;

/* These fail with a sentence unless the model has at least one element with such a number. */
gboolean hf_variable_of_axis(const HfModel *model, const HfAxis *axis, HfVariable *variable,
                             GError **error);
/* Reads "TARGET.ATTRIBUTE" or "all:TYPE.ATTRIBUTE". */
gboolean hf_variable_parse(const HfModel *model, const char *text, HfVariable *variable,
                           GError **error);
void hf_variable_store(const HfVariable *variable, HfAxis *axis);

/* A GArray of HfVariable with the first property of each type that has several elements, and then
 * of each element, that has something to vary. */
GArray *hf_variable_owners(const HfModel *model);
/* A GArray of HfVariable: all that the element or type of `owner` offers. */
GArray *hf_variable_siblings(const HfModel *model, const HfVariable *owner);
gboolean hf_variable_same_owner(const HfVariable *a, const HfVariable *b);

const char *hf_variable_attribute(const HfVariable *variable);
/* What hf_variable_parse() reads. */
char *hf_variable_name(const HfModel *model, const HfVariable *variable);
/* For people: "S1" or "All servers", "MTBF", and both together. */
char *hf_variable_owner_label(const HfModel *model, const HfVariable *variable);
const char *hf_variable_property_label(const HfVariable *variable);
char *hf_variable_label(const HfModel *model, const HfVariable *variable);
/* Such as "1/h"; empty for a pure number. */
char *hf_variable_unit(const HfModel *model, const HfVariable *variable);

gboolean hf_variable_is_whole(const HfVariable *variable);
/* The mean over the elements that have it set, or NAN. */
double hf_variable_get(const HfModel *model, const HfVariable *variable);
/* Fails, leaving `model` half changed, if the value is out of range. */
gboolean hf_variable_set(HfModel *model, const HfVariable *variable, double value, GError **error);
/* Applies "VARIABLE=VALUE", or whatever else hf_target_assign() takes. */
gboolean hf_variable_assign(HfModel *model, const char *assignment, GError **error);
/* Applies each of a list, which may be NULL, in its order. An MTBF holds for the shape that the
 * list gives, wherever that stands. The error begins with the assignment. */
gboolean hf_variable_assign_all(HfModel *model, char *const *assignments, GError **error);
