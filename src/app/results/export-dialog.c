#include "app/results/export-dialog.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/compat.h"
#include "app/results/export-errand.h"
#include "app/results/stack.h"
#include "app/results/toast.h"
#include "app/settings.h"
#include "app/widgets.h"
#include "config.h"
#include "figure/report.h"
#include "io/file.h"

#define HF_TYPE_EXPORT_DIALOG (hf_export_dialog_get_type())
G_DECLARE_FINAL_TYPE(HfExportDialog, hf_export_dialog, HF, EXPORT_DIALOG, AdwWindow)

/* As in the template's list, and in the settings. */
typedef enum { SIZE_NATURAL, SIZE_COLUMN, SIZE_PAGE, SIZE_CUSTOM } SizeChoice;

#define COLUMN_MILLIMETRES 85
#define PAGE_MILLIMETRES 170

struct _HfExportDialog {
  AdwWindow parent_instance;
  AdwComboRow *figure_row, *format_row, *size_row;
  GtkAdjustment *width, *height, *resolution;
  AdwActionRow *resolution_row;
  GtkWidget *size_group, *export_button, *controls;
  GtkStack *preview;
  GtkPicture *picture;
  GtkLabel *text, *message, *note;
  GtkProgressBar *progress;

  GtkWidget *origin; /* weak */
  HfWorker *worker;
  HfFigureSource source;
  GArray *entries;  /* HfFigureEntry, which the report follows in the list; NULL for one figure */
  GArray *formats;  /* HfExportFormat */
  HfFigure *figure; /* the chosen one, once it is built */
  char *stem;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE(HfExportDialog, hf_export_dialog, ADW_TYPE_WINDOW)

static const HfFigureEntry *chosen_entry(HfExportDialog *self)
{
  guint index = adw_combo_row_get_selected(self->figure_row);

  return self->entries && index < self->entries->len
             ? &g_array_index(self->entries, HfFigureEntry, index)
             : NULL;
}

static gboolean is_report(HfExportDialog *self)
{
  return self->entries && !chosen_entry(self);
}

static HfExportFormat chosen_format(HfExportDialog *self)
{
  return g_array_index(self->formats, HfExportFormat, adw_combo_row_get_selected(self->format_row));
}

static HfSize chosen_size(HfExportDialog *self)
{
  switch ((SizeChoice)adw_combo_row_get_selected(self->size_row)) {
  case SIZE_COLUMN:
    return (HfSize){COLUMN_MILLIMETRES * HF_POINTS_PER_MM, 0};
  case SIZE_PAGE:
    return (HfSize){PAGE_MILLIMETRES * HF_POINTS_PER_MM, 0};
  case SIZE_CUSTOM:
    return (HfSize){gtk_adjustment_get_value(self->width) * HF_POINTS_PER_MM,
                    gtk_adjustment_get_value(self->height) * HF_POINTS_PER_MM};
  default:
    return (HfSize){0, 0};
  }
}

static HfExportErrand *errand_new(HfExportDialog *self)
{
  HfExportErrand *errand = g_new0(HfExportErrand, 1);

  errand->source = hf_figure_source_copy(&self->source);
  errand->figure = self->figure ? hf_figure_ref(self->figure) : NULL;
  errand->format = chosen_format(self);
  errand->output = (HfOutputOptions){chosen_size(self), gtk_adjustment_get_value(self->resolution)};
  return errand;
}

static void show_progress(HfErrand *errand, GObject *owner, double fraction,
                          const HfResult *interim)
{
  gtk_progress_bar_set_fraction(HF_EXPORT_DIALOG(owner)->progress, fraction);
}

static void show_message(HfExportDialog *self, const char *message)
{
  gtk_label_set_text(self->message, message);
  hf_stack_show_only(self->preview, "message");
}

static void show_size(HfExportDialog *self, HfSize size, double dpi)
{
  g_autofree char *pixels =
      g_strdup_printf(_("%.0f × %.0f pixels"), round(size.width * dpi / HF_POINTS_PER_INCH),
                      round(size.height * dpi / HF_POINTS_PER_INCH));

  adw_action_row_set_subtitle(self->resolution_row, pixels);
  if (adw_combo_row_get_selected(self->size_row) == SIZE_CUSTOM)
    return;
  self->updating = TRUE;
  gtk_adjustment_set_value(self->width, round(size.width / HF_POINTS_PER_MM));
  gtk_adjustment_set_value(self->height, round(size.height / HF_POINTS_PER_MM));
  self->updating = FALSE;
}

static void show_preview(HfErrand *errand, GObject *owner)
{
  HfExportDialog *self = HF_EXPORT_DIALOG(owner);
  const HfExportErrand *preview = (const HfExportErrand *)errand;

  if (!self->figure && preview->figure)
    self->figure = hf_figure_ref(preview->figure);
  gtk_widget_set_sensitive(self->export_button, !errand->error);

  const char *note = preview->picture && preview->figure ? preview->figure->note : NULL;

  gtk_label_set_text(self->note, note ? note : "");
  if (errand->error) {
    show_message(self, errand->error->message);
  } else if (preview->picture) {
    gtk_picture_set_paintable(self->picture, GDK_PAINTABLE(preview->picture));
    hf_stack_show_only(self->preview, "picture");
    show_size(self, preview->size, preview->output.dpi);
  } else if (preview->text) {
    gtk_label_set_text(self->text, preview->text);
    hf_stack_show_only(self->preview, "text");
  } else {
    hf_stack_show_only(self->preview, "report");
  }
}

static void show_working(HfExportDialog *self)
{
  gtk_progress_bar_set_fraction(self->progress, 0);
  gtk_label_set_text(self->note, "");
  hf_stack_show_only(self->preview, "working");
  gtk_widget_set_sensitive(self->export_button, FALSE);
}

static void update_preview(HfExportDialog *self)
{
  static const HfErrandClass class = {hf_export_errand_run, show_preview, show_progress,
                                      hf_export_errand_clear};

  if (self->updating || !self->worker)
    return;

  HfExportFormat format = chosen_format(self);
  gboolean picture = hf_export_format_is_picture(&format) && !is_report(self);

  gtk_widget_set_visible(self->size_group, picture);
  gtk_widget_set_visible(GTK_WIDGET(self->resolution_row), format.output == HF_OUTPUT_PNG);
  if (!self->figure)
    show_working(self);
  hf_worker_start(self->worker, &class, &errand_new(self)->errand);
}

static void on_length_changed(HfExportDialog *self)
{
  if (self->updating || !self->worker)
    return;
  if (adw_combo_row_get_selected(self->size_row) == SIZE_CUSTOM)
    update_preview(self);
  else
    adw_combo_row_set_selected(self->size_row, SIZE_CUSTOM);
}

/* Lists the formats of what is chosen, and picks the one with `ending` if there is one. */
static void list_formats(HfExportDialog *self, const char *ending)
{
  g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
  guint wanted = 0;

  g_clear_pointer(&self->formats, g_array_unref);
  self->formats = is_report(self) ? hf_report_formats() : hf_export_formats(self->source.spec);
  for (guint i = 0; i < self->formats->len; i++) {
    const HfExportFormat *format = &g_array_index(self->formats, HfExportFormat, i);

    gtk_string_list_append(labels, format->label);
    if (g_str_equal(format->ending, ending))
      wanted = i;
  }
  self->updating = TRUE;
  adw_combo_row_set_model(self->format_row, G_LIST_MODEL(labels));
  adw_combo_row_set_selected(self->format_row, wanted);
  self->updating = FALSE;
  update_preview(self);
}

static void on_figure_changed(HfExportDialog *self)
{
  if (!self->worker)
    return;

  const HfFigureEntry *entry = chosen_entry(self);

  self->source.spec = entry ? entry->spec : NULL;
  self->source.subject = entry ? entry->subject : HF_NO_KEY;
  g_clear_pointer(&self->figure, hf_figure_unref);
  list_formats(self, chosen_format(self).ending);
}

static void remember_choices(HfExportDialog *self, const HfExportFormat *format)
{
  GSettings *settings = hf_settings();
  SizeChoice size = adw_combo_row_get_selected(self->size_row);

  if (is_report(self))
    return;
  g_settings_set_string(settings, "export-format", format->ending);
  g_settings_set_enum(settings, "export-size", size);
  g_settings_set_double(settings, "export-resolution", gtk_adjustment_get_value(self->resolution));
  if (size == SIZE_CUSTOM) {
    g_settings_set_double(settings, "export-width", gtk_adjustment_get_value(self->width));
    g_settings_set_double(settings, "export-height", gtk_adjustment_get_value(self->height));
  }
}

static void finish_export(HfErrand *errand, GObject *owner)
{
  HfExportDialog *self = HF_EXPORT_DIALOG(owner);
  const HfExportErrand *export = (const HfExportErrand *)errand;
  g_autofree char *name = hf_file_short_name(export->file);
  g_autofree char *done = g_strdup_printf(_("Exported “%s”"), name);

  if (errand->error) {
    hf_alert(GTK_WINDOW(self), _("Could Not Export"), errand->error->message);
    gtk_widget_set_sensitive(self->controls, TRUE);
    update_preview(self);
    return;
  }
  remember_choices(self, &export->format);
  if (self->origin)
    hf_toast_near(self->origin, done);
  gtk_window_close(GTK_WINDOW(self));
}

static void on_file_chosen(GObject *owner, GFile *file)
{
  static const HfErrandClass class = {hf_export_errand_run, finish_export, show_progress,
                                      hf_export_errand_clear};
  HfExportDialog *self = HF_EXPORT_DIALOG(owner);

  if (!file || !self->worker)
    return;

  HfExportErrand *errand = errand_new(self);
  g_autofree char *name = g_file_get_basename(file);

  /* An ending that was typed says more than the list. */
  for (guint i = 0; i < self->formats->len; i++)
    if (hf_path_has_ending(name, g_array_index(self->formats, HfExportFormat, i).ending))
      errand->format = g_array_index(self->formats, HfExportFormat, i);
  errand->file = g_object_ref(file);
  show_working(self);
  gtk_widget_set_sensitive(self->controls, FALSE);
  hf_worker_start(self->worker, &class, &errand->errand);
}

static void on_export(HfExportDialog *self, GtkButton *button)
{
  if (!hf_button_is_usable(button))
    return;
  const HfFigureEntry *entry = chosen_entry(self);
  HfExportFormat format = chosen_format(self);
  g_autofree char *name = self->entries
                              ? g_strdup_printf("%s-%s.%s", self->stem,
                                                entry ? entry->name : HF_REPORT_NAME, format.ending)
                              : g_strdup_printf("%s.%s", self->stem, format.ending);
  GtkFileFilter *filters[] = {
      hf_file_filter_new(format.label, (const char *[]){format.ending, NULL}), NULL};

  hf_choose_file_to_save(GTK_WINDOW(self), _("Export To"), g_strdelimit(name, "/:", '-'), filters,
                         on_file_chosen, G_OBJECT(self));
}

static void dispose(GObject *object)
{
  HfExportDialog *self = HF_EXPORT_DIALOG(object);

  g_clear_pointer(&self->worker, hf_worker_free);
  g_clear_weak_pointer(&self->origin);
  hf_figure_source_clear(&self->source);
  g_clear_pointer(&self->entries, g_array_unref);
  g_clear_pointer(&self->formats, g_array_unref);
  g_clear_pointer(&self->figure, hf_figure_unref);
  g_clear_pointer(&self->stem, g_free);
  G_OBJECT_CLASS(hf_export_dialog_parent_class)->dispose(object);
}

static void hf_export_dialog_class_init(HfExportDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);

