#include "app/results/figure-view.h"

#include "app/results/export-dialog.h"
#include "app/results/figure-area.h"
#include "app/results/stack.h"
#include "app/results/table-view.h"
#include "app/widgets.h"
#include "config.h"

#define COMPACT_WIDTH 150
#define COMPACT_HEIGHT 90

struct _HfFigureView {
  GtkWidget parent_instance;
  GtkWidget *header, *zoom_button;
  GtkLabel *title, *explanation, *note;
  GtkToggleButton *table_button;
  GtkStack *stack;
  GtkWidget *picture_page;
  HfFigureArea *area;
  HfTableView *table;
  GMenuModel *menu;
  GtkWidget *context_menu;
  HfFigure *figure;
  guint row;
  gboolean compact, show_table;
};

enum { PROP_COMPACT = 1, PROP_SHOW_TABLE };

static guint row_picked_signal;

G_DEFINE_FINAL_TYPE(HfFigureView, hf_figure_view, GTK_TYPE_WIDGET)

static void update_zoom_button(HfFigureView *self)
{
  gboolean shrunk = FALSE;

  g_object_get(self->area, "shrunk", &shrunk, NULL);
  gtk_widget_set_visible(self->zoom_button,
                         shrunk && gtk_stack_get_visible_child(self->stack) == self->picture_page);
}

static void update(HfFigureView *self)
{
  static const char *const actions[] = {"figure.export", "figure.copy", "figure.copy-table",
                                        "figure.print"};
  const HfFigure *figure = self->figure;
  gboolean only_table = figure && hf_figure_is_table(figure);
  gboolean as_table = figure && (only_table || self->show_table);
  const char *title = figure ? figure->title : "";

  gtk_label_set_text(self->title, title);
  hf_label_show_text(self->note, figure && !self->compact ? figure->note : NULL);
  /* Rows are widgets, so a table is filled only while it shows. */
  hf_table_view_set_table(self->table, as_table ? figure->table : NULL, title);
  hf_table_view_set_row(self->table, self->row);
  hf_figure_area_set_figure(self->area, only_table ? NULL : figure);
  hf_figure_area_set_row(self->area, self->row);
  hf_stack_show_only(self->stack, as_table ? "table" : "picture");
  /* The note tells why a table is empty, and then takes its place. */
  gtk_widget_set_visible(GTK_WIDGET(self->stack),
                         !only_table || !figure->note || hf_table_n_rows(figure->table) > 0);
  gtk_widget_set_visible(GTK_WIDGET(self->table_button), !only_table);
  gtk_widget_set_visible(self->header, !self->compact);
  update_zoom_button(self);
  for (guint i = 0; i < G_N_ELEMENTS(actions); i++)
    gtk_widget_action_set_enabled(GTK_WIDGET(self), actions[i], figure != NULL);
}

static void on_row_picked(HfFigureView *self, guint row)
{
  self->row = row;
  hf_figure_area_set_row(self->area, row);
  hf_table_view_set_row(self->table, row);
  g_signal_emit(self, row_picked_signal, 0, row);
}

void hf_figure_view_set_figure(HfFigureView *self, const HfFigure *figure)
{
  if (figure == self->figure)
    return;

  g_autoptr(HfFigure) old = self->figure;

  self->figure = figure ? hf_figure_ref(figure) : NULL;
  if (self->row != HF_NO_ROW)
    on_row_picked(self, HF_NO_ROW);
  update(self);
}

const HfFigure *hf_figure_view_get_figure(HfFigureView *self)
{
  return self->figure;
}

void hf_figure_view_set_explanation(HfFigureView *self, const char *explanation)
{
  hf_label_show_text(self->explanation, explanation);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->area), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 explanation ? explanation : "", -1);
}

void hf_figure_view_set_lit(HfFigureView *self, const GArray *lit, const GArray *cut)
{
  hf_figure_area_set_lit(self->area, lit, cut);
}

void hf_figure_view_add_menu_section(HfFigureView *self, GMenuModel *section)
{
  g_menu_prepend_section(G_MENU(self->menu), NULL, section);
}

static void open_menu_at(HfFigureView *self, int x, int y)
{
  if (!self->context_menu) {
    self->context_menu = gtk_popover_menu_new_from_model(self->menu);
    gtk_popover_set_has_arrow(GTK_POPOVER(self->context_menu), FALSE);
    gtk_widget_set_halign(self->context_menu, GTK_ALIGN_START);
    gtk_widget_set_parent(self->context_menu, GTK_WIDGET(self));
  }
  gtk_popover_set_pointing_to(GTK_POPOVER(self->context_menu), &(GdkRectangle){x, y, 1, 1});
  gtk_popover_popup(GTK_POPOVER(self->context_menu));
}

