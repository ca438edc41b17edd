/* Giving a local file new content without putting the old at risk. */
#pragma once

#include <glib.h>

/* Does the work of hf_file_write(). Returns 0, or the errno. If the old content could not be put
 * back, `backup` gets the path of its copy; otherwise it is left alone. */
int hf_replace(const char *path, GBytes *bytes, char **backup);
