/* ENF's event tree (Fig. 2 of Ke and Wang), from left to right. Row i of its table is branch i. */
#include <glib/gi18n.h>
#include <math.h>

#include "engine/program/enf.h"
#include "figure/program/specs.h"
#include "model/number.h"

#define MOST_LINKS 45
#define MOST_SUBNETWORKS 500000
#define MOST_SHOWN 40
#define MOST_CUTS_NAMED 3
#define DIGITS 5

/* At the usual size of text. */
#define MARGIN 12
#define ROW_HEIGHT 30
#define BOX_WIDTH 86
#define BOX_HEIGHT 22
#define STEM 12
#define GAP 5

static const HfTextOptions event_text = {.size = 0.9, .max_width = 70, .down = HF_ALIGN_END};

typedef struct {
  HfBranch branch;
  guint elder; /* the sibling before it, or HF_NO_INDEX */
  double line; /* its place from the top, in rows */
  gboolean has_children;
  char *link_name;
} PlacedBranch;

typedef struct {
  HfFigure figure;
  GArray *placed; /* PlacedBranch, depth first */
  guint n_lines, n_levels;
} EventTree;

enum { COLUMN_SUBNETWORK, COLUMN_CUT, COLUMN_CONTRACTED, COLUMN_PROBABILITY, COLUMN_END };

static PlacedBranch *placed_at(const EventTree *tree, guint index)
{
  return &g_array_index(tree->placed, PlacedBranch, index);
}

/* Sets out the event of a branch so that it ends at x, and returns its width. As in the paper, cut
 * links have a bar above them. With a NULL `cr` it only measures. */
static double show_event(const EventTree *tree, guint index, cairo_t *cr, double x, double y,
                         const HfStyle *style)
{
  double scale = hf_style_scale(style), left = x;
  for (guint named = 0; index != HF_NO_INDEX && named <= MOST_CUTS_NAMED + 1; named++) {
    const char *name = named <= MOST_CUTS_NAMED ? placed_at(tree, index)->link_name : "…";
    HfSize size = hf_text_measure(style, name, event_text);
    left -= size.width + GAP * scale;
    index = placed_at(tree, index)->elder;
    if (!cr)
      continue;
    hf_set_color(cr, named == 0 ? style->ink : style->danger);
    hf_text_draw(cr, style, name, left, y, event_text);
    if (named > 0 && named <= MOST_CUTS_NAMED) {
      cairo_rectangle(cr, left, y - size.height + scale, size.width, scale);
      cairo_fill(cr);
    }
  }
  return x - left;
}

/* The left edge of the boxes of each level. */
static double *place_levels(const EventTree *tree, const HfStyle *style)
{
  double scale = hf_style_scale(style), *left = g_new0(double, tree->n_levels);
  for (guint i = 1; i < tree->placed->len; i++) {
    guint level = placed_at(tree, i)->branch.depth;
    left[level] = fmax(left[level], show_event(tree, i, NULL, 0, 0, style));
  }
  left[0] = MARGIN * scale;
  for (guint level = 1; level < tree->n_levels; level++)
    left[level] += left[level - 1] + (BOX_WIDTH + STEM + GAP) * scale;
  return left;
}

static double middle_of(const PlacedBranch *placed, const HfStyle *style)
{
  return (MARGIN + (placed->line + 0.5) * ROW_HEIGHT) * hf_style_scale(style);
}

static HfSize measure(const HfFigure *figure, const HfStyle *style)
{
  const EventTree *tree = (const EventTree *)figure;
  g_autofree double *left = place_levels(tree, style);
  double scale = hf_style_scale(style);
  return (HfSize){left[tree->n_levels - 1] + (BOX_WIDTH + MARGIN) * scale,
                  (2 * MARGIN + tree->n_lines * ROW_HEIGHT) * scale};
}

static void stroke_limb(const EventTree *tree, guint index, const double *left, cairo_t *cr,
                        const HfStyle *style)
{
  const PlacedBranch *placed = placed_at(tree, index),
                     *parent = placed_at(tree, placed->branch.parent);
  double scale = hf_style_scale(style), start = left[parent->branch.depth] + BOX_WIDTH * scale;
  cairo_move_to(cr, start, middle_of(parent, style));
  cairo_rel_line_to(cr, STEM * scale, 0);
  cairo_line_to(cr, start + STEM * scale, middle_of(placed, style));
  cairo_line_to(cr, left[placed->branch.depth], middle_of(placed, style));
  cairo_stroke(cr);
}

