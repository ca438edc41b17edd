/* Checked changes to elements, by property. A change that fails leaves the model as it was. */
#pragma once

#include "model/number.h"
#include "model/schema.h"

gboolean hf_model_set_number(HfModel *model, HfKey key, const HfProperty *property, double value,
                             GError **error);
/* Takes the mark off a value that was assumed. */
void hf_model_confirm(HfModel *model, HfKey key, const HfProperty *property);
/* Sets a property from what a person typed, who may give a unit, or a label for an id. Empty text
 * restores an optional one's default. */
gboolean hf_model_set_text(HfModel *model, HfKey key, const HfProperty *property, const char *text,
                           GError **error);
/* The same for text whose decimal mark does not follow the locale. */
gboolean hf_model_set_text_marked(HfModel *model, HfKey key, const HfProperty *property,
                                  const char *text, HfDecimalMark mark, GError **error);
/* Whether a number is in the property's range; the message names the range. */
gboolean hf_property_check_number(const HfProperty *property, double value, GError **error);

/* These assign a member of an element from hf_model_add() or hf_model_edit(), without checks.
 * Text is made valid UTF-8 that XML can hold, and empty text is stored as NULL. */
void hf_assign_text(const char **member, const char *text);
void hf_assign_keys(const HfKeyList **member, const HfKey *keys, guint n_keys);
void hf_assign_numbers(const HfNumberList **member, const double *numbers, guint n_numbers);

/* Adds an element of a tag with ids, named with the next free number after `prefix`, or after the
 * tag's own prefix if that is NULL. O(n): for many, see model/names.h. */
HfElement *hf_model_add_named(HfModel *model, HfTag tag, const char *prefix);
/* Adds an element with the values of `original`, which may be in another model, and with its id,
 * which the caller must keep unique. References are taken as they are; properties that this
 * kind does not have are left out. */
HfElement *hf_model_add_like(HfModel *model, const HfElement *original, HfKey parent);
