/* Shared risks and losses in diagrams. */
#include "figure/diagram/diagram.h"
#include "figure/diagram/outlines.h"
#include "figure/diagram/painter.h"
#include "figure/diagram/risk-look.h"
#include "io/layout/layout.h"
#include "model/racks.h"
#include "support/shapes.h"
#include "support/support.h"

#define SIDE 7

static HfModel *row_of_three(void)
{
  return hf_test_parse(
      "<holdfast version='2' kind='replicated-task'><network>"
      "<node id='CN' role='control' x='0' y='-200'/><node id='S1' role='server' x='-140' y='0'/>"
      "<node id='S2' role='server' x='0' y='0'/><node id='S3' role='server' x='140' y='0'/>"
      "<link id='L1' from='CN' to='S1'/><link id='L2' from='CN' to='S2'/>"
      "<link id='L3' from='CN' to='S3'/></network><workflow><task id='T1' work='1'/></workflow>"
      "<strategy id='only'><copy task='T1' node='S1'/><copy task='T1' node='S2'/></strategy>"
      "<risk id='ends' members='S1 S3' failure-rate='1'/>"
      "<risk id='duct' members='L2' failure-rate='1'/></holdfast>");
}

static HfMark marks_of(const HfMarks *marks, const char *name)
{
  const HfScene *scene = marks->scene;
  const HfKey key = hf_test_key(scene->model, name);
  if (hf_key_tag(key) == HF_TAG_RISK)
    return marks->risks[hf_model_index(scene->model, key)].marks;
  const guint member = hf_scene_member(scene, key);
  return member < scene->n_vertices ? marks->vertices[member].marks
                                    : marks->edges[member - scene->n_vertices].marks;
}

static void add_random_risk(HfModel *model, GRand *random, double share)
{
  g_autoptr(GArray) members = g_array_new(FALSE, FALSE, sizeof(HfKey));
  for (HfTag tag = HF_TAG_NODE; tag <= HF_TAG_LINK; tag++)
    for (guint i = 0; i < hf_model_count(model, tag); i++)
      if (g_rand_double(random) < (tag == HF_TAG_NODE ? share : share / 4))
        g_array_append_val(members, hf_model_at(model, tag, i)->key);
  hf_risk_add(model, (const HfKey *)members->data, members->len);
}

static HfModel *scattered_grid(GRand *random)
{
  HfModel *model = hf_shape_grid(SIDE);
  for (guint i = 0; i < SIDE * SIDE; i++) {
    HfElement *node = hf_model_edit(model, hf_model_at(model, HF_TAG_NODE, i)->key);
    const guint row = i / SIDE;
    node->x = 150.0 * (i % SIDE) + g_rand_int_range(random, 0, 40);
    node->y = 120.0 * row + g_rand_int_range(random, 0, 30);
  }
  return model;
}

static void test_outlines_hold_just_their_members(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint round = 0; round < 60; round++) {
    g_autoptr(HfModel) model = scattered_grid(random);
    add_random_risk(model, random, round / 60.0);
    const HfRisk *risk = hf_model_risk_at(model, 0);
    g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
    for (guint i = 0; i < scene->n_vertices; i++) {
      const HfSceneVertex *vertex = &scene->vertices[i];
      const gboolean is_member = hf_key_list_contains(risk->members, vertex->element->key);
      g_assert_cmpuint(hf_risk_around(scene, hf_box_centre(vertex->box)), ==,
                       is_member ? risk->base.key : HF_NO_KEY);
    }
    const HfBox name = hf_scene_pick_box(scene, (HfPick){risk->base.key, HF_NO_KEY});
    g_assert_cmpuint(hf_scene_pick(scene, hf_box_centre(name), 4).key, ==, risk->base.key);
  }
}

static void test_a_rack_is_one_box(void)
{
  g_autoptr(HfModel) model = hf_shape_racks(40, 8);
  g_assert_true(hf_layout_complete(model, HF_PART_NETWORK, NULL, NULL));
  g_array_unref(hf_racks_add_risks(model, NULL));
  g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  g_assert_cmpuint(scene->outlines->n, ==, 40);
  for (guint i = 0; i < scene->outlines->n; i++)
    g_assert_cmpuint(scene->outlines->all[i].boxes->len, ==, 1);
}

static void test_marks_pass_between_risks_and_members(void)
{
  g_autoptr(HfModel) model = row_of_three();
  g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  const HfKey ends = hf_test_key(model, "ends"), link = hf_test_key(model, "L2");
  g_autoptr(HfMarks) marks = hf_marks_new(scene);
  hf_marks_select(marks, (HfKey[]){ends, link}, 2, HF_NO_KEY);
  g_assert_cmpuint(marks_of(marks, "ends"), ==, HF_MARK_SELECTED);
  g_assert_cmpuint(marks_of(marks, "S3"), ==, HF_MARK_RELATED);
  g_assert_cmpuint(marks_of(marks, "S2"), ==, 0);
  g_assert_cmpuint(marks_of(marks, "duct"), ==, HF_MARK_RELATED);

  g_autoptr(HfMarks) cut = hf_marks_new(scene);
  g_autoptr(GArray) keys = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(HfKey)), &ends, 1);
  hf_marks_add(cut, keys, HF_MARK_CUT);
  g_assert_cmpuint(marks_of(cut, "S1"), ==, HF_MARK_CUT);
  g_assert_cmpuint(marks_of(cut, "S2"), ==, 0);
}

