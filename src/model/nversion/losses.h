/* What the kind loses when elements are taken down: see HfKindInfo. */
#pragma once

#include "model/what-if.h"

void hf_nversion_find_losses(const HfModel *model, HfKey strategy, HfLosses *losses);
void hf_nversion_take_down(HfModel *model, const HfLosses *losses);
