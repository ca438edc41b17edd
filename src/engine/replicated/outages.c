#include "engine/replicated/outages.h"

#include <string.h>

#include "engine/parallel.h"

#define MOST_SPANS 6

/* For each node, link and risk, the last time at which a copy may need it. */
static double *find_horizons(const HfSystem *system, const HfCopyList *copies, double greatest)
{
  double *horizon = g_new0(double, hf_system_n_network_events(system));
  const HfRiskIndex *index = system->risk_index;

  if (!copies || !hf_copy_list_on_tree(system, copies)) {
    for (guint i = 0; i < hf_system_n_network_events(system); i++)
      horizon[i] = greatest;
    return horizon;
  }

  g_autofree double *finish = g_new(double, system->n_tasks);
  hf_copy_list_time(system, copies, HF_SLOWEST_COPIES, finish);
  for (guint task = 0; task < system->n_tasks; task++) {
    double start = hf_system_start(system, task, finish);
    for (guint i = copies->first[task]; i < copies->first[task + 1]; i++) {
      const HfSystemServer *server = &system->servers[copies->servers[i]];
      horizon[server->node] =
          fmax(horizon[server->node], start + system->tasks[task].work / server->speed);
    }
  }
  for (guint i = system->n_nodes - 1; i > 0; i--) {
    const HfSystemNode *node = &system->nodes[i];
    horizon[system->n_nodes + node->uplink] = horizon[i];
    horizon[node->parent] = fmax(horizon[node->parent], horizon[i]);
  }
  for (guint risk = 0; risk < system->n_risks; risk++)
    for (guint i = index->first_member[risk]; i < index->first_member[risk + 1]; i++)
      horizon[index->n_others + risk] =
          fmax(horizon[index->n_others + risk], horizon[index->members[i]]);
  return horizon;
}

typedef struct {
  double least, greatest;
} TimeRange;

static TimeRange completion_times(const HfSystem *system, const HfCopyList *copies)
{
  if (copies)
    return (TimeRange){hf_copy_list_time(system, copies, HF_FASTEST_COPIES, NULL),
                       hf_copy_list_time(system, copies, HF_SLOWEST_COPIES, NULL)};

  g_autofree guint *first = g_new0(guint, system->n_tasks + 1);
  double least = hf_copy_list_time(system, &(HfCopyList){first, first}, HF_FASTEST_COPIES, NULL);
  return (TimeRange){least, least * system->servers[0].speed /
                                system->servers[system->n_servers - 1].speed};
}

HfSpans *hf_spans_new(const HfSystem *system, const HfCopyList *copies)
{
  HfSpans *spans = g_new0(HfSpans, 1);
  guint n_elements = hf_system_n_network_events(system);
  TimeRange times = completion_times(system, copies);
  g_autofree double *horizon = find_horizons(system, copies, times.greatest);
  g_autofree double *hazards = g_new(double, (gsize)n_elements *MOST_SPANS);
  g_autofree guint *events = g_new(guint, (gsize)n_elements * MOST_SPANS);
  /* Where slow copies stretch the horizon, early failures would otherwise seldom be drawn. */
  double stretch = fmax(4, pow(times.greatest / times.least, 1.0 / (MOST_SPANS - 1)));

  spans->system = system;
  spans->items = g_new(HfSpan, (gsize)n_elements * MOST_SPANS);
  for (guint i = 0; i < n_elements; i++) {
    HfLife life = hf_system_event(system, i).life;
    guint event = spans->count;
    double from = 0, to = times.least;
    for (guint span = 1; life.rate > 0 && from < horizon[i]; span++) {
      if (span == MOST_SPANS || 2 * to > horizon[i])
        to = horizon[i];
      hazards[spans->count] = hf_life_hazard(life, from, to);
      events[spans->count] = event;
      spans->items[spans->count++] = (HfSpan){i, life};
      from = to;
      to *= stretch;
    }
  }
  spans->proposal = hf_proposal_new(hazards, events, spans->count);
  return spans;
}

void hf_spans_free(HfSpans *spans)
{
  hf_proposal_free(spans->proposal);
  g_free(spans->items);
  g_free(spans);
}

gsize hf_outages_bytes(const HfSpans *spans)
{
  const HfSystem *system = spans->system;
  gsize lives = (gsize)hf_system_n_network_events(system) * (system->n_risks > 0 ? 2 : 1);
  return (lives + system->n_nodes + system->n_servers) * sizeof(HfLanes) +
         (gsize)spans->count * HF_LANES * (sizeof(guint) + sizeof(double) + sizeof(HfCondition));
}

