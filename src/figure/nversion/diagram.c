#include "figure/nversion/diagram.h"

#include <glib/gi18n.h>
#include <math.h>

#include "figure/diagram/painter.h"
#include "figure/diagram/risk-look.h"
#include "figure/diagram/wording.h"
#include "figure/nversion/voting-risks.h"
#include "model/number.h"
#include "model/units.h"

/* A longer column ends with a box that stands for the rest. */
#define MOST_BOXES 10

/* Lengths at the usual size of text. */
#define MARGIN 10.0
#define HEADING 24.0
#define BOX_HEIGHT 42.0
#define PITCH 52.0
#define GAP 44.0
#define PADDING 10.0
#define WIDEST_TEXT 170.0

typedef enum { UNITS, VERSIONS, VOTER, N_COLUMNS } DiagramColumn;

typedef struct {
  char *name, *detail;
  HfKey key;
  guint row; /* HF_NO_ROW for the box of the rest */
} Box;

typedef struct {
  HfFigure figure;
  HfModel *model;
  guint first_risk_row;
  double risk_margin;
  GArray *columns[N_COLUMNS]; /* Box */
  const char *headings[N_COLUMNS];
} VotingDiagram;

typedef struct {
  double scale, middle, pitch;
  double list_top; /* of the risks */
  double left[N_COLUMNS], width[N_COLUMNS];
  HfSize size;
} VotingLayout;

static HfTextOptions name_options(const HfStyle *style)
{
  return (HfTextOptions){.bold = TRUE,
                         .max_width = WIDEST_TEXT * hf_style_scale(style),
                         .across = HF_ALIGN_CENTER,
                         .down = HF_ALIGN_END};
}

static const HfTextOptions detail_options = {.size = 0.88, .across = HF_ALIGN_CENTER};

static VotingLayout lay_out(const VotingDiagram *diagram, const HfStyle *style)
{
  VotingLayout layout = {.scale = hf_style_scale(style)};
  const double pitch = PITCH + 2 * diagram->risk_margin;
  double x = (MARGIN + diagram->risk_margin) * layout.scale;
  guint tallest = 1;

  for (DiagramColumn column = 0; column < N_COLUMNS; column++) {
    const GArray *boxes = diagram->columns[column];
    double width = hf_text_measure(style, diagram->headings[column], detail_options).width;
    for (guint i = 0; i < boxes->len; i++) {
      const Box *box = &g_array_index(boxes, Box, i);
      width = fmax(width, hf_text_measure(style, box->name, name_options(style)).width);
      width = fmax(width, hf_text_measure(style, box->detail, detail_options).width);
    }
    layout.left[column] = x;
    layout.width[column] = ceil(width + 2 * PADDING * layout.scale);
    x += layout.width[column] + GAP * layout.scale * (column == UNITS ? 1.4 : 1);
    tallest = MAX(tallest, boxes->len);
  }
  layout.middle = (MARGIN + HEADING + tallest * pitch / 2) * layout.scale;
  layout.pitch = pitch * layout.scale;
  layout.list_top = (MARGIN + HEADING + tallest * pitch) * layout.scale;
  layout.size = (HfSize){x, layout.list_top + hf_voting_list_height(style, diagram->model) +
                                MARGIN * layout.scale};
  return layout;
}

static double centre_of(const VotingDiagram *diagram, const VotingLayout *layout,
                        DiagramColumn column, guint index)
{
  return layout->middle + (index - (diagram->columns[column]->len - 1) / 2.0) * layout->pitch;
}

static HfSize measure(const HfFigure *figure, const HfStyle *style)
{
  return lay_out((const VotingDiagram *)figure, style).size;
}

static void draw_line(cairo_t *cr, double x0, double y0, double x1, double y1)
{
  cairo_move_to(cr, x0, y0);
  cairo_line_to(cr, x1, y1);
  cairo_stroke(cr);
}

static void draw_arrow(cairo_t *cr, double from, double to, double y, double scale)
{
  draw_line(cr, from, y, to - 7 * scale, y);
  cairo_move_to(cr, to, y);
  cairo_rel_line_to(cr, -8 * scale, -3.5 * scale);
  cairo_rel_line_to(cr, 0, 7 * scale);
  cairo_fill(cr);
}

