/* A dictionary as Python prints it, such as {'weight': 3, 'kind': 'fibre'}. */
#pragma once

#include <glib.h>

/* The first of the characters `stops` that is outside brackets and quotation marks, or the end of
 * the text. NULL if a bracket or a quotation mark has no partner. */
const char *hf_python_find(const char *text, const char *stops);
/* Appends each key and then its value to `items`, as strings to free. A string loses its quotation
 * marks, a NumPy scalar its type, and None and nan become empty. Returns what follows the closing
 * brace, or NULL if `text` does not start with a dictionary. */
const char *hf_python_dict_parse(const char *text, GPtrArray *items);
