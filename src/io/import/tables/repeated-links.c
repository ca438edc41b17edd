#include "io/import/tables/repeated-links.h"

#include <glib/gi18n.h>
#include <string.h>

/* A row, turned so that the vertex with the lower index comes first. */
typedef struct {
  guint ends[2];
  const char *ports[2];
  const char *label;
  const HfAttributes *values;
  guint edge;
  gboolean turned;
} Link;

/* Pairs of rows of one sort: how many there are, and the edges of the first. */
typedef struct {
  guint count, edges[2];
} Pairs;

static int compare_places(const Link *a, const Link *b)
{
  for (guint end = 0; end < 2; end++)
    if (a->ends[end] != b->ends[end])
      return a->ends[end] < b->ends[end] ? -1 : 1;

  int order = strcmp(a->ports[0], b->ports[0]);
  return order ? order : strcmp(a->ports[1], b->ports[1]);
}

static int compare_contents(const Link *a, const Link *b)
{
  int order = compare_places(a, b);

  for (HfAttribute i = 0; !order && i < HF_N_NUMERIC_ATTRIBUTES; i++) {
    double x = a->values->numbers[i], y = b->values->numbers[i];
    order = hf_attributes_have(a->values, i) - hf_attributes_have(b->values, i);
    order = order ? order : (x > y) - (x < y);
  }
  return order ? order : strcmp(a->label, b->label);
}

static int compare_links(gconstpointer first, gconstpointer second)
{
  const Link *a = first, *b = second;
  int order = compare_contents(a, b);

  return order ? order : (a->edge > b->edge) - (a->edge < b->edge);
}

static gboolean has_ports(const Link *link)
{
  return *link->ports[0] && *link->ports[1];
}

/* “Bonn–Ulm” and “Ulm–Bonn” do not tell two links apart. */
static const char *own_label(const HfParsedGraph *parsed, const HfParsedEdge *edge,
                             const char *label)
{
  return !label || (g_str_has_prefix(label, hf_parsed_graph_vertex(parsed, edge->from)->name) &&
                    g_str_has_suffix(label, hf_parsed_graph_vertex(parsed, edge->to)->name))
             ? ""
             : label;
}

static GArray *sorted_links(const HfParsedGraph *parsed, const HfCsv *csv, const guint ports[2],
                            const GArray *rows)
{
  GArray *links = g_array_sized_new(FALSE, FALSE, sizeof(Link), parsed->edges->len);

  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    Link link = {.ends = {MIN(edge->from, edge->to), MAX(edge->from, edge->to)},
                 .values = hf_parsed_graph_edge_attributes(parsed, edge),
                 .edge = i,
                 .turned = edge->from > edge->to};
    for (guint end = 0; end < 2; end++)
      link.ports[end] =
          csv ? hf_csv_cell(csv, g_array_index(rows, guint, i), ports[end ^ link.turned]) : "";
    link.label = has_ports(&link) ? "" : own_label(parsed, edge, link.values->label);
    if (edge->from != edge->to)
      g_array_append_val(links, link);
  }
  g_array_sort(links, compare_links);
  return links;
}

/* Where the run of links that are like the one at `start` ends. */
static guint run_end(const GArray *links, guint start, int (*compare)(const Link *, const Link *))
{
  const Link *all = (const Link *)links->data;
  guint end = start + 1;

  while (end < links->len && compare(&all[start], &all[end]) == 0)
    end++;
  return end;
}

static gboolean all_are_mirrored(const GArray *links)
{
  for (guint start = 0, end = 0; start < links->len; start = end) {
    int balance = 0;
    end = run_end(links, start, compare_contents);
    for (guint i = start; i < end; i++)
      balance += g_array_index(links, Link, i).turned ? 1 : -1;
    if (balance)
      return FALSE;
  }
  return TRUE;
}

static void add_pair(Pairs *pairs, const Link *a, const Link *b)
{
  if (!pairs->count++ || MAX(a->edge, b->edge) < pairs->edges[1]) {
    pairs->edges[0] = MIN(a->edge, b->edge);
    pairs->edges[1] = MAX(a->edge, b->edge);
  }
}

