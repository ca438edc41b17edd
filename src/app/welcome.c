#include "app/welcome.h"

#include <glib/gi18n.h>

#include "app/drafts.h"
#include "app/recent.h"
#include "app/settings.h"
#include "app/widgets.h"
#include "app/worker.h"
#include "config.h"
#include "io/file.h"
#include "io/format.h"
#include "model/kind.h"

struct _HfWelcome {
  AdwBin parent;
  GtkBox *kinds;
  GtkListBox *examples, *recent, *drafts;
  GtkWidget *drafts_group, *recent_group;
  HfWorker *locator;
};

G_DEFINE_FINAL_TYPE(HfWelcome, hf_welcome, ADW_TYPE_BIN)

static void set_action(GtkWidget *widget, const char *action, const char *target)
{
  gtk_actionable_set_action_target(GTK_ACTIONABLE(widget), "s", target);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(widget), action);
}

static GtkWidget *kind_picture(HfKind kind, int size)
{
  g_autofree char *icon = g_strdup_printf("hf-kind-%s-symbolic", hf_kind_info(kind)->name);
  GtkWidget *image = gtk_image_new_from_icon_name(icon);
  gtk_image_set_pixel_size(GTK_IMAGE(image), size);
  gtk_widget_add_css_class(image, "accent");
  return image;
}

static GtkWidget *centred_label(const char *text, const char *style_class)
{
  GtkWidget *label = hf_label_new(text, style_class);
  g_object_set(label, "xalign", 0.5, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "justify",
               GTK_JUSTIFY_CENTER, "max-width-chars", 20, NULL);
  return label;
}

static GtkWidget *kind_card(HfKind kind)
{
  const HfKindInfo *info = hf_kind_info(kind);
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 6));
  gtk_box_append(box, kind_picture(kind, 56));
  gtk_box_append(box, centred_label(_(info->title), "heading"));
  gtk_box_append(box, centred_label(_(info->question), "caption"));
  GtkWidget *card = gtk_button_new();
  gtk_button_set_child(GTK_BUTTON(card), GTK_WIDGET(box));
  gtk_widget_add_css_class(card, "card");
  gtk_widget_add_css_class(card, "kind-card");
  gtk_accessible_update_property(GTK_ACCESSIBLE(card), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 _(info->title), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                 _(info->question), -1);
  set_action(card, "win.start", info->name);
  return card;
}

static AdwActionRow *add_row(GtkListBox *list, const char *title, const char *subtitle)
{
  AdwActionRow *row = ADW_ACTION_ROW(adw_action_row_new());
  adw_preferences_row_set_use_markup(ADW_PREFERENCES_ROW(row), FALSE);
  adw_preferences_row_set_title(ADW_PREFERENCES_ROW(row), title);
  g_object_set(row, "subtitle", subtitle, "title-lines", 2, "subtitle-lines", 1, NULL);
  gtk_list_box_append(list, GTK_WIDGET(row));
  return row;
}

static int by_name(const void *a, const void *b)
{
  return strcmp(*(char *const *)a, *(char *const *)b);
}

static void list_examples(HfWelcome *self)
{
  g_auto(GStrv) names = g_resources_enumerate_children(HF_RESOURCE_PATH "/examples", 0, NULL);
  g_autoptr(GPtrArray) models = g_ptr_array_new_with_free_func((GDestroyNotify)hf_model_unref);
  const guint n_examples = g_strv_length(names);
  qsort(names, n_examples, sizeof *names, by_name);
  for (guint i = 0; i < n_examples; i++) {
    g_autofree char *uri = g_strconcat("resource://" HF_RESOURCE_PATH "/examples/", names[i], NULL);
    g_autoptr(GFile) file = g_file_new_for_uri(uri);
    g_ptr_array_add(models, hf_format_load(file, NULL, NULL, NULL));
  }
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++) {
    for (guint i = 0; i < n_examples; i++) {
      if (hf_model_kind(models->pdata[i]) != kind)
        continue;
      AdwActionRow *row = add_row(self->examples, hf_model_root(models->pdata[i])->title, "");
      adw_action_row_add_prefix(row, kind_picture(kind, 24));
      gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
      set_action(GTK_WIDGET(row), "win.open-example", names[i]);
    }
  }
}

/* Finding where the recent files really are, which may wait for the document portal. */
typedef struct {
  HfErrand errand;
  char **uris;
  GPtrArray *places;
} Locating;

static void locate(HfErrand *errand, HfJob *job)
{
  const Locating *locating = (Locating *)errand;
  for (char **uri = locating->uris; *uri && !hf_job_cancelled(job); uri++) {
    g_autoptr(GFile) file = g_file_new_for_uri(*uri);
    g_ptr_array_add(locating->places, hf_file_place(file));
  }
}

