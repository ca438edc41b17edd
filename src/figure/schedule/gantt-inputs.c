/* What a Gantt chart shows and says about the replicas that are picked. */
#include "figure/schedule/gantt.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/number.h"
#include "model/units.h"

#define MOST_ARROWS 300
#define MOST_NAMED_INPUTS 6
#define HEAD 6.0
#define FAR 4000.0

static gboolean is_shown(const HfGanttView *view, cairo_rectangle_t box)
{
  return box.x + box.width > view->left - 2 && box.x < view->size.width &&
         box.y + box.height > view->top && box.y < view->size.height;
}

static void add_outline(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view, guint slot)
{
  cairo_rectangle_t bar = hf_gantt_bar(view, &gantt->timeline->slots[slot]);
  if (is_shown(view, bar))
    cairo_rectangle(cr, round(bar.x) - 1, bar.y - 1, round(bar.width) + 1, bar.height + 2);
}

void hf_gantt_paint_lit(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                        const HfStyle *style, const GArray *keys)
{
  const HfTimeline *timeline = gantt->timeline;
  cairo_save(cr);
  cairo_rectangle(cr, 0, view->top, view->size.width, view->size.height - view->top);
  cairo_clip(cr);
  hf_set_color(cr, style->accent);
  cairo_set_line_width(cr, 2);
  for (guint i = 0; i < keys->len; i++) {
    HfKey key = g_array_index(keys, HfKey, i);
    guint index = hf_model_index(timeline->model, key);
    if (index != HF_NO_INDEX && hf_key_tag(key) == HF_TAG_NODE)
      cairo_rectangle(cr, 1, round(hf_gantt_y(view, index)) + 1, view->size.width - 2,
                      view->row_height - 2);
  }
  cairo_stroke(cr);

  hf_gantt_clip(cr, view);
  hf_set_color(cr, style->ink);
  for (guint i = 0; i < keys->len; i++) {
    HfKey key = g_array_index(keys, HfKey, i);
    guint index = hf_model_index(timeline->model, key);
    if (index != HF_NO_INDEX && hf_key_tag(key) == HF_TAG_REPLICA)
      add_outline(gantt, cr, view, index);
    else if (index != HF_NO_INDEX && hf_key_tag(key) == HF_TAG_TASK)
      HF_EACH_ARC(replica, timeline->replicas, index)
        add_outline(gantt, cr, view, replica->vertex);
    cairo_stroke(cr);
  }
  cairo_restore(cr);
}

typedef enum { INPUT_IN_TIME, INPUT_LATE, INPUT_NEVER_RUNS, N_INPUT_STATES } InputState;

static InputState judge(const HfTimeline *timeline, const HfSlot *source, guint dependency,
                        const HfSlot *slot)
{
  if (!hf_timeline_in_time(timeline, source, dependency, slot))
    return INPUT_LATE;
  return source->starved_of == HF_NO_INDEX ? INPUT_IN_TIME : INPUT_NEVER_RUNS;
}

static void paint_arrow(cairo_t *cr, const HfGanttView *view, const HfStyle *style,
                        const HfSlot *source, const HfSlot *slot, InputState state)
{
  double middle = view->row_height / 2;
  double x0 = CLAMP(hf_gantt_x(view, source->end), -FAR, FAR);
  double y0 = CLAMP(hf_gantt_y(view, source->processor) + middle, -FAR, FAR);
  double x1 = CLAMP(hf_gantt_x(view, slot->start), -FAR, FAR);
  double y1 = CLAMP(hf_gantt_y(view, slot->processor) + middle, -FAR, FAR);
  double bend = CLAMP(fabs(x1 - x0) / 2, y0 == y1 ? 0 : 22, 60);
  HfColor colour = state == INPUT_IN_TIME ? style->success : style->danger;
  cairo_move_to(cr, x0, y0);
  cairo_curve_to(cr, x0 + bend, y0, x1 - HEAD - bend, y1, x1 - HEAD, y1);
  /* A margin of the ground keeps the line visible on a bar of its own colour. */
  hf_set_color(cr, style->ground);
  cairo_set_line_width(cr, 4.5);
  cairo_set_dash(cr, NULL, 0, 0);
  cairo_stroke_preserve(cr);
  hf_set_color(cr, colour);
  cairo_set_line_width(cr, 2);
  cairo_set_dash(cr, (double[]){4, 3}, state == INPUT_IN_TIME ? 0 : 2, 0);
  cairo_stroke(cr);
  cairo_set_dash(cr, NULL, 0, 0);

  cairo_arc(cr, x0, y0, 4, 0, 2 * G_PI);
  cairo_move_to(cr, x1 + 1, y1);
  cairo_line_to(cr, x1 - HEAD - 1, y1 - HEAD * 0.75);
  cairo_line_to(cr, x1 - HEAD - 1, y1 + HEAD * 0.75);
  cairo_close_path(cr);
  cairo_fill_preserve(cr);
  hf_set_color(cr, style->ground);
  cairo_set_line_width(cr, 1);
  cairo_stroke(cr);
}

