/* What the mixture and its pilot share. */
#pragma once

#include "engine/sampling/proposal.h"

typedef enum {
  HF_LAW_SCALED,   /* all hazards in proportion, for two strikes a run */
  HF_LAW_BALANCED, /* two strikes a run, each as likely as any other */
  HF_LAW_DEEP,     /* five, for systems that outlive several */
  HF_LAW_LEARNED,
  HF_LAW_TRUE,
  HF_N_LAWS
} HfLaw;

/* A law, which is taken given at least one strike, or a kind of forced sets. */
typedef struct {
  double *cumulative; /* of a law: the sum of its hazards before each span, and of all */
  double any;         /* its probability of at least one strike */
  double shift;       /* the true sum of the hazards less its own */
  HfCutSets *sets;
  double share; /* of the draws */
  double credit;
} HfMixturePart;

typedef struct {
  double hazard, before; /* its own, and that of its event's earlier spans */
  guint event;
  double struck, missed; /* the credit of its strikes, and of the hazard that they cut off */
} HfSpanRecord;

/* For each raised law, the logarithm of a strike's ratio is offset + slope × within. */
typedef struct {
  double offset[HF_LAW_TRUE], slope[HF_LAW_TRUE];
} HfTilt;

struct HfProposal {
  guint n;
  HfSpanRecord *spans;
  HfTilt *tilts;
  double quiet, quiet_share;
  HfMixturePart *parts; /* the laws, then the sets */
  guint n_parts;
  HfChance seen; /* by the pilot */
  gboolean seeks_success;
  double quiet_credit, credit;
  double concentration; /* the sum of the squares of the draws' shares of the credit */
  /* The same, were the sets left out. */
  double concentration_without;
  double heaviest_cut;
  double cut_doubt, path_doubt;
  gboolean cannot_fail;
};

void hf_proposal_set_law(HfProposal *proposal, HfLaw which, const double *hazards);
/* The sets start with as much as the laws. Half of each share stays, and half follows the credit.
 */
void hf_proposal_set_shares(HfProposal *proposal, double quiet_share);
/* How much likelier than in truth a part of the mixture makes the draw, times its share. */
double hf_proposal_density(const HfProposal *proposal, guint index, const HfDraw *draw);
