#include "figure/diagram/colours.h"
#include "figure/diagram/diagram.h"
#include "figure/diagram/painter.h"
#include "figure/diagram/routes.h"
#include "figure/diagram/wording.h"
#include "io/layout/layout.h"
#include "support/shapes.h"
#include "support/support.h"

static HfModel *small_model(void)
{
  return hf_test_parse(
      "<holdfast version='1' kind='replicated-task'><network>"
      "<node id='CN' role='control' x='0' y='0'/><node id='S1' role='server' x='0' y='200'/>"
      "<node id='S2' role='server' label='&lt;b>R&amp;D' x='300' y='0'/>"
      "<link id='L1' from='CN' to='S1'/><link id='L2' from='S1' to='CN'/>"
      "<link id='L3' from='CN' to='S2'/></network><workflow>"
      "<task id='T1' work='1' x='0' y='0'/><task id='T2' work='1' x='0' y='80'/>"
      "<task id='T3' work='1' x='0' y='160'/><task id='T4' work='1'/>"
      "<dependency from='T1' to='T2'/><dependency from='T1' to='T3'/>"
      "<dependency from='T3' to='T4'/></workflow>"
      "<strategy id='only'><copy task='T1' node='S1'/><copy task='T2' node='S1'/>"
      "<copy task='T2' node='S2'/></strategy></holdfast>");
}

static const HfSceneEdge *edge_named(const HfScene *scene, const char *name)
{
  return hf_scene_edge(scene, hf_test_key(scene->model, name));
}

/* Each thing is what a click on its own middle finds, so none hides another. */
static void assert_all_can_be_picked(const HfScene *scene)
{
  g_autoptr(GArray) picks = g_array_new(FALSE, FALSE, sizeof(HfPick));
  for (guint i = 0; i < scene->n_vertices; i++)
    g_array_append_val(picks, ((HfPick){scene->vertices[i].element->key, HF_NO_KEY}));
  for (guint i = 0; i < scene->n_edges; i++)
    g_array_append_val(picks, ((HfPick){scene->edges[i].element->key, HF_NO_KEY}));
  for (guint i = 0; i < scene->n_chips; i++)
    g_array_append_val(picks, ((HfPick){scene->vertices[scene->chips[i].vertex].element->key,
                                        scene->chips[i].item->key}));
  for (guint i = 0; i < picks->len; i++) {
    HfPick pick = g_array_index(picks, HfPick, i);
    g_assert_true(hf_pick_equal(
        pick, hf_scene_pick(scene, hf_box_centre(hf_scene_pick_box(scene, pick)), 4)));
  }
}

static void test_routes(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(HfScene) network = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  g_assert_cmpfloat(
      hf_edge_distance(edge_named(network, "L1"), hf_edge_middle(edge_named(network, "L2"))), >,
      15);
  assert_all_can_be_picked(network);
  g_assert_cmpuint(hf_scene_pick(network, (HfSpot){150, 100}, 4).key, ==, HF_NO_KEY);

  hf_test_set(model, "S2.x=0");
  hf_test_set(model, "S2.y=90");
  g_autoptr(HfScene) blocked = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  assert_all_can_be_picked(blocked);

  g_autoptr(HfScene) workflow = hf_scene_new(model, HF_PART_WORKFLOW, HF_NO_KEY);
  g_assert_cmpuint(workflow->n_vertices, ==, 3);
  g_assert_cmpuint(workflow->n_edges, ==, 2);
  g_assert_cmpfloat(hf_edge_distance(edge_named(workflow, "T1>T3"), (HfSpot){0, 80}), >, 30);
  assert_all_can_be_picked(workflow);
}

static void test_racks(void)
{
  g_autoptr(HfModel) model = hf_shape_racks(3, 6);
  hf_shape_add_mosaic(model, 30);
  hf_layout_complete(model, HF_PART_NETWORK, NULL, NULL);
  g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  g_assert_cmpint(edge_named(scene, "L2")->shape, ==, HF_EDGE_ELBOW);
  g_assert_cmpuint(scene->n_chips, ==, hf_model_count(model, HF_TAG_COPY));
  assert_all_can_be_picked(scene);
}

