/* The page of a window without a model: the kinds, the examples, recent files and lost drafts. */
#pragma once

#include <adwaita.h>

#define HF_TYPE_WELCOME (hf_welcome_get_type())
G_DECLARE_FINAL_TYPE(HfWelcome, hf_welcome, HF, WELCOME, AdwBin)

GtkWidget *hf_welcome_new(void);
