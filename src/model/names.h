/* The ids in use in a model, for whoever looks up or adds many elements at once. */
#pragma once

#include "model/model.h"

typedef struct HfNames HfNames;

HfNames *hf_names_new(const HfModel *model);
void hf_names_free(HfNames *names);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfNames, hf_names_free)

/* HF_NO_KEY if the id is free. */
HfKey hf_names_lookup(const HfNames *names, const char *id);
/* Gives the element the id `wanted`, with its white space replaced and, on a clash, a number
 * appended. Returns whether it got `wanted` itself. */
gboolean hf_names_assign(HfNames *names, HfElement *element, const char *wanted);
/* Gives the element the next free id of the form `prefix` and a number. */
void hf_names_assign_next(HfNames *names, HfElement *element, const char *prefix);

/* Whether text can be an id: not empty, and without white space. */
gboolean hf_id_is_valid(const char *id);
