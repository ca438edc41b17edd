/* A replicated task's workflow and network as plain arrays, apart from where the copies go. It is
 * immutable, and any number of threads may share it. */
#pragma once

#include "engine/events.h"
#include "model/graph.h"

typedef struct {
  HfKey key;
  gboolean ages;
  double work;
  HfLife life;
} HfSystemTask;

typedef struct {
  HfKey key;
  HfLife life;
  /* The next node and link on a shortest path to the control node; HF_NO_INDEX for that itself. */
  guint parent, uplink;
} HfSystemNode;

typedef struct {
  HfKey key;
  HfLife life;
  guint from, to; /* nodes; `from` is the lesser */
} HfSystemLink;

typedef struct {
  guint node;
  double speed;
  guint capacity;    /* HF_UNLIMITED_COPIES without `cores` */
  gboolean one_path; /* no cycle lies on its way to the control node */
  guint branch;      /* the nearest one on that way */
} HfSystemServer;

/* The tree of shortest paths with its runs of nodes and links joined, and without what never fails.
 * A server is cut off when its branch, or one above that, fails. Branch 0 is the root, of rate 0.
 *
 * A risk is part of a branch, unless the servers that it cuts off fit nowhere in the tree. Then it
 * is part of a *crossing*, which has the same type and hangs from the root. */
typedef struct {
  guint parent; /* less than its own index */
  guint n_laws;
  double rate;  /* of its parts that do not age */
  HfLife *laws; /* of the others */
} HfSystemBranch;

/* It has only what a path joins to the control node, which is node 0. */
typedef struct {
  guint n_tasks, n_nodes, n_links, n_risks, n_servers, n_branches, n_crossings;
  HfSystemTask *tasks; /* each after its predecessors */
  /* Those of task t are predecessors[first_predecessor[t]] up to first_predecessor[t + 1]. */
  guint *first_predecessor, *predecessors;
  HfSystemNode *nodes;     /* each after its parent */
  HfSystemLink *links;     /* by rising `from` */
  HfSystemServer *servers; /* fastest first */
  HfBasicEvent *risks;
  HfRiskIndex *risk_index;  /* of the nodes and links, as hf_system_event() numbers them */
  HfSystemBranch *branches; /* and after them the crossings, whose indices count on */
  /* Those of server s are crossings[first_crossing[s]] up to first_crossing[s + 1], rising. */
  guint *first_crossing, *crossings;
  guint most_crossings;  /* of one server */
  guint8 *crossing_sets; /* for hf_crossing_holds() */
  gboolean ages;         /* a task, branch or crossing does */
  gboolean is_tree;      /* every server has one path */
  double deadline;       /* NAN without one */
} HfSystem;

/* The model must have none of hf_replicated_find_base_problems(). */
HfSystem *hf_system_new(const HfModel *model);
/* The same for the copies of one strategy only. More risks may then fit into the tree. */
HfSystem *hf_system_new_for_strategy(const HfModel *model, HfKey strategy);
void hf_system_free(HfSystem *system);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfSystem, hf_system_free)

/* Its basic events in its own order: first those of the network, which are its nodes, links and
 * risks, and then its tasks. */
static inline guint hf_system_n_network_events(const HfSystem *system)
{
  return system->n_nodes + system->n_links + system->n_risks;
}

static inline guint hf_system_n_events(const HfSystem *system)
{
  return hf_system_n_network_events(system) + system->n_tasks;
}

HfBasicEvent hf_system_event(const HfSystem *system, guint event);

/* Of a set with a bit for each server. */
static inline gsize hf_system_set_bytes(const HfSystem *system)
{
  return system->n_servers / 8 + 1;
}

static inline gboolean hf_crossing_holds(const HfSystem *system, guint crossing, guint server)
{
  gsize set = (crossing - system->n_branches) * hf_system_set_bytes(system);
  return system->crossing_sets[set + server / 8] >> server % 8 & 1;
}

/* The most branches, the root aside, that any server hangs from. */
guint hf_system_depth(const HfSystem *system);

/* Where the copies are. Those of task t are on servers[first[t]] up to, but without,
 * servers[first[t + 1]]: indices of the system's servers, **rising**, and so fastest first. */
typedef struct {
  guint *first, *servers;
} HfCopyList;

/* The copies of a strategy, without any that are not on one of the system's servers. */
HfCopyList *hf_copy_list_new(const HfSystem *system, const HfModel *model, HfKey strategy);
void hf_copy_list_free(HfCopyList *copies);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HfCopyList, hf_copy_list_free)

/* The number of minimal task execution trees, the product of the numbers of copies. */
double hf_copy_list_trees(const HfSystem *system, const HfCopyList *copies);
/* Whether each copy has one path to the control node, as the exact methods need. */
gboolean hf_copy_list_on_tree(const HfSystem *system, const HfCopyList *copies);

typedef enum { HF_FASTEST_COPIES, HF_SLOWEST_COPIES } HfPace;

/* The completion time when each task's fastest, or slowest, copy wins. `finish`, unless NULL, gets
 * each task's own. */
double hf_copy_list_time(const HfSystem *system, const HfCopyList *copies, HfPace pace,
                         double *finish);

/* When a task starts, given the finishing times of those before it. */
static inline double hf_system_start(const HfSystem *system, guint task, const double *finish)
{
  double start = 0;
  for (guint i = system->first_predecessor[task]; i < system->first_predecessor[task + 1]; i++)
    start = MAX(start, finish[system->predecessors[i]]);
  return start;
}
