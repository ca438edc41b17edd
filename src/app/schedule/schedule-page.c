#include "app/schedule/schedule-page.h"

#include "app/canvas/canvas.h"
#include "app/risk-menu.h"
#include "app/schedule/gantt-area.h"
#include "config.h"

struct _HfSchedulePage {
  AdwBin parent;
  GtkPaned *panes;
  GtkScrolledWindow *scroller;
  GtkLabel *status;
  GMenu *chart_menu;
  GMenuModel *task_menu;
};

G_DEFINE_FINAL_TYPE(HfSchedulePage, hf_schedule_page, ADW_TYPE_BIN)

static void hf_schedule_page_class_init(HfSchedulePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/schedule-page.ui");
  gtk_widget_class_bind_template_child(widget_class, HfSchedulePage, panes);
  gtk_widget_class_bind_template_child(widget_class, HfSchedulePage, scroller);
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
  g_autoptr(GMenuModel) risks = hf_risk_context_menu_new();
  g_menu_insert_section(self->chart_menu, 2, NULL, risks);
  GtkWidget *chart =
      hf_gantt_area_new(document, analysis, self->status, G_MENU_MODEL(self->chart_menu));
  gtk_scrolled_window_set_child(self->scroller, chart);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "gantt",
                                 hf_gantt_area_actions(HF_GANTT_AREA(chart)));
  GtkWidget *workflow = hf_canvas_new(document, analysis, HF_PART_WORKFLOW);
  hf_canvas_add_menu_section(HF_CANVAS(workflow), self->task_menu);
  gtk_paned_set_start_child(self->panes, workflow);
  return GTK_WIDGET(self);
}