static void paint_box(const PlacedBranch *placed, double x, gboolean picked, cairo_t *cr,
                      const HfStyle *style)
{
  double scale = hf_style_scale(style), y = middle_of(placed, style);
  HfBranchEnd end = placed->branch.end;
  HfColor tint = end == HF_BRANCH_RUNS ? style->success : style->danger;
  if (end == HF_BRANCH_OPEN)
    tint = style->muted;
  hf_rounded_rectangle(cr, x, y - BOX_HEIGHT * scale / 2, BOX_WIDTH * scale, BOX_HEIGHT * scale,
                       4 * scale);
  hf_set_color(cr, hf_color_mix(style->surface, tint, end == HF_BRANCH_OPEN ? 0 : 0.15));
  cairo_fill_preserve(cr);
  hf_set_color(cr, picked ? style->accent : tint);
  cairo_set_line_width(cr, picked ? 2.5 * scale : scale);
  cairo_stroke(cr);

  const char *mark = end == HF_BRANCH_RUNS ? "✓ " : "✗ ";
  g_autofree char *text = g_strconcat(
      end == HF_BRANCH_OPEN ? "" : mark, hf_number_rounded(placed->branch.probability, DIGITS).text,
      end == HF_BRANCH_OPEN && !placed->has_children ? " …" : "", NULL);
  hf_set_color(cr, style->ink);
  hf_text_draw(cr, style, text, x + BOX_WIDTH * scale / 2, y,
               (HfTextOptions){.size = 0.9, .across = HF_ALIGN_CENTER, .down = HF_ALIGN_CENTER});
}

static void paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  const EventTree *tree = (const EventTree *)figure;
  g_autofree double *left = place_levels(tree, style);
  double scale = hf_style_scale(style);
  cairo_set_line_width(cr, scale);
  hf_set_color(cr, style->muted);
  for (guint i = 1; i < tree->placed->len; i++)
    stroke_limb(tree, i, left, cr, style);
  cairo_set_line_width(cr, 2.5 * scale);
  hf_set_color(cr, style->accent);
  for (guint i = style->emphasis.row; i > 0 && i < tree->placed->len;
       i = placed_at(tree, i)->branch.parent)
    stroke_limb(tree, i, left, cr, style);
  for (guint i = 0; i < tree->placed->len; i++) {
    const PlacedBranch *placed = placed_at(tree, i);
    double x = left[placed->branch.depth];
    if (i > 0)
      show_event(tree, i, cr, x, middle_of(placed, style) - 2 * scale, style);
    paint_box(placed, x, i == style->emphasis.row, cr, style);
  }
}

static gboolean read_branch(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                            double y, HfReadout *readout)
{
  const EventTree *tree = (const EventTree *)figure;
  g_autofree double *left = place_levels(tree, style);
  double scale = hf_style_scale(style);
  for (guint i = 0; i < tree->placed->len; i++) {
    guint level = placed_at(tree, i)->branch.depth;
    double start = level > 0 ? left[level - 1] + (BOX_WIDTH + STEM) * scale : left[0];
    if (x < start || x > left[level] + BOX_WIDTH * scale ||
        fabs(y - middle_of(placed_at(tree, i), style)) > ROW_HEIGHT * scale / 2)
      continue;
    GString *text = g_string_new(NULL);
    for (guint column = COLUMN_CUT; column <= COLUMN_END; column++)
      if (*hf_table_cell(figure->table, i, column).text) {
        g_string_append(text, text->len ? "\n" : "");
        g_string_append_printf(text, _("%s: %s"), hf_table_heading(figure->table, column),
                               hf_table_cell(figure->table, i, column).text);
      }
    *readout = (HfReadout){g_string_free(text, FALSE), NAN, NAN, i};
    return TRUE;
  }
  return FALSE;
}

static void finalize(HfFigure *figure)
{
  EventTree *tree = (EventTree *)figure;
  for (guint i = 0; i < tree->placed->len; i++)
    g_free(placed_at(tree, i)->link_name);
  g_array_unref(tree->placed);
}

static const HfFigureClass event_tree_class = {
    .measure = measure, .paint = paint, .read = read_branch, .finalize = finalize};

/* As many levels as fit, and at least two. */
static guint count_levels_shown(const GArray *branches)
{
  guint counts[MOST_LINKS + 2] = {0}, levels = 0;
  for (guint i = 0; i < branches->len; i++)
    counts[g_array_index(branches, HfBranch, i).depth]++;
  for (guint shown = 0; counts[levels] > 0 && (levels < 2 || shown + counts[levels] <= MOST_SHOWN);)
    shown += counts[levels++];
  return levels;
}

static void place_branches(EventTree *tree, const HfModel *model, const GArray *branches)
{
  guint latest[MOST_LINKS + 2] = {0}; /* the last branch of each level */
  for (guint i = 0; i < branches->len; i++) {
    PlacedBranch placed = {.branch = g_array_index(branches, HfBranch, i), .elder = HF_NO_INDEX};
    guint level = placed.branch.depth;
    if (level >= tree->n_levels)
      continue;
    if (level > 0) {
      placed.branch.parent = latest[level - 1];
      placed.link_name = g_strdup(hf_element_name(hf_model_get(model, placed.branch.link)));
      if (placed_at(tree, placed.branch.parent)->has_children)
        placed.elder = latest[level];
      placed_at(tree, placed.branch.parent)->has_children = TRUE;
    }
    /* A first child goes on in its parent's line. */
    tree->n_lines += level == 0 || placed.elder != HF_NO_INDEX;
    placed.line = tree->n_lines - 1;
    latest[level] = tree->placed->len;
    g_array_append_val(tree->placed, placed);
  }
}

