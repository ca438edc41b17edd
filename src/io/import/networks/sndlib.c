/* Networks of SNDlib (Orlowski et al. 2010), in its native format and in XML. */
#include "io/import/readers.h"

#include "io/xml.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define SPACE " \t\r\n\f\v"

typedef struct {
  HfParsedGraph *parsed;
  const char *at;
  guint line, previous_line; /* of this token, and of the one before it */
  GString *token;            /* a word or a bracket; empty at the end */
  guint n_demands;
} NativeReader;

typedef struct {
  HfXmlReader xml;
  HfParsedGraph *parsed;
  GString *text;
  guint depth, line, n_demands;
  gboolean in_structure, in_link, geographical;
  guint node;          /* that is open, or HF_NO_VERTEX */
  const char *ends[2]; /* of the link that is open */
  HfAttributes link;
} SndlibXmlReader;

/* A link's direction depends on the planning model, which is in another file. Some networks list
 * each direction, so the links count as arrows, and opposite ones are warned of. */
static gboolean identify(HfParsedGraph *parsed, GError **error)
{
  return hf_parsed_graph_identify(parsed, "SNDlib", HF_CONTENT_NETWORK, FALSE, error);
}

static gboolean finish(HfParsedGraph *parsed, gboolean geographical, guint n_demands,
                       GError **error)
{
  if (n_demands && !parsed->edges->len)
    return hf_fail_at(error, parsed->file, 0,
                      _("this SNDlib file holds demands, but no links; import the network that "
                        "they belong to"));
  if (geographical)
    hf_parsed_graph_take_degrees(parsed);
  if (parsed->edges->len)
    hf_notes_add(parsed->notes, HF_NOTE_LEFT_OUT,
                 _("The capacities and costs of the links were left out."));
  if (n_demands)
    hf_notes_add(parsed->notes, HF_NOTE_LEFT_OUT,
                 ngettext("%u demand was left out.", "%u demands were left out.", n_demands),
                 n_demands);
  return hf_parsed_graph_check_declared(parsed, error);
}

static void advance(NativeReader *reader)
{
  reader->previous_line = reader->line;
  for (;; reader->at++) {
    if (*reader->at == '#')
      reader->at += strcspn(reader->at, "\n");
    if (!*reader->at || !strchr(SPACE, *reader->at))
      break;
    reader->line += *reader->at == '\n';
  }

  gsize length = *reader->at ? MAX(strcspn(reader->at, SPACE "()#"), 1) : 0;
  g_string_truncate(reader->token, 0);
  g_string_append_len(reader->token, reader->at, length);
  reader->at += length;
}

static gboolean is_at(const NativeReader *reader, char bracket)
{
  return reader->token->str[0] == bracket;
}

static gboolean refuse(const NativeReader *reader, GError **error)
{
  if (!reader->token->len)
    return hf_fail_at(error, reader->parsed->file, reader->previous_line,
                      _("the file ends before a bracket is closed"));
  return hf_fail_at(error, reader->parsed->file, reader->line, _("syntax error at “%s”"),
                    hf_excerpt(reader->token->str).text);
}

static gboolean take_bracket(NativeReader *reader, char bracket, GError **error)
{
  if (!is_at(reader, bracket))
    return refuse(reader, error);
  advance(reader);
  return TRUE;
}

static gboolean take_word(NativeReader *reader, char **word, GError **error)
{
  if (!reader->token->len || is_at(reader, '(') || is_at(reader, ')'))
    return refuse(reader, error);
  *word = g_strdup(reader->token->str);
  advance(reader);
  return TRUE;
}

static gboolean take_pair(NativeReader *reader, char **first, char **second, GError **error)
{
  return take_bracket(reader, '(', error) && take_word(reader, first, error) &&
         take_word(reader, second, error) && take_bracket(reader, ')', error);
}

