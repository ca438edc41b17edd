/* Shared risks and Weibull laws in the files of other tools. */
#include "io/export/graph.h"
#include "io/import/building.h"
#include "model/assumed.h"
#include "model/life.h"
#include "model/value.h"
#include "support/support.h"
#include "support/workbook.h"

#define PROGRAM ((HfImportRequest){.kind = HF_KIND_PROGRAM})

static const char ring[] =
    "<holdfast version='2' kind='distributed-program' time-unit='d' mission-time='10'><network>"
    "<node id='n1' label='New York' role='server'/><node id='n2' label='Twin' role='server'/>"
    "<node id='n-3' label='Twin' role='server'/><link id='a' from='n1' to='n2' failure-rate='0.1'/>"
    "<link id='b' from='n2' to='n1'/><link id='c' from='n2' to='n-3'/></network>"
    "<file id='F' nodes='n2'/><program id='P' nodes='n1' needs='F'/></holdfast>";

/* As "id: members; id: members". */
static void assert_risks(const HfModel *model, const char *wanted)
{
  g_autoptr(GString) text = g_string_new(NULL);

  g_assert_nonnull(model);
  for (guint i = 0; i < hf_model_count(model, HF_TAG_RISK); i++) {
    const HfElement *risk = hf_model_at(model, HF_TAG_RISK, i);
    g_autofree char *members =
        hf_property_text(hf_property_find(HF_TAG_RISK, "members"), model, risk, HF_SPELL_FOR_FILES);
    g_string_append_printf(text, "%s%s: %s", i ? "; " : "", risk->id, members);
  }
  g_assert_cmpstr(text->str, ==, wanted);
  assert_no_problems(model);
  hf_test_assert_round_trip(model);
}

static HfLife life_of(const HfModel *model, const char *id)
{
  return hf_element_life(hf_model_find_id(model, id));
}

static HfModel *import_bytes(GBytes *bytes, HfContent content, const char *risks_by,
                             HfImportRequest request, GError **error)
{
  const HfTableOptions options = {.risks_by = (char *)risks_by};
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(HfParsedGraph) parsed =
      hf_import_read_full(bytes, "input", content, &options, NULL, NULL, error);

  *(content == HF_CONTENT_RISKS ? &request.risks : &request.network) = parsed;
  return parsed ? hf_import_build(&request, notes, NULL, error) : NULL;
}

static HfModel *import_table(const HfModel *into, const char *text, GError **error)
{
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));

  return import_bytes(bytes, HF_CONTENT_RISKS, NULL, (HfImportRequest){.into = into}, error);
}

static HfModel *import_network(const char *text, const char *risks_by, GError **error)
{
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));

  return import_bytes(bytes, HF_CONTENT_NETWORK, risks_by, PROGRAM, error);
}

static void test_tables(void)
{
  static const char *const cases[][2] = {
      {"risk,members\nx,n1 n2\ny,\"new york; c\"\n", "x: n1 n2; y: n1 c"},
      {"risk,members\nx,\"n[1-2],n-3\"\n", "x: n1 n2 n-3"},
      {"risk,members\nx,n2-n-3\ny,New York – n2\n", "x: c; y: a b"},
      {"risk,members\nx,\"[('n-3', 'n2'), ('n1', 'n2')]\"\n", "x: c a b"},
      {"Zone;Host\nEast;n1\nWest;n2\neast;n-3\n", "East: n1 n-3; West: n2"},
      {"risk,member\nSüd,n1\nSU\u0308D,n2\n", "Süd: n1 n2"},
      {"risk,member\nx,n1\n,n2\ny,c\n", "x: n1 n2; y: c"},
      {"from,to,srlg\nn2,n-3,7 8\nn1,n2,8\n", "7: c; 8: c a b"},
      {"risk,nodes,links\nx,n1,c\n", "x: n1 c"},
      {"Ducts of 2024\n\nrisk,member 1,member 2\nn1,a,c\n", "n1-2: a c"},
      {"Circuit,Hosts,MTBF\n,,-\nx,n1 n2,5\ny,c,5\n", "x: n1 n2; y: c"},
      {"Owner,Hosts,MTBF\nx,n1 n2,5\nX,c,5\n", "risk-row-2: n1 n2; risk-row-3: c"},
      {"members,probability\na c,0.1\n", "risk-row-2: a c"}};
  g_autoptr(HfModel) into = hf_test_parse(ring);

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_autoptr(HfModel) once = import_table(into, cases[i][0], &error);
    g_assert_no_error(error);
    assert_risks(once, cases[i][1]);
    g_autoptr(HfModel) twice = import_table(once, cases[i][0], NULL);
    g_assert_true(hf_model_equal(once, twice));
  }
}

