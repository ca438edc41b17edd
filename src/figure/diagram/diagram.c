#include "figure/diagram/diagram.h"

#include <glib/gi18n.h>

#include "figure/diagram/painter.h"
#include "figure/diagram/wording.h"
#include "figure/graph-formats.h"
#include "io/layout/layout.h"

#define MARGIN 14.0
#define SIDE_SEEN_WHOLE 700.0
#define LEAST_LINE 0.6       /* in a picture that is shrunk to that side */
#define LARGEST_SIDE 12000.0 /* PDF pages end at 14,400 points */

typedef struct {
  HfFigure figure;
  HfScene *scene;
  HfWording *wording;
  HfKey strategy;
  GArray *importance, *weak_points;
} GraphDiagram;

static HfMarks *marks_for(const GraphDiagram *diagram, const HfStyle *style)
{
  HfMarks *marks = hf_marks_new(diagram->scene);
  hf_marks_set_importance(marks, diagram->importance);
  hf_marks_add(marks, diagram->weak_points, HF_MARK_WEAK_POINT);
  hf_marks_add(marks, style->emphasis.lit, HF_MARK_LIT);
  hf_marks_light_holders(marks, style->emphasis.lit, diagram->strategy);
  hf_marks_add(marks, style->emphasis.cut, HF_MARK_CUT);
  if (style->emphasis.row < hf_table_n_rows(diagram->figure.table))
    hf_marks_add(marks, hf_table_lit_keys(diagram->figure.table, style->emphasis.row),
                 HF_MARK_SELECTED);
  return marks;
}

static HfBox picture_bounds(const GraphDiagram *diagram)
{
  return hf_box_is_empty(diagram->scene->bounds) ? (HfBox){0, 0, 100, 40}
                                                 : hf_box_grown(diagram->scene->bounds, MARGIN);
}

static double picture_zoom(const GraphDiagram *diagram, const HfStyle *style)
{
  HfBox bounds = picture_bounds(diagram);
  return fmin(hf_style_scale(style),
              LARGEST_SIDE / fmax(hf_box_width(bounds), hf_box_height(bounds)));
}

static HfCamera camera_for(const GraphDiagram *diagram, HfSize size, const HfStyle *style)
{
  HfBox bounds = picture_bounds(diagram);
  double zoom = picture_zoom(diagram, style);
  return (HfCamera){{size.width / 2 - zoom * hf_box_centre(bounds).x, -zoom * bounds.top}, zoom};
}

/* A large picture is seen shrunk, so its legend grows with it. */
static double legend_zoom(const GraphDiagram *diagram, const HfStyle *style)
{
  HfBox bounds = picture_bounds(diagram);
  double side = fmax(hf_box_width(bounds), hf_box_height(bounds)) * picture_zoom(diagram, style);
  return fmax(1, side / (SIDE_SEEN_WHOLE * hf_style_scale(style)));
}

static HfSize legend_size(const GraphDiagram *diagram, const HfMarks *marks, const HfStyle *style)
{
  HfSize size = hf_legend_size(marks, style);
  double zoom = legend_zoom(diagram, style);
  return (HfSize){zoom * size.width, zoom * size.height};
}

static HfSize measure(const HfFigure *figure, const HfStyle *style)
{
  const GraphDiagram *diagram = (const GraphDiagram *)figure;
  g_autoptr(HfMarks) marks = marks_for(diagram, style);
  HfBox bounds = picture_bounds(diagram);
  HfSize legend = legend_size(diagram, marks, style);
  double zoom = picture_zoom(diagram, style);
  return (HfSize){fmax(zoom * hf_box_width(bounds), legend.width + 2 * MARGIN),
                  zoom * hf_box_height(bounds) + (legend.height > 0 ? legend.height + MARGIN : 0)};
}

static void paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  const GraphDiagram *diagram = (const GraphDiagram *)figure;
  g_autoptr(HfMarks) marks = marks_for(diagram, style);
  g_autoptr(HfLettering) lettering = hf_lettering_new();
  HfPainting painting = {.marks = marks,
                         .style = style,
                         .lettering = lettering,
                         .camera = camera_for(diagram, size, style)};
  /* A workflow has too many arrows for thicker ones. */
  if (diagram->scene->part == HF_PART_NETWORK)
    painting.least_line = LEAST_LINE * legend_zoom(diagram, style) * hf_style_scale(style);
  hf_paint_scene(cr, &painting);
  HfSize legend = legend_size(diagram, marks, style);
  cairo_save(cr);
  cairo_translate(cr, (size.width - legend.width) / 2, size.height - legend.height - MARGIN);
  cairo_scale(cr, legend_zoom(diagram, style), legend_zoom(diagram, style));
  hf_paint_legend(cr, marks, style, (HfSpot){0, 0});
  cairo_restore(cr);
}

static gboolean read_out(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                         double y, HfReadout *readout)
{
  const GraphDiagram *diagram = (const GraphDiagram *)figure;
  const HfScene *scene = diagram->scene;
  HfPick pick =
      hf_scene_pick(scene, hf_camera_find(camera_for(diagram, size, style), (HfSpot){x, y}), 5);
  if (!pick.key)
    return FALSE;
  g_autofree char *title = hf_pick_title(scene->model, pick);
  g_autofree char *details = hf_wording_details(diagram->wording, pick, 4);
  *readout = (HfReadout){g_strconcat(title, *details ? "\n" : "", details, NULL), NAN, NAN,
                         hf_scene_vertex(scene, pick.key) ? hf_model_index(scene->model, pick.key)
                                                          : HF_NO_ROW};
  return TRUE;
}

