#pragma once

#include "io/import/found.h"

#include <json-glib/json-glib.h>

/* Parses with JSON-GLib what is within the limits of nesting and count. Each number becomes a
 * string. */
JsonNode *hf_json_parse(const HfFound *found, const char *text, GError **error);
