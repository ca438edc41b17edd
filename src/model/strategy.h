/* Whole strategies of a replicated task. */
#pragma once

#include "model/model.h"

/* Adds a strategy with a new id and the copies of `original`, or none for HF_NO_KEY. */
HfKey hf_strategy_add(HfModel *model, HfKey original);
/* Moves a strategy to the front, where the default one stands. The others get new keys. */
void hf_strategy_make_default(HfModel *model, HfKey strategy);