static void finalize(HfFigure *figure)
{
  GraphDiagram *diagram = (GraphDiagram *)figure;
  hf_scene_free(diagram->scene);
  hf_wording_free(diagram->wording);
  g_clear_pointer(&diagram->importance, g_array_unref);
  g_clear_pointer(&diagram->weak_points, g_array_unref);
}

static const HfFigureClass diagram_class = {
    .measure = measure, .paint = paint, .read = read_out, .finalize = finalize};

static HfTable *tabulate(const GraphDiagram *diagram)
{
  static const char *const headings[][HF_N_RELATIONS] = {
      [HF_PART_NETWORK] = {N_("Linked to"), NULL, N_("Holds"), N_("Shared risks")},
      [HF_PART_WORKFLOW] = {N_("Waits for"), N_("Comes before"), N_("Runs on")},
  };
  const HfScene *scene = diagram->scene;
  const HfRelation end =
      hf_model_count(scene->model, HF_TAG_RISK) ? HF_N_RELATIONS : HF_RELATION_RISKS;
  HfTable *table = hf_table_new();
  hf_table_add_column(table, scene->part == HF_PART_NETWORK ? _("Node") : _("Task"), NULL);
  for (HfRelation relation = 0; relation < end; relation++)
    if (headings[scene->part][relation])
      hf_table_add_column(table, _(headings[scene->part][relation]), NULL);
  for (guint i = 0; i < scene->n_vertices; i++) {
    hf_table_add_row(table);
    hf_table_light(table, scene->vertices[i].element->key);
    hf_table_add_text(table, hf_element_name(scene->vertices[i].element));
    for (HfRelation relation = 0; relation < end; relation++) {
      g_autofree char *names = hf_wording_list(diagram->wording, i, relation, G_MAXUINT);
      if (headings[scene->part][relation])
        hf_table_add_text(table, names);
    }
  }
  return table;
}

/* What the scene does not show must not set the scale of its colours. */
static GArray *importance_within(const HfScene *scene, const GArray *importance)
{
  GArray *shown = importance ? g_array_new(FALSE, FALSE, sizeof(HfImportance)) : NULL;
  for (guint i = 0; importance && i < importance->len; i++) {
    const HfImportance *item = &g_array_index(importance, HfImportance, i);
    if (!hf_box_is_empty(hf_scene_pick_box(scene, (HfPick){item->key, HF_NO_KEY})))
      g_array_append_val(shown, *item);
  }
  return shown;
}

HfFigure *hf_diagram_new(const HfModel *model, HfPart part, const HfDiagramOptions *options,
                         HfJob *job, GError **error)
{
  g_autoptr(HfModel) placed = hf_model_copy(model);
  if (!hf_layout_complete(placed, part, job ? job->cancellable : NULL, error))
    return NULL;
  const char *title = part == HF_PART_NETWORK ? _("Network") : _("Workflow");
  GraphDiagram *diagram = (GraphDiagram *)hf_figure_new(&diagram_class, sizeof(GraphDiagram),
                                                        options->title ? options->title : title);
  diagram->scene = hf_scene_new(placed, part, options->strategy);
  diagram->wording = hf_wording_new(placed, part, options->strategy);
  diagram->strategy = options->strategy;
  diagram->importance = importance_within(diagram->scene, options->importance);
  diagram->weak_points = options->weak_points ? g_array_copy((GArray *)options->weak_points) : NULL;
  diagram->figure.table = tabulate(diagram);
  return &diagram->figure;
}

static HfFigure *build_network(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfDiagramOptions options = {.strategy = input->options->strategy};
  return hf_diagram_new(input->model, HF_PART_NETWORK, &options, job, error);
}

static HfFigure *build_workflow(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfDiagramOptions options = {.strategy = input->options->strategy};
  return hf_diagram_new(input->model, HF_PART_WORKFLOW, &options, job, error);
}

static HfFigure *build_network_importance(const HfFigureInput *input, HfJob *job, GError **error)
{
  HfDiagramOptions options = {.strategy = input->options->strategy,
                              .title = _(hf_network_importance_figure.title),
                              .importance = input->result->importance};
  return hf_diagram_new(input->model, HF_PART_NETWORK, &options, job, error);
}

const HfFigureSpec hf_network_figure = {
    .name = "network",
    .title = N_("Network"),
    .explanation = N_("The nodes and their links. A chip shows what a node holds."),
    .group = HF_GROUP_MODEL,
    .needs = HF_NEEDS_DRAFT,
    .build = build_network,
    .formats = hf_network_formats,
};

const HfFigureSpec hf_workflow_figure = {
    .name = "workflow",
    .title = N_("Workflow"),
    .explanation = N_("A task starts when every task with an arrow to it has finished."),
    .group = HF_GROUP_MODEL,
    .needs = HF_NEEDS_DRAFT,
    .build = build_workflow,
    .formats = hf_workflow_formats,
};

const HfFigureSpec hf_network_importance_figure = {
    .name = "network-importance",
    .title = N_("Importance on the Network"),
    .explanation = N_("The stronger the colour, the more unreliability would go away if that node, "
                      "link or shared risk never failed."),
    .group = HF_GROUP_WEAK_SPOT,
    .needs = HF_NEEDS_IMPORTANCE,
    .build = build_network_importance,
};
