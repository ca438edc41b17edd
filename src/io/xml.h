/* Reading XML element by element, without entities, other files or the network. */
#pragma once

#include <gio/gio.h>

#define HF_XML_MAX_DEPTH 200
#define HF_XML_MAX_ATTRIBUTES 200

typedef struct {
  const char *prefix; /* of its namespace, or NULL */
  const char *name;
  const char *value;
} HfXmlAttribute;

typedef struct {
  const char *name; /* without any prefix */
  const HfXmlAttribute *attributes;
  guint n_attributes;
  guint line;
} HfXmlElement;

/* NULL if the element has no such attribute. */
const char *hf_xml_attribute(const HfXmlElement *element, const char *name);
const char *hf_xml_required(const HfXmlElement *element, const char *name, GError **error);
/* The value of an xsd:boolean, which may be NULL. */
gboolean hf_xml_is_true(const char *value);

typedef struct HfXmlReader HfXmlReader;

/* Embed it as the first member of the reader's own state. Any member may be NULL. A callback that
 * fails ends the reading, and "FILE:LINE: " is put before its message, unless that starts with the
 * file already. */
struct HfXmlReader {
  gboolean (*start)(HfXmlReader *reader, const HfXmlElement *element, GError **error);
  gboolean (*end)(HfXmlReader *reader, const char *name, GError **error);
  /* One run of text may come in several pieces. */
  gboolean (*text)(HfXmlReader *reader, const char *text, gsize length, GError **error);
  GCancellable *cancellable;
};

/* `text` is UTF-8, as from hf_text_decode(), whatever its declaration says. */
gboolean hf_xml_read(HfXmlReader *reader, const char *text, const char *name, GError **error);
/* The name of the outermost element; what follows its start is not read. */
char *hf_xml_root_name(const char *text, const char *name, GError **error);
