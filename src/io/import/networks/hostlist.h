/* Slurm's lists of hosts, such as "login,rack[1-2]n[01-16,20]". */
#pragma once

#include <glib.h>

/* The names, in order. Refuses a list of more than `limit` before it makes any. */
GPtrArray *hf_hostlist_expand(const char *list, guint limit, GError **error);
