#include "figure/report/pages.h"

#include <cairo-pdf.h>
#include <math.h>

#include "figure/surface.h"
#include "figure/table-layout.h"

/* In points. */
#define PAGE_WIDTH 595.0
#define PAGE_HEIGHT 842.0
#define MARGIN 56.0
#define WIDTH (PAGE_WIDTH - 2 * MARGIN)
#define BOTTOM (PAGE_HEIGHT - MARGIN - 10)
#define BODY_SIZE 10.0
#define TABLE_SIZE 8.5
#define FIGURE_SCALE 0.75
/* What is left of a page under a section's heading and a caption. */
#define TALLEST_FIGURE (BOTTOM - MARGIN - 110)
/* A figure shrinks to this share of its size rather than leave the rest of a page empty. */
#define LEAST_SQUEEZE 0.8
#define NOTE_ROOM 30.0 /* under a figure, for two lines */
#define GUTTER 14.0
#define MAX_LINES 40
#define LEAST_ROWS 12 /* of a table, before it is broken */

typedef struct {
  HfBlock block;
  PangoLayout *text;
} Heading;

struct HfPages {
  GString *file;
  cairo_t *cr;
  char *title;
  HfStyle style;
  guint number;
  double y;
  GArray *waiting; /* Heading, until it is known where what follows them goes */
};

static const struct {
  double size, before, after;
  gboolean bold;
} blocks[] = {
    [HF_BLOCK_TITLE] = {2, 0, 6, TRUE},       [HF_BLOCK_SECTION] = {1.45, 18, 4, TRUE},
    [HF_BLOCK_CAPTION] = {1.05, 10, 3, TRUE}, [HF_BLOCK_BODY] = {1, 0, 5, FALSE},
    [HF_BLOCK_ASIDE] = {0.9, 0, 5, FALSE},
};

static void clear_heading(gpointer data)
{
  g_object_unref(((Heading *)data)->text);
}

HfPages *hf_pages_new(const char *title)
{
  HfPages *pages = g_new(HfPages, 1);
  GString *file = g_string_new(NULL);

  *pages =
      (HfPages){.file = file,
                .cr = hf_surface_begin(hf_pdf_surface_new(file, PAGE_WIDTH, PAGE_HEIGHT, title)),
                .title = g_strdup(title),
                .style = hf_style_for(HF_THEME_PAPER),
                .number = 1,
                .y = MARGIN,
                .waiting = g_array_new(FALSE, FALSE, sizeof(Heading))};
  pages->style.font_size = BODY_SIZE;
  g_array_set_clear_func(pages->waiting, clear_heading);
  return pages;
}

static void end_page(HfPages *pages)
{
  g_autofree char *number = g_strdup_printf("%u", pages->number++);
  double y = PAGE_HEIGHT - MARGIN + 10;

  hf_set_color(pages->cr, pages->style.muted);
  hf_text_draw(pages->cr, &pages->style, pages->title, MARGIN, y,
               (HfTextOptions){.size = 0.8, .max_width = WIDTH - 40});
  hf_text_draw(pages->cr, &pages->style, number, MARGIN + WIDTH, y,
               (HfTextOptions){.size = 0.8, .across = HF_ALIGN_END});
  cairo_show_page(pages->cr);
  pages->y = MARGIN;
}

static void show_block(HfPages *pages, HfBlock block, PangoLayout *text)
{
  if (pages->y > MARGIN)
    pages->y += blocks[block].before;
  if (block == HF_BLOCK_SECTION) {
    g_autofree char *place = g_strdup_printf("page=%u", pages->number);

    cairo_pdf_surface_add_outline(cairo_get_target(pages->cr), CAIRO_PDF_OUTLINE_ROOT,
                                  pango_layout_get_text(text), place, 0);
  }
  hf_set_color(pages->cr, block == HF_BLOCK_ASIDE ? pages->style.muted : pages->style.ink);
  hf_text_show(pages->cr, text, MARGIN, pages->y);
  pages->y += hf_text_layout_size(text).height + blocks[block].after;
}

/* What is left of the page under the waiting headings. */
static double room_left(const HfPages *pages)
{
  const Heading *headings = (const Heading *)pages->waiting->data;
  double room = BOTTOM - pages->y;

  for (guint i = 0; i < pages->waiting->len; i++)
    room -= blocks[headings[i].block].before + hf_text_layout_size(headings[i].text).height +
            blocks[headings[i].block].after;
  return room;
}

/* Turns the page unless the waiting headings and `height` more fit, and sets those headings. */
static void make_room(HfPages *pages, double height)
{
  const Heading *headings = (const Heading *)pages->waiting->data;

  if (height > room_left(pages) && pages->y > MARGIN)
    end_page(pages);
  for (guint i = 0; i < pages->waiting->len; i++)
    show_block(pages, headings[i].block, headings[i].text);
  g_array_set_size(pages->waiting, 0);
}

