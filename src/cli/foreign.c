#include "cli/foreign.h"

#include "cli/common.h"
#include "cli/output.h"
#include "io/file.h"
#include "io/import/notes.h"
#include "io/text.h"

#include <glib/gi18n.h>

GBytes *hf_cli_read_text(const char *path, const char *encoding, GError **error)
{
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GBytes) bytes = hf_file_read(file, hf_cli_job()->cancellable, error);
  g_autofree char *name = g_filename_display_name(path);

  return bytes ? hf_text_recode(bytes, encoding, name, error) : NULL;
}

void hf_cli_print_notes(const GArray *notes)
{
  for (guint i = 0; i < notes->len; i++) {
    const HfNote *note = &g_array_index(notes, HfNote, i);
    if (note->type == HF_NOTE_CHANGED)
      hf_cli_warn("%s", note->text);
    else
      g_printerr(note->type == HF_NOTE_ASSUMED ? _("Assumed: %s\n") : _("Note: %s\n"), note->text);
  }
}

void hf_json_notes(JsonBuilder *json, const GArray *notes)
{
  static const char *const members[] = {[HF_NOTE_CHANGED] = "warnings",
                                        [HF_NOTE_ASSUMED] = "assumed",
                                        [HF_NOTE_LEFT_OUT] = "left_out"};

  for (HfNoteType type = 0; type < G_N_ELEMENTS(members); type++) {
    hf_json_begin_array(json, members[type]);
    for (guint i = 0; i < notes->len; i++)
      if (g_array_index(notes, HfNote, i).type == type)
        hf_json_string(json, NULL, g_array_index(notes, HfNote, i).text);
    json_builder_end_array(json);
  }
}
