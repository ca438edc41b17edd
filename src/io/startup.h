#pragma once

/* What both programs do first: set up the locale, translations and GSL. */
void hf_startup(void);

/* While the program runs from its build folder, the path of something in that folder. NULL once it
 * is installed. */
char *hf_uninstalled_path(const char *relative);