HfOutages *hf_outages_new(const HfSpans *spans)
{
  const HfSystem *system = spans->system;
  HfOutages *outages = g_new0(HfOutages, 1);

  outages->spans = spans;
  HF_EACH_LANE(lane)
    outages->failures[lane] = hf_draw_new(spans->count);
  outages->life = hf_lanes_new(hf_system_n_network_events(system));
  if (system->n_risks > 0)
    outages->up = hf_lanes_new(system->n_nodes + system->n_links);
  outages->reach = hf_lanes_new(system->n_nodes);
  outages->cut = hf_lanes_new(system->n_servers);
  for (guint i = 0; i < hf_system_n_network_events(system); i++)
    HF_EACH_LANE(lane)
      outages->life[i].at[lane] = INFINITY;
  return outages;
}

void hf_outages_free(HfOutages *outages)
{
  HF_EACH_LANE(lane)
    hf_draw_clear(&outages->failures[lane]);
  g_aligned_free(outages->life);
  g_aligned_free(outages->up);
  g_aligned_free(outages->reach);
  g_aligned_free(outages->cut);
  g_free(outages);
}

void hf_outages_draw(HfOutages *outages, HfRandom *random)
{
  const HfSpan *spans = outages->spans->items;

  HF_EACH_LANE(lane) {
    HfDraw *failures = &outages->failures[lane];
    for (guint i = 0; i < failures->count; i++)
      outages->life[spans[failures->spans[i]].element].at[lane] = INFINITY;

    hf_proposal_draw(outages->spans->proposal, random, failures);
    /* Backwards, so that an element's earliest failure is the one that stays. */
    for (guint i = failures->count; i-- > 0;) {
      const HfSpan *span = &spans[failures->spans[i]];
      outages->life[span->element].at[lane] =
          hf_life_time_at(span->life, failures->strikes[i].hazard);
    }
    outages->keys[lane] = (guint32)hf_random_bits(random);
  }
  hf_outages_spread(outages);
}

/* Lets a node be reached over one more link. Returns whether that helped in any lane. */
HF_ALWAYS_INLINE gboolean extend(HfLanes *restrict reach, const HfLanes *restrict life,
                                 const HfLanes *restrict link, const HfLanes *restrict neighbour)
{
  gint64 helped = 0;
  HF_EACH_LANE(lane) {
    double way = MIN(link->at[lane], neighbour->at[lane]);
    way = MIN(way, life->at[lane]);
    helped |= way > reach->at[lane] ? 1 : 0;
    reach->at[lane] = MAX(way, reach->at[lane]);
  }
  return helped != 0;
}

/* A node is reached as long as the path to it that lives longest. */
HF_VECTORIZED
static void spread(const HfSystem *system, const HfLanes *life, HfLanes *reach, HfLanes *cut)
{
  const HfLanes *link_life = life + system->n_nodes;

  reach[0] = life[0];
  for (guint i = 1; i < system->n_nodes; i++) {
    HfLanes own = {0};
    extend(&own, &life[i], &link_life[system->nodes[i].uplink], &reach[system->nodes[i].parent]);
    reach[i] = own;
  }
  for (gboolean changed = !system->is_tree; changed;) {
    changed = FALSE;
    for (guint i = system->n_links; i-- > 0;) {
      const HfSystemLink *link = &system->links[i];
      changed |= extend(&reach[link->from], &life[link->from], &link_life[i], &reach[link->to]);
    }
    for (guint i = 0; i < system->n_links; i++) {
      const HfSystemLink *link = &system->links[i];
      changed |= extend(&reach[link->to], &life[link->to], &link_life[i], &reach[link->from]);
    }
  }
  for (guint i = 0; i < system->n_servers; i++)
    cut[i] = reach[system->servers[i].node];
}

/* A node or link is up until it fails, or one of its risks strikes. */
HF_VECTORIZED
static void strike_members(const HfRiskIndex *index, const HfLanes *restrict life,
                           HfLanes *restrict up)
{
  memcpy(up, life, index->n_others * sizeof *up);
  for (guint risk = 0; risk < index->n_risks; risk++) {
    const HfLanes *strike = &life[index->n_others + risk];
    gint64 any = 0;
    HF_EACH_LANE(lane)
      any |= strike->at[lane] < (double)INFINITY ? 1 : 0;
    for (guint i = index->first_member[risk]; any && i < index->first_member[risk + 1]; i++) {
      HfLanes *member = &up[index->members[i]];
      HF_EACH_LANE(lane)
        member->at[lane] = MIN(member->at[lane], strike->at[lane]);
    }
  }
}

void hf_outages_spread(HfOutages *outages)
{
  const HfSystem *system = outages->spans->system;

  if (outages->up)
    strike_members(system->risk_index, outages->life, outages->up);
  spread(system, outages->up ? outages->up : outages->life, outages->reach, outages->cut);
}
