#include "fuzz/targets.h"

#include "io/format.h"
#include "io/import/import.h"
#include "io/import/life/records.h"
#include "io/import/workflows/trace.h"
#include "model/kind.h"
#include "model/quantity.h"
#include "support/support.h"
#include "support/workbook.h"

/* A short host range can make more than is worth building on every run. */
#define MOST_BUILT 2000

static void check_refusal(const GError *error)
{
  g_assert_nonnull(error);
  g_assert_true(g_utf8_validate(error->message, -1, NULL));
}

static void check_model(const HfModel *model)
{
  g_array_unref(hf_model_problems(model));
  hf_test_assert_round_trip(model);
}

static void run_import(const HfFuzzTarget *target, GBytes *input)
{
  /* The size picks the options, so that a seed stays a plain file. */
  gsize choice = g_bytes_get_size(input);
  g_autoptr(GError) error = NULL;
  g_autoptr(HfParsedGraph) parsed =
      hf_import_read_with(target->reader, input, "input", choice % 3, NULL, &error);

  if (!parsed) {
    check_refusal(error);
    return;
  }
  if (parsed->vertices->len + parsed->edges->len > MOST_BUILT)
    return;

  g_autoptr(GArray) notes = hf_notes_new();
  HfImportRequest request = {.kind = choice / 3 % 3, .copies = choice / 9 % 3};
  *(parsed->content == HF_CONTENT_WORKFLOW  ? &request.workflow
    : parsed->content == HF_CONTENT_NETWORK ? &request.network
                                            : &request.risks) = parsed;
  if (!hf_import_kind_takes(request.kind, parsed->content))
    request.kind = HF_KIND_REPLICATED;
  g_autoptr(HfModel) model = hf_import_build(&request, notes, NULL, &error);
  if (model)
    check_model(model);
  else
    check_refusal(error);
  for (guint i = 0; i < notes->len; i++)
    g_assert_true(g_utf8_validate(g_array_index(notes, HfNote, i).text, -1, NULL));
}

static void run_risks(const HfFuzzTarget *target, GBytes *input)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(HfParsedGraph) parsed = hf_import_read(input, "input", HF_CONTENT_RISKS, NULL, &error);
  g_autoptr(HfModel) into = hf_test_example("tao-qiu-sun-2021");
  g_autoptr(GArray) notes = hf_notes_new();
  g_autoptr(HfModel) model =
      parsed
          ? hf_import_build(&(HfImportRequest){.risks = parsed, .into = into}, notes, NULL, &error)
          : NULL;

  if (model)
    check_model(model);
  else
    check_refusal(error);
  for (guint i = 0; i < notes->len; i++)
    g_assert_true(g_utf8_validate(g_array_index(notes, HfNote, i).text, -1, NULL));
}

static void check_interval(HfMeasure measure)
{
  g_assert_cmpfloat(measure.low, <=, measure.value);
  g_assert_cmpfloat(measure.value, <=, measure.high);
}

static void check_records(HfRecords *records)
{
  const HfRateEstimate *all = &records->all;

  check_interval(all->rate);
  if (records->log && records->log->outages.n_repaired)
    check_interval(records->log->outages.repair_time);
  g_assert_true(hf_records_fit(records, NULL, NULL));
  if (all->fit) {
    check_interval(all->fit->shape);
    check_interval(all->fit->scale);
  }
  for (guint i = 0; i < records->notes->len; i++)
    g_assert_true(g_utf8_validate(g_array_index(records->notes, HfNote, i).text, -1, NULL));
}

static void run_records(const HfFuzzTarget *target, GBytes *input)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) notes = hf_notes_new();
  g_auto(HfRecordTable) table = {0};
  HfRecordNames names = {0};
  HfRecordReading reading;

  if (!hf_record_table_read(&table, input, "input", &names, notes, NULL, &error) ||
      !hf_record_reading_init(&reading, &table, &names, notes, &error)) {
    check_refusal(error);
    return;
  }
  reading.columns[HF_RECORD_GROUP] = hf_record_table_guess_group(&table);
  reading.machines = 1000;

  g_autoptr(HfRecords) records = hf_records_estimate(&table, &reading, NULL, NULL, &error);
  if (records)
    check_records(records);
  else
    check_refusal(error);
}

/* The input is the trace, or else the workflow. */
static void run_join(const HfFuzzTarget *target, GBytes *input)
{
  static const char processes[] = "digraph { 70 -> CUT -> \"A:SORT\" -> map -> SUM; CUT -> SUM }";
  static const char records[] = "name,realtime\nCUT (a),1s\nLAB:MAP (a),2s\nSUM,3s\na,4s\n";
  g_autoptr(GError) error = NULL;
  g_autoptr(HfParsedGraph) parsed = hf_import_read(input, "input", HF_CONTENT_ANY, NULL, &error);

  if (!parsed) {
    check_refusal(error);
    return;
  }

  const gboolean is_trace = hf_import_is_trace(parsed);
  const char *text = is_trace ? processes : records;
  g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
  g_autoptr(HfParsedGraph) other = hf_import_read(bytes, "other", HF_CONTENT_ANY, NULL, NULL);
  const HfParsedGraph *trace = is_trace ? parsed : other;
  g_autoptr(HfParsedGraph) joined = hf_import_join_trace(is_trace ? other : parsed, trace, &error);
  if (joined)
    g_assert_cmpuint(joined->vertices->len, ==, trace->vertices->len);
  else
    check_refusal(error);
}

