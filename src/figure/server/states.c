#include "figure/server/states.h"

#include <glib/gi18n.h>
#include <math.h>

#include "engine/describe.h"
#include "model/editing/space.h"
#include "model/number.h"
#include "model/server/curve.h"
#include "model/server/markov.h"
#include "model/units.h"

/* With more states, the numbers on the arrows would run into each other. */
#define MOST_LABELLED 5

/* Lengths at the usual size of text. */
#define RADIUS 33.0
#define LOOP 15.0
#define LOOP_ROOM 58.0
#define MARGIN 8.0
#define HEAD 8.0
#define USUAL_LABEL 20.0
/* How far an arrow bows out, as a share of its length. It keeps two opposite ones apart. */
#define BOW 0.13

typedef struct {
  HfFigure figure;
  HfMarkov *markov;
  double overhang; /* how much wider than usual the widest number on an arrow is */
} StateDiagram;

typedef struct {
  double x, y;
} Point;

static double angle_of(const HfMarkov *markov, guint state)
{
  return (markov->n_states == 2 ? G_PI : -G_PI_2) + 2 * G_PI * state / markov->n_states;
}

static Point towards(Point from, double angle, double distance)
{
  return (Point){from.x + distance * cos(angle), from.y + distance * sin(angle)};
}

/* Around the origin. */
static Point centre_of(const StateDiagram *diagram, guint state)
{
  const HfMarkov *markov = diagram->markov;
  guint n = markov->n_states;
  double side = n <= MOST_LABELLED ? 165 + (n - 1) * diagram->overhang : 100;
  return towards((Point){0, 0}, angle_of(markov, state), n > 1 ? side / 2 / sin(G_PI / n) : 0);
}

static gboolean has_loop(const HfMarkov *markov, guint state)
{
  return markov->step > 0 && hf_markov_entry(markov, state, state) > 1e-12;
}

/* Returns the top left corner. */
static Point find_extent(const StateDiagram *diagram, HfSize *size)
{
  const HfMarkov *markov = diagram->markov;
  Point least = {-RADIUS, -RADIUS}, most = {RADIUS, RADIUS};
  for (guint state = 0; state < markov->n_states; state++) {
    Point centre = centre_of(diagram, state);
    Point outer = towards(
        centre, angle_of(markov, state),
        markov->step > 0 ? LOOP_ROOM - 10 + diagram->overhang * fabs(cos(angle_of(markov, state)))
                         : 0);
    least = (Point){fmin(least.x, fmin(centre.x, outer.x) - RADIUS),
                    fmin(least.y, fmin(centre.y, outer.y) - RADIUS)};
    most = (Point){fmax(most.x, fmax(centre.x, outer.x) + RADIUS),
                   fmax(most.y, fmax(centre.y, outer.y) + RADIUS)};
  }
  *size = (HfSize){most.x - least.x + 2 * MARGIN, most.y - least.y + 2 * MARGIN};
  return (Point){least.x - MARGIN, least.y - MARGIN};
}

static HfSize measure(const HfFigure *figure, const HfStyle *style)
{
  HfSize size;
  find_extent((const StateDiagram *)figure, &size);
  return (HfSize){size.width * hf_style_scale(style), size.height * hf_style_scale(style)};
}

static void draw_head(cairo_t *cr, Point tip, double heading)
{
  Point left = towards(tip, heading + G_PI - 0.4, HEAD);
  Point right = towards(tip, heading + G_PI + 0.4, HEAD);
  cairo_move_to(cr, tip.x, tip.y);
  cairo_line_to(cr, left.x, left.y);
  cairo_line_to(cr, right.x, right.y);
  cairo_fill(cr);
}

/* Three digits, unless they would make a certainty of it. */
static HfNumberText short_text(double number)
{
  return number > 0.999 && number < 1 ? hf_table_number_text(number) : hf_number_rounded(number, 3);
}

/* Takes the first of some places where it is clear of the labels before it, or else the last. */
static void draw_label(cairo_t *cr, const HfStyle *style, HfSpace *taken, const Point *places,
                       guint n_places, double number)
{
  HfNumberText text = short_text(number);
  HfTextOptions options = {.size = 0.88, .across = HF_ALIGN_CENTER, .down = HF_ALIGN_CENTER};
  HfSize size = hf_text_measure(style, text.text, options);
  g_autoptr(GArray) near = g_array_new(FALSE, FALSE, sizeof(guint));
  HfBox box;
  guint tried = 0;
  do {
    box =
        hf_box_around((HfSpot){places[tried].x, places[tried].y}, size.width + 4, size.height - 2);
    hf_space_find(taken, hf_box_grown(box, 3), near);
  } while (near->len > 0 && ++tried < n_places);
  hf_space_add(taken, box);
  hf_set_color(cr, style->ground);
  hf_rounded_rectangle(cr, box.left, box.top, hf_box_width(box), hf_box_height(box), 3);
  cairo_fill(cr);
  hf_set_color(cr, style->ink);
  hf_text_draw(cr, style, text.text, hf_box_centre(box).x, hf_box_centre(box).y, options);
}

