/* What exact answers and bounds with risks share. */
#pragma once

#include "engine/program/folding.h"
#include "engine/program/risk-solver.h"
#include "engine/program/unions.h"

struct HfRiskSolver {
  HfFolding *folding; /* NULL without risks */
  HfSolver *plain;    /* for the network alone */
  /* The others are for risks that do not fold. */
  HfRiskMethod method;
  HfSolver *carrying; /* or NULL */
  HfUnions *unions;   /* all of them, or NULL */
  double union_cost;  /* the seconds for one */
};
