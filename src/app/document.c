#include "app/document.h"

#include <glib/gi18n.h>

#include "io/format.h"
#include "model/history.h"
#include "model/value.h"

struct _HfDocument {
  GObject parent;
  HfHistory *history;
  GArray *selection, *highlight, *down;
  HfKey strategy;
  GFile *file;
  char *checksum;
  guint saved_step;    /* 0 when no step is on disk */
  guint open_steps;    /* of hf_document_begin_step() */
  guint gathered_step; /* the step that further commits join, or 0 */
  guint pending;       /* a bit for each Signal that is still to be emitted */
  GPtrArray *replaced; /* the snapshots that went during the signal that is under way */
  gboolean invalidating, announcing;
};

/* Those that are pending come in this order. */
typedef enum {
  CHANGED,
  STRATEGY_CHANGED,
  SELECTION_CHANGED,
  HIGHLIGHT_CHANGED,
  DOWN_CHANGED,
  REVEAL,
  STATE_CHANGED,
  INVALIDATED,
  MESSAGE,
  N_SIGNALS
} Signal;
static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE(HfDocument, hf_document, G_TYPE_OBJECT)

static void hf_document_finalize(GObject *object)
{
  HfDocument *self = HF_DOCUMENT(object);
  g_clear_pointer(&self->history, hf_history_free);
  g_array_unref(self->selection);
  g_array_unref(self->highlight);
  g_array_unref(self->down);
  g_ptr_array_unref(self->replaced);
  g_clear_object(&self->file);
  g_free(self->checksum);
  G_OBJECT_CLASS(hf_document_parent_class)->finalize(object);
}

static void hf_document_class_init(HfDocumentClass *class)
{
  static const char *const names[N_SIGNALS] = {[CHANGED] = "changed",
                                               [STRATEGY_CHANGED] = "strategy-changed",
                                               [SELECTION_CHANGED] = "selection-changed",
                                               [HIGHLIGHT_CHANGED] = "highlight-changed",
                                               [DOWN_CHANGED] = "down-changed",
                                               [REVEAL] = "reveal",
                                               [STATE_CHANGED] = "state-changed",
                                               [INVALIDATED] = "invalidated",
                                               [MESSAGE] = "message"};
  G_OBJECT_CLASS(class)->finalize = hf_document_finalize;
  for (guint i = 0; i < N_SIGNALS; i++)
    signals[i] = g_signal_new(names[i], HF_TYPE_DOCUMENT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                              G_TYPE_NONE, i == MESSAGE, G_TYPE_STRING);
}

static void hf_document_init(HfDocument *self)
{
  self->selection = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->highlight = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->down = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->replaced = g_ptr_array_new_with_free_func((GDestroyNotify)hf_model_unref);
}

HfDocument *hf_document_new(void)
{
  return g_object_new(HF_TYPE_DOCUMENT, NULL);
}

const HfModel *hf_document_model(HfDocument *self)
{
  return self->history ? hf_history_model(self->history) : NULL;
}

/* Stores those of the keys that exist, rising and without repeats. Returns whether that differs. */
static gboolean store_keys(HfDocument *self, GArray **stored, const HfKey *keys, guint n_keys)
{
  g_autoptr(GArray) sorted = g_array_sized_new(FALSE, FALSE, sizeof(HfKey), n_keys + 1);
  g_array_append_vals(sorted, keys, n_keys);
  g_array_sort(sorted, hf_key_compare);
  HfKey *items = (HfKey *)sorted->data;
  guint length = 0;
  for (guint i = 0; i < n_keys; i++)
    if ((length == 0 || items[length - 1] != items[i]) &&
        hf_model_get(hf_document_model(self), items[i]))
      items[length++] = items[i];
  g_array_set_size(sorted, length);
  if (length == (*stored)->len &&
      (length == 0 || memcmp(items, (*stored)->data, length * sizeof(HfKey)) == 0))
    return FALSE;
  g_array_unref(*stored);
  *stored = g_steal_pointer(&sorted);
  return TRUE;
}

