#pragma once

#include "io/import/parsed-graph.h"

#include <json-glib/json-glib.h>

/* Parses with JSON-GLib what is within the limits of nesting and count. Each number becomes a
 * string. */
JsonNode *hf_json_parse(const HfParsedGraph *parsed, const char *text, GError **error);
