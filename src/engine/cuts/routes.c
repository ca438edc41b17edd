#include "engine/cuts/routes.h"

#include <string.h>

HfRouter hf_router_new(const HfGraph *graph, const HfLife *lives, const guint *events,
                       HfStructure *structure)
{
  gsize n = graph->n_vertices + 1;
  HfRouter router = {graph, lives, events, structure, g_new(guint, n), g_new(HfArc, n)};
  memset(router.back, 0xff, n * sizeof(HfArc));
  return router;
}

void hf_router_clear(HfRouter *router)
{
  g_free(router->queue);
  g_free(router->back);
}

static inline gboolean lives_until(const HfRouter *router, guint element, double time,
                                   const double *strikes)
{
  guint event = router->events ? router->events[element] : element;
  return event == HF_NO_INDEX || strikes[event] > hf_life_hazard(router->lives[element], 0, time);
}

gboolean hf_router_add(const HfRouter *router, guint element, double time, const double *strikes,
                       GArray *path)
{
  guint event = router->events ? router->events[element] : element;
  return event == HF_NO_INDEX ||
         hf_path_add(path, strikes, event, hf_life_hazard(router->lives[element], 0, time));
}

static gboolean is_end(const HfRoute *route, guint node)
{
  return route->marks ? route->marks[node] && node < route->end : node == route->end;
}

/* Returns whether the route ends there. */
static inline gboolean reach(HfRouter *router, const HfRoute *route, const double *strikes,
                             guint node, HfArc back, guint *length)
{
  if (!is_end(route, node) && !lives_until(router, node, route->time, strikes))
    return FALSE;
  router->back[node] = back;
  router->queue[(*length)++] = node;
  return is_end(route, node);
}

gboolean hf_router_find(HfRouter *router, const HfRoute *route, const double *strikes, GArray *path)
{
  const HfGraph *graph = router->graph;
  guint length = 0, steps = 0;
  gboolean found = FALSE;

  for (guint i = 0; i < route->n_starts && !found; i++)
    found = reach(router, route, strikes, route->starts[i], (HfArc){route->starts[i], 0}, &length);
  for (guint head = 0; head < length && !found; head++) {
    guint from = router->queue[head];
    for (guint a = graph->first[from]; a < graph->first[from + 1] && !found; a++, steps++) {
      guint node = graph->arcs[a].vertex, link = graph->n_vertices + graph->arcs[a].edge;
      found = router->back[node].vertex == HF_NO_INDEX &&
              lives_until(router, link, route->time, strikes) &&
              reach(router, route, strikes, node, (HfArc){from, link}, &length);
    }
  }
  for (guint node = found ? router->queue[length - 1] : 0;
       found && router->back[node].vertex != node; node = router->back[node].vertex) {
    hf_router_add(router, router->back[node].edge, route->time, strikes, path);
    hf_router_add(router, router->back[node].vertex, route->time, strikes, path);
  }
  for (guint i = 0; i < length; i++)
    router->back[router->queue[i]].vertex = HF_NO_INDEX;
  router->structure->steps += steps + length;
  return found;
}