static void add_pending(HfDocument *self, Signal signal)
{
  self->pending |= 1U << signal;
}

/* Emits this signal and all that are pending, unless a caller further up is doing so already. */
static void announce(HfDocument *self, Signal signal)
{
  g_assert(!self->invalidating);
  add_pending(self, signal);
  if (self->announcing)
    return;
  g_autoptr(HfDocument) kept = g_object_ref(self);
  self->announcing = TRUE;
  while (self->pending) {
    const Signal next = g_bit_nth_lsf(self->pending, -1);
    self->pending &= ~(1U << next);
    g_signal_emit(self, signals[next], 0);
    g_ptr_array_set_size(self->replaced, 0);
  }
  self->announcing = FALSE;
}

static void invalidate(HfDocument *self)
{
  g_assert(!self->invalidating);
  self->invalidating = TRUE;
  g_signal_emit(self, signals[INVALIDATED], 0);
  self->invalidating = FALSE;
}

/* The history may let go of the present snapshot while a listener is still reading it. */
static void keep_for_listeners(HfDocument *self)
{
  if (self->announcing)
    g_ptr_array_add(self->replaced, hf_model_ref(hf_document_model(self)));
}

/* The document's own keys are put right before any signal. */
static void take_snapshot(HfDocument *self, gboolean edited)
{
  const HfModel *model = hf_document_model(self);
  const HfKey old_strategy = self->strategy;
  if (!hf_model_get(model, self->strategy))
    self->strategy = hf_model_first(model, HF_TAG_STRATEGY);
  if (self->strategy != old_strategy)
    add_pending(self, STRATEGY_CHANGED);
  if (store_keys(self, &self->selection, (HfKey *)self->selection->data, self->selection->len))
    add_pending(self, SELECTION_CHANGED);
  if (store_keys(self, &self->highlight, (HfKey *)self->highlight->data,
                 edited ? 0 : self->highlight->len))
    add_pending(self, HIGHLIGHT_CHANGED);
  if (store_keys(self, &self->down, (HfKey *)self->down->data, self->down->len))
    add_pending(self, DOWN_CHANGED);
  invalidate(self);
  announce(self, CHANGED);
}

void hf_document_start(HfDocument *self, const HfModel *model, GFile *file, gboolean modified)
{
  g_return_if_fail(!self->history);
  self->history = hf_history_new(model);
  self->saved_step = modified ? 0 : hf_history_step(self->history);
  g_set_object(&self->file, file);
  take_snapshot(self, TRUE);
}

HfModel *hf_document_draft(HfDocument *self)
{
  return hf_model_copy(hf_document_model(self));
}

void hf_document_commit(HfDocument *self, const HfModel *model, const char *label)
{
  if (hf_model_equal(model, hf_document_model(self)))
    return;
  keep_for_listeners(self);
  /* Taking the step back and pushing anew gives it a new number, so it counts as unsaved. */
  if (self->gathered_step == hf_history_step(self->history))
    hf_history_undo(self->history);
  hf_history_push(self->history, model, label);
  self->gathered_step = self->open_steps > 0 ? hf_history_step(self->history) : 0;
  take_snapshot(self, TRUE);
}

void hf_document_begin_step(HfDocument *self)
{
  self->open_steps++;
}

void hf_document_end_step(HfDocument *self)
{
  g_return_if_fail(self->open_steps > 0);
  if (--self->open_steps == 0)
    self->gathered_step = 0;
}

void hf_document_amend(HfDocument *self, const HfModel *model)
{
  keep_for_listeners(self);
  hf_history_amend(self->history, model);
  take_snapshot(self, FALSE);
}

const char *hf_document_undo_label(HfDocument *self)
{
  return self->history ? hf_history_undo_label(self->history) : NULL;
}

const char *hf_document_redo_label(HfDocument *self)
{
  return self->history ? hf_history_redo_label(self->history) : NULL;
}

void hf_document_undo(HfDocument *self)
{
  if (!hf_document_undo_label(self))
    return;
  keep_for_listeners(self);
  hf_history_undo(self->history);
  take_snapshot(self, TRUE);
}

