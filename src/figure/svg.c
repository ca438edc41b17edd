/* Cairo's SVG surface turns text into outlines. So each text is drawn as a stand-in, a stroke whose
 * miter limit is the text's number, and that element is then swapped for <text>. The text thereby
 * keeps its transformation, its clip and its place in the order of painting. */
#include "figure/svg.h"

#include <cairo-svg.h>

#include "figure/surface.h"

#define FIRST_STAND_IN 1000000

typedef struct {
  HfTextSink sink;
  GPtrArray *texts; /* the markup of each */
} Collector;

static void append_number(GString *markup, const char *attribute, double value)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  g_string_append_printf(markup, " %s=\"%s\"", attribute,
                         g_ascii_formatd(text, sizeof text, "%.7g", value));
}

static void append_escaped(GString *markup, const char *text)
{
  for (const char *c = text; *c; c = g_utf8_next_char(c)) {
    gunichar character = g_utf8_get_char(c);

    if (character == '<' || character == '>' || character == '&' || character == '"')
      g_string_append_printf(markup, "&#%u;", character);
    else if (g_unichar_iscntrl(character) || character == 0xfffe || character == 0xffff)
      g_string_append_c(markup, ' ');
    else
      g_string_append_unichar(markup, character);
  }
}

static int compare_runs(gconstpointer a, gconstpointer b)
{
  return ((const PangoGlyphItem *)a)->item->offset - ((const PangoGlyphItem *)b)->item->offset;
}

/* What shows of a line, in reading order. */
static char *line_text(const PangoLayoutLine *line)
{
  g_autoptr(GSList) runs = g_slist_sort(g_slist_copy(line->runs), compare_runs);
  GString *text = g_string_new(NULL);

  for (const GSList *run = runs; run; run = run->next) {
    const PangoItem *item = ((const PangoGlyphItem *)run->data)->item;

    if (item->analysis.flags & PANGO_ANALYSIS_FLAG_IS_ELLIPSIS)
      g_string_append(text, "…");
    else
      g_string_append_len(text, pango_layout_get_text(line->layout) + item->offset, item->length);
  }
  return g_strchomp(g_string_free(text, FALSE));
}

static void append_appearance(GString *markup, cairo_t *cr, const PangoFontDescription *font)
{
  HfColor color = {0, 0, 0, 1};

  cairo_pattern_get_rgba(cairo_get_source(cr), &color.red, &color.green, &color.blue, &color.alpha);
  g_string_append_printf(markup, " fill=\"#%02x%02x%02x\" font-family=\"",
                         (guint)(color.red * 255 + 0.5), (guint)(color.green * 255 + 0.5),
                         (guint)(color.blue * 255 + 0.5));
  append_escaped(markup, pango_font_description_get_family(font));
  g_string_append_c(markup, '"');
  append_number(markup, "font-size", pango_units_to_double(pango_font_description_get_size(font)));
  if (color.alpha < 1)
    append_number(markup, "fill-opacity", color.alpha);
  if (pango_font_description_get_weight(font) >= PANGO_WEIGHT_BOLD)
    g_string_append(markup, " font-weight=\"bold\"");
  if (pango_font_description_get_style(font) != PANGO_STYLE_NORMAL)
    g_string_append(markup, " font-style=\"italic\"");
}

static void collect(HfTextSink *sink, cairo_t *cr, PangoLayout *layout, double x, double y)
{
  GPtrArray *texts = ((Collector *)sink)->texts;
  g_autoptr(PangoLayoutIter) lines = pango_layout_get_iter(layout);

  do {
    g_autofree char *text = line_text(pango_layout_iter_get_line_readonly(lines));
    PangoRectangle box;

    if (!*text)
      continue;
    pango_layout_iter_get_line_extents(lines, NULL, &box);

    GString *markup = g_string_new(" xml:space=\"preserve\"");
    double left = x + pango_units_to_double(box.x), width = pango_units_to_double(box.width);
    double baseline = y + pango_units_to_double(pango_layout_iter_get_baseline(lines));

    append_number(markup, "x", left);
    append_number(markup, "y", baseline);
    append_appearance(markup, cr, pango_layout_get_font_description(layout));
    g_string_append_c(markup, '>');
    append_escaped(markup, text);

    cairo_save(cr);
    cairo_set_dash(cr, NULL, 0, 0);
    cairo_set_line_width(cr, 4);
    cairo_set_miter_limit(cr, FIRST_STAND_IN + texts->len);
    cairo_move_to(cr, left, baseline);
    cairo_rel_line_to(cr, width + 1, -1);
    cairo_stroke(cr);
    cairo_restore(cr);
    g_ptr_array_add(texts, g_string_free(markup, FALSE));
  } while (pango_layout_iter_next_line(lines));
}

/* The markup of the text that an element stands in for, or NULL. Versions of cairo differ on
 * whether the miter limit is an attribute or a part of the style. */
static const char *text_for(const char *element, const GPtrArray *texts)
{
  const char *limit = strstr(element, "stroke-miterlimit");

  if (!limit || !g_str_has_prefix(element, "<path"))
    return NULL;

  guint64 number = g_ascii_strtoull(limit + strcspn(limit, "0123456789"), NULL, 10);

  if (number < FIRST_STAND_IN || number - FIRST_STAND_IN >= texts->len)
    return NULL;
  return texts->pdata[number - FIRST_STAND_IN];
}

static void append_element(GString *svg, const char *element, const GPtrArray *texts,
                           const char *title)
{
  const char *text = text_for(element, texts);

  if (text) {
    const char *transform = strstr(element, " transform=\"");

    g_string_append(svg, "<text");
    if (transform)
      g_string_append_len(svg, transform, (gssize)strcspn(transform, ")") + 2);
    g_string_append_printf(svg, "%s</text>\n", text);
    return;
  }
  g_string_append_printf(svg, "%s\n", element);
  if (g_str_has_prefix(element, "<svg")) {
    g_string_append(svg, "<title>");
    append_escaped(svg, title);
    g_string_append(svg, "</title>\n");
  }
}

GBytes *hf_figure_to_svg(const HfFigure *figure, HfSize size, const HfStyle *style, GError **error)
{
  g_autoptr(GString) drawn = g_string_new(NULL);
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  Collector collector = {{collect}, texts};
  cairo_surface_t *surface =
      cairo_svg_surface_create_for_stream(hf_append_to_string, drawn, size.width, size.height);

  cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
  hf_text_divert(surface, &collector.sink);

  cairo_t *cr = hf_surface_begin(surface);

  hf_figure_paint(figure, cr, size, style);
  if (!hf_surface_end(cr, error))
    return NULL;

  GString *svg = g_string_sized_new(drawn->len);

  for (char *line = drawn->str, *end; (end = strchr(line, '\n')); line = end + 1) {
    *end = '\0';
    append_element(svg, g_strchug(line), texts, figure->title);
  }
  return g_string_free_to_bytes(svg);
}
