#include "io/export/graph.h"

#include "model/value.h"

/* White space is escaped too, because parsers normalize it. */
static void append_escaped(GString *xml, const char *text)
{
  for (const char *c = text; *c; c++) {
    if (*c == '&' || *c == '<' || *c == '>' || *c == '"' || (guchar)*c < ' ')
      g_string_append_printf(xml, "&#%d;", *c);
    else
      g_string_append_c(xml, *c);
  }
}

static void append_key(GString *xml, const char *owner, const char *name, gboolean is_number)
{
  g_string_append_printf(xml,
                         "  <key id=\"%s-%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n",
                         owner, name, owner, name, is_number ? "double" : "string");
}

static gboolean is_data(const HfProperty *property, HfKind kind, const HfElement *element)
{
  return property->type != HF_VALUE_ID && property->type != HF_VALUE_REFERENCE &&
         hf_property_applies(property, kind, element);
}

static void append_keys(GString *xml, const HfModel *model, HfTag tag, const char *owner)
{
  const HfTagInfo *info = hf_tag_info(tag);

  for (guint i = 0; i < info->n_properties; i++)
    if (is_data(&info->properties[i], hf_model_kind(model), NULL))
      append_key(xml, owner, info->properties[i].name, info->properties[i].type == HF_VALUE_NUMBER);
}

static gboolean is_excluded(const HfProperty *property, const HfElement *element)
{
  const HfProperty *other =
      property->excludes ? hf_property_find(hf_key_tag(element->key), property->excludes) : NULL;

  return other && !hf_property_is_default(other, element);
}

/* Defaults are written too: other tools do not know them, and an import would assume its own. */
static void append_data(GString *xml, const HfModel *model, const HfElement *element,
                        const char *owner)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));

  for (guint i = 0; i < info->n_properties; i++) {
    const HfProperty *property = &info->properties[i];
    if (!is_data(property, hf_model_kind(model), element) || is_excluded(property, element))
      continue;
    g_autofree char *text = hf_property_text(property, model, element, HF_SPELL_FOR_FILES);
    if (!*text)
      continue;
    g_string_append_printf(xml, "%*s<data key=\"%s-%s\"%s>", element->id ? 6 : 4, "", owner,
                           property->name,
                           property->type == HF_VALUE_TEXT ? " xml:space=\"preserve\"" : "");
    append_escaped(xml, text);
    g_string_append(xml, "</data>\n");
  }
}

static void append_attribute(GString *xml, const char *name, const char *value)
{
  g_string_append_printf(xml, " %s=\"", name);
  append_escaped(xml, value);
  g_string_append_c(xml, '"');
}

char *hf_export_graphml(const HfModel *model)
{
  GString *xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                              "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");

  append_keys(xml, model, HF_TAG_ROOT, "graph");
  append_keys(xml, model, HF_TAG_NODE, "node");
  append_keys(xml, model, HF_TAG_LINK, "edge");
  g_string_append(xml, "  <graph edgedefault=\"undirected\">\n");
  append_data(xml, model, &hf_model_root(model)->base, "graph");
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    const HfElement *node = hf_model_at(model, HF_TAG_NODE, i);
    g_string_append(xml, "    <node");
    append_attribute(xml, "id", node->id);
    g_string_append(xml, ">\n");
    append_data(xml, model, node, "node");
    g_string_append(xml, "    </node>\n");
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_LINK); i++) {
    const HfLink *link = hf_model_link_at(model, i);
    g_string_append(xml, "    <edge");
    append_attribute(xml, "id", link->base.id);
    append_attribute(xml, "source", hf_model_get(model, link->from)->id);
    append_attribute(xml, "target", hf_model_get(model, link->to)->id);
    g_string_append(xml, ">\n");
    append_data(xml, model, &link->base, "edge");
    g_string_append(xml, "    </edge>\n");
  }
  g_string_append(xml, "  </graph>\n</graphml>\n");
  return g_string_free(xml, FALSE);
}
