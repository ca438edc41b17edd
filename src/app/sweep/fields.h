/* What the forms of the Sweep page share. A form is shown from a snapshot and read back into a
 * draft of it, and only what the user has changed in between is written. */
#pragma once

#include <adwaita.h>

#include "model/schema.h"

/* Sets the names, unless it has them already, and the selection. */
void hf_field_show_choice(GtkStringList *list, const GPtrArray *names, GObject *chooser,
                          guint selected);

/* A text that was refused stays, with its mark, for as long as the value is the same. */
void hf_field_show(GtkEntry *entry, const HfModel *model, HfKey key, const char *attribute);
/* If `*error` is set already, a failure only marks the entry. */
void hf_field_read(GtkEntry *entry, HfModel *draft, HfKey key, const char *attribute,
                   GError **error);
/* Marks the entry with a reason, which it takes and hands on likewise, or clears the mark. */
void hf_field_mark(GtkEntry *entry, GError *reason, GError **error);

/* Lets a drop-down of strings be narrower than they are, and search them. */
void hf_field_shorten(GtkDropDown *drop_down);
/* Lets the open list of a row of strings show them whole. */
void hf_field_widen(AdwComboRow *row);

/* Calls `edited` with `form` on Enter, and when the focus leaves. */
void hf_field_watch(GtkEntry *entry, GCallback edited, GtkWidget *form);
