/* A dialog that edits a copy of the document, with an undo of its own. Apply makes all of it one
 * undo step of the document. */
#pragma once

#include <adwaita.h>

#include "app/document.h"

#define HF_TYPE_DRAFT_DIALOG (hf_draft_dialog_get_type())
G_DECLARE_FINAL_TYPE(HfDraftDialog, hf_draft_dialog, HF, DRAFT_DIALOG, AdwWindow)

/* `step` names the undo step. */
HfDraftDialog *hf_draft_dialog_new(GtkWindow *parent, HfDocument *document, const char *title,
                                   const char *step);
/* The copy. */
HfDocument *hf_draft_dialog_document(HfDraftDialog *self);

/* Returns why the dialog cannot be applied yet, or NULL. */
typedef char *(*HfDraftCheck)(GtkWidget *content);

/* `check` may be NULL. */
void hf_draft_dialog_present(HfDraftDialog *self, GtkWidget *content, HfDraftCheck check);
