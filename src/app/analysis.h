/* The live answer: the analysis of a document, begun afresh after each edit that matters.
 *
 * Signals, without arguments: `what-if-changed`, `progress`, and `changed` for anything else. */
#pragma once

#include "app/document.h"
#include "app/what-if.h"

#define HF_TYPE_ANALYSIS (hf_analysis_get_type())
G_DECLARE_FINAL_TYPE(HfAnalysis, hf_analysis, HF, ANALYSIS, GObject)

HfAnalysis *hf_analysis_new(HfDocument *document);

/* The newest result, which may be interim or stale, or NULL. */
const HfResult *hf_analysis_result(HfAnalysis *self);
/* The snapshot that it belongs to: the document's own unless the result is stale. */
const HfModel *hf_analysis_model(HfAnalysis *self);
/* Whether the model, the strategy or the options have changed since. */
gboolean hf_analysis_is_stale(HfAnalysis *self);
gboolean hf_analysis_is_running(HfAnalysis *self);
double hf_analysis_progress(HfAnalysis *self);
/* Why the last run gave no result, or NULL. */
const GError *hf_analysis_error(HfAnalysis *self);
/* The HfProblem that were last found, never NULL. A culprit is in the document's snapshot, or is
 * HF_NO_KEY. */
const GArray *hf_analysis_problems(HfAnalysis *self);

/* The same analysis with what the document has taken down. */
HfWhatIf *hf_analysis_what_if(HfAnalysis *self);

/* With the document's strategy filled in. */
HfOptions hf_analysis_options(HfAnalysis *self);
/* Takes all but `strategy`, `importance` and `at`, and starts again. */
void hf_analysis_set_options(HfAnalysis *self, const HfOptions *options);
/* Results have importance while more calls have said TRUE than FALSE. */
void hf_analysis_want_importance(HfAnalysis *self, gboolean wanted);

/* Ends the run with what it has. */
void hf_analysis_stop(HfAnalysis *self);
void hf_analysis_restart(HfAnalysis *self);
