/* Exported files, as poppler, librsvg and Ghostscript see them. Each format is turned into PDF by
 * the program that reads it, and poppler then says where each word and each mark lies. */
#include "figure/output.h"
#include "samples.h"
#include "support/support.h"
#include "words.h"

static const char *const tools[] = {"pdftotext", "pdftoppm", "rsvg-convert", "gs"};

static gboolean skip_without_tools(void)
{
  for (guint i = 0; i < G_N_ELEMENTS(tools); i++) {
    g_autofree char *path = g_find_program_in_path(tools[i]);

    if (!path) {
      g_test_skip_printf("%s is not installed", tools[i]);
      return TRUE;
    }
  }
  return FALSE;
}

static GBytes *output_of(const char *const *command)
{
  g_autoptr(GError) error = NULL;
  g_autoptr(GSubprocess) child = g_subprocess_newv(command, G_SUBPROCESS_FLAGS_STDOUT_PIPE, &error);
  GBytes *out = NULL;

  g_assert_no_error(error);
  g_subprocess_communicate(child, NULL, NULL, &out, NULL, &error);
  g_assert_no_error(error);
  g_assert_true(g_subprocess_get_successful(child));
  return out;
}

static void save(const char *path, GBytes *bytes)
{
  g_assert_true(g_file_set_contents_full(path, g_bytes_get_data(bytes, NULL),
                                         (gssize)g_bytes_get_size(bytes), G_FILE_SET_CONTENTS_NONE,
                                         0600, NULL));
}

static char *as_pdf(const char *path)
{
  if (hf_path_has_ending(path, "pdf"))
    return g_strdup(path);

  char *converted = g_strconcat(path, ".pdf", NULL);
  g_autoptr(GBytes) pdf =
      hf_path_has_ending(path, "svg")
          ? output_of((const char *[]){"rsvg-convert", "--format=pdf", path, NULL})
          : output_of((const char *[]){"gs", "-q", "-dSAFER", "-dEPSCrop", "-sDEVICE=pdfwrite",
                                       "-dAutoRotatePages=/None", "-o", "-", path, NULL});

  save(converted, pdf);
  return converted;
}

typedef struct {
  const char *name;
  HfSize page;
  GArray *words;
  Word word;
  GString *text;
} Reader;

static double attribute(const char **names, const char **values, const char *name)
{
  while (!g_str_equal(*names, name))
    names++, values++;
  return g_ascii_strtod(*values, NULL);
}

static void start_element(GMarkupParseContext *context, const char *tag, const char **names,
                          const char **values, gpointer data, GError **error)
{
  Reader *reader = data;

  if (g_str_equal(tag, "page"))
    reader->page = (HfSize){attribute(names, values, "width"), attribute(names, values, "height")};
  if (g_str_equal(tag, "word"))
    reader->word = (Word){NULL, attribute(names, values, "xMin"), attribute(names, values, "yMin"),
                          attribute(names, values, "xMax"), attribute(names, values, "yMax")};
}

static void take_text(GMarkupParseContext *context, const char *text, gsize length, gpointer data,
                      GError **error)
{
  Reader *reader = data;
  Word word = reader->word;
  /* Poppler's boxes reach from the font's top to its bottom, which is more than the ink. */
  double inset = 0.15 * MIN(word.right - word.left, word.bottom - word.top);

  if (!g_str_equal(g_markup_parse_context_get_element(context), "word"))
    return;
  word = (Word){g_strndup(text, length), word.left + inset, word.top + inset, word.right - inset,
                word.bottom - inset};
  g_array_append_val(reader->words, word);
  g_string_append_printf(reader->text, "%s ", word.text);
}

static void end_element(GMarkupParseContext *context, const char *tag, gpointer data,
                        GError **error)
{
  Reader *reader = data;

  if (g_str_equal(tag, "page")) {
    words_assert_clear(reader->words, reader->page, reader->name);
    g_array_set_size(reader->words, 0);
  }
}

