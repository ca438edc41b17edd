#include "app/dialogs/assignments-dialog.h"

#include <glib/gi18n.h>

#include "app/dialogs/draft-dialog.h"
#include "app/kind-ui.h"
#include "app/sheet.h"
#include "config.h"
#include "io/import/tables/csv.h"
#include "model/names.h"
#include "model/schema.h"

#define HF_TYPE_ASSIGNMENTS_EDITOR (hf_assignments_editor_get_type())
G_DECLARE_FINAL_TYPE(HfAssignmentsEditor, hf_assignments_editor, HF, ASSIGNMENTS_EDITOR, AdwBin)

/* The sheet's first two columns are the row's name and its number of ticks. */
#define FIRST_NODE 2

struct _HfAssignmentsEditor {
  AdwBin parent;
  AdwBin *table;
  GtkWidget *spread_box;
  GtkSpinButton *copies;
  HfSheet *sheet;
  HfDocument *document; /* the dialog's */
  const HfAssignments *assignments;
  GArray *rows, *nodes; /* HfKey */
  GArray *ticks;        /* HfAssignedPair, sorted */
  GHashTable *counts;   /* of ticks, by the key of a row or a node */
};

G_DEFINE_FINAL_TYPE(HfAssignmentsEditor, hf_assignments_editor, ADW_TYPE_BIN)

static int compare_ticks(gconstpointer a, gconstpointer b)
{
  const HfAssignedPair *first = a, *second = b;
  return first->row != second->row ? hf_key_compare(&first->row, &second->row)
                                   : hf_key_compare(&first->node, &second->node);
}

static gboolean is_ticked(HfAssignmentsEditor *self, HfKey row, HfKey node)
{
  return g_array_binary_search(self->ticks, &(HfAssignedPair){row, node}, compare_ticks, NULL);
}

static guint count_of(HfAssignmentsEditor *self, HfKey key)
{
  return GPOINTER_TO_UINT(g_hash_table_lookup(self->counts, GUINT_TO_POINTER(key)));
}

static void count(HfAssignmentsEditor *self, HfKey key)
{
  g_hash_table_insert(self->counts, GUINT_TO_POINTER(key),
                      GUINT_TO_POINTER(count_of(self, key) + 1));
}

static void follow_document(HfAssignmentsEditor *self)
{
  g_array_set_size(self->ticks, 0);
  self->assignments->list(hf_document_model(self->document), hf_document_strategy(self->document),
                          self->ticks);
  g_array_sort(self->ticks, compare_ticks);
  g_hash_table_remove_all(self->counts);
  for (guint i = 0; i < self->ticks->len; i++) {
    count(self, g_array_index(self->ticks, HfAssignedPair, i).row);
    count(self, g_array_index(self->ticks, HfAssignedPair, i).node);
  }
  hf_sheet_reload(self->sheet, self->rows->len, FIRST_NODE + self->nodes->len);
}

static HfSheetCell load_cell(HfAssignmentsEditor *self, const HfNode *node)
{
  const guint load = count_of(self, node->base.key);
  const guint capacity =
      self->assignments->capacity ? self->assignments->capacity(node) : G_MAXUINT;
  g_autofree char *held = capacity == G_MAXUINT
                              ? g_strdup_printf(_("holds %u"), load)
                              : g_strdup_printf(_("holds %u of %u"), load, capacity);
  return (HfSheetCell){.text = g_strconcat(hf_element_name(&node->base), "\n", held, NULL),
                       .fault = load > capacity ? g_strdup(_("It has too few free cores")) : NULL};
}

static const char *heading(const HfModel *model, guint column)
{
  if (column == 0)
    return _("Element");
  return hf_tag_in_kind(HF_TAG_REPLICA, hf_model_kind(model)) ? _("Replicas") : _("Copies");
}

static HfSheetCell get_cell(GObject *owner, guint row, guint column)
{
  HfAssignmentsEditor *self = HF_ASSIGNMENTS_EDITOR(owner);
  const HfModel *model = hf_document_model(self->document);
  const HfNode *node =
      column < FIRST_NODE
          ? NULL
          : hf_model_get_node(model, g_array_index(self->nodes, HfKey, column - FIRST_NODE));
  if (row == HF_SHEET_HEADING)
    return node ? load_cell(self, node) : (HfSheetCell){.text = g_strdup(heading(model, column))};

  const HfElement *element = hf_model_get(model, g_array_index(self->rows, HfKey, row));
  const guint n_ticks = count_of(self, element->key);
  if (column == 0)
    return (HfSheetCell){.text = g_strdup(hf_element_name(element))};
  if (!node)
    return (HfSheetCell){.text = g_strdup_printf("%u", n_ticks),
                         .fault = n_ticks == 0 ? g_strdup(_("It is nowhere yet")) : NULL};
  return (HfSheetCell){
      .type = HF_CELL_TICK,
      .text = self->assignments->describe
                  ? self->assignments->describe(model, element->key, node->base.key)
                  : NULL,
      .name =
          g_strdup_printf(_("%s on %s"), hf_element_name(element), hf_element_name(&node->base)),
      .ticked = is_ticked(self, element->key, node->base.key),
      .is_number = TRUE};
}

