/* ENF (Ke and Wang): the network is decomposed on the links that leave the program's node, and each
 * working link is contracted into that source, until the source holds all files or is cut off. */
#pragma once

#include "engine/budget.h"
#include "model/chance.h"

typedef enum { HF_BRANCH_OPEN, HF_BRANCH_RUNS, HF_BRANCH_FAILS } HfBranchEnd;

/* A subnetwork, and the event that leads to it from its parent: the links of its earlier siblings
 * are cut, and its own is contracted. A link counts as cut also when its far node is dead. */
typedef struct {
  guint parent; /* HF_NO_INDEX for the whole network */
  guint depth;
  HfKey link, node;   /* contracted; for the whole network, only the program's node */
  double probability; /* the paper's REL: given that the mandatory nodes are alive */
  HfBranchEnd end;
} HfBranch;

typedef struct {
  HfChance chance;
  double mandatory;    /* the chance that all mandatory nodes are alive */
  guint64 subnetworks; /* all that were generated, the whole network among them */
} HfEnfResult;

/* Fails with HF_ERROR_UNSUPPORTED unless there is one program, on one node, and no risk. */
gboolean hf_enf_applies(const HfModel *model, GError **error);

/* `tree`, if not NULL, gets each HfBranch in depth-first order. */
gboolean hf_enf(const HfModel *model, double mission_time, guint64 max_subnetworks,
                const HfBudget *budget, HfEnfResult *result, GArray *tree, GError **error);
