/* Finding the vertex of a workflow that a run record belongs to. */
#pragma once

#include "io/import/parsed-graph.h"

#define HF_SEVERAL_VERTICES (HF_NO_VERTEX - 1)

typedef struct HfProcessIndex HfProcessIndex;

/* `workflow` must outlive it. */
HfProcessIndex *hf_process_index_new(const HfParsedGraph *workflow);
void hf_process_index_free(HfProcessIndex *index);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfProcessIndex, hf_process_index_free)

/* Both give a vertex, HF_NO_VERTEX or HF_SEVERAL_VERTICES. Either the record or the workflow may
 * leave out the first parts of a name such as SAREK:ALIGN:BWA. */
guint hf_process_index_find(HfProcessIndex *index, const char *process);
/* Of a job in an array, the array's id counts too. */
guint hf_process_index_find_job(const HfProcessIndex *index, const char *job_id);

/* What a vertex of a workflow runs: its name in full. */
const char *hf_process_name(const HfParsedVertex *vertex);
