#include "io/export/graph.h"

#include "model/life.h"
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
         property->type != HF_VALUE_REFERENCES && hf_property_applies(property, kind, element);
}

static gboolean has_ageing(const HfElement *element)
{
  const HfLife life = hf_element_life(element);

  return life.shape != 1 || life.age != 0;
}

static void append_keys(GString *xml, const HfModel *model, HfTag tag, const char *owner)
{
  const HfTagInfo *info = hf_tag_info(tag);
  gboolean ages = FALSE;

  for (guint i = 0; i < hf_model_count(model, tag); i++)
    ages |= has_ageing(hf_model_at(model, tag, i));
  for (guint i = 0; i < info->n_properties; i++)
    if (is_data(&info->properties[i], hf_model_kind(model), NULL) &&
        (ages || !(info->properties[i].flags & HF_PROPERTY_AGEING)))
      append_key(xml, owner, info->properties[i].name, info->properties[i].type == HF_VALUE_NUMBER);
}

static gboolean is_excluded(const HfProperty *property, const HfElement *element)
{
  const HfProperty *other =
      property->excludes ? hf_property_find(hf_key_tag(element->key), property->excludes) : NULL;

  return other && !hf_property_is_default(other, element);
}

/* Defaults are written too: other tools do not know them, and an import would assume its own.
 * Empty for what is not written. */
static char *data_text(const HfProperty *property, const HfModel *model, const HfElement *element)
{
  if (!is_data(property, hf_model_kind(model), element) || is_excluded(property, element) ||
      (property->flags & HF_PROPERTY_AGEING && !has_ageing(element)))
    return g_strdup("");
  return hf_property_text(property, model, element, HF_SPELL_FOR_FILES);
}

static void append_data(GString *xml, const HfModel *model, const HfElement *element,
                        const char *owner)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));

  for (guint i = 0; i < info->n_properties; i++) {
    const HfProperty *property = &info->properties[i];
    g_autofree char *text = data_text(property, model, element);
    if (!*text)
      continue;
    g_string_append_printf(
        xml, "%*s<data key=\"%s-%s\"%s>", hf_as_node(element) || hf_as_link(element) ? 6 : 4, "",
        owner, property->name, property->type == HF_VALUE_TEXT ? " xml:space=\"preserve\"" : "");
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

/* A risk's own values are data of the graph, named "risk:ID:ATTRIBUTE". */
static void append_risk_keys(GString *xml, const HfModel *model, guint index, const char *owner)
{
  const HfTagInfo *info = hf_tag_info(HF_TAG_RISK);
  const HfElement *risk = hf_model_at(model, HF_TAG_RISK, index);

  for (const HfProperty *row = info->properties; row < info->properties + info->n_properties;
       row++) {
    g_autofree char *text = data_text(row, model, risk);
    g_autofree char *name = g_strconcat("risk:", risk->id, ":", row->name, NULL);
    if (!*text)
      continue;
    g_string_append_printf(xml, "  <key id=\"%s-%s\" for=\"graph\"", owner, row->name);
    append_attribute(xml, "attr.name", name);
    append_attribute(xml, "attr.type", row->type == HF_VALUE_NUMBER ? "double" : "string");
    g_string_append(xml, "/>\n");
  }
}

static void free_string(gpointer text)
{
  g_string_free(text, TRUE);
}

/* For the HfKey of each member, a GString with the ids of its risks between spaces. */
static GHashTable *list_risks(const HfModel *model)
{
  GHashTable *lists = g_hash_table_new_full(NULL, NULL, NULL, free_string);

  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    for (guint n = 0; n < risk->members->length; n++) {
      gpointer member = GUINT_TO_POINTER(risk->members->items[n]);
      GString *list = g_hash_table_lookup(lists, member);
      if (list)
        g_string_append_printf(list, " %s", risk->base.id);
      else
        g_hash_table_insert(lists, member, g_string_new(risk->base.id));
    }
  }
  return lists;
}

static void append_risks(GString *xml, GHashTable *lists, HfKey member, const char *owner)
{
  const GString *list = g_hash_table_lookup(lists, GUINT_TO_POINTER(member));

  if (!list)
    return;
  g_string_append_printf(xml, "      <data key=\"%s-shared-risks\">", owner);
  append_escaped(xml, list->str);
  g_string_append(xml, "</data>\n");
}

char *hf_export_graphml(const HfModel *model)
{
  GString *xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                              "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
  g_autoptr(GString) risk_data = g_string_new(NULL);
  g_autoptr(GHashTable) risks = list_risks(model);

  append_keys(xml, model, HF_TAG_ROOT, "graph");
  append_keys(xml, model, HF_TAG_NODE, "node");
  append_keys(xml, model, HF_TAG_LINK, "edge");
  if (hf_model_count(model, HF_TAG_RISK) > 0) {
    append_key(xml, "node", "shared-risks", FALSE);
    append_key(xml, "edge", "shared-risks", FALSE);
  }
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    g_autofree char *owner = g_strdup_printf("risk%u", i + 1);
    append_risk_keys(xml, model, i, owner);
    append_data(risk_data, model, hf_model_at(model, HF_TAG_RISK, i), owner);
  }
  g_string_append(xml, "  <graph edgedefault=\"undirected\">\n");
  append_data(xml, model, &hf_model_root(model)->base, "graph");
  g_string_append(xml, risk_data->str);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_NODE); i++) {
    const HfElement *node = hf_model_at(model, HF_TAG_NODE, i);
    g_string_append(xml, "    <node");
    append_attribute(xml, "id", node->id);
    g_string_append(xml, ">\n");
    append_data(xml, model, node, "node");
    append_risks(xml, risks, node->key, "node");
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
    append_risks(xml, risks, link->base.key, "edge");
    g_string_append(xml, "    </edge>\n");
  }
  g_string_append(xml, "  </graph>\n</graphml>\n");
  return g_string_free(xml, FALSE);
}
