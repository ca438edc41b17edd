#include "app/window-private.h"

#include <glib/gi18n.h>

#include "app/answer-bar.h"
#include "app/compat.h"
#include "app/dialogs/assignments-dialog.h"
#include "app/dialogs/rates-dialog.h"
#include "app/inspector.h"
#include "app/kind-ui.h"
#include "app/optimize/optimize-page.h"
#include "app/results/figure-view.h"
#include "app/results/results-page.h"
#include "app/results/toast.h"
#include "app/risk-menu.h"
#include "app/settings.h"
#include "app/sweep/sweep-page.h"
#include "app/welcome.h"
#include "app/what-if-bar.h"
#include "config.h"
#include "model/schema.h"

G_DEFINE_FINAL_TYPE(HfWindow, hf_window, ADW_TYPE_APPLICATION_WINDOW)

static const HfKindUi *kind_ui(HfWindow *self)
{
  return hf_kind_ui(hf_model_kind(hf_document_model(self->document)));
}

static void add_page(HfWindow *self, GtkWidget *page, const char *name, const char *title,
                     const char *icon)
{
  adw_view_stack_add_titled_with_icon(self->pages, page, name, title, icon);
}

static GtkWidget *model_page_new(HfWindow *self)
{
  GtkWidget *editor = kind_ui(self)->model_page_new(self->document, self->analysis);
  if (kind_ui(self)->hides_inspector)
    return editor;
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
  gtk_widget_set_hexpand(editor, TRUE);
  gtk_box_append(box, editor);
  gtk_box_append(box, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
  gtk_box_append(box, hf_inspector_new(self->document));
  return GTK_WIDGET(box);
}

static void build_pages(HfWindow *self)
{
  const HfKindUi *ui = kind_ui(self);
  self->analysis = hf_analysis_new(self->document);
  add_page(self, model_page_new(self), "model", _("Model"), "hf-page-model-symbolic");
  self->results = hf_results_page_new(self->document, self->analysis);
  add_page(self, self->results, "results", _("Results"), "hf-page-results-symbolic");
  if (ui->has_optimizer)
    add_page(self, hf_optimize_page_new(self->document, self->analysis), "optimize", _("Optimize"),
             "hf-page-optimize-symbolic");
  add_page(self, hf_sweep_page_new(self->document, self->analysis), "sweep", _("Sweep"),
           "hf-page-sweep-symbolic");
  gtk_box_append(self->bottom, hf_what_if_bar_new(self->document, self->analysis));
  gtk_box_append(self->bottom, hf_answer_bar_new(self->document, self->analysis));

  for (guint i = 0; ui->commands && ui->commands[i].label; i++) {
    g_autoptr(GMenuItem) item = g_menu_item_new(_(ui->commands[i].label), NULL);
    g_menu_item_set_action_and_target(item, "win.kind-command", "u", i);
    g_menu_append_item(self->kind_commands, item);
  }
  if (hf_tag_in_kind(HF_TAG_RISK, hf_model_kind(hf_document_model(self->document)))) {
    g_autoptr(GMenuModel) risks = hf_risk_main_menu_new();
    g_menu_append_section(self->risk_commands, NULL, risks);
  }
  gtk_window_set_focus(GTK_WINDOW(self), NULL);
  adw_bin_set_child(self->content, NULL);
  gtk_widget_hide(GTK_WIDGET(self->content));
  gtk_widget_show(GTK_WIDGET(self->pages));
}

static void show_history(HfWindow *self, GtkWidget *button, const char *action, const char *step,
                         const char *format, const char *plain)
{
  g_autofree char *tooltip = step ? g_strdup_printf(format, step) : NULL;
  gtk_widget_set_tooltip_text(button, tooltip ? tooltip : plain);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), action, step != NULL);
}

