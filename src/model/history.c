#include "model/history.h"

typedef struct {
  HfModel *model;
  char *label;
  guint number;
} UndoStep;

struct HfHistory {
  GArray *steps;
  guint present;
  guint last_number;
};

static void step_clear(gpointer data)
{
  UndoStep *step = data;
  hf_model_unref(step->model);
  g_free(step->label);
}

static UndoStep *step_at(const HfHistory *history, guint index)
{
  return &g_array_index(history->steps, UndoStep, index);
}

HfHistory *hf_history_new(const HfModel *model)
{
  HfHistory *history = g_new0(HfHistory, 1);
  history->steps = g_array_new(FALSE, FALSE, sizeof(UndoStep));
  g_array_set_clear_func(history->steps, step_clear);
  hf_history_push(history, model, NULL);
  return history;
}

void hf_history_free(HfHistory *history)
{
  g_array_unref(history->steps);
  g_free(history);
}

const HfModel *hf_history_model(const HfHistory *history)
{
  return step_at(history, history->present)->model;
}

void hf_history_push(HfHistory *history, const HfModel *model, const char *label)
{
  const UndoStep step = {hf_model_ref(model), g_strdup(label), ++history->last_number};
  g_array_set_size(history->steps, MIN(history->steps->len, history->present + 1));
  if (history->steps->len > HF_HISTORY_STEPS)
    g_array_remove_index(history->steps, 0);
  history->present = history->steps->len;
  g_array_append_val(history->steps, step);
}

void hf_history_amend(HfHistory *history, const HfModel *model)
{
  UndoStep *step = step_at(history, history->present);
  HfModel *old = step->model;
  step->model = hf_model_ref(model);
  hf_model_unref(old);
}

const char *hf_history_undo_label(const HfHistory *history)
{
  return history->present > 0 ? step_at(history, history->present)->label : NULL;
}

const char *hf_history_redo_label(const HfHistory *history)
{
  const guint next = history->present + 1;
  return next < history->steps->len ? step_at(history, next)->label : NULL;
}

gboolean hf_history_undo(HfHistory *history)
{
  if (history->present == 0)
    return FALSE;
  history->present--;
  return TRUE;
}

gboolean hf_history_redo(HfHistory *history)
{
  if (history->present + 1 == history->steps->len)
    return FALSE;
  history->present++;
  return TRUE;
}

guint hf_history_step(const HfHistory *history)
{
  return step_at(history, history->present)->number;
}
