/* The models that were opened or saved last. */
#pragma once

#include <gio/gio.h>

/* Their addresses, the newest first. */
char **hf_recent_list(void);
void hf_recent_add(GFile *file);
void hf_recent_remove(GFile *file);