static void on_secondary_click(HfFigureView *self, int n_presses, double x, double y)
{
  open_menu_at(self, (int)x, (int)y);
}

static void activate_menu(GtkWidget *widget, const char *name, GVariant *parameter)
{
  open_menu_at(HF_FIGURE_VIEW(widget), gtk_widget_get_width(widget) / 2,
               gtk_widget_get_height(widget) / 2);
}

static void activate_export(GtkWidget *widget, const char *name, GVariant *parameter)
{
  hf_export_figure(widget, HF_FIGURE_VIEW(widget)->figure);
}

static void activate_copy(GtkWidget *widget, const char *name, GVariant *parameter)
{
  hf_copy_figure(widget, HF_FIGURE_VIEW(widget)->figure);
}

static void activate_copy_table(GtkWidget *widget, const char *name, GVariant *parameter)
{
  hf_copy_table(widget, HF_FIGURE_VIEW(widget)->figure->table);
}

static void activate_print(GtkWidget *widget, const char *name, GVariant *parameter)
{
  hf_print_figure(widget, HF_FIGURE_VIEW(widget)->figure);
}

static void set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  HfFigureView *self = HF_FIGURE_VIEW(object);

  *(id == PROP_COMPACT ? &self->compact : &self->show_table) = g_value_get_boolean(value);
  if (self->compact) {
    gtk_widget_set_size_request(GTK_WIDGET(self->stack), COMPACT_WIDTH, COMPACT_HEIGHT);
    hf_widget_ignore_wheel(self->picture_page);
  }
  update(self);
}

static void get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  HfFigureView *self = HF_FIGURE_VIEW(object);

  g_value_set_boolean(value, id == PROP_COMPACT ? self->compact : self->show_table);
}

static void dispose(GObject *object)
{
  HfFigureView *self = HF_FIGURE_VIEW(object);

  g_clear_pointer(&self->context_menu, gtk_widget_unparent);
  gtk_widget_dispose_template(GTK_WIDGET(self), HF_TYPE_FIGURE_VIEW);
  g_clear_pointer(&self->figure, hf_figure_unref);
  G_OBJECT_CLASS(hf_figure_view_parent_class)->dispose(object);
}

static void hf_figure_view_class_init(HfFigureViewClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->dispose = dispose;
  g_object_class_install_property(
      object_class, PROP_COMPACT,
      g_param_spec_boolean("compact", NULL, NULL, FALSE, G_PARAM_READWRITE));
  g_object_class_install_property(
      object_class, PROP_SHOW_TABLE,
      g_param_spec_boolean("show-table", NULL, NULL, FALSE, G_PARAM_READWRITE));
  row_picked_signal = g_signal_new("row-picked", HF_TYPE_FIGURE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL,
                                   NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);

  gtk_widget_class_install_action(widget_class, "figure.export", NULL, activate_export);
  gtk_widget_class_install_action(widget_class, "figure.copy", NULL, activate_copy);
  gtk_widget_class_install_action(widget_class, "figure.copy-table", NULL, activate_copy_table);
  gtk_widget_class_install_action(widget_class, "figure.print", NULL, activate_print);
  gtk_widget_class_install_action(widget_class, "figure.menu", NULL, activate_menu);
  gtk_widget_class_install_property_action(widget_class, "figure.show-table", "show-table");
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "figure.copy",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_p, GDK_CONTROL_MASK, "figure.print",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F10, GDK_SHIFT_MASK, "figure.menu",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Menu, 0, "figure.menu", NULL);

  g_type_ensure(HF_TYPE_FIGURE_AREA);
  g_type_ensure(HF_TYPE_TABLE_VIEW);
  gtk_widget_class_set_css_name(widget_class, "figureview");
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BOX_LAYOUT);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/figure-view.ui");
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, header);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, zoom_button);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, title);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, explanation);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, note);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, table_button);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, stack);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, picture_page);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, area);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, table);
  gtk_widget_class_bind_template_child(widget_class, HfFigureView, menu);
  gtk_widget_class_bind_template_callback(widget_class, on_row_picked);
  gtk_widget_class_bind_template_callback(widget_class, on_secondary_click);
  gtk_widget_class_bind_template_callback(widget_class, update_zoom_button);
}

static void hf_figure_view_init(HfFigureView *self)
{
  GtkWidget *widget = GTK_WIDGET(self);

  self->row = HF_NO_ROW;
  gtk_orientable_set_orientation(GTK_ORIENTABLE(gtk_widget_get_layout_manager(widget)),
                                 GTK_ORIENTATION_VERTICAL);
  gtk_widget_init_template(widget);
  update(self);
}

GtkWidget *hf_figure_view_new(void)
{
  return g_object_new(HF_TYPE_FIGURE_VIEW, NULL);
}
