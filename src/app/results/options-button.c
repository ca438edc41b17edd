#include "app/results/options-button.h"

#include <glib/gi18n.h>

#include "app/focus-watch.h"
#include "app/widgets.h"
#include "config.h"
#include "engine/describe.h"

struct _HfOptionsButton {
  AdwBin parent_instance;
  GtkDropDown *method;
  GtkLabel *meaning, *complaint;
  GtkGrid *grid;
  GtkEditable **entries; /* for each row of hf_option_table; NULL where it has none */
  HfAnalysis *analysis;
  HfMethod methods[HF_N_METHODS]; /* those in the list */
};

G_DEFINE_FINAL_TYPE(HfOptionsButton, hf_options_button, ADW_TYPE_BIN)

/* A bad value is marked and stays in the entry, and the option keeps its old one. */
static void read_entry(HfOptionsButton *self, GtkEditable *entry, const HfOption *option,
                       HfOptions *options)
{
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  const char *fault = NULL;

  if (!*text)
    hf_option_reset(option, options);
  else if (!hf_option_parse(option, text, hf_locale_decimal_mark(), NULL, NULL, options, NULL))
    fault = _(option->rule);
  hf_widget_set_fault(GTK_WIDGET(entry), fault);
  if (fault)
    hf_label_show_text(self->complaint, fault);
}

static void apply(HfOptionsButton *self)
{
  if (!self->analysis)
    return;

  const HfOptions old = hf_analysis_options(self->analysis);
  HfOptions options = old;

  gtk_widget_hide(GTK_WIDGET(self->complaint));
  options.method = self->methods[gtk_drop_down_get_selected(self->method)];
  for (guint i = 0; i < hf_n_options; i++)
    if (self->entries[i])
      read_entry(self, self->entries[i], &hf_option_table[i], &options);
  gtk_label_set_text(self->meaning, _(hf_method_info(options.method)->meaning));
  if (!hf_options_agree(&options, &old))
    hf_analysis_set_options(self->analysis, &options);
}

/* Above the complaint, which is the grid's last row. */
static GtkEditable *add_entry(HfOptionsButton *self, const HfOption *option)
{
  GtkWidget *label = gtk_label_new_with_mnemonic(_(option->label));
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _(option->placeholder),
                                  "input-purpose", GTK_INPUT_PURPOSE_NUMBER, NULL);
  int row = 0;

  gtk_label_set_xalign(GTK_LABEL(label), 0);
  gtk_label_set_mnemonic_widget(GTK_LABEL(label), entry);
  hf_widget_set_name_for_readers(entry, gtk_label_get_text(GTK_LABEL(label)));
  gtk_grid_query_child(self->grid, GTK_WIDGET(self->complaint), NULL, &row, NULL, NULL);
  gtk_grid_insert_row(self->grid, row);
  gtk_grid_attach(self->grid, label, 0, row, 1, 1);
  gtk_grid_attach(self->grid, entry, 1, row, 1, 1);
  gtk_widget_insert_after(GTK_WIDGET(self->complaint), GTK_WIDGET(self->grid), entry);
  g_signal_connect_object(hf_focus_watch_add(entry), "left", G_CALLBACK(apply), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(entry, "activate", G_CALLBACK(apply), self, G_CONNECT_SWAPPED);
  return GTK_EDITABLE(entry);
}

void hf_options_button_attach(HfOptionsButton *self, HfAnalysis *analysis, HfKind kind)
{
  g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
  guint n_methods = 0;

  for (HfMethod method = 0; method < HF_N_METHODS; method++)
    if (hf_kind_offers(kind, method)) {
      self->methods[n_methods++] = method;
      gtk_string_list_append(labels, _(hf_method_info(method)->label));
    }
  gtk_drop_down_set_model(self->method, G_LIST_MODEL(labels));
  for (guint i = 0; i < hf_n_options; i++) {
    const HfOption *option = &hf_option_table[i];
    if (option->label && (!option->kinds || option->kinds >> kind & 1))
      self->entries[i] = add_entry(self, option);
  }
  self->analysis = g_object_ref(analysis);
  apply(self);
}

static void dispose(GObject *object)
{
  g_clear_object(&HF_OPTIONS_BUTTON(object)->analysis);
  g_clear_pointer(&HF_OPTIONS_BUTTON(object)->entries, g_free);
  G_OBJECT_CLASS(hf_options_button_parent_class)->dispose(object);
}

static void hf_options_button_class_init(HfOptionsButtonClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/options-button.ui");
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, method);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, meaning);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, complaint);
  gtk_widget_class_bind_template_child(widget_class, HfOptionsButton, grid);
  gtk_widget_class_bind_template_callback(widget_class, apply);
}

static void hf_options_button_init(HfOptionsButton *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
  hf_widget_set_name_for_readers(GTK_WIDGET(self->method), _("Method"));
  self->entries = g_new0(GtkEditable *, hf_n_options);
}
