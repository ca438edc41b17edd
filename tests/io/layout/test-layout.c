#include <glib/gstdio.h>

#include "io/layout/drawing.h"
#include "io/layout/layout.h"
#include "model/editing/space.h"
#include "model/value.h"
#include "support/shapes.h"
#include "support/support.h"

/* Checks that every vertex has a place of its own, and returns the zoom at which all fit. */
static double assert_laid_out(const HfModel *model, HfPart part)
{
  HfTag tag = hf_part_vertex_tag(part);
  g_autoptr(HfSpace) space = hf_space_new();
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autofree HfBox *footprints = hf_part_footprints(model, part);
  g_assert_false(hf_layout_is_needed(model, part));
  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    const HfElement *vertex = hf_model_at(model, tag, i);
    HfBox box = hf_box_moved(footprints[i], vertex->x, vertex->y);
    hf_space_find(space, box, found);
    g_assert_cmpuint(found->len, ==, 0);
    hf_space_add(space, box);
  }
  HfBox bounds = hf_space_bounds(space);
  return fmin(HF_PANE_WIDTH / hf_box_width(bounds), HF_PANE_HEIGHT / hf_box_height(bounds));
}

static void assert_pointing_down(const HfModel *model, HfPart part)
{
  for (guint i = 0; i < hf_model_count(model, hf_part_edge_tag(part)); i++) {
    HfKey from, to;
    hf_edge_ends(hf_model_at(model, hf_part_edge_tag(part), i), &from, &to);
    g_assert_cmpfloat(hf_model_get(model, from)->y + 40, <, hf_model_get(model, to)->y);
  }
}

static HfModel *mosaic(guint n_images)
{
  HfModel *model = hf_shape_racks(4, 4);
  hf_shape_add_mosaic(model, n_images);
  return model;
}

static void check_mosaic(guint n_images, double least_zoom)
{
  g_autoptr(HfModel) model = mosaic(n_images);
  g_assert_true(hf_layout_complete(model, HF_PART_WORKFLOW, NULL, NULL));
  g_assert_cmpfloat(assert_laid_out(model, HF_PART_WORKFLOW), >, least_zoom);
  assert_pointing_down(model, HF_PART_WORKFLOW);
}

static void test_layers(void)
{
  check_mosaic(10, 0.6);
  check_mosaic(2000, 0.04);
}

static void test_graphviz_is_used(void)
{
  g_autoptr(HfModel) model = mosaic(4);
  g_autoptr(HfGraph) successors = hf_graph_successors(model);
  g_autofree HfBox *shapes = hf_part_footprints(model, HF_PART_WORKFLOW);
  g_autofree HfSpot *spots = g_new(HfSpot, successors->n_vertices);
  HfDrawing drawing = {model, successors->n_vertices, shapes, spots, NULL};
  g_assert_true(hf_draw_with_dot(&drawing, successors));
  g_assert_cmpfloat(spots[0].y, <, spots[drawing.n - 1].y);
}

/* Puts a script in the place of Graphviz, and returns the PATH to go back to. */
static char *replace_dot(const char *script)
{
  g_autofree char *path = hf_test_scratch_path("dot");
  g_autofree char *folder = g_path_get_dirname(path);
  char *old = g_strdup(g_getenv("PATH"));
  g_autofree char *search = g_strconcat(folder, ":", old, NULL);
  g_assert_true(g_file_set_contents(path, script, -1, NULL));
  g_assert_no_errno(g_chmod(path, 0700));
  g_setenv("PATH", search, TRUE);
  return old;
}

static void test_fallback(gconstpointer script)
{
  g_autofree char *old = replace_dot(script);
  check_mosaic(10, 0.6);
  g_setenv("PATH", old, TRUE);
}

static gpointer cancel_soon(gpointer cancellable)
{
  g_usleep(50 * G_TIME_SPAN_MILLISECOND);
  g_cancellable_cancel(cancellable);
  return NULL;
}

static void test_cancel(void)
{
  g_autofree char *old = replace_dot("#!/bin/sh\nexec sleep 600\n");
  g_autoptr(HfModel) model = mosaic(10);
  g_autoptr(HfModel) before = hf_model_copy(model);
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  g_autoptr(GError) error = NULL;
  GThread *thread = g_thread_new("cancel", cancel_soon, cancellable);
  g_assert_false(hf_layout_arrange(model, HF_PART_WORKFLOW, HF_LAYOUT_AUTO, cancellable, &error));
  g_thread_join(thread);
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
  g_assert_true(hf_model_equal(model, before));
  g_setenv("PATH", old, TRUE);
}