/* The boxes of one column feed a common line, from which those of the next are fed. */
static void paint_wires(const VotingDiagram *diagram, cairo_t *cr, const VotingLayout *layout,
                        DiagramColumn from)
{
  DiagramColumn to = from + 1;
  double start = layout->left[from] + layout->width[from], end = layout->left[to];
  double gather = start + 16 * layout->scale, spread = end - 22 * layout->scale;

  for (guint i = 0; i < diagram->columns[from]->len; i++) {
    double y = centre_of(diagram, layout, from, i);
    draw_line(cr, start, y, gather, y);
    draw_line(cr, gather, y, gather, layout->middle);
  }
  draw_line(cr, gather, layout->middle, spread, layout->middle);
  for (guint i = 0; i < diagram->columns[to]->len; i++) {
    double y = centre_of(diagram, layout, to, i);
    draw_line(cr, spread, y, spread, layout->middle);
    draw_arrow(cr, spread, end, y, layout->scale);
  }
}

static gboolean is_lit(const VotingDiagram *diagram, const Box *box, const HfEmphasis *emphasis)
{
  return hf_keys_reach(diagram->model, emphasis->lit, box->key) ||
         (box->row != HF_NO_ROW && box->row == emphasis->row);
}

static void paint_risks(const VotingDiagram *diagram, cairo_t *cr, const HfStyle *style,
                        const VotingLayout *layout)
{
  g_autoptr(GArray) placed = g_array_new(FALSE, FALSE, sizeof(HfPlacedElement));
  for (DiagramColumn column = UNITS; column <= VERSIONS; column++) {
    for (guint i = 0; i < diagram->columns[column]->len; i++) {
      HfSpot centre = {layout->left[column] + layout->width[column] / 2,
                       centre_of(diagram, layout, column, i)};
      HfPlacedElement element = {
          g_array_index(diagram->columns[column], Box, i).key,
          hf_box_around(centre, layout->width[column], BOX_HEIGHT * layout->scale)};
      g_array_append_val(placed, element);
    }
  }
  hf_paint_voting_outlines(cr, style, diagram->model, placed);
  hf_paint_voting_list(cr, style, diagram->model,
                       (HfBox){MARGIN * layout->scale, layout->list_top,
                               layout->size.width - MARGIN * layout->scale, layout->size.height});
}

static void paint_box(const VotingDiagram *diagram, cairo_t *cr, const HfStyle *style,
                      const VotingLayout *layout, DiagramColumn column, guint index)
{
  const Box *box = &g_array_index(diagram->columns[column], Box, index);
  double y = centre_of(diagram, layout, column, index), height = BOX_HEIGHT * layout->scale;
  double x = layout->left[column] + layout->width[column] / 2, dash = 4 * layout->scale;
  gboolean lit = is_lit(diagram, box, &style->emphasis);
  gboolean down = hf_keys_reach(diagram->model, style->emphasis.cut, box->key);
  HfColor colour = down ? style->danger : hf_style_palette(style, column);

  cairo_save(cr);
  hf_rounded_rectangle(cr, layout->left[column], y - height / 2, layout->width[column], height,
                       (column == UNITS ? 3 : 10) * layout->scale);
  hf_set_color(cr, hf_color_mix(style->ground, colour, lit ? 0.3 : 0.12));
  cairo_fill_preserve(cr);
  hf_set_color(cr, lit ? style->accent : colour);
  cairo_set_line_width(cr, (lit ? 3 : 1.2) * layout->scale);
  cairo_set_dash(cr, &dash, box->row == HF_NO_ROW, 0);
  cairo_stroke(cr);
  cairo_restore(cr);
  hf_set_color(cr, style->ink);
  hf_text_draw(cr, style, box->name, x, y + layout->scale, name_options(style));
  hf_text_draw(cr, style, box->detail, x, y + layout->scale, detail_options);
  if (down)
    hf_paint_cross(cr, style, (HfSpot){x + layout->width[column] / 2 - 3, y - height / 2 + 2});
}

