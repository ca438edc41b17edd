/* Ranked horizontal bars. Lengths are in ems. */
#include <glib/gi18n.h>

#include "figure/plot/private.h"

#define MAX_BARS 24
#define MARGIN 0.7
#define NATURAL_WIDTH 40
#define LEAST_WIDTH 28
#define AXIS_HEIGHT 3.6

typedef struct {
  const char *label, *group;
  guint color;
  HfMeasure value;
  guint keys_end; /* its keys run from the end of those of the bar before it */
} Bar;

struct HfRanking {
  HfFigure base;
  GStringChunk *strings;
  const char *heading, *axis_title;
  HfPlotAxis axis;
  GArray *bars; /* Bar */
  GArray *keys; /* HfKey */
  guint n_shown;
  HfTickRule rule;
};

typedef struct {
  HfTicks x;
  double top, pitch, label_width;
} RankingLayout;

static const Bar *bar_at(const HfRanking *self, guint index)
{
  return &g_array_index(self->bars, Bar, index);
}

/* Returns the legend's height, and paints it unless `cr` is NULL. */
static double set_legend(const HfRanking *self, cairo_t *cr, const HfStyle *style, double width)
{
  g_autoptr(GArray) entries = g_array_new(FALSE, FALSE, sizeof(HfLegendEntry));
  double margin = MARGIN * style->font_size;

  for (guint i = 0; i < self->n_shown; i++) {
    const Bar *bar = bar_at(self, i);
    HfLegendEntry entry = {bar->group, {hf_style_palette(style, bar->color), .solid_box = TRUE}};
    guint first = 0;

    while (bar_at(self, first)->group != bar->group)
      first++;
    if (bar->group && first == i)
      g_array_append_val(entries, entry);
  }
  if (entries->len == 1)
    return 0;
  return hf_legend_set(entries, cr, style, margin, margin, width - 2 * margin);
}

static HfSize size_with(const HfFigure *figure, const HfStyle *style, double width, double pitch)
{
  const HfRanking *self = (const HfRanking *)figure;
  double em = style->font_size;

  return (HfSize){width * em, set_legend(self, NULL, style, width * em) +
                                  (2 * MARGIN + 0.4 + AXIS_HEIGHT + pitch * self->n_shown) * em};
}

static HfSize measure(const HfFigure *figure, const HfStyle *style)
{
  return size_with(figure, style, NATURAL_WIDTH, 1.6);
}

static HfSize minimum(const HfFigure *figure, const HfStyle *style)
{
  return size_with(figure, style, LEAST_WIDTH, 1.25);
}

static HfNumberText value_text(const Bar *bar)
{
  return hf_number_rounded(bar->value.value, 3);
}

static void lay_out(RankingLayout *layout, const HfRanking *self, HfSize size, const HfStyle *style)
{
  double em = style->font_size, margin = MARGIN * em, labels = 0, values = 0;

  for (guint i = 0; i < self->n_shown; i++) {
    labels = fmax(labels, hf_tick_label_width(style, bar_at(self, i)->label));
    values = fmax(values, hf_tick_label_width(style, value_text(bar_at(self, i)).text));
  }
  layout->label_width = fmin(labels + 1, 0.4 * size.width);
  layout->top = margin + set_legend(self, NULL, style, size.width) + 0.4 * em;
  layout->pitch = fmin(
      (size.height - margin - AXIS_HEIGHT * em - layout->top) / MAX(self->n_shown, 1), 2.8 * em);
  hf_ticks_fit_across(&layout->x, &self->rule, style, margin,
                      margin + layout->label_width + 0.6 * em,
                      size.width - margin - values - 0.5 * em, size.width - margin);
}

static double x_within(const RankingLayout *layout, double value)
{
  return CLAMP(hf_ticks_place(&layout->x, value), layout->x.from, layout->x.to);
}

