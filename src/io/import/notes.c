#include "io/import/notes.h"

static void clear_note(gpointer note)
{
  g_free(((HfNote *)note)->text);
}

GArray *hf_notes_new(void)
{
  GArray *notes = g_array_new(FALSE, FALSE, sizeof(HfNote));

  g_array_set_clear_func(notes, clear_note);
  return notes;
}

void hf_notes_add(GArray *notes, HfNoteType type, const char *format, ...)
{
  va_list arguments;

  va_start(arguments, format);
  HfNote note = {type, g_strdup_vprintf(format, arguments)};
  va_end(arguments);
  g_array_append_val(notes, note);
}

void hf_notes_add_all(GArray *notes, const GArray *others)
{
  for (guint i = 0; i < others->len; i++) {
    const HfNote *note = &g_array_index(others, HfNote, i);
    hf_notes_add(notes, note->type, "%s", note->text);
  }
}

void hf_notes_add_texts(GArray *notes, HfNoteType type, const GPtrArray *texts)
{
  for (guint i = 0; i < texts->len; i++)
    hf_notes_add(notes, type, "%s", (const char *)texts->pdata[i]);
}

HfExcerpt hf_excerpt(const char *text)
{
  HfExcerpt excerpt = {""};
  char *end = excerpt.text;

  for (; *text && end < excerpt.text + 120; text = g_utf8_next_char(text)) {
    gunichar c = g_utf8_get_char_validated(text, -1);
    if ((gint32)c < 0)
      break;
    end += g_unichar_to_utf8(g_unichar_iscntrl(c) ? ' ' : c, end);
  }
  if (*text)
    g_strlcpy(end, "…", sizeof "…");
  return excerpt;
}