void hf_pages_add_text(HfPages *pages, HfBlock block, const char *text)
{
  if (!text)
    return;

  Heading heading = {
      block, hf_text_layout(&pages->style, text,
                            (HfTextOptions){.size = blocks[block].size,
                                            .bold = blocks[block].bold,
                                            .max_width = WIDTH,
                                            .max_lines = blocks[block].bold ? 3 : MAX_LINES})};
  guint n_waiting = pages->waiting->len;
  gboolean under_caption =
      n_waiting > 0 &&
      g_array_index(pages->waiting, Heading, n_waiting - 1).block == HF_BLOCK_CAPTION;

  g_array_append_val(pages->waiting, heading);
  if (!blocks[block].bold && !(block == HF_BLOCK_ASIDE && under_caption))
    make_room(pages, 0);
}

/* Sets the headings and the rows from `*row` to before `end` that fit the page, and returns the y
 * below them. */
static double set_rows(const HfPages *pages, const HfTableLayout *layout, double x, guint *row,
                       guint end)
{
  double y = pages->y + hf_table_layout_row(layout, HF_HEADING_ROW, pages->cr, x, pages->y);

  for (guint first = *row; *row < end; ++*row) {
    if (*row > first && y + hf_table_layout_row(layout, *row, NULL, 0, 0) > BOTTOM)
      break;
    y += hf_table_layout_row(layout, *row, pages->cr, x, y);
  }
  hf_table_layout_rule(layout, pages->cr, x, y);
  return y;
}

void hf_pages_add_table(HfPages *pages, const HfTable *table, guint max_rows)
{
  guint n_rows = hf_table_n_rows(table), n_shown = MIN(n_rows, max_rows), row = 0;
  HfStyle style = pages->style;
  g_auto(HfTableLayout) layout = {0};

  style.font_size = fmin(TABLE_SIZE, WIDTH / (4.5 * hf_table_n_columns(table)));
  style.line_width = 0.5;
  hf_table_layout_init(&layout, table, &style, n_shown, WIDTH);

  /* A long and narrow table goes on beside itself. */
  guint n_across = MAX((guint)((WIDTH + GUTTER) / (layout.width + GUTTER)), 1);
  double start = hf_table_layout_row(&layout, HF_HEADING_ROW, NULL, 0, 0);

  for (guint i = 0; i < MIN(n_shown, LEAST_ROWS); i++)
    start += hf_table_layout_row(&layout, i, NULL, 0, 0);
  make_room(pages, fmin(start, TALLEST_FIGURE / 2));
  do {
    guint each = MAX((n_shown - row + n_across - 1) / n_across, LEAST_ROWS);
    double bottom = pages->y;

    for (guint part = 0; part == 0 || (part < n_across && row < n_shown); part++)
      bottom = fmax(bottom, set_rows(pages, &layout, MARGIN + part * (layout.width + GUTTER), &row,
                                     MIN(row + each, n_shown)));
    pages->y = bottom + 8;
    if (row < n_shown)
      end_page(pages);
  } while (row < n_shown);
  if (n_shown < n_rows) {
    g_autofree char *rest = hf_table_describe_rest(n_rows - n_shown);

    hf_pages_add_text(pages, HF_BLOCK_ASIDE, rest);
  }
}

void hf_pages_add_picture(HfPages *pages, const HfFigure *figure)
{
  HfStyle style = hf_style_for(HF_THEME_PAPER);
  HfSize size = hf_figure_natural_size(figure, &style);
  double scale = fmin(FIGURE_SCALE, fmin(WIDTH / size.width, TALLEST_FIGURE / size.height));
  double squeezed = (room_left(pages) - NOTE_ROOM) / size.height;

  if (squeezed >= LEAST_SQUEEZE * scale)
    scale = fmin(scale, squeezed);
  if (figure->class->minimum)
    size.width = WIDTH / scale;
  make_room(pages, size.height * scale);
  cairo_save(pages->cr);
  cairo_translate(pages->cr, MARGIN + (WIDTH - size.width * scale) / 2, pages->y);
  cairo_scale(pages->cr, scale, scale);
  hf_figure_paint(figure, pages->cr, size, &style);
  cairo_restore(pages->cr);
  pages->y += size.height * scale + 4;
}

GBytes *hf_pages_finish(HfPages *pages, GError **error)
{
  make_room(pages, 0);
  end_page(pages);

  gboolean written = hf_surface_end(pages->cr, error);
  g_autoptr(GBytes) file = g_string_free_to_bytes(pages->file);

  g_array_unref(pages->waiting);
  g_free(pages->title);
  g_free(pages);
  return written ? g_steal_pointer(&file) : NULL;
}
