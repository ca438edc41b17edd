/* The dialogs that later versions of GTK and libadwaita replace, kept in one place. Titles and
 * texts are plain text. No callback is called once its `owner` has been finalized. */
#pragma once

#include <gtk/gtk.h>

/* `file` is NULL if the chooser was cancelled. */
typedef void (*HfFileChosen)(GObject *owner, GFile *file);

/* `filters` is a NULL-terminated array of filters, which it takes over, or NULL. */
void hf_choose_file_to_open(GtkWindow *parent, const char *title, GtkFileFilter *const *filters,
                            HfFileChosen chosen, GObject *owner);
/* `name` is the suggested one. A sandbox grants no other file than the chosen one. */
void hf_choose_file_to_save(GtkWindow *parent, const char *title, const char *name,
                            GtkFileFilter *const *filters, HfFileChosen chosen, GObject *owner);
/* Choosers start in the folder of this file, until another has been chosen. */
void hf_choose_files_beside(GFile *file);
/* Whether only the very files that the user has chosen are within reach. */
gboolean hf_is_sandboxed(void);
/* A filter for names with one of the NULL-terminated endings, given without a dot; NULL for all. */
GtkFileFilter *hf_file_filter_new(const char *name, const char *const *endings);

typedef enum { HF_ANSWER_CANCEL, HF_ANSWER_DESTRUCTIVE, HF_ANSWER_SUGGESTED } HfAnswer;
typedef void (*HfAnswered)(GObject *owner, HfAnswer answer);

/* Asks with Cancel and the two labelled buttons, either of which may be NULL. */
void hf_ask(GtkWindow *parent, const char *heading, const char *body, const char *destructive,
            const char *suggested, HfAnswered answered, GObject *owner);
void hf_alert(GtkWindow *parent, const char *heading, const char *body);

void hf_show_about(GtkWindow *parent);
/* Opens a page of the manual, by its id. */
void hf_show_help(GtkWindow *parent, const char *page);
