/* Reading and writing whole files. Errors begin with the file's name. */
#pragma once

#include <gio/gio.h>

#define HF_MAX_FILE_BYTES ((gsize)512 << 20)

/* The whole path or address, to show. Behind the document portal it is the real path, or the name
 * alone if the portal does not tell. Asking it is I/O, so this is not for the main thread. */
char *hf_file_place(GFile *file);
/* The same without asking the portal, and so without I/O. */
char *hf_file_presumed_place(GFile *file);
/* The name for messages: hf_file_place(), but a path as it would be typed from the current folder.
 */
char *hf_file_name(GFile *file);
/* The name without its folder. */
char *hf_file_short_name(GFile *file);

/* Refuses more than HF_MAX_FILE_BYTES. A NUL byte follows the data. */
GBytes *hf_file_read(GFile *file, GCancellable *cancellable, GError **error);

/* Keeps a local file's owner, group, mode, ACL, hard links and extended attributes, except for
 * security.* ones that the system does not let the user set. Symbolic links stay, and the file at
 * their end is written, or made if there is none.
 *
 * A new file takes the old one's place in one step. Where that would lose any of the above, the old
 * one is copied to holdfast-backup-XXXXXX-NAME and then written over. Either way the folder must be
 * writable. On failure the old content is whole and no new file is left, unless the disk also
 * refuses to take the old content back: that is HF_ERROR_DAMAGED, whose message names the copy. */
gboolean hf_file_write(GFile *file, GBytes *bytes, GError **error);
