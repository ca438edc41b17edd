#include "support/support.h"

#include "model/edit.h"
#include "model/placement.h"
#include "model/risks.h"

enum { MAX_RACKS = 4, MAX_SERVERS = 12, MAX_TASKS = 5 };

typedef struct {
  HfModel *model;
  guint n_tasks, n_servers;
  HfKey servers[MAX_SERVERS];
  guint rack[MAX_SERVERS], cores[MAX_SERVERS];
} Cluster;

static HfNode *add_node(HfModel *model, HfRole role, HfKey parent)
{
  HfNode *node = (HfNode *)hf_model_add_named(model, HF_TAG_NODE, NULL);

  node->role = role;
  if (parent) {
    HfLink *link = (HfLink *)hf_model_add_named(model, HF_TAG_LINK, NULL);
    link->from = parent;
    link->to = node->base.key;
  }
  return node;
}

static Cluster random_cluster(GRand *random)
{
  Cluster cluster = {.model = hf_model_new(HF_KIND_REPLICATED),
                     .n_tasks = g_rand_int_range(random, 1, MAX_TASKS + 1),
                     .n_servers = g_rand_int_range(random, 1, MAX_SERVERS + 1)};
  HfKey switches[MAX_RACKS + 1] = {add_node(cluster.model, HF_ROLE_CONTROL, HF_NO_KEY)->base.key};

  for (guint i = 1; i <= MAX_RACKS; i++)
    switches[i] =
        add_node(cluster.model, HF_ROLE_SWITCH, switches[g_rand_int_range(random, 0, i)])->base.key;
  for (guint i = 0; i < cluster.n_servers; i++) {
    cluster.rack[i] = g_rand_int_range(random, 0, MAX_RACKS);
    HfNode *server = add_node(cluster.model, HF_ROLE_SERVER, switches[cluster.rack[i] + 1]);
    cluster.servers[i] = server->base.key;
    cluster.cores[i] = g_rand_int_range(random, 0, 7);
    server->cores = 2 * cluster.cores[i];
    server->utilization = 0.5;
  }
  add_node(cluster.model, HF_ROLE_SERVER, HF_NO_KEY); /* cut off, and so never used */
  for (guint i = 0; i < cluster.n_tasks; i++)
    hf_model_add_named(cluster.model, HF_TAG_TASK, NULL);
  return cluster;
}

/* The most copies in all, if no rack has more than `per_rack` of one task. */
static guint room(const Cluster *cluster, guint per_rack)
{
  guint racks[MAX_RACKS] = {0}, total = 0;

  for (guint i = 0; i < cluster->n_servers; i++)
    racks[cluster->rack[i]] += MIN(cluster->cores[i], cluster->n_tasks);
  for (guint i = 0; i < MAX_RACKS; i++)
    total += MIN(racks[i], per_rack * cluster->n_tasks);
  return total;
}

static void check_copies(const Cluster *cluster, guint n_copies)
{
  guint load[MAX_SERVERS] = {0}, copies[MAX_TASKS] = {0}, per_rack = 1;
  guint on_server[MAX_TASKS][MAX_SERVERS] = {{0}}, in_rack[MAX_TASKS][MAX_RACKS] = {{0}};

  while (room(cluster, per_rack) < n_copies * cluster->n_tasks)
    per_rack++;
  for (guint i = 0; i < hf_model_count(cluster->model, HF_TAG_COPY); i++) {
    const HfCopy *copy = hf_model_copy_at(cluster->model, i);
    guint task = hf_model_index(cluster->model, copy->task), server = 0;
    while (server < cluster->n_servers && cluster->servers[server] != copy->node)
      server++;
    g_assert_cmpuint(server, <, cluster->n_servers);
    g_assert_cmpuint(++load[server], <=, cluster->cores[server]);
    g_assert_cmpuint(++on_server[task][server], ==, 1);
    g_assert_cmpuint(++in_rack[task][cluster->rack[server]], <=, per_rack);
    copies[task]++;
  }
  for (guint task = 0; task < cluster->n_tasks; task++)
    g_assert_cmpuint(copies[task], ==, n_copies);
}

