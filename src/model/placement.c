/* Each server gets a quota of at most one copy for each task, and so does each rack if that is
 * possible. The quotas are laid end to end, rack by rack, and wrapped around the tasks
 * (McNaughton 1959), so no task meets a server or such a rack twice. Copies that
 * then share a risk are moved apart. */
#include "model/placement.h"

#include "model/error.h"
#include "model/graph.h"
#include "model/placement-risks.h"
#include "model/replicated/replicated.h"

#include <glib/gi18n.h>
#include <stdlib.h>

/* A place in the tree: a node, a rack, or the cores of one server. */
typedef struct {
  guint parent;
  gboolean is_rack;
  HfKey server;
  double speed; /* of the fastest server below */
  guint64 own_room, room, quota, first_slot;
} Place;

static guint add_place(GArray *places, Place place)
{
  g_array_append_val(places, place);
  return places->len - 1;
}

/* The breadth-first tree from the control node. Parents come before their children. `uplinks`
 * is as in HfSpread, or NULL. */
static GArray *find_places(const HfModel *model, HfArc *uplinks)
{
  guint n_nodes = hf_model_count(model, HF_TAG_NODE), n_queued = 0;
  guint n_tasks = hf_model_count(model, HF_TAG_TASK);
  guint control = hf_model_index(model, hf_replicated_control(model));
  g_autoptr(HfGraph) network = hf_graph_network(model);
  g_autofree guint *queue = g_new(guint, n_nodes);
  g_autofree guint *place_of = g_new0(guint, n_nodes);
  GArray *places = g_array_new(FALSE, FALSE, sizeof(Place));

  for (guint i = 0; uplinks && i < n_nodes; i++)
    uplinks[i].vertex = HF_NO_INDEX;
  add_place(places, (Place){0});
  if (control != HF_NO_INDEX) {
    queue[n_queued++] = control;
    place_of[control] = add_place(places, (Place){0});
  }
  for (guint next = 0; next < n_queued; next++) {
    guint node = queue[next], rack = 0;
    for (guint arc = network->first[node]; arc < network->first[node + 1]; arc++) {
      guint child = network->arcs[arc].vertex;
      if (place_of[child])
        continue;
      queue[n_queued++] = child;
      if (uplinks)
        uplinks[child] = (HfArc){node, network->arcs[arc].edge};
      place_of[child] = add_place(places, (Place){.parent = place_of[node]});

      const HfNode *server = hf_model_node_at(model, child);
      if (server->role != HF_ROLE_SERVER)
        continue;
      /* Servers on the control node itself share nothing that the others do not need too. */
      if (!rack || next == 0)
        rack = add_place(places, (Place){.parent = place_of[node], .is_rack = TRUE});
      add_place(places, (Place){.parent = rack,
                                .server = server->base.key,
                                .speed = server->speed,
                                .own_room = MIN(hf_replicated_capacity(server), n_tasks)});
    }
  }
  return places;
}

/* Sets the room of each place when a rack takes at most `rack_limit`, and returns the whole. */
static guint64 measure_room(GArray *places, guint64 rack_limit)
{
  Place *all = &g_array_index(places, Place, 0);

  for (guint i = 0; i < places->len; i++)
    all[i].room = all[i].own_room;
  for (guint i = places->len - 1; i > 0; i--) {
    if (all[i].is_rack)
      all[i].room = MIN(all[i].room, rack_limit);
    all[all[i].parent].room += all[i].room;
    all[all[i].parent].speed = MAX(all[all[i].parent].speed, all[i].speed);
  }
  return all[0].room;
}

guint hf_placement_most_copies(const HfModel *model)
{
  guint n_tasks = hf_model_count(model, HF_TAG_TASK);
  g_autoptr(GArray) places = find_places(model, NULL);

  return n_tasks ? measure_room(places, G_MAXUINT64) / n_tasks : 0;
}

