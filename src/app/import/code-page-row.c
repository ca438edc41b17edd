#include "app/import/code-page-row.h"

#include <glib/gi18n.h>

/* Those in which Windows saves text. */
static const struct {
  const char *label, *encoding;
} code_pages[] = {
    {N_("Automatic"), NULL},
    {N_("Western"), "WINDOWS-1252"},
    {N_("Central European"), "WINDOWS-1250"},
    {N_("Cyrillic"), "WINDOWS-1251"},
    {N_("Greek"), "WINDOWS-1253"},
    {N_("Turkish"), "WINDOWS-1254"},
    {N_("Hebrew"), "WINDOWS-1255"},
    {N_("Arabic"), "WINDOWS-1256"},
    {N_("Baltic"), "WINDOWS-1257"},
    {N_("Vietnamese"), "WINDOWS-1258"},
    {N_("Thai"), "CP874"},
    {N_("Japanese"), "CP932"},
    {N_("Simplified Chinese"), "GB18030"},
    {N_("Traditional Chinese"), "CP950"},
    {N_("Korean"), "CP949"},
};

void hf_code_page_row_fill(AdwComboRow *row)
{
  g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
  for (guint i = 0; i < G_N_ELEMENTS(code_pages); i++)
    gtk_string_list_append(labels, _(code_pages[i].label));
  adw_combo_row_set_model(row, G_LIST_MODEL(labels));
}

const char *hf_code_page_row_encoding(AdwComboRow *row)
{
  return code_pages[adw_combo_row_get_selected(row)].encoding;
}
