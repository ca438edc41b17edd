#pragma once

#include "engine/job.h"
#include "engine/schedule/builder/plan.h"

/* One pass of list scheduling, which fills in the plan's results. Cancelling leaves them partial.
 */
void hf_list_schedule(HfListPlan *plan, const HfJob *job);
