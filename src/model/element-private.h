/* The life of elements, for the model's own use. */
#pragma once

#include "model/schema.h"

/* The member of `element` that holds a property of the given C type. */
#define HF_MEMBER(Type, property, element) G_STRUCT_MEMBER(Type, element, (property)->offset)

HfElement *hf_element_new(HfKey key, HfKey parent);
HfElement *hf_element_clone(const HfElement *element);
HfElement *hf_element_ref(HfElement *element);
void hf_element_unref(HfElement *element);
/* Gives one property of `element` the value that it has in `original`. */
void hf_element_take_over(HfElement *element, const HfElement *original,
                          const HfProperty *property);
void hf_element_reset(HfElement *element, const HfProperty *property);
