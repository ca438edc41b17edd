#include "figure/output.h"
#include "figure/plot.h"
#include "model/error.h"
#include "samples.h"
#include "support/support.h"
#include "words.h"

static HfFigure *small_plot(void)
{
  HfPlot *plot = hf_plot_new(AWKWARD_MARKUP, (HfPlotAxis){.title = AWKWARD_MARKUP},
                             (HfPlotAxis){.title = "y"});
  HfSeries *series = hf_plot_add_series(plot, HF_SERIES_LINE, NULL);

  hf_series_add_measure(series, 0, (HfMeasure){1, 0.5, 2});
  hf_series_add_measure(series, 1, (HfMeasure){2, 1.5, 3});
  return hf_plot_finish(plot);
}

static char *rendered_text(HfOutputFormat format)
{
  g_autoptr(HfFigure) figure = small_plot();
  g_autoptr(GBytes) bytes = hf_figure_render(figure, format, (HfOutputOptions){0}, NULL);

  return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

static void test_svg_has_real_text(void)
{
  g_autofree char *svg = rendered_text(HF_OUTPUT_SVG);

  hf_assert_contains(svg, ">&#60;b&#62;R&#38;D</text>");
  hf_assert_contains(svg, "<title>&#60;b&#62;R&#38;D</title>");
  g_assert_null(strstr(svg, "glyph"));
}

static void test_eps_is_not_rasterized(void)
{
  g_autofree char *eps = rendered_text(HF_OUTPUT_EPS);

  hf_assert_contains(eps, "%%BoundingBox: 0 0 480 288");
  g_assert_null(strstr(eps, "Fallback Image"));
}

static void test_pdf_version(void)
{
  g_autofree char *pdf = rendered_text(HF_OUTPUT_PDF);
  g_autofree char *header = g_strndup(pdf, strcspn(pdf, "\n"));

  g_assert_cmpstr(header, ==, "%PDF-1.5");
}

static cairo_status_t read_stream(void *stream, unsigned char *data, unsigned int length)
{
  return g_input_stream_read(stream, data, length, NULL, NULL) == length ? CAIRO_STATUS_SUCCESS
                                                                         : CAIRO_STATUS_READ_ERROR;
}

static void test_png_size_and_resolution(void)
{
  /* 254 dots an inch are 10,000 (0x2710) a metre. The checksum is zlib's crc32() of the rest. */
  static const char chunk[] = "pHYs\0\0\x27\x10\0\0\x27\x10\x01\x94\x69\x51\x19";
  g_autoptr(HfFigure) figure = small_plot();
  HfOutputOptions options = {{80 * HF_POINTS_PER_MM, 50 * HF_POINTS_PER_MM}, 254};
  g_autoptr(GBytes) png = hf_figure_render(figure, HF_OUTPUT_PNG, options, NULL);
  g_autoptr(GInputStream) stream = g_memory_input_stream_new_from_bytes(png);
  cairo_surface_t *image = cairo_image_surface_create_from_png_stream(read_stream, stream);

  g_assert_cmpint(cairo_image_surface_get_width(image), ==, 800);
  g_assert_cmpint(cairo_image_surface_get_height(image), ==, 500);
  g_assert_cmphex(*(const guint32 *)cairo_image_surface_get_data(image) & 0xffffff, ==, 0xffffff);
  g_assert_nonnull(
      memmem(g_bytes_get_data(png, NULL), g_bytes_get_size(png), chunk, sizeof chunk - 1));
  cairo_surface_destroy(image);
}

static void test_too_large(void)
{
  g_autoptr(HfFigure) figure = small_plot();
  g_autoptr(GError) error = NULL;

  g_assert_null(
      hf_figure_render(figure, HF_OUTPUT_PNG, (HfOutputOptions){{10000, 10000}, 1200}, &error));
  g_assert_error(error, HF_ERROR, HF_ERROR_TOO_LARGE);
  g_assert_cmpfloat(hf_output_dpi((HfSize){10000, 10000}, 0), <, 50);
}

static void test_long_link_name(void)
{
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' kind='distributed-program'><network>"
      "<node id='A' role='server' x='0' y='0'/><node id='B' role='server' x='0' y='150'/>"
      "<link id='L' from='A' to='B' label='The leased line from the head office to the vault'/>"
      "</network></holdfast>");
  g_autoptr(HfFigure) figure = sample_build(model, "network");
  g_autoptr(GArray) words = words_painted_clearly(figure);

  g_assert_cmpuint(words->len, ==, 3);
}

static void test_wide_bar_has_its_name(void)
{
  const char *name = "The forecast of the gusts for every valley and every summit of region 7";
  g_autoptr(HfModel) model = hf_test_parse(
      "<holdfast version='1' kind='schedule'><network><node id='P' role='server'/></network>"
      "<workflow><task id='A' work='1'/><task id='B' work='2'/></workflow>"
      "<schedule failures='transient'><replica task='A' node='P' start='0'/>"
      "<replica task='B' node='P' start='1'/></schedule></holdfast>");
  g_autofree char *assignment = g_strconcat("A.label=", name, NULL);

  hf_test_set(model, assignment);

  g_autoptr(HfFigure) figure = sample_build(model, "gantt");
  g_autoptr(GArray) words = words_painted_clearly(figure);

  g_assert_nonnull(words_find(words, name));
}

int main(int argc, char **argv)
{
  hf_test_init(&argc, &argv);
  g_test_add_func("/output/svg-has-real-text", test_svg_has_real_text);
  g_test_add_func("/output/eps-is-not-rasterized", test_eps_is_not_rasterized);
  g_test_add_func("/output/pdf-version", test_pdf_version);
  g_test_add_func("/output/png-size-and-resolution", test_png_size_and_resolution);
  g_test_add_func("/output/too-large", test_too_large);
  g_test_add_func("/output/long-link-name", test_long_link_name);
  g_test_add_func("/output/wide-bar-has-its-name", test_wide_bar_has_its_name);
  return g_test_run();
}
