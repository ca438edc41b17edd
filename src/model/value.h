/* Reading elements by property. */
#pragma once

#include "model/schema.h"

double hf_property_number(const HfProperty *property, const HfElement *element);
guint hf_property_choice(const HfProperty *property, const HfElement *element);
HfKey hf_property_key(const HfProperty *property, const HfElement *element);
const char *hf_property_string(const HfProperty *property, const HfElement *element);
const HfKeyList *hf_property_keys(const HfProperty *property, const HfElement *element);
const HfNumberList *hf_property_numbers(const HfProperty *property, const HfElement *element);

gboolean hf_property_is_default(const HfProperty *property, const HfElement *element);
gboolean hf_property_equal(const HfProperty *property, const HfElement *a, const HfElement *b);

typedef enum { HF_SPELL_FOR_FILES, HF_SPELL_FOR_PEOPLE } HfSpelling;

/* The value as text, empty when unset. For people, numbers follow the locale. */
char *hf_property_text(const HfProperty *property, const HfModel *model, const HfElement *element,
                       HfSpelling spelling);

/* Whether two snapshots of one document are equal in all that a result can depend on. Labels,
 * positions and sweeps do not count. */
gboolean hf_model_same_meaning(const HfModel *a, const HfModel *b);
/* Whether they are equal in every value. */
gboolean hf_model_equal(const HfModel *a, const HfModel *b);
