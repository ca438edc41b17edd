/* Short texts, and the graphs that they give. A vertex is name[label], with @longitude,latitude or
 * =x,y; an edge is from>to, with :length. */
#include "support/support.h"

#include "io/import/import.h"

#define NETWORK HF_CONTENT_NETWORK
#define WORKFLOW HF_CONTENT_WORKFLOW
#define GRAPHML(direction, edges)                                                                  \
  "<graphml><graph edgedefault='" direction "'><node id='a'/><node id='b'/><node id='c'/>" edges   \
  "</graph></graphml>"
#define SNDLIB "?SNDlib native format; type: network; version: 1.0\n"
#define SLURM_TREE "- topology: t\n  tree:\n    switches:\n"
#define TORUS "- topology: t\n  torus3d:\n    toruses:\n    - name: p\n"

typedef struct {
  const char *name;
  HfContent content;
  const char *text;
  const char *graph;   /* NULL if it is refused */
  const char *message; /* a part of the refusal, or of a note */
} ReaderCase;

static const ReaderCase cases[] = {
    {"json/d3-places", NETWORK,
     "{'nodes': [{'name': 'x'}, {'name': 'y'}], 'links': [{'source': 1, 'target': 0}]}", "x y; y>x",
     NULL},
    {"json/d3-same-names", NETWORK,
     "{'nodes': [{'name': 'x'}, {'name': 'x'}], 'links': [{'source': 1, 'target': 0}]}",
     "0[x] 1[x]; 1>0", NULL},
    {"json/d3-laid-out", NETWORK,
     "{'nodes': [{'id': 'x', 'x': 1, 'y': 2}, {'id': 'y'}],"
     " 'links': [{'source': {'id': 'x'}, 'target': {'id': 'y'}}]}",
     "x=1,2 y; x>y", NULL},
    {"json/ids-before-places", NETWORK,
     "{'nodes': [{'id': 2}, {'id': 0}, {'id': 1}], 'edges': [{'source': 0, 'target': 1}]}",
     "2 0 1; 0>1", "taken as ids"},
    {"json/networkx-1", NETWORK,
     "{'graph': [], 'nodes': [{'id': 2}, {'id': 0}, {'id': 1}],"
     " 'links': [{'source': 0, 'target': 1}]}",
     "2 0 1; 2>0", "taken as places"},
    {"json/nested-tuples", NETWORK, "{'nodes': [{'id': [[1], [], 'a']}], 'edges': []}",
     "((1,), (), 'a');", NULL},
    /* A degree of latitude is 111.2 km. */
    {"json/degrees", NETWORK,
     "{'graph': {'demands': {'0': {}}}, 'nodes': [{'id': 0, 'name': 'Ulm', 'pos': [10, 48]},"
     " {'id': 1, 'pos': [10, 50]}], 'edges': [{'dist': 222.4, 'source': 0, 'target': 1}]}",
     "0[Ulm]@10,48 1@10,50; 0>1:222.4", "demands"},
    {"json/plane", NETWORK,
     "{'nodes': [{'id': 0, 'pos': [10, 48]}, {'id': 1, 'pos': [10, 50]}],"
     " 'edges': [{'dist': 2, 'source': 0, 'target': 1}]}",
     "0=10,48 1=10,50; 0>1:2", NULL},
    {"json/cytoscape-list", NETWORK,
     "{'elements': [{'data': {'id': 'e', 'source': 'x', 'target': 'y'}}, {'data': {'id': 'x'},"
     " 'position': {'x': 3, 'y': 4}}, {'data': {'id': 'y'}}]}",
     "x=3,4 y; x>y", NULL},
    {"json/unknown-node", NETWORK,
     "{'nodes': [{'id': 'x'}], 'edges': [{'source': 'x', 'target': 'z'}]}", NULL, "“z”"},
    {"json/repeated-id", NETWORK, "{'nodes': [{'id': 1}, {'id': 1}], 'edges': []}", NULL,
     "is repeated"},
    {"json/list-for-a-number", NETWORK, "{'nodes': [{'id': 1, 'mtbf': [5]}], 'edges': []}", NULL,
     "“mtbf” is not a number"},
    {"json/undirected-workflow", WORKFLOW,
     "{'directed': false, 'nodes': ['x', 'y'], 'edges': [['x', 'y']]}", NULL, "undirected"},
    {"json/nodes-inside-wfformat", WORKFLOW,
     "{'name': 'nodes', 'a': {'nodes': []}, 'workflow': {'tasks': [{'name': 't'}]}}", "t;", NULL},
    {"json/workflow-inside-node-link", NETWORK,
     "{'graph': {'workflow': {}}, 'b': '\\', {', 'nodes': ['x'], 'links': []}", "x;", NULL},

    {"sndlib/degrees", NETWORK,
     SNDLIB "NODES (\nA (-8.5 40)\nB ( 2 3 )\n)\nLINKS (\nL (A B)\nM (B A)\n)",
     "A@-8.5,40 B@2,3; A>B B>A", NULL},
    {"sndlib/pixels", NETWORK, SNDLIB "NODES (\nA ( 20 300 )\nB ( 2 3 )\n)", "A=20,300 B=2,3;",
     NULL},
    {"sndlib/xml-degrees", NETWORK,
     "<network><networkStructure><nodes coordinatesType='geographical'><node id='A'><coordinates>"
     "<x> 7 </x><y>51</y></coordinates></node></nodes></networkStructure></network>",
     "A@7,51;", NULL},
    {"sndlib/cut-short", NETWORK, SNDLIB "NODES (\nA\nB\n)\nLINKS (\nL ( A B ) 0 0", NULL,
     "in:7: the file ends"},
    {"sndlib/unknown-node", NETWORK, SNDLIB "NODES (\nA\n)\nLINKS (\nL ( A B )\n)", NULL,
     "in:6: “B”"},
    {"sndlib/only-demands", NETWORK, SNDLIB "NODES (\nA\nB\n)\nDEMANDS (\nD ( A B ) 1 2 3\n)", NULL,
     "no links"},
    {"sndlib/solution", NETWORK, "?SNDlib native format; type: solution; version: 1.0\n", NULL,
     "solution"},

    {"slurm/flat", NETWORK, "- topology: t\n  flat: true\n", NULL, "flat"},
    {"slurm/flat-default", NETWORK,
     "- {topology: f, cluster_default: yes, flat: true}\n"
     "- {topology: r, ring: {rings: [{ring: r0, nodes: 'n[1-3]'}]}}\n",
     "n1 n2 n3; n1>n2 n2>n3 n3>n1", "only “r”, the first"},
    {"slurm/misspelled-key", NETWORK, SLURM_TREE "    - {switch: s, node: n1}\n", "s;", "“node”"},
    {"slurm/nameless", NETWORK, SLURM_TREE "    - nodes: n1\n", NULL, "has no “switch”"},
    {"slurm/bad-yaml", NETWORK, SLURM_TREE "    - switch: s\n   nodes: n1\n", NULL, "in:5:"},
    {"slurm/small-torus", NETWORK, TORUS "      dims: {x: 2, y: 1, z: 1}\n      nodes: n[1-3]\n",
     NULL, "do not match the size"},
    {"slurm/huge-torus", NETWORK, TORUS "      dims: {x: 65535, y: 65535, z: 65535}\n", NULL,
     "the limit is"},
    {"slurm/summary-first", NETWORK,
     "SwitchName=t Level=1 LinkSpeed=1 Nodes=n[1-2] Switches=s\n"
     "SwitchName=s Level=0 LinkSpeed=1 Nodes=n[1-2]\n",
     "t s n1 n2; t>s s>n1 s>n2", NULL},
    {"slurm/ring-size", NETWORK, "RingName=r Nodes=n[1-2] RingSize=2\n", "n1 n2; n1>n2", NULL},

    {"edges/bare", NETWORK, "a b\nb c\n", "a b c; a>b b>c", NULL},
    {"edges/numbers", NETWORK, "2 0\n0 1\n", "2 0 1; 2>0 0>1", NULL},
    {"edges/workflow", WORKFLOW, "0 1 {}\n1 2 {}\n", "0 1 2; 0>1 1>2", "waits for the first"},
    {"edges/commas", NETWORK, "New York,St. Louis,{\"dist\": 5, \"a\": 1}\n",
     "New York St. Louis; New York>St. Louis:5", NULL},
    {"edges/tuples-and-commas", NETWORK, "(0, 0),(0, 1),{}\n", "(0, 0) (0, 1); (0, 0)>(0, 1)",
     NULL},
    {"edges/tuples", NETWORK, "(0, 0) (0, 1)\n", "(0, 0) (0, 1); (0, 0)>(0, 1)", NULL},
    {"edges/tuples-and-tabs", NETWORK, "(0, 0)\t(0, 1)\n", "(0, 0) (0, 1); (0, 0)>(0, 1)", NULL},
    {"edges/brackets-in-a-name", NETWORK, "Halle (Saale),b,{}\n",
     "Halle (Saale) b; Halle (Saale)>b", NULL},
    {"edges/all-mirrored", NETWORK, "a b {}\nb a {}\nb c {}\nc b {}\n", "a b c; a>b b>c", "merged"},
    {"edges/one-mirrored", NETWORK, "a b {}\nb a {}\nb c {}\n", "a b c; a>b b>a b>c",
     "parallel link"},
    {"edges/star", NETWORK, "hub 1\nhub 2\n", "hub 1 2; hub>1 hub>2", NULL},
    {"edges/first-row-is-no-header", NETWORK, "a;b;1.5\nc;d;2\n", "a b c d; a>b c>d", "no name"},
    {"edges/missing-values", NETWORK, "a b 1 2\nb c\nc d 1\n", "a b c d; a>b b>c c>d", "2 columns"},
    {"edges/words-for-values", NETWORK, "a b red 1\nb c blue 2\n", "a b c; a>b b>c", "2 columns"},
    {"edges/header", NETWORK, "source target length\na b 7\n", "a b; a>b:7", NULL},
    {"edges/header-in-a-comment", NETWORK, "# roads\n# from to km\na b 7 # old\n", "a b; a>b:7",
     NULL},
    {"edges/counts", NETWORK, "3 2\n0 1\n1 2\n", "3 2 0 1; 3>2 0>1 1>2",
     "Line 1 was read as an edge"},
    {"edges/names-with-spaces", NETWORK, "a b {}\nNew York b {}\n", NULL, "in:2: this line"},
    {"edges/cut-short", NETWORK, "a b {}\nb c {\"mtbf\": 3", NULL, "in:2: “{"},
    {"edges/one-name", NETWORK, "a b {}\nc\n", NULL, "in:2: an edge lacks"},
    {"edges/bad-value", NETWORK, "a b {\"reliability\": \"high\"}\n", NULL, "in:1: reliability"},
    {"edges/not-tasks-and-work", WORKFLOW, "cut 3\nsort 5\n", NULL, "in:"},
    {"edges/not-nodes-and-values", NETWORK, "1 0.9\n2 0.8\n", NULL, "in:"},

    {"graphml/arrows-in-an-undirected-graph", WORKFLOW,
     GRAPHML("undirected", "<edge source='a' target='b' directed='true'/>"), "a b c; a>b", NULL},
    {"graphml/line-in-a-workflow", WORKFLOW,
     GRAPHML("directed",
             "<edge source='a' target='b'/>\n<edge source='b' target='c' directed='0'/>"),
     NULL, "in:2: the edge between “b” and “c” is undirected"},
    {"graphml/only-lines-in-a-workflow", WORKFLOW,
     GRAPHML("directed", "<edge source='a' target='b' directed='false'/>"), NULL, "undirected"},
    {"graphml/inner-graph", WORKFLOW,
     GRAPHML("undirected", "<node id='g'><graph edgedefault='directed'>"
                           "<edge source='a' target='b'/></graph></node>"),
     "a b c; a>b", NULL},
    {"graphml/line-opposes-no-arrow", NETWORK,
     GRAPHML("undirected",
             "<edge source='b' target='a'/><edge source='a' target='b' directed='1'/>"),
     "a b c; a>b a>b", "1 edge is directed"},
    {"graphml/bad-direction", NETWORK,
     GRAPHML("directed", "<edge source='a' target='b' directed='both'/>"), NULL, "“both”"},
    {"html", NETWORK, "<!DOCTYPE html>\n<html lang=en><p>Not found<br></html>", NULL,
     "(HTML page) cannot be read as a network"},
    {"gml/degrees-and-length", NETWORK,
     "graph [ node [ id 0 lon 6 lat 50 ] node [ id 1 ] edge [ source 0 target 1 dist 75.5 ] ]",
     "0@6,50 1; 0>1:75.5", NULL},
};