  G_OBJECT_CLASS(class)->dispose = dispose;
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              HF_RESOURCE_PATH "/ui/export-dialog.ui");
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, figure_row);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, format_row);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, size_row);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, width);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, height);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, resolution);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, resolution_row);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, size_group);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, export_button);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, controls);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, preview);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, picture);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, text);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, message);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, note);
  gtk_widget_class_bind_template_child(widget_class, HfExportDialog, progress);
  gtk_widget_class_bind_template_callback(widget_class, on_figure_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_length_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_export);
  gtk_widget_class_bind_template_callback(widget_class, update_preview);
}

static void hf_export_dialog_init(HfExportDialog *self)
{
  GSettings *settings = hf_settings();

  gtk_widget_init_template(GTK_WIDGET(self));
  adw_combo_row_set_selected(self->size_row, g_settings_get_enum(settings, "export-size"));
  gtk_adjustment_set_value(self->width, g_settings_get_double(settings, "export-width"));
  gtk_adjustment_set_value(self->height, g_settings_get_double(settings, "export-height"));
  gtk_adjustment_set_value(self->resolution, g_settings_get_double(settings, "export-resolution"));
}

static void present(HfExportDialog *self, GtkWidget *parent, const HfFigure *figure,
                    const char *stem)
{
  g_autofree char *ending = g_settings_get_string(hf_settings(), "export-format");

  g_set_weak_pointer(&self->origin, parent);
  self->figure = figure ? hf_figure_ref(figure) : NULL;
  self->stem = g_strdup(stem);
  self->worker = hf_worker_new(G_OBJECT(self));
  gtk_widget_set_visible(GTK_WIDGET(self->figure_row), self->entries != NULL);
  list_formats(self,
               figure && hf_figure_is_table(figure) ? hf_output_ending(HF_OUTPUT_CSV) : ending);
  gtk_window_set_transient_for(GTK_WINDOW(self), GTK_WINDOW(gtk_widget_get_root(parent)));
  gtk_window_present(GTK_WINDOW(self));
}