static void paint_bar(const HfRanking *self, const RankingLayout *layout, guint index, cairo_t *cr,
                      const HfStyle *style)
{
  const Bar *bar = bar_at(self, index);
  double em = style->font_size, y = layout->top + (index + 0.5) * layout->pitch;
  double base = x_within(layout, 0), tip = x_within(layout, bar->value.value);
  double half = 0.35 * layout->pitch, end = fmax(base, tip);
  HfTextOptions text = {.size = HF_TICK_TEXT_SIZE, .down = HF_ALIGN_CENTER};

  if (!isnan(bar->value.value)) {
    hf_set_color(cr, hf_style_palette(style, bar->color));
    cairo_rectangle(cr, base, y - half, tip - base, 2 * half);
    cairo_fill(cr);
  }
  if (hf_measure_has_width(bar->value)) {
    double low = x_within(layout, bar->value.low), high = x_within(layout, bar->value.high);

    hf_draw_line(cr, style->ink, style->line_width, low, y, high, y);
    hf_draw_line(cr, style->ink, style->line_width, low, y - half / 2, low, y + half / 2);
    hf_draw_line(cr, style->ink, style->line_width, high, y - half / 2, high, y + half / 2);
    end = fmax(end, high);
  }
  hf_set_color(cr, style->muted);
  hf_text_draw(cr, style, value_text(bar).text, end + 0.4 * em, y, text);
  text.max_width = layout->label_width;
  text.across = HF_ALIGN_END;
  hf_set_color(cr, style->ink);
  hf_text_draw(cr, style, bar->label, layout->x.from - 0.6 * em, y, text);
}

static void paint(const HfFigure *figure, cairo_t *cr, HfSize size, const HfStyle *style)
{
  const HfRanking *self = (const HfRanking *)figure;
  double em = style->font_size;
  RankingLayout layout;

  lay_out(&layout, self, size, style);

  const HfTicks *x = &layout.x;
  double bottom = layout.top + self->n_shown * layout.pitch + 0.2 * em;

  if (style->emphasis.row < self->n_shown) {
    hf_set_color(cr, hf_color_mix(style->ground, style->accent, 0.18));
    hf_rounded_rectangle(cr, em / 4, layout.top + style->emphasis.row * layout.pitch,
                         size.width - em / 2, layout.pitch, em / 3);
    cairo_fill(cr);
  }
  set_legend(self, cr, style, size.width);
  for (guint i = 0; i < self->n_shown; i++)
    paint_bar(self, &layout, i, cr, style);
  hf_draw_line(cr, style->muted, style->line_width, x->from, layout.top, x->from, bottom);
  hf_draw_line(cr, style->muted, style->line_width, x->from, bottom, x->to, bottom);
  for (guint i = 0; i < x->n_ticks; i++) {
    double at = hf_ticks_place(x, x->ticks[i].value);

    hf_draw_line(cr, style->muted, style->line_width, at, bottom, at, bottom + 0.35 * em);
    hf_set_color(cr, style->ink);
    hf_text_draw(cr, style, x->ticks[i].label, at, bottom + 0.55 * em,
                 (HfTextOptions){.size = HF_TICK_TEXT_SIZE, .across = HF_ALIGN_CENTER});
  }

  HfTextOptions title = {.max_width = size.width - 2 * MARGIN * em};
  double width = hf_text_measure(style, self->axis_title, title).width;

  hf_set_color(cr, style->ink);
  hf_text_draw(
      cr, style, self->axis_title,
      fmax(fmin((x->from + x->to - width) / 2, size.width - MARGIN * em - width), MARGIN * em),
      bottom + 2.1 * em, title);
}

static gboolean read_at(const HfFigure *figure, HfSize size, const HfStyle *style, double x,
                        double y, HfReadout *readout)
{
  const HfRanking *self = (const HfRanking *)figure;
  RankingLayout layout;

  lay_out(&layout, self, size, style);

  double index = floor((y - layout.top) / layout.pitch);

  if (!(index >= 0 && index < self->n_shown))
    return FALSE;

  const Bar *bar = bar_at(self, (guint)index);
  GString *text = g_string_new(bar->label);

  hf_readout_append_measure(text, &self->axis, bar->value);
  *readout = (HfReadout){g_string_free(text, FALSE), x_within(&layout, bar->value.value),
                         layout.top + (index + 0.5) * layout.pitch, (guint)index};
  return TRUE;
}

static void finalize(HfFigure *figure)
{
  HfRanking *self = (HfRanking *)figure;

  g_array_unref(self->bars);
  g_array_unref(self->keys);
  g_string_chunk_free(self->strings);
}

/* Equal strings come back as one pointer. */
static const char *keep(HfRanking *self, const char *text)
{
  return text ? g_string_chunk_insert_const(self->strings, text) : NULL;
}

