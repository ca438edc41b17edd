#include "app/import/control-choices.h"

#include <glib/gi18n.h>

#define MOST_CONTROL_CHOICES 5000

/* Switches come first, as the likelier choice. */
void hf_control_choices_fill(GtkDropDown *choices, const HfParsedGraph *parsed, GArray *vertices)
{
  g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){_("Automatic"), NULL});
  guint n = parsed->content == HF_CONTENT_NETWORK ? parsed->vertices->len : 0;

  g_array_set_size(vertices, 0);
  for (guint i = 0; i < 2 * n && vertices->len < MOST_CONTROL_CHOICES; i++) {
    guint index = i < n ? i : i - n;
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, index);
    const char *label = vertex->attributes.label;
    gboolean is_server = !hf_attributes_have(&vertex->attributes, HF_ATTRIBUTE_ROLE) ||
                         vertex->attributes.role == HF_ROLE_SERVER;
    if (is_server != (i >= n))
      continue;
    g_autofree char *name =
        label && *label ? g_strdup_printf("%s (%s)", label, vertex->name) : g_strdup(vertex->name);
    gtk_string_list_append(names, hf_excerpt(name).text);
    g_array_append_val(vertices, index);
  }
  gtk_drop_down_set_model(choices, G_LIST_MODEL(names));
}
