/* A target for each parser. Whatever the input, one must not crash, leak or hang; it must either
 * refuse with a message, or give a model that saves and opens again. */
#pragma once

#include "io/import/readers.h"

typedef struct HfFuzzTarget HfFuzzTarget;

struct HfFuzzTarget {
  const char *name;
  const char *ending; /* of the files that seed it */
  void (*run)(const HfFuzzTarget *target, GBytes *input);
  HfReader reader;
};

/* Ends with one that has no name. */
extern const HfFuzzTarget hf_fuzz_targets[];

/* The GBytes of the samples, examples and past findings that suit a target, in a fixed order. */
GPtrArray *hf_fuzz_seeds(const HfFuzzTarget *target);
