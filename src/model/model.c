#include "model/model.h"

#include "model/edit.h"
#include "model/element-private.h"

typedef struct {
  gatomicrefcount references;
  guint length, capacity;
  HfElement **items;
} ElementList;

/* Shared by all snapshots of a document, so that a key is never used twice, even after an undo. */
typedef struct {
  guint last;
} Serials;

struct HfModel {
  HfKind kind;
  Serials *serials;
  ElementList *lists[HF_N_TAGS]; /* NULL while empty */
};

static void list_unref(ElementList *list)
{
  if (!list || !g_atomic_ref_count_dec(&list->references))
    return;
  for (guint i = 0; i < list->length; i++)
    hf_element_unref(list->items[i]);
  g_free(list->items);
  g_free(list);
}

static ElementList *own_list(HfModel *model, HfTag tag)
{
  ElementList *shared = model->lists[tag];
  if (shared && g_atomic_ref_count_compare(&shared->references, 1))
    return shared;
  ElementList *list = g_new0(ElementList, 1);
  g_atomic_ref_count_init(&list->references);
  list->length = list->capacity = shared ? shared->length : 0;
  list->items = g_new(HfElement *, list->capacity);
  for (guint i = 0; i < list->length; i++)
    list->items[i] = hf_element_ref(shared->items[i]);
  list_unref(shared);
  return model->lists[tag] = list;
}

HfModel *hf_model_new(HfKind kind)
{
  HfModel *model = g_atomic_rc_box_new0(HfModel);
  model->kind = kind;
  model->serials = g_atomic_rc_box_new0(Serials);
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    if (hf_tag_info(tag)->single && hf_tag_in_kind(tag, kind))
      hf_model_add(model, tag, HF_NO_KEY);
  return model;
}

HfModel *hf_model_copy(const HfModel *model)
{
  HfModel *copy = g_atomic_rc_box_dup(sizeof *model, (HfModel *)model);
  g_atomic_rc_box_acquire(copy->serials);
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    if (copy->lists[tag])
      g_atomic_ref_count_inc(&copy->lists[tag]->references);
  return copy;
}

HfModel *hf_model_ref(const HfModel *model)
{
  return g_atomic_rc_box_acquire((HfModel *)model);
}

static void model_clear(gpointer data)
{
  HfModel *model = data;
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    list_unref(model->lists[tag]);
  g_atomic_rc_box_release(model->serials);
}

void hf_model_unref(HfModel *model)
{
  g_atomic_rc_box_release_full(model, model_clear);
}

HfKind hf_model_kind(const HfModel *model)
{
  return model->kind;
}

const HfRoot *hf_model_root(const HfModel *model)
{
  return hf_model_root_at(model, 0);
}

guint hf_model_count(const HfModel *model, HfTag tag)
{
  return model->lists[tag] ? model->lists[tag]->length : 0;
}

const HfElement *hf_model_at(const HfModel *model, HfTag tag, guint index)
{
  g_assert(index < hf_model_count(model, tag));
  return model->lists[tag]->items[index];
}

HfKey hf_model_first(const HfModel *model, HfTag tag)
{
  return hf_model_count(model, tag) > 0 ? hf_model_at(model, tag, 0)->key : HF_NO_KEY;
}

guint hf_model_index(const HfModel *model, HfKey key)
{
  const ElementList *list = hf_key_tag(key) < HF_N_TAGS ? model->lists[hf_key_tag(key)] : NULL;
  if (!list || list->length == 0)
    return HF_NO_INDEX;
  /* Elements that were added in one go, as from a file, have consecutive keys. */
  const guint guess = (key - list->items[0]->key) >> HF_KEY_TAG_BITS;
  if (guess < list->length && list->items[guess]->key == key)
    return guess;
  guint low = 0, high = list->length;
  while (high - low > 1) {
    const guint middle = low + (high - low) / 2;
    if (list->items[middle]->key <= key)
      low = middle;
    else
      high = middle;
  }
  return list->items[low]->key == key ? low : HF_NO_INDEX;
}

const HfElement *hf_model_get(const HfModel *model, HfKey key)
{
  const guint index = hf_model_index(model, key);
  return index == HF_NO_INDEX ? NULL : hf_model_at(model, hf_key_tag(key), index);
}

const HfElement *hf_model_find_id(const HfModel *model, const char *id)
{
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    for (guint i = 0; hf_tag_info(tag)->id_prefix && i < hf_model_count(model, tag); i++)
      if (g_strcmp0(hf_model_at(model, tag, i)->id, id) == 0)
        return hf_model_at(model, tag, i);
  return NULL;
}

int hf_key_compare(gconstpointer a, gconstpointer b)
{
  const HfKey first = *(const HfKey *)a, second = *(const HfKey *)b;
  return (first > second) - (first < second);
}

