/* The kind's static structure function, for its list of cut sets. */
#pragma once

#include "engine/cuts/static.h"

HfStaticLogic hf_schedule_static_logic(const HfModel *model, HfKey strategy);
