/* Turning text into the value of a property: shared by the file reader and by typed edits. */
#pragma once

#include "model/names.h"
#include "model/number.h"
#include "model/schema.h"

/* Checks the text against the property's own type and range, and stores it. `names` resolves
 * references, and may be NULL for other types. That an id is unique is for the caller to check. */
gboolean hf_property_parse(const HfProperty *property, const HfModel *model, HfElement *element,
                           const char *text, HfDecimalMark mark, const HfNames *names,
                           GError **error);

/* The same for what a person typed: numbers may have units, and labels may stand for ids. */
gboolean hf_property_parse_typed(const HfProperty *property, const HfModel *model,
                                 HfElement *element, const char *text, HfDecimalMark mark,
                                 GError **error);

/* Whether the property refers to other elements. */
gboolean hf_property_refers(const HfProperty *property);

/* Checks what one element's properties must satisfy together, such as that a copy is on a server.
 */
gboolean hf_element_check(const HfModel *model, const HfElement *element, GError **error);
