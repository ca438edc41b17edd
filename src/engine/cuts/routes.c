#include "engine/cuts/routes.h"

#include <string.h>

HfRouter hf_router_new(const HfGraph *graph, const HfLife *lives, const guint *events,
                       HfStructure *structure)
{
  gsize n = graph->n_vertices + 1;
  HfRouter router = {
      graph, lives, events, structure, .queue = g_new(guint, n), .back = g_new(HfArc, n)};
  memset(router.back, 0xff, n * sizeof(HfArc));
  return router;
}

void hf_router_set_risks(HfRouter *router, const HfRiskIndex *index, const HfLife *lives,
                         const guint *events)
{
  router->risks = index->n_risks > 0 ? index : NULL;
  router->risk_lives = lives;
  router->risk_events = events;
  g_free(router->risk_places);
  router->risk_places = g_new0(guint, index->n_risks + 1);
}

void hf_router_clear(HfRouter *router)
{
  g_free(router->queue);
  g_free(router->back);
  g_free(router->risk_places);
}

static inline guint event_of_risk(const HfRouter *router, guint risk)
{
  return router->risk_events ? router->risk_events[risk] : router->risks->n_others + risk;
}

static gboolean risks_live_until(const HfRouter *router, guint element, double time,
                                 const double *strikes)
{
  const HfRiskIndex *index = router->risks;
  router->structure->steps += index->first_risk[element + 1] - index->first_risk[element];
  for (guint i = index->first_risk[element]; i < index->first_risk[element + 1]; i++) {
    guint risk = index->risks[i], event = event_of_risk(router, risk);

    if (event != HF_NO_INDEX && strikes[event] <= hf_life_hazard(router->risk_lives[risk], 0, time))
      return FALSE;
  }
  return TRUE;
}

/* They are known to live. */
static void append_risks(const HfRouter *router, guint element, double time, GArray *path)
{
  const HfRiskIndex *index = router->risks;
  for (guint i = index->first_risk[element]; i < index->first_risk[element + 1]; i++) {
    guint risk = index->risks[i], *place = &router->risk_places[risk];
    HfCondition condition = {event_of_risk(router, risk),
                             hf_life_hazard(router->risk_lives[risk], 0, time)};
    if (condition.event == HF_NO_INDEX || condition.hazard == 0 ||
        (*place < path->len && hf_condition_at(path, *place)->event == condition.event &&
         hf_condition_at(path, *place)->hazard >= condition.hazard))
      continue;
    *place = path->len;
    g_array_append_val(path, condition);
  }
}

static inline gboolean lives_until(const HfRouter *router, guint element, double time,
                                   const double *strikes)
{
  guint event = router->events ? router->events[element] : element;
  return (event == HF_NO_INDEX ||
          strikes[event] > hf_life_hazard(router->lives[element], 0, time)) &&
         (!router->risks || risks_live_until(router, element, time, strikes));
}

gboolean hf_router_add(const HfRouter *router, guint element, double time, const double *strikes,
                       GArray *path)
{
  guint event = router->events ? router->events[element] : element;
  if (router->risks && !risks_live_until(router, element, time, strikes))
    return FALSE;
  if (event != HF_NO_INDEX &&
      !hf_path_add(path, strikes, event, hf_life_hazard(router->lives[element], 0, time)))
    return FALSE;
  if (router->risks)
    append_risks(router, element, time, path);
  return TRUE;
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