static void paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  const VotingDiagram *diagram = (const VotingDiagram *)figure;
  VotingLayout layout = lay_out(diagram, style);

  paint_risks(diagram, cr, style, &layout);
  hf_set_color(cr, style->muted);
  cairo_set_line_width(cr, 1.2 * layout.scale);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_SQUARE);
  paint_wires(diagram, cr, &layout, UNITS);
  paint_wires(diagram, cr, &layout, VERSIONS);
  draw_arrow(cr, layout.left[VOTER] + layout.width[VOTER],
             layout.size.width - MARGIN * layout.scale, layout.middle, layout.scale);
  cairo_set_line_cap(cr, CAIRO_LINE_CAP_BUTT);
  for (DiagramColumn column = 0; column < N_COLUMNS; column++) {
    hf_set_color(cr, style->muted);
    hf_text_draw(cr, style, diagram->headings[column],
                 layout.left[column] + layout.width[column] / 2, MARGIN * layout.scale,
                 detail_options);
    for (guint i = 0; i < diagram->columns[column]->len; i++)
      paint_box(diagram, cr, style, &layout, column, i);
  }
}

static gboolean read_box(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                         double y, HfReadout *readout)
{
  const VotingDiagram *diagram = (const VotingDiagram *)figure;
  VotingLayout layout = lay_out(diagram, style);
  guint risk = hf_voting_list_at(style, diagram->model, y - layout.list_top);

  if (risk != HF_NO_INDEX) {
    HfKey key = hf_model_at(diagram->model, HF_TAG_RISK, risk)->key;
    *readout = (HfReadout){hf_risk_details(diagram->model, key, MOST_BOXES), NAN, NAN,
                           diagram->first_risk_row + risk};
    return TRUE;
  }
  for (DiagramColumn column = 0; column < N_COLUMNS; column++) {
    if (x < layout.left[column] || x > layout.left[column] + layout.width[column])
      continue;
    for (guint i = 0; i < diagram->columns[column]->len; i++) {
      const Box *box = &g_array_index(diagram->columns[column], Box, i);
      if (fabs(y - centre_of(diagram, &layout, column, i)) <= BOX_HEIGHT / 2 * layout.scale) {
        *readout = (HfReadout){g_strjoin("\n", box->name, box->detail, NULL), NAN, NAN, box->row};
        return TRUE;
      }
    }
  }
  return FALSE;
}

static void finalize(HfFigure *figure)
{
  hf_model_unref(((VotingDiagram *)figure)->model);
  for (DiagramColumn column = 0; column < N_COLUMNS; column++)
    g_array_unref(((VotingDiagram *)figure)->columns[column]);
}

static void clear_box(gpointer box)
{
  g_free(((Box *)box)->name);
  g_free(((Box *)box)->detail);
}

/* The caller fills it from the third column on. */
static guint add_row(HfTable *table, const char *name, const HfElement *element)
{
  guint row = hf_table_add_row(table);
  hf_table_add_text(table, name);
  hf_table_add_text(table, _(hf_tag_info(hf_key_tag(element->key))->label));
  hf_table_light(table, element->key);
  return row;
}

static char *describe(const HfElement *element)
{
  const HfUnit *unit = hf_as_unit(element);
  const HfVersion *version = hf_as_version(element);
  if (unit)
    return g_strdup_printf(_("speed %s, up %s"), hf_number_rounded(unit->speed, 4).text,
                           hf_number_rounded(unit->availability, 10).text);
  return g_strdup_printf(_("work %s, correct %s"), hf_number_rounded(version->work, 4).text,
                         hf_number_rounded(version->reliability, 10).text);
}