static guint get_width(GObject *owner, guint column)
{
  return column == 0 ? 16 : column == 1 ? 8 : 11;
}

static void set_tick(HfAssignmentsEditor *self, HfModel *draft, HfKey row, HfKey node,
                     gboolean ticked)
{
  if (is_ticked(self, row, node) != ticked)
    self->assignments->set(draft, hf_document_strategy(self->document), row, node, ticked);
}

static void commit(HfAssignmentsEditor *self, const HfModel *draft)
{
  hf_document_commit(self->document, draft, _("Change Assignments"));
  follow_document(self);
}

static void click_cell(GObject *owner, guint row, guint column)
{
  HfAssignmentsEditor *self = HF_ASSIGNMENTS_EDITOR(owner);
  const HfKey key = g_array_index(self->rows, HfKey, row);
  const HfKey node = g_array_index(self->nodes, HfKey, column - FIRST_NODE);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  set_tick(self, draft, key, node, !is_ticked(self, key, node));
  commit(self, draft);
}

/* The key among `keys` that has this id or label, or HF_NO_KEY. */
static HfKey find_among(const HfModel *model, const HfNames *names, GArray *keys, const char *name)
{
  const HfKey key = hf_names_lookup(names, name);
  for (guint i = 0; *name && i < keys->len; i++) {
    const HfKey candidate = g_array_index(keys, HfKey, i);
    if (key ? candidate == key : g_strcmp0(hf_model_get(model, candidate)->label, name) == 0)
      return candidate;
  }
  return HF_NO_KEY;
}

static gboolean means_yes(const char *cell)
{
  g_autofree char *word = g_utf8_strdown(cell, -1);
  const char *const denials[] = {"", "0", "-", "n", "no", "false", _("no"), _("false"), NULL};
  return !g_strv_contains(denials, word);
}

/* A block is a grid of marks, with or without names around it, or rows that each list an element
 * and its nodes. */
static void paste_block(GObject *owner, guint row, guint column, const char *text)
{
  HfAssignmentsEditor *self = HF_ASSIGNMENTS_EDITOR(owner);
  g_autoptr(HfCsv) block = hf_csv_parse_pasted(text, NULL);
  const guint n_rows = block ? hf_csv_n_rows(block) : 0;
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(HfNames) names = hf_names_new(draft);
  guint width = 0, left_out = 0;
  gboolean named_rows = FALSE, lists = FALSE;
  for (guint i = 0; i < n_rows; i++) {
    const gboolean named =
        find_among(draft, names, self->rows, hf_csv_cell(block, i, 0)) != HF_NO_KEY;
    named_rows |= named;
    lists |= named && find_among(draft, names, self->nodes, hf_csv_cell(block, i, 1));
    width = MAX(width, hf_csv_n_cells(block, i));
  }
  const gboolean header = n_rows > 0 && !lists &&
                          find_among(draft, names, self->nodes, hf_csv_cell(block, 0, width - 1));
  /* Whether each of the block's elements is to be on each node, gathered before anything is set. */
  g_autoptr(GHashTable) wanted = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  enum { UNTOUCHED, OFF, ON };
  for (guint i = header; i < n_rows; i++, row++) {
    const HfKey key = named_rows ? find_among(draft, names, self->rows, hf_csv_cell(block, i, 0))
                      : row < self->rows->len ? g_array_index(self->rows, HfKey, row)
                                              : HF_NO_KEY;
    guint8 *marks = g_hash_table_lookup(wanted, GUINT_TO_POINTER(key));
    if (key && !marks)
      g_hash_table_insert(wanted, GUINT_TO_POINTER(key),
                          marks = memset(g_malloc(self->nodes->len + 1), lists ? OFF : UNTOUCHED,
                                         self->nodes->len));
    for (guint n = named_rows; n < width; n++) {
      const char *cell = hf_csv_cell(block, i, n);
      guint place = (named_rows ? 0 : MAX(column, FIRST_NODE) - FIRST_NODE) + n - named_rows;
      if (lists || header) {
        const HfKey node =
            find_among(draft, names, self->nodes, lists ? cell : hf_csv_cell(block, 0, n));
        if (!g_array_binary_search(self->nodes, &node, hf_key_compare, &place))
          place = self->nodes->len;
      }
      if (marks && place < self->nodes->len)
        marks[place] = lists || means_yes(cell) ? ON : OFF;
      else
        left_out += *cell != '\0';
    }
  }
  for (guint i = 0; i < self->rows->len; i++) {
    const HfKey key = g_array_index(self->rows, HfKey, i);
    const guint8 *marks = g_hash_table_lookup(wanted, GUINT_TO_POINTER(key));
    for (guint n = 0; marks && n < self->nodes->len; n++)
      if (marks[n] != UNTOUCHED)
        set_tick(self, draft, key, g_array_index(self->nodes, HfKey, n), marks[n] == ON);
  }
  if (n_rows == 0)
    hf_document_tell(self->document, _("There are no cells to paste."));
  if (left_out > 0)
    hf_document_tell(self->document,
                     ngettext("%u pasted cell has no place in the table.",
                              "%u pasted cells have no place in the table.", left_out),
                     left_out);
  commit(self, draft);
}

