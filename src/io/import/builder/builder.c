#include "io/import/builder/builder.h"

#include "model/edit.h"
#include "model/error.h"

#include <glib/gi18n.h>

void hf_builder_remove(HfBuilder *builder, HfTag tag, const gboolean *kept)
{
  g_autoptr(GArray) keys = g_array_new(FALSE, FALSE, sizeof(HfKey));

  for (guint i = 0; i < hf_model_count(builder->model, tag); i++)
    if (!kept || !kept[i])
      g_array_append_val(keys, hf_model_at(builder->model, tag, i)->key);
  if (!keys->len)
    return;
  hf_model_remove(builder->model, &g_array_index(keys, HfKey, 0), keys->len);
  hf_names_free(builder->names);
  builder->names = hf_names_new(builder->model);
}

static void reset_numbers(HfElement *element)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));

  element->assumed = 0;
  for (guint i = 0; i < info->n_properties; i++)
    if (info->properties[i].type == HF_VALUE_NUMBER)
      G_STRUCT_MEMBER(double, element, info->properties[i].offset) = info->properties[i].initial;
}

static void keep_namesakes(HfBuilder *builder, HfTag tag, const HfParsedGraph *parsed,
                           const gboolean *skipped, HfKey *keys)
{
  g_autofree gboolean *kept = g_new0(gboolean, hf_model_count(builder->model, tag));

  for (guint i = 0; kept && i < parsed->vertices->len; i++) {
    g_autofree char *id =
        g_strdelimit(g_strdup(hf_parsed_graph_vertex(parsed, i)->name), " \t\r\n", '_');
    HfKey key = hf_names_lookup(builder->names, id);
    if (hf_key_tag(key) != tag || (skipped && skipped[i]) ||
        kept[hf_model_index(builder->model, key)])
      continue;
    kept[hf_model_index(builder->model, key)] = TRUE;
    keys[i] = key;
    reset_numbers(hf_model_edit(builder->model, key));
  }
  hf_builder_remove(builder, tag, kept);
}

HfKey *hf_builder_replace(HfBuilder *builder, HfTag tag, const HfParsedGraph *parsed,
                          const gboolean *skipped)
{
  guint n = parsed->vertices->len, n_clashes = 0;
  HfKey *keys = g_new0(HfKey, n);

  hf_builder_note_similar_names(builder, parsed);
  keep_namesakes(builder, tag, parsed, skipped, keys);
  /* Names that can stay come first, so that no new id takes one of them. */
  for (guint i = 0; i < n; i++) {
    const char *name = hf_parsed_graph_vertex(parsed, i)->name;
    if (keys[i] || (skipped && skipped[i]))
      continue;
    HfElement *element = hf_model_add(builder->model, tag, HF_NO_KEY);
    keys[i] = element->key;
    if (hf_names_lookup(builder->names, name))
      n_clashes++;
    else if (hf_id_is_valid(name))
      hf_names_assign(builder->names, element, name);
  }
  for (guint i = 0; i < n; i++) {
    if (!keys[i])
      continue;
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    const char *label = vertex->attributes.label;
    HfElement *element = hf_model_edit(builder->model, keys[i]);
    if (!element->id && *vertex->name)
      hf_names_assign(builder->names, element, vertex->name);
    else if (!element->id)
      hf_names_assign_next(builder->names, element, hf_tag_info(tag)->id_prefix);
    if ((!label || !*label) && !g_str_equal(element->id, vertex->name))
      label = vertex->name;
    hf_assign_text(&element->label, label);
  }
  if (n_clashes)
    hf_notes_add(builder->notes, HF_NOTE_CHANGED,
                 ngettext("%u id was in use already, and got a number.",
                          "%u ids were in use already, and got a number.", n_clashes),
                 n_clashes);
  return keys;
}

gboolean hf_builder_set(HfBuilder *builder, HfKey key, const HfParsedGraph *parsed,
                        const HfAttributes *attributes, guint line, GError **error)
{
  static const struct {
    HfAttribute attribute;
    const char *property;
  } places[] = {
      {HF_ATTRIBUTE_TRANSFER_TIME, "transfer-time"},
      {HF_ATTRIBUTE_TRANSFER_FAILURE, "transfer-failure"},
      {HF_ATTRIBUTE_SPEED, "speed"},
      {HF_ATTRIBUTE_CORES, "cores"},
      {HF_ATTRIBUTE_UTILIZATION, "utilization"},
      {HF_ATTRIBUTE_LENGTH, "length"},
  };
  if (!hf_builder_set_ageing(builder, key, parsed, attributes, line, error) ||
      !hf_builder_set_failures(builder, key, parsed, attributes, line, error))
    return FALSE;

  HfElement *element = hf_model_edit(builder->model, key);
  for (guint i = 0; i < G_N_ELEMENTS(places); i++) {
    HfAttribute attribute = places[i].attribute;
    if (!hf_attributes_have(attributes, attribute))
      continue;

    const HfProperty *property = hf_property_find(hf_key_tag(key), places[i].property);
    double value = attributes->numbers[attribute];
    g_autoptr(GError) cause = NULL;
    if (property && hf_property_applies(property, builder->kind, element)) {
      value = hf_builder_convert(builder, parsed, property->dimension, value);
      if (hf_property_check_number(property, value, &cause)) {
        G_STRUCT_MEMBER(double, element, property->offset) = value;
        continue;
      }
    }
    if (cause && hf_attribute_is_vital(attribute))
      return hf_fail_at(error, parsed->file, line, "%s: %s", property->name, cause->message);
    if (value != 0)
      g_hash_table_add(builder->dropped, (char *)places[i].property);
  }
  return TRUE;
}

HfKey hf_builder_add_link(HfBuilder *builder, HfKey from, HfKey to, const char *id)
{
  HfLink *link = hf_model_add_link(builder->model, HF_NO_KEY);

  link->from = from;
  link->to = to;
  if (id && hf_id_is_valid(id) && !hf_names_lookup(builder->names, id))
    hf_names_assign(builder->names, &link->base, id);
  else
    hf_names_assign_next(builder->names, &link->base, "L");
  return link->base.key;
}
