/* The widgets of a sheet's cells. */
#include "app/sheet-private.h"

#include <glib/gi18n.h>

#include "app/widgets.h"

static void cell_clear(HfSheetCell *cell)
{
  g_free(cell->text);
  g_free(cell->name);
  g_free(cell->fault);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfSheetCell, cell_clear)

HfCellType hf_sheet_cell_type(HfSheet *self, guint row, guint column)
{
  g_auto(HfSheetCell) cell = self->source->cell(self->owner, row, column);
  return cell.type;
}

static void drop_widget(HfSheetSlot *slot)
{
  const gboolean was_binding = slot->sheet->binding;
  slot->sheet->binding = TRUE;
  if (slot->watch)
    g_signal_handlers_disconnect_by_data(g_steal_pointer(&slot->watch), slot);
  GtkRoot *root = slot->widget ? gtk_widget_get_root(slot->widget) : NULL;
  if (root && gtk_widget_get_focus_child(GTK_WIDGET(slot->sheet)) == slot->widget)
    gtk_root_set_focus(root, NULL);
  g_clear_pointer(&slot->widget, gtk_widget_unparent);
  g_clear_pointer(&slot->shown, g_free);
  slot->sheet->binding = was_binding;
}

void hf_sheet_slot_free(HfSheetSlot *slot)
{
  drop_widget(slot);
  g_free(slot);
}

static gboolean is_live(const HfSheetSlot *slot)
{
  const HfSheet *sheet = slot->sheet;
  return !sheet->binding && sheet->owner && slot->column < sheet->n_columns &&
         (slot->row == HF_SHEET_HEADING || slot->row < sheet->n_rows);
}

void hf_sheet_slot_flush(HfSheetSlot *slot)
{
  if (slot->type != HF_CELL_ENTRY || !is_live(slot))
    return;
  g_autofree char *text = g_strdup(gtk_editable_get_text(GTK_EDITABLE(slot->widget)));
  if (!slot->shown || g_str_equal(text, slot->shown))
    return;
  g_clear_pointer(&slot->shown, g_free);
  slot->sheet->source->enter(slot->sheet->owner, slot->row, slot->column, text);
}

void hf_sheet_slot_revert(HfSheetSlot *slot)
{
  g_clear_pointer(&slot->shown, g_free);
  hf_sheet_slot_bind(slot, slot->row, slot->column);
}

static void on_click(HfSheetSlot *slot)
{
  if (is_live(slot))
    slot->sheet->source->click(slot->sheet->owner, slot->row, slot->column);
}

static gboolean select_text(gpointer entry)
{
  if (gtk_widget_get_focus_child(entry))
    gtk_editable_select_region(entry, 0, -1);
  return G_SOURCE_REMOVE;
}

static void on_focus(HfSheetSlot *slot)
{
  /* As in a spreadsheet, typing replaces the value. This comes after the click that places the
   * cursor, and before any key. */
  if (slot->type == HF_CELL_ENTRY)
    g_idle_add_full(G_PRIORITY_HIGH, select_text, g_object_ref(slot->widget), g_object_unref);
  slot->sheet->cursor_row = slot->row;
  slot->sheet->cursor_column = slot->column;
}

static GtkWidget *caption_new(void)
{
  return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
}

static void make_widget(HfSheetSlot *slot, HfCellType type)
{
  drop_widget(slot);
  slot->type = type;
  if (type == HF_CELL_ENTRY) {
    slot->widget = g_object_new(GTK_TYPE_ENTRY, "width-chars", 1, "truncate-multiline", TRUE,
                                "enable-undo", FALSE, NULL);
    g_signal_connect_swapped(slot->widget, "activate", G_CALLBACK(hf_sheet_slot_flush), slot);
    slot->watch = hf_focus_watch_add(slot->widget);
    g_signal_connect_swapped(slot->watch, "left", G_CALLBACK(hf_sheet_slot_flush), slot);
  } else if (type == HF_CELL_TICK) {
    slot->widget = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", caption_new(), NULL);
    g_signal_connect_swapped(slot->widget, "toggled", G_CALLBACK(on_click), slot);
  } else if (type == HF_CELL_BUTTON) {
    slot->widget = g_object_new(GTK_TYPE_BUTTON, "child", caption_new(), "has-frame", FALSE, NULL);
    g_signal_connect_swapped(slot->widget, "clicked", G_CALLBACK(on_click), slot);
  } else {
    slot->widget = caption_new();
  }
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(focus, "enter", G_CALLBACK(on_focus), slot);
  gtk_widget_add_controller(slot->widget, focus);
  gtk_widget_set_parent(slot->widget, GTK_WIDGET(slot->sheet));
}

void hf_sheet_slot_bind(HfSheetSlot *slot, guint row, guint column)
{
  g_auto(HfSheetCell) cell = slot->sheet->source->cell(slot->sheet->owner, row, column);
  const char *text = cell.text ? cell.text : "";
  if (!slot->widget || slot->type != cell.type)
    make_widget(slot, cell.type);
  const gboolean moved =
      slot->row != row || slot->column != column || slot->subject != cell.subject;
  slot->subject = cell.subject;
  slot->row = row;
  slot->column = column;

  slot->sheet->binding = TRUE;
  GtkWidget *widget = slot->widget, *caption = widget;
  if (cell.type == HF_CELL_TICK) {
    gtk_check_button_set_active(GTK_CHECK_BUTTON(widget), cell.ticked);
    caption = gtk_check_button_get_child(GTK_CHECK_BUTTON(widget));
    hf_widget_set_class(caption, "dim-label", cell.is_number && !cell.ticked);
  } else if (cell.type == HF_CELL_BUTTON) {
    caption = gtk_button_get_child(GTK_BUTTON(widget));
  }
  if (cell.type != HF_CELL_ENTRY) {
    gtk_label_set_text(GTK_LABEL(caption), text);
    gtk_label_set_xalign(GTK_LABEL(caption), cell.is_number && cell.type != HF_CELL_TICK);
    gtk_label_set_justify(GTK_LABEL(caption),
                          cell.is_number ? GTK_JUSTIFY_RIGHT : GTK_JUSTIFY_LEFT);
  } else if (moved || g_strcmp0(slot->shown, text) != 0) { /* else what is being typed stays */
    gtk_editable_set_text(GTK_EDITABLE(widget), text);
    gtk_editable_set_alignment(GTK_EDITABLE(widget), (float)cell.is_number);
  }
  g_free(slot->shown);
  slot->shown = g_strdup(text);
  hf_widget_set_class(widget, "sheet-heading", row == HF_SHEET_HEADING);
  hf_widget_set_name_for_readers(widget, cell.name ? cell.name : text);
  hf_widget_set_fault(widget, cell.fault);
  hf_widget_set_class(widget, "assumed", cell.assumed);
  if (cell.assumed && !cell.fault)
    gtk_widget_set_tooltip_text(widget, _("This value is made up."));
  if (!cell.fault && cell.type != HF_CELL_ENTRY)
    gtk_widget_set_tooltip_text(widget, cell.name ? cell.name : cell.text);
  slot->sheet->binding = FALSE;
}
