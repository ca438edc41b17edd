#include "model/editing/geometry.h"

#include <string.h>

#define FARTHEST 1e7
#define ONE_LINE_WIDTH 112.0
#define LINE_WIDTH 170.0
#define SERVER_WIDTH 100.0

HfTag hf_part_vertex_tag(HfPart part)
{
  return part == HF_PART_NETWORK ? HF_TAG_NODE : HF_TAG_TASK;
}

HfTag hf_part_edge_tag(HfPart part)
{
  return part == HF_PART_NETWORK ? HF_TAG_LINK : HF_TAG_DEPENDENCY;
}

void hf_edge_ends(const HfElement *edge, HfKey *from, HfKey *to)
{
  const HfLink *link = hf_as_link(edge);
  const HfDependency *dependency = (const HfDependency *)edge;
  *from = link ? link->from : dependency->from;
  *to = link ? link->to : dependency->to;
}

HfSpot hf_element_spot(const HfElement *element)
{
  return (HfSpot){CLAMP(element->x, -FARTHEST, FARTHEST), CLAMP(element->y, -FARTHEST, FARTHEST)};
}

static double character_width(gunichar character)
{
  if (character >= 128)
    return g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 13 : 8;
  if (character <= ' ' || strchr("fijlrtI.,:;'|!()-/", (int)character))
    return 4.3;
  if (strchr("mwMW@", (int)character))
    return 11.5;
  return g_ascii_isupper(character) ? 8.6 : 7.3;
}

double hf_text_width_estimate(const char *text)
{
  double width = 0;
  for (const char *at = text; *at; at = g_utf8_next_char(at))
    width += character_width(g_utf8_get_char(at));
  return width;
}

/* Where to end a line that should be about `wanted` wide: after a separator if there is one. */
static const char *line_end(const char *text, double wanted)
{
  const char *best = NULL, *even = text, *at = text;
  double width = 0, best_miss = INFINITY;
  while (*at && width <= LINE_WIDTH) {
    gboolean separator = strchr(" _-./:", *at) != NULL;
    width += character_width(g_utf8_get_char(at));
    at = g_utf8_next_char(at);
    if (width <= wanted || even == text)
      even = at;
    if (separator && *at && fabs(width - wanted) < best_miss) {
      best = at;
      best_miss = fabs(width - wanted);
    }
  }
  if (best)
    return best;
  return !*at && width <= LINE_WIDTH ? at : even;
}

/* The start of the longest ending of `text` that is at most `width` wide. */
static const char *ending(const char *text, double width)
{
  const char *at = text + strlen(text);
  while (at > text) {
    const char *before = g_utf8_prev_char(at);
    width -= character_width(g_utf8_get_char(before));
    if (width < 0)
      break;
    at = before;
  }
  return at;
}

static void add_line(HfCaption *caption, const char *prefix, const char *start, const char *end)
{
  char *line = caption->lines[caption->n_lines++];
  gsize used = g_strlcpy(line, prefix, sizeof caption->lines[0]);
  gsize length = MIN((gsize)(end - start), sizeof caption->lines[0] - used - 1);
  const char *valid_end;
  g_utf8_validate(start, length, &valid_end);
  length = valid_end - start;
  if (*end && length > 1 && strchr(" _", start[length - 1]))
    length--;
  memcpy(line + used, start, length);
  line[used + length] = '\0';
  g_strdelimit(line, "\n\r\t", ' ');
  caption->width = fmax(caption->width, hf_text_width_estimate(line));
}

void hf_caption_init(HfCaption *caption, const char *name)
{
  const char *prefix = "";
  caption->n_lines = 0;
  caption->width = 0;

  /* Pipelines name a task by its whole path, of which the last step tells it from the others. */
  const char *last_dot = strrchr(name, '.');
  if (strlen(name) > 32 && last_dot != strchr(name, '.') && strlen(last_dot) > 5 &&
      !strchr(name, ' ')) {
    name = last_dot + 1;
    prefix = "…";
  }

  double width = hf_text_width_estimate(name);
  guint n_lines = width <= ONE_LINE_WIDTH ? 1 : width <= 1.6 * LINE_WIDTH ? 2 : 3;
  for (guint left = n_lines; left > 1 && *name; left--) {
    const char *end = line_end(name, fmin(hf_text_width_estimate(name) / left, LINE_WIDTH));
    add_line(caption, prefix, name, end);
    name = end;
    prefix = "";
  }
  if (*name || caption->n_lines == 0) {
    const char *start = ending(name, 1.25 * LINE_WIDTH);
    add_line(caption, start == name ? prefix : "…", start, start + strlen(start));
  }
}

HfBox hf_vertex_shape(const HfElement *vertex)
{
  HfCaption caption;
  hf_caption_init(&caption, hf_element_name(vertex) ? hf_element_name(vertex) : "");
  double width = caption.width + 2 * HF_CAPTION_PADDING, least = 60;
  const HfNode *node = hf_as_node(vertex);
  if (node) {
    width += HF_NODE_ICON_ROOM + 4;
    least = node->role == HF_ROLE_SERVER ? SERVER_WIDTH : 68;
  }
  double height = fmax(32, caption.n_lines * HF_CAPTION_LINE_HEIGHT + 8);
  return hf_box_around((HfSpot){0, 0}, 2 * ceil(fmax(width, least) / 2), height);
}

HfTray hf_tray_new(guint n_chips, HfChipSize size, double width)
{
  const guint named_rows = 4, swatch_rows = 5;
  HfTray tray = {.named = TRUE, .chip_height = 17, .gap = 2, .padding = 5};
  double room = width - 2 * tray.padding + tray.gap;
  tray.columns = MAX(1, (guint)(room / 30));
  if (size == HF_CHIPS_WIDE)
    tray.columns = CLAMP((n_chips + 2) / 3, 1, tray.columns);
  tray.n_shown = n_chips;
  if (size == HF_CHIPS_SWATCHES || n_chips > tray.columns * named_rows) {
    tray.named = FALSE;
    tray.columns = (guint)(room / 11);
    tray.chip_height = 9;
    /* The last row then tells how many more there are. */
    if (n_chips > tray.columns * (swatch_rows + 1))
      tray.n_shown = tray.columns * swatch_rows;
  }
  tray.chip_width = room / tray.columns - tray.gap;
  guint rows = (tray.n_shown + tray.columns - 1) / tray.columns;
  if (rows > 0)
    tray.height = rows * (tray.chip_height + tray.gap) - tray.gap + tray.padding +
                  (tray.n_shown < n_chips ? 14 : 0);
  return tray;
}

HfBox hf_tray_chip(const HfTray *tray, HfBox head, guint index)
{
  guint row = index / tray->columns, column = index % tray->columns;
  double left = head.left + tray->padding + column * (tray->chip_width + tray->gap);
  double top = head.bottom + row * (tray->chip_height + tray->gap);
  return (HfBox){left, top, left + tray->chip_width, top + tray->chip_height};
}