static void on_paste(HfAssignmentsEditor *self)
{
  hf_sheet_paste(self->sheet);
}

static void on_spread(HfAssignmentsEditor *self)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(GError) error = NULL;
  gtk_spin_button_update(self->copies);
  if (self->assignments->spread(draft, hf_document_strategy(self->document),
                                (guint)gtk_spin_button_get_value_as_int(self->copies), &error))
    commit(self, draft);
  else
    hf_document_tell(self->document, "%s", error->message);
}

static void hf_assignments_editor_finalize(GObject *object)
{
  HfAssignmentsEditor *self = HF_ASSIGNMENTS_EDITOR(object);
  g_array_unref(self->rows);
  g_array_unref(self->nodes);
  g_array_unref(self->ticks);
  g_hash_table_unref(self->counts);
  G_OBJECT_CLASS(hf_assignments_editor_parent_class)->finalize(object);
}

static void hf_assignments_editor_class_init(HfAssignmentsEditorClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = hf_assignments_editor_finalize;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/assignments-editor.ui");
  gtk_widget_class_bind_template_child(widget, HfAssignmentsEditor, table);
  gtk_widget_class_bind_template_child(widget, HfAssignmentsEditor, spread_box);
  gtk_widget_class_bind_template_child(widget, HfAssignmentsEditor, copies);
  gtk_widget_class_bind_template_callback(widget, on_paste);
  gtk_widget_class_bind_template_callback(widget, on_spread);
}

static void hf_assignments_editor_init(HfAssignmentsEditor *self)
{
  static const HfSheetSource source = {get_cell, get_width, NULL, click_cell, paste_block};
  gtk_widget_init_template(GTK_WIDGET(self));
  self->rows = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->nodes = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->ticks = g_array_new(FALSE, FALSE, sizeof(HfAssignedPair));
  self->counts = g_hash_table_new(NULL, NULL);
  self->sheet = hf_sheet_new(&source, G_OBJECT(self), FIRST_NODE);
  adw_bin_set_child(self->table, GTK_WIDGET(self->sheet));
}

void hf_assignments_dialog_present(GtkWindow *parent, HfDocument *document)
{
  const HfModel *model = hf_document_model(document);
  HfDraftDialog *dialog =
      hf_draft_dialog_new(parent, document, _("Assignments"), _("Change Assignments"));
  HfAssignmentsEditor *self = g_object_new(HF_TYPE_ASSIGNMENTS_EDITOR, NULL);
  self->document = hf_draft_dialog_document(dialog);
  self->assignments = hf_kind_ui(hf_model_kind(model))->assignments;
  for (guint t = 0; t < G_N_ELEMENTS(self->assignments->row_tags); t++)
    for (guint i = 0; i < hf_model_count(model, self->assignments->row_tags[t]); i++)
      g_array_append_val(self->rows, hf_model_at(model, self->assignments->row_tags[t], i)->key);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++)
    if (!self->assignments->servers_only || hf_model_node_at(model, i)->role == HF_ROLE_SERVER)
      g_array_append_val(self->nodes, hf_model_at(model, HF_TAG_NODE, i)->key);
  gtk_widget_set_visible(self->spread_box, self->assignments->spread != NULL);
  g_signal_connect_object(self->document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  follow_document(self);
  hf_draft_dialog_present(dialog, GTK_WIDGET(self), NULL);
}