static void located(HfErrand *errand, GObject *owner)
{
  const GPtrArray *places = ((Locating *)errand)->places;
  for (guint i = 0; i < places->len; i++) {
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(HF_WELCOME(owner)->recent, (int)i);
    adw_action_row_set_subtitle(ADW_ACTION_ROW(row), places->pdata[i]);
  }
}

static void locating_clear(HfErrand *errand)
{
  g_strfreev(((Locating *)errand)->uris);
  g_ptr_array_unref(((Locating *)errand)->places);
}

static void start_locating(HfWelcome *self, char **uris)
{
  static const HfErrandClass class = {locate, located, NULL, locating_clear};
  Locating *locating = g_new0(Locating, 1);
  locating->uris = g_strdupv(uris);
  locating->places = g_ptr_array_new_with_free_func(g_free);
  hf_worker_start(self->locator, &class, &locating->errand);
}

static void list_recent(HfWelcome *self)
{
  g_auto(GStrv) uris = hf_recent_list();
  hf_list_box_clear(self->recent);
  for (char **uri = uris; *uri; uri++) {
    g_autoptr(GFile) file = g_file_new_for_uri(*uri);
    g_autofree char *name = hf_format_name(file), *place = hf_file_presumed_place(file);
    AdwActionRow *row = add_row(self->recent, name, place);
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
    set_action(GTK_WIDGET(row), "win.open-uri", *uri);
  }
  gtk_widget_set_visible(self->recent_group, *uris != NULL);
  start_locating(self, uris);
}

static void add_button(AdwActionRow *row, const char *label, const char *action, const char *id)
{
  GtkWidget *button = gtk_button_new_with_label(label);
  gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
  hf_widget_set_class(button, "suggested-action", g_str_equal(action, "win.recover"));
  set_action(button, action, id);
  adw_action_row_add_suffix(row, button);
}

static void list_drafts(HfWelcome *self)
{
  g_autoptr(GArray) drafts = hf_drafts_list_orphans();
  hf_list_box_clear(self->drafts);
  for (guint i = 0; i < drafts->len; i++) {
    const HfDraft *draft = &g_array_index(drafts, HfDraft, i);
    g_autofree char *time = g_date_time_format(draft->time, "%x %X");
    AdwActionRow *row = add_row(self->drafts, draft->name, time);
    add_button(row, _("Discard"), "welcome.discard", draft->id);
    add_button(row, _("Recover"), "win.recover", draft->id);
  }
  gtk_widget_set_visible(self->drafts_group, drafts->len > 0);
}

static void discard_draft(GtkWidget *widget, const char *action, GVariant *id)
{
  g_autoptr(GArray) drafts = hf_drafts_list_orphans();
  const HfDraft *draft = hf_drafts_find(drafts, g_variant_get_string(id, NULL));
  if (draft)
    hf_drafts_discard(draft->id);
  list_drafts(HF_WELCOME(widget));
}

static void hf_welcome_dispose(GObject *object)
{
  HfWelcome *self = HF_WELCOME(object);
  g_signal_handlers_disconnect_by_data(hf_settings(), self);
  g_clear_pointer(&self->locator, hf_worker_free);
  G_OBJECT_CLASS(hf_welcome_parent_class)->dispose(object);
}

static void hf_welcome_class_init(HfWelcomeClass *class)
{
  GtkWidgetClass *widget = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hf_welcome_dispose;
  gtk_widget_class_set_template_from_resource(widget, HF_RESOURCE_PATH "/ui/welcome.ui");
  gtk_widget_class_bind_template_child(widget, HfWelcome, kinds);
  gtk_widget_class_bind_template_child(widget, HfWelcome, examples);
  gtk_widget_class_bind_template_child(widget, HfWelcome, recent);
  gtk_widget_class_bind_template_child(widget, HfWelcome, recent_group);
  gtk_widget_class_bind_template_child(widget, HfWelcome, drafts);
  gtk_widget_class_bind_template_child(widget, HfWelcome, drafts_group);
  gtk_widget_class_install_action(widget, "welcome.discard", "s", discard_draft);
}

static void hf_welcome_init(HfWelcome *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  self->locator = hf_worker_new(G_OBJECT(self));
  for (HfKind kind = 0; kind < HF_N_KINDS; kind++)
    gtk_box_append(self->kinds, kind_card(kind));
  list_examples(self);
  list_drafts(self);
  g_signal_connect_object(hf_settings(), "changed::recent-files", G_CALLBACK(list_recent), self,
                          G_CONNECT_SWAPPED);
  list_recent(self);
}

GtkWidget *hf_welcome_new(void)
{
  return g_object_new(HF_TYPE_WELCOME, NULL);
}
