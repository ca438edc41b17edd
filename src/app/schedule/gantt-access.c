/* What a screen reader gets: an unseen widget over each row and bar in view, and over the cursor,
 * which can visit them all. */
#include "app/schedule/gantt-private.h"

#include <glib/gi18n.h>

#include "figure/diagram/wording.h"

#define MOST_NAMES 50
#define MOST_RISKS 60
#define MOST_BARS 120
#define DELAY_MS 80

static char *describe_work(const HfGanttArea *self, HfKey key)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  guint index = hf_model_index(timeline->model, key);
  if (hf_key_tag(key) == HF_TAG_REPLICA)
    return hf_gantt_describe_fully(self->gantt, &timeline->slots[index]);
  guint count = timeline->rows->first[index + 1] - timeline->rows->first[index];
  return g_strdup_printf(ngettext("%u replica", "%u replicas", count), count);
}

static char *describe(const HfGanttArea *self, HfKey key)
{
  const char *loss = hf_loss_text(hf_gantt_area_losses(self), key);
  g_autofree char *work = hf_key_tag(key) == HF_TAG_RISK ? NULL : describe_work(self, key);
  g_autofree char *risks = hf_risk_details(hf_gantt_area_timeline(self)->model, key, MOST_NAMES);
  return g_strstrip(g_strjoin("\n", loss ? loss : "", work ? work : "", risks, NULL));
}

static char *title_of(const HfModel *model, HfKey key)
{
  const HfReplica *replica = hf_model_get_replica(model, key);
  if (hf_key_tag(key) == HF_TAG_RISK)
    return hf_pick_title(model, (HfPick){key, HF_NO_KEY});
  if (!replica)
    return g_strdup_printf(_("Processor %s"), hf_element_name(hf_model_get(model, key)));
  return g_strdup_printf(_("%s on %s"), hf_element_name(hf_model_get(model, replica->task)),
                         hf_element_name(hf_model_get(model, replica->node)));
}

static GtkWidget *stand_in_for(HfGanttArea *self, HfKey key)
{
  GtkWidget *widget = g_hash_table_lookup(self->stand_ins, GUINT_TO_POINTER(key));
  if (!widget) {
    widget = g_object_new(ADW_TYPE_BIN, "accessible-role", GTK_ACCESSIBLE_ROLE_LIST_ITEM,
                          "focusable", TRUE, "can-target", FALSE, NULL);
    gtk_widget_set_parent(widget, GTK_WIDGET(self));
    g_hash_table_insert(self->stand_ins, GUINT_TO_POINTER(key), widget);
  }
  g_autofree char *title = title_of(hf_gantt_area_timeline(self)->model, key);
  g_autofree char *description = describe(self, key);
  gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, title,
                                 GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, description, -1);
  gtk_accessible_update_state(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_SELECTED,
                              hf_document_is_selected(self->document, key), -1);
  return widget;
}

gboolean hf_gantt_area_focus_cursor(HfGanttArea *self)
{
  return gtk_widget_grab_focus(self->cursor ? stand_in_for(self, self->cursor) : GTK_WIDGET(self));
}

static GArray *keys_in_view(const HfGanttArea *self)
{
  const HfTimeline *timeline = hf_gantt_area_timeline(self);
  const HfGanttView *view = &self->view;
  GArray *keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autoptr(GArray) bars = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (guint row = hf_gantt_row_at(self->gantt, view, view->top);
       row < timeline->n_processors && hf_gantt_y(view, row) < view->size.height; row++) {
    g_array_append_val(keys, hf_model_at(timeline->model, HF_TAG_NODE, row)->key);
    HF_EACH_ARC(arc, timeline->rows, row) {
      const HfSlot *slot = &timeline->slots[arc->vertex];
      if (slot->end >= view->origin && hf_gantt_x(view, slot->start) < view->size.width)
        g_array_append_val(bars, slot->key);
    }
  }
  for (guint i = 0; i < MIN(hf_model_count(timeline->model, HF_TAG_RISK), MOST_RISKS); i++)
    g_array_append_val(keys, hf_model_at(timeline->model, HF_TAG_RISK, i)->key);
  if (bars->len <= MOST_BARS)
    g_array_append_vals(keys, bars->data, bars->len);
  if (self->cursor)
    g_array_append_val(keys, self->cursor);
  return keys;
}

static gboolean update(gpointer area)
{
  HfGanttArea *self = area;
  self->stand_in_timer = 0;
  g_autoptr(GArray) keys = keys_in_view(self);
  g_autoptr(GHashTable) wanted = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < keys->len; i++)
    g_hash_table_add(wanted, stand_in_for(self, g_array_index(keys, HfKey, i)));
  GHashTableIter iterator;
  gpointer widget;
  g_hash_table_iter_init(&iterator, self->stand_ins);
  while (g_hash_table_iter_next(&iterator, NULL, &widget)) {
    if (g_hash_table_contains(wanted, widget))
      continue;
    if (gtk_widget_is_focus(widget))
      gtk_widget_grab_focus(area);
    g_hash_table_iter_remove(&iterator);
  }
  gtk_widget_queue_allocate(area);
  return G_SOURCE_REMOVE;
}

void hf_gantt_area_queue_stand_ins(HfGanttArea *self)
{
  g_clear_handle_id(&self->stand_in_timer, g_source_remove);
  self->stand_in_timer = g_timeout_add(DELAY_MS, update, self);
}

void hf_gantt_area_allocate_stand_ins(HfGanttArea *self)
{
  GHashTableIter iterator;
  gpointer key, widget;
  g_hash_table_iter_init(&iterator, self->stand_ins);
  while (g_hash_table_iter_next(&iterator, &key, &widget)) {
    GdkRectangle box = hf_gantt_area_box(self, GPOINTER_TO_UINT(key));
    gtk_widget_measure(widget, GTK_ORIENTATION_HORIZONTAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(widget, &box, -1);
  }
}
