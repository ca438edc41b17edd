/* What if some elements are down from the start, and stay so? */
#pragma once

#include "model/risks.h"

/* The tags of what can be taken down. */
#define HF_TAKEN_DOWN (HF_RISK_MEMBERS | HF_TAG_BIT(HF_TAG_RISK))

/* What follows from it, if nothing else fails. Each is a GArray of rising HfKey. */
typedef struct {
  GArray *down;    /* those taken down, and the members of the risks among them */
  GArray *cut_off; /* live nodes that no longer reach the control node, or any program's node */
  GArray *lost;    /* tasks and programs that cannot finish, and copies and replicas that cannot */
  gboolean fatal;  /* the work certainly fails */
} HfLosses;

/* The model has no problems under `strategy`, where HF_NO_KEY is the default one. Keys that it
 * lacks are passed over. Near-linear in the model's size. */
HfLosses *hf_find_losses(const HfModel *model, HfKey strategy, const HfKey *down, guint n_down);
/* Only `down`, for a model that may have problems. */
HfLosses *hf_losses_new(const HfModel *model, const HfKey *down, guint n_down);
void hf_losses_free(HfLosses *losses);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfLosses, hf_losses_free)

/* The model that is left, in which the risks that struck are gone. If the losses are fatal it may
 * have problems. */
HfModel *hf_model_after_losses(const HfModel *model, const HfLosses *losses);

/* For the kinds' records. */
gboolean hf_losses_is_down(const HfLosses *losses, HfKey key);
/* For each node, a number below that of the nodes which it shares with those that it still reaches,
 * or HF_NO_INDEX if it is down. Fills in `cut_off` with those that reached an anchor only before.
 */
guint *hf_losses_split_network(HfLosses *losses, const HfModel *model, const HfKey *anchors,
                               guint n_anchors);
