/* From a file's bytes to a parsed graph. */
#include "io/import/import.h"

#include "io/import/detect.h"
#include "io/text.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

/* Text that was copied from a web page has no-break spaces. Those in strings stay. */
static void plain_spaces(char *text)
{
  gboolean quoted = FALSE;

  for (char *c = strstr(text, "\u00a0") ? text : NULL; c && *c; c++) {
    if (quoted && c[0] == '\\' && c[1])
      c++;
    else if (*c == '"' || *c == '\n')
      quoted = *c == '"' && !quoted;
    else if (!quoted && c[0] == "\u00a0"[0] && c[1] == "\u00a0"[1])
      c[0] = c[1] = ' ';
  }
}

static gboolean finish(HfParsedGraph *parsed, GError **error)
{
  gboolean is_workflow = parsed->content == HF_CONTENT_WORKFLOW;

  if (!parsed->vertices->len)
    return hf_fail_at(error, parsed->file, 0,
                      is_workflow ? _("the file holds no tasks") : _("the file holds no nodes"));
  if (is_workflow && parsed->undirected && parsed->edges->len)
    return hf_fail_at(error, parsed->file, 0,
                      _("the graph is undirected, so it cannot be a workflow; import it as a "
                        "network"));

  guint n_repeats = is_workflow ? hf_parsed_graph_merge_parallel(parsed) : 0;
  if (n_repeats)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 ngettext("%u repeated dependency was dropped.",
                          "%u repeated dependencies were dropped.", n_repeats),
                 n_repeats);
  hf_parsed_graph_note_left_out(parsed);
  return TRUE;
}

HfParsedGraph *hf_import_read_with(HfReader reader, GBytes *bytes, const char *name,
                                   HfContent content, GCancellable *cancellable, GError **error)
{
  g_autoptr(HfParsedGraph) parsed = hf_parsed_graph_new(name, content, cancellable);
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);

  if (!hf_detect_check_binary(bytes, name, content, error))
    return NULL;

  g_autofree char *text = hf_text_decode(bytes, name, warnings, error);
  if (!text)
    return NULL;
  if (!text[strspn(text, " \t\n")]) {
    hf_fail_at(error, name, 0, _("the file is empty"));
    return NULL;
  }
  hf_notes_add_texts(parsed->notes, HF_NOTE_CHANGED, warnings);

  if (text[strspn(text, " \t\n")] != '<')
    plain_spaces(text);
  reader = reader ? reader : hf_detect_reader(text, content);
  if (reader == hf_read_table) {
    g_free(text);
    text = hf_text_decode_verbatim(bytes, name, NULL, error);
  }
  return text && reader(parsed, text, error) && finish(parsed, error) ? g_steal_pointer(&parsed)
                                                                      : NULL;
}

HfParsedGraph *hf_import_read(GBytes *bytes, const char *name, HfContent content,
                              GCancellable *cancellable, GError **error)
{
  return hf_import_read_with(NULL, bytes, name, content, cancellable, error);
}
