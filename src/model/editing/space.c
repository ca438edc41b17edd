#include "model/editing/space.h"

#include "model/editing/holdings.h"

#define CELL 128.0
#define CLEARANCE 12.0
#define MAX_RINGS 40

typedef struct {
  guint box;
  guint next; /* 1 + the index of the cell's next entry, or 0 */
} CellEntry;

struct HfSpace {
  GArray *boxes;
  GArray *entries;
  GHashTable *cells; /* 1 + the index of the first entry; far cells may share a key */
  HfBox bounds;
};

typedef struct {
  int left, top, right, bottom;
} Cells;

static int cell_of(double coordinate)
{
  return (int)floor(CLAMP(coordinate, -1e9, 1e9) / CELL);
}

static Cells cells_under(HfBox box)
{
  return (Cells){cell_of(box.left), cell_of(box.top), cell_of(box.right), cell_of(box.bottom)};
}

static gpointer cell_key(int column, int row)
{
  return GUINT_TO_POINTER((guint)column * 92821U + (guint)row);
}

HfSpace *hf_space_new(void)
{
  HfSpace *space = g_new(HfSpace, 1);
  space->boxes = g_array_new(FALSE, FALSE, sizeof(HfBox));
  space->entries = g_array_new(FALSE, FALSE, sizeof(CellEntry));
  space->cells = g_hash_table_new(NULL, NULL);
  space->bounds = HF_BOX_EMPTY;
  return space;
}

HfSpace *hf_space_new_for(const HfModel *model, HfPart part)
{
  HfSpace *space = hf_space_new();
  HfTag tag = hf_part_vertex_tag(part);
  g_autofree HfBox *footprints = hf_part_footprints(model, part);
  for (guint i = 0; i < hf_model_count(model, tag); i++) {
    const HfElement *vertex = hf_model_at(model, tag, i);
    if (hf_element_is_placed(vertex)) {
      HfSpot spot = hf_element_spot(vertex);
      hf_space_add(space, hf_box_moved(footprints[i], spot.x, spot.y));
    }
  }
  return space;
}

void hf_space_free(HfSpace *space)
{
  g_array_unref(space->boxes);
  g_array_unref(space->entries);
  g_hash_table_unref(space->cells);
  g_free(space);
}

void hf_space_add(HfSpace *space, HfBox box)
{
  Cells cells = cells_under(box);
  for (int column = cells.left; column <= cells.right; column++) {
    for (int row = cells.top; row <= cells.bottom; row++) {
      gpointer key = cell_key(column, row);
      CellEntry entry = {space->boxes->len,
                         GPOINTER_TO_UINT(g_hash_table_lookup(space->cells, key))};
      g_array_append_val(space->entries, entry);
      g_hash_table_insert(space->cells, key, GUINT_TO_POINTER(space->entries->len));
    }
  }
  g_array_append_val(space->boxes, box);
  space->bounds = hf_box_union(space->bounds, box);
}

HfBox hf_space_bounds(const HfSpace *space)
{
  return space->bounds;
}

static int compare_numbers(gconstpointer a, gconstpointer b)
{
  return (*(const guint *)a > *(const guint *)b) - (*(const guint *)a < *(const guint *)b);
}

/* Appends the boxes that meet the area, or with `found` NULL only tells whether there is one. */
static gboolean search_cells(const HfSpace *space, HfBox area, GArray *found)
{
  Cells cells = cells_under(area);
  for (int column = cells.left; column <= cells.right; column++) {
    for (int row = cells.top; row <= cells.bottom; row++) {
      guint next = GPOINTER_TO_UINT(g_hash_table_lookup(space->cells, cell_key(column, row)));
      while (next) {
        CellEntry entry = g_array_index(space->entries, CellEntry, next - 1);
        HfBox box = g_array_index(space->boxes, HfBox, entry.box);
        next = entry.next;
        if (!hf_box_meets(box, area))
          continue;
        if (!found)
          return TRUE;
        /* A box lies in several cells: only the first that the area shares reports it. */
        if (column == MAX(cells.left, cell_of(box.left)) && row == MAX(cells.top, cell_of(box.top)))
          g_array_append_val(found, entry.box);
      }
    }
  }
  return found && found->len > 0;
}

