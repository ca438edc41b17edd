/* Force-directed layout: a spring joins two nodes, as long as the shortest path between them. The
 * springs are relaxed one at a time, in random order and ever more gently (stochastic gradient
 * descent on the stress; Zheng, Pawley and Goodman 2019). */
#include "engine/random.h"
#include "io/layout/drawing.h"
#include "model/editing/space.h"

#define ALL_PAIRS_LIMIT 1000
#define N_PIVOTS 40
#define N_NEAREST 24
#define N_ROUNDS 30
#define UNREACHED G_MAXUINT

typedef struct {
  guint a, b;
  float length;
} Spring;

typedef struct {
  const HfGraph *network;
  guint *distances, *queue;
  guint n_reached;
} BreadthFirstSearch;

/* Finds the distances from `start` to the nearest `limit` nodes, and to all of its neighbours. */
static void search_from(BreadthFirstSearch *search, guint start, guint limit)
{
  for (guint i = 0; i < search->n_reached; i++)
    search->distances[search->queue[i]] = UNREACHED;
  search->distances[start] = 0;
  search->queue[0] = start;
  search->n_reached = 1;
  for (guint i = 0; i < search->n_reached; i++) {
    guint node = search->queue[i];
    for (guint arc = search->network->first[node]; arc < search->network->first[node + 1]; arc++) {
      guint next = search->network->arcs[arc].vertex;
      if (i > 0 && search->n_reached >= limit)
        return;
      if (search->distances[next] == UNREACHED) {
        search->distances[next] = search->distances[node] + 1;
        search->queue[search->n_reached++] = next;
      }
    }
  }
}

/* Springs to all nodes from `first` on. Those out of reach keep a little beyond the farthest. */
static void add_springs_to_all(const BreadthFirstSearch *search, guint node, guint first,
                               GArray *springs)
{
  guint n = search->network->n_vertices;
  float apart = fmaxf(search->distances[search->queue[search->n_reached - 1]] * 0.6F + 1,
                      sqrtf((float)n) * 0.6F);
  for (guint other = first; other < n; other++) {
    guint distance = search->distances[other];
    Spring spring = {node, other, distance == UNREACHED ? apart : (float)distance};
    if (other != node)
      g_array_append_val(springs, spring);
  }
}

/* A large network gets springs only between near nodes and to a few pivots. */
static GArray *make_springs(const HfDrawing *drawing, const HfGraph *network)
{
  guint n = drawing->n;
  g_autofree guint *distances = g_new(guint, n);
  g_autofree guint *queue = g_new(guint, n);
  BreadthFirstSearch search = {network, distances, queue, 0};
  GArray *springs = g_array_new(FALSE, FALSE, sizeof(Spring));
  for (guint i = 0; i < n; i++)
    distances[i] = UNREACHED;
  for (guint node = 0; node < n && !g_cancellable_is_cancelled(drawing->cancellable); node++) {
    if (n <= ALL_PAIRS_LIMIT || node % (n / N_PIVOTS) == 0) {
      search_from(&search, node, n);
      add_springs_to_all(&search, node, n <= ALL_PAIRS_LIMIT ? node + 1 : 0, springs);
      continue;
    }
    search_from(&search, node, N_NEAREST);
    for (guint i = 1; i < search.n_reached; i++) {
      Spring spring = {node, queue[i], (float)distances[queue[i]]};
      g_array_append_val(springs, spring);
    }
  }
  return springs;
}

static void relax(HfDrawing *drawing, Spring *springs, guint n_springs)
{
  HfRandom random = hf_random_stream(1, 0);
  double longest = 1;
  for (guint i = 0; i < n_springs; i++)
    longest = fmax(longest, springs[i].length);
  for (guint i = 0; i < drawing->n; i++)
    drawing->spots[i] = (HfSpot){hf_random_uniform(&random), hf_random_uniform(&random)};

  const double first_step = 4 * longest * longest, last_step = 0.02;
  for (guint turn = 0; turn < N_ROUNDS && !g_cancellable_is_cancelled(drawing->cancellable);
       turn++) {
    double step = first_step * pow(last_step / first_step, turn / (N_ROUNDS - 1.0));
    for (guint i = 0; i < n_springs; i++) {
      guint pick = i + hf_random_below(&random, n_springs - i);
      Spring spring = springs[pick];
      springs[pick] = springs[i];
      springs[i] = spring;
      HfSpot *a = &drawing->spots[spring.a], *b = &drawing->spots[spring.b];
      double dx = a->x - b->x, dy = a->y - b->y, distance = sqrt(dx * dx + dy * dy) + 1e-9;
      double pull = MIN(1, step / (spring.length * spring.length));
      double share = pull * (distance - spring.length) / (2 * distance);
      *a = (HfSpot){a->x - share * dx, a->y - share * dy};
      *b = (HfSpot){b->x + share * dx, b->y + share * dy};
    }
  }
}

/* The turn that puts most links level or upright, which squares up grids. */
static double prevailing_angle(const HfDrawing *drawing, const HfGraph *network)
{
  double cosines = 0, sines = 0;
  for (guint node = 0; node < drawing->n; node++) {
    for (guint arc = network->first[node]; arc < network->first[node + 1]; arc++) {
      HfSpot a = drawing->spots[node], b = drawing->spots[network->arcs[arc].vertex];
      double angle = atan2(b.y - a.y, b.x - a.x);
      cosines += cos(4 * angle);
      sines += sin(4 * angle);
    }
  }
  return atan2(sines, cosines) / 4;
}

void hf_draw_springs(HfDrawing *drawing, const HfGraph *network)
{
  g_autoptr(GArray) springs = make_springs(drawing, network);
  relax(drawing, (Spring *)springs->data, springs->len);

  double angle = prevailing_angle(drawing, network), width = 0, height = 0;
  HfBox bounds = HF_BOX_EMPTY;
  for (guint i = 0; i < drawing->n; i++) {
    HfSpot spot = drawing->spots[i];
    spot = (HfSpot){spot.x * cos(angle) + spot.y * sin(angle),
                    spot.y * cos(angle) - spot.x * sin(angle)};
    drawing->spots[i] = spot;
    bounds = hf_box_union(bounds, hf_box_spanning(spot, spot));
    width += hf_box_width(drawing->shapes[i]) / drawing->n;
    height += hf_box_height(drawing->shapes[i]) / drawing->n;
  }

  /* Boxes are wide, so the long side goes upright. A dense network is a tight ball, and is blown up
   * to make room for its boxes and for the links between them. */
  gboolean turn = hf_box_width(bounds) > hf_box_height(bounds);
  double area = (hf_box_width(bounds) + 1) * (hf_box_height(bounds) + 1);
  double mean_degree = (double)network->first[drawing->n] / drawing->n;
  double scale = fmax(sqrt(1.5 * drawing->n / area), CLAMP(mean_degree / 3.6, 1, 3));
  g_autoptr(HfSpace) space = hf_space_new();
  for (guint i = 0; i < drawing->n && !g_cancellable_is_cancelled(drawing->cancellable); i++) {
    HfSpot spot = drawing->spots[i];
    HfSpot wanted = {hf_snap((turn ? spot.y : spot.x) * scale * (width + 50)),
                     hf_snap((turn ? spot.x : spot.y) * scale * (height + 60))};
    drawing->spots[i] = hf_space_claim(space, drawing->shapes[i], wanted);
  }
}
