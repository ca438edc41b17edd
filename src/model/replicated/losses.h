/* What the kind loses when elements are taken down: see HfKindInfo. */
#pragma once

#include "model/what-if.h"

void hf_replicated_find_losses(const HfModel *model, HfKey strategy, HfLosses *losses);
void hf_replicated_take_down(HfModel *model, const HfLosses *losses);
