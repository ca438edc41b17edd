/* The methods for distributed programs. What is compiled serves for any mission time. */
#pragma once

#include "engine/engine.h"
#include "engine/program/risk-solver.h"

/* Its questions are all programs together and then, if there are several, each. */
typedef struct {
  HfCompiled base;
  double time;
  gboolean each_program;  /* is wanted too, and not only all together */
  HfRiskSolver **solvers; /* for each question, made when first needed */
} HfMission;

static inline HfMission *hf_mission(const HfRun *run)
{
  return (HfMission *)run->compiled;
}

const HfRiskSolver *hf_mission_solver(const HfRun *run, guint question);

HfResult *hf_program_exact(const HfRun *run, GError **error);
HfResult *hf_program_bounds(const HfRun *run, GError **error);
HfResult *hf_program_paper(const HfRun *run, GError **error);
