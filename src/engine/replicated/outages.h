/* Histories of the network: which nodes, links and risks fail, when, and when that cuts each
 * server off. */
#pragma once

#include "engine/replicated/lanes.h"
#include "engine/replicated/system.h"
#include "engine/sampling/proposal.h"

/* A span of the life of a node, link or risk. Each begins where the one before ends. */
typedef struct {
  guint element; /* as hf_system_event() numbers them */
  HfLife life;
} HfSpan;

typedef struct {
  const HfSystem *system;
  guint count;
  HfSpan *items;        /* those of one element together, earliest first */
  HfProposal *proposal; /* over the spans */
} HfSpans;

/* It covers the times at which a failure can matter to the copies, or to any copies if NULL. */
HfSpans *hf_spans_new(const HfSystem *system, const HfCopyList *copies);
void hf_spans_free(HfSpans *spans);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSpans, hf_spans_free)

typedef struct {
  const HfSpans *spans;
  HfDraw failures[HF_LANES]; /* spans, with the lane's weight */
  guint32 keys[HF_LANES];    /* of the lane's own random numbers */
  HfLanes *life;             /* of each node, link and risk; infinite if it outlives its spans */
  HfLanes *up;               /* until when each node and link is, given its risks; or NULL */
  HfLanes *reach;            /* until when each node has a path */
  HfLanes *cut;              /* the same for each server */
} HfOutages;

gsize hf_outages_bytes(const HfSpans *spans);
HfOutages *hf_outages_new(const HfSpans *spans);
void hf_outages_free(HfOutages *outages);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfOutages, hf_outages_free)

void hf_outages_draw(HfOutages *outages, HfRandom *random);
/* Finds `cut` after a change to `life`. */
void hf_outages_spread(HfOutages *outages);
