/* The tree follows the definition of a schedule's success, and shares no reasoning with the engine,
 * so that another tool's answer is a real check. It has one shortcut: an input that every replica
 * of the predecessor delivers safely is left out, as its loss is that task's failure. */
#include "io/schedule/open-psa.h"

#include <glib/gi18n.h>

#include "model/life.h"
#include "model/number.h"
#include "model/schedule/timeline.h"

typedef struct {
  const HfTimeline *timeline;
  GString *gates, *events;
  GString *arguments; /* of the gate being written */
  guint n_arguments;
  GPtrArray *strikes; /* for each slot, a GArray with the Name of a gate for each of its risks */
} Writer;

typedef struct {
  char text[80];
} Name;

static Name slot_name(const HfSlot *slot, const char *what)
{
  Name name;
  g_snprintf(name.text, sizeof name.text, "t%u-p%u-%s", slot->task + 1, slot->processor + 1, what);
  return name;
}

static Name input_name(const HfSlot *slot, guint dependency, const HfSlot *source, const char *what)
{
  Name name;
  g_snprintf(name.text, sizeof name.text, "t%u-p%u-d%u-p%u-%s", slot->task + 1, slot->processor + 1,
             dependency + 1, source ? source->processor + 1 : 0, what);
  return name;
}

static Name risk_name(guint risk, guint span, const char *what)
{
  Name name;
  g_snprintf(name.text, sizeof name.text, "r%u-s%u-%s", risk + 1, span + 1, what);
  return name;
}

static const char *task_id(const Writer *writer, guint task)
{
  return hf_model_at(writer->timeline->model, HF_TAG_TASK, task)->id;
}

static const char *processor_id(const Writer *writer, const HfSlot *slot)
{
  return hf_model_at(writer->timeline->model, HF_TAG_NODE, slot->processor)->id;
}

/* Takes the label. */
static void open_definition(GString *xml, const char *tag, Name name, char *label)
{
  g_autofree char *escaped = g_markup_escape_text(label, -1);
  g_string_append_printf(xml, "    <%s name=\"%s\"><label>%s</label>", tag, name.text, escaped);
  g_free(label);
}

static void add_argument(Writer *writer, const char *tag, Name name)
{
  g_string_append_printf(writer->arguments, "<%s name=\"%s\"/>", tag, name.text);
  writer->n_arguments++;
}

/* A gate over the arguments that were added. An "and" without any is true. */
static void define_gate(Writer *writer, Name name, const char *connective, char *label)
{
  open_definition(writer->gates, "define-gate", name, label);
  if (writer->n_arguments == 0)
    g_string_append(writer->gates, "<constant value=\"true\"/>");
  else if (writer->n_arguments == 1)
    g_string_append(writer->gates, writer->arguments->str);
  else
    g_string_append_printf(writer->gates, "<%s>%s</%s>", connective, writer->arguments->str,
                           connective);
  g_string_append(writer->gates, "</define-gate>\n");
  g_string_truncate(writer->arguments, 0);
  writer->n_arguments = 0;
}

/* Also adds it as an argument. */
static void define_event(Writer *writer, Name name, double probability, char *label)
{
  open_definition(writer->events, "define-basic-event", name, label);
  g_string_append_printf(writer->events, "<float value=\"%s\"/></define-basic-event>\n",
                         hf_number_exact(probability).text);
  add_argument(writer, "basic-event", name);
}

static void write_processors(Writer *writer)
{
  const HfTimeline *timeline = writer->timeline;
  g_autofree double *probabilities = hf_timeline_failure_probabilities(timeline);
  gboolean fail_stop = hf_schedule_failures(timeline->model) == HF_FAILURES_FAIL_STOP;
  for (guint p = 0; p < timeline->n_processors; p++) {
    const HfSlot *previous = NULL;
    HF_EACH_ARC(arc, timeline->rows, p) {
      const HfSlot *slot = &timeline->slots[arc->vertex];
      const char *processor = processor_id(writer, slot), *task = task_id(writer, slot->task);
      define_event(writer, slot_name(slot, "fault"), probabilities[arc->vertex],
                   g_strdup_printf(_("%s fails in its turn for %s"), processor, task));
      if (fail_stop && previous)
        add_argument(writer, "gate", slot_name(previous, "down"));
      define_gate(writer, slot_name(slot, "down"), "or",
                  g_strdup_printf(_("%s is down for %s"), processor, task));
      previous = slot;
    }
  }
}

static int compare_ends(gconstpointer a, gconstpointer b)
{
  return hf_number_compare(&(*(const HfSlot *const *)a)->end, &(*(const HfSlot *const *)b)->end);
}

/* A risk has a basic event for each span between two ends of its members' replicas. */
static void write_risk(Writer *writer, guint index)
{
  const HfTimeline *timeline = writer->timeline;
  const HfRisk *risk = hf_model_risk_at(timeline->model, index);
  g_autoptr(GPtrArray) slots = g_ptr_array_new();
  for (guint i = 0; i < risk->members->length; i++)
    HF_EACH_ARC(arc, timeline->rows, hf_model_index(timeline->model, risk->members->items[i]))
      g_ptr_array_add(slots, &timeline->slots[arc->vertex]);
  g_ptr_array_sort(slots, compare_ends);
  double since = 0;
  for (guint i = 0, n_spans = 0; i < slots->len; i++) {
    const HfSlot *slot = slots->pdata[i];
    if (i == 0 || slot->end > since) {
      define_event(writer, risk_name(index, n_spans, "strike"),
                   hf_life_chance(hf_element_life(&risk->base), since, slot->end).down,
                   g_strdup_printf(_("%s strikes between the times %s and %s"), risk->base.id,
                                   hf_number_rounded(since, 10).text,
                                   hf_number_rounded(slot->end, 10).text));
      if (n_spans > 0)
        add_argument(writer, "gate", risk_name(index, n_spans - 1, "struck"));
      define_gate(writer, risk_name(index, n_spans++, "struck"), "or",
                  g_strdup_printf(_("%s has struck by the time %s"), risk->base.id,
                                  hf_number_rounded(slot->end, 10).text));
      since = slot->end;
    }
    const Name struck = risk_name(index, n_spans - 1, "struck");
    g_array_append_val(writer->strikes->pdata[slot - timeline->slots], struck);
  }
}

