/* Routes through a network of which some nodes and links have failed, for a structure's paths. */
#pragma once

#include "engine/cuts/search.h"
#include "engine/events.h"
#include "model/graph.h"
#include "model/life.h"

/* The arrays of elements have the nodes first, then the links. */
typedef struct {
  const HfGraph *graph;
  const HfLife *lives;
  const guint *events; /* of each element that can fail; NULL where they are numbered alike */
  HfStructure *structure;
  guint *queue;
  HfArc *back;              /* for each node: whence it was reached, with the link as an element */
  const HfRiskIndex *risks; /* or NULL */
  const HfLife *risk_lives;
  const guint *risk_events;
  guint *risk_places; /* where on a path each risk was put last */
} HfRouter;

HfRouter hf_router_new(const HfGraph *graph, const HfLife *lives, const guint *events,
                       HfStructure *structure);
/* From now on an element lives only while its risks do, and they join its path: each once, unless
 * it must live longer later on. Of the index, only the risks of each element are read. `lives` and
 * `events` are by risk; an event may be HF_NO_INDEX, and NULL stands for the index's numbering. All
 * three must outlive the router. */
void hf_router_set_risks(HfRouter *router, const HfRiskIndex *index, const HfLife *lives,
                         const guint *events);
void hf_router_clear(HfRouter *router);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HfRouter, hf_router_clear)

/* As hf_path_add(), for an element that must live until `time`, and for its risks. If it does not,
 * the path is left as it was. */
gboolean hf_router_add(const HfRouter *router, guint element, double time, const double *strikes,
                       GArray *path);

typedef struct {
  const guint *starts;
  guint n_starts;
  /* It ends at any node that is marked and numbered below `end`; without marks, at `end`. */
  const guint8 *marks;
  guint end;
  double time;
} HfRoute;

/* Adds a shortest live route, without the node at its end. Breadth first: O(nodes + links), and
 * less where the route is short. */
gboolean hf_router_find(HfRouter *router, const HfRoute *route, const double *strikes,
                        GArray *path);