static void test_losses(void)
{
  g_autoptr(HfModel) model = row_of_three();
  g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  const HfKey duct = hf_test_key(model, "duct"), task = hf_test_key(model, "T1");
  g_autoptr(HfLosses) losses = hf_find_losses(model, HF_NO_KEY, &duct, 1);
  g_autoptr(HfMarks) marks = hf_marks_new(scene);
  hf_marks_add_losses(marks, losses);
  g_assert_cmpuint(marks_of(marks, "L2"), ==, HF_MARK_CUT);
  g_assert_cmpuint(marks_of(marks, "S2"), ==, HF_MARK_CUT_OFF);
  g_assert_cmpuint(hf_marks_on_chip(marks, (HfPick){hf_test_key(model, "S2"), task}), ==,
                   HF_MARK_LOST);
  g_assert_cmpuint(hf_marks_on_chip(marks, (HfPick){hf_test_key(model, "S1"), task}), ==, 0);
}

/* The pixels of a live view that have the colour of a risk's name. */
static guint count_tag_pixels(const HfMarks *marks, guint risk)
{
  const HfStyle style = hf_style_for(HF_THEME_LIGHT);
  const HfSize view = {1200, 900};
  g_autoptr(HfLettering) lettering = hf_lettering_new();
  const HfPainting painting = {
      marks, &style, lettering, hf_camera_fitting(marks->scene->bounds, view, 1), view, 0};
  const HfColor color = hf_risk_look(&style, risk, marks->risks[risk]).tag;
  const guint32 wanted = 0xff000000U | (guint32)lround(255 * color.red) << 16 |
                         (guint32)lround(255 * color.green) << 8 |
                         (guint32)lround(255 * color.blue);
  cairo_surface_t *surface = hf_paint_view(&painting, 1);
  const guint32 *pixels = (const guint32 *)cairo_image_surface_get_data(surface);
  guint count = 0;
  for (guint i = 0; i < view.width * view.height; i++)
    count += pixels[i] == wanted;
  cairo_surface_destroy(surface);
  return count;
}

static void test_one_of_a_crowd_shows_while_selected(void)
{
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  g_autoptr(HfModel) model = scattered_grid(random);
  for (guint i = 0; i < 300; i++)
    add_random_risk(model, random, 0.2);
  g_autoptr(HfScene) scene = hf_scene_new(model, HF_PART_NETWORK, HF_NO_KEY);
  g_autoptr(HfMarks) marks = hf_marks_new(scene);
  g_assert_cmpuint(scene->outlines->n_crowded, ==, 300);
  g_assert_cmpuint(count_tag_pixels(marks, 0), ==, 0);
  hf_marks_select(marks, &hf_model_at(model, HF_TAG_RISK, 0)->key, 1, HF_NO_KEY);
  g_assert_cmpuint(count_tag_pixels(marks, 0), >, 100);
}

static void test_lanes_keep_overlapping_risks_apart(void)
{
  g_autoptr(HfModel) model = row_of_three();
  const HfKey first = hf_test_key(model, "S1");
  hf_risk_add(model, &first, 1);
  hf_risk_add(model, (HfKey[]){first, hf_test_key(model, "S2"), hf_test_key(model, "S3")}, 3);
  guint n_lanes = 0;
  g_autofree guint *lanes = hf_risk_lanes(model, 2, &n_lanes);
  const guint wanted[] = {1, 0, 0, HF_NO_INDEX};
  g_assert_cmpuint(n_lanes, ==, 2);
  g_assert_cmpmem(lanes, sizeof wanted, wanted, sizeof wanted);
}

static void test_table(void)
{
  g_autoptr(HfModel) model = row_of_three();
  g_autoptr(HfFigure) figure =
      hf_diagram_new(model, HF_PART_NETWORK, &(HfDiagramOptions){0}, NULL, NULL);
  g_assert_cmpstr(hf_table_cell(figure->table, 1, 3).text, ==, "ends");
  g_assert_cmpstr(hf_table_cell(figure->table, 2, 3).text, ==, "");
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/risks/outlines", test_outlines_hold_just_their_members);
  g_test_add_func("/risks/racks", test_a_rack_is_one_box);
  g_test_add_func("/risks/marks", test_marks_pass_between_risks_and_members);
  g_test_add_func("/risks/losses", test_losses);
  g_test_add_func("/risks/crowd", test_one_of_a_crowd_shows_while_selected);
  g_test_add_func("/risks/lanes", test_lanes_keep_overlapping_risks_apart);
  g_test_add_func("/risks/table", test_table);
  return g_test_run();
}
