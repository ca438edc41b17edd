#pragma once

#include <gio/gio.h>

/* The application's settings; the keys are in data/settings.gschema.xml.in. Not to be freed. */
GSettings *hf_settings(void);