/* Siblings together. What an even split leaves over goes to the last: the roomiest and fastest. */
static int compare_places(const void *left, const void *right)
{
  const Place *a = *(const Place *const *)left, *b = *(const Place *const *)right;

  if (a->parent != b->parent)
    return a->parent < b->parent ? -1 : 1;
  if (a->room != b->room)
    return a->room < b->room ? -1 : 1;
  if (a->speed != b->speed)
    return a->speed < b->speed ? -1 : 1;
  return (a < b) - (a > b);
}

static void share_out(GArray *places, guint64 total)
{
  Place *all = &g_array_index(places, Place, 0);
  guint n = places->len - 1;
  g_autofree Place **order = g_new(Place *, n);

  for (guint i = 0; i < n; i++)
    order[i] = &all[i + 1];
  qsort(order, n, sizeof *order, compare_places);
  all[0].quota = total;
  for (guint first = 0, end = 0; first < n; first = end) {
    const Place *parent = &all[order[first]->parent];
    guint64 left = parent->quota;
    while (end < n && order[end]->parent == order[first]->parent)
      end++;
    for (guint i = first; i < end; i++) {
      order[i]->quota = MIN(order[i]->room, left / (end - i));
      left -= order[i]->quota;
      order[i]->first_slot = parent->first_slot + left;
    }
  }
}

static void add_copies(HfModel *model, HfKey strategy, const GArray *places, const HfArc *uplinks,
                       guint n_copies)
{
  guint64 n_tasks = hf_model_count(model, HF_TAG_TASK);
  g_autofree guint *slots = g_new0(guint, n_tasks * n_copies);
  g_autofree HfSpreadServer *servers = g_new0(HfSpreadServer, places->len);
  HfSpread spread = {servers, 0, (guint)n_tasks, n_copies, slots, uplinks};

  for (guint i = 0; i < places->len; i++) {
    const Place *place = &g_array_index(places, Place, i);
    if (place->own_room == 0)
      continue;
    for (guint64 slot = 0; slot < place->quota; slot++)
      slots[place->first_slot + slot] = spread.n_servers;
    servers[spread.n_servers++] =
        (HfSpreadServer){place->server, place->parent, place->own_room, place->quota};
  }
  hf_spread_avoid_risks(&spread, model);
  for (guint task = 0; task < n_tasks; task++) {
    for (guint i = 0; i < n_copies; i++) {
      HfCopy *copy = hf_model_add_copy(model, strategy);
      copy->task = hf_model_at(model, HF_TAG_TASK, task)->key;
      copy->node = servers[slots[i * n_tasks + task]].key;
    }
  }
}

gboolean hf_placement_spread(HfModel *model, HfKey strategy, guint n_copies, GError **error)
{
  guint64 n_tasks = hf_model_count(model, HF_TAG_TASK), total = n_tasks * n_copies;
  g_autofree HfArc *uplinks = g_new0(HfArc, hf_model_count(model, HF_TAG_NODE));
  g_autoptr(GArray) places = find_places(model, uplinks);
  guint64 room = measure_room(places, G_MAXUINT64);

  if (room < total) {
    guint most = room / n_tasks;
    if (!most)
      return hf_fail(error, HF_ERROR_INVALID,
                     _("The servers that the control node reaches have too few free cores for one "
                       "copy of each task"));
    return hf_fail(error, HF_ERROR_INVALID,
                   ngettext("The servers that the control node reaches have room for only %u copy "
                            "of each task",
                            "The servers that the control node reaches have room for only %u "
                            "copies of each task",
                            most),
                   most);
  }

  g_autoptr(GArray) old = hf_model_children(model, strategy);
  if (old->len)
    hf_model_remove(model, &g_array_index(old, HfKey, 0), old->len);
  if (!total)
    return TRUE;

  /* The fewest copies of one task that some rack has to take. */
  guint low = 1, high = n_copies;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (measure_room(places, middle * n_tasks) >= total)
      high = middle;
    else
      low = middle + 1;
  }
  measure_room(places, low * n_tasks);
  share_out(places, total);
  add_copies(model, strategy, places, uplinks, n_copies);
  return TRUE;
}
