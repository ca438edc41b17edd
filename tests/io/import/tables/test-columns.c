/* The units of columns and cells, and columns that the user names. */
#include "support/support.h"

#include "io/import/import.h"
#include "model/units.h"

#define HOURS_PER_YEAR 8766.0

/* `assignments` are between semicolons. Appends the notes, or the refusal, to `said`. */
static HfParsedGraph *read_table(const char *text, HfContent content, const char *assignments,
                                 HfTableOutline *outline, GString *said)
{
  g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
  g_auto(GStrv) list = g_strsplit(assignments, ";", -1);
  g_auto(HfTableOptions) options = {0};
  g_autoptr(GError) error = NULL;

  for (char **assignment = list; *assignment; assignment++)
    g_assert_true(hf_table_options_name_column(&options, *assignment, NULL));
  HfParsedGraph *parsed = hf_import_read_full(bytes, "t", content, &options, outline, NULL, &error);
  g_string_assign(said, parsed ? "" : error->message);
  for (guint i = 0; parsed && i < parsed->notes->len; i++)
    g_string_append(said, g_array_index(parsed->notes, HfNote, i).text);
  return parsed;
}

static void test_link_values(void)
{
  /* Rates and times are in hours. */
  static const struct {
    const char *header, *cell;
    HfAttribute attribute;
    double value;
    const char *said;
  } cases[] = {
      {"failure rate (FIT)", "500", HF_ATTRIBUTE_FIT, 500, ""},
      {"FIT", "1e-6/h", HF_ATTRIBUTE_FIT, 1000, ""},
      {"failure rate", "500 FIT", HF_ATTRIBUTE_FAILURE_RATE, 5e-7, ""},
      {"failure rate (1/d)", "2%/year", HF_ATTRIBUTE_FAILURE_RATE, 0.02 / HOURS_PER_YEAR, ""},
      {"failure rate (%/year)", "2", HF_ATTRIBUTE_FAILURE_RATE, 0.02 / HOURS_PER_YEAR, ""},
      {"Failures per million hours", "3", HF_ATTRIBUTE_FAILURE_RATE, 3e-6, ""},
      {"λ [10⁻⁶/h]", "3", HF_ATTRIBUTE_FAILURE_RATE, 3e-6, ""},
      {"failure_rate_per_1000_h", "3", HF_ATTRIBUTE_FAILURE_RATE, 3e-3, ""},
      {"failures/year", "3", HF_ATTRIBUTE_FAILURE_RATE, 3 / HOURS_PER_YEAR, ""},
      {"AFR", "1.5%", HF_ATTRIBUTE_FAILURE_RATE, 0.015 / HOURS_PER_YEAR, ""},
      {"AFR (%)", "1.5%", HF_ATTRIBUTE_FAILURE_RATE, 0.015 / HOURS_PER_YEAR, ""},
      {"AFR", "0.5", HF_ATTRIBUTE_FAILURE_RATE, 0.5 / HOURS_PER_YEAR, "not percent"},
      {"AFR", "1.5", HF_ATTRIBUTE_UNKNOWN, 0, "may be a percentage"},
      {"failure rate (per km)", "1", HF_ATTRIBUTE_UNKNOWN, 0, "is unknown"},
      {"failure rate", "3 apples", HF_ATTRIBUTE_UNKNOWN, 0, "t:2: in the column “failure rate”"},
      {"MTBF", "2 years", HF_ATTRIBUTE_MTBF, 2 * HOURS_PER_YEAR, ""},
      {"MTBF (million hours)", "2.5", HF_ATTRIBUTE_MTBF, 2.5e6, ""},
      {"failure probability (%)", "2", HF_ATTRIBUTE_FAILURE_PROBABILITY, 0.02, ""},
      {"P(failure)", "0.02", HF_ATTRIBUTE_FAILURE_PROBABILITY, 0.02, ""},
      {"prob_failure (%)", "2", HF_ATTRIBUTE_FAILURE_PROBABILITY, 0.02, ""},
      {"unavailability", "0.02", HF_ATTRIBUTE_FAILURE_PROBABILITY, 0.02, "share of the time"},
      {"rate [FIT]", "500", HF_ATTRIBUTE_FIT, 500, ""},
      {"Availability", "99.9%", HF_ATTRIBUTE_RELIABILITY, 0.999, "as the links’ reliability"},
      {"reliability,availability", "0.9,0.99", HF_ATTRIBUTE_RELIABILITY, 0.9, "used: availability"},
      {"length_m", "250", HF_ATTRIBUTE_LENGTH, 0.25, ""},
      {"Distance in miles", "10", HF_ATTRIBUTE_LENGTH, 16.09344, ""},
      {"length (km)", "100 ft", HF_ATTRIBUTE_LENGTH, 0.03048, ""},
      {"length,length_unit", "50,cm", HF_ATTRIBUTE_LENGTH, 0.0005, ""},
      {"length", "7", HF_ATTRIBUTE_LENGTH, 7, "taken as: km"},
      {"length", "short", HF_ATTRIBUTE_LENGTH, 0, "“short” are no length"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text = g_strdup_printf("from,to,%s\na,b,%s\n", cases[i].header, cases[i].cell);
    g_autoptr(GString) said = g_string_new(NULL);
    g_autoptr(HfParsedGraph) parsed = read_table(text, HF_CONTENT_NETWORK, "", NULL, said);
    HfAttribute attribute = cases[i].attribute;
    g_test_message("%s", text);
    hf_assert_contains(said->str, cases[i].said);
    g_assert_true(!parsed == (attribute == HF_ATTRIBUTE_UNKNOWN));
    if (!parsed)
      continue;

    double value = hf_parsed_graph_edge_attributes(parsed, hf_parsed_graph_edge(parsed, 0))
                       ->numbers[attribute];
    if (attribute == HF_ATTRIBUTE_FAILURE_RATE)
      value *= 3600 / hf_time_unit_seconds(parsed->time_unit);
    if (attribute == HF_ATTRIBUTE_MTBF)
      value *= hf_time_unit_seconds(parsed->time_unit) / 3600;
    hf_assert_near(value, cases[i].value, 1e-12);
  }
}

/* Each vertex as name[label]:work, then each edge as from>to:reliability. */
static char *describe(const HfParsedGraph *parsed)
{
  GString *text = g_string_new(NULL);

  for (guint i = 0; i < parsed->vertices->len; i++) {
    const HfParsedVertex *vertex = hf_parsed_graph_vertex(parsed, i);
    g_string_append(text, vertex->name);
    if (vertex->attributes.label)
      g_string_append_printf(text, "[%s]", vertex->attributes.label);
    if (hf_attributes_have(&vertex->attributes, HF_ATTRIBUTE_WORK))
      g_string_append_printf(text, ":%g", vertex->attributes.numbers[HF_ATTRIBUTE_WORK]);
    g_string_append_c(text, ' ');
  }
  for (guint i = 0; i < parsed->edges->len; i++) {
    const HfParsedEdge *edge = hf_parsed_graph_edge(parsed, i);
    const HfAttributes *values = hf_parsed_graph_edge_attributes(parsed, edge);
    g_string_append_printf(text, "%u>%u", edge->from, edge->to);
    if (hf_attributes_have(values, HF_ATTRIBUTE_RELIABILITY))
      g_string_append_printf(text, ":%g", values->numbers[HF_ATTRIBUTE_RELIABILITY]);
    g_string_append_c(text, ' ');
  }
  return g_strchomp(g_string_free(text, FALSE));
}

static void test_named(void)
{
  static const char plan[] = "Plan\nwhat,who,long (min),then\na,Ann,2,b\nb,Bo,90s,\n";
  static const char lines[] = "n,here,there,good,reliability\n1,a,b,0.9,0.5\n";
  static const struct {
    const char *text;
    HfContent content;
    const char *assignments, *graph, *said;
  } cases[] = {
      {plan, HF_CONTENT_ANY, "task=WHAT;work=long;successors=4;label=who", "a[Ann]:2 b[Bo]:1.5 0>1",
       ""},
      {plan, HF_CONTENT_WORKFLOW, "", NULL, "has: what, who, long (min), then. Other columns"},
      {plan, HF_CONTENT_WORKFLOW, "task=which", NULL, "no column “which” to read as “task”"},
      {plan, HF_CONTENT_WORKFLOW, "task=9", NULL, "no column “9”"},
      {plan, HF_CONTENT_WORKFLOW, "task=what;work=#1", NULL, "“what” is named for two roles"},
      {"task,time,cost\na,1,2\n", HF_CONTENT_WORKFLOW, "work=cost", "a:2", "Not used: time"},
      {"task,time,after\na,1,z\n", HF_CONTENT_WORKFLOW, "predecessors=", "a:1", "used: after"},
      {"5,a,\n7,b,a\n", HF_CONTENT_WORKFLOW, "task=2;work=1;predecessors=3", "a:5 b:7 0>1",
       "has no header"},
      {lines, HF_CONTENT_NETWORK, "from=here;to=there", "a b 0>1:0.5", ""},
      {lines, HF_CONTENT_ANY, "from=there;to=here;reliability=good", "b a 0>1:0.9", ""},
      {lines, HF_CONTENT_NETWORK, "from=2;to=3;failure_probability=good", "a b 0>1",
       "Not used: n, reliability"},
      {lines, HF_CONTENT_NETWORK, "from=here", NULL, "--column from=HEADER"},
      {"a,b,0.9\nc,d,0.8\n", HF_CONTENT_NETWORK, "from=1;to=2;reliability=3",
       "a b c d 0>1:0.9 2>3:0.8", "has no header"},
      {"graph { a -- b }", HF_CONTENT_NETWORK, "from=1", "a b 0>1", "is no table"},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) said = g_string_new(NULL);
    g_autoptr(HfParsedGraph) parsed =
        read_table(cases[i].text, cases[i].content, cases[i].assignments, NULL, said);
    g_autofree char *graph = parsed ? describe(parsed) : NULL;
    g_test_message("%s: %s", cases[i].assignments, said->str);
    g_assert_cmpstr(graph, ==, cases[i].graph);
    hf_assert_contains(said->str, cases[i].said);
  }

  g_auto(HfTableOptions) options = {0};
  g_autoptr(GError) error = NULL;
  g_assert_false(hf_table_options_name_column(&options, "colour=red", &error));
  hf_assert_contains(error->message, "task, work, predecessors");
}

