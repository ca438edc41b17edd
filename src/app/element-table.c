#include "app/element-table-private.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets.h"
#include "model/assumed.h"
#include "model/edit.h"

G_DEFINE_FINAL_TYPE(HfElementTable, hf_element_table, GTK_TYPE_WIDGET)

/* A bad value. It stands until the cell's real value changes. */
typedef struct {
  gint64 cell;
  HfKey key;
  guint column;
  char *typed, *reason, *instead_of;
} Fault;

static void fault_free(gpointer data)
{
  Fault *fault = data;
  g_free(fault->typed);
  g_free(fault->reason);
  g_free(fault->instead_of);
  g_free(fault);
}

static gint64 cell_number(HfKey key, guint column)
{
  return (gint64)column << 32 | key;
}

static const HfColumn *column_of(HfElementTable *self, guint column)
{
  return &g_array_index(self->columns, HfColumn, column);
}

static char *cell_text(HfElementTable *self, const HfModel *model, HfKey key, guint column)
{
  const HfElement *element = hf_model_get(model, key);
  return element ? column_of(self, column)->text(column_of(self, column), model, element) : NULL;
}

static gboolean all_selected(HfElementTable *self)
{
  for (guint row = 0; row < self->rows->len; row++)
    if (!hf_document_is_selected(self->document, g_array_index(self->rows, HfKey, row)))
      return FALSE;
  return self->rows->len > 0;
}

static HfSheetCell heading_cell(HfElementTable *self, const HfModel *model, guint index)
{
  const HfColumn *column = column_of(self, index);
  const HfElement *sample =
      self->rows->len > 0 ? hf_model_get(model, g_array_index(self->rows, HfKey, 0)) : NULL;
  g_autofree char *unit = column->unit(column, model, sample);
  const char *arrow = index != self->sort_column ? "" : self->falling ? " ▾" : " ▴";
  return (HfSheetCell){.type = HF_CELL_BUTTON,
                       .text = g_strconcat(_(column->label), arrow, *unit ? "\n" : "", unit, NULL),
                       .name = g_strdup_printf(_("Sort by %s"), _(column->label)),
                       .is_number = column->is_number};
}

static HfSheetCell get_cell(GObject *owner, guint row, guint sheet_column)
{
  HfElementTable *self = HF_ELEMENT_TABLE(owner);
  const HfModel *model = hf_document_model(self->document);
  const guint index = sheet_column - self->first_column;
  const gboolean is_tick = sheet_column < self->first_column;
  if (row == HF_SHEET_HEADING)
    return is_tick ? (HfSheetCell){.type = HF_CELL_TICK,
                                   .name = g_strdup(_("Select all rows")),
                                   .ticked = all_selected(self)}
                   : heading_cell(self, model, index);

  const HfKey key = g_array_index(self->rows, HfKey, row);
  const HfElement *element = hf_model_get(model, key);
  g_autofree char *name = element ? hf_element_display_name(model, element) : NULL;
  if (!name)
    name = g_strdup_printf(_("row %u"), row + 1);
  if (is_tick)
    return (HfSheetCell){.type = HF_CELL_TICK,
                         .name = g_strdup_printf(_("Select %s"), name),
                         .ticked = hf_document_is_selected(self->document, key)};

  const HfColumn *column = column_of(self, index);
  HfSheetCell cell = {.text = cell_text(self, model, key, index), .is_number = column->is_number};
  if (!cell.text || !column->set)
    return cell;
  cell.type = HF_CELL_ENTRY;
  cell.subject = key;
  cell.assumed = column->property && hf_is_assumed_named(element, column->property->name);
  /* Translators: a cell of a table, such as "Speed of S1". */
  cell.name = g_strdup_printf(_("%s of %s"), _(column->label), name);
  const gint64 number = cell_number(key, index);
  const Fault *fault = g_hash_table_lookup(self->faults, &number);
  if (fault) {
    g_free(cell.text);
    cell.text = g_strdup(fault->typed);
    cell.fault = g_strdup(fault->reason);
  }
  return cell;
}