static double on_curve(double start, double first, double second, double end, double t)
{
  double s = 1 - t;
  return s * s * s * start + 3 * s * t * (s * first + t * second) + t * t * t * end;
}

/* These two draw the line, or with `labels`, the room that numbers have taken, its number. */
static void paint_arrow(cairo_t *cr, const HfStyle *style, const StateDiagram *diagram, guint from,
                        guint to, HfSpace *labels)
{
  Point a = centre_of(diagram, from), b = centre_of(diagram, to);
  double heading = atan2(b.y - a.y, b.x - a.x), length = hypot(b.x - a.x, b.y - a.y);
  double turn = atan(2 * BOW * 165 / fmax(length, 165));
  Point start = towards(a, heading - turn, RADIUS), tip = towards(b, heading + G_PI + turn, RADIUS);
  Point first = towards(start, heading - turn, (length - 2 * RADIUS) / 3);
  Point second = towards(tip, heading + G_PI + turn, (length - 2 * RADIUS) / 3);

  if (labels) {
    static const double shares[] = {0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18};
    Point places[G_N_ELEMENTS(shares)];
    for (guint i = 0; i < G_N_ELEMENTS(shares); i++)
      places[i] = (Point){on_curve(start.x, first.x, second.x, tip.x, shares[i]),
                          on_curve(start.y, first.y, second.y, tip.y, shares[i])};
    draw_label(cr, style, labels, places, G_N_ELEMENTS(places),
               hf_markov_entry(diagram->markov, from, to));
    return;
  }
  Point end = towards(tip, heading + G_PI + turn, HEAD / 2);
  cairo_move_to(cr, start.x, start.y);
  cairo_curve_to(cr, first.x, first.y, second.x, second.y, end.x, end.y);
  cairo_stroke(cr);
  draw_head(cr, tip, heading + turn);
}

static void paint_loop(cairo_t *cr, const HfStyle *style, const StateDiagram *diagram, guint state,
                       HfSpace *labels)
{
  const HfMarkov *markov = diagram->markov;
  double angle = angle_of(markov, state);
  Point centre = centre_of(diagram, state);
  if (labels) {
    Point place = towards(centre, angle,
                          RADIUS + 1.6 * LOOP + 9 + (7 + diagram->overhang / 2) * fabs(cos(angle)));
    draw_label(cr, style, labels, &place, 1, hf_markov_entry(markov, state, state));
    return;
  }
  Point middle = towards(centre, angle, RADIUS + 0.6 * LOOP);
  cairo_new_sub_path(cr);
  cairo_arc(cr, middle.x, middle.y, LOOP, angle - 2.5, angle + 2.2);
  cairo_stroke(cr);
  draw_head(cr, towards(middle, angle + 2.38, LOOP), angle + 2.1 + G_PI_2);
}

static void paint_transitions(cairo_t *cr, const HfStyle *style, const StateDiagram *diagram,
                              HfSpace *labels)
{
  const HfMarkov *markov = diagram->markov;
  for (guint from = 0; from < markov->n_states; from++) {
    if (has_loop(markov, from))
      paint_loop(cr, style, diagram, from, labels);
    for (guint to = 0; to < markov->n_states; to++)
      if (to != from && hf_markov_entry(markov, from, to) > 0)
        paint_arrow(cr, style, diagram, from, to, labels);
  }
}

static char *describe_share(const HfMarkov *markov, guint state)
{
  if (!markov->stationary)
    return g_strdup("–");
  if (markov->stationary[state] > 0.999)
    return hf_describe_probability(markov->stationary[state], 1 - markov->stationary[state]);
  /* Translators: a percentage. */
  return g_strdup_printf(_("%s%%"), hf_number_rounded(100 * markov->stationary[state], 3).text);
}

static void paint_state(cairo_t *cr, const HfStyle *style, const StateDiagram *diagram, guint state)
{
  const HfMarkov *markov = diagram->markov;
  Point centre = centre_of(diagram, state);
  HfColor colour = hf_style_palette(style, 0);
  gboolean picked = style->emphasis.row == state;
  HfTextOptions options = {.size = 0.8, .across = HF_ALIGN_CENTER, .down = HF_ALIGN_CENTER};
  g_autofree char *name = g_strdup_printf(_("State %u"), state + 1);
  g_autofree char *value = g_strdup_printf("δ %s", short_text(markov->values[state]).text);
  g_autofree char *share = describe_share(markov, state);

  cairo_new_sub_path(cr);
  cairo_arc(cr, centre.x, centre.y, RADIUS, 0, 2 * G_PI);
  hf_set_color(cr, hf_color_mix(style->ground, colour,
                                0.05 + (markov->stationary ? 0.4 * markov->stationary[state] : 0)));
  cairo_fill_preserve(cr);
  hf_set_color(cr, picked ? style->accent : colour);
  cairo_set_line_width(cr, picked ? 3 : 1.4);
  cairo_stroke(cr);
  hf_set_color(cr, style->ink);
  hf_text_draw(cr, style, name, centre.x, centre.y - 15, options);
  options.size = 0.92;
  hf_text_draw(cr, style, share, centre.x, centre.y + 15, options);
  options.bold = TRUE;
  hf_text_draw(cr, style, value, centre.x, centre.y, options);
}