/* Ink on the outermost pixels means that a mark runs off the page. */
static void assert_white_border(const char *pdf)
{
  g_autoptr(GBytes) image =
      output_of((const char *[]){"pdftoppm", "-gray", "-scale-to", "1000", "-l", "1", pdf, NULL});
  gsize size = 0;
  const char *bytes = g_bytes_get_data(image, &size);
  char *rest = NULL;
  gsize width = g_ascii_strtoull(bytes + 2, &rest, 10), height = g_ascii_strtoull(rest, NULL, 10);
  const guchar *pixels = (const guchar *)bytes + size - width * height;
  gsize n_inked = 0, n_at_edge = 0;

  for (gsize y = 0; y < height; y++)
    for (gsize x = 0; x < width; x++) {
      gboolean inked = pixels[y * width + x] < 250;

      n_inked += inked;
      n_at_edge += inked && (x == 0 || y == 0 || x == width - 1 || y == height - 1);
    }
  g_assert_cmpuint(n_inked, >, 500);
  if (n_at_edge > 0)
    g_test_fail_printf("%s has ink at its edge", pdf);
}

/* Checks every page of a file, and returns its words. */
static char *check_file(const char *path)
{
  static const GMarkupParser parser = {
      .start_element = start_element, .end_element = end_element, .text = take_text};
  g_autofree char *pdf = as_pdf(path);
  g_autoptr(GBytes) boxes = output_of((const char *[]){"pdftotext", "-bbox", pdf, "-", NULL});
  g_autofree char *html = g_strndup(g_bytes_get_data(boxes, NULL), g_bytes_get_size(boxes));
  g_autoptr(GArray) words = words_new();
  Reader reader = {.name = path, .words = words, .text = g_string_new(NULL)};
  g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &reader, NULL);
  g_autoptr(GError) error = NULL;

  g_markup_parse_context_parse(context, strstr(html, "<doc>"),
                               strstr(html, "</body>") - strstr(html, "<doc>"), &error);
  g_assert_no_error(error);
  assert_white_border(pdf);
  return g_string_free(reader.text, FALSE);
}

static char *export_and_check(const char *model, const char *figure, const char *ending)
{
  g_autofree char *name = g_strdup_printf("%s.%s", figure, ending);
  g_autofree char *path = hf_test_scratch_path(name), *out = NULL;

  g_assert_cmpint(
      hf_test_run_cli((const char *[]){"export", model, "--figure", figure, "--output", path,
                                       "--samples", "2000", "--method",
                                       strstr(model, "tao") ? "exact" : "simulate", NULL},
                      &out, NULL),
      ==, 0);
  return check_file(path);
}

static void test_paper_example(gconstpointer ending)
{
  static const char *const expected[][2] = {{"network", "S3"},
                                            {"workflow", "T5"},
                                            {"pmf", "Failure"},
                                            {"survival", "Time"},
                                            {"importance", "Server"}};
  g_autofree char *model = hf_test_source_path("data/examples/tao-qiu-sun-2021.holdfast");

  for (guint i = 0; i < G_N_ELEMENTS(expected) && !skip_without_tools(); i++) {
    g_autofree char *text = export_and_check(model, expected[i][0], ending);

    hf_assert_contains(text, expected[i][1]);
  }
}

