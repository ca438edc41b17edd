#include "support/workbook.h"

#include <archive.h>
#include <archive_entry.h>
#include <string.h>

static la_ssize_t append(struct archive *archive, void *array, const void *data, size_t size)
{
  g_byte_array_append(array, data, size);
  return size;
}

GBytes *hf_test_zip(const char *const *parts)
{
  GByteArray *data = g_byte_array_new();
  struct archive *archive = archive_write_new();

  archive_write_set_format_zip(archive);
  archive_write_set_options(archive, "zip:compression-level=1");
  archive_write_set_bytes_in_last_block(archive, 1);
  g_assert_cmpint(archive_write_open(archive, data, NULL, append, NULL), ==, ARCHIVE_OK);
  for (; *parts; parts += 2) {
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, parts[0]);
    archive_entry_set_filetype(entry, AE_IFREG);
    archive_entry_set_size(entry, strlen(parts[1]));
    g_assert_cmpint(archive_write_header(archive, entry), ==, ARCHIVE_OK);
    archive_write_data(archive, parts[1], strlen(parts[1]));
    archive_entry_free(entry);
  }
  archive_write_free(archive);
  return g_byte_array_free_to_bytes(data);
}

static char *wrap(const char *element, const char *content)
{
  return g_strconcat("<", element, " xmlns:r='r' xmlns:x='x'>", content ? content : "", "</",
                     element, ">", NULL);
}

GBytes *hf_test_workbook(const HfTestWorkbook *workbook)
{
  static const char *const names[] = {"One", "Two", "Three"};
  static const char package[] = "<Relationships><Relationship Id='a' Type='/officeDocument' "
                                "Target='xl/workbook.xml'/></Relationships>";
  static const char relationships[] =
      "<Relationships><Relationship Id='r1' Type='/worksheet' Target='sheets/1.xml'/>"
      "<Relationship Id='r2' Type='/worksheet' Target='/xl/Sheets/2.xml'/>"
      "<Relationship Id='r3' Type='/worksheet' Target='../3.xml'/>"
      "<Relationship Id='r4' Type='/sharedStrings' Target='strings.xml'/>"
      "<Relationship Id='r5' Type='/styles' Target='styles.xml'/></Relationships>";
  g_autoptr(GString) list = g_string_new(NULL);

  for (guint i = 0; i < G_N_ELEMENTS(names) && workbook->sheets[i]; i++)
    g_string_append_printf(list, "<sheet name='%s' r:id='r%u'/>", names[i], i + 1);

  g_autofree char *book = wrap("workbook", workbook->workbook ? workbook->workbook : list->str);
  g_autofree char *strings = wrap("sst", workbook->strings);
  g_autofree char *styles = wrap("styleSheet", workbook->styles);
  g_autofree char *one = wrap("worksheet", workbook->sheets[0]);
  g_autofree char *two = wrap("worksheet", workbook->sheets[1]);
  g_autofree char *three = wrap("worksheet", workbook->sheets[2]);
  return hf_test_zip((const char *[]){"_rels/.rels", package, "xl/_rels/workbook.xml.rels",
                                      relationships, "xl/workbook.xml", book, "xl/strings.xml",
                                      strings, "xl/styles.xml", styles, "xl/sheets/1.xml", one,
                                      "xl/sheets/2.xml", two, "3.xml", three, NULL});
}
