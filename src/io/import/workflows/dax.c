/* Pegasus DAX 2 and 3: <job> elements, and a <child> with its <parent>s for each that waits. */
#include "io/import/readers.h"

#include "io/import/workflows/pegasus.h"
#include "io/xml.h"
#include "model/error.h"

#include <glib/gi18n.h>

typedef struct {
  HfXmlReader xml;
  HfParsedGraph *parsed;
  guint depth;
  guint job, child;   /* the open one, or HF_NO_VERTEX */
  guint runtime_line; /* of the open profile that holds a runtime, or 0 */
  GString *text;
  guint n_subworkflows;
} DaxReader;

static gboolean set(DaxReader *reader, HfAttribute attribute, const char *name, const char *text,
                    guint line, GError **error)
{
  return !text ||
         hf_parsed_graph_set(reader->parsed,
                             &hf_parsed_graph_vertex(reader->parsed, reader->job)->attributes,
                             attribute, name, text, line, error);
}

static gboolean start_job(DaxReader *reader, const HfXmlElement *element, GError **error)
{
  static const char *const labels[] = {"node-label", "name", "file"};
  const char *id = hf_xml_required(element, "id", error);

  if (!id || (reader->job = hf_parsed_graph_declare(reader->parsed, id, element->line, error)) ==
                 HF_NO_VERTEX)
    return FALSE;
  reader->n_subworkflows += !g_str_equal(element->name, "job");
  for (guint i = 0; i < G_N_ELEMENTS(labels); i++)
    if (!set(reader, HF_ATTRIBUTE_NAME, labels[i], hf_xml_attribute(element, labels[i]),
             element->line, error))
      return FALSE;
  return set(reader, HF_ATTRIBUTE_RUNTIME, "runtime", hf_xml_attribute(element, "runtime"),
             element->line, error);
}

static guint referred_job(DaxReader *reader, const HfXmlElement *element, GError **error)
{
  const char *id = hf_xml_required(element, "ref", error);

  return id ? hf_parsed_graph_mention(reader->parsed, id, element->line, error) : HF_NO_VERTEX;
}

static gboolean holds_runtime(const HfXmlElement *element)
{
  const char *key = hf_xml_attribute(element, "key");

  return key && hf_name_rank(element->name, "profile metadata") &&
         hf_name_rank(key, HF_PEGASUS_RUNTIME_KEYS);
}

static gboolean on_start(HfXmlReader *base, const HfXmlElement *element, GError **error)
{
  DaxReader *reader = (DaxReader *)base;
  const char *name = element->name;

  reader->depth++;
  if (reader->depth == 1 && hf_xml_attribute(element, "name"))
    hf_parsed_graph_set_graph(reader->parsed, "title", hf_xml_attribute(element, "name"));
  if (reader->depth == 2 && hf_name_rank(name, "job dag dax"))
    return start_job(reader, element, error);
  if (reader->depth == 2 && g_str_equal(name, "child"))
    return (reader->child = referred_job(reader, element, error)) != HF_NO_VERTEX;
  if (reader->child != HF_NO_VERTEX && g_str_equal(name, "parent")) {
    guint parent = referred_job(reader, element, error);
    return parent != HF_NO_VERTEX && hf_parsed_graph_connect(reader->parsed, parent, reader->child,
                                                             element->line, NULL, error);
  }
  if (hf_name_rank(name, "job child parent"))
    return hf_fail(error, HF_ERROR_INVALID, _("<%s> is out of place"), name);
  if (reader->depth == 3 && reader->job != HF_NO_VERTEX && holds_runtime(element) &&
      !hf_attributes_have(&hf_parsed_graph_vertex(reader->parsed, reader->job)->attributes,
                          HF_ATTRIBUTE_RUNTIME)) {
    reader->runtime_line = element->line;
    g_string_truncate(reader->text, 0);
  }
  return TRUE;
}

static gboolean on_text(HfXmlReader *base, const char *text, gsize length, GError **error)
{
  DaxReader *reader = (DaxReader *)base;

  if (reader->runtime_line)
    g_string_append_len(reader->text, text, length);
  return TRUE;
}

static gboolean on_end(HfXmlReader *base, const char *name, GError **error)
{
  DaxReader *reader = (DaxReader *)base;
  guint line = reader->runtime_line;

  reader->runtime_line = 0;
  if (line && !set(reader, HF_ATTRIBUTE_RUNTIME, "runtime", reader->text->str, line, error))
    return FALSE;
  if (--reader->depth == 1)
    reader->job = reader->child = HF_NO_VERTEX;
  return TRUE;
}

gboolean hf_read_dax(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(GString) buffer = g_string_new(NULL);
  DaxReader reader = {.xml = {on_start, on_end, on_text, parsed->cancellable},
                      .parsed = parsed,
                      .job = HF_NO_VERTEX,
                      .child = HF_NO_VERTEX,
                      .text = buffer};

  if (!hf_parsed_graph_identify(parsed, "Pegasus DAX", HF_CONTENT_WORKFLOW, FALSE, error) ||
      !hf_xml_read(&reader.xml, text, parsed->file, error) ||
      !hf_parsed_graph_check_declared(parsed, error))
    return FALSE;
  /* What Pegasus's generator calls every workflow. */
  if (!g_strcmp0(parsed->title, "test"))
    parsed->title = NULL;
  hf_parsed_graph_note_no_dependencies(parsed);
  hf_pegasus_finish(parsed, reader.n_subworkflows);
  hf_notes_add(parsed->notes, HF_NOTE_LEFT_OUT,
               _("Files and their sizes were left out; only stated dependencies count."));
  return TRUE;
}