static void test_recognition(void)
{
  static const char inventory[] = "host,rack,mtbf\nn1,A,5\nn2,A,5\n";
  g_autoptr(HfParsedGraph) feeds = read_text("Power feed;Hosts\nA;n[1-2]\n", HF_CONTENT_ANY);
  g_autoptr(GBytes) bytes = g_bytes_new_static(inventory, strlen(inventory));

  g_assert_cmpint(feeds->content, ==, HF_CONTENT_RISKS);
  g_assert_null(
      hf_import_read_full(bytes, "input", HF_CONTENT_ANY, &(HfTableOptions){0}, NULL, NULL, NULL));
}

static void test_similar_names(void)
{
  g_autoptr(HfModel) into = hf_test_parse(ring);
  g_autoptr(HfParsedGraph) risks = read_text("risk,member\nfeed,n1\nfeed.,n2\n", HF_CONTENT_ANY);

  g_assert_true(has_note((HfImportRequest){.risks = risks, .into = into}, HF_NOTE_CHANGED,
                         "“feed” and “feed.”"));
}

static void test_workbook(void)
{
#define CELL(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define ROW(a, b, c) "<row>" CELL(a) CELL(b) CELL(c) "</row>"
  static const char links[] =
      "<sheetData>" ROW("from", "to", "srlg") ROW("n1", "n2", "1") "</sheetData>";
  static const char risks[] =
      "<sheetData>" ROW("risk", "members", "rate") ROW("x", "n1 c", "1") "</sheetData>";
  g_autoptr(HfModel) into = hf_test_parse(ring);
  g_autoptr(GBytes) bytes = hf_test_workbook(&(HfTestWorkbook){.sheets = {links, risks}});
  g_autoptr(HfModel) model =
      import_bytes(bytes, HF_CONTENT_RISKS, NULL, (HfImportRequest){.into = into}, NULL);

  assert_risks(model, "x: n1 c");
}

static void test_laws(void)
{
  const struct {
    const char *header, *cells;
    double down; /* within the mission of 10 days */
  } cases[] = {{"rate", "0.01", -expm1(-0.1)},
               {"Rate per year", "3.6525", -expm1(-0.1)},
               {"rate", "1 in 100 days", -expm1(-0.1)},
               {"MTBF (h)", "2400", -expm1(-0.1)},
               {"Return period (years)", "2", -expm1(-10 / 730.5)},
               {"probability", "2%", 0.02},
               {"mtbf (d),shape", "100,2", -expm1(-G_PI / 400)},
               {"Weibull scale (d),shape,age (h)", "100,2,240", -expm1(-0.03)},
               {"rate", "", -expm1(-0.1)}};
  g_autoptr(HfModel) into = hf_test_parse(ring);

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *text =
        g_strdup_printf("risk,members,%s\nx,a,%s\n", cases[i].header, cases[i].cells);
    g_autoptr(HfModel) model = import_table(into, text, NULL);
    assert_risks(model, "x: a");
    hf_assert_near(hf_life_chance(life_of(model, "x"), 0, 10).down, cases[i].down, 1e-12);
    g_assert_cmpuint(hf_assumed_count(model), ==, !*cases[i].cells);
  }
}

static void test_refusals(void)
{
  static const char *const cases[][2] = {
      {"risk,members\nx,n1\ny,n1 n9\n",
       "input:3: there is no <node> or <link> with the id or label “n9”"},
      {"risk,members\nx,Los Angeles\n", "“Los Angeles”"},
      {"risk,members\nx,Twin\n", "several elements"},
      {"risk,members\nx,n[1-999999999]\n", "too many names"},
      {"risk,from,to\nx,n1,n-3\n", "no link between"},
      {"risk,member,rate\nx,n1,1\nx,n2,2\n", "input:3: the risk “x” has another value"},
      {"risk,members,rate\nx,n1,-1\n", "input:2: failure-rate"},
      {"risk,members,rate,shape\nx,n1,1,0\n", "input:2: shape"},
      {"risk,members,rate\nx,n1,n2,1\n", "input:2"},
      {"risk,rate\nx,1\n", "no single risk “x”"},
      {"what,who\nx,n1\n", "“risk” and “members”"},
      {"risk,members\n", "no risks"}};
  g_autoptr(HfModel) into = hf_test_parse(ring);

  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autoptr(GError) error = NULL;
    g_assert_null(import_table(into, cases[i][0], &error));
    hf_assert_contains(error->message, cases[i][1]);
  }
}

