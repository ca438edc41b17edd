#include "figure/text.h"

#include <math.h>

/* In ems. Fonts disagree on both, so they are fixed here: layouts then hold for any font. */
#define LINE_HEIGHT 1.25
#define FIRST_BASELINE 0.96
/* No figure has room for more, and shaping takes time. */
#define MAX_BYTES 4000

static const cairo_user_data_key_t sink_key;

static PangoContext *thread_context(void)
{
  static GPrivate contexts = G_PRIVATE_INIT(g_object_unref);
  PangoContext *context = g_private_get(&contexts);

  if (!context) {
    cairo_font_options_t *unhinted = cairo_font_options_create();

    cairo_font_options_set_hint_metrics(unhinted, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(unhinted, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_antialias(unhinted, CAIRO_ANTIALIAS_GRAY);
    context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    pango_cairo_context_set_font_options(context, unhinted);
    pango_context_set_round_glyph_positions(context, FALSE);
    cairo_font_options_destroy(unhinted);
    g_private_set(&contexts, context);
  }
  return context;
}

static char *printable(const char *text, gboolean keep_lines)
{
  char *valid = g_utf8_make_valid(text, (gssize)strnlen(text, MAX_BYTES));

  for (char *c = valid; *c; c++)
    if (g_ascii_iscntrl(*c) && !(keep_lines && *c == '\n'))
      *c = ' ';
  return valid;
}

PangoLayout *hf_text_layout(const HfStyle *style, const char *text, HfTextOptions options)
{
  static const PangoAlignment alignments[] = {PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER,
                                              PANGO_ALIGN_RIGHT};
  PangoLayout *layout = pango_layout_new(thread_context());
  g_autoptr(PangoFontDescription) font = pango_font_description_new();
  g_autoptr(PangoAttrList) attributes = pango_attr_list_new();
  gboolean wraps = options.max_lines > 1;
  g_autofree char *shown = printable(text ? text : "", wraps);
  double em = style->font_size * (options.size > 0 ? options.size : 1) * PANGO_SCALE;

  pango_font_description_set_family(font, style->font_family);
  pango_font_description_set_absolute_size(font, em);
  pango_font_description_set_weight(font, options.bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_font_description_set_style(font, options.italic ? PANGO_STYLE_ITALIC : PANGO_STYLE_NORMAL);
  pango_layout_set_font_description(layout, font);
  /* A hyphen would read as part of an id, and a ligature hides a word from a search. */
  pango_attr_list_insert(attributes, pango_attr_insert_hyphens_new(FALSE));
  pango_attr_list_insert(attributes, pango_attr_font_features_new("liga=0"));
  pango_attr_list_insert(attributes, pango_attr_line_height_new_absolute((int)(em * LINE_HEIGHT)));
  pango_layout_set_attributes(layout, attributes);
  pango_layout_set_alignment(layout, alignments[options.across]);
  if (options.max_width > 0) {
    pango_layout_set_width(layout, (int)ceil(fmin(options.max_width, 1e5) * PANGO_SCALE));
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    pango_layout_set_ellipsize(layout, wraps ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_MIDDLE);
    pango_layout_set_height(layout, wraps ? -(int)options.max_lines : -1);
  }
  pango_layout_set_text(layout, shown, -1);
  return layout;
}

static double em_of(PangoLayout *layout)
{
  return pango_units_to_double(
      pango_font_description_get_size(pango_layout_get_font_description(layout)));
}

HfSize hf_text_layout_size(PangoLayout *layout)
{
  PangoRectangle box;

  pango_layout_get_extents(layout, NULL, &box);
  return (HfSize){pango_units_to_double(box.width),
                  pango_layout_get_line_count(layout) * LINE_HEIGHT * em_of(layout)};
}

void hf_text_show(cairo_t *cr, PangoLayout *layout, double x, double y)
{
  HfTextSink *sink = cairo_surface_get_user_data(cairo_get_target(cr), &sink_key);
  PangoRectangle box;

  pango_layout_get_extents(layout, NULL, &box);
  x -= pango_units_to_double(box.x);
  y += FIRST_BASELINE * em_of(layout) - pango_units_to_double(pango_layout_get_baseline(layout));
  cairo_new_path(cr);
  if (sink) {
    sink->show(sink, cr, layout, x, y);
    return;
  }
  cairo_move_to(cr, x, y);
  pango_cairo_show_layout(cr, layout);
  cairo_new_path(cr);
}

HfSize hf_text_measure(const HfStyle *style, const char *text, HfTextOptions options)
{
  g_autoptr(PangoLayout) layout = hf_text_layout(style, text, options);

  return hf_text_layout_size(layout);
}

HfSize hf_text_draw(cairo_t *cr, const HfStyle *style, const char *text, double x, double y,
                    HfTextOptions options)
{
  g_autoptr(PangoLayout) layout = hf_text_layout(style, text, options);
  HfSize size = hf_text_layout_size(layout);

  hf_text_show(cr, layout, x - size.width * options.across / 2, y - size.height * options.down / 2);
  return size;
}

void hf_text_divert(cairo_surface_t *surface, HfTextSink *sink)
{
  cairo_surface_set_user_data(surface, &sink_key, sink, NULL);
}
