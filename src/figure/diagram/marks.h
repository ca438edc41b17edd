/* What stands out in a diagram. */
#pragma once

#include "figure/diagram/scene.h"
#include "model/what-if.h"

typedef enum {
  HF_MARK_SELECTED = 1 << 0,
  HF_MARK_RELATED = 1 << 1, /* holds, is held by or touches something selected */
  HF_MARK_LIT = 1 << 2,
  HF_MARK_CUT = 1 << 3,
  HF_MARK_WEAK_POINT = 1 << 4,
  HF_MARK_PROBLEM = 1 << 5,
  HF_MARK_CUT_OFF = 1 << 6,
  HF_MARK_LOST = 1 << 7,
} HfMark;

typedef struct {
  double importance; /* as a share of the greatest, or NAN */
  HfMark marks;
} HfMarking;

/* One marking for each vertex, edge, chip and risk of a scene. */
typedef struct {
  const HfScene *scene;
  HfMarking *vertices, *edges, *chips, *risks;
  HfMark used;                /* on any vertex, edge or risk */
  HfMark losses;              /* those that hf_marks_add_losses() has used */
  gboolean chips_lit;         /* particular copies are lit, so the others fade */
  double greatest_importance; /* NAN unless importance is shown */
} HfMarks;

HfMarks *hf_marks_new(const HfScene *scene);
void hf_marks_free(HfMarks *marks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfMarks, hf_marks_free)

/* `keys` is a GArray of HfKey, or NULL. A copy stands for its chip, its task and its server. A
 * risk that is lit or cut passes that on to its members. */
void hf_marks_add(HfMarks *marks, const GArray *keys, HfMark mark);
/* Marks what is down, cut off and lost. `losses` may be NULL. */
void hf_marks_add_losses(HfMarks *marks, const HfLosses *losses);
HfMark hf_marks_on_chip(const HfMarks *marks, HfPick chip);
/* On a network, lights the tasks among `keys` where they are under a strategy. */
void hf_marks_light_holders(HfMarks *marks, const GArray *keys, HfKey strategy);
/* Marks the selection, and what is related to it under a strategy. */
void hf_marks_select(HfMarks *marks, const HfKey *keys, guint n_keys, HfKey strategy);
/* `importance` is a GArray of HfImportance, or NULL. */
void hf_marks_set_importance(HfMarks *marks, const GArray *importance);
