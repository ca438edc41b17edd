/* The application: its actions, shortcuts and styles, and the windows that it opens. */
#pragma once

#include <gio/gio.h>

GApplication *hf_application_new(void);
