/* The room that nodes and tasks take on their canvases. Editing, layout and painting all go by
 * these sizes, which are estimated without a font so that saved positions suit every machine. */
#pragma once

#include <math.h>

#include "model/model.h"

/* One of the two graphs of a model. Its vertices are nodes or tasks. */
typedef enum { HF_PART_NETWORK, HF_PART_WORKFLOW } HfPart;

HfTag hf_part_vertex_tag(HfPart part);
HfTag hf_part_edge_tag(HfPart part);
/* The two ends of a link or a dependency. */
void hf_edge_ends(const HfElement *edge, HfKey *from, HfKey *to);

typedef struct {
  double x, y;
} HfSpot;

typedef struct {
  double left, top, right, bottom;
} HfBox;

#define HF_BOX_EMPTY ((HfBox){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline HfBox hf_box_around(HfSpot centre, double width, double height)
{
  return (HfBox){centre.x - width / 2, centre.y - height / 2, centre.x + width / 2,
                 centre.y + height / 2};
}

static inline HfBox hf_box_spanning(HfSpot a, HfSpot b)
{
  return (HfBox){MIN(a.x, b.x), MIN(a.y, b.y), MAX(a.x, b.x), MAX(a.y, b.y)};
}

static inline HfBox hf_box_grown(HfBox box, double margin)
{
  return (HfBox){box.left - margin, box.top - margin, box.right + margin, box.bottom + margin};
}

static inline HfBox hf_box_moved(HfBox box, double dx, double dy)
{
  return (HfBox){box.left + dx, box.top + dy, box.right + dx, box.bottom + dy};
}

static inline HfBox hf_box_union(HfBox a, HfBox b)
{
  return (HfBox){MIN(a.left, b.left), MIN(a.top, b.top), MAX(a.right, b.right),
                 MAX(a.bottom, b.bottom)};
}

static inline gboolean hf_box_meets(HfBox a, HfBox b)
{
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

static inline gboolean hf_box_holds(HfBox box, HfSpot spot)
{
  return box.left <= spot.x && spot.x <= box.right && box.top <= spot.y && spot.y <= box.bottom;
}

static inline gboolean hf_box_is_empty(HfBox box)
{
  return box.left > box.right;
}

static inline HfSpot hf_box_centre(HfBox box)
{
  return (HfSpot){(box.left + box.right) / 2, (box.top + box.bottom) / 2};
}

static inline double hf_box_width(HfBox box)
{
  return box.right - box.left;
}

static inline double hf_box_height(HfBox box)
{
  return box.bottom - box.top;
}

#define HF_GRID 10.0
#define HF_NODE_ICON_ROOM 22.0
#define HF_CAPTION_PADDING 7.0
#define HF_CAPTION_LINE_HEIGHT 14.0
#define HF_CAPTION_MAX_LINES 3

static inline double hf_snap(double coordinate)
{
  /* Adding zero turns -0 into 0. */
  return round(coordinate / HF_GRID) * HF_GRID + 0.0;
}

static inline gboolean hf_element_is_placed(const HfElement *element)
{
  return !isnan(element->x) && !isnan(element->y);
}

/* The position of a placed element, drawn in if it is too far out for sound arithmetic. */
HfSpot hf_element_spot(const HfElement *element);

/* A name broken into lines. */
typedef struct {
  guint n_lines;
  char lines[HF_CAPTION_MAX_LINES][128];
  double width;
} HfCaption;

void hf_caption_init(HfCaption *caption, const char *name);
double hf_text_width_estimate(const char *text);

/* The box of a node or task about the origin, without the chips that hang under a node. */
HfBox hf_vertex_shape(const HfElement *vertex);

typedef enum { HF_CHIPS_NARROW, HF_CHIPS_WIDE, HF_CHIPS_SWATCHES } HfChipSize;

/* How the chips under a node are set out. Many chips shrink to swatches without names. */
typedef struct {
  guint n_shown, columns;
  gboolean named;
  double chip_width, chip_height, gap, padding, height;
} HfTray;

HfTray hf_tray_new(guint n_chips, HfChipSize size, double width);
/* The place of a chip in the tray that hangs under `head`. */
HfBox hf_tray_chip(const HfTray *tray, HfBox head, guint index);
