#include "io/format.h"

#include <glib/gi18n.h>

#include "io/file.h"
#include "io/text.h"
#include "io/xml.h"
#include "model/assumed.h"
#include "model/error.h"
#include "model/graph.h"
#include "model/kind.h"
#include "model/parse.h"
#include "model/target.h"
#include "model/value.h"

/* A reference, which may name an element that comes later in the file. */
typedef struct {
  HfKey key;
  const HfProperty *property;
  const char *text;
} Reference;

typedef struct {
  HfXmlReader xml;
  HfModel *model;
  HfNames *names;
  GArray *references;
  GStringChunk *texts;
  HfKey open; /* the element whose children are being read */
  HfTagSet seen;
  HfTagSet occupied; /* those that hold one child only, once they have it */
  guint n_elements;
} ModelReader;

/* Puts "node S1, speed: " or the like before a message. */
static gboolean blame(GError **error, HfTag tag, const char *id, const char *attribute)
{
  if (attribute)
    g_prefix_error(error, "%s%s%s, %s: ", hf_tag_info(tag)->name, id ? " " : "", id ? id : "",
                   attribute);
  else
    g_prefix_error(error, "%s%s%s: ", hf_tag_info(tag)->name, id ? " " : "", id ? id : "");
  return FALSE;
}

static gboolean start_document(ModelReader *reader, const HfXmlElement *xml, GError **error)
{
  if (hf_tag_find(xml->name) != HF_TAG_ROOT)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("this is not a Holdfast model, since it begins with <%s>; try to import it"),
                   xml->name);
  const char *version = hf_xml_attribute(xml, "version"), *name = hf_xml_attribute(xml, "kind");
  if (!version || !name)
    return hf_fail(error, HF_ERROR_INVALID, _("the attribute “%s” is missing"),
                   version ? "kind" : "version");
  double number = 0;
  if (!hf_number_parse(version, HF_DECIMAL_POINT, &number, NULL) || number < 1)
    return hf_fail(error, HF_ERROR_INVALID, _("“%s” is not a version of the format"), version);
  if (number > HF_FORMAT_VERSION)
    return hf_fail(error, HF_ERROR_INVALID,
                   _("the file has version %s of the format, and needs a newer Holdfast"), version);
  g_autofree char *word = g_strstrip(g_ascii_strdown(name, -1));
  HfKind kind = HF_KIND_REPLICATED;
  if (!hf_kind_find(word, &kind))
    return hf_fail(error, HF_ERROR_INVALID, _("there is no kind “%s”"), name);
  reader->model = hf_model_new(kind);
  reader->names = hf_names_new(reader->model);
  return TRUE;
}

static gboolean check_place(ModelReader *reader, HfTag tag, const char *name, GError **error)
{
  const HfKind kind = hf_model_kind(reader->model);
  const HfTag parent = hf_key_tag(reader->open);
  if (tag == HF_TAG_NONE)
    return hf_fail(error, HF_ERROR_INVALID, _("unknown element <%s>"), name);
  if (!hf_tag_in_kind(tag, kind))
    return hf_fail(error, HF_ERROR_INVALID, _("<%s> does not belong in a model of the kind “%s”"),
                   name, hf_kind_info(kind)->name);
  if (parent != HF_TAG_NONE && !hf_tag_allows_parent(tag, parent))
    return hf_fail(error, HF_ERROR_INVALID, _("<%s> does not belong in <%s>"), name,
                   hf_tag_info(parent)->name);
  if (hf_tag_info(tag)->single && reader->seen & HF_TAG_BIT(tag))
    return hf_fail(error, HF_ERROR_INVALID, _("there is a second <%s>"), name);
  if (reader->occupied & HF_TAG_BIT(parent))
    return hf_fail(error, HF_ERROR_INVALID, _("<%s> holds one element only, and <%s> is a second"),
                   hf_tag_info(parent)->name, name);
  if (++reader->n_elements > HF_FORMAT_MAX_ELEMENTS)
    return hf_fail(error, HF_ERROR_TOO_LARGE, _("the file has more than the limit of %u elements"),
                   HF_FORMAT_MAX_ELEMENTS);
  reader->seen |= HF_TAG_BIT(tag);
  if (hf_tag_allows_parent(HF_TAG_CONSTANT, parent))
    reader->occupied |= HF_TAG_BIT(parent);
  return TRUE;
}

static gboolean read_id(ModelReader *reader, HfElement *element, GError **error)
{
  const HfKey holder = hf_names_lookup(reader->names, element->id);
  if (holder != HF_NO_KEY)
    return hf_fail(error, HF_ERROR_INVALID, _("the id “%s” is already in use on line %u"),
                   element->id, hf_model_get(reader->model, holder)->line);
  hf_names_assign(reader->names, element, element->id);
  return TRUE;
}

