/* What stands out in a diagram. */
#pragma once

#include "figure/diagram/scene.h"

typedef enum {
  HF_MARK_SELECTED = 1 << 0,
  HF_MARK_RELATED = 1 << 1, /* holds, is held by or touches something selected */
  HF_MARK_LIT = 1 << 2,
  HF_MARK_CUT = 1 << 3,
  HF_MARK_WEAK_POINT = 1 << 4,
  HF_MARK_PROBLEM = 1 << 5,
} HfMark;

typedef struct {
  double importance; /* as a share of the greatest, or NAN */
  HfMark marks;
} HfMarking;

/* One marking for each vertex, edge and chip of a scene. */
typedef struct {
  const HfScene *scene;
  HfMarking *vertices, *edges, *chips;
  HfMark used;                /* on any vertex or edge */
  gboolean chips_lit;         /* particular copies are lit, so the others fade */
  double greatest_importance; /* NAN unless importance is shown */
} HfMarks;

HfMarks *hf_marks_new(const HfScene *scene);
void hf_marks_free(HfMarks *marks);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfMarks, hf_marks_free)

/* `keys` is a GArray of HfKey, or NULL. A copy stands for its chip, its task and its server. */
void hf_marks_add(HfMarks *marks, const GArray *keys, HfMark mark);
/* On a network, lights the tasks among `keys` where they are under a strategy. */
void hf_marks_light_holders(HfMarks *marks, const GArray *keys, HfKey strategy);
/* Marks the selection, and what is related to it under a strategy. */
void hf_marks_select(HfMarks *marks, const HfKey *keys, guint n_keys, HfKey strategy);
/* `importance` is a GArray of HfImportance, or NULL. */
void hf_marks_set_importance(HfMarks *marks, const GArray *importance);