HfRanking *hf_ranking_new(const char *title, const char *heading, HfPlotAxis axis)
{
  static const HfFigureClass class = {measure, minimum, paint, read_at, finalize};
  HfRanking *self = (HfRanking *)hf_figure_new(&class, sizeof(HfRanking), title);
  g_autofree char *axis_title = hf_title_with_unit(axis.title, axis.unit);

  self->strings = g_string_chunk_new(256);
  self->bars = g_array_new(FALSE, FALSE, sizeof(Bar));
  self->keys = g_array_new(FALSE, FALSE, sizeof(HfKey));
  self->heading = keep(self, heading);
  self->axis_title = keep(self, axis_title);
  self->axis = axis;
  self->axis.title = keep(self, axis.title);
  self->axis.unit = keep(self, axis.unit);
  return self;
}

void hf_ranking_add(HfRanking *ranking, const char *label, const HfBarGroup *group, HfMeasure value,
                    HfKey key)
{
  Bar bar = {keep(ranking, label), group ? keep(ranking, group->name) : NULL,
             group ? group->color : 0, value, ranking->keys->len + (key != HF_NO_KEY)};

  g_array_append_vals(ranking->keys, &key, key != HF_NO_KEY);
  g_array_append_val(ranking->bars, bar);
}

void hf_ranking_light(HfRanking *ranking, const GArray *keys)
{
  g_array_append_vals(ranking->keys, keys->data, keys->len);
  g_array_index(ranking->bars, Bar, ranking->bars->len - 1).keys_end = ranking->keys->len;
}

static HfTable *tabulate(const HfRanking *self)
{
  HfTable *table = hf_table_new();
  gboolean groups = FALSE, intervals = FALSE;

  for (guint i = 0; i < self->bars->len; i++) {
    groups |= bar_at(self, i)->group != NULL;
    intervals |= hf_measure_has_width(bar_at(self, i)->value);
  }
  hf_table_add_column(table, self->heading, NULL);
  if (groups)
    hf_table_add_column(table, _("Type"), NULL);
  hf_table_add_column(table, self->axis.title, self->axis.unit);
  if (intervals) {
    hf_table_add_column(table, _("Low"), self->axis.unit);
    hf_table_add_column(table, _("High"), self->axis.unit);
  }
  for (guint i = 0; i < self->bars->len; i++) {
    const Bar *bar = bar_at(self, i);

    hf_table_add_row(table);
    hf_table_add_text(table, bar->label);
    if (groups)
      hf_table_add_text(table, bar->group);
    hf_table_add_number(table, bar->value.value);
    if (intervals) {
      hf_table_add_number(table, bar->value.low);
      hf_table_add_number(table, bar->value.high);
    }
    for (guint k = i > 0 ? bar_at(self, i - 1)->keys_end : 0; k < bar->keys_end; k++)
      hf_table_light(table, g_array_index(self->keys, HfKey, k));
  }
  return table;
}

/* The bars up to the last that is not certainly 0; all of them if there is none such. */
static guint count_telling(const HfRanking *self)
{
  for (guint n = self->bars->len; n > 0; n--)
    if (bar_at(self, n - 1)->value.value != 0 || hf_measure_has_width(bar_at(self, n - 1)->value))
      return n;
  return self->bars->len;
}

HfFigure *hf_ranking_finish(HfRanking *ranking)
{
  HfTickRule *rule = &ranking->rule;
  guint n_bars = ranking->bars->len, n_telling = count_telling(ranking),
        n_zeros = n_bars - n_telling;

  ranking->n_shown = MIN(n_telling, MAX_BARS);
  rule->extent = hf_extent_empty();
  for (guint i = 0; i < ranking->n_shown; i++) {
    const Bar *bar = bar_at(ranking, i);

    hf_extent_add(&rule->extent, bar->value.value);
    hf_extent_add(&rule->extent, bar->value.high);
  }
  rule->log = ranking->axis.scale == HF_SCALE_LOG ||
              (ranking->axis.scale == HF_SCALE_AUTO && hf_extent_suits_log(&rule->extent));
  rule->whole = ranking->axis.whole;
  rule->to_ticks = TRUE;
  hf_extent_add(&rule->extent, rule->log ? rule->extent.min_positive / 2 : 0);
  ranking->base.table = tabulate(ranking);
  if (ranking->n_shown < n_telling)
    ranking->base.note = g_strdup_printf(ngettext("The chart shows the first %u of %u.",
                                                  "The chart shows the first %u of %u.", n_bars),
                                         ranking->n_shown, n_bars);
  else if (n_zeros > 0)
    ranking->base.note =
        g_strdup_printf(ngettext("The chart leaves out %u whose value is 0.",
                                 "The chart leaves out %u whose value is 0.", n_zeros),
                        n_zeros);
  return &ranking->base;
}