static void test_colours(void)
{
  g_autoptr(HfModel) model = hf_shape_racks(1, 2);
  hf_shape_add_mosaic(model, 10);
  g_autoptr(GArray) families = NULL;
  g_autofree guint *colours = hf_task_colours(model, &families);
  g_assert_cmpuint(families->len, ==, 9);
  g_assert_cmpstr(g_array_index(families, HfFamily, colours[11]).name, ==, "mDiffFit");
  g_assert_cmpuint(g_array_index(families, HfFamily, colours[11]).n_tasks, ==, 30);

  g_autoptr(HfModel) small = small_model();
  HfKey first = hf_test_key(small, "T1");
  g_autofree guint *before = hf_task_colours(small, NULL);
  hf_model_remove(small, &first, 1);
  g_autofree guint *after = hf_task_colours(small, NULL);
  g_assert_cmpmem(before + 1, 3 * sizeof *before, after, 3 * sizeof *after);
  g_assert_cmpuint(after[0], !=, after[1]);
}

static void test_selection_relates(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(HfScene) network = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  g_autoptr(HfScene) workflow = hf_scene_new(model, HF_PART_WORKFLOW, HF_NO_KEY);
  g_autoptr(HfMarks) servers = hf_marks_new(network);
  g_autoptr(HfMarks) tasks = hf_marks_new(workflow);
  hf_marks_select(servers, (HfKey[]){hf_test_key(model, "T1")}, 1, HF_NO_KEY);
  hf_marks_select(tasks, (HfKey[]){hf_test_key(model, "S2")}, 1, HF_NO_KEY);
  for (guint i = 0; i < 3; i++) {
    g_assert_cmpint(servers->vertices[i].marks, ==, i == 1 ? HF_MARK_RELATED : 0);
    g_assert_cmpint(servers->chips[i].marks, ==, i == 0 ? HF_MARK_RELATED : 0);
    g_assert_cmpint(tasks->vertices[i].marks, ==, i == 1 ? HF_MARK_RELATED : 0);
  }
}

static void test_lit_task_lights_its_servers(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(HfScene) network = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  g_autoptr(HfMarks) marks = hf_marks_new(network);
  g_autoptr(GArray) lit = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_array_append_val(lit, ((HfKey){hf_test_key(model, "T2")}));
  hf_marks_light_holders(marks, lit, HF_NO_KEY);
  for (guint i = 0; i < 3; i++) {
    g_assert_cmpint(marks->vertices[i].marks, ==, i > 0 ? HF_MARK_LIT : 0);
    g_assert_cmpint(marks->chips[i].marks, ==, i > 0 ? HF_MARK_LIT : 0);
  }
}

static void assert_pixel(cairo_surface_t *image, HfSpot at, HfColor color)
{
  const guint8 *row =
      cairo_image_surface_get_data(image) + (gsize)at.y * cairo_image_surface_get_stride(image);
  guint32 pixel = ((const guint32 *)row)[(int)at.x];
  g_assert_cmpfloat_with_epsilon((pixel >> 16 & 255) / 255.0, color.red, 0.02);
  g_assert_cmpfloat_with_epsilon((pixel >> 8 & 255) / 255.0, color.green, 0.02);
  g_assert_cmpfloat_with_epsilon((pixel & 255) / 255.0, color.blue, 0.02);
}

static void test_marks_show(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  g_autoptr(HfMarks) marks = hf_marks_new(scene);
  g_autoptr(HfLettering) lettering = hf_lettering_new();
  g_autoptr(GArray) lit = g_array_new(FALSE, FALSE, sizeof(HfKey));
  g_autoptr(GArray) importance = g_array_new(FALSE, FALSE, sizeof(HfImportance));
  g_array_append_val(lit, ((HfKey){hf_test_key(model, "L3")}));
  g_array_append_val(lit, ((HfKey){hf_test_key(model, "S2")}));
  g_array_append_val(importance,
                     ((HfImportance){.key = hf_test_key(model, "T1"), .value = {0.4, 0.4, 0.4}}));
  g_array_append_val(importance,
                     ((HfImportance){.key = hf_test_key(model, "S2"), .value = {0.2, 0.2, 0.2}}));
  hf_marks_add(marks, lit, HF_MARK_LIT);
  hf_marks_set_importance(marks, importance);

  for (HfTheme theme = 0; theme < HF_N_THEMES; theme++) {
    HfStyle style = hf_style_for(theme);
    HfPainting painting = {marks, &style, lettering, {{50, 50}, 1}, {420, 320}, 0};
    cairo_surface_t *image = hf_paint_view(&painting, 2);
    assert_pixel(image, (HfSpot){2 * (50 + 80), 2 * 50}, style.accent);
    assert_pixel(image, (HfSpot){2 * (50 + 300), 2 * (50 - 12)}, hf_style_ramp(&style, 0.5));
    assert_pixel(image, (HfSpot){2 * 255, 2 * 155}, style.ground);
    g_assert_cmpfloat(hf_legend_size(marks, &style).width, >, 100);
    cairo_surface_destroy(image);
  }
}

