/* From a file's bytes to a parsed graph. */
#include "io/import/import.h"

#include "io/import/detect.h"
#include "io/import/networks/geography.h"
#include "io/import/tables/read-table.h"
#include "io/import/tables/zip.h"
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

static gboolean settle_risks(HfParsedGraph *parsed, GError **error)
{
  const HfRiskAttributes *attributes = &parsed->risk_attributes;

  if (parsed->content != HF_CONTENT_NETWORK) {
    for (guint i = 0; i < attributes->chosen->len; i++)
      hf_parsed_graph_leave_out(parsed, attributes->chosen->pdata[i]);
    return TRUE;
  }
  if (attributes->none)
    g_clear_pointer(&parsed->stated_risks, hf_parsed_graph_unref);
  for (guint i = 0; !attributes->none && i < attributes->likely->len; i++) {
    const HfExcerpt name = hf_excerpt(attributes->likely->pdata[i]);
    hf_notes_add(parsed->notes, HF_NOTE_LEFT_OUT,
                 _("What has the same “%s” may fail together. Shared risks can be made of this "
                   "attribute (--risks-by %s)."),
                 name.text, name.text);
  }
  return hf_risk_attributes_check(attributes, parsed->file, error) &&
         hf_parsed_graph_check_stated_risks(parsed, error);
}

static gboolean finish(HfParsedGraph *parsed, GError **error)
{
  gboolean is_workflow = parsed->content == HF_CONTENT_WORKFLOW;

  if (!parsed->vertices->len && parsed->content == HF_CONTENT_RISKS)
    return hf_fail_at(error, parsed->file, 0, _("the file holds no risks"));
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
  if (parsed->content == HF_CONTENT_NETWORK)
    hf_network_settle_geography(parsed);
  if (!settle_risks(parsed, error))
    return FALSE;
  hf_parsed_graph_note_left_out(parsed);
  return TRUE;
}

static gboolean read_text(HfReader reader, HfParsedGraph *parsed, GBytes *bytes,
                          const HfTableOptions *options, HfTableOutline *outline, GError **error)
{
  g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *text = hf_text_decode(bytes, parsed->file, warnings, error);

  if (!text)
    return FALSE;
  if (!text[strspn(text, " \t\n")])
    return hf_fail_at(error, parsed->file, 0, _("the file is empty"));
  hf_notes_add_texts(parsed->notes, HF_NOTE_CHANGED, warnings);

  if (text[strspn(text, " \t\n")] != '<')
    plain_spaces(text);
  if (!reader)
    reader = parsed->content == HF_CONTENT_RISKS ||
                     hf_table_has_named_columns(text, options, parsed->content)
                 ? hf_read_table
                 : hf_detect_reader(text, parsed->content);
  if (reader != hf_read_table) {
    if (hf_table_options_name_any(options, parsed->content) && !options->for_two_files)
      hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                   _("The file is no table, so the columns that were named do not count."));
    return reader(parsed, text, error);
  }
  g_free(text);
  text = hf_text_decode_verbatim(bytes, parsed->file, NULL, error);
  return text && hf_table_read_text(parsed, text, options, outline, error);
}

static HfParsedGraph *read_file(HfReader reader, GBytes *bytes, const char *name, HfContent content,
                                const HfTableOptions *options, HfTableOutline *outline,
                                GCancellable *cancellable, GError **error)
{
  static const HfTableOptions no_options;
  g_auto(HfTableOutline) unused = {0};
  g_autoptr(HfParsedGraph) parsed = hf_parsed_graph_new(name, content, cancellable);

  options = options ? options : &no_options;
  outline = outline ? outline : &unused;
  if (content == HF_CONTENT_ANY || content == HF_CONTENT_NETWORK)
    hf_risk_attributes_choose(&parsed->risk_attributes, options->risks_by);
  gboolean good = hf_detect_check_binary(bytes, name, content, error) &&
                  (hf_is_zip(bytes) ? hf_table_read_workbook(parsed, bytes, options, outline, error)
                                    : read_text(reader, parsed, bytes, options, outline, error));
  return good && finish(parsed, error) ? g_steal_pointer(&parsed) : NULL;
}

HfParsedGraph *hf_import_read_with(HfReader reader, GBytes *bytes, const char *name,
                                   HfContent content, GCancellable *cancellable, GError **error)
{
  return read_file(reader, bytes, name, content, NULL, NULL, cancellable, error);
}

HfParsedGraph *hf_import_read_full(GBytes *bytes, const char *name, HfContent content,
                                   const HfTableOptions *options, HfTableOutline *outline,
                                   GCancellable *cancellable, GError **error)
{
  return read_file(NULL, bytes, name, content, options, outline, cancellable, error);
}

HfParsedGraph *hf_import_read(GBytes *bytes, const char *name, HfContent content,
                              GCancellable *cancellable, GError **error)
{
  return read_file(NULL, bytes, name, content, NULL, NULL, cancellable, error);
}
