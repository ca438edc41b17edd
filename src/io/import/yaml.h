#pragma once

#include "io/import/json.h"

/* Parses one YAML document into the tree that hf_json_parse() gives, within the same limits. Each
 * scalar is a string or null. An alias shares the node of its anchor, and merge keys are applied.
 * Refuses a repeated key and a second document. `file` is for messages. */
JsonNode *hf_yaml_parse(const char *text, const char *file, GCancellable *cancellable,
                        GError **error);