/* ID, and perhaps ( LONGITUDE LATITUDE ). */
static gboolean read_node(NativeReader *reader, GError **error)
{
  HfParsedGraph *parsed = reader->parsed;
  g_autofree char *id = NULL, *x = NULL, *y = NULL;
  guint line = reader->line;
  guint node = take_word(reader, &id, error) ? hf_parsed_graph_declare(parsed, id, line, error)
                                             : HF_NO_VERTEX;

  if (node == HF_NO_VERTEX)
    return FALSE;
  if (!is_at(reader, '('))
    return reader->line > line || is_at(reader, ')') || refuse(reader, error);

  HfAttributes *attributes = &hf_parsed_graph_vertex(parsed, node)->attributes;
  return take_pair(reader, &x, &y, error) &&
         hf_parsed_graph_set(parsed, attributes, HF_ATTRIBUTE_X, "x", x, line, error) &&
         hf_parsed_graph_set(parsed, attributes, HF_ATTRIBUTE_Y, "y", y, line, error);
}

static gboolean is_at_amount(const NativeReader *reader)
{
  const char *word = reader->token->str;

  return *word && (!word[strspn(word, "+-.0123456789eE")] || g_str_equal(word, "UNLIMITED"));
}

/* ID ( SOURCE TARGET ), capacities and costs, and ( more of those ). */
static gboolean read_link(NativeReader *reader, GError **error)
{
  g_autofree char *id = NULL, *source = NULL, *target = NULL;
  guint line = reader->line;
  HfAttributes attributes = {0};

  if (!take_word(reader, &id, error) || !take_pair(reader, &source, &target, error))
    return FALSE;
  while (is_at_amount(reader) && reader->line == reader->previous_line)
    advance(reader);
  if (is_at(reader, '(')) {
    do
      advance(reader);
    while (is_at_amount(reader));
    if (!take_bracket(reader, ')', error))
      return FALSE;
  }
  return hf_parsed_graph_set(reader->parsed, &attributes, HF_ATTRIBUTE_ID, "id", id, line, error) &&
         hf_parsed_graph_connect_names(reader->parsed, source, target, line, &attributes, error);
}

/* Skips a word, or brackets with all that they hold. */
static gboolean skip_item(NativeReader *reader, GError **error)
{
  gsize depth = 0;

  do {
    if (!reader->token->len)
      return refuse(reader, error);
    depth += is_at(reader, '(') - is_at(reader, ')');
    advance(reader);
  } while (depth);
  return !g_cancellable_set_error_if_cancelled(reader->parsed->cancellable, error);
}

static gboolean read_section(NativeReader *reader, GError **error)
{
  g_autofree char *name = NULL;

  if (!hf_name_rank(reader->token->str, "META NODES LINKS DEMANDS ADMISSIBLE_PATHS"))
    return refuse(reader, error);
  if (!take_word(reader, &name, error) || !take_bracket(reader, '(', error))
    return FALSE;
  while (!is_at(reader, ')')) {
    reader->n_demands += g_str_equal(name, "DEMANDS") && is_at(reader, '(');
    if (!(g_str_equal(name, "NODES")   ? read_node
          : g_str_equal(name, "LINKS") ? read_link
                                       : skip_item)(reader, error))
      return FALSE;
  }
  advance(reader);
  return TRUE;
}

gboolean hf_is_sndlib(const char *text)
{
  return hf_head_matches(text, "^\\h*+(\\?SNDlib native format|NODES\\h*+\\(\\h*+$)");
}

gboolean hf_read_sndlib(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(GString) token = g_string_new(NULL);
  NativeReader reader = {.parsed = parsed, .at = text, .line = 1, .token = token};

  if (!identify(parsed, error))
    return FALSE;
  advance(&reader);
  if (g_str_equal(token->str, "?SNDlib")) {
    g_autofree char *header = g_strndup(reader.at, strcspn(reader.at, "\n"));
    if (!strstr(header, "network"))
      return hf_fail_at(error, parsed->file, reader.line,
                        _("this SNDlib file holds a model or a solution, not a network"));
    reader.at += strlen(header);
    advance(&reader);
  }
  while (token->len)
    if (!read_section(&reader, error))
      return FALSE;

  /* This format does not say whether its coordinates are degrees or pixels. */
  gboolean geographical = TRUE;
  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfAttributes *place = &hf_parsed_graph_vertex(parsed, i)->attributes;
    geographical &= !hf_attributes_have(place, HF_ATTRIBUTE_X) || hf_attributes_fit_globe(place);
  }
  return finish(parsed, geographical, reader.n_demands, error);
}