static guint get_width(GObject *owner, guint sheet_column)
{
  HfElementTable *self = HF_ELEMENT_TABLE(owner);
  if (sheet_column < self->first_column)
    return 0;
  const HfColumn *column = column_of(self, sheet_column - self->first_column);
  const guint title = (guint)g_utf8_strlen(_(column->label), -1) * 9 / 10 + 1;
  if (!column->is_number)
    return MAX(title, column->set ? 5 : 13);
  if (!column->property)
    return MAX(title, 5);
  return MAX(title, g_str_equal(column->property->name, "shape") ? 7 : 9);
}

static void redraw(HfElementTable *self)
{
  hf_sheet_reload(self->sheet, self->rows->len, self->first_column + self->columns->len);
}

typedef struct {
  HfKey key;
  double number; /* where the column holds numbers; empty cells come last */
  char *words;
} Sortable;

static int compare_sortables(gconstpointer a, gconstpointer b, gpointer falling)
{
  const Sortable *first = a, *second = b;
  const int order = first->words
                        ? strcmp(first->words, second->words)
                        : (first->number > second->number) - (first->number < second->number);
  return *(const gboolean *)falling ? -order : order;
}

static void sort_rows(HfElementTable *self)
{
  g_autoptr(GArray) sortables = g_array_sized_new(FALSE, FALSE, sizeof(Sortable), self->rows->len);
  for (guint row = 0; row < self->rows->len; row++) {
    Sortable sortable = {g_array_index(self->rows, HfKey, row), INFINITY, NULL};
    g_autofree char *text =
        cell_text(self, hf_document_model(self->document), sortable.key, self->sort_column);
    if (!column_of(self, self->sort_column)->is_number)
      sortable.words = g_utf8_collate_key_for_filename(text ? text : "", -1);
    else if (text)
      hf_number_parse(text, hf_locale_decimal_mark(), &sortable.number, NULL);
    g_array_append_val(sortables, sortable);
  }
  g_array_sort_with_data(sortables, compare_sortables, &self->falling);
  for (guint row = 0; row < self->rows->len; row++) {
    g_array_index(self->rows, HfKey, row) = g_array_index(sortables, Sortable, row).key;
    g_free(g_array_index(sortables, Sortable, row).words);
  }
}

static gboolean is_outdated(gpointer cell, gpointer value, gpointer data)
{
  HfElementTable *self = data;
  const Fault *fault = value;
  g_autofree char *text =
      cell_text(self, hf_document_model(self->document), fault->key, fault->column);
  return g_strcmp0(text, fault->instead_of) != 0;
}

/* Rows keep their places while values change, so that none jumps away under the cursor. */
static void follow_document(HfElementTable *self)
{
  const HfModel *model = hf_document_model(self->document);
  g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint t = 0; t < self->tags->len; t++) {
    const HfTag tag = g_array_index(self->tags, HfTag, t);
    for (guint i = 0; i < hf_model_count(model, tag); i++)
      if (self->parent == HF_NO_KEY || hf_model_at(model, tag, i)->parent == self->parent)
        g_array_append_val(rows, hf_model_at(model, tag, i)->key);
  }
  gboolean same = rows->len == self->rows->len;
  for (guint row = 0; same && row < rows->len; row++)
    same = hf_model_get(model, g_array_index(self->rows, HfKey, row)) != NULL;
  if (!same) {
    g_array_unref(self->rows);
    self->rows = g_steal_pointer(&rows);
    self->sort_column = G_MAXUINT;
  }
  g_hash_table_foreach_remove(self->faults, is_outdated, self);
  redraw(self);
}

