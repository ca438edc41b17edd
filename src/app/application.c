#include "app/application.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "app/compat.h"
#include "app/drafts.h"
#include "app/widgets.h"
#include "app/window.h"
#include "config.h"

#define ASSIGNMENTS_KEYS "<Control><Shift>m"

static HfWindow *present_new_window(GApplication *application)
{
  HfWindow *window = hf_window_new(GTK_APPLICATION(application));
  gtk_window_present(GTK_WINDOW(window));
  return window;
}

static void on_activate(GApplication *application)
{
  present_new_window(application);
}

static void on_open(GApplication *application, GFile **files, int n_files)
{
  GtkWindow *active = gtk_application_get_active_window(GTK_APPLICATION(application));
  HfWindow *window = HF_IS_WINDOW(active) ? HF_WINDOW(active) : present_new_window(application);
  for (int i = 0; i < n_files; i++)
    hf_window_open_file(window, files[i]);
  /* The welcome page is where lost work is offered, so it must not be skipped then. */
  g_autoptr(GArray) drafts = hf_drafts_list_orphans();
  if (!active && drafts->len > 0)
    present_new_window(application);
}

static void new_window(GSimpleAction *action, GVariant *parameter, gpointer application)
{
  present_new_window(application);
}

static void show_about(GSimpleAction *action, GVariant *parameter, gpointer application)
{
  hf_show_about(gtk_application_get_active_window(application));
}

static void quit(GSimpleAction *action, GVariant *parameter, gpointer application)
{
  g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
  for (GList *item = windows; item; item = item->next)
    if (g_list_find(gtk_application_get_windows(application), item->data))
      gtk_window_close(item->data);
}

static void load_styles(void)
{
  g_auto(GStrv) names = g_resources_enumerate_children(HF_RESOURCE_PATH "/ui", 0, NULL);
  for (char **name = names; *name; name++) {
    if (!g_str_has_suffix(*name, ".css"))
      continue;
    g_autofree char *path = g_strconcat(HF_RESOURCE_PATH "/ui/", *name, NULL);
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    gtk_css_provider_load_from_resource(provider, path);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                               GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  }
}

static gboolean do_nothing(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
  return TRUE;
}

/* Where Assignments does not apply, its keys would open the phone preview that newer libadwaita has
 * for developers. */
static void ignore_preview_keys(GListModel *windows, guint position, guint removed, guint added)
{
  for (guint i = position; i < position + added; i++) {
    g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
    GtkEventController *controller = gtk_shortcut_controller_new();
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(controller),
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(ASSIGNMENTS_KEYS),
                         gtk_callback_action_new(do_nothing, NULL, NULL)));
    gtk_widget_add_controller(window, controller);
  }
}

static void on_startup(GtkApplication *application)
{
  static const GActionEntry actions[] = {{.name = "new", .activate = new_window},
                                         {.name = "about", .activate = show_about},
                                         {.name = "quit", .activate = quit}};
  /* Undo and Redo are in window.c, so that an entry with an undo of its own gets them first. */
  static const struct {
    const char *action;
    const char *keys[2];
  } shortcuts[] = {
      {"app.new", {"<Control>n"}},
      {"app.quit", {"<Control>q"}},
      {"window.close", {"<Control>w"}},
      {"win.open", {"<Control>o"}},
      {"win.import", {"<Control>i"}},
      {"win.save", {"<Control>s"}},
      {"win.save-as", {"<Control><Shift>s"}},
      {"win.export", {"<Control>e"}},
      {"win.assignments", {ASSIGNMENTS_KEYS}},
      {"win.rates", {"<Control><Shift>r"}},
      {"win.shared-risk", {"<Control>g"}},
      {"win.join-risk", {"<Control>j"}},
      {"win.leave-risk", {"<Control><Shift>j"}},
      {"win.select-risk", {"<Control><Shift>g"}},
      {"win.take-down", {"<Control>t"}},
      {"win.bring-up", {"<Control>b"}},
      {"win.bring-all-up", {"<Control><Shift>b"}},
      {"win.page::model", {"<Alt>1"}},
      {"win.page::results", {"<Alt>2"}},
      {"win.page::optimize", {"<Alt>3"}},
      {"win.page::sweep", {"<Alt>4"}},
      {"win.help", {"F1"}},
      {"win.shortcuts", {"<Control>question"}},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                  application);
  for (guint i = 0; i < G_N_ELEMENTS(shortcuts); i++)
    gtk_application_set_accels_for_action(application, shortcuts[i].action, shortcuts[i].keys);
  gtk_window_set_default_icon_name(HF_APP_ID);
  load_styles();
  hf_name_menu_items();
  g_signal_connect(gtk_window_get_toplevels(), "items-changed", G_CALLBACK(ignore_preview_keys),
                   NULL);
}

static int on_options(GApplication *application, GVariantDict *options)
{
  if (!g_variant_dict_contains(options, "version"))
    return -1;
  g_print("holdfast %s\n", HF_VERSION);
  return 0;
}

GApplication *hf_application_new(void)
{
  GApplication *application =
      G_APPLICATION(adw_application_new(HF_APP_ID, G_APPLICATION_HANDLES_OPEN));
  g_application_set_option_context_parameter_string(application, _("[FILE…]"));
  g_application_add_main_option(application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                _("Show the version"), NULL);
  g_signal_connect(application, "handle-local-options", G_CALLBACK(on_options), NULL);
  g_signal_connect(application, "startup", G_CALLBACK(on_startup), NULL);
  g_signal_connect(application, "activate", G_CALLBACK(on_activate), NULL);
  g_signal_connect(application, "open", G_CALLBACK(on_open), NULL);
  return application;
}