static gboolean is_safe(const HfTimeline *timeline, const HfSlot *slot, const HfArc *input)
{
  HF_EACH_ARC(replica, timeline->replicas, input->vertex) {
    const HfSlot *source = &timeline->slots[replica->vertex];
    if (!hf_timeline_in_time(timeline, source, input->edge, slot) ||
        hf_timeline_loss(timeline, source, input->edge, slot) > 0)
      return FALSE;
  }
  return TRUE;
}

static void write_input(Writer *writer, const HfSlot *slot, const HfArc *input)
{
  const HfTimeline *timeline = writer->timeline;
  const char *from = task_id(writer, input->vertex), *to = task_id(writer, slot->task);
  const char *processor = processor_id(writer, slot);
  g_autoptr(GArray) ways = g_array_new(FALSE, FALSE, sizeof(Name));
  HF_EACH_ARC(replica, timeline->replicas, input->vertex) {
    const HfSlot *source = &timeline->slots[replica->vertex];
    if (!hf_timeline_in_time(timeline, source, input->edge, slot))
      continue;
    Name way = slot_name(source, "fails");
    double loss = hf_timeline_loss(timeline, source, input->edge, slot);
    if (loss > 0) {
      add_argument(writer, "gate", way);
      define_event(writer, input_name(slot, input->edge, source, "lost"), loss,
                   g_strdup_printf(_("The transfer from %s@%s to %s@%s is lost"), from,
                                   processor_id(writer, source), to, processor));
      way = input_name(slot, input->edge, source, "missing");
      define_gate(writer, way, "or",
                  g_strdup_printf(_("Nothing comes from %s@%s to %s@%s"), from,
                                  processor_id(writer, source), to, processor));
    }
    g_array_append_val(ways, way);
  }
  for (guint i = 0; i < ways->len; i++)
    add_argument(writer, "gate", g_array_index(ways, Name, i));
  define_gate(writer, input_name(slot, input->edge, NULL, "missing"), "and",
              g_strdup_printf(_("No output of %s reaches %s@%s"), from, to, processor));
}

static void write_replica(Writer *writer, const HfSlot *slot)
{
  const HfTimeline *timeline = writer->timeline;
  HF_EACH_ARC(input, timeline->predecessors, slot->task)
    if (!is_safe(timeline, slot, input))
      write_input(writer, slot, input);
  add_argument(writer, "gate", slot_name(slot, "down"));
  const GArray *strikes = writer->strikes->pdata[slot - timeline->slots];
  for (guint i = 0; i < strikes->len; i++)
    add_argument(writer, "gate", g_array_index(strikes, Name, i));
  HF_EACH_ARC(input, timeline->predecessors, slot->task)
    if (!is_safe(timeline, slot, input))
      add_argument(writer, "gate", input_name(slot, input->edge, NULL, "missing"));
  define_gate(writer, slot_name(slot, "fails"), "or",
              g_strdup_printf(_("The replica %s@%s fails"), task_id(writer, slot->task),
                              processor_id(writer, slot)));
}

static Name task_name(guint task)
{
  Name name;
  g_snprintf(name.text, sizeof name.text, "t%u-fails", task + 1);
  return name;
}

char *hf_open_psa_write(const HfModel *model)
{
  g_autoptr(HfTimeline) timeline = hf_timeline_new(model);
  g_autoptr(GString) gates = g_string_new(NULL);
  g_autoptr(GString) events = g_string_new(NULL);
  g_autoptr(GString) arguments = g_string_new(NULL);
  g_autoptr(GPtrArray) strikes = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  Writer writer = {timeline, gates, events, arguments, 0, strikes};
  for (guint s = 0; s < timeline->n_slots; s++)
    g_ptr_array_add(strikes, g_array_new(FALSE, FALSE, sizeof(Name)));
  for (guint task = 0; task < timeline->n_tasks; task++)
    add_argument(&writer, "gate", task_name(task));
  define_gate(&writer, (Name){"schedule-fails"}, "or", g_strdup(_("The schedule fails")));
  for (guint task = 0; task < timeline->n_tasks; task++) {
    HF_EACH_ARC(replica, timeline->replicas, task)
      add_argument(&writer, "gate", slot_name(&timeline->slots[replica->vertex], "fails"));
    define_gate(&writer, task_name(task), "and",
                g_strdup_printf(_("Every replica of %s fails"), task_id(&writer, task)));
  }
  for (guint risk = 0; risk < hf_model_count(model, HF_TAG_RISK); risk++)
    write_risk(&writer, risk);
  for (guint s = 0; s < timeline->n_slots; s++)
    write_replica(&writer, &timeline->slots[s]);
  write_processors(&writer);
  return g_strconcat("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<opsa-mef>\n"
                     "  <define-fault-tree name=\"schedule\">\n",
                     gates->str, "  </define-fault-tree>\n  <model-data>\n", events->str,
                     "  </model-data>\n</opsa-mef>\n", NULL);
}
