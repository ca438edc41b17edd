/* What a file has besides its content: owner, group, mode, ACL and extended attributes. */
#pragma once

#include <glib.h>

/* Gives those of the file at `path` to the open new file. FALSE if any that the user would miss
 * could not be given; security labels, which the system sets itself, are only tried. */
gboolean hf_metadata_copy(const char *path, int descriptor);
