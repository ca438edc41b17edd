#pragma once

#include <adwaita.h>

/* Shows a GArray of HfNote, which may be NULL, under a heading for each type. */
void hf_notes_view_fill(GtkBox *box, const GArray *notes);

/* A row whose texts are plain, not markup. `subtitle` may be NULL. */
GtkWidget *hf_plain_row_new(const char *title, const char *subtitle);
