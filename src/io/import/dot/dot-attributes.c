#include "io/import/dot/dot-attributes.h"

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

static HfDotShape find_shape(const char *name)
{
  static const char *const names[] = {
      [HF_DOT_SHAPE_POINT] = "point",
      [HF_DOT_SHAPE_CIRCLE] = "circle",
      [HF_DOT_SHAPE_BOX] = "box",
      [HF_DOT_SHAPE_OCTAGON] = "octagon",
  };

  for (guint shape = HF_DOT_SHAPE_POINT; shape < G_N_ELEMENTS(names); shape++)
    if (g_str_equal(name, names[shape]))
      return shape;
  return HF_DOT_SHAPE_OTHER;
}

static HfDotFill find_fill(const char *color)
{
  if (g_ascii_strcasecmp(color, "#94DDF4") == 0)
    return HF_DOT_FILL_CWL_PARAMETER;
  return g_ascii_strcasecmp(color, "#D5AEFC") == 0 ? HF_DOT_FILL_CWL_DEFAULT : HF_DOT_FILL_OTHER;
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
                               const char *name, HfDotAttributes *attributes, GError **error)
{
  g_autofree char *value = label_text(lexer, owner);

  if (owner == HF_DOT_OF_GRAPH) {
    hf_parsed_graph_set_graph(parsed, name, value);
    if (g_str_equal(name, "rankdir"))
      attributes->upwards = g_str_equal(value, "BT");
  } else if (owner == HF_DOT_OF_SUBGRAPH) {
    if (g_str_equal(name, "label"))
      attributes->holds_parameters =
          g_str_equal(value, "Workflow Inputs") || g_str_equal(value, "Workflow Outputs");
  } else if (owner == HF_DOT_OF_NODE && g_str_equal(name, "pos")) {
    take_position(&attributes->values, value);
  } else if (owner == HF_DOT_OF_NODE && g_str_equal(name, "shape")) {
    attributes->look.shape = find_shape(value);
  } else if (owner == HF_DOT_OF_NODE && g_str_equal(name, "style")) {
    attributes->look.style = strstr(value, "dashed") ? HF_DOT_STYLE_DASHED : HF_DOT_STYLE_OTHER;
  } else if (owner == HF_DOT_OF_NODE && g_str_equal(name, "fillcolor")) {
    attributes->look.fill = find_fill(value);
  } else if (owner == HF_DOT_OF_EDGE && hf_name_rank(name, "ltail lhead")) {
    attributes->clusters[g_str_equal(name, "lhead")] =
        hf_parsed_graph_keep(parsed, lexer->text->str);
  } else if (owner == HF_DOT_OF_EDGE && g_str_equal(name, "size")) {
    hf_parsed_graph_leave_out(parsed, _("the size of edges"));
  } else if (!hf_name_rank(name, drawing)) {
    return hf_parsed_graph_set(parsed, &attributes->values,
                               hf_attribute_find(name, owner == HF_DOT_OF_EDGE), name, value,
                               lexer->line, error);
  }
  return TRUE;
}

gboolean hf_dot_read_attribute(HfParsedGraph *parsed, HfDotLexer *lexer, HfDotOwner owner,
                               HfDotAttributes *attributes, GError **error)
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
                                HfDotAttributes *attributes, GError **error)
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

void hf_dot_look_update(HfDotLook *look, const HfDotLook *newer)
{
  look->shape = newer->shape ? newer->shape : look->shape;
  look->style = newer->style ? newer->style : look->style;
  look->fill = newer->fill ? newer->fill : look->fill;
}

void hf_dot_fill_in_name(HfParsedGraph *parsed, HfParsedVertex *vertex)
{
  const char *label = vertex->attributes.label, *mark = label ? strstr(label, OWN_NAME) : NULL;

  if (mark) {
    g_autofree char *text =
        g_strdup_printf("%.*s%s%s", (int)(mark - label), label, vertex->name, mark + 1);
    vertex->attributes.label = label[1] ? hf_parsed_graph_keep(parsed, text) : NULL;
  }
}
