#pragma once

/* What both programs do first: set up the locale, translations and GSL. */
void hf_startup(void);