GArray *hf_model_children(const HfModel *model, HfKey parent)
{
  GArray *children = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    if (!hf_tag_allows_parent(tag, hf_key_tag(parent)))
      continue;
    for (guint i = 0; i < hf_model_count(model, tag); i++)
      if (hf_model_at(model, tag, i)->parent == parent)
        g_array_append_val(children, hf_model_at(model, tag, i)->key);
  }
  g_array_sort(children, hf_key_compare);
  return children;
}

HfElement *hf_model_add(HfModel *model, HfTag tag, HfKey parent)
{
  g_assert(hf_tag_in_kind(tag, model->kind));
  if (parent == HF_NO_KEY && tag != HF_TAG_ROOT)
    parent = hf_model_first(model, (HfTag)__builtin_ctzll(hf_tag_info(tag)->parents));
  g_assert(tag == HF_TAG_ROOT || hf_tag_allows_parent(tag, hf_key_tag(parent)));

  const guint serial = (guint)g_atomic_int_add(&model->serials->last, 1) + 1;
  g_assert(serial < 1U << (32 - HF_KEY_TAG_BITS));
  ElementList *list = own_list(model, tag);
  if (list->length == list->capacity) {
    list->capacity = 2 * list->capacity + 4;
    list->items = g_renew(HfElement *, list->items, list->capacity);
  }
  return list->items[list->length++] = hf_element_new(serial << HF_KEY_TAG_BITS | tag, parent);
}

HfElement *hf_model_edit(HfModel *model, HfKey key)
{
  const guint index = hf_model_index(model, key);
  g_assert(index != HF_NO_INDEX);
  HfElement **slot = &own_list(model, hf_key_tag(key))->items[index];
  if (!g_atomic_ref_count_compare(&(*slot)->references, 1)) {
    HfElement *shared = *slot;
    *slot = hf_element_clone(shared);
    hf_element_unref(shared);
  }
  return *slot;
}

static gboolean is_doomed(GHashTable *doomed, HfKey key)
{
  return g_hash_table_contains(doomed, GUINT_TO_POINTER(key));
}

/* Whether the element cannot outlive those that are doomed. If it can, it forgets them. */
static gboolean follows_doomed(HfModel *model, const HfElement *element, GHashTable *doomed)
{
  const HfKey key = element->key;
  if (is_doomed(doomed, key) || is_doomed(doomed, element->parent))
    return TRUE;
  const HfTagInfo *info = hf_tag_info(hf_key_tag(key));
  for (guint n = 0; n < info->n_properties; n++) {
    const HfProperty *p = &info->properties[n];
    if (p->type == HF_VALUE_REFERENCE || p->type == HF_VALUE_TARGET) {
      if (!is_doomed(doomed, HF_MEMBER(HfKey, p, element)))
        continue;
      if (p->flags & HF_PROPERTY_REQUIRED)
        return TRUE;
      HfElement *edited = hf_model_edit(model, key);
      hf_element_reset(edited, p);
      element = edited;
    } else if (p->type == HF_VALUE_REFERENCES) {
      const HfKeyList *list = HF_MEMBER(const HfKeyList *, p, element);
      g_autofree HfKey *kept = g_new(HfKey, list->length);
      guint n_kept = 0;
      for (guint i = 0; i < list->length; i++)
        if (!is_doomed(doomed, list->items[i]))
          kept[n_kept++] = list->items[i];
      if (n_kept == list->length)
        continue;
      HfElement *edited = hf_model_edit(model, key);
      hf_assign_keys(&HF_MEMBER(const HfKeyList *, p, edited), kept, n_kept);
      element = edited;
    }
  }
  return FALSE;
}

void hf_model_remove(HfModel *model, const HfKey *keys, guint n_keys)
{
  g_autoptr(GHashTable) doomed = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < n_keys; i++)
    if (keys[i] != HF_NO_KEY && !hf_tag_info(hf_key_tag(keys[i]))->single)
      g_hash_table_add(doomed, GUINT_TO_POINTER(keys[i]));

  /* One pass is enough: a tag comes after its parents and after the tags that it refers to. */
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++) {
    gboolean any = FALSE;
    for (guint i = 0; i < hf_model_count(model, tag); i++) {
      const HfKey key = hf_model_at(model, tag, i)->key;
      if (follows_doomed(model, hf_model_at(model, tag, i), doomed)) {
        g_hash_table_add(doomed, GUINT_TO_POINTER(key));
        any = TRUE;
      }
    }
    if (!any)
      continue;
    ElementList *list = own_list(model, tag);
    guint n_kept = 0;
    for (guint i = 0; i < list->length; i++) {
      if (is_doomed(doomed, list->items[i]->key))
        hf_element_unref(list->items[i]);
      else
        list->items[n_kept++] = list->items[i];
    }
    list->length = n_kept;
  }
}

gboolean hf_model_shares(const HfModel *a, const HfModel *b, HfTag tag)
{
  return a->lists[tag] == b->lists[tag];
}