/* Gets past the checksums of a zip archive: the input is the XML of a sheet, of the strings, of the
 * styles and of the workbook, between tildes. */
static void run_sheet(const HfFuzzTarget *target, GBytes *input)
{
  gsize size = g_bytes_get_size(input);
  g_autofree char *text = g_strndup(size ? g_bytes_get_data(input, NULL) : "", size);
  g_auto(GStrv) parts = g_strsplit(text, "~", 4);
  guint n = g_strv_length(parts);
  g_autoptr(GBytes) workbook = hf_test_workbook(
      &(HfTestWorkbook){{parts[0]}, parts[MIN(n, 1)], parts[MIN(n, 2)], parts[MIN(n, 3)]});

  run_import(target, workbook);
}

static void run_paste(const HfFuzzTarget *target, GBytes *input)
{
  gsize size = g_bytes_get_size(input);
  g_autofree char *text = g_utf8_make_valid(size ? g_bytes_get_data(input, NULL) : "", size);
  g_autoptr(GError) error = NULL;
  g_autoptr(HfCsv) csv = hf_csv_parse_pasted(text, &error);

  if (!csv)
    check_refusal(error);
  for (guint row = 0; csv && row < hf_csv_n_rows(csv); row++)
    for (guint column = 0; column <= hf_csv_n_cells(csv, row); column++)
      g_assert_true(g_utf8_validate(hf_csv_cell(csv, row, column), -1, NULL));
}

static void run_quantity(const HfFuzzTarget *target, GBytes *input)
{
  gsize size = g_bytes_get_size(input);
  g_autofree char *text = g_utf8_make_valid(size ? g_bytes_get_data(input, NULL) : "", size);
  g_auto(GStrv) lines = g_strsplit(text, "\n", 40);

  for (char **line = lines; *line; line++) {
    for (HfDimension dimension = 0; dimension < HF_DIMENSION_CURVE; dimension++) {
      g_autoptr(GError) error = NULL;
      double value = NAN;
      if (hf_quantity_parse(*line, dimension, size % HF_N_TIME_UNITS, size / 4 % 2, &value, &error))
        g_assert_true(isfinite(value));
      else
        check_refusal(error);
    }
  }
}

static void run_holdfast(const HfFuzzTarget *target, GBytes *input)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(HfModel) model = hf_format_read(input, "input", NULL, NULL, &error);

  if (model)
    check_model(model);
  else
    check_refusal(error);
}

const HfFuzzTarget hf_fuzz_targets[] = {
    {"any", "", run_import, NULL},
    {"dax", ".xml", run_import, hf_read_dax},
    {"dot", ".dot", run_import, hf_read_dot},
    {"edgelist", ".edgelist", run_import, hf_read_edge_list},
    {"gml", ".gml", run_import, hf_read_gml},
    {"graphml", ".graphml", run_import, hf_read_graphml},
    {"mermaid", ".mmd", run_import, hf_read_mermaid},
    {"mermaidpage", ".html", run_import, hf_read_mermaid},
    {"nodelink", ".json", run_import, hf_read_node_link},
    {"pegasus", ".yml", run_import, hf_read_pegasus},
    {"runs", ".txt", run_import, hf_read_runs},
    {"join", ".txt", run_join, NULL},
    {"slurmyaml", ".yaml", run_import, hf_read_slurm_yaml},
    {"sndlib", ".txt", run_import, hf_read_sndlib},
    {"sndlibxml", ".xml", run_import, hf_read_sndlib_xml},
    {"slurm", ".conf", run_import, hf_read_slurm},
    {"stg", ".stg", run_import, hf_read_stg},
    {"table", ".csv", run_import, hf_read_table},
    {"risks", ".risks", run_risks, NULL},
    {"wfformat", ".json", run_import, hf_read_wfformat},
    {"workbook", ".xlsx", run_import, NULL},
    {"sheet", ".sheet", run_sheet, NULL},
    {"records", ".csv", run_records, NULL},
    {"faultlog", ".faults", run_records, NULL},
    {"paste", ".csv", run_paste, NULL},
    {"quantity", ".values", run_quantity, NULL},
    {"holdfast", ".holdfast", run_holdfast, NULL},
    {0},
};

static int compare_paths(gconstpointer a, gconstpointer b)
{
  return strcmp(*(char *const *)a, *(char *const *)b);
}

GPtrArray *hf_fuzz_seeds(const HfFuzzTarget *target)
{
  static const char *const folders[] = {"tests/fuzz/seeds", "tests/io/import/samples",
                                        "data/examples"};
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);

  for (guint i = 0; i < G_N_ELEMENTS(folders); i++) {
    g_autofree char *folder = hf_test_source_path(folders[i]);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(dir));)
      if (g_str_has_suffix(name, target->ending))
        g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
  }
  g_ptr_array_sort(paths, compare_paths);
  for (guint i = 0; i < paths->len; i++) {
    g_autoptr(GFile) file = g_file_new_for_path(paths->pdata[i]);
    g_ptr_array_add(seeds, g_file_load_bytes(file, NULL, NULL, NULL));
  }
  return seeds;
}
