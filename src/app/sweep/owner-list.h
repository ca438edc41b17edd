/* The types and elements of a model that have something to vary, as a GListModel of
 * GtkStringObject. Their names are made only when they are shown. */
#pragma once

#include <gtk/gtk.h>

#include "engine/sweep/variable.h"

#define HF_TYPE_OWNER_LIST (hf_owner_list_get_type())
G_DECLARE_FINAL_TYPE(HfOwnerList, hf_owner_list, HF, OWNER_LIST, GObject)

HfOwnerList *hf_owner_list_new(const HfModel *model);
/* Whether it would list the same for this snapshot. */
gboolean hf_owner_list_suits(HfOwnerList *self, const HfModel *model);
const HfVariable *hf_owner_list_get(HfOwnerList *self, guint position);
/* GTK_INVALID_LIST_POSITION if the variable's owner is not listed. */
guint hf_owner_list_find(HfOwnerList *self, const HfVariable *variable);
