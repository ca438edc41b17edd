/* Names by which people can tell a model's elements apart. */
#pragma once

#include "model/model.h"

typedef struct HfNaming HfNaming;

/* It must not outlive the model. O(elements). */
HfNaming *hf_naming_new(const HfModel *model);
void hf_naming_free(HfNaming *naming);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfNaming, hf_naming_free)

/* The label or id, with a link's ends or an element's id where that alone would say too little. */
char *hf_naming_of(const HfNaming *naming, HfKey key);