static char *describe(const HfParsedGraph *parsed)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    const double *numbers = vertex->attributes.numbers;
    g_string_append_printf(text, "%s%s", i ? " " : "", vertex->name);
    if (vertex->attributes.label)
      g_string_append_printf(text, "[%s]", vertex->attributes.label);
    if (hf_attributes_have(&vertex->attributes, HF_ATTRIBUTE_LONGITUDE))
      g_string_append_printf(text, "@%g,%g", numbers[HF_ATTRIBUTE_LONGITUDE],
                             numbers[HF_ATTRIBUTE_LATITUDE]);
    if (hf_attributes_have(&vertex->attributes, HF_ATTRIBUTE_X))
      g_string_append_printf(text, "=%g,%g", numbers[HF_ATTRIBUTE_X], numbers[HF_ATTRIBUTE_Y]);
  }
  g_string_append_c(text, ';');
  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    const HfAttributes *attributes = hf_parsed_graph_edge_attributes(parsed, edge);
    g_string_append_printf(text, " %s>%s", hf_parsed_graph_vertex(parsed, edge->from)->name,
                           hf_parsed_graph_vertex(parsed, edge->to)->name);
    if (hf_attributes_have(attributes, HF_ATTRIBUTE_LENGTH))
      g_string_append_printf(text, ":%g", attributes->numbers[HF_ATTRIBUTE_LENGTH]);
  }
  return g_string_free(text, FALSE);
}