void hf_element_table_set(HfElementTable *self, HfModel *draft, HfKey key, guint column,
                          const char *text)
{
  const gint64 number = cell_number(key, column);
  g_autofree char *old = cell_text(self, draft, key, column);
  g_autoptr(GError) error = NULL;
  g_hash_table_remove(self->faults, &number);
  if (!old || !column_of(self, column)->set || g_str_equal(old, text) ||
      column_of(self, column)->set(column_of(self, column), draft, key, text, &error))
    return;
  Fault *fault = g_new(Fault, 1);
  *fault = (Fault){
      number, key, column, g_strdup(text), hf_capitalize(error->message), g_steal_pointer(&old)};
  g_hash_table_insert(self->faults, &fault->cell, fault);
}

void hf_element_table_commit(HfElementTable *self, const HfModel *draft, const char *label)
{
  g_autoptr(HfElementTable) kept = g_object_ref(self);
  hf_document_commit(self->document, draft, label);
  if (self->document)
    redraw(self);
}

static void enter_text(GObject *owner, guint row, guint sheet_column, const char *text)
{
  HfElementTable *self = HF_ELEMENT_TABLE(owner);
  const guint column = sheet_column - self->first_column;
  const HfKey key = g_array_index(self->rows, HfKey, row);
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_element_table_set(self, draft, key, column, text);
  const gint64 number = cell_number(key, column);
  const Fault *fault = g_hash_table_lookup(self->faults, &number);
  if (fault) {
    hf_document_tell(self->document, "%s", fault->reason);
  } else if (self->first_column > 0 && column_of(self, column)->is_number &&
             hf_document_is_selected(self->document, key)) {
    for (guint i = 0; i < self->rows->len; i++)
      if (hf_document_is_selected(self->document, g_array_index(self->rows, HfKey, i)))
        hf_element_table_set(self, draft, g_array_index(self->rows, HfKey, i), column, text);
  }
  g_autofree char *label = g_strdup_printf(_("Change “%s”"), _(column_of(self, column)->label));
  hf_element_table_commit(self, draft, label);
}

/* Ticks or unticks a row. With Shift held, so are those between it and the last one. */
static void toggle_row(HfElementTable *self, guint row)
{
  GdkDevice *keyboard =
      gdk_seat_get_keyboard(gdk_display_get_default_seat(gtk_widget_get_display(GTK_WIDGET(self))));
  const gboolean extends = keyboard && gdk_device_get_modifier_state(keyboard) & GDK_SHIFT_MASK;
  const guint other = extends && self->anchor < self->rows->len ? self->anchor : row;
  const gboolean ticked =
      row == HF_SHEET_HEADING
          ? !all_selected(self)
          : !hf_document_is_selected(self->document, g_array_index(self->rows, HfKey, row));
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint i = 0; i < self->rows->len; i++) {
    const HfKey key = g_array_index(self->rows, HfKey, i);
    const gboolean touched =
        row == HF_SHEET_HEADING || (i >= MIN(row, other) && i <= MAX(row, other));
    if (touched ? ticked : hf_document_is_selected(self->document, key))
      g_array_append_val(keys, key);
  }
  /* The ticks of other tables stay, so that units and versions can share a risk. */
  HfTagSet others = G_MAXUINT64;
  for (guint t = 0; t < self->tags->len; t++)
    others &= ~HF_TAG_BIT(g_array_index(self->tags, HfTag, t));
  g_autoptr(GArray) kept = hf_document_selected_among(self->document, others);
  g_array_append_vals(keys, kept->data, kept->len);
  self->anchor = row;
  hf_document_select(self->document, (HfKey *)keys->data, keys->len);
}

static void click_cell(GObject *owner, guint row, guint sheet_column)
{
  HfElementTable *self = HF_ELEMENT_TABLE(owner);
  if (sheet_column < self->first_column) {
    toggle_row(self, row);
  } else {
    self->falling = self->sort_column == sheet_column - self->first_column && !self->falling;
    self->sort_column = sheet_column - self->first_column;
    sort_rows(self);
    hf_sheet_show_row(self->sheet, 0);
  }
  redraw(self);
}

