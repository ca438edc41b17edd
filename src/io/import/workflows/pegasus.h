/* What the XML and the YAML of Pegasus have in common. */
#pragma once

#include "io/import/parsed-graph.h"

/* The keys of profiles and metadata that hold a job's runtime in seconds, for hf_name_rank(). */
#define HF_PEGASUS_RUNTIME_KEYS "runtime job.runtime time"

/* Once all jobs and dependencies are read. */
void hf_pegasus_finish(HfParsedGraph *parsed, guint n_subworkflows);