static void follow_document(HfWindow *self)
{
  GtkWidget *widget = GTK_WIDGET(self);
  const HfModel *model = hf_document_model(self->document);
  if (model && !self->analysis)
    build_pages(self);
  g_autofree char *name = model ? hf_document_name(self->document) : g_strdup("Holdfast");
  const gboolean modified = hf_document_is_modified(self->document);
  g_autofree char *title = g_strconcat(modified ? "• " : "", name, NULL);
  gtk_window_set_title(GTK_WINDOW(self), title);
  gtk_label_set_text(self->name, name);
  gtk_widget_set_tooltip_text(self->name_box, name);
  gtk_widget_set_visible(self->modified_mark, modified);
  show_history(self, self->undo_button, "win.undo", hf_document_undo_label(self->document),
               _("Undo: %s"), _("Undo"));
  show_history(self, self->redo_button, "win.redo", hf_document_redo_label(self->document),
               _("Redo: %s"), _("Redo"));
  static const char *const need_model[] = {"win.save", "win.save-as", "win.export", "win.page"};
  for (guint i = 0; i < G_N_ELEMENTS(need_model); i++)
    gtk_widget_action_set_enabled(widget, need_model[i], model != NULL);
  gtk_widget_action_set_enabled(widget, "win.assignments", model && kind_ui(self)->assignments);
  gtk_widget_action_set_enabled(widget, "win.rates",
                                model && hf_tag_in_kind(HF_TAG_NODE, hf_model_kind(model)));
  hf_window_update_risk_actions(self);
}

static void show_message(HfWindow *self, const char *message)
{
  hf_toast_near(GTK_WIDGET(self->pages), message);
}

static void show_selection(HfWindow *self)
{
  adw_view_stack_set_visible_child_name(self->pages, "model");
}

void hf_window_settle_input(HfWindow *self)
{
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  if (!GTK_IS_TEXT(focus))
    return;
  /* A name on the canvas is taken at once only by Return. In a popover, Return does more. */
  if (gtk_widget_get_native(focus) == GTK_NATIVE(self))
    g_signal_emit_by_name(focus, "activate");
  if (GTK_IS_TEXT(gtk_window_get_focus(GTK_WINDOW(self))))
    gtk_window_set_focus(GTK_WINDOW(self), NULL);
}

static void undo(GtkWidget *widget, const char *action, GVariant *parameter)
{
  hf_window_settle_input(HF_WINDOW(widget));
  hf_document_undo(HF_WINDOW(widget)->document);
}

static void redo(GtkWidget *widget, const char *action, GVariant *parameter)
{
  hf_document_redo(HF_WINDOW(widget)->document);
}

static gboolean on_history_key(GtkWidget *widget, GVariant *action, gpointer unused)
{
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(widget));
  if (GTK_IS_TEXT(focus) && gtk_editable_get_enable_undo(GTK_EDITABLE(focus)))
    return FALSE;
  return gtk_widget_activate_action(widget, g_variant_get_string(action, NULL), NULL);
}

/* Ahead of the focus, since an entry takes these keys even if it has no undo of its own. */
static void bind_history_keys(HfWindow *self)
{
  static const char *const keys[][2] = {{"<Control>z", "win.undo"},
                                        {"<Control><Shift>z|<Control>y", "win.redo"}};
  GtkEventController *controller = gtk_shortcut_controller_new();
  gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
  for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new_with_arguments(gtk_shortcut_trigger_parse_string(keys[i][0]),
                                        gtk_callback_action_new(on_history_key, NULL, NULL), "s",
                                        keys[i][1]));
  gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static void show_page(GtkWidget *widget, const char *action, GVariant *name)
{
  AdwViewStack *pages = HF_WINDOW(widget)->pages;
  GtkWidget *page = adw_view_stack_get_child_by_name(pages, g_variant_get_string(name, NULL));
  /* Without an Optimize page, the third key goes to the third page. */
  adw_view_stack_set_visible_child(pages,
                                   page ? page : adw_view_stack_get_child_by_name(pages, "sweep"));
}

static GtkWidget *find_shown_figure(GtkWidget *widget)
{
  if (!gtk_widget_get_mapped(widget))
    return NULL;
  if (HF_IS_FIGURE_VIEW(widget))
    return hf_figure_view_get_figure(HF_FIGURE_VIEW(widget)) ? widget : NULL;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
       child = gtk_widget_get_next_sibling(child))
    found = find_shown_figure(child);
  return found;
}

/* The figures of the Model and Results pages are in the catalog; the other pages have their own. */
static void export_figure(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfWindow *self = HF_WINDOW(widget);
  hf_window_settle_input(self);
  GtkWidget *page = adw_view_stack_get_visible_child(self->pages);
  const gboolean in_catalog =
      page == self->results || page == adw_view_stack_get_child_by_name(self->pages, "model");
  GtkWidget *figure = in_catalog ? NULL : find_shown_figure(page);
  if (figure)
    gtk_widget_activate_action(figure, "figure.export", NULL);
  else
    hf_results_page_export(HF_RESULTS_PAGE(self->results));
}