static void test_attributes(void)
{
  static const char *const files[] = {
      "graph { node [zone=east]; a; b; c [zone=west]; a -- b [srlg=\"1 2\"]; b -- c [srlg=2] }",
      "graph [ node [ id \"a\" zone \"east\" ] node [ id \"b\" zone \"East\" ] node [ id \"c\" "
      "zone \"west\" ] "
      "edge [ source \"a\" target \"b\" srlg 2 srlg 1 ] edge [ source \"b\" target \"c\" srlg "
      "\"_networkx_list_start\" srlg 2 ] ]",
      "{\"nodes\": [{\"id\": \"a\", \"zone\": \"east\"}, {\"id\": \"b\", \"zone\": \"east\"}, "
      "{\"id\": \"c\", \"zone\": \"west\"}], "
      "\"links\": [{\"source\": \"a\", \"target\": \"b\", \"srlg\": [2, 1]}, {\"source\": \"b\", "
      "\"target\": \"c\", \"srlg\": 2}]}",
      "<graphml><key id='z' for='node' attr.name='zone'><default>east</default></key><graph "
      "edgedefault='undirected'>"
      "<node id='a'/><node id='b'/><node id='c'><data key='z'>west</data></node>"
      "<edge source='a' target='b'><data key='srlg'>1, 2</data></edge><edge source='b' "
      "target='c'><data key='srlg'>2</data></edge></graph></graphml>",
      "from,to,SRLG,from_zone,Zone B\na,b,1;2,east,east\nb,c,2,east,west\n",
      /* Each link from both its ends. */
      "from,to,srlg,zone_a,zone_b\na,b,2,east,\nb,a,1,east,\nb,c,2,,west\nc,b,,,\n"};

  for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autoptr(HfModel) usual = import_network(files[i], NULL, NULL);
    g_autoptr(HfModel) none = import_network(files[i], "none", NULL);
    g_autoptr(HfModel) zones = import_network(files[i], i % 2 ? "Zone" : "all", NULL);
    g_autoptr(HfModel) rated = import_table(zones, "zone,reliability\nwest,0.5\n", NULL);
    g_autoptr(HfParsedGraph) parsed = read_text(files[i], HF_CONTENT_NETWORK);
    g_autoptr(GError) error = NULL;
    assert_risks(usual, "srlg-1: L1; srlg-2: L1 L2");
    assert_risks(none, "");
    assert_risks(zones, i < 4 ? "zone-east: a b; zone-west: c; srlg-1: L1; srlg-2: L1 L2"
                              : "srlg-1: L1; srlg-2: L1 L2; zone-east: a b; zone-west: c");
    g_assert_true(hf_is_assumed_named(hf_model_find_id(zones, "zone-west"), "reliability"));
    g_assert_cmpfloat(life_of(rated, "zone-west").reliability, ==, 0.5);
    g_assert_true(
        has_note((HfImportRequest){.network = parsed}, HF_NOTE_LEFT_OUT, "--risks-by zone"));
    g_assert_null(import_network(files[i], "rack", &error));
    hf_assert_contains(error->message, "“rack”; the file has: zone");
  }

  g_autoptr(HfModel) listed =
      import_network("a b {'srlg': ['duct x', 'y'], 'owner': 'Us, Inc'}\n", "owner", NULL);
  assert_risks(listed, "srlg-duct_x: L1; srlg-y: L1; owner-Us,_Inc: L1");
}