static void test_random_clusters(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(2);

  for (guint i = 0; i < 500; i++) {
    Cluster cluster = random_cluster(random);
    g_autoptr(HfModel) model = cluster.model;
    HfKey strategy = hf_model_add_named(model, HF_TAG_STRATEGY, NULL)->key;
    guint most = room(&cluster, MAX_SERVERS) / cluster.n_tasks;
    g_assert_cmpuint(hf_placement_most_copies(model), ==, most);
    for (guint n_copies = 1; n_copies <= most; n_copies++) {
      g_assert_true(hf_placement_spread(model, strategy, n_copies, NULL));
      check_copies(&cluster, n_copies);
    }
    g_assert_false(hf_placement_spread(model, strategy, most + 1, NULL));
    check_copies(&cluster, most);
  }
}

/* Racks of equal size, and a risk for each position in a rack: on the servers, or on their links.
 */
static Cluster grid_cluster(guint n_racks, guint n_positions, guint n_tasks, guint cores)
{
  Cluster cluster = {.model = hf_model_new(HF_KIND_REPLICATED), .n_tasks = n_tasks};
  HfModel *model = cluster.model;
  HfKey control = add_node(model, HF_ROLE_CONTROL, HF_NO_KEY)->base.key;

  for (guint i = 0; i < n_positions; i++)
    hf_risk_add(model, NULL, 0);
  for (guint rack = 0; rack < n_racks; rack++) {
    HfKey parent = add_node(model, HF_ROLE_SWITCH, control)->base.key;
    for (guint i = 0; i < n_positions; i++, cluster.n_servers++) {
      HfNode *server = add_node(model, HF_ROLE_SERVER, parent);
      HfKey link = hf_model_at(model, HF_TAG_LINK, hf_model_count(model, HF_TAG_LINK) - 1)->key;
      server->cores = cluster.cores[cluster.n_servers] = cores;
      cluster.servers[cluster.n_servers] = server->base.key;
      cluster.rack[cluster.n_servers] = rack;
      hf_risk_add_members(model, hf_model_at(model, HF_TAG_RISK, i)->key,
                          rack % 2 ? &link : &cluster.servers[cluster.n_servers], 1);
    }
  }
  for (guint i = 0; i < n_tasks; i++)
    hf_model_add_named(model, HF_TAG_TASK, NULL);
  return cluster;
}

static void test_risks_across_racks(void)
{
  for (guint i = 0; i < 40; i++) {
    guint n_copies = 2 + i % 2, n_positions = n_copies + i / 2 % 2, n_tasks = 1 + i / 4 % MAX_TASKS;
    guint cores = i < 20 ? MAX_TASKS : (n_tasks + n_positions - 1) / n_positions;
    Cluster cluster = grid_cluster(n_copies, n_positions, n_tasks, cores);
    g_autoptr(HfModel) model = cluster.model;
    HfKey strategy = hf_model_add_named(model, HF_TAG_STRATEGY, NULL)->key;
    guint in_risk[MAX_TASKS][MAX_SERVERS] = {{0}};

    g_assert_true(hf_placement_spread(model, strategy, n_copies, NULL));
    check_copies(&cluster, n_copies);
    for (guint j = 0; j < hf_model_count(model, HF_TAG_COPY); j++) {
      const HfCopy *copy = hf_model_copy_at(model, j);
      for (guint server = 0; server < cluster.n_servers; server++)
        if (cluster.servers[server] == copy->node)
          g_assert_cmpuint(++in_risk[hf_model_index(model, copy->task)][server % n_positions], ==,
                           1);
    }
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/placement/random-clusters", test_random_clusters);
  g_test_add_func("/placement/risks-across-racks", test_risks_across_racks);
  return g_test_run();
}
