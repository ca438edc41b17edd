#pragma once

#include <gio/gio.h>
#include <json-glib/json-glib.h>

/* Parses with JSON-GLib an object or an array that is within the limits of nesting and count. Each
 * number becomes a string, and NaN and Infinity become null. `file` is for messages. */
JsonNode *hf_json_parse(const char *text, const char *file, GCancellable *cancellable,
                        GError **error);

/* Whether the outermost object has an object or an array under one of `names`, which stand between
 * spaces. It builds no tree, and does not check the syntax. */
gboolean hf_json_has_collection(const char *text, const char *names);

/* These take NULL, and return NULL for a node of another type. A member that is null is missing. */
JsonNode *hf_json_member(JsonNode *object, const char *name);
JsonArray *hf_json_array(JsonNode *node);
JsonObject *hf_json_object(JsonNode *node);
/* A string or a number. */
const char *hf_json_text(JsonNode *node);
/* JSON's true, or a way in which YAML spells it. */
gboolean hf_json_is_true(JsonNode *node);

/* Refuses a tree that is past the limits of nesting or count. */
gboolean hf_json_check_size(const char *file, guint line, guint depth, guint64 n_values,
                            GError **error);
