/* Drafts: copies of unsaved work, kept in the user's state folder and never over the user's file.
 */
#pragma once

#include "app/document.h"

#define HF_TYPE_DRAFT_KEEPER (hf_draft_keeper_get_type())
G_DECLARE_FINAL_TYPE(HfDraftKeeper, hf_draft_keeper, HF, DRAFT_KEEPER, GObject)

/* Writes a draft within seconds of each change, and removes it while nothing is unsaved. */
HfDraftKeeper *hf_draft_keeper_new(HfDocument *document);
/* Goes on with a draft that was left behind, once the document holds its model. */
void hf_draft_keeper_adopt(HfDraftKeeper *self, const char *id);
/* The work was saved or given up: removes the draft and writes no more. */
void hf_draft_keeper_close(HfDraftKeeper *self);

/* A draft whose window did not close in order. */
typedef struct {
  char *id;
  char *name;
  GFile *file;     /* the draft itself */
  GFile *original; /* where its document was saved, or NULL */
  char *checksum;  /* of the original as that document knew it, or NULL */
  GDateTime *time;
} HfDraft;

/* A GArray of HfDraft, without those of any running window. */
GArray *hf_drafts_list_orphans(void);
/* NULL if it is not among them. */
const HfDraft *hf_drafts_find(const GArray *drafts, const char *id);
void hf_drafts_discard(const char *id);
