#pragma once

#include "app/analysis.h"
#include "app/drafts.h"
#include "app/window.h"
#include "app/worker.h"

/* What was asked for while a save was under way. */
typedef enum { HF_SAVE_NO_MORE, HF_SAVE_AGAIN, HF_SAVE_ELSEWHERE } HfNextSave;

struct _HfWindow {
  AdwApplicationWindow parent;
  AdwViewStack *pages;
  AdwBin *content;
  GtkBox *bottom;
  GtkWidget *name_box, *modified_mark, *undo_button, *redo_button;
  GtkLabel *name;
  GMenu *kind_commands, *risk_commands;
  GtkWidget *results;

  HfDocument *document;
  HfAnalysis *analysis;
  HfDraftKeeper *drafts;
  HfWorker *saver;
  GPtrArray *loaders; /* an HfWorker for each file that is or was being opened */
  HfNextSave next_save;
  gboolean discarding;
  gboolean closing; /* the window goes once the save that is under way succeeds */
};

/* This window if it has no model yet, or else a new one. */
HfWindow *hf_window_vacant(HfWindow *self);
/* Makes a value that is still being typed take effect. */
void hf_window_settle_input(HfWindow *self);

/* window-open.c */
void hf_window_install_open_actions(GtkWidgetClass *class);
void hf_window_accept_drops(HfWindow *self);

/* window-risks.c */
void hf_window_install_risk_actions(GtkWidgetClass *class);
void hf_window_update_risk_actions(HfWindow *self);

/* window-save.c */
void hf_window_install_save_actions(GtkWidgetClass *class);
/* Whether the window must stay for now, since it is asking about unsaved changes. */
gboolean hf_window_guard_close(HfWindow *self);

static inline char *hf_checksum(GBytes *bytes)
{
  return g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
}
