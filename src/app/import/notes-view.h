#pragma once

#include <adwaita.h>

/* Shows a GArray of HfNote, which may be NULL, under a heading for each type. */
void hf_notes_view_fill(GtkBox *box, const GArray *notes);
/* The same, with the warnings in a box of their own. */
void hf_notes_view_fill_apart(GtkBox *warnings, GtkBox *others, const GArray *notes);

/* A row whose texts are plain, not markup. `subtitle` may be NULL. */
GtkWidget *hf_plain_row_new(const char *title, const char *subtitle);