static void test_trees(void)
{
  for (guint n_racks = 1; n_racks <= 10; n_racks += 3) {
    g_autoptr(HfModel) model = hf_shape_racks(n_racks, n_racks + 1);
    hf_shape_add_mosaic(model, 10);
    g_assert_true(hf_layout_complete(model, HF_PART_NETWORK, NULL, NULL));
    g_assert_cmpfloat(assert_laid_out(model, HF_PART_NETWORK), >, 2.4 / (n_racks + 2));
    assert_pointing_down(model, HF_PART_NETWORK);
  }
}

/* A grid that is not folded over has links of about one length. */
static void test_springs(gconstpointer side)
{
  g_autoptr(HfModel) model = hf_shape_grid(GPOINTER_TO_UINT(side));
  g_autoptr(HfModel) again = hf_model_copy(model);
  g_assert_true(hf_layout_complete(model, HF_PART_NETWORK, NULL, NULL));
  assert_laid_out(model, HF_PART_NETWORK);
  guint n_long = 0, n = hf_model_count(model, HF_TAG_LINK);
  for (guint i = 0; i < n; i++) {
    const HfElement *from = hf_model_get(model, hf_model_link_at(model, i)->from);
    const HfElement *to = hf_model_get(model, hf_model_link_at(model, i)->to);
    n_long += hypot(from->x - to->x, from->y - to->y) > 300;
  }
  g_assert_cmpuint(n_long, <=, n / 100);
  g_assert_true(hf_layout_arrange(again, HF_PART_NETWORK, HF_LAYOUT_SPRINGS, NULL, NULL));
  g_assert_true(hf_model_equal(model, again));
}

static void test_only_the_unplaced_move(void)
{
  for (guint every = 1; every <= 10; every += 9) {
    g_autoptr(HfModel) model = mosaic(10);
    g_assert_true(hf_layout_complete(model, HF_PART_WORKFLOW, NULL, NULL));
    for (guint i = 5; i < hf_model_count(model, HF_TAG_TASK); i += every)
      hf_model_edit(model, hf_model_at(model, HF_TAG_TASK, i)->key)->x = NAN;
    g_autoptr(HfModel) before = hf_model_copy(model);
    g_assert_true(hf_layout_complete(model, HF_PART_WORKFLOW, NULL, NULL));
    assert_laid_out(model, HF_PART_WORKFLOW);
    for (guint i = 0; i < hf_model_count(model, HF_TAG_TASK); i++) {
      const HfElement *old = hf_model_at(before, HF_TAG_TASK, i);
      const HfElement *now = hf_model_at(model, HF_TAG_TASK, i);
      g_assert_true(!hf_element_is_placed(old) || (old->x == now->x && old->y == now->y));
    }
  }
}

static void test_without_edges(void)
{
  for (guint side = 0; side <= 5; side++) {
    g_autoptr(HfModel) model = hf_shape_grid(side);
    while (hf_model_count(model, HF_TAG_LINK) > 0) {
      HfKey link = hf_model_first(model, HF_TAG_LINK);
      hf_model_remove(model, &link, 1);
    }
    for (HfLayoutStyle style = HF_LAYOUT_AUTO; style <= HF_LAYOUT_SPRINGS; style++) {
      g_assert_true(hf_layout_arrange(model, HF_PART_NETWORK, style, NULL, NULL));
      assert_laid_out(model, HF_PART_NETWORK);
    }
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/layout/layers", test_layers);
  g_test_add_func("/layout/graphviz", test_graphviz_is_used);
  g_test_add_data_func("/layout/fallback/fails", "#!/bin/sh\nexit 1\n", test_fallback);
  g_test_add_data_func("/layout/fallback/babbles", "#!/bin/sh\nprintf '\\nnode 9 a b\\n'\n",
                       test_fallback);
  g_test_add_data_func("/layout/fallback/hangs", "#!/bin/sh\nexec sleep 600\n", test_fallback);
  g_test_add_func("/layout/cancel", test_cancel);
  g_test_add_func("/layout/trees", test_trees);
  g_test_add_data_func("/layout/springs/small", GUINT_TO_POINTER(8), test_springs);
  g_test_add_data_func("/layout/springs/large", GUINT_TO_POINTER(33), test_springs);
  g_test_add_func("/layout/only-the-unplaced-move", test_only_the_unplaced_move);
  g_test_add_func("/layout/without-edges", test_without_edges);
  return g_test_run();
}