void hf_export_figure(GtkWidget *parent, const HfFigure *figure)
{
  /* Just the title's words: spaces and quotation marks trouble LaTeX and shells. */
  g_auto(GStrv) words = g_str_tokenize_and_fold(figure->title, NULL, NULL);
  g_autofree char *stem = g_strjoinv("-", words);

  present(g_object_new(HF_TYPE_EXPORT_DIALOG, NULL), parent, figure, stem);
}

void hf_export_from_catalog(GtkWidget *parent, const HfFigureSource *source, const HfFigure *built,
                            const char *stem)
{
  HfExportDialog *self = g_object_new(HF_TYPE_EXPORT_DIALOG, NULL);
  g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
  guint first = 0;

  self->entries = hf_catalog_list(source->model);
  for (guint i = 0; i < self->entries->len; i++) {
    const HfFigureEntry *entry = &g_array_index(self->entries, HfFigureEntry, i);

    gtk_string_list_append(titles, entry->title);
    if (entry->spec == source->spec && entry->subject == source->subject)
      first = i;
  }
  gtk_string_list_append(titles, _("Report"));
  adw_combo_row_set_model(self->figure_row, G_LIST_MODEL(titles));
  adw_combo_row_set_selected(self->figure_row, first);
  self->source = hf_figure_source_copy(source);
  self->source.spec = chosen_entry(self)->spec;
  self->source.subject = chosen_entry(self)->subject;
  present(self, parent, built, stem);
}
