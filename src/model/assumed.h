/* Values that an import, or the making of a risk, made up. Setting one through model/edit.h takes
 * its mark off. */
#pragma once

#include "model/schema.h"

gboolean hf_is_assumed(const HfElement *element, const HfProperty *property);
/* The same by the attribute's name, which the element need not have. */
gboolean hf_is_assumed_named(const HfElement *element, const char *name);
void hf_set_assumed(HfElement *element, const HfProperty *property, gboolean assumed);

/* The attribute "assumed" of the file format: names between spaces. */
char *hf_assumed_names(const HfElement *element);
gboolean hf_assumed_parse(HfElement *element, HfKind kind, const char *names, GError **error);

guint hf_assumed_count(const HfModel *model);
/* A sentence on how many values a result rests on, and which; NULL for none. */
char *hf_assumed_describe(const HfModel *model);
