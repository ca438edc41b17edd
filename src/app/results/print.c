/* A figure on a printed page, under its title. */
#include <glib/gi18n.h>
#include <math.h>

#include "app/compat.h"
#include "app/results/export-dialog.h"

#define MARGIN 24.0 /* points, inside the printer's own */
#define TITLE_HEIGHT 30.0

static void draw_page(GtkPrintOperation *operation, GtkPrintContext *context, int page,
                      const HfFigure *figure)
{
  cairo_t *cr = gtk_print_context_get_cairo_context(context);
  HfStyle style = hf_style_for(HF_THEME_PAPER);
  HfSize room = {gtk_print_context_get_width(context) - 2 * MARGIN,
                 gtk_print_context_get_height(context) - 2 * MARGIN - TITLE_HEIGHT};
  HfSize size = hf_figure_natural_size(figure, &style);
  double scale = fmin(room.width / size.width, room.height / size.height);

  if (!figure->class->minimum)
    scale = fmin(scale, 1);
  size = (HfSize){size.width * scale, size.height * scale};
  hf_set_color(cr, style.ink);
  hf_text_draw(cr, &style, figure->title, MARGIN + room.width / 2, MARGIN,
               (HfTextOptions){
                   .size = 1.2, .bold = TRUE, .max_width = room.width, .across = HF_ALIGN_CENTER});
  cairo_translate(cr, MARGIN + (room.width - size.width) / 2, MARGIN + TITLE_HEIGHT);
  hf_figure_paint(figure, cr, size, &style);
}

/* The printer and the paper are kept for the next figure. */
static void on_done(GtkPrintOperation *operation, GtkPrintOperationResult result, GtkWindow *window)
{
  g_autoptr(GError) error = NULL;

  if (result == GTK_PRINT_OPERATION_RESULT_APPLY) {
    g_object_set_data_full(G_OBJECT(window), "hf-print-settings",
                           g_object_ref(gtk_print_operation_get_print_settings(operation)),
                           g_object_unref);
  } else if (result == GTK_PRINT_OPERATION_RESULT_ERROR) {
    gtk_print_operation_get_error(operation, &error);
    hf_alert(window, _("Could Not Print"), error ? error->message : "");
  }
}

static void release_figure(gpointer figure, GClosure *closure)
{
  hf_figure_unref(figure);
}

void hf_print_figure(GtkWidget *parent, const HfFigure *figure)
{
  GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(parent));
  g_autoptr(GtkPrintOperation) operation = gtk_print_operation_new();

  gtk_print_operation_set_job_name(operation, figure->title);
  gtk_print_operation_set_n_pages(operation, 1);
  gtk_print_operation_set_unit(operation, GTK_UNIT_POINTS);
  gtk_print_operation_set_embed_page_setup(operation, TRUE);
  gtk_print_operation_set_allow_async(operation, TRUE);
  gtk_print_operation_set_print_settings(operation,
                                         g_object_get_data(G_OBJECT(window), "hf-print-settings"));
  g_signal_connect_data(operation, "draw-page", G_CALLBACK(draw_page), hf_figure_ref(figure),
                        release_figure, 0);
  g_signal_connect_object(operation, "done", G_CALLBACK(on_done), window, 0);
  gtk_print_operation_run(operation, GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG, window, NULL);
}