static gboolean read_attribute(ModelReader *reader, HfElement *element, const HfProperty *property,
                               const char *text, GError **error)
{
  if (!hf_property_applies(property, hf_model_kind(reader->model), NULL))
    return hf_fail(error, HF_ERROR_INVALID, _("a model of the kind “%s” has no such attribute"),
                   hf_kind_info(hf_model_kind(reader->model))->name);
  if (!hf_property_applies(property, hf_model_kind(reader->model), element))
    return hf_fail(error, HF_ERROR_INVALID, _("only a server has this attribute"));
  if (hf_property_refers(property)) {
    const Reference reference = {element->key, property,
                                 g_string_chunk_insert(reader->texts, text)};
    g_array_append_val(reader->references, reference);
    return TRUE;
  }
  return hf_property_parse(property, reader->model, element, text, HF_DECIMAL_POINT, NULL, error) &&
         (property->type != HF_VALUE_ID || read_id(reader, element, error));
}

static gboolean read_attributes(ModelReader *reader, HfElement *element, const HfXmlElement *xml,
                                GError **error)
{
  const HfTag tag = hf_key_tag(element->key);
  const HfTagInfo *info = hf_tag_info(tag);
  const char *id = hf_xml_attribute(xml, "id");
  for (guint i = 0; i < xml->n_attributes; i++) {
    const HfXmlAttribute *attribute = &xml->attributes[i];
    const gboolean heads_file = tag == HF_TAG_ROOT && (g_str_equal(attribute->name, "version") ||
                                                       g_str_equal(attribute->name, "kind"));
    if (attribute->prefix || (!heads_file && !g_str_equal(attribute->name, "assumed") &&
                              !hf_property_find(tag, attribute->name))) {
      hf_fail(error, HF_ERROR_INVALID, _("unknown attribute “%s%s%s”"),
              attribute->prefix ? attribute->prefix : "", attribute->prefix ? ":" : "",
              attribute->name);
      return blame(error, tag, id, NULL);
    }
  }
  /* In the table's order, so that a node's role is known before what depends on it. */
  for (guint i = 0; i < info->n_properties; i++) {
    const HfProperty *property = &info->properties[i];
    const char *text = hf_xml_attribute(xml, property->name);
    if (!text && property->flags & HF_PROPERTY_REQUIRED) {
      hf_fail(error, HF_ERROR_INVALID, _("the attribute “%s” is missing"), property->name);
      return blame(error, tag, id, NULL);
    }
    if (text && !read_attribute(reader, element, property, text, error))
      return blame(error, tag, id, property->name);
    if (text && property->excludes && hf_xml_attribute(xml, property->excludes) &&
        hf_kind_has_property(hf_model_kind(reader->model), tag, property->excludes)) {
      hf_fail(error, HF_ERROR_INVALID, _("give either “%s” or “%s”, not both"), property->name,
              property->excludes);
      return blame(error, tag, id, NULL);
    }
  }
  const char *assumed = hf_xml_attribute(xml, "assumed");
  return !assumed || hf_assumed_parse(element, hf_model_kind(reader->model), assumed, error) ||
         blame(error, tag, id, "assumed");
}

static gboolean on_start(HfXmlReader *base, const HfXmlElement *xml, GError **error)
{
  ModelReader *reader = (ModelReader *)base;
  const HfTag tag = hf_tag_find(xml->name);
  if ((!reader->model && !start_document(reader, xml, error)) ||
      !check_place(reader, tag, xml->name, error))
    return FALSE;
  HfElement *element = hf_tag_info(tag)->single
                           ? hf_model_edit(reader->model, hf_model_first(reader->model, tag))
                           : hf_model_add(reader->model, tag, reader->open);
  element->line = xml->line;
  reader->open = element->key;
  return read_attributes(reader, element, xml, error);
}

static gboolean on_end(HfXmlReader *base, const char *name, GError **error)
{
  ModelReader *reader = (ModelReader *)base;
  reader->open = hf_model_get(reader->model, reader->open)->parent;
  return TRUE;
}

static gboolean on_text(HfXmlReader *base, const char *text, gsize length, GError **error)
{
  for (gsize i = 0; i < length; i++)
    if (!g_ascii_isspace(text[i]))
      return hf_fail(error, HF_ERROR_INVALID, _("there is stray text in <%s>"),
                     hf_tag_info(hf_key_tag(((ModelReader *)base)->open))->name);
  return TRUE;
}

static gboolean blame_line(GError **error, const char *file, const HfElement *element)
{
  g_prefix_error(error, "%s:%u: ", file, element->line);
  return FALSE;
}