static void paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *given)
{
  const StateDiagram *diagram = (const StateDiagram *)figure;
  const HfMarkov *markov = diagram->markov;
  guint n = markov->n_states;
  Point corner = find_extent(diagram, &size);
  HfStyle style = *given;

  /* Large text enlarges the whole diagram. */
  cairo_save(cr);
  cairo_scale(cr, hf_style_scale(given), hf_style_scale(given));
  cairo_translate(cr, -corner.x, -corner.y);
  style.font_size = HF_FONT_SIZE;
  cairo_set_line_width(cr, 1.2);
  hf_set_color(cr, style.muted);
  paint_transitions(cr, &style, diagram, NULL);
  if (n <= MOST_LABELLED) {
    g_autoptr(HfSpace) labels = hf_space_new();
    paint_transitions(cr, &style, diagram, labels);
  }
  for (guint state = 0; state < n; state++)
    paint_state(cr, &style, diagram, state);
  cairo_restore(cr);
}

static gboolean read_state(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                           double y, HfReadout *readout)
{
  const StateDiagram *diagram = (const StateDiagram *)figure;
  const HfMarkov *markov = diagram->markov;
  Point corner = find_extent(diagram, &size);
  Point at = {corner.x + x / hf_style_scale(style), corner.y + y / hf_style_scale(style)};

  for (guint state = 0; state < markov->n_states; state++) {
    Point centre = centre_of(diagram, state);
    if (hypot(at.x - centre.x, at.y - centre.y) > RADIUS)
      continue;
    g_autofree char *share = describe_share(markov, state);
    char *text = g_strdup_printf(_("State %u\nDependence: %s\nShare of the time: %s"), state + 1,
                                 hf_number_rounded(markov->values[state], 6).text, share);
    *readout = (HfReadout){text, NAN, NAN, state};
    return TRUE;
  }
  return FALSE;
}

static void finalize(HfFigure *figure)
{
  hf_markov_free(((StateDiagram *)figure)->markov);
}

static HfTable *tabulate(const HfMarkov *markov, HfTimeUnit time_unit)
{
  HfTable *table = hf_table_new();
  g_autofree char *unit =
      hf_dimension_symbol(markov->step > 0 ? HF_DIMENSION_NONE : HF_DIMENSION_RATE, time_unit);

  hf_table_add_column(table, _("State"), NULL);
  hf_table_add_column(table, _("Dependence"), NULL);
  hf_table_add_column(table, _("Stationary law"), NULL);
  for (guint to = 0; to < markov->n_states; to++) {
    g_autofree char *title = g_strdup_printf(_("To %u"), to + 1);
    hf_table_add_column(table, title, unit);
  }
  for (guint from = 0; from < markov->n_states; from++) {
    hf_table_add_row(table);
    hf_table_add_number(table, from + 1);
    hf_table_add_number(table, markov->values[from]);
    hf_table_add_number(table, markov->stationary ? markov->stationary[from] : NAN);
    for (guint to = 0; to < markov->n_states; to++)
      hf_table_add_number(table, hf_markov_entry(markov, from, to));
  }
  return table;
}

static double find_overhang(const HfMarkov *markov)
{
  double widest = USUAL_LABEL;
  for (guint from = 0; markov->n_states <= MOST_LABELLED && from < markov->n_states; from++)
    for (guint to = 0; to < markov->n_states; to++)
      if (hf_markov_entry(markov, from, to) > 0)
        widest = fmax(widest,
                      hf_text_width_estimate(short_text(hf_markov_entry(markov, from, to)).text));
  return widest - USUAL_LABEL;
}

HfFigure *hf_state_diagram_new(const HfModel *model)
{
  static const HfFigureClass class = {
      .measure = measure, .paint = paint, .read = read_state, .finalize = finalize};
  HfFigure *figure = hf_figure_new(&class, sizeof(StateDiagram), _("States of the Dependence"));
  HfMarkov *markov = hf_markov_new(model, hf_server_part(model, HF_TAG_DEPENDENCE));

  ((StateDiagram *)figure)->markov = markov;
  ((StateDiagram *)figure)->overhang = find_overhang(markov);
  figure->table = tabulate(markov, hf_model_root(model)->time_unit);
  if (markov->n_states > MOST_LABELLED)
    figure->note = g_strdup(_("The numbers of the arrows are in the table."));
  return figure;
}
