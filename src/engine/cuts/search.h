/* Finding the likely cut sets and path sets of any kind of model. All that a kind provides is a way
 * to find one path set that is still whole. */
#pragma once

#include "engine/budget.h"
#include "engine/cuts/cut-sets.h"
#include "engine/events.h"

typedef struct HfStructure HfStructure;

/* The structure function: the system works while all its goals are met, such as a task that has a
 * copy. Embed it as the first member of a struct of the kind's own. */
struct HfStructure {
  guint n_events;
  guint n_drawn; /* as in HfCutSets */
  /* The goals come in groups, such as those of one program, whose cuts are searched apart. */
  guint n_groups;
  const guint *first_goal; /* of each group, and the end */
  /* If the goal is met when each event strikes at its hazard in `strikes`, INFINITY for never,
   * appends to `path` some HfCondition that keep it met. */
  gboolean (*find_path)(HfStructure *structure, guint goal, const double *strikes, GArray *path);
  double steps;     /* which it adds to, roughly one for each element that it looks at */
  gboolean in_turn; /* the goals are being asked in order, with the same strikes */
  guint most_terms; /* that are worth counting in every draw; 0 for as many as the search keeps */
  /* Optional: the same goals without risks, in which each element has the hazards of its risks too.
   * With it come the risks, and the own hazard of each event. */
  HfStructure *plain;
  const HfRiskIndex *risks;
  const double *hazards;
  /* Optional with it: the same events, for a list of the likeliest cuts of all groups. */
  struct HfStaticStructure *listed;
};

/* Returns whether an event lives through a hazard, and if so puts that condition on the path. */
static inline gboolean hf_path_add(GArray *path, const double *strikes, guint event, double hazard)
{
  if (hazard > 0 && strikes[event] <= hazard)
    return FALSE;
  if (hazard > 0)
    g_array_append_vals(path, &(HfCondition){event, hazard}, 1);
  return TRUE;
}

/* Each ends when little is left to find, after `effort` steps, or with the budget. Unless the
 * budget ends it, the result is always the same. */
HfCutSets *hf_find_cut_sets(HfStructure *structure, guint group, double effort,
                            const HfBudget *budget);
HfCutSets *hf_find_path_sets(HfStructure *structure, double effort, const HfBudget *budget);
