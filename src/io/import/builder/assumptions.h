/* The values that an import needs where files give none, and that the user may state instead. */
#pragma once

#include "model/number.h"

typedef enum {
  HF_ASSUME_SERVER_MTBF,
  HF_ASSUME_SWITCH_MTBF,
  HF_ASSUME_CONTROL_MTBF,
  HF_ASSUME_LINK_MTBF,
  HF_ASSUME_TASK_MTBF,
  HF_ASSUME_NODE_RELIABILITY,
  HF_ASSUME_LINK_RELIABILITY,
  HF_ASSUME_SPEED,
  HF_ASSUME_WORK,
  HF_ASSUME_MISSION_TIME,
  HF_ASSUME_RISK_MTBF,
  HF_ASSUME_RISK_RELIABILITY,
  HF_N_ASSUMPTIONS
} HfAssumption;

/* As the command line spells it, such as "server.mtbf". */
const char *hf_assumption_name(HfAssumption assumption);
/* Translated. */
const char *hf_assumption_label(HfAssumption assumption);
gboolean hf_assumption_find(const char *name, HfAssumption *assumption);

/* What the user typed for each; NULL for the default. */
typedef struct {
  const char *texts[HF_N_ASSUMPTIONS];
  HfDecimalMark mark;
} HfStatedValues;

/* How an import used one. */
typedef struct {
  guint count;           /* of the elements that the file gives no such value */
  char default_text[64]; /* what they get unless it is stated, for people */
} HfAssumptionUse;
