#include "app/schedule/schedule-page.h"

#include <glib/gi18n.h>

#include "app/canvas/canvas.h"
#include "app/schedule/gantt-area.h"
#include "config.h"
#include "model/schedule/timeline.h"

struct _HfSchedulePage {
  AdwBin parent;
  HfDocument *document;
  GtkPaned *panes;
  GtkScrolledWindow *scroller;
  GtkDropDown *failures;
  GtkLabel *status;
  GMenuModel *chart_menu, *task_menu;
};

G_DEFINE_FINAL_TYPE(HfSchedulePage, hf_schedule_page, ADW_TYPE_BIN)

static void show_failures(HfSchedulePage *self)
{
  gtk_drop_down_set_selected(self->failures,
                             hf_schedule_failures(hf_document_model(self->document)));
}

static void failures_chosen(HfSchedulePage *self)
{
  const HfModel *model = hf_document_model(self->document);
  HfFailures failures = gtk_drop_down_get_selected(self->failures);
  if (failures == hf_schedule_failures(model))
    return;
  g_autoptr(HfModel) changed = hf_schedule_with_failures(model, failures);
  hf_document_commit(self->document, changed, _("Change Failures"));
}

static void finalize(GObject *object)
{
  g_object_unref(HF_SCHEDULE_PAGE(object)->document);
  G_OBJECT_CLASS(hf_schedule_page_parent_class)->finalize(object);
}

static void hf_schedule_page_class_init(HfSchedulePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = finalize;
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/schedule-page.ui");
  gtk_widget_class_bind_template_child(widget_class, HfSchedulePage, panes);
  gtk_widget_class_bind_template_child(widget_class, HfSchedulePage, scroller);
  gtk_widget_class_bind_template_child(widget_class, HfSchedulePage, failures);
  gtk_widget_class_bind_template_child(widget_class, HfSchedulePage, status);
  gtk_widget_class_bind_template_child(widget_class, HfSchedulePage, chart_menu);
  gtk_widget_class_bind_template_child(widget_class, HfSchedulePage, task_menu);
}

static void hf_schedule_page_init(HfSchedulePage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

GtkWidget *hf_schedule_page_new(HfDocument *document, HfAnalysis *analysis)
{
  HfSchedulePage *self = g_object_new(HF_TYPE_SCHEDULE_PAGE, NULL);
  self->document = g_object_ref(document);
  GtkWidget *chart = hf_gantt_area_new(document, self->status, self->chart_menu);
  gtk_scrolled_window_set_child(self->scroller, chart);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "gantt",
                                 hf_gantt_area_actions(HF_GANTT_AREA(chart)));
  GtkWidget *workflow = hf_canvas_new(document, analysis, HF_PART_WORKFLOW);
  hf_canvas_add_menu_section(HF_CANVAS(workflow), self->task_menu);
  gtk_paned_set_start_child(self->panes, workflow);

  show_failures(self);
  g_signal_connect_object(document, "changed", G_CALLBACK(show_failures), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(self->failures, "notify::selected", G_CALLBACK(failures_chosen), self,
                          G_CONNECT_SWAPPED);
  return GTK_WIDGET(self);
}