static void edit_assignments(GtkWidget *widget, const char *action, GVariant *parameter)
{
  hf_window_settle_input(HF_WINDOW(widget));
  hf_assignments_dialog_present(GTK_WINDOW(widget), HF_WINDOW(widget)->document);
}

static void edit_rates(GtkWidget *widget, const char *action, GVariant *parameter)
{
  hf_window_settle_input(HF_WINDOW(widget));
  hf_rates_dialog_present(GTK_WINDOW(widget), HF_WINDOW(widget)->document);
}

static void run_kind_command(GtkWidget *widget, const char *action, GVariant *index)
{
  HfWindow *self = HF_WINDOW(widget);
  hf_window_settle_input(self);
  kind_ui(self)->commands[g_variant_get_uint32(index)].activate(GTK_WINDOW(self), self->document);
}

static void show_help(GtkWidget *widget, const char *action, GVariant *parameter)
{
  HfWindow *self = HF_WINDOW(widget);
  const HfModel *model = hf_document_model(self->document);
  const char *view = model ? adw_view_stack_get_visible_child_name(self->pages) : "index";
  g_autofree char *page = g_str_equal(view, "model")
                              ? g_strconcat("kind-", hf_kind_info(hf_model_kind(model))->name, NULL)
                              : g_strdup(view);
  hf_show_help(GTK_WINDOW(self), page);
}

static void show_shortcuts(GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr(GtkBuilder) builder =
      gtk_builder_new_from_resource(HF_RESOURCE_PATH "/ui/shortcuts.ui");
  GtkWindow *shortcuts = GTK_WINDOW(gtk_builder_get_object(builder, "shortcuts"));
  gtk_builder_add_from_resource(builder, HF_RESOURCE_PATH "/ui/canvas-shortcuts.ui", NULL);
  gtk_builder_add_from_resource(builder, HF_RESOURCE_PATH "/ui/gantt-shortcuts.ui", NULL);
  /* Before GTK 4.14, a section can only be added as a builder would. */
  static const char *const sections[] = {"canvas_shortcuts", "gantt_shortcuts"};
  for (guint i = 0; i < G_N_ELEMENTS(sections); i++)
    GTK_BUILDABLE_GET_IFACE(shortcuts)->add_child(
        GTK_BUILDABLE(shortcuts), builder, gtk_builder_get_object(builder, sections[i]), NULL);
  gtk_window_set_transient_for(shortcuts, GTK_WINDOW(widget));
  gtk_window_present(shortcuts);
}

static gboolean hf_window_close_request(GtkWindow *window)
{
  if (hf_window_guard_close(HF_WINDOW(window)))
    return TRUE;
  int width = 0, height = 0;
  gtk_window_get_default_size(window, &width, &height);
  g_settings_set(hf_settings(), "window-size", "(ii)", width, height);
  g_settings_set_boolean(hf_settings(), "window-maximized", gtk_window_is_maximized(window));
  hf_draft_keeper_close(HF_WINDOW(window)->drafts);
  gtk_window_set_focus(window, NULL);
  return GTK_WINDOW_CLASS(hf_window_parent_class)->close_request(window);
}

static void hf_window_dispose(GObject *object)
{
  HfWindow *self = HF_WINDOW(object);
  g_signal_handlers_disconnect_by_data(self->document, self);
  hf_worker_abandon(self->saver);
  g_ptr_array_set_size(self->loaders, 0);
  if (self->analysis)
    g_object_run_dispose(G_OBJECT(self->analysis));
  G_OBJECT_CLASS(hf_window_parent_class)->dispose(object);
}

static void hf_window_finalize(GObject *object)
{
  HfWindow *self = HF_WINDOW(object);
  hf_worker_free(self->saver);
  g_ptr_array_unref(self->loaders);
  g_clear_object(&self->analysis);
  g_object_unref(self->drafts);
  g_object_unref(self->document);
  G_OBJECT_CLASS(hf_window_parent_class)->finalize(object);
}