void hf_gantt_paint_inputs(const HfGantt *gantt, cairo_t *cr, const HfGanttView *view,
                           const HfStyle *style, const HfSlot *slot)
{
  const HfTimeline *timeline = gantt->timeline;
  cairo_save(cr);
  hf_gantt_clip(cr, view);
  for (InputState state = N_INPUT_STATES; state-- > 0;) {
    guint n_arrows = 0;
    HF_EACH_ARC(input, timeline->predecessors, slot->task)
      HF_EACH_ARC(replica, timeline->replicas, input->vertex) {
        const HfSlot *source = &timeline->slots[replica->vertex];
        if (judge(timeline, source, input->edge, slot) == state && n_arrows++ < MOST_ARROWS)
          paint_arrow(cr, view, style, source, slot, state);
      }
  }
  cairo_restore(cr);
}

static const char *name_of(const HfTimeline *timeline, HfTag tag, guint index)
{
  return hf_element_name(hf_model_at(timeline->model, tag, index));
}

char *hf_gantt_describe(const HfGantt *gantt, const HfSlot *slot)
{
  const HfTimeline *timeline = gantt->timeline;
  const char *unit = hf_time_unit_symbol(hf_model_root(timeline->model)->time_unit);
  return g_strdup_printf(
      _("%s on %s, from %s %s to %s %s."), name_of(timeline, HF_TAG_TASK, slot->task),
      name_of(timeline, HF_TAG_NODE, slot->processor), hf_number_rounded(slot->start, 7).text, unit,
      hf_number_rounded(slot->end, 7).text, unit);
}

/* The inputs in one state, such as "T1@P2, T1@P3"; NULL if there are none. */
static char *list_inputs(const HfTimeline *timeline, const HfSlot *slot, InputState state)
{
  GString *list = g_string_new(NULL);
  guint count = 0;
  HF_EACH_ARC(input, timeline->predecessors, slot->task)
    HF_EACH_ARC(replica, timeline->replicas, input->vertex) {
      const HfSlot *source = &timeline->slots[replica->vertex];
      if (judge(timeline, source, input->edge, slot) == state && count++ < MOST_NAMED_INPUTS)
        g_string_append_printf(list, "%s%s@%s", count > 1 ? ", " : "",
                               name_of(timeline, HF_TAG_TASK, source->task),
                               name_of(timeline, HF_TAG_NODE, source->processor));
    }
  if (count > MOST_NAMED_INPUTS)
    g_string_append_printf(list, "… (%u)", count);
  return g_string_free(list, count == 0);
}

char *hf_gantt_describe_inputs(const HfGantt *gantt, const HfSlot *slot)
{
  const HfTimeline *timeline = gantt->timeline;
  g_autoptr(GPtrArray) sentences = g_ptr_array_new_null_terminated(1, g_free, TRUE);
  if (slot->overlaps != HF_NO_INDEX)
    g_ptr_array_add(sentences, g_strdup_printf(_("It overlaps %s."),
                                               name_of(timeline, HF_TAG_TASK,
                                                       timeline->slots[slot->overlaps].task)));
  if (slot->starved_of != HF_NO_INDEX)
    g_ptr_array_add(sentences,
                    g_strdup_printf(_("It can never run: no output of %s reaches it in time."),
                                    name_of(timeline, HF_TAG_TASK, slot->starved_of)));
  g_autofree char *in_time = list_inputs(timeline, slot, INPUT_IN_TIME);
  g_autofree char *late = list_inputs(timeline, slot, INPUT_LATE);
  g_autofree char *never = list_inputs(timeline, slot, INPUT_NEVER_RUNS);
  if (in_time)
    g_ptr_array_add(sentences, g_strdup_printf(_("In time: %s."), in_time));
  if (late)
    g_ptr_array_add(sentences, g_strdup_printf(_("Too late: %s."), late));
  if (never)
    g_ptr_array_add(sentences, g_strdup_printf(_("Never running: %s."), never));
  return g_strjoinv(" ", (char **)sentences->pdata);
}

char *hf_gantt_describe_fully(const HfGantt *gantt, const HfSlot *slot)
{
  g_autofree char *place = hf_gantt_describe(gantt, slot);
  g_autofree char *inputs = hf_gantt_describe_inputs(gantt, slot);
  return g_strchomp(g_strjoin(" ", place, inputs, NULL));
}
