#include "figure/naming.h"

#include "engine/events.h"
#include "model/target.h"

struct HfNaming {
  const HfModel *model;
  GHashTable *shared; /* the names that several elements have, as imported links often do */
};

HfNaming *hf_naming_new(const HfModel *model)
{
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  HfNaming *naming = g_new(HfNaming, 1);

  *naming = (HfNaming){model, g_hash_table_new(g_str_hash, g_str_equal)};
  for (guint event = hf_event_count(model); event-- > 0;) {
    char *name = (char *)hf_element_name(hf_model_get(model, hf_event_at(model, event).key));

    if (!g_hash_table_add(seen, name))
      g_hash_table_add(naming->shared, name);
  }
  return naming;
}

void hf_naming_free(HfNaming *naming)
{
  g_hash_table_unref(naming->shared);
  g_free(naming);
}

static const char *name_at(const HfModel *model, HfKey key)
{
  return hf_element_name(hf_model_get(model, key));
}

char *hf_naming_of(const HfNaming *naming, HfKey key)
{
  const HfModel *model = naming->model;
  const HfElement *element = hf_model_get(model, key);

  if (!element->id)
    return hf_target_name(model, key);

  const char *name = hf_element_name(element);
  const HfLink *link = hf_as_link(element);
  gboolean is_id = g_str_equal(name, element->id);
  gboolean is_shared = g_hash_table_contains(naming->shared, name);

  if (link && (is_id || is_shared))
    return g_strdup_printf("%s (%s–%s)", name, name_at(model, link->from),
                           name_at(model, link->to));
  return is_shared && !is_id ? g_strdup_printf("%s (%s)", name, element->id) : g_strdup(name);
}
