#include <string.h>

#include "figure/diagram/brush.h"

#define MOST_KEPT 8000

struct HfLettering {
  GHashTable *layouts[HF_N_TYPES];
  char *font_family;
};

HfLettering *hf_lettering_new(void)
{
  HfLettering *lettering = g_new0(HfLettering, 1);
  for (HfType type = 0; type < HF_N_TYPES; type++)
    lettering->layouts[type] =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
  return lettering;
}

void hf_lettering_free(HfLettering *lettering)
{
  for (HfType type = 0; type < HF_N_TYPES; type++)
    g_hash_table_unref(lettering->layouts[type]);
  g_free(lettering->font_family);
  g_free(lettering);
}

PangoLayout *hf_lettering_get(HfLettering *lettering, const HfStyle *style, const char *text,
                              HfType type)
{
  static const HfTextOptions options[HF_N_TYPES] = {
      [HF_TYPE_NAME] = {.size = 1.04},
      [HF_TYPE_NODE] = {.size = 1.04, .bold = TRUE},
      [HF_TYPE_SMALL] = {.size = 0.88},
      [HF_TYPE_LINK] = {.size = 0.88, .max_width = HF_WIDEST_LINK_NAME},
  };
  if (g_strcmp0(lettering->font_family, style->font_family) != 0 ||
      g_hash_table_size(lettering->layouts[type]) > MOST_KEPT) {
    for (HfType each = 0; each < HF_N_TYPES; each++)
      g_hash_table_remove_all(lettering->layouts[each]);
    g_free(lettering->font_family);
    lettering->font_family = g_strdup(style->font_family);
  }
  PangoLayout *layout = g_hash_table_lookup(lettering->layouts[type], text);
  if (!layout) {
    layout = hf_text_layout(style, text, options[type]);
    g_hash_table_insert(lettering->layouts[type], g_strdup(text), layout);
  }
  return layout;
}

void hf_brush_write(const HfBrush *brush, const char *text, HfType type, HfSpot centre, double room)
{
  PangoLayout *layout = hf_lettering_get(brush->lettering, &brush->style, text, type);
  HfSize size = hf_text_layout_size(layout);
  if (size.width <= room) {
    hf_text_show(brush->cr, layout, centre.x - size.width / 2, centre.y - size.height / 2);
    return;
  }
  /* In a few steps, as each size of a font fills a glyph cache of its own. */
  double scale = pow(0.9, ceil(log(room / size.width) / log(0.9)));
  cairo_save(brush->cr);
  cairo_translate(brush->cr, centre.x, centre.y);
  cairo_scale(brush->cr, scale, scale);
  hf_text_show(brush->cr, layout, -size.width / 2, -size.height / 2);
  cairo_restore(brush->cr);
}
