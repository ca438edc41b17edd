/* Undo and redo, as a line of snapshots. */
#pragma once

#include "model/model.h"

typedef struct HfHistory HfHistory;

/* The oldest steps are forgotten beyond this many. */
#define HF_HISTORY_STEPS 1000

HfHistory *hf_history_new(const HfModel *model);
void hf_history_free(HfHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfHistory, hf_history_free)

const HfModel *hf_history_model(const HfHistory *history);
/* Adds a step, and forgets those that were undone. The model may not be edited afterwards. */
void hf_history_push(HfHistory *history, const HfModel *model, const char *label);
/* Replaces the present snapshot without adding a step. */
void hf_history_amend(HfHistory *history, const HfModel *model);

/* The label of the step that would be undone or redone, or NULL if there is none. */
const char *hf_history_undo_label(const HfHistory *history);
const char *hf_history_redo_label(const HfHistory *history);
gboolean hf_history_undo(HfHistory *history);
gboolean hf_history_redo(HfHistory *history);

/* A number for the present step, which no other step of this history ever has. Never 0. */
guint hf_history_step(const HfHistory *history);