static void test_drawn_shapes(void)
{
  static const char *const files[] = {
      "graph { a [shape=box, mtbf=4, age=\"3 years\"]; a -- b [mtbf=4] }",
      "from,to,mtbf,shape,age (years)\na,b,4,round,3\n",
      "graph [ node [ id 1 shape 3 ] node [ id 2 shape \"oval\" ] edge [ source 1 target 2 mtbf 4 "
      "] ]"};

  for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autoptr(HfModel) model = import_network(files[i], NULL, NULL);
    const HfLife first = hf_element_life(hf_model_at(model, HF_TAG_NODE, 0));
    g_assert_true(first.shape == 1 && first.age == 0);
    g_assert_cmpfloat(life_of(model, "L1").rate, ==, 0.25);
    g_assert_cmpfloat(hf_model_root(model)->mission_time, ==, 1);
  }

  /* A chance holds for the mission, whatever the shape. */
  g_autoptr(HfModel) model = build(
      NULL,
      "graph { mission_time=\"1 h\"; a [reliability=0.9, weibull_shape=3, age=\"2 h\"]; a -- b }",
      (HfImportRequest){0}, NULL);
  g_assert_cmpfloat(life_of(model, "a").age, ==, 7200);
  hf_assert_near(hf_life_chance(life_of(model, "a"), 0, 3600).up, 0.9, 1e-12);
}

static void test_new_network(void)
{
  g_autoptr(HfModel) plain = hf_test_parse(ring);
  g_autoptr(HfModel) into =
      import_table(plain, "risk,members,rate\nx,n1 a,1\ny,n-3 c,2\nz,n2 c,3\n", NULL);
  g_autoptr(HfParsedGraph) network = read_text("n4 n2\nn2 n1\n", HF_CONTENT_NETWORK);
  const HfImportRequest request = {.network = network, .into = into};
  g_autoptr(HfModel) model = build(NULL, "n4 n2\nn2 n1\n", request, NULL);

  assert_risks(model, "x: n1 L2; z: n2");
  g_assert_cmpfloat(life_of(model, "z").rate, ==, 3);
  g_assert_true(has_note(request, HF_NOTE_CHANGED, "none of its members: y."));
  g_assert_true(has_note(request, HF_NOTE_CHANGED, "lacks: z."));
}

static void test_exports(void)
{
  g_autoptr(HfModel) plain = hf_test_parse(ring);
  g_autoptr(HfModel) model =
      import_table(plain,
                   "risk,members,rate,reliability,shape,age,label\n"
                   "\"a:<1>,b\",n1 a,0.5,,2,7,Ü & ö\ny,a c,,0.25,,,\nz,,1e-300,,,,\n",
                   NULL);
  hf_test_set(model, "z.id=Y");
  hf_test_set(model, "a.shape=0.5");
  hf_test_set(model, "n2.age=3");
  g_autofree char *graphml = hf_export_graphml(model);
  g_autoptr(HfModel) back = build(NULL, graphml, PROGRAM, NULL);
  g_autofree char *again = hf_export_graphml(back);

  assert_risks(back, "a:<1>,b: n1 a; y: a c; Y: ");
  g_assert_cmpstr(again, ==, graphml);
  g_assert_true(life_of(back, "a:<1>,b").age == 7 && life_of(back, "a").shape == 0.5);

  g_autoptr(HfModel) tao = hf_test_example("tao-qiu-sun-2021");
  HfTask *task = hf_model_edit_task(tao, hf_model_first(tao, HF_TAG_TASK));
  task->shape = 1.5;
  for (int as_dot = 0; as_dot < 2; as_dot++) {
    g_autofree char *text = as_dot ? hf_export_dot(tao) : hf_export_workflow_csv(tao);
    g_autoptr(HfModel) workflow = build(text, NULL, (HfImportRequest){0}, NULL);
    g_assert_cmpfloat(life_of(workflow, task->base.id).shape, ==, 1.5);
    g_assert_cmpfloat(life_of(workflow, task->base.id).rate, ==, task->failure_rate);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/import/risks/tables", test_tables);
  g_test_add_func("/import/risks/recognition", test_recognition);
  g_test_add_func("/import/risks/similar-names", test_similar_names);
  g_test_add_func("/import/risks/workbook", test_workbook);
  g_test_add_func("/import/risks/laws", test_laws);
  g_test_add_func("/import/risks/refusals", test_refusals);
  g_test_add_func("/import/risks/attributes", test_attributes);
  g_test_add_func("/import/risks/new-network", test_new_network);
  g_test_add_func("/import/risks/exports", test_exports);
  g_test_add_func("/import/ageing/drawn-shapes", test_drawn_shapes);
  return g_test_run();
}