static void test_outline(void)
{
  g_autoptr(GString) said = g_string_new(NULL);
  g_auto(HfTableOutline) refused = {0};
  g_auto(HfTableOutline) read = {0};

  g_assert_null(read_table("w,x,y,z\n1,2,3,4\n", HF_CONTENT_NETWORK, "", &refused, said));
  g_assert_null(strstr(said->str, "predecessors"));
  g_assert_cmpstrv(refused.headers, ((const char *[]){"w", "x", "y", "z", NULL}));
  g_assert_false(refused.recognized);
  g_assert_cmpuint(refused.columns[HF_COLUMN_FROM], ==, HF_NO_COLUMN);

  g_autoptr(HfParsedGraph) parsed =
      read_table("MTBF,target,source\n1,a,b\n", HF_CONTENT_ANY, "", &read, said);
  g_assert_nonnull(parsed);
  g_assert_true(read.recognized);
  g_assert_cmpint(read.content, ==, HF_CONTENT_NETWORK);
  g_assert_cmpuint(read.columns[HF_COLUMN_MTBF], ==, 0);
  g_assert_cmpuint(read.columns[HF_COLUMN_FROM], ==, 2);
}

static void test_repeated_links(void)
{
  static const char *const cases[][3] = {
      {"from,to\na,b\nb,c\nc,b\nb,a\n", "a b c 0>1 1>2", "so 2 rows were merged"},
      {"from,to\na,b\na,b\nb,a\nb,a\n", "a b 0>1 0>1", "1 row repeats the ends"},
      {"from,to,label\na,b,a-b\nb,a,b-a\n", "a b 0>1", "mirror image"},
      {"from,to,label\na,b,north\nb,a,south\n", "a b 0>1 1>0", "kept as a parallel link"},
      {"from,to\na,b\nb,c\nb,a\n", "a b c 0>1 1>2 1>0", "“a” and “b” on lines 2 and 4"},
      {"from,to,reliability\na,b,0.9\nb,a,0.8\n", "a b 0>1:0.9 1>0:0.8", "other direction"},
      {"from,from port,to,to port\na,1,b,2\nb,1,a,2\n", "a b 0>1 1>0", NULL},
      {"from,from port,to,to port\na,1,b,2\nb,2,a,1\nb,3,c,1\n", "a b c 0>1 1>2", "same ports"},
      {"from,to,label\na,b,north\na,b,south\n", "a b 0>1 0>1", NULL},
  };

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GString) said = g_string_new(NULL);
    g_autoptr(HfParsedGraph) parsed = read_table(cases[i][0], HF_CONTENT_NETWORK, "", NULL, said);
    g_autofree char *graph = describe(parsed);
    g_assert_cmpstr(graph, ==, cases[i][1]);
    if (cases[i][2])
      hf_assert_contains(said->str, cases[i][2]);
    else
      g_assert_cmpstr(said->str, ==, "");
  }
}

static void test_coordinates(void)
{
  g_autoptr(GString) said = g_string_new(NULL);
  g_autoptr(HfParsedGraph) parsed =
      read_table("from;from_lat;from_lon;to;to_lat;to_lon\na;52,520;13,405;b;48.137;-11.5\n",
                 HF_CONTENT_NETWORK, "", NULL, said);

  g_assert_cmpfloat(hf_parsed_graph_vertex(parsed, 0)->attributes.numbers[HF_ATTRIBUTE_LATITUDE],
                    ==, 52.52);
  g_assert_cmpfloat(hf_parsed_graph_vertex(parsed, 1)->attributes.numbers[HF_ATTRIBUTE_LONGITUDE],
                    ==, -11.5);
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/columns/link-values", test_link_values);
  g_test_add_func("/columns/named", test_named);
  g_test_add_func("/columns/outline", test_outline);
  g_test_add_func("/columns/repeated-links", test_repeated_links);
  g_test_add_func("/columns/coordinates", test_coordinates);
  return g_test_run();
}
