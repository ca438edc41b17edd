#include "app/results/pane-layout.h"

#define SPACING 8
#define FIFTHS_MAIN 3
#define FIFTHS_SIDE 2

typedef struct {
  int least, natural;
} SizeRequest;

static SizeRequest request_of(GtkWidget *pane, GtkOrientation orientation, int for_size)
{
  SizeRequest request = {0};
  gtk_widget_measure(pane, orientation, for_size, &request.least, &request.natural, NULL, NULL);
  return request;
}

static int main_width(int width)
{
  return (width - SPACING) / 5 * FIFTHS_MAIN;
}

/* The least whole width that gives each pane its own. */
static int whole_width(int main, int side)
{
  return SPACING +
         5 * MAX((main + FIFTHS_MAIN - 1) / FIFTHS_MAIN, (side + FIFTHS_SIDE - 1) / FIFTHS_SIDE);
}

static GtkSizeRequestMode request_mode(GtkWidget *widget)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *least,
                    int *natural, int *least_baseline, int *natural_baseline)
{
  GtkWidget *main = gtk_widget_get_first_child(widget), *side = gtk_widget_get_last_child(widget);
  if (!gtk_widget_should_layout(side)) {
    gtk_widget_measure(main, orientation, for_size, least, natural, NULL, NULL);
    return;
  }
  const gboolean across = orientation == GTK_ORIENTATION_HORIZONTAL;
  const gboolean shared = !across && for_size >= 0;
  const SizeRequest first = request_of(main, orientation, shared ? main_width(for_size) : for_size);
  const SizeRequest second =
      request_of(side, orientation, shared ? for_size - SPACING - main_width(for_size) : for_size);
  *least = across ? whole_width(first.least, second.least) : MAX(first.least, second.least);
  *natural =
      across ? whole_width(first.natural, second.natural) : MAX(first.natural, second.natural);
}

static void allocate(GtkWidget *widget, int width, int height, int baseline)
{
  GtkWidget *main = gtk_widget_get_first_child(widget), *side = gtk_widget_get_last_child(widget);
  const gboolean both = gtk_widget_should_layout(side);
  const gboolean mirrored = gtk_widget_get_direction(widget) == GTK_TEXT_DIR_RTL;
  const int first = both ? main_width(width) : width, second = width - SPACING - first;
  gtk_widget_size_allocate(main, &(GtkAllocation){mirrored ? width - first : 0, 0, first, height},
                           -1);
  if (both)
    gtk_widget_size_allocate(
        side, &(GtkAllocation){mirrored ? 0 : width - second, 0, second, height}, -1);
}

GtkLayoutManager *hf_pane_layout_new(void)
{
  return gtk_custom_layout_new(request_mode, measure, allocate);
}
