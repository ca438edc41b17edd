/* Edge lists as NetworkX writes them: two names on each line, and then a dictionary of attributes,
 * or bare values, or nothing. */
#include "io/import/readers.h"

#include "io/import/limits.h"
#include "io/import/networks/python-dict.h"
#include "io/import/tables/repeated-links.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define BLANK " \t"
#define DELIMITERS "\t;|,"
#define SURVEYED_LINES 1000

typedef struct {
  const char *at;
  guint line;
  char delimiter; /* a space stands for any run of blanks */
  GString *text;  /* of this line; `fields` and `dictionary` point into it */
  GPtrArray *fields;
  const char *dictionary;
  gboolean has_comments;
  GStrv columns; /* their names, if a header or the comment above the first edge gives them */
} EdgeLines;

static void clear_lines(EdgeLines *lines)
{
  g_string_free(lines->text, TRUE);
  g_ptr_array_unref(lines->fields);
  g_strfreev(lines->columns);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(EdgeLines, clear_lines)

static const char *field(const EdgeLines *lines, guint index)
{
  return index < lines->fields->len ? lines->fields->pdata[index] : "";
}

/* A name that is a tuple or in quotation marks may hold the delimiter. */
static char *field_end(char *start, const char *stops)
{
  const char *end = *start == '(' || *start == '"' ? hf_python_find(start, stops) : NULL;

  if (!end && (*start == '(' || *start == '"'))
    return start + strlen(start);
  return start + (end ? (gsize)(end - start) : strcspn(start, stops));
}

static void split(EdgeLines *lines, char *at)
{
  const char stops[] = {lines->delimiter, lines->delimiter == ' ' ? '\t' : '\0', '\0'};

  g_ptr_array_set_size(lines->fields, 0);
  lines->dictionary = NULL;
  while (*(at += strspn(at, lines->delimiter == '\t' ? " " : BLANK)) &&
         lines->fields->len <= HF_IMPORT_MAX_COLUMNS) {
    if (*at == '{') {
      lines->dictionary = at;
      return;
    }
    if (*at == '#')
      return;

    char *start = at, *end = field_end(at, stops);
    at = end + (*end != '\0');
    *end = '\0';
    char *comment = *start == '"' ? NULL : strstr(start, " #");
    if (comment)
      *(at = comment) = '\0';
    gsize length = strlen(g_strchomp(start));
    if (length > 1 && *start == '"' && start[length - 1] == '"') {
      start[length - 1] = '\0';
      start++;
    }
    g_ptr_array_add(lines->fields, start);
  }
}

static gboolean is_comment(const char *line)
{
  return *line == '#' || *line == '%';
}

/* Copies the next line that is not blank. */
static gboolean next_line(EdgeLines *lines)
{
  while (*lines->at) {
    const char *start = lines->at + strspn(lines->at, BLANK);
    gsize length = strcspn(start, "\n");
    lines->at = start + length + (start[length] == '\n');
    lines->line++;
    if (length) {
      g_string_truncate(lines->text, 0);
      g_string_append_len(lines->text, start, length);
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean next_edge(EdgeLines *lines)
{
  while (next_line(lines)) {
    lines->has_comments |= is_comment(lines->text->str);
    if (!is_comment(lines->text->str)) {
      split(lines, lines->text->str);
      return TRUE;
    }
  }
  return FALSE;
}

/* The first that parts the line in two, or else blanks. */
static char choose_delimiter(EdgeLines *lines)
{
  g_autofree char *line = g_strdup(lines->text->str);

  for (const char *delimiter = DELIMITERS; *delimiter; delimiter++) {
    lines->delimiter = *delimiter;
    g_string_assign(lines->text, line);
    split(lines, lines->text->str);

    const char *name = field(lines, 0), *bracket = strrchr(name, '(');
    if (lines->fields->len > 1 && !strchr(name, '{') && (!bracket || strchr(bracket, ')')))
      return *delimiter;
  }
  return ' ';
}

static gboolean names_ends(const EdgeLines *lines)
{
  g_autofree char *first = hf_name_fold(field(lines, 0));
  g_autofree char *second = hf_name_fold(field(lines, 1));

  return !lines->dictionary &&
         hf_name_rank(first, "from source src node1 nodea fromnode fromnodeid") &&
         hf_name_rank(second, "to target dst dest destination node2 nodeb tonode tonodeid");
}

static void take_columns(EdgeLines *lines)
{
  g_ptr_array_add(lines->fields, NULL);
  g_strfreev(lines->columns);
  lines->columns = g_strdupv((char **)lines->fields->pdata);
}

/* Finds the delimiter and any names of columns, and stops before the first edge. */
static EdgeLines open_lines(const char *text)
{
  EdgeLines lines = {.at = text, .text = g_string_new(NULL), .fields = g_ptr_array_new()};

  while (next_line(&lines) && is_comment(lines.text->str))
    continue;
  lines.delimiter = choose_delimiter(&lines);
  lines.at = text;
  lines.line = 0;
  for (gboolean comment = TRUE; comment;) {
    EdgeLines before = lines;
    if (!next_line(&lines))
      break;
    comment = is_comment(lines.text->str);
    lines.has_comments |= comment;
    split(&lines, lines.text->str + strspn(lines.text->str, "#%"));
    if (names_ends(&lines)) {
      take_columns(&lines);
    } else if (!comment) {
      lines.at = before.at;
      lines.line = before.line;
    }
  }
  return lines;
}

static gboolean is_number(const char *text)
{
  char *end;

  g_ascii_strtod(text, &end);
  return end != text && !*end;
}

static gboolean is_whole(const char *text)
{
  text += *text == '-';
  return *text && !text[strspn(text, "0123456789")];
}

/* No measured value, no word that ends a clause, and no piece of a program. */
static gboolean can_be_name(const char *text)
{
  g_autofree char *folded = hf_name_fold(text);
  gsize length = strlen(text);

  return length && *folded && !strchr(".,:;!?", text[length - 1]) && !strpbrk(text, "={}<>") &&
         (is_whole(text) || !is_number(text) || !strchr(text, '.'));
}

/* What the first lines are like. */
typedef struct {
  guint n_lines, min_fields, max_fields;
  guint n_numbers[2];         /* among the first and the second names */
  guint n_with_words;         /* lines with a value that is no number */
  guint n_zeros;              /* on the diagonal */
  gboolean starts_with_words; /* the first line is one of those */
  gboolean starts_with_numbers, starts_with_tuple, all_names;
  gboolean first_recurs, source_recurs,
      any_recurs; /* a name of the first line, or column, or any */
} LineSurvey;

static LineSurvey survey_lines(EdgeLines *lines)
{
  LineSurvey survey = {.min_fields = G_MAXUINT, .all_names = TRUE};
  g_autoptr(GHashTable) first_seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

  for (; survey.n_lines < SURVEYED_LINES && next_edge(lines); survey.n_lines++) {
    gboolean has_words = FALSE;
    survey.min_fields = MIN(survey.min_fields, lines->fields->len);
    survey.max_fields = MAX(survey.max_fields, lines->fields->len);
    for (guint end = 0; end < 2; end++) {
      const char *name = field(lines, end);
      guint seen = GPOINTER_TO_UINT(g_hash_table_lookup(first_seen, name));
      survey.all_names &= can_be_name(name);
      survey.n_numbers[end] += is_whole(name);
      survey.any_recurs |= seen > 0;
      survey.source_recurs |= seen > 0 && end == 0;
      survey.first_recurs |= seen == 1;
      if (!seen)
        g_hash_table_insert(first_seen, g_strdup(name), GUINT_TO_POINTER(survey.n_lines + 1));
    }
    for (guint i = 2; i < lines->fields->len; i++)
      has_words |= !is_number(field(lines, i));
    survey.n_with_words += has_words;
    survey.n_zeros += g_str_equal(field(lines, survey.n_lines), "0");
    if (!survey.n_lines) {
      survey.starts_with_words = has_words;
      survey.starts_with_tuple = *field(lines, 0) == '(';
      survey.starts_with_numbers = survey.n_numbers[0] && survey.n_numbers[1];
    }
  }
  return survey;
}

static gboolean is_matrix(const LineSurvey *survey)
{
  return survey->n_lines > 2 && survey->min_fields == survey->n_lines &&
         survey->max_fields == survey->n_lines && survey->n_zeros == survey->n_lines;
}

/* Words above a column of numbers. */
static gboolean has_other_header(const LineSurvey *survey)
{
  guint below = survey->n_lines - 1;

  return (survey->starts_with_words && survey->n_with_words == 1) ||
         (below > 1 && !survey->starts_with_numbers && !survey->first_recurs &&
          survey->n_numbers[0] == below && survey->n_numbers[1] == below);
}

/* Whether the fields would be the header of a table, with commas between them. */
static gboolean is_table_header(const EdgeLines *lines)
{
  g_autoptr(GString) row = g_string_new(NULL);

  for (guint i = 0; i < lines->fields->len; i++)
    g_string_append_printf(row, "%s,", field(lines, i));
  return hf_is_table(row->str);
}

gboolean hf_is_adjacency_matrix(const char *text)
{
  g_auto(EdgeLines) lines = open_lines(text);
  LineSurvey survey = survey_lines(&lines);

  return is_matrix(&survey);
}

gboolean hf_is_edge_list(const char *text, HfContent content)
{
  g_auto(EdgeLines) first = open_lines(text);

  if (!next_edge(&first) || first.fields->len < 2)
    return FALSE;
  if (first.dictionary)
    return first.dictionary[1] && strchr("'\"}", first.dictionary[1]) &&
           !g_str_has_suffix(field(&first, 0), ":") && !g_str_equal(field(&first, 1), "=");
  if (first.columns)
    return first.delimiter == ' ' || first.has_comments;
  if (is_table_header(&first))
    return FALSE;

  g_auto(EdgeLines) lines = open_lines(text);
  LineSurvey survey = survey_lines(&lines);
  /* Names beside numbers are tasks with their work, or the like. */
  if (!survey.all_names || is_matrix(&survey) || has_other_header(&survey) ||
      (!survey.n_numbers[0] && !survey.source_recurs &&
       survey.n_numbers[1] + 1 >= MAX(survey.n_lines, 2)) ||
      (survey.n_with_words && (survey.min_fields != survey.max_fields || !survey.any_recurs)))
    return FALSE;
  if (lines.delimiter == ' ' || survey.starts_with_tuple)
    return TRUE;
  /* This is a table too. It is left to that reader, unless the first row is plainly no header. */
  if (content == HF_CONTENT_WORKFLOW)
    return survey.max_fields == 2 && survey.first_recurs && !survey.n_numbers[1];
  return survey.starts_with_numbers || (survey.min_fields > 2 && !survey.n_with_words) ||
         (survey.first_recurs && (lines.has_comments || survey.min_fields > 3));
}

static gboolean set_value(HfParsedGraph *parsed, HfAttributes *attributes, const char *name,
                          const char *value, guint line, GError **error)
{
  return !*value || hf_parsed_graph_set(parsed, attributes, hf_attribute_find(name, TRUE), name,
                                        value, line, error);
}

static gboolean read_dictionary(HfParsedGraph *parsed, const EdgeLines *lines,
                                HfAttributes *attributes, GError **error)
{
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_free);
  const char *rest = hf_python_dict_parse(lines->dictionary, items);

  if (rest)
    rest += strspn(rest, BLANK DELIMITERS);
  if (!rest || (*rest && *rest != '#'))
    return hf_fail_at(error, parsed->file, lines->line,
                      _("“%s” is not a dictionary such as {'reliability': 0.9}"),
                      hf_excerpt(lines->dictionary).text);
  if (lines->fields->len > 2)
    return hf_fail_at(error, parsed->file, lines->line,
                      _("this line of the edge list has more than two names; if names hold spaces, "
                        "write the list with another delimiter, such as a comma"));
  for (guint i = 0; i < items->len; i += 2)
    if (!set_value(parsed, attributes, items->pdata[i], items->pdata[i + 1], lines->line, error))
      return FALSE;
  return TRUE;
}

static gboolean read_edge(HfParsedGraph *parsed, const EdgeLines *lines, guint n_columns,
                          GError **error)
{
  HfAttributes attributes = {0};

  if (!*field(lines, 0) || !*field(lines, 1))
    return hf_fail_at(error, parsed->file, lines->line,
                      _("an edge lacks its source or its target"));
  if (n_columns && lines->fields->len > n_columns)
    return hf_fail_at(error, parsed->file, lines->line,
                      _("this line of the edge list has more values than its header has names"));
  if (lines->dictionary && !read_dictionary(parsed, lines, &attributes, error))
    return FALSE;
  for (guint i = 2; i < MIN(n_columns, lines->fields->len); i++)
    if (!set_value(parsed, &attributes, lines->columns[i], field(lines, i), lines->line, error))
      return FALSE;
  return hf_parsed_graph_connect_names(parsed, field(lines, 0), field(lines, 1), lines->line,
                                       &attributes, error);
}

/* Other programs begin an edge list with the numbers of its nodes and edges. */
static void note_counts(HfParsedGraph *parsed)
{
  if (parsed->edges->len < 3)
    return;

  const HfParsedEdge *first = hf_parsed_graph_edge(parsed, 0);
  guint64 n_nodes;
  g_autofree char *n_edges = g_strdup_printf("%u", parsed->edges->len - 1);
  if (g_str_equal(hf_parsed_graph_vertex(parsed, first->to)->name, n_edges) &&
      g_ascii_string_to_unsigned(hf_parsed_graph_vertex(parsed, first->from)->name, 10,
                                 MAX(parsed->vertices->len, 5) - 2, G_MAXUINT, &n_nodes, NULL) &&
      n_nodes <= parsed->vertices->len)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 _("Line %u was read as an edge. If it counts the nodes and the edges, remove it."),
                 first->line);
}

/* As in a table without ports: a directed graph lists each cable from both ends. */
static void merge_mirror_images(HfParsedGraph *parsed)
{
  parsed->undirected = TRUE;
  hf_merge_repeated_links(parsed, NULL, NULL, NULL);
}

gboolean hf_read_edge_list(HfParsedGraph *parsed, const char *text, GError **error)
{
  g_auto(EdgeLines) lines = open_lines(text);
  /* A comment may name the ends alone. */
  guint n_columns = lines.columns && lines.columns[2] ? g_strv_length(lines.columns) : 0;
  guint n_unnamed = 0;

  if (!hf_parsed_graph_identify(parsed, _("edge list"), HF_CONTENT_NETWORK, TRUE, error))
    return FALSE;
  while (next_edge(&lines)) {
    if (!read_edge(parsed, &lines, n_columns, error))
      return FALSE;
    n_unnamed = n_columns ? 0 : MAX(n_unnamed, lines.fields->len - 2);
  }
  if (n_unnamed)
    hf_notes_add(parsed->notes, HF_NOTE_CHANGED,
                 ngettext("%u column of values has no name, and was not used. To name it, put a "
                          "line such as “source target reliability” first.",
                          "%u columns of values have no names, and were not used. To name them, "
                          "put a line such as “source target reliability length” first.",
                          n_unnamed),
                 n_unnamed);
  note_counts(parsed);
  if (parsed->content == HF_CONTENT_NETWORK)
    merge_mirror_images(parsed);
  else
    hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
                 _("On each line, the second task waits for the first."));
  return TRUE;
}
