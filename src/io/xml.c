#include "io/xml.h"

#include <glib/gi18n.h>
#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <libxml/valid.h>
#include <libxml/xmlerror.h>

#include "model/error.h"

typedef struct {
  HfXmlReader *reader;
  xmlParserCtxt *context;
  const char *name;
  guint skipped_lines;
  guint depth, n_declarations;
  GArray *attributes;
  GStringChunk *values;
  GError *error;
} Parse;

const char *hf_xml_attribute(const HfXmlElement *element, const char *name)
{
  for (guint i = 0; i < element->n_attributes; i++)
    if (g_str_equal(element->attributes[i].name, name))
      return element->attributes[i].value;
  return NULL;
}

const char *hf_xml_required(const HfXmlElement *element, const char *name, GError **error)
{
  const char *value = hf_xml_attribute(element, name);
  if (!value)
    hf_fail(error, HF_ERROR_INVALID, _("<%s> lacks the attribute “%s”"), element->name, name);
  return value;
}

gboolean hf_xml_is_true(const char *value)
{
  return value && (g_str_equal(value, "1") || g_ascii_strcasecmp(value, "true") == 0);
}

static Parse *parse_of(void *context)
{
  return ((xmlParserCtxt *)context)->_private;
}

static guint current_line(const Parse *parse)
{
  return parse->skipped_lines + (guint)xmlSAX2GetLineNumber(parse->context);
}

static void stop(Parse *parse, GError *error)
{
  if (!parse->error) {
    if (!g_str_has_prefix(error->message, parse->name) ||
        error->message[strlen(parse->name)] != ':')
      g_prefix_error(&error, "%s:%u: ", parse->name, current_line(parse));
    parse->error = g_steal_pointer(&error);
  }
  g_clear_error(&error);
  xmlStopParser(parse->context);
}

/* Without entity substitution, libxml2 hands every ampersand over as "&#38;". */
static const char *keep_value(Parse *parse, const xmlChar *start, const xmlChar *end)
{
  char *value = g_string_chunk_insert_len(parse->values, (const char *)start, end - start);
  char *to = strchr(value, '&');
  if (to) {
    for (const char *from = to; *from; from += g_str_has_prefix(from, "&#38;") ? 5 : 1)
      *to++ = *from;
    *to = '\0';
  }
  return value;
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int n_namespaces, const xmlChar **namespaces, int n_attributes,
                     int n_defaulted, const xmlChar **attributes)
{
  Parse *parse = parse_of(context);
  g_array_set_size(parse->attributes, 0);
  g_string_chunk_clear(parse->values);
  for (int i = 0; i < n_attributes; i++) {
    const xmlChar **parts = attributes + 5 * i;
    const HfXmlAttribute attribute = {(const char *)parts[1], (const char *)parts[0],
                                      keep_value(parse, parts[3], parts[4])};
    g_array_append_val(parse->attributes, attribute);
  }
  const HfXmlElement element = {(const char *)name, (HfXmlAttribute *)parse->attributes->data,
                                parse->attributes->len, current_line(parse)};
  GError *error = NULL;
  if (++parse->depth > HF_XML_MAX_DEPTH)
    hf_fail(&error, HF_ERROR_TOO_LARGE, _("elements are nested deeper than the limit of %u"),
            HF_XML_MAX_DEPTH);
  else if (!g_cancellable_set_error_if_cancelled(parse->reader->cancellable, &error) &&
           parse->reader->start)
    parse->reader->start(parse->reader, &element, &error);
  if (error)
    stop(parse, error);
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri)
{
  Parse *parse = parse_of(context);
  GError *error = NULL;
  parse->depth--;
  if (!parse->error && parse->reader->end &&
      !parse->reader->end(parse->reader, (const char *)name, &error))
    stop(parse, error);
}

static void on_text(void *context, const xmlChar *text, int length)
{
  Parse *parse = parse_of(context);
  GError *error = NULL;
  if (!parse->error && parse->reader->text &&
      !parse->reader->text(parse->reader, (const char *)text, length, &error))
    stop(parse, error);
}

static void on_entity(void *context, const xmlChar *name, int type, const xmlChar *public_id,
                      const xmlChar *system_id,
                      xmlChar *content) // NOLINT(readability-non-const-parameter): libxml2's type
{
  stop(parse_of(context), g_error_new(HF_ERROR, HF_ERROR_INVALID,
                                      _("the file declares the entity “%s”; entities are not read"),
                                      (const char *)name));
}

static void on_unparsed_entity(void *context, const xmlChar *name, const xmlChar *public_id,
                               const xmlChar *system_id, const xmlChar *notation)
{
  on_entity(context, name, 0, public_id, system_id, NULL);
}

