/* What `analyze` prints beside a result: cut sets, sums of importance, and what is lost when
 * elements are taken down. */
#pragma once

#include "cli/output.h"
#include "engine/cut-list.h"
#include "engine/importance-sums.h"

void hf_json_cut_sets(JsonBuilder *json, const HfModel *model, const HfCutList *list,
                      const HfResult *result);
void hf_print_cut_sets(const HfModel *model, const HfCutList *list, const HfResult *result);

void hf_json_importance_sums(JsonBuilder *json, const HfModel *model, const GArray *sums);
void hf_print_importance_sums(const GArray *sums);

void hf_json_losses(JsonBuilder *json, const HfModel *model, const HfLosses *losses);
void hf_print_losses(const HfModel *model, const HfLosses *losses);
