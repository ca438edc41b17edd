/* Figures on the clipboard. */
#include <glib/gi18n.h>

#include "app/results/export-dialog.h"
#include "app/results/toast.h"
#include "app/worker.h"
#include "figure/output.h"

typedef struct {
  HfErrand errand;
  HfFigure *figure;
  GBytes *png, *svg;
} Copy;

static void run_copy(HfErrand *errand, HfJob *job)
{
  Copy *copy = (Copy *)errand;

  copy->png = hf_figure_render(copy->figure, HF_OUTPUT_PNG, (HfOutputOptions){0}, &errand->error);
  if (copy->png)
    copy->svg = hf_figure_render(copy->figure, HF_OUTPUT_SVG, (HfOutputOptions){0}, &errand->error);
}

static void finish_copy(HfErrand *errand, GObject *owner)
{
  const Copy *copy = (const Copy *)errand;

  if (errand->error) {
    hf_toast_near(GTK_WIDGET(owner), errand->error->message);
    return;
  }

  GdkContentProvider *formats[] = {gdk_content_provider_new_for_bytes("image/png", copy->png),
                                   gdk_content_provider_new_for_bytes("image/svg+xml", copy->svg)};
  g_autoptr(GdkContentProvider) content =
      gdk_content_provider_new_union(formats, G_N_ELEMENTS(formats));

  gdk_clipboard_set_content(gtk_widget_get_clipboard(GTK_WIDGET(owner)), content);
  hf_toast_near(GTK_WIDGET(owner), _("Figure copied"));
}

static void clear_copy(HfErrand *errand)
{
  Copy *copy = (Copy *)errand;

  hf_figure_unref(copy->figure);
  g_clear_pointer(&copy->png, g_bytes_unref);
  g_clear_pointer(&copy->svg, g_bytes_unref);
}

void hf_copy_figure(GtkWidget *parent, const HfFigure *figure)
{
  static const HfErrandClass class = {.run = run_copy, .done = finish_copy, .clear = clear_copy};

  if (hf_figure_is_table(figure)) {
    hf_copy_table(parent, figure->table);
    return;
  }

  HfWorker *worker = hf_worker_new(G_OBJECT(parent));
  Copy *copy = g_new0(Copy, 1);

  copy->figure = hf_figure_ref(figure);
  g_object_set_data_full(G_OBJECT(parent), "hf-copy-worker", worker,
                         (GDestroyNotify)hf_worker_free);
  hf_worker_start(worker, &class, &copy->errand);
}

void hf_copy_table(GtkWidget *parent, const HfTable *table)
{
  g_autofree char *text = hf_table_to_tabbed(table);

  gdk_clipboard_set_text(gtk_widget_get_clipboard(parent), text);
  hf_toast_near(parent, _("Table copied"));
}