/* Sets `twins` for each edge that is merged. */
static Pairs mark_merged(const GArray *links, gboolean mirrored, gboolean *merged, guint *twins)
{
  Pairs pairs = {0};

  for (guint start = 0, end = 0; start < links->len; start = end) {
    const Link *first = &g_array_index(links, Link, start);
    end = run_end(links, start, compare_contents);
    for (const Link *link = first + 1; link < first + (end - start); link++) {
      merged[link->edge] = has_ports(link) || (mirrored && link->turned != first->turned);
      twins[link->edge] = first->edge;
      if (merged[link->edge])
        add_pair(&pairs, first, link);
    }
  }
  return pairs;
}

/* Rows in the same direction with labels of their own are meant as parallel links. */
static void find_doubtful(const GArray *links, const gboolean *merged, Pairs *mirrored,
                          Pairs *repeated)
{
  for (guint start = 0, end = 0; start < links->len; start = end) {
    const Link *first = &g_array_index(links, Link, start), *last = first;
    end = run_end(links, start, compare_places);
    for (const Link *link = first + 1; link < first + (end - start); link++) {
      if (merged[link->edge])
        continue;
      if (link->turned != last->turned)
        add_pair(mirrored, last, link);
      else if (g_str_equal(link->label, last->label))
        add_pair(repeated, last, link);
      last = link;
    }
  }
}

/* The text takes the count, and an example. */
static void note_pairs(const HfParsedGraph *parsed, const Pairs *pairs, const char *text)
{
  if (!pairs->count)
    return;

  const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, pairs->edges[0]);
  g_autofree char *example =
      g_strdup_printf(_("“%s” and “%s” on lines %u and %u"),
                      hf_excerpt(hf_parsed_graph_vertex(parsed, edge->from)->name).text,
                      hf_excerpt(hf_parsed_graph_vertex(parsed, edge->to)->name).text, edge->line,
                      hf_parsed_graph_edge(parsed, pairs->edges[1])->line);
  hf_notes_add(parsed->notes, HF_NOTE_CHANGED, text, pairs->count, example);
}

void hf_merge_repeated_links(HfParsedGraph *parsed, const HfCsv *csv, const guint ports[2],
                             const GArray *rows)
{
  g_autoptr(GArray) links = sorted_links(parsed, csv, ports, rows);
  g_autofree gboolean *merged = g_new0(gboolean, parsed->edges->len + 1);
  g_autofree guint *twins = g_new0(guint, parsed->edges->len + 1);
  gboolean all_mirrored = all_are_mirrored(links);
  Pairs same = mark_merged(links, all_mirrored, merged, twins), mirrored = {0}, repeated = {0};
  guint kept = 0;

  find_doubtful(links, merged, &mirrored, &repeated);
  note_pairs(parsed, &same,
             all_mirrored
                 ? ngettext("Every link is listed from both ends, so %u row was merged with its "
                            "mirror image: %s.",
                            "Every link is listed from both ends, so %u rows were merged with "
                            "their mirror images, such as %s.",
                            same.count)
                 : ngettext("%u row joins the same ports as another, and was merged with it: %s.",
                            "%u rows join the same ports as others, and were merged with them, "
                            "such as %s.",
                            same.count));
  note_pairs(parsed, &mirrored,
             ngettext("%u row joins the same nodes as another in the other direction, and was kept "
                      "as a parallel link: %s. If it is one cable listed from both ends, remove a "
                      "row.",
                      "%u rows join the same nodes as others in the other direction, and were kept "
                      "as parallel links, such as %s. If they are cables listed from both ends, "
                      "remove a row of each.",
                      mirrored.count));
  note_pairs(parsed, &repeated,
             ngettext("%u row repeats the ends of another, and was kept as a parallel link: %s.",
                      "%u rows repeat the ends of others, and were kept as parallel links, such as "
                      "%s.",
                      repeated.count));
  for (guint i = 0; i < parsed->edges->len; i++)
    if (merged[i])
      hf_parsed_graph_share_risks(parsed, twins[i], i);
  for (guint i = 0; i < parsed->edges->len; i++)
    if (!merged[i])
      *hf_parsed_graph_edge(parsed, kept++) = *hf_parsed_graph_edge(parsed, i);
  g_array_set_size(parsed->edges, kept);
}