/* An apostrophe stands for a quotation mark. */
static HfParsedGraph *read_text(const char *text, HfContent content, GError **error)
{
  g_autoptr(GBytes) bytes = g_bytes_new_take(g_strdelimit(g_strdup(text), "'", '"'), strlen(text));

  return hf_import_read(bytes, "in", content, NULL, error);
}

static void test_case(gconstpointer data)
{
  const ReaderCase *wanted = data;
  g_autoptr(GError) error = NULL;
  g_autoptr(HfParsedGraph) parsed = read_text(wanted->text, wanted->content, &error);

  if (!wanted->graph) {
    g_assert_null(parsed);
    hf_assert_contains(error->message, wanted->message);
    return;
  }
  g_assert_no_error(error);

  g_autofree char *graph = describe(parsed);
  g_autoptr(GString) notes = g_string_new(NULL);
  g_assert_cmpstr(graph, ==, wanted->graph);
  for (guint i = 0; i < parsed->notes->len; i++)
    g_string_append(notes, g_array_index(parsed->notes, HfNote, i).text);
  if (wanted->message)
    hf_assert_contains(notes->str, wanted->message);
}

/* A refusal names the format and what was asked for, and no column of a table of tasks. */
static void test_unread_formats(void)
{
  static const char *const formats[][2] = {
      {"%PDF-1.7\n", "PDF"},
      {"\x89PNG\r\n", "PNG"},
      {"\x1f\x8b\x08", "gzip"},
      {"\3757zXZ", "xz"},
      {"\xd0\xcf\x11\xe0\xa1", ".xls"},
      {"<gexf><graph/></gexf>", "GEXF"},
      {"<network><name>default</name></network>", "<network>"},
      {"{'servers': []}", "JSON"},
      {"{'nodes': [{'name': 'n1'}]}", "JSON"},
      {"[{'a': 1}, {'a': 2}]", "JSON"},
      {"# services\nversion: 3\nservices:\n  web:\n    ports: [1, 2]\n", "YAML"},
      {"name: lab\ntopology:\n  nodes:\n    a: {}\n", "YAML"},
      {"#!/usr/bin/env cwl-runner\ncwlVersion: v1.2\nclass: Workflow\n", "CWL"},
      {"{\n  'cwlVersion': 'v1.2'\n}", "CWL"},
      {"import os\nrule all:\n    input: 'a', 'b'\n", "Snakefile"},
      {"params.n = 1\nprocess TRIM {\n  input:\n}\n", "Nextflow"},
      {"version 1.0\n\nworkflow w {\n}\n", "WDL"},
      {"JOB A a.sub\nJOB B b.sub\nPARENT A CHILD B\n", "DAGMan"},
      {"*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n", "Pajek"},
      {"vendid=0x2c9\nSwitch\t36 'S-0002c90200400000'\t# leaf\n", "ibnetdiscover"},
      {"ClusterName=c\nNodeName=n[1-4] CPUs=2\n", "Slurm configuration"},
      {"#make.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n0 1 2\n1 2\n2\n", "adjacency list"},
      {"0 1 1\n1 0 1\n1 1 0\n", "adjacency matrix"},
      {"0,1,1\n1,0,1\n1,1,0\n", "adjacency matrix"},
      {"The racks are joined by two switches, as agreed.\nEach has its own power.\n", "plain text"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
    for (HfContent content = WORKFLOW; content <= NETWORK; content++) {
      g_autoptr(GError) error = NULL;
      g_assert_null(read_text(formats[i][0], content, &error));
      hf_assert_contains(error->message, formats[i][1]);
      hf_assert_contains(error->message, content == NETWORK ? "a network" : "a workflow");
      g_assert_null(strstr(error->message, "predecessors"));
    }
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/import/networks/", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], test_case);
  }
  g_test_add_func("/import/unread-formats", test_unread_formats);
  return g_test_run();
}
