/* The open model of a window: its snapshots, and what the views share about it.
 *
 * A view hears of a change in two steps, because almost any call into GTK can make it ask some
 * other view for a tooltip, a size or a half-typed value. First, all views get
 *   invalidated        the snapshot or the strategy is another. Drop or remake every scene, index
 *                      and pointer that came from the last one, and every key whose look-up is not
 *                      checked for NULL. Read the document, but neither change it nor call GTK or
 *                      another view.
 * Only then come the signals in which widgets may be touched:
 *   changed            there is another snapshot, after an edit, an undo or a load
 *   selection-changed  highlight-changed  strategy-changed  down-changed
 *   reveal             views should bring the selection into sight
 *   state-changed      it was saved, or its file changed
 * These do not nest: what a listener changes is invalidated at once, and told after the signal that
 * is under way. Until then the snapshot that the listener began with stays alive.
 *
 * `message` has a string, which the window shows as a toast; the others have no arguments.
 * Connect with g_signal_connect_object(): the document outlives its pages. */
#pragma once

#include <gio/gio.h>

#include "model/model.h"

#define HF_TYPE_DOCUMENT (hf_document_get_type())
G_DECLARE_FINAL_TYPE(HfDocument, hf_document, HF, DOCUMENT, GObject)

HfDocument *hf_document_new(void);

/* NULL while the window shows the welcome page. A document's kind never changes, so pages are made
 * only once there is a model. Take a reference to keep a snapshot across an edit. */
const HfModel *hf_document_model(HfDocument *self);
/* Gives a document its first model. `file` is where it is saved, or NULL. `modified` says that
 * closing would lose work, as after an import. */
void hf_document_start(HfDocument *self, const HfModel *model, GFile *file, gboolean modified);

/* To edit: g_autoptr(HfModel) draft = hf_document_draft(document), change it, and commit it. */
HfModel *hf_document_draft(HfDocument *self);
/* Makes it the present snapshot, as one undo step, unless nothing differs. `label` is translated,
 * such as "Add Server". Do not edit the model afterwards. */
void hf_document_commit(HfDocument *self, const HfModel *model, const char *label);
/* Between these two, commits make one undo step together, as for a dragged slider. They nest. */
void hf_document_begin_step(HfDocument *self);
void hf_document_end_step(HfDocument *self);
/* Replaces the snapshot without an undo step or unsaved changes: for automatic positions. */
void hf_document_amend(HfDocument *self, const HfModel *model);

/* The label of the step that would be undone or redone, or NULL if there is none. */
const char *hf_document_undo_label(HfDocument *self);
const char *hf_document_redo_label(HfDocument *self);
void hf_document_undo(HfDocument *self);
void hf_document_redo(HfDocument *self);

/* Rising HfKey, all of them in the present snapshot. Valid until the selection next changes. */
const GArray *hf_document_selection(HfDocument *self);
/* A new array of the selected HfKey with this tag, or with HF_TAG_NONE of all. */
GArray *hf_document_selected(HfDocument *self, HfTag tag);
GArray *hf_document_selected_among(HfDocument *self, HfTagSet tags);
/* A new array of the selected HfKey, with this one added, or left out if it is among them. */
GArray *hf_document_toggled(HfDocument *self, HfKey key);
gboolean hf_document_is_selected(HfDocument *self, HfKey key);
void hf_document_select(HfDocument *self, const HfKey *keys, guint n_keys);
/* Selects one element, and asks the window to show it. */
void hf_document_reveal(HfDocument *self, HfKey key);

/* Rising HfKey that a result points at, such as the tree of an MTET. An edit clears them. */
const GArray *hf_document_highlight(HfDocument *self);
void hf_document_set_highlight(HfDocument *self, const HfKey *keys, guint n_keys);

/* Rising HfKey that are taken down, all of them in the present snapshot. That is no edit. */
const GArray *hf_document_down(HfDocument *self);
void hf_document_set_down(HfDocument *self, const HfKey *keys, guint n_keys);

/* The strategy that is shown and analyzed; HF_NO_KEY if the model has none. */
HfKey hf_document_strategy(HfDocument *self);
void hf_document_set_strategy(HfDocument *self, HfKey strategy);

/* Shows a sentence as a toast; it is plain text. */
void hf_document_tell(HfDocument *self, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* NULL until it is saved. */
GFile *hf_document_file(HfDocument *self);
/* The file's name without its ending, or the title, or "Untitled". */
char *hf_document_name(HfDocument *self);
gboolean hf_document_is_modified(HfDocument *self);
/* Names the present undo step; pass it to hf_document_mark_saved() once that one is on disk. */
guint hf_document_step(HfDocument *self);
void hf_document_mark_saved(HfDocument *self, GFile *file, guint step);
/* A checksum of the file as it was last read or written, or NULL. */
const char *hf_document_checksum(HfDocument *self);
void hf_document_set_checksum(HfDocument *self, const char *checksum);
