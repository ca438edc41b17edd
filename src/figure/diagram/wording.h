/* The things in a diagram in words, for screen readers and tooltips. */
#pragma once

#include "figure/diagram/scene.h"
#include "model/what-if.h"

/* The neighbours and holdings of a part's vertices. */
typedef struct HfWording HfWording;

HfWording *hf_wording_new(const HfModel *model, HfPart part, HfKey strategy);
void hf_wording_free(HfWording *wording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfWording, hf_wording_free)

/* Such as "Server S1", "Arrow from T1 to T2" or "T1 on S1". */
char *hf_pick_title(const HfModel *model, HfPick pick);
/* Its connections as sentences, one on a line, with at most `most` names in each. May be empty. */
char *hf_wording_details(const HfWording *wording, HfPick pick, guint most);

/* The names of keys between commas, as in "S1, S2 and 3 others". */
char *hf_names_text(const HfModel *model, const HfKey *keys, guint n_keys, guint most);
/* A sentence on the members of a risk, or on the risks of another element; may be empty. */
char *hf_risk_details(const HfModel *model, HfKey key, guint most);
/* Whether it is down, cut off or lost, as a sentence; or NULL. `losses` may be NULL. */
const char *hf_loss_text(const HfLosses *losses, HfKey key);

typedef enum {
  HF_RELATION_BEFORE,  /* a task's predecessors, or a node's neighbours */
  HF_RELATION_AFTER,   /* a task's successors */
  HF_RELATION_HOLDING, /* a task's servers, or a node's items */
  HF_RELATION_RISKS,   /* a node's shared risks */
  HF_N_RELATIONS
} HfRelation;

/* The names of what is related to the vertex with this index in the model, between commas. */
char *hf_wording_list(const HfWording *wording, guint vertex, HfRelation relation, guint most);
