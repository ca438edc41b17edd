/* One PDF file with a model, its inputs, its results and the method. */
#pragma once

#include "figure/catalog.h"

/* What stands for the report where a figure's name is asked for. */
#define HF_REPORT_NAME "report"

/* Runs the analysis unless `input` has a result that is enough. A model with problems is refused.
 */
GBytes *hf_report_render(const HfFigureInput *input, HfJob *job, GError **error);

/* How a result came about, as a line: the method, and the number of runs. */
char *hf_report_describe_run(const HfResult *result);
