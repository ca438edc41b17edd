#include "io/import/dot/dot-attributes.h"

#include "io/import/readers.h"
#include "model/error.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* Stands for \N in a label until the node's name is known; no decoded text has it. */
#define OWN_NAME "\x01"

/* These only say how to draw, and are not worth a note. */
static const char drawing[] = "arrowhead arrowsize arrowtail color constraint dir fillcolor "
                              "fixedsize fontcolor fontname fontsize height lp margin penwidth "
                              "peripheries pos style tooltip width xlabel xlp";

gboolean hf_dot_unexpected(const HfParsedGraph *parsed, const HfDotLexer *lexer, GError **error)
{
  if (lexer->token == HF_DOT_END)
    return hf_fail_at(error, parsed->file, lexer->line,
                      _("the file ends before a bracket is closed"));
  if (lexer->token == HF_DOT_UNCLOSED)
    return hf_fail_at(error, parsed->file, lexer->line, _("a string or a comment is never closed"));
  return hf_fail_at(error, parsed->file, lexer->line, _("syntax error at “%s”"),
                    hf_excerpt(lexer->text->str).text);
}

/* Graphviz counts y upwards. */
static void take_position(HfAttributes *attributes, const char *text)
{
  char *end;

  text += strspn(text, "([ ");
  double x = g_ascii_strtod(text, &end);
  if (end == text || *end != ',')
    return;
  text = end + 1;
  double y = g_ascii_strtod(text, &end);
  if (end != text && isfinite(x) && isfinite(y)) {
    hf_attributes_set_number(attributes, HF_ATTRIBUTE_X, x);
    hf_attributes_set_number(attributes, HF_ATTRIBUTE_Y, 0 - y);
  }
}

static void take_shape(HfAttributes *attributes, const char *shape)
{
  HfAttributes shaped = {.given = 1U << HF_ATTRIBUTE_SHAPED};

  if (g_str_equal(shape, "point"))
    shaped.given |= 1U << HF_ATTRIBUTE_DRAWN_AS_POINT;
  if (g_str_equal(shape, "circle"))
    shaped.given |= 1U << HF_ATTRIBUTE_DRAWN_AS_CIRCLE;
  hf_attributes_update(attributes, &shaped);
}

static char *label_text(const HfDotLexer *lexer, HfDotOwner owner)
{
  g_autoptr(GString) label = g_string_new(NULL);

  for (const char *c = lexer->text->str; *c; c++) {
    if (c[0] == '\\' && c[1] == 'N' && owner == HF_DOT_OF_NODE && !strstr(label->str, OWN_NAME))
      g_string_append(label, OWN_NAME);
    else
      g_string_append_len(label, c, c[0] == '\\' && c[1] ? 2 : 1);
    c += c[0] == '\\' && c[1];
  }
  return hf_dot_label_text(label->str, lexer->token == HF_DOT_HTML);
}

static gboolean take_attribute(HfParsedGraph *parsed, const HfDotLexer *lexer, HfDotOwner owner,
                               const char *name, HfAttributes *attributes, GError **error)
{
  g_autofree char *value = label_text(lexer, owner);

  if (owner == HF_DOT_OF_GRAPH) {
    hf_parsed_graph_set_graph(parsed, name, value);
  } else if (owner == HF_DOT_OF_NODE && g_str_equal(name, "pos")) {
    take_position(attributes, value);
  } else if (owner == HF_DOT_OF_NODE && g_str_equal(name, "shape")) {
    take_shape(attributes, value);
  } else if (owner == HF_DOT_OF_EDGE && g_str_equal(name, "size")) {
    hf_parsed_graph_leave_out(parsed, _("the size of edges"));
  } else if (owner != HF_DOT_OF_SUBGRAPH && !hf_name_rank(name, drawing)) {
    return hf_parsed_graph_set(parsed, attributes, hf_attribute_find(name, owner == HF_DOT_OF_EDGE),
                               name, value, lexer->line, error);
  }
  return TRUE;
}

