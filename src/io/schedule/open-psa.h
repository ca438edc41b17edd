/* A schedule as a fault tree in the Open-PSA Model Exchange Format. */
#pragma once

#include "model/model.h"

/* Its top event, "schedule-fails", has the schedule's unreliability. The model has no problems.
 * Names in the tree number the tasks and processors from 1; labels give their ids. */
char *hf_open_psa_write(const HfModel *model);
