/* A model's network and workflow in the formats of other tools. Each function returns a whole file
 * of UTF-8 text, which imports to the same graph. */
#pragma once

#include "model/model.h"

/* The network, with its shared risks. */
char *hf_export_graphml(const HfModel *model);
/* The workflow. */
char *hf_export_dot(const HfModel *model);
char *hf_export_workflow_csv(const HfModel *model);