void hf_space_find(const HfSpace *space, HfBox area, GArray *found)
{
  g_array_set_size(found, 0);
  double n_cells = (hf_box_width(area) / CELL + 1) * (hf_box_height(area) / CELL + 1);
  if (n_cells * 8 < space->boxes->len) {
    search_cells(space, area, found);
    g_array_sort(found, compare_numbers);
    return;
  }
  for (guint i = 0; i < space->boxes->len; i++)
    if (hf_box_meets(g_array_index(space->boxes, HfBox, i), area))
      g_array_append_val(found, i);
}

static gboolean is_clear(const HfSpace *space, HfBox shape, HfSpot spot)
{
  return !search_cells(space, hf_box_grown(hf_box_moved(shape, spot.x, spot.y), CLEARANCE), NULL);
}

static HfSpot find_room(const HfSpace *space, HfBox shape, HfSpot wanted)
{
  if (is_clear(space, shape, wanted))
    return wanted;
  double radius = 0;
  for (guint ring = 1; ring <= MAX_RINGS; ring++) {
    radius += fmax(2 * HF_GRID, radius / 6);
    guint n_tries = MIN(4 * (ring + 1), 32);
    for (guint i = 0; i < n_tries; i++) {
      double angle = 2 * G_PI * i / n_tries;
      /* Twice as wide as high, like the boxes, so that new ones line up in rows. */
      HfSpot spot = {wanted.x + hf_snap(2 * radius * cos(angle)),
                     wanted.y + hf_snap(radius * sin(angle))};
      if (is_clear(space, shape, spot))
        return spot;
    }
  }
  return (HfSpot){wanted.x, hf_snap(space->bounds.bottom - shape.top + 2 * CLEARANCE)};
}

HfSpot hf_space_claim(HfSpace *space, HfBox shape, HfSpot wanted)
{
  HfSpot spot = find_room(space, shape, wanted);
  hf_space_add(space, hf_box_moved(shape, spot.x, spot.y));
  return spot;
}

HfBox hf_vertex_footprint(const HfModel *model, const HfElement *vertex)
{
  HfBox shape = hf_vertex_shape(vertex);
  const HfNode *node = hf_as_node(vertex);
  if (node && node->role == HF_ROLE_SERVER && hf_kind_has_items(hf_model_kind(model)))
    shape.bottom += hf_tray_new(1, HF_CHIPS_NARROW, hf_box_width(shape)).height;
  return shape;
}

HfBox *hf_part_footprints(const HfModel *model, HfPart part)
{
  HfTag tag = hf_part_vertex_tag(part);
  guint n = hf_model_count(model, tag);
  HfBox *footprints = g_new(HfBox, n + 1);
  for (guint i = 0; i < n; i++)
    footprints[i] = hf_vertex_footprint(model, hf_model_at(model, tag, i));
  if (part != HF_PART_NETWORK)
    return footprints;

  guint n_strategies = hf_model_count(model, HF_TAG_STRATEGY);
  for (guint s = 0; s < MAX(n_strategies, 1); s++) {
    HfKey strategy = n_strategies ? hf_model_at(model, HF_TAG_STRATEGY, s)->key : HF_NO_KEY;
    g_autoptr(HfHoldings) holdings = hf_holdings_new(model, strategy);
    for (guint i = 0; i < n; i++) {
      HfTray tray = hf_tray_new(holdings->first[i + 1] - holdings->first[i], holdings->chip_size,
                                hf_box_width(footprints[i]));
      footprints[i].bottom = fmax(footprints[i].bottom, tray.height - footprints[i].top);
    }
  }
  return footprints;
}
