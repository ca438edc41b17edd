/* The Standard Task Graph format (Tobita and Kasahara 2002): the number of tasks without the two
 * dummies, then for each task its number, its work, and how many and which tasks precede it. In
 * the form with communication costs, a cost follows each predecessor. */
#include "io/import/readers.h"

#include "model/error.h"
#include "model/number.h"

#include <glib/gi18n.h>
#include <string.h>

typedef struct {
  HfParsedGraph *parsed;
  const char *at;
  guint line;
  char word[64];
} StgReader;

static void skip_space(StgReader *reader)
{
  for (;; reader->at++) {
    if (*reader->at == '#')
      reader->at += strcspn(reader->at, "\n");
    if (!g_ascii_isspace(*reader->at))
      return;
    reader->line += *reader->at == '\n';
  }
}

static gsize word_length(const char *at)
{
  return strcspn(at, " \t\r\n\f\v#");
}

static gboolean read_number(StgReader *reader, gboolean whole, double *value, GError **error)
{
  guint line = reader->line;

  skip_space(reader);
  gsize length = word_length(reader->at);
  if (!length)
    return hf_fail_at(error, reader->parsed->file, line,
                      _("the file ends before all the tasks that its first line announces"));

  g_autofree char *word = g_strndup(reader->at, length);
  reader->at += length;
  if (whole && length < 16 && strspn(word, "0123456789") == length) {
    guint64 number = g_ascii_strtoull(word, NULL, 10);
    g_snprintf(reader->word, sizeof reader->word, "%" G_GUINT64_FORMAT, number);
    *value = number;
    return TRUE;
  }
  if (!whole && hf_number_parse(word, HF_DECIMAL_POINT, value, NULL))
    return TRUE;
  return hf_fail_at(error, reader->parsed->file, reader->line,
                    whole ? _("“%s” is not a whole number") : _("“%s” is not a number"),
                    hf_excerpt(word).text);
}

static guint words_left_on_line(const char *at)
{
  guint words = 0;

  for (at += strspn(at, " \t\r"); word_length(at); at += strspn(at, " \t\r")) {
    at += word_length(at);
    words++;
  }
  return words;
}

/* Costs come in pairs with their predecessors: on lines of their own, or on the task's line. */
static gboolean has_costs(StgReader reader, double n_predecessors)
{
  guint words = words_left_on_line(reader.at);

  if (words)
    return words == 2 * n_predecessors;
  skip_space(&reader);
  return words_left_on_line(reader.at) == 2;
}

static gboolean read_predecessors(StgReader *reader, guint task, double count, gboolean with_costs,
                                  GError **error)
{
  HfParsedGraph *parsed = reader->parsed;

  if (!hf_parsed_graph_room_for_edges(parsed, count, reader->line, error))
    return FALSE;
  for (guint i = 0; i < count; i++) {
    HfAttributes attributes = {0};
    double value = 0;
    if (!read_number(reader, TRUE, &value, error))
      return FALSE;
    guint from = hf_parsed_graph_mention(parsed, reader->word, reader->line, error);
    if (from == HF_NO_VERTEX || (with_costs && !read_number(reader, FALSE, &value, error)))
      return FALSE;
    if (with_costs)
      hf_attributes_set_number(&attributes, HF_ATTRIBUTE_TRANSFER_TIME, value);
    if (!hf_parsed_graph_connect(parsed, from, task, reader->line, &attributes, error))
      return FALSE;
  }
  return !words_left_on_line(reader->at) ||
         hf_fail_at(error, parsed->file, reader->line,
                    _("task %s does not have as many predecessors as it announces"),
                    hf_parsed_graph_vertex(parsed, task)->name);
}

/* Whether the file ends here, after some tasks between an entry and a single exit. */
static gboolean ends_with_exit(StgReader reader)
{
  const HfParsedGraph *parsed = reader.parsed;
  guint n_exits = parsed->vertices->len;

  skip_space(&reader);
  if (*reader.at || n_exits < 3)
    return FALSE;

  g_autofree gboolean *precedes = g_new0(gboolean, n_exits);
  /* Not every file joins the entry to the first tasks. */
  precedes[0] = TRUE;
  n_exits--;
  for (guint i = 0; i < parsed->edges->len; i++) {
    n_exits -= !precedes[hf_parsed_graph_edge(parsed, i)->from];
    precedes[hf_parsed_graph_edge(parsed, i)->from] = TRUE;
  }
  return n_exits == 1;
}

gboolean hf_is_stg(const char *text)
{
  StgReader reader = {.at = text};

  skip_space(&reader);
  gsize digits = strspn(reader.at, "0123456789");
  if (!digits || digits != word_length(reader.at) || words_left_on_line(reader.at) != 1)
    return FALSE;
  reader.at += digits;
  skip_space(&reader);
  return g_ascii_isdigit(*reader.at) || !*reader.at;
}

gboolean hf_read_stg(HfParsedGraph *parsed, const char *text, GError **error)
{
  StgReader reader = {.parsed = parsed, .at = text, .line = 1};
  double n_tasks = 0, number = 0, work = 0, count = 0;
  gboolean with_costs = FALSE;

  if (!hf_parsed_graph_identify(parsed, _("Standard Task Graph"), HF_CONTENT_WORKFLOW, FALSE,
                                error) ||
      !read_number(&reader, TRUE, &n_tasks, error) ||
      !hf_parsed_graph_room_for_vertices(parsed, n_tasks, reader.line, error))
    return FALSE;

  const double n_announced = n_tasks;
  for (guint i = 0; i < n_tasks; i++) {
    if (i == n_announced && ends_with_exit(reader)) {
      hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                   _("The first line seems to count the two dummy tasks too. If it does not, the "
                     "file is cut short by two tasks."));
      break;
    }
    if (!read_number(&reader, TRUE, &number, error))
      return FALSE;
    /* The entry dummy is task 0, and with it comes the exit dummy. */
    if (i == 0 && number == 0)
      n_tasks += 2;
    guint task = hf_parsed_graph_declare(parsed, reader.word, reader.line, error);
    if (task == HF_NO_VERTEX || !read_number(&reader, FALSE, &work, error) ||
        !read_number(&reader, TRUE, &count, error))
      return FALSE;
    hf_attributes_set_number(&hf_parsed_graph_vertex(parsed, task)->attributes, HF_ATTRIBUTE_WORK,
                             work);
    if (count && !parsed->edges->len)
      with_costs = has_costs(reader, count);
    if (!read_predecessors(&reader, task, count, with_costs, error))
      return FALSE;
  }
  skip_space(&reader);
  if (*reader.at)
    return hf_fail_at(error, parsed->file, reader.line,
                      _("there are more tasks than the first line announces"));
  return hf_parsed_graph_check_declared(parsed, error);
}