/* Targets come last, since they may name an element by the references that it holds. */
static gboolean resolve(ModelReader *reader, gboolean targets, const char *file, GError **error)
{
  for (guint i = 0; i < reader->references->len; i++) {
    const Reference *reference = &g_array_index(reader->references, Reference, i);
    if ((reference->property->type == HF_VALUE_TARGET) != targets)
      continue;
    HfElement *element = hf_model_edit(reader->model, reference->key);
    if (!hf_property_parse(reference->property, reader->model, element, reference->text,
                           HF_DECIMAL_POINT, reader->names, error)) {
      blame(error, hf_key_tag(element->key), element->id, reference->property->name);
      return blame_line(error, file, element);
    }
  }
  return TRUE;
}

static gboolean refuse_element(const HfModel *model, const HfElement *element, const char *file,
                               GError **error)
{
  g_autofree char *name = hf_target_name(model, element->key);
  blame(error, hf_key_tag(element->key), name, NULL);
  return blame_line(error, file, element);
}

static guint pair_hash(gconstpointer element)
{
  const HfElement *pair = element;
  const HfProperty *ends = hf_tag_info(hf_key_tag(pair->key))->properties;
  return (hf_property_key(&ends[0], pair) >> HF_KEY_TAG_BITS) * 2654435761U +
         (hf_property_key(&ends[1], pair) >> HF_KEY_TAG_BITS) * 40503U + pair->parent;
}

static gboolean pair_equal(gconstpointer a, gconstpointer b)
{
  const HfElement *first = a, *second = b;
  const HfProperty *ends = hf_tag_info(hf_key_tag(first->key))->properties;
  return first->parent == second->parent && hf_property_equal(&ends[0], first, second) &&
         hf_property_equal(&ends[1], first, second);
}

/* Refuses a second element of the tag between the same two elements. */
static gboolean check_pairs(const HfModel *model, HfTag tag, const char *file, GError **error)
{
  g_autoptr(GHashTable) pairs = g_hash_table_new(pair_hash, pair_equal);
  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    const HfElement *element = hf_model_at(model, tag, i);
    const HfElement *twin = g_hash_table_lookup(pairs, element);
    if (twin) {
      hf_fail(error, HF_ERROR_INVALID, _("this repeats line %u"), twin->line);
      return refuse_element(model, element, file, error);
    }
    g_hash_table_add(pairs, (gpointer)element);
  }
  return TRUE;
}

static gboolean check_whole(const ModelReader *reader, const char *file, GError **error)
{
  const HfModel *model = reader->model;
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    const HfTagInfo *info = hf_tag_info(tag);
    if (info->single && info->n_properties > 0 && hf_tag_in_kind(tag, hf_model_kind(model)) &&
        !(reader->seen & HF_TAG_BIT(tag)))
      return hf_fail_at(error, file, hf_model_root(model)->base.line,
                        _("the element <%s> is missing"), info->name);
    for (guint i = 0; i < hf_model_count(model, tag); i++)
      if (!hf_element_check(model, hf_model_at(model, tag, i), error))
        return refuse_element(model, hf_model_at(model, tag, i), file, error);
  }
  HfKey closing = HF_NO_KEY;
  g_autofree char *cycle = hf_workflow_find_cycle(model, &closing);
  if (cycle)
    return hf_fail_at(error, file, hf_model_get(model, closing)->line,
                      _("the dependencies form a cycle: %s"), cycle);
  return check_pairs(model, HF_TAG_DEPENDENCY, file, error) &&
         check_pairs(model, HF_TAG_COPY, file, error);
}

HfModel *hf_format_read(GBytes *bytes, const char *name, GPtrArray *warnings,
                        GCancellable *cancellable, GError **error)
{
  g_autofree char *text = hf_text_decode(bytes, name, warnings, error);
  if (!text)
    return NULL;
  const char first = text[strspn(text, " \t\n")];
  if (first != '<' && first != '\0') {
    hf_fail_at(error, name, 1, _("this is not a Holdfast model; try to import it"));
    return NULL;
  }
  g_autoptr(GArray) references = g_array_new(FALSE, FALSE, sizeof(Reference));
  g_autoptr(GStringChunk) texts = g_string_chunk_new(1 << 14);
  ModelReader reader = {
      .xml = {on_start, on_end, on_text, cancellable}, .references = references, .texts = texts};
  const gboolean read = hf_xml_read(&reader.xml, text, name, error) &&
                        resolve(&reader, FALSE, name, error) &&
                        resolve(&reader, TRUE, name, error) && check_whole(&reader, name, error);
  g_clear_pointer(&reader.names, hf_names_free);
  if (!read)
    g_clear_pointer(&reader.model, hf_model_unref);
  return reader.model;
}

HfModel *hf_format_load(GFile *file, GPtrArray *warnings, GCancellable *cancellable, GError **error)
{
  g_autoptr(GBytes) bytes = hf_file_read(file, cancellable, error);
  g_autofree char *name = hf_file_name(file);
  return bytes ? hf_format_read(bytes, name, warnings, cancellable, error) : NULL;
}
