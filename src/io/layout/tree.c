/* A network as trees that hang from the control node, or from the best connected nodes. */
#include "io/layout/drawing.h"

#define SIBLING_GAP 14.0
#define LEVEL_GAP 50.0
#define STACK_GAP 14.0
#define SPINE 20.0
#define NO_PARENT G_MAXUINT

/* How the leaves under one node are set: side by side, or stacked like a rack. */
typedef enum { LEAVES_IN_A_ROW, LEAVES_IN_TWO_COLUMNS, LEAVES_IN_A_COLUMN, N_FORMS } Form;

typedef struct {
  guint parent;
  guint first_child, n_children; /* in the order of the search */
  HfSpot offset;                 /* from the parent */
  HfBox extent;                  /* of the subtree, about this node */
} TreeBranch;

typedef struct {
  HfDrawing *drawing;
  TreeBranch *branches;
  guint *order; /* breadth first, tree by tree */
} Forest;

static void grow_forest(Forest *forest, const HfGraph *network)
{
  guint n = forest->drawing->n, n_found = 0;
  g_autofree guint *roots = g_new(guint, n);
  g_autofree HfSpot *merits = g_new(HfSpot, n);
  g_autofree gboolean *found = g_new0(gboolean, n);
  for (guint i = 0; i < n; i++) {
    roots[i] = i;
    merits[i] = (HfSpot){-(double)(network->first[i + 1] - network->first[i]),
                         hf_model_node_at(forest->drawing->model, i)->role != HF_ROLE_CONTROL};
  }
  hf_sort_by_spot(roots, n, merits);

  for (guint r = 0; r < n; r++) {
    if (found[roots[r]])
      continue;
    found[roots[r]] = TRUE;
    forest->branches[roots[r]].parent = NO_PARENT;
    forest->order[n_found++] = roots[r];
    for (guint i = n_found - 1; i < n_found; i++) {
      guint node = forest->order[i];
      forest->branches[node].first_child = n_found;
      for (guint arc = network->first[node]; arc < network->first[node + 1]; arc++) {
        guint child = network->arcs[arc].vertex;
        if (!found[child]) {
          found[child] = TRUE;
          forest->branches[child].parent = node;
          forest->order[n_found++] = child;
        }
      }
      forest->branches[node].n_children = n_found - forest->branches[node].first_child;
    }
  }
}

static TreeBranch *child_of(const Forest *forest, const TreeBranch *branch, guint index)
{
  return &forest->branches[forest->order[branch->first_child + index]];
}

static void set_in_a_row(const Forest *forest, const TreeBranch *branch)
{
  double left = 0;
  for (guint i = 0; i < branch->n_children; i++) {
    TreeBranch *child = child_of(forest, branch, i);
    child->offset.x = left - child->extent.left;
    left += hf_box_width(child->extent) + SIBLING_GAP;
  }
  double middle = (child_of(forest, branch, 0)->offset.x +
                   child_of(forest, branch, branch->n_children - 1)->offset.x) /
                  2;
  /* Links that fan out widely need more height to stay apart. */
  double drop = branch->extent.bottom + fmax(LEVEL_GAP, left / 12) + 16;
  for (guint i = 0; i < branch->n_children; i++) {
    TreeBranch *child = child_of(forest, branch, i);
    child->offset = (HfSpot){child->offset.x - middle, drop};
  }
}

static void set_in_columns(const Forest *forest, const TreeBranch *branch, guint n_columns)
{
  double half_width = 0, top = branch->extent.bottom + 2 * STACK_GAP;
  for (guint i = 0; i < branch->n_children; i++)
    half_width = fmax(half_width, child_of(forest, branch, i)->extent.right);
  for (guint first = 0; first < branch->n_children; first += n_columns) {
    guint end = MIN(first + n_columns, branch->n_children);
    HfBox row = HF_BOX_EMPTY;
    for (guint i = first; i < end; i++)
      row = hf_box_union(row, child_of(forest, branch, i)->extent);
    for (guint i = first; i < end; i++) {
      double side = n_columns == 2 && i == first ? -1 : 1;
      child_of(forest, branch, i)->offset = (HfSpot){side * (SPINE + half_width), top - row.top};
    }
    top += hf_box_height(row) + STACK_GAP;
  }
}

static void shape_branch(const Forest *forest, guint node, Form form)
{
  TreeBranch *branch = &forest->branches[node];
  branch->extent = forest->drawing->shapes[node];
  if (branch->n_children == 0)
    return;
  guint n_columns = form == LEAVES_IN_A_COLUMN ? 1 : 2;
  gboolean stacked = form != LEAVES_IN_A_ROW && branch->n_children > n_columns;
  for (guint i = 0; i < branch->n_children; i++)
    stacked = stacked && child_of(forest, branch, i)->n_children == 0;
  if (stacked)
    set_in_columns(forest, branch, n_columns);
  else
    set_in_a_row(forest, branch);
  for (guint i = 0; i < branch->n_children; i++) {
    const TreeBranch *child = child_of(forest, branch, i);
    branch->extent =
        hf_box_union(branch->extent, hf_box_moved(child->extent, child->offset.x, child->offset.y));
  }
}

/* Separate trees stand on shelves. */
static void place_forest(const Forest *forest, Form form)
{
  HfDrawing *drawing = forest->drawing;
  double area = 0;
  for (guint i = drawing->n; i-- > 0;) {
    const TreeBranch *branch = &forest->branches[forest->order[i]];
    shape_branch(forest, forest->order[i], form);
    if (branch->parent == NO_PARENT)
      area +=
          (hf_box_width(branch->extent) + LEVEL_GAP) * (hf_box_height(branch->extent) + LEVEL_GAP);
  }
  double shelf_width = fmax(HF_PANE_WIDTH, sqrt(area)), left = 0, top = 0, bottom = 0;
  for (guint i = 0; i < drawing->n; i++) {
    const TreeBranch *branch = &forest->branches[forest->order[i]];
    HfSpot *spot = &drawing->spots[forest->order[i]];
    if (branch->parent != NO_PARENT) {
      HfSpot parent = drawing->spots[branch->parent];
      *spot = (HfSpot){parent.x + round(branch->offset.x), parent.y + round(branch->offset.y)};
      continue;
    }
    if (left > 0 && left + hf_box_width(branch->extent) > shelf_width) {
      left = 0;
      top = bottom + LEVEL_GAP;
    }
    *spot = (HfSpot){round(left - branch->extent.left), round(top - branch->extent.top)};
    left += hf_box_width(branch->extent) + 2 * SIBLING_GAP;
    bottom = fmax(bottom, top + hf_box_height(branch->extent));
  }
}

void hf_draw_tree(HfDrawing *drawing, const HfGraph *network)
{
  g_autofree TreeBranch *branches = g_new0(TreeBranch, drawing->n);
  g_autofree guint *order = g_new0(guint, drawing->n);
  Forest forest = {drawing, branches, order};
  grow_forest(&forest, network);

  Form best = LEAVES_IN_A_ROW;
  double best_zoom = 0;
  for (Form form = LEAVES_IN_A_ROW; form < N_FORMS && best_zoom < HF_LEGIBLE_ZOOM; form++) {
    place_forest(&forest, form);
    double zoom = hf_drawing_zoom(drawing);
    if (zoom > 1.1 * best_zoom) {
      best = form;
      best_zoom = zoom;
    }
  }
  place_forest(&forest, best);
}
