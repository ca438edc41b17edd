/* The diagram of units, versions and voter. */
#pragma once

#include "figure/figure.h"
#include "model/model.h"

/* Any draft will do. Its table has a row for each unit, each version, the voter and each risk. */
HfFigure *hf_nversion_diagram_new(const HfModel *model);
