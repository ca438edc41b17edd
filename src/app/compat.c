#include "app/compat.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#include "config.h"
#include "io/startup.h"

typedef struct {
  GWeakRef owner;
  HfFileChosen chosen;
  HfAnswered answered;
} Caller;

static Caller *caller_new(GObject *owner, HfFileChosen chosen, HfAnswered answered)
{
  Caller *caller = g_new(Caller, 1);
  *caller = (Caller){.chosen = chosen, .answered = answered};
  g_weak_ref_init(&caller->owner, owner);
  return caller;
}

static void caller_free(gpointer caller, GClosure *closure)
{
  g_weak_ref_clear(&((Caller *)caller)->owner);
  g_free(caller);
}

static GFile *last_folder;

gboolean hf_is_sandboxed(void)
{
  return g_file_test("/.flatpak-info", G_FILE_TEST_EXISTS);
}

void hf_choose_files_beside(GFile *file)
{
  /* In a sandbox, a file's folder is one that the portal made up, and the portal remembers. */
  if (!g_file_is_native(file) || hf_is_sandboxed())
    return;
  g_clear_object(&last_folder);
  last_folder = g_file_get_parent(file);
}

static void on_file_response(GtkNativeDialog *dialog, int response, Caller *caller)
{
  g_autoptr(GObject) owner = g_weak_ref_get(&caller->owner);
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
  const HfFileChosen chosen = caller->chosen;
  gtk_native_dialog_destroy(dialog);
  g_object_unref(dialog);
  if (file)
    hf_choose_files_beside(file);
  if (owner)
    chosen(owner, file);
}

/* GTK 4.8's own chooser warns if it is drawn before it has read its first folder, because the two
 * arrows of its path bar have no size until then. The bar shows them again when it lays them out.
 */
static void hide_path_arrows(GtkWidget *widget)
{
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
       child = gtk_widget_get_next_sibling(child)) {
    if (g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkPathBar") &&
        gtk_widget_has_css_class(child, "slider-button"))
      gtk_widget_set_child_visible(child, FALSE);
    else
      hide_path_arrows(child);
  }
}

static void mend_new_choosers(void)
{
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (GList *item = windows; item; item = item->next)
    if (GTK_IS_FILE_CHOOSER(item->data) && !gtk_widget_get_visible(item->data))
      hide_path_arrows(item->data);
}

static void choose_file(GtkWindow *parent, const char *title, const char *name,
                        GtkFileFilter *const *filters, HfFileChosen chosen, GObject *owner)
{
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new(
      title, parent, name ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL,
      NULL);
  for (; filters && *filters; filters++) {
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), *filters);
    g_object_unref(*filters);
  }
  if (last_folder)
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), last_folder, NULL);
  if (name) {
    g_autofree char *plain = g_strdelimit(g_strdup(name), "/\n", '-');
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), plain);
  }
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
  g_signal_connect_data(dialog, "response", G_CALLBACK(on_file_response),
                        caller_new(owner, chosen, NULL), caller_free, G_CONNECT_DEFAULT);
  mend_new_choosers();
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

void hf_choose_file_to_open(GtkWindow *parent, const char *title, GtkFileFilter *const *filters,
                            HfFileChosen chosen, GObject *owner)
{
  choose_file(parent, title, NULL, filters, chosen, owner);
}

void hf_choose_file_to_save(GtkWindow *parent, const char *title, const char *name,
                            GtkFileFilter *const *filters, HfFileChosen chosen, GObject *owner)
{
  choose_file(parent, title, name ? name : "", filters, chosen, owner);
}

GtkFileFilter *hf_file_filter_new(const char *name, const char *const *endings)
{
  GtkFileFilter *filter = gtk_file_filter_new();
  gtk_file_filter_set_name(filter, name);
  for (const char *const *ending = endings; ending && *ending; ending++)
    gtk_file_filter_add_suffix(filter, *ending);
  if (!endings)
    gtk_file_filter_add_pattern(filter, "*");
  return filter;
}

static void on_answer(AdwMessageDialog *dialog, const char *response, Caller *caller)
{
  g_autoptr(GObject) owner = g_weak_ref_get(&caller->owner);
  /* The answer may close the parent, which GTK would then still try to let go of. */
  gtk_window_set_transient_for(GTK_WINDOW(dialog), NULL);
  if (owner)
    caller->answered(owner, g_str_equal(response, "suggested")     ? HF_ANSWER_SUGGESTED
                            : g_str_equal(response, "destructive") ? HF_ANSWER_DESTRUCTIVE
                                                                   : HF_ANSWER_CANCEL);
}

void hf_ask(GtkWindow *parent, const char *heading, const char *body, const char *destructive,
            const char *suggested, HfAnswered answered, GObject *owner)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
  adw_message_dialog_add_response(dialog, "cancel", _("_Cancel"));
  adw_message_dialog_set_close_response(dialog, "cancel");
  adw_message_dialog_set_default_response(dialog, suggested ? "suggested" : "cancel");
  if (destructive) {
    adw_message_dialog_add_response(dialog, "destructive", destructive);
    adw_message_dialog_set_response_appearance(dialog, "destructive", ADW_RESPONSE_DESTRUCTIVE);
  }
  if (suggested) {
    adw_message_dialog_add_response(dialog, "suggested", suggested);
    adw_message_dialog_set_response_appearance(dialog, "suggested", ADW_RESPONSE_SUGGESTED);
  }
  g_signal_connect_data(dialog, "response", G_CALLBACK(on_answer),
                        caller_new(owner, NULL, answered), caller_free, G_CONNECT_DEFAULT);
  gtk_window_present(GTK_WINDOW(dialog));
}

void hf_alert(GtkWindow *parent, const char *heading, const char *body)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, body));
  adw_message_dialog_add_response(dialog, "close", _("_Close"));
  adw_message_dialog_set_default_response(dialog, "close");
  gtk_window_present(GTK_WINDOW(dialog));
}

void hf_show_about(GtkWindow *parent)
{
  adw_show_about_window(parent, "application-name", "Holdfast", "application-icon", HF_APP_ID,
                        "version", HF_VERSION, "developer-name", _("The Holdfast project"),
                        "comments", _("Find out how likely work is to finish when parts fail"),
                        "license-type", GTK_LICENSE_GPL_3_0, "translator-credits",
                        _("translator-credits"), NULL);
}

void hf_show_help(GtkWindow *parent, const char *page)
{
  g_autofree char *folder = hf_uninstalled_path("help/manual");
  g_autofree char *address = folder ? g_filename_to_uri(folder, NULL, NULL) : NULL;
  g_autofree char *uri = address ? g_strdup_printf("ghelp:%s?%s", address + strlen("file://"), page)
                                 : g_strdup_printf("help:%s/%s", GETTEXT_PACKAGE, page);
  gtk_show_uri(parent, uri, GDK_CURRENT_TIME);
}