void hf_document_redo(HfDocument *self)
{
  if (self->history && hf_history_redo(self->history))
    take_snapshot(self, TRUE);
}

const GArray *hf_document_selection(HfDocument *self)
{
  return self->selection;
}

GArray *hf_document_selected(HfDocument *self, HfTag tag)
{
  return hf_document_selected_among(self, tag == HF_TAG_NONE ? G_MAXUINT64 : HF_TAG_BIT(tag));
}

GArray *hf_document_selected_among(HfDocument *self, HfTagSet tags)
{
  GArray *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < self->selection->len; i++) {
    const HfKey key = g_array_index(self->selection, HfKey, i);
    if (hf_tag_set_has(tags, hf_key_tag(key)))
      g_array_append_val(keys, key);
  }
  return keys;
}

GArray *hf_document_toggled(HfDocument *self, HfKey key)
{
  GArray *keys = hf_document_selected(self, HF_TAG_NONE);
  guint at = 0;
  if (g_array_binary_search(keys, &key, hf_key_compare, &at))
    return g_array_remove_index(keys, at);
  return g_array_append_val(keys, key);
}

gboolean hf_document_is_selected(HfDocument *self, HfKey key)
{
  return g_array_binary_search(self->selection, &key, hf_key_compare, NULL);
}

void hf_document_select(HfDocument *self, const HfKey *keys, guint n_keys)
{
  if (store_keys(self, &self->selection, keys, n_keys))
    announce(self, SELECTION_CHANGED);
}

void hf_document_reveal(HfDocument *self, HfKey key)
{
  hf_document_select(self, &key, 1);
  announce(self, REVEAL);
}

const GArray *hf_document_highlight(HfDocument *self)
{
  return self->highlight;
}

void hf_document_set_highlight(HfDocument *self, const HfKey *keys, guint n_keys)
{
  if (store_keys(self, &self->highlight, keys, n_keys))
    announce(self, HIGHLIGHT_CHANGED);
}

const GArray *hf_document_down(HfDocument *self)
{
  return self->down;
}

void hf_document_set_down(HfDocument *self, const HfKey *keys, guint n_keys)
{
  if (store_keys(self, &self->down, keys, n_keys))
    announce(self, DOWN_CHANGED);
}

HfKey hf_document_strategy(HfDocument *self)
{
  return self->strategy;
}

void hf_document_set_strategy(HfDocument *self, HfKey strategy)
{
  if (strategy == self->strategy || !hf_model_get(hf_document_model(self), strategy))
    return;
  self->strategy = strategy;
  if (store_keys(self, &self->highlight, NULL, 0))
    add_pending(self, HIGHLIGHT_CHANGED);
  invalidate(self);
  announce(self, STRATEGY_CHANGED);
}

void hf_document_tell(HfDocument *self, const char *format, ...)
{
  va_list args;
  va_start(args, format);
  g_autofree char *message = g_strdup_vprintf(format, args);
  va_end(args);
  g_signal_emit(self, signals[MESSAGE], 0, message);
}

GFile *hf_document_file(HfDocument *self)
{
  return self->file;
}

char *hf_document_name(HfDocument *self)
{
  if (self->file)
    return hf_format_name(self->file);
  const char *title = self->history ? hf_model_root(hf_document_model(self))->title : NULL;
  return g_strdup(title ? title : _("Untitled"));
}

gboolean hf_document_is_modified(HfDocument *self)
{
  return self->history && hf_history_step(self->history) != self->saved_step;
}

guint hf_document_step(HfDocument *self)
{
  return hf_history_step(self->history);
}

void hf_document_mark_saved(HfDocument *self, GFile *file, guint step)
{
  g_set_object(&self->file, file);
  self->saved_step = step;
  announce(self, STATE_CHANGED);
}

const char *hf_document_checksum(HfDocument *self)
{
  return self->checksum;
}

void hf_document_set_checksum(HfDocument *self, const char *checksum)
{
  g_free(self->checksum);
  self->checksum = g_strdup(checksum);
}