/* A new row repeats the last, which is a likelier start than any default. */
HfKey hf_element_table_add_row(HfElementTable *self, HfModel *draft, HfNames *names)
{
  const HfTag tag = g_array_index(self->tags, HfTag, 0);
  const HfElement *last =
      self->rows->len > 0
          ? hf_model_get(draft, g_array_index(self->rows, HfKey, self->rows->len - 1))
          : NULL;
  HfElement *element =
      last ? hf_model_add_like(draft, last, self->parent) : hf_model_add(draft, tag, self->parent);
  if (hf_tag_info(tag)->id_prefix) {
    hf_names_assign_next(names, element, NULL);
    hf_assign_text(&element->label, NULL);
    element->x = element->y = NAN;
  }
  if (last && hf_as_point(element))
    ((HfPoint *)element)->time += 1;
  return element->key;
}

static void add_row(HfElementTable *self)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  g_autoptr(HfNames) names = hf_names_new(draft);
  hf_element_table_add_row(self, draft, names);
  hf_element_table_commit(self, draft, _("Add Row"));
  hf_sheet_show_row(self->sheet, self->rows->len - 1);
}

static void remove_rows(HfElementTable *self)
{
  g_autoptr(GArray) keys = hf_element_table_selected(self);
  const guint cursor = hf_sheet_cursor_row(self->sheet);
  if (keys->len == 0 && self->rows->len > 0)
    g_array_append_val(keys, g_array_index(self->rows, HfKey, MIN(cursor, self->rows->len - 1)));
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_model_remove(draft, (HfKey *)keys->data, keys->len);
  hf_element_table_commit(self, draft, _("Remove Rows"));
}

void hf_element_table_paste(HfElementTable *self)
{
  hf_sheet_paste(self->sheet);
}

static void add_button(HfElementTable *self, GtkWidget *box, const char *icon, const char *name,
                       void (*clicked)(HfElementTable *self))
{
  GtkWidget *button = gtk_button_new_from_icon_name(icon);
  g_object_set(button, "has-frame", FALSE, "tooltip-text", name, NULL);
  hf_widget_set_name_for_readers(button, name);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), self);
  gtk_box_append(GTK_BOX(box), button);
}

static void hf_element_table_dispose(GObject *object)
{
  HfElementTable *self = HF_ELEMENT_TABLE(object);
  if (self->document) {
    g_signal_handlers_disconnect_by_data(self->document, self);
    /* A paste that is under way may hold on to the sheet, which must then not call back. */
    g_autoptr(HfSheet) sheet = g_object_ref(self->sheet);
    gtk_widget_unparent(GTK_WIDGET(sheet));
    g_object_run_dispose(G_OBJECT(sheet));
  }
  hf_widget_unparent_children(GTK_WIDGET(self));
  g_clear_object(&self->document);
  G_OBJECT_CLASS(hf_element_table_parent_class)->dispose(object);
}

static void hf_element_table_finalize(GObject *object)
{
  HfElementTable *self = HF_ELEMENT_TABLE(object);
  g_array_unref(self->tags);
  g_array_unref(self->columns);
  g_array_unref(self->rows);
  g_hash_table_unref(self->faults);
  G_OBJECT_CLASS(hf_element_table_parent_class)->finalize(object);
}

static void hf_element_table_class_init(HfElementTableClass *class)
{
  G_OBJECT_CLASS(class)->dispose = hf_element_table_dispose;
  G_OBJECT_CLASS(class)->finalize = hf_element_table_finalize;
  gtk_widget_class_set_layout_manager_type(GTK_WIDGET_CLASS(class), GTK_TYPE_BOX_LAYOUT);
}

static void hf_element_table_init(HfElementTable *self)
{
  gtk_orientable_set_orientation(GTK_ORIENTABLE(gtk_widget_get_layout_manager(GTK_WIDGET(self))),
                                 GTK_ORIENTATION_VERTICAL);
  self->tags = g_array_new(FALSE, FALSE, sizeof(HfTag));
  self->columns = g_array_new(FALSE, FALSE, sizeof(HfColumn));
  self->rows = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->faults = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, fault_free);
  self->sort_column = self->anchor = G_MAXUINT;
}

