#include "words.h"

#include <math.h>

typedef struct {
  HfTextSink sink;
  GArray *words;
} Collector;

static void clear_word(gpointer word)
{
  g_free(((Word *)word)->text);
}

GArray *words_new(void)
{
  GArray *words = g_array_new(FALSE, FALSE, sizeof(Word));

  g_array_set_clear_func(words, clear_word);
  return words;
}

static void collect(HfTextSink *sink, cairo_t *cr, PangoLayout *layout, double x, double y)
{
  PangoRectangle ink;

  pango_layout_get_extents(layout, &ink, NULL);

  double x0 = x + pango_units_to_double(ink.x), x1 = x0 + pango_units_to_double(ink.width);
  double y0 = y + pango_units_to_double(ink.y), y1 = y0 + pango_units_to_double(ink.height);

  cairo_user_to_device(cr, &x0, &y0);
  cairo_user_to_device(cr, &x1, &y1);

  Word word = {g_strdup(pango_layout_get_text(layout)), fmin(x0, x1), fmin(y0, y1), fmax(x0, x1),
               fmax(y0, y1)};

  g_array_append_val(((Collector *)sink)->words, word);
}

GArray *words_painted(const HfFigure *figure, HfSize size, const HfStyle *style)
{
  Collector collector = {{collect}, words_new()};
  cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
  cairo_t *cr = cairo_create(surface);

  hf_text_divert(surface, &collector.sink);
  hf_figure_paint(figure, cr, size, style);
  g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  return collector.words;
}

const Word *words_find(const GArray *words, const char *text)
{
  for (guint i = 0; i < words->len; i++)
    if (g_str_equal(g_array_index(words, Word, i).text, text))
      return &g_array_index(words, Word, i);
  return NULL;
}

void words_assert_clear(const GArray *words, HfSize page, const char *what)
{
  for (guint i = 0; i < words->len; i++) {
    const Word *a = &g_array_index(words, Word, i);

    if (!(a->left >= 0 && a->top >= 0 && a->right <= page.width && a->bottom <= page.height))
      g_test_fail_printf("%s at %g × %g: “%s” is clipped", what, page.width, page.height, a->text);
    for (guint j = 0; j < i; j++) {
      const Word *b = &g_array_index(words, Word, j);

      if (fmax(a->left, b->left) < fmin(a->right, b->right) &&
          fmax(a->top, b->top) < fmin(a->bottom, b->bottom))
        g_test_fail_printf("%s at %g × %g: “%s” overlaps “%s”", what, page.width, page.height,
                           a->text, b->text);
    }
  }
}

GArray *words_painted_clearly(const HfFigure *figure)
{
  HfStyle style = hf_style_for(HF_THEME_PAPER);
  HfSize size = hf_figure_natural_size(figure, &style);
  GArray *words = words_painted(figure, size, &style);
  words_assert_clear(words, size, figure->title);
  return words;
}