gboolean hf_dot_read_attribute(HfParsedGraph *parsed, HfDotLexer *lexer, HfDotOwner owner,
                               HfAttributes *attributes, GError **error)
{
  g_autofree char *name = g_strdup(lexer->text->str);

  if (!hf_dot_at_id(lexer))
    return hf_dot_unexpected(parsed, lexer, error);
  hf_dot_next(lexer);
  if (lexer->token != '=')
    return hf_dot_unexpected(parsed, lexer, error);
  hf_dot_next(lexer);
  if (!hf_dot_at_id(lexer))
    return hf_dot_unexpected(parsed, lexer, error);
  if (!take_attribute(parsed, lexer, owner, name, attributes, error))
    return FALSE;
  hf_dot_next(lexer);
  return TRUE;
}

gboolean hf_dot_read_attributes(HfParsedGraph *parsed, HfDotLexer *lexer, HfDotOwner owner,
                                HfAttributes *attributes, GError **error)
{
  for (; lexer->token == '['; hf_dot_next(lexer)) {
    for (hf_dot_next(lexer); lexer->token != ']';) {
      if (!hf_dot_read_attribute(parsed, lexer, owner, attributes, error))
        return FALSE;
      if (lexer->token == ',' || lexer->token == ';')
        hf_dot_next(lexer);
    }
  }
  return TRUE;
}

/* Nextflow draws a channel as a point, and an operator as a circle without a label. */
static gboolean is_plumbing(const HfAttributes *attributes)
{
  for (HfAttribute work = HF_ATTRIBUTE_WORK; work <= HF_ATTRIBUTE_WEIGHT; work++)
    if (hf_attributes_have(attributes, work))
      return FALSE;
  return hf_attributes_have(attributes, HF_ATTRIBUTE_DRAWN_AS_POINT) ||
         (hf_attributes_have(attributes, HF_ATTRIBUTE_DRAWN_AS_CIRCLE) && attributes->label &&
          !*attributes->label);
}

static void fill_in_name(HfParsedGraph *parsed, HfParsedVertex *vertex)
{
  const char *label = vertex->attributes.label, *mark = label ? strstr(label, OWN_NAME) : NULL;

  if (mark) {
    g_autofree char *text =
        g_strdup_printf("%.*s%s%s", (int)(mark - label), label, vertex->name, mark + 1);
    vertex->attributes.label = label[1] ? hf_parsed_graph_keep(parsed, text) : NULL;
  }
}

static void name_dialect(HfParsedGraph *parsed, const char *tool)
{
  g_free(parsed->format);
  parsed->format = g_strdup_printf("DOT (%s)", tool);
}

gboolean hf_dot_interpret(HfParsedGraph *parsed, const char *graph_name, GError **error)
{
  guint n_vertices = parsed->vertices->len, n_plumbing = 0;
  g_autofree gboolean *plumbing = g_new0(gboolean, n_vertices);

  if (g_str_equal(graph_name, "snakemake_dag"))
    name_dialect(parsed, "Snakemake");
  for (guint i = 0; i < n_vertices; i++) {
    fill_in_name(parsed, hf_parsed_graph_vertex(parsed, i));
    plumbing[i] = is_plumbing(&hf_parsed_graph_vertex(parsed, i)->attributes);
    n_plumbing += plumbing[i];
  }
  if (parsed->content != HF_CONTENT_WORKFLOW || !n_plumbing || n_plumbing == n_vertices)
    return TRUE;

  name_dialect(parsed, "Nextflow");
  hf_notes_add(parsed->notes, HF_NOTE_ASSUMED,
               ngettext("%u point or blank circle was taken for a channel or an operator: not a "
                        "task, but a dependency between the processes that it joins.",
                        "%u points and blank circles were taken for channels and operators: not "
                        "tasks, but dependencies between the processes that they join.",
                        n_plumbing),
               n_plumbing);
  if (!hf_parsed_graph_bypass(parsed, plumbing, error))
    return FALSE;
  hf_parsed_graph_shorten_labels(parsed);
  return TRUE;
}