/* Ten layers of ten tasks with long labels, each with two copies on ten servers. */
static char *save_large_model(void)
{
  g_autoptr(GString) xml =
      g_string_new("<holdfast version='1' kind='replicated-task' title='&lt;b>R&amp;D'><network>"
                   "<node id='C' role='control'/>");
  char *path = hf_test_scratch_path("large.holdfast");

  for (int i = 0; i < 10; i++)
    g_string_append_printf(
        xml,
        "<node id='S%d' label='%s' role='server' speed='%d' failure-rate='%de-4'/>"
        "<link id='L%d' from='C' to='S%d'/>",
        i,
        i == 8   ? AWKWARD_FORMULA
        : i == 9 ? "&lt;b>R&amp;D"
                 : "compute-node.rack-17.a-rather-long-host-name.example",
        1 + i % 3, 1 + i, i, i);
  g_string_append(xml, "</network><workflow>");
  for (int i = 0; i < 100; i++) {
    g_string_append_printf(xml, "<task id='T%d' work='%d' label='%s'/>", i, 1 + i % 7,
                           i == 0   ? AWKWARD_FORMULA
                           : i == 1 ? "&lt;b>R&amp;D"
                                    : "individuals_merge_chromosome_21 of the thousand genomes");
    for (int from = i - 11; i >= 10 && from <= i - 10; from++)
      if (from >= 0 && from / 10 == i / 10 - 1)
        g_string_append_printf(xml, "<dependency from='T%d' to='T%d'/>", from, i);
  }
  g_string_append(xml, "</workflow><strategy id='two'>");
  for (int i = 0; i < 200; i++)
    g_string_append_printf(xml, "<copy task='T%d' node='S%d'/>", i / 2, (i / 2 + i % 2) % 10);
  g_string_append(xml, "</strategy></holdfast>");
  g_assert_true(g_file_set_contents(path, xml->str, -1, NULL));
  return path;
}

static void test_large_workflow(gconstpointer ending)
{
  static const char *const figures[] = {"network", "workflow", "importance", "pmf"};
  g_autofree char *model = save_large_model();

  for (guint i = 0; i < G_N_ELEMENTS(figures) && !skip_without_tools(); i++) {
    g_autofree char *text = export_and_check(model, figures[i], ending);
    gboolean has_names = !g_str_equal(figures[i], "pmf");

    hf_assert_contains(text, has_names ? AWKWARD_MARKUP : "Failure");
    hf_assert_contains(text, has_names ? AWKWARD_FORMULA : "Probability");
  }
}

static void test_reports(void)
{
  if (skip_without_tools())
    return;

  g_autofree char *paper = hf_test_source_path("data/examples/tao-qiu-sun-2021.holdfast");
  g_autofree char *large = save_large_model();
  g_autofree char *short_report = export_and_check(paper, "report", "pdf");
  g_autofree char *long_report = export_and_check(large, "report", "pdf");
  const char *const parts[] = {"Model", "Results", "Method", "Inputs", "Failure rate", "Exact"};

  for (guint i = 0; i < G_N_ELEMENTS(parts); i++)
    hf_assert_contains(short_report, parts[i]);
  hf_assert_contains(long_report, AWKWARD_MARKUP);
  hf_assert_contains(long_report, "T99");
  hf_assert_contains(long_report, "Seed");
}

static void test_samples_in_a_column(void)
{
  g_autoptr(GPtrArray) figures = sample_figures();

  for (guint i = 0; i < figures->len && !skip_without_tools(); i++) {
    const HfFigure *figure = figures->pdata[i];
    g_autofree char *name = g_strconcat(figure->title, ".svg", NULL);
    g_autofree char *path = hf_test_scratch_path(name);
    g_autoptr(GBytes) svg = hf_figure_render(
        figure, HF_OUTPUT_SVG, (HfOutputOptions){.size.width = 85 * HF_POINTS_PER_MM}, NULL);

    save(path, svg);

    g_autofree char *text = check_file(path);

    g_assert_cmpuint(strlen(text), >, 10);
  }
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  for (HfOutputFormat format = HF_OUTPUT_SVG; format <= HF_OUTPUT_EPS; format++) {
    const char *ending = hf_output_ending(format);
    g_autofree char *paper = g_strconcat("/rendered/paper-example/", ending, NULL);
    g_autofree char *large = g_strconcat("/rendered/large-workflow/", ending, NULL);

    g_test_add_data_func(paper, ending, test_paper_example);
    g_test_add_data_func(large, ending, test_large_workflow);
  }
  g_test_add_func("/rendered/reports", test_reports);
  g_test_add_func("/rendered/samples-in-a-column", test_samples_in_a_column);
  return g_test_run();
}