static gboolean on_start(HfXmlReader *base, const HfXmlElement *element, GError **error)
{
  SndlibXmlReader *reader = (SndlibXmlReader *)base;
  const char *name = element->name;

  g_string_truncate(reader->text, 0);
  if (++reader->depth == 2)
    reader->in_structure = g_str_equal(name, "networkStructure");
  reader->n_demands += g_str_equal(name, "demand");
  if (!reader->in_structure)
    return TRUE;
  if (g_str_equal(name, "nodes"))
    reader->geographical = !g_strcmp0(hf_xml_attribute(element, "coordinatesType"), "geographical");
  if (!hf_name_rank(name, "node link"))
    return TRUE;
  if (reader->depth != 4)
    return hf_fail(error, HF_ERROR_INVALID, _("<%s> is out of place"), name);

  reader->line = element->line;
  reader->in_link = g_str_equal(name, "link");
  if (reader->in_link) {
    const char *id = hf_xml_attribute(element, "id");
    reader->ends[0] = reader->ends[1] = NULL;
    reader->link = (HfAttributes){0};
    return hf_parsed_graph_set(reader->parsed, &reader->link, HF_ATTRIBUTE_ID, "id", id ? id : "",
                               element->line, error);
  }

  const char *id = hf_xml_required(element, "id", error);
  return id && (reader->node = hf_parsed_graph_declare(reader->parsed, id, element->line, error)) !=
                   HF_NO_VERTEX;
}

static gboolean on_text(HfXmlReader *base, const char *text, gsize length, GError **error)
{
  g_string_append_len(((SndlibXmlReader *)base)->text, text, length);
  return TRUE;
}

static gboolean end_item(SndlibXmlReader *reader, GError **error)
{
  gboolean is_link = reader->in_link;

  reader->in_link = FALSE;
  reader->node = HF_NO_VERTEX;
  if (is_link && (!reader->ends[0] || !reader->ends[1]))
    return hf_fail_at(error, reader->parsed->file, reader->line,
                      _("an edge lacks its source or its target"));
  return !is_link || hf_parsed_graph_connect_names(reader->parsed, reader->ends[0], reader->ends[1],
                                                   reader->line, &reader->link, error);
}

static gboolean on_end(HfXmlReader *base, const char *name, GError **error)
{
  SndlibXmlReader *reader = (SndlibXmlReader *)base;
  HfParsedGraph *parsed = reader->parsed;
  g_autofree char *text = g_strstrip(g_strdup(reader->text->str));
  guint end = hf_name_rank(name, "source target"), axis = hf_name_rank(name, "x y");

  g_string_truncate(reader->text, 0);
  if (reader->depth-- == 4)
    return end_item(reader, error);
  if (reader->in_link && end)
    reader->ends[end - 1] = hf_parsed_graph_keep(parsed, text);
  return reader->node == HF_NO_VERTEX || !axis ||
         hf_parsed_graph_set(parsed, &hf_parsed_graph_vertex(parsed, reader->node)->attributes,
                             axis == 1 ? HF_ATTRIBUTE_X : HF_ATTRIBUTE_Y, name, text, reader->line,
                             error);
}

gboolean hf_read_sndlib_xml(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_autoptr(GString) buffer = g_string_new(NULL);
  SndlibXmlReader reader = {.xml = {on_start, on_end, on_text, parsed->cancellable},
                            .parsed = parsed,
                            .text = buffer,
                            .node = HF_NO_VERTEX};

  return identify(parsed, error) && hf_xml_read(&reader.xml, text, parsed->file, error) &&
         finish(parsed, reader.geographical, reader.n_demands, error);
}