/* Declared defaults would multiply a small file's attributes. */
static void on_attribute_declaration(void *context, const xmlChar *element, const xmlChar *name,
                                     int type, int presence, const xmlChar *value,
                                     xmlEnumeration *choices)
{
  xmlFreeEnumeration(choices);
  if (value || ++parse_of(context)->n_declarations > HF_XML_MAX_ATTRIBUTES)
    stop(parse_of(context),
         g_error_new(HF_ERROR, HF_ERROR_INVALID,
                     _("the file declares the attribute “%s”; declarations are not read"),
                     (const char *)name));
}

/* libxml2 compares each attribute of a tag with all the others before it reports the tag. */
static gboolean check_attribute_counts(const char *text, const char *name, GError **error)
{
  for (const char *tag = strchr(text, '<'); tag; tag = strchr(tag + 1, '<')) {
    guint count = 0, line = 1;
    for (const char *c = tag + 1; tag[1] != '!' && *(c += strcspn(c, "<>=\"'")) && *c != '>'; c++) {
      count += *c == '=';
      if (*c == '"' || *c == '\'')
        c += 1 + strcspn(c + 1, *c == '"' ? "\"<" : "'<");
      if (*c == '<' || !*c)
        break;
    }
    if (count <= HF_XML_MAX_ATTRIBUTES)
      continue;
    for (; text < tag; text++)
      line += *text == '\n';
    return hf_fail_at(error, name, line, _("an element has more than the limit of %u attributes"),
                      HF_XML_MAX_ATTRIBUTES);
  }
  return TRUE;
}

static void on_error(void *context, const xmlError *fault)
{
  Parse *parse = parse_of(context);
  if (parse->error || fault->level == XML_ERR_WARNING || fault->domain == XML_FROM_NAMESPACE)
    return;
  g_autofree char *detail = g_utf8_make_valid(fault->message ? fault->message : "", -1);
  hf_fail_at(&parse->error, parse->name, parse->skipped_lines + (guint)fault->line,
             _("the XML is damaged or cut short: %s"), g_strstrip(g_strdelimit(detail, "\n", ' ')));
}

gboolean hf_xml_read(HfXmlReader *reader, const char *text, const char *name, GError **error)
{
  static gsize initialized;
  if (g_once_init_enter(&initialized)) {
    xmlInitParser();
    g_once_init_leave(&initialized, 1);
  }

  Parse parse = {.reader = reader, .name = name};
  /* The declaration is skipped, since the text may have been converted from what it names. */
  const char *start = text + strspn(text, " \t\n");
  if (g_str_has_prefix(start, "<?xml ") && strstr(start, "?>"))
    start = strstr(start, "?>") + 2;
  for (const char *c = text; c < start; c++)
    parse.skipped_lines += *c == '\n';
  if (start[strspn(start, " \t\n")] == '\0')
    return hf_fail_at(error, name, 1, _("the file is empty"));
  if (!check_attribute_counts(text, name, error))
    return FALSE;

  parse.attributes = g_array_new(FALSE, FALSE, sizeof(HfXmlAttribute));
  parse.values = g_string_chunk_new(1024);
  parse.context = xmlNewParserCtxt();
  parse.context->_private = &parse;
  *parse.context->sax = (xmlSAXHandler){
      .initialized = XML_SAX2_MAGIC,
      .startElementNs = on_start,
      .endElementNs = on_end,
      .characters = on_text,
      .cdataBlock = on_text,
      .attributeDecl = on_attribute_declaration,
      .entityDecl = on_entity,
      .unparsedEntityDecl = on_unparsed_entity,
      .serror = (xmlStructuredErrorFunc)on_error,
  };
  xmlFreeDoc(xmlCtxtReadMemory(parse.context, start, (int)strlen(start), NULL, "UTF-8",
                               XML_PARSE_NONET | XML_PARSE_HUGE));
  xmlFreeParserCtxt(parse.context);
  g_array_unref(parse.attributes);
  g_string_chunk_free(parse.values);
  if (!parse.error)
    return TRUE;
  g_propagate_error(error, parse.error);
  return FALSE;
}

typedef struct {
  HfXmlReader xml;
  char *name;
} RootReader;

static gboolean on_root(HfXmlReader *reader, const HfXmlElement *element, GError **error)
{
  ((RootReader *)reader)->name = g_strdup(element->name);
  g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED, "");
  return FALSE;
}

char *hf_xml_root_name(const char *text, const char *name, GError **error)
{
  RootReader reader = {.xml.start = on_root};
  g_autoptr(GError) ending = NULL;
  hf_xml_read(&reader.xml, text, name, &ending);
  if (!reader.name)
    g_propagate_error(error, g_steal_pointer(&ending));
  return reader.name;
}
