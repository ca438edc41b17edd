/* Single points of failure. */
#pragma once

#include "model/model.h"

/* The HfKey of each node, link and risk that can fail, and whose failure alone stops a program that
 * would otherwise run. The model may have problems. Linear in the size of the network, and that
 * again for each risk. */
GArray *hf_program_weak_points(const HfModel *model);
