#include "io/format.h"

#include "io/file.h"
#include "model/assumed.h"
#include "model/kind.h"
#include "model/value.h"

static void append_attribute(GString *xml, const char *name, const char *value)
{
  g_string_append_c(xml, ' ');
  g_string_append(xml, name);
  g_string_append(xml, "=\"");
  for (const char *c = value; *c; c++) {
    if (*c == '&')
      g_string_append(xml, "&amp;");
    else if (*c == '<')
      g_string_append(xml, "&lt;");
    else if (*c == '>')
      g_string_append(xml, "&gt;");
    else if (*c == '"')
      g_string_append(xml, "&quot;");
    else if (*c == '\t' || *c == '\n' || *c == '\r') /* or a reader would make spaces of them */
      g_string_append_printf(xml, "&#%d;", *c);
    else
      g_string_append_c(xml, *c);
  }
  g_string_append_c(xml, '"');
}

/* What places a curve or a point in the file: its slot, such as the arrival rate. */
static HfKey branch_of(const HfModel *model, const HfElement *element)
{
  return hf_as_point(element) ? hf_model_get(model, element->parent)->parent : element->parent;
}

/* "TAG[N]" must count as the reader will: in the order of the file, not in that of the edits. */
static char *saved_text(const HfModel *model, const HfElement *element, const HfProperty *property)
{
  g_autofree char *text = hf_property_text(property, model, element, HF_SPELL_FOR_FILES);
  const HfElement *target = property->type == HF_VALUE_TARGET
                                ? hf_model_get(model, hf_property_key(property, element))
                                : NULL;
  if (!target || target->id || !g_str_has_suffix(text, "]"))
    return g_steal_pointer(&text);

  const HfTag tag = hf_key_tag(target->key);
  const HfKey branch = branch_of(model, target);
  guint number = 1;
  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    const HfElement *other = hf_model_at(model, tag, i);
    const HfKey other_branch = branch_of(model, other);
    number += other_branch == branch ? other->key < target->key : other_branch < branch;
  }
  return g_strdup_printf("%s[%u]", hf_tag_info(tag)->name, number);
}

static void append_properties(GString *xml, const HfModel *model, const HfElement *element)
{
  const HfTagInfo *info = hf_tag_info(hf_key_tag(element->key));
  for (guint i = 0; i < info->n_properties; i++) {
    const HfProperty *property = &info->properties[i];
    const gboolean always = property->flags & HF_PROPERTY_REQUIRED || hf_as_root(element);
    if (!hf_property_applies(property, hf_model_kind(model), element) ||
        (!always && hf_property_is_default(property, element)))
      continue;
    g_autofree char *text = saved_text(model, element, property);
    if (*text || property->flags & HF_PROPERTY_REQUIRED)
      append_attribute(xml, property->name, text);
  }
  if (element->assumed) {
    g_autofree char *names = hf_assumed_names(element);
    append_attribute(xml, "assumed", names);
  }
}

static gboolean needs_version_2(const HfModel *model)
{
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    const HfTagInfo *info = hf_tag_info(tag);
    if (info->version_2 && hf_model_count(model, tag) > 0)
      return TRUE;
    for (guint n = 0; n < info->n_properties; n++) {
      const HfProperty *property = &info->properties[n];
      for (guint i = 0; property->flags & HF_PROPERTY_VERSION_2 && i < hf_model_count(model, tag);
           i++)
        if (!hf_property_is_default(property, hf_model_at(model, tag, i)))
          return TRUE;
    }
  }
  return hf_assumed_count(model) > 0;
}

/* Tag by tag, except for service laws, whose order among each other is kept. */
static int by_tag(gconstpointer a, gconstpointer b)
{
  const HfTag first = hf_key_tag(*(const HfKey *)a), second = hf_key_tag(*(const HfKey *)b);
  if (first == second || hf_tag_allows_parent(first, HF_TAG_SERVICE))
    return hf_key_compare(a, b);
  return first < second ? -1 : 1;
}

static void append_element(GString *xml, const HfModel *model, HfKey key, int depth)
{
  const HfElement *element = hf_model_get(model, key);
  const char *name = hf_tag_info(hf_key_tag(key))->name;
  g_string_append_len(xml, "          ", 2 * depth);
  g_string_append_c(xml, '<');
  g_string_append(xml, name);
  if (hf_as_root(element)) {
    append_attribute(xml, "version", needs_version_2(model) ? "2" : "1");
    append_attribute(xml, "kind", hf_kind_info(hf_model_kind(model))->name);
  }
  append_properties(xml, model, element);

  g_autoptr(GArray) children = hf_model_children(model, key);
  g_array_sort(children, by_tag);
  g_string_append(xml, children->len > 0 ? ">\n" : "/>\n");
  for (guint i = 0; i < children->len; i++)
    append_element(xml, model, g_array_index(children, HfKey, i), depth + 1);
  if (children->len > 0)
    g_string_append_printf(xml, "%*s</%s>\n", 2 * depth, "", name);
}

GBytes *hf_format_write(const HfModel *model)
{
  GString *xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
  append_element(xml, model, hf_model_first(model, HF_TAG_ROOT), 0);
  return g_string_free_to_bytes(xml);
}

gboolean hf_format_save(const HfModel *model, GFile *file, GError **error)
{
  g_autoptr(GBytes) bytes = hf_format_write(model);
  return hf_file_write(file, bytes, error);
}

char *hf_format_name(GFile *file)
{
  char *name = hf_file_short_name(file);
  if (g_str_has_suffix(name, ".holdfast"))
    *strrchr(name, '.') = '\0';
  return name;
}
