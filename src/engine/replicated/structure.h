/* The structure function of a replicated task: each task is a goal, met by any one of its copies.
 */
#pragma once

#include "engine/cuts/routes.h"
#include "engine/replicated/outages.h"

#define HF_MOST_PACES 5

/* The drawn events are the spans', and each copy's own failure follows. How long a copy must live
 * depends on when its task starts, so there is a group of goals for each of a few paces, from that
 * of the fastest copies to that of the slowest. */
typedef struct {
  HfStructure base;
  const HfSystem *system;
  const HfCopyList *copies;
  guint first_goal[HF_MOST_PACES + 1];
  double *starts; /* for each goal */
  double *finish; /* for each task, while they are asked in turn */
  HfGraph *graph;
  HfLife *lives;
  guint *events;
  HfRouter router;
} HfTaskStructure;

HfTaskStructure *hf_task_structure_new(const HfSpans *spans, const HfCopyList *copies);
void hf_task_structure_free(HfTaskStructure *structure);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfTaskStructure, hf_task_structure_free)
