/* The Model page of a server: its form, beside the survival function. */
#include <glib/gi18n.h>

#include "app/kind-ui.h"
#include "app/property-row.h"
#include "app/results/figure-view.h"
#include "app/server/card.h"
#include "app/server/live-survival.h"
#include "app/server/slider.h"
#include "config.h"
#include "figure/server/plots.h"
#include "model/server/editing.h"

#define HF_TYPE_SERVER_PAGE (hf_server_page_get_type())
G_DECLARE_FINAL_TYPE(HfServerPage, hf_server_page, HF, SERVER_PAGE, AdwBin)

struct _HfServerPage {
  AdwBin parent;
  HfDocument *document;
  guint n_laws;
  AdwBin *server, *properties, *survival;
  GtkBox *curves, *laws;
  GtkWidget *add_law_button;
  HfFigureView *channels;
};

G_DEFINE_FINAL_TYPE(HfServerPage, hf_server_page, ADW_TYPE_BIN)

static void follow_document(HfServerPage *self)
{
  const HfModel *model = hf_document_model(self->document);
  g_autoptr(GArray) laws = hf_model_children(model, hf_model_first(model, HF_TAG_SERVICE));

  for (; self->n_laws > laws->len; self->n_laws--)
    gtk_box_remove(self->laws, gtk_widget_get_last_child(GTK_WIDGET(self->laws)));
  for (; self->n_laws < laws->len; self->n_laws++)
    gtk_box_append(self->laws, hf_server_card_new(self->document, HF_TAG_SERVICE, self->n_laws));

  g_autoptr(HfFigure) channels = hf_plot_finish(hf_server_channels_plot(model));
  hf_figure_view_set_figure(self->channels, channels);
}

static GtkWidget *find_card(GtkBox *box, HfKey key)
{
  GtkWidget *card = gtk_widget_get_first_child(GTK_WIDGET(box));
  while (card && !hf_server_card_edits(HF_SERVER_CARD(card), key))
    card = gtk_widget_get_next_sibling(card);
  return card;
}

/* The form scrolls to whatever has the focus. */
static void reveal_selection(HfServerPage *self)
{
  const GArray *selection = hf_document_selection(self->document);
  if (selection->len == 0)
    return;
  HfKey key = g_array_index(selection, HfKey, 0);
  GtkWidget *card = find_card(self->curves, key) ?: find_card(self->laws, key);
  if (card)
    gtk_widget_child_focus(card, GTK_DIR_TAB_BACKWARD);
  else if (hf_key_tag(key) == HF_TAG_SERVICE)
    gtk_widget_grab_focus(self->add_law_button);
}

static void add_law(HfServerPage *self)
{
  g_autoptr(HfModel) draft = hf_document_draft(self->document);
  hf_server_add_law(draft);
  hf_document_commit(self->document, draft, _("Add Service Law"));
}

static void hf_server_page_class_init(HfServerPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  g_type_ensure(HF_TYPE_FIGURE_VIEW);
  gtk_widget_class_set_template_from_resource(widget_class, HF_RESOURCE_PATH "/ui/server-page.ui");
  gtk_widget_class_bind_template_child(widget_class, HfServerPage, server);
  gtk_widget_class_bind_template_child(widget_class, HfServerPage, properties);
  gtk_widget_class_bind_template_child(widget_class, HfServerPage, curves);
  gtk_widget_class_bind_template_child(widget_class, HfServerPage, laws);
  gtk_widget_class_bind_template_child(widget_class, HfServerPage, add_law_button);
  gtk_widget_class_bind_template_child(widget_class, HfServerPage, survival);
  gtk_widget_class_bind_template_child(widget_class, HfServerPage, channels);
  gtk_widget_class_bind_template_callback(widget_class, add_law);
}

static void hf_server_page_init(HfServerPage *self)
{
  gtk_widget_init_template(GTK_WIDGET(self));
}

static GtkWidget *page_new(HfDocument *document, HfAnalysis *analysis)
{
  static const HfTag slots[] = {HF_TAG_DEPENDENCE, HF_TAG_BASELINE_HAZARD, HF_TAG_ARRIVAL_RATE};
  HfServerPage *self = g_object_new(HF_TYPE_SERVER_PAGE, NULL);
  const HfModel *model = hf_document_model(document);

  self->document = document;
  g_signal_connect_object(document, "changed", G_CALLBACK(follow_document), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "reveal", G_CALLBACK(reveal_selection), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  adw_bin_set_child(self->survival, hf_live_survival_new(document, analysis));
  adw_bin_set_child(self->server,
                    hf_slider_list_new(document, hf_model_first(model, HF_TAG_SERVER)));
  for (guint i = 0; i < G_N_ELEMENTS(slots); i++)
    gtk_box_append(self->curves, hf_server_card_new(document, slots[i], 0));
  adw_bin_set_child(self->properties,
                    hf_property_list_new(document, &hf_model_root(model)->base.key, 1));
  follow_document(self);
  return GTK_WIDGET(self);
}

const HfKindUi hf_server_ui = {
    .model_page_new = page_new,
    .first_export = "survival",
    .hides_inspector = TRUE,
};