static GtkWidget *start(HfElementTable *self, HfDocument *document)
{
  static const HfSheetSource source = {get_cell, get_width, enter_text, click_cell,
                                       hf_element_table_paste_text};
  const HfColumn *first = column_of(self, 0);
  /* Rows that are only numbered, as in a matrix, are not there to be selected. */
  self->first_column = first->set || !first->is_number;
  self->document = g_object_ref(document);
  self->sheet = hf_sheet_new(&source, G_OBJECT(self), self->first_column + 1);
  gtk_widget_insert_after(GTK_WIDGET(self->sheet), GTK_WIDGET(self), NULL);
  g_signal_connect_swapped(document, "changed", G_CALLBACK(follow_document), self);
  g_signal_connect_swapped(document, "selection-changed", G_CALLBACK(redraw), self);
  follow_document(self);
  return GTK_WIDGET(self);
}

GtkWidget *hf_element_table_new(HfDocument *document, HfTag tag, HfKey parent)
{
  HfElementTable *self = g_object_new(HF_TYPE_ELEMENT_TABLE, NULL);
  const HfTagInfo *info = hf_tag_info(tag);
  g_array_append_val(self->tags, tag);
  self->parent = parent;
  self->grows = TRUE;
  for (guint i = 0; i < info->n_properties; i++) {
    const HfColumn column = hf_column_for(&info->properties[i]);
    if (!(info->properties[i].flags &
          (HF_PROPERTY_POSITION | HF_PROPERTY_IF_GIVEN | HF_PROPERTY_AGEING)))
      g_array_append_val(self->columns, column);
  }
  /* A label is rarer than the values, so it comes last. */
  if (info->id_prefix) {
    const HfColumn label = *column_of(self, 1);
    g_array_append_val(self->columns, label);
    g_array_remove_index(self->columns, 1);
  }

  GtkWidget *buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  g_autofree char *add = g_strdup_printf(_("Add a Row: %s"), _(info->label));
  g_autofree char *remove = g_strdup_printf(_("Remove the Selected Rows: %s"), _(info->label));
  add_button(self, buttons, "list-add-symbolic", add, add_row);
  add_button(self, buttons, "list-remove-symbolic", remove, remove_rows);
  add_button(self, buttons, "edit-paste-symbolic", _("Paste from a Spreadsheet"),
             hf_element_table_paste);
  gtk_widget_set_parent(buttons, GTK_WIDGET(self));
  return start(self, document);
}

GtkWidget *hf_element_table_new_custom(HfDocument *document, const HfTag *tags, guint n_tags,
                                       const HfColumn *columns, guint n_columns)
{
  HfElementTable *self = g_object_new(HF_TYPE_ELEMENT_TABLE, NULL);
  g_array_append_vals(self->tags, tags, n_tags);
  g_array_append_vals(self->columns, columns, n_columns);
  return start(self, document);
}

GArray *hf_element_table_selected(HfElementTable *self)
{
  GArray *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint row = 0; row < self->rows->len; row++)
    if (hf_document_is_selected(self->document, g_array_index(self->rows, HfKey, row)))
      g_array_append_val(keys, g_array_index(self->rows, HfKey, row));
  return keys;
}

char *hf_element_table_show_fault(HfElementTable *self)
{
  for (guint row = 0; g_hash_table_size(self->faults) > 0 && row < self->rows->len; row++) {
    for (guint column = 0; column < self->columns->len; column++) {
      const gint64 number = cell_number(g_array_index(self->rows, HfKey, row), column);
      const Fault *fault = g_hash_table_lookup(self->faults, &number);
      if (fault) {
        hf_sheet_show_row(self->sheet, row);
        return g_strdup(fault->reason);
      }
    }
  }
  return NULL;
}
