#include "app/sweep/owner-list.h"

struct _HfOwnerList {
  GObject parent_instance;
  HfModel *model;
  GArray *owners;
  GtkStringObject **items;
};

static GType get_item_type(GListModel *list G_GNUC_UNUSED)
{
  return GTK_TYPE_STRING_OBJECT;
}

static guint get_n_items(GListModel *list)
{
  return HF_OWNER_LIST(list)->owners->len;
}

static gpointer get_item(GListModel *list, guint position)
{
  HfOwnerList *self = HF_OWNER_LIST(list);
  if (position >= self->owners->len)
    return NULL;
  if (!self->items[position]) {
    g_autofree char *label =
        hf_variable_owner_label(self->model, hf_owner_list_get(self, position));
    self->items[position] = gtk_string_object_new(label);
  }
  return g_object_ref(self->items[position]);
}

static void list_model_init(GListModelInterface *interface)
{
  interface->get_item_type = get_item_type;
  interface->get_n_items = get_n_items;
  interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(HfOwnerList, hf_owner_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void finalize(GObject *object)
{
  HfOwnerList *self = HF_OWNER_LIST(object);
  for (guint i = 0; i < self->owners->len; i++)
    g_clear_object(&self->items[i]);
  g_free(self->items);
  g_array_unref(self->owners);
  hf_model_unref(self->model);
  G_OBJECT_CLASS(hf_owner_list_parent_class)->finalize(object);
}

static void hf_owner_list_class_init(HfOwnerListClass *class)
{
  G_OBJECT_CLASS(class)->finalize = finalize;
}

static void hf_owner_list_init(HfOwnerList *self G_GNUC_UNUSED)
{
}

HfOwnerList *hf_owner_list_new(const HfModel *model)
{
  HfOwnerList *self = g_object_new(HF_TYPE_OWNER_LIST, NULL);
  self->model = hf_model_ref(model);
  self->owners = hf_variable_owners(model);
  self->items = g_new0(GtkStringObject *, self->owners->len);
  return self;
}

gboolean hf_owner_list_suits(HfOwnerList *self, const HfModel *model)
{
  for (HfTag tag = HF_TAG_ROOT; tag < HF_N_TAGS; tag++)
    if (tag != HF_TAG_SWEEP && tag != HF_TAG_AXIS && !hf_model_shares(self->model, model, tag))
      return FALSE;
  return TRUE;
}

const HfVariable *hf_owner_list_get(HfOwnerList *self, guint position)
{
  return &g_array_index(self->owners, HfVariable, position);
}

guint hf_owner_list_find(HfOwnerList *self, const HfVariable *variable)
{
  for (guint i = 0; i < self->owners->len; i++)
    if (hf_variable_same_owner(hf_owner_list_get(self, i), variable))
      return i;
  return GTK_INVALID_LIST_POSITION;
}
