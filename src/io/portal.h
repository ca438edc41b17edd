/* The document portal, which lends files to a sandbox under made-up paths. */
#pragma once

#include <glib.h>

/* The portal answers for this extended attribute itself; it is not stored with the file. */
#define HF_PORTAL_HOST_PATH "user.document-portal.host-path"

/* Goes by the path alone, without I/O. `path` may be NULL. */
gboolean hf_portal_owns(const char *path);
/* The real path of a file that the portal owns. NULL if the file is gone or the portal is older
 * than 1.19. It waits for the portal, so it is not for the main thread. */
char *hf_portal_host_path(const char *path);