static void prepend_name(GString *names, const char *name)
{
  g_string_prepend(names, names->len ? ", " : "");
  g_string_prepend(names, name);
}

static void add_row(HfTable *table, const EventTree *tree, guint index)
{
  hf_table_add_row(table);
  g_autoptr(GString) cut = g_string_new(NULL);
  g_autoptr(GString) contracted = g_string_new(NULL);
  hf_table_light(table, placed_at(tree, 0)->branch.node);
  for (guint i = index; i > 0; i = placed_at(tree, i)->branch.parent) {
    prepend_name(contracted, placed_at(tree, i)->link_name);
    hf_table_light(table, placed_at(tree, i)->branch.link);
    hf_table_light(table, placed_at(tree, i)->branch.node);
    for (guint j = placed_at(tree, i)->elder; j != HF_NO_INDEX; j = placed_at(tree, j)->elder) {
      prepend_name(cut, placed_at(tree, j)->link_name);
      hf_table_cut(table, placed_at(tree, j)->branch.link);
    }
  }
  const char *ends[] = {[HF_BRANCH_OPEN] = _("Decomposed further"),
                        [HF_BRANCH_RUNS] = _("The program runs"),
                        [HF_BRANCH_FAILS] = _("The program is cut off")};
  hf_table_add_number(table, index);
  hf_table_add_text(table, cut->str);
  hf_table_add_text(table, contracted->str);
  hf_table_add_number(table, placed_at(tree, index)->branch.probability);
  hf_table_add_text(table, ends[placed_at(tree, index)->branch.end]);
}

static char *write_note(const HfEnfResult *enf, guint n_shown, double sum)
{
  g_autofree char *sums = g_strdup_printf(
      _("The branches in which the program runs add up to %s. Times %s, the chance that the "
        "mandatory nodes are alive, that is a reliability of %s."),
      hf_number_rounded(sum, DIGITS).text, hf_number_rounded(enf->mandatory, DIGITS).text,
      hf_number_rounded(enf->chance.up, DIGITS).text);
  if (n_shown == enf->subnetworks)
    return g_steal_pointer(&sums);
  g_autofree char *part = g_strdup_printf(_("The first levels are shown: %u of %u subnetworks."),
                                          n_shown, (guint)enf->subnetworks);
  return g_strjoin(" ", part, sums, NULL);
}

static HfFigure *build(const HfFigureInput *input, HfJob *job, GError **error)
{
  g_autoptr(GArray) branches = g_array_new(FALSE, FALSE, sizeof(HfBranch));
  HfEnfResult enf;
  HfBudget budget = hf_budget_new(job, INFINITY, G_MAXSIZE);
  if (!hf_enf(input->model, hf_model_root(input->model)->mission_time, MOST_SUBNETWORKS, &budget,
              &enf, branches, error))
    return NULL;
  HfFigure *figure = hf_figure_new(&event_tree_class, sizeof(EventTree), _("Event Tree"));
  EventTree *tree = (EventTree *)figure;
  tree->placed = g_array_new(FALSE, FALSE, sizeof(PlacedBranch));
  tree->n_levels = count_levels_shown(branches);
  place_branches(tree, input->model, branches);

  figure->table = hf_table_new();
  hf_table_add_column(figure->table, _("Subnetwork"), NULL);
  hf_table_add_column(figure->table, C_("links", "Cut"), NULL);
  hf_table_add_column(figure->table, _("Contracted"), NULL);
  hf_table_add_column(figure->table, _("Probability"), NULL);
  hf_table_add_column(figure->table, _("Outcome"), NULL);
  for (guint i = 0; i < tree->placed->len; i++)
    add_row(figure->table, tree, i);
  double sum = 0;
  for (guint i = 0; i < branches->len; i++)
    if (g_array_index(branches, HfBranch, i).end == HF_BRANCH_RUNS)
      sum += g_array_index(branches, HfBranch, i).probability;
  figure->note = write_note(&enf, tree->placed->len, sum);
  return figure;
}

static gboolean applies(const HfModel *model)
{
  return hf_model_count(model, HF_TAG_LINK) <= MOST_LINKS && hf_enf_applies(model, NULL);
}

const HfFigureSpec hf_event_tree_figure = {
    .name = "event-tree",
    .title = N_("Event Tree"),
    .explanation =
        N_("How ENF decomposes the network. On each branch the links with a bar are cut, "
           "and the last is contracted; its box has the chance of getting that far."),
    .group = HF_GROUP_METHOD,
    .needs = HF_NEEDS_MODEL,
    .applies = applies,
    .build = build,
    .beside = "network",
};