/* One legend explains both. */
static void test_links_have_the_colours_of_nodes(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  g_autoptr(HfMarks) marks = hf_marks_new(scene);
  g_autoptr(HfLettering) lettering = hf_lettering_new();
  g_autoptr(GArray) importance = g_array_new(FALSE, FALSE, sizeof(HfImportance));
  g_array_append_val(importance,
                     ((HfImportance){.key = hf_test_key(model, "S2"), .value = {0.5, 0.5, 0.5}}));
  g_array_append_val(importance,
                     ((HfImportance){.key = hf_test_key(model, "L3"), .value = {0.1, 0.1, 0.1}}));
  hf_marks_set_importance(marks, importance);

  HfStyle style = hf_style_for(HF_THEME_PAPER);
  HfPainting painting = {marks, &style, lettering, {{50, 50}, 1}, {420, 320}, 0};
  cairo_surface_t *image = hf_paint_view(&painting, 2);
  assert_pixel(image, (HfSpot){2 * (50 + 80), 2 * 50}, hf_style_ramp(&style, 0.2));
  cairo_surface_destroy(image);
}

/* Far out, tasks are plain boxes in their family's colour, and views of any size are safe. */
static void test_far_out(void)
{
  g_autoptr(HfModel) model = hf_shape_racks(2, 4);
  hf_shape_add_mosaic(model, 420);
  hf_layout_complete(model, HF_PART_WORKFLOW, NULL, NULL);
  g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_WORKFLOW, HF_NO_KEY);
  g_autoptr(HfMarks) marks = hf_marks_new(scene);
  g_autoptr(HfLettering) lettering = hf_lettering_new();
  HfStyle style = hf_style_for(HF_THEME_LIGHT);
  HfSpot first = hf_box_centre(scene->vertices[0].box);
  for (int side = 1; side < 1000; side = 2 * side + 1) {
    HfCamera camera = {{side / 2.0 - 0.2 * first.x, side / 2.0 - 0.2 * first.y}, 0.2};
    HfPainting painting = {marks, &style, lettering, camera, {side, side}, 0};
    cairo_surface_t *image = hf_paint_view(&painting, 1);
    if (side > 500)
      assert_pixel(image, hf_camera_show(camera, first),
                   hf_color_mix(style.surface, hf_style_palette(&style, 0), 0.7));
    cairo_surface_destroy(image);
  }
}

static void test_words(void)
{
  g_autoptr(HfModel) model = small_model();
  g_autoptr(HfWording) wording = hf_wording_new(model, HF_PART_WORKFLOW, HF_NO_KEY);
  g_autofree char *details = hf_wording_details(wording, (HfPick){hf_test_key(model, "T2"), 0}, 1);
  g_assert_cmpstr(details, ==, "Waits for T1.\nRuns on S1 and 1 other.");

  g_autoptr(HfFigure) figure =
      hf_diagram_new(model, HF_PART_WORKFLOW, &(HfDiagramOptions){0}, NULL, NULL);
  g_assert_cmpuint(hf_table_n_rows(figure->table), ==, 4);
  g_assert_cmpstr(hf_table_cell(figure->table, 0, 2).text, ==, "T2, T3");
  g_assert_cmpstr(hf_table_cell(figure->table, 1, 3).text, ==, "S1, <b>R&D");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/diagram/routes", test_routes);
  g_test_add_func("/diagram/racks", test_racks);
  g_test_add_func("/diagram/colours", test_colours);
  g_test_add_func("/diagram/selection-relates", test_selection_relates);
  g_test_add_func("/diagram/lit-task-lights-its-servers", test_lit_task_lights_its_servers);
  g_test_add_func("/diagram/marks-show", test_marks_show);
  g_test_add_func("/diagram/links-have-the-colours-of-nodes", test_links_have_the_colours_of_nodes);
  g_test_add_func("/diagram/far-out", test_far_out);
  g_test_add_func("/diagram/words", test_words);
  return g_test_run();
}
