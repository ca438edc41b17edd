#include "engine/pmf.h"

#include "model/units.h"

/* Times that agree in all but their last FIRST_SHIFT bits, 1.5e-11 relative, share a cell. When the
 * table is full the cells grow. So they depend on the set of times alone, not on its order. */
#define FIRST_SHIFT 16
#define MOST_CELLS (1U << 16)

typedef struct {
  guint64 number;
  double earliest;
  double probability; /* 0 in an empty cell */
  double lateness;    /* the sum of probability x (time - earliest) */
} Cell;

struct HfPmf {
  Cell *cells;
  guint capacity, length, shift;
};

HfPmf *hf_pmf_new(void)
{
  HfPmf *pmf = g_new(HfPmf, 1);
  *pmf = (HfPmf){g_new0(Cell, 16), 16, 0, FIRST_SHIFT};
  return pmf;
}

void hf_pmf_free(HfPmf *pmf)
{
  g_free(pmf->cells);
  g_free(pmf);
}

static void join(Cell *cell, const Cell *other)
{
  if (other->earliest < cell->earliest) {
    cell->lateness += cell->probability * (cell->earliest - other->earliest);
    cell->earliest = other->earliest;
  }
  cell->lateness += other->lateness + other->probability * (other->earliest - cell->earliest);
  cell->probability += other->probability;
}

static inline void insert(HfPmf *pmf, Cell cell)
{
  guint64 bits;
  memcpy(&bits, &cell.earliest, sizeof bits);
  cell.number = bits >> pmf->shift;
  guint slot = (guint)(cell.number * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15) >> 40);
  for (;; slot++) {
    Cell *found = &pmf->cells[slot & (pmf->capacity - 1)];
    if (found->probability == 0) {
      *found = cell;
      pmf->length++;
      return;
    }
    if (found->number == cell.number) {
      join(found, &cell);
      return;
    }
  }
}

static void rebuild(HfPmf *pmf, guint capacity, guint shift)
{
  const HfPmf old = *pmf;
  *pmf = (HfPmf){g_new0(Cell, capacity), capacity, 0, shift};
  for (guint i = 0; i < old.capacity; i++)
    if (old.cells[i].probability > 0)
      insert(pmf, old.cells[i]);
  g_free(old.cells);
}

static void make_room(HfPmf *pmf)
{
  while (pmf->length > MOST_CELLS)
    rebuild(pmf, pmf->capacity, pmf->shift + 2);
  if (2 * pmf->length > pmf->capacity)
    rebuild(pmf, 2 * pmf->capacity, pmf->shift);
}

void hf_pmf_add(HfPmf *pmf, double time, double probability)
{
  if (!(probability > 0))
    return;
  insert(pmf, (Cell){.earliest = time, .probability = probability});
  if (G_UNLIKELY(2 * pmf->length > pmf->capacity))
    make_room(pmf);
}

void hf_pmf_merge(HfPmf *pmf, const HfPmf *other)
{
  if (other->shift > pmf->shift || other->capacity > pmf->capacity)
    rebuild(pmf, MAX(pmf->capacity, other->capacity), MAX(pmf->shift, other->shift));
  for (guint i = 0; i < other->capacity; i++) {
    if (other->cells[i].probability > 0) {
      insert(pmf, other->cells[i]);
      make_room(pmf);
    }
  }
}

static int by_time(gconstpointer a, gconstpointer b)
{
  const Cell *first = a, *second = b;
  return (first->earliest > second->earliest) - (first->earliest < second->earliest);
}

/* Joins each cell with those that follow within the tolerance or within `width`. */
static void join_neighbours(GArray *cells, double width)
{
  guint length = 0;
  for (guint i = 0; i < cells->len; i++) {
    const Cell cell = g_array_index(cells, Cell, i);
    Cell *last = length > 0 ? &g_array_index(cells, Cell, length - 1) : NULL;
    if (last && hf_time_le(cell.earliest, last->earliest + width))
      join(last, &cell);
    else
      g_array_index(cells, Cell, length++) = cell;
  }
  g_array_set_size(cells, length);
}

void hf_pmf_store(const HfPmf *pmf, double scale, HfResult *result)
{
  g_autoptr(GArray) cells = g_array_sized_new(FALSE, FALSE, sizeof(Cell), pmf->length);
  for (guint i = 0; i < pmf->capacity; i++)
    if (pmf->cells[i].probability * scale > 0)
      g_array_append_val(cells, pmf->cells[i]);
  g_array_sort(cells, by_time);
  join_neighbours(cells, 0);

  /* Cells of up to 2^22 units in the last place lie within the tolerance. */
  result->pmf_binned = cells->len > HF_PMF_MAX_POINTS || pmf->shift > 22;
  if (cells->len > HF_PMF_MAX_POINTS) {
    const double range = g_array_index(cells, Cell, cells->len - 1).earliest -
                         g_array_index(cells, Cell, 0).earliest;
    join_neighbours(cells, range / (HF_PMF_MAX_POINTS - 1));
  }

  g_clear_pointer(&result->pmf, g_array_unref);
  result->pmf = g_array_sized_new(FALSE, FALSE, sizeof(HfTimePoint), cells->len);
  for (guint i = 0; i < cells->len; i++) {
    const Cell *cell = &g_array_index(cells, Cell, i);
    /* A bin stands at its mean, which keeps the distribution's mean. */
    const double time =
        cell->earliest + (result->pmf_binned ? cell->lateness / cell->probability : 0);
    const HfTimePoint point = {time, MIN(cell->probability * scale, 1)};
    g_array_append_val(result->pmf, point);
  }
}