static void hf_window_class_init(HfWindowClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hf_window_dispose;
  G_OBJECT_CLASS(class)->finalize = hf_window_finalize;
  GTK_WINDOW_CLASS(class)->close_request = hf_window_close_request;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/window.ui");
  gtk_widget_class_bind_template_child(widget, HfWindow, pages);
  gtk_widget_class_bind_template_child(widget, HfWindow, content);
  gtk_widget_class_bind_template_child(widget, HfWindow, bottom);
  gtk_widget_class_bind_template_child(widget, HfWindow, name);
  gtk_widget_class_bind_template_child(widget, HfWindow, name_box);
  gtk_widget_class_bind_template_child(widget, HfWindow, modified_mark);
  gtk_widget_class_bind_template_child(widget, HfWindow, undo_button);
  gtk_widget_class_bind_template_child(widget, HfWindow, redo_button);
  gtk_widget_class_bind_template_child(widget, HfWindow, kind_commands);
  gtk_widget_class_bind_template_child(widget, HfWindow, risk_commands);

  gtk_widget_class_install_action(widget, "win.undo", NULL, undo);
  gtk_widget_class_install_action(widget, "win.redo", NULL, redo);
  gtk_widget_class_install_action(widget, "win.page", "s", show_page);
  gtk_widget_class_install_action(widget, "win.export", NULL, export_figure);
  gtk_widget_class_install_action(widget, "win.assignments", NULL, edit_assignments);
  gtk_widget_class_install_action(widget, "win.rates", NULL, edit_rates);
  gtk_widget_class_install_action(widget, "win.kind-command", "u", run_kind_command);
  gtk_widget_class_install_action(widget, "win.help", NULL, show_help);
  gtk_widget_class_install_action(widget, "win.shortcuts", NULL, show_shortcuts);
  hf_window_install_open_actions(widget);
  hf_window_install_risk_actions(widget);
  hf_window_install_save_actions(widget);
}

static void hf_window_init(HfWindow *self)
{
  self->document = hf_document_new();
  self->drafts = hf_draft_keeper_new(self->document);
  self->saver = hf_worker_new(G_OBJECT(self));
  self->loaders = g_ptr_array_new_with_free_func((GDestroyNotify)hf_worker_free);
  gtk_widget_init_template(GTK_WIDGET(self));
  adw_bin_set_child(self->content, hf_welcome_new());
  hf_window_accept_drops(self);
  bind_history_keys(self);

  int width = 0, height = 0;
  g_settings_get(hf_settings(), "window-size", "(ii)", &width, &height);
  gtk_window_set_default_size(GTK_WINDOW(self), width, height);
  if (g_settings_get_boolean(hf_settings(), "window-maximized"))
    gtk_window_maximize(GTK_WINDOW(self));

  g_signal_connect_swapped(self->document, "changed", G_CALLBACK(follow_document), self);
  g_signal_connect_swapped(self->document, "state-changed", G_CALLBACK(follow_document), self);
  g_signal_connect_swapped(self->document, "selection-changed",
                           G_CALLBACK(hf_window_update_risk_actions), self);
  g_signal_connect_swapped(self->document, "down-changed",
                           G_CALLBACK(hf_window_update_risk_actions), self);
  g_signal_connect_swapped(self->document, "message", G_CALLBACK(show_message), self);
  g_signal_connect_swapped(self->document, "reveal", G_CALLBACK(show_selection), self);
  follow_document(self);
}

HfWindow *hf_window_new(GtkApplication *application)
{
  HfWindow *self = g_object_new(HF_TYPE_WINDOW, "application", application, NULL);
  /* In a group of its own, its dialogs leave the other windows usable. */
  g_autoptr(GtkWindowGroup) group = gtk_window_group_new();
  gtk_window_group_add_window(group, GTK_WINDOW(self));
  return self;
}

HfWindow *hf_window_vacant(HfWindow *self)
{
  if (!hf_document_model(self->document))
    return self;
  HfWindow *other = hf_window_new(gtk_window_get_application(GTK_WINDOW(self)));
  gtk_window_present(GTK_WINDOW(other));
  return other;
}

void hf_window_open_model(GtkWindow *parent, const HfModel *model)
{
  while (!HF_IS_WINDOW(parent))
    parent = gtk_window_get_transient_for(parent);
  hf_document_start(hf_window_vacant(HF_WINDOW(parent))->document, model, NULL, TRUE);
}