static void add_column(VotingDiagram *diagram, const HfModel *model, DiagramColumn column,
                       HfTag tag)
{
  HfTable *table = diagram->figure.table;
  guint n = hf_model_count(model, tag), shown = n > MOST_BOXES ? MOST_BOXES - 1 : n;

  for (guint i = 0; i < n; i++) {
    const HfElement *element = hf_model_at(model, tag, i);
    const HfUnit *unit = hf_as_unit(element);
    const HfVersion *version = hf_as_version(element);
    guint row = add_row(table, hf_element_name(element), element);
    hf_table_add_number(table, unit ? unit->speed : NAN);
    hf_table_add_number(table, unit ? unit->availability : NAN);
    hf_table_add_number(table, version ? version->work : NAN);
    hf_table_add_number(table, version ? version->reliability : NAN);
    if (i < shown) {
      Box box = {g_strdup(hf_element_name(element)), describe(element), element->key, row};
      g_array_append_val(diagram->columns[column], box);
    }
  }
  if (shown < n) {
    Box rest = {g_strdup("…"),
                g_strdup_printf(ngettext("%u more", "%u more", n - shown), n - shown), HF_NO_KEY,
                HF_NO_ROW};
    g_array_append_val(diagram->columns[column], rest);
  }
}

static void add_voter(VotingDiagram *diagram, const HfModel *model)
{
  const HfVoter *voter = hf_model_voter_at(model, 0);
  HfTable *table = diagram->figure.table;
  Box box = {.key = voter->base.key};

  box.name =
      g_strdup_printf(_("%.0f out of %u"), voter->needed, hf_model_count(model, HF_TAG_VERSION));
  if (voter->test_work > 0)
    box.detail = g_strdup_printf(_("test work %s"), hf_number_rounded(voter->test_work, 4).text);
  else
    box.detail = g_strdup(voter->needed == 1 ? _("must be correct") : _("must agree"));
  box.row = add_row(table, box.name, &voter->base);
  hf_table_add_number(table, NAN);
  hf_table_add_number(table, NAN);
  hf_table_add_number(table, voter->test_work);
  g_array_append_val(diagram->columns[VOTER], box);
  diagram->headings[VOTER] = voter->needed == 1 ? _("Acceptance test") : _("Voter");
}

static void add_risks(VotingDiagram *diagram, const HfModel *model)
{
  HfTable *table = diagram->figure.table;

  diagram->model = hf_model_ref(model);
  diagram->first_risk_row = hf_table_n_rows(table);
  diagram->risk_margin = hf_voting_risks_margin(model);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfRisk *risk = hf_model_risk_at(model, i);
    add_row(table, hf_element_name(&risk->base), &risk->base);
    for (guint empty = 0; empty < 3; empty++)
      hf_table_add_number(table, NAN);
    hf_table_add_number(table, risk->reliability);
  }
}

HfFigure *hf_nversion_diagram_new(const HfModel *model)
{
  static const HfFigureClass class = {
      .measure = measure, .paint = paint, .read = read_box, .finalize = finalize};
  HfFigure *figure = hf_figure_new(&class, sizeof(VotingDiagram), _("Units, Versions and Voter"));
  VotingDiagram *diagram = (VotingDiagram *)figure;
  g_autofree char *speed = hf_dimension_symbol(HF_DIMENSION_SPEED, hf_model_root(model)->time_unit);

  figure->table = hf_table_new();
  hf_table_add_column(figure->table, _("Element"), NULL);
  hf_table_add_column(figure->table, _("Type"), NULL);
  hf_table_add_column(figure->table, _("Speed"), speed);
  hf_table_add_column(figure->table, _("Availability"), NULL);
  hf_table_add_column(figure->table, _("Work"), NULL);
  hf_table_add_column(figure->table, _("Reliability"), NULL);
  for (DiagramColumn column = 0; column < N_COLUMNS; column++) {
    diagram->columns[column] = g_array_new(FALSE, FALSE, sizeof(Box));
    g_array_set_clear_func(diagram->columns[column], clear_box);
  }
  diagram->headings[UNITS] = _("Processing units");
  diagram->headings[VERSIONS] = _("Versions");
  add_column(diagram, model, UNITS, HF_TAG_UNIT);
  add_column(diagram, model, VERSIONS, HF_TAG_VERSION);
  add_voter(diagram, model);
  add_risks(diagram, model);
  return figure;
}
