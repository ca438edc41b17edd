#include "io/text.h"

#include <glib/gi18n.h>

#include "model/error.h"

static const char *marked_encoding(const char *data, gsize size)
{
  static const struct {
    const char *mark;
    gsize length;
    const char *encoding;
  } marks[] = {{"\xff\xfe\0\0", 4, "UTF-32LE"},
               {"\0\0\xfe\xff", 4, "UTF-32BE"},
               {"\xff\xfe", 2, "UTF-16LE"},
               {"\xfe\xff", 2, "UTF-16BE"}};
  for (guint i = 0; i < G_N_ELEMENTS(marks); i++)
    if (size >= marks[i].length && memcmp(data, marks[i].mark, marks[i].length) == 0)
      return marks[i].encoding;
  if (size >= 4 && data[0] && !data[1] && data[2] && !data[3])
    return "UTF-16LE";
  if (size >= 4 && !data[0] && data[1] && !data[2] && data[3])
    return "UTF-16BE";
  return NULL;
}

static char *declared_encoding(const char *data, gsize size)
{
  g_autofree char *head = g_utf8_make_valid(data, (gssize)MIN(size, 200));
  g_autoptr(GRegex) pattern =
      g_regex_new("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.-]+)[\"']", 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(pattern, head, 0, &match))
    return NULL;
  g_autofree char *encoding = g_match_info_fetch(match, 1);
  return g_ascii_strncasecmp(encoding, "UTF", 3) == 0 ? NULL : g_steal_pointer(&encoding);
}

/* Empties the lines of a Markdown code fence around the whole text. */
static void strip_fence(char *text)
{
  char *closing = g_str_has_prefix(text, "```") ? g_strrstr(text, "\n```") : NULL;
  if (!closing || closing[4 + strspn(closing + 4, " \r\n")] != '\0')
    return;
  closing[1] = '\0';
  memset(text, ' ', strcspn(text, "\r\n"));
}

/* Takes off byte-order marks, and the end-of-file mark of DOS. */
static char *strip_marks(char *text)
{
  const char *start = text;
  while (g_str_has_prefix(start, "\ufeff"))
    start += strlen("\ufeff");
  gsize length = strlen(start);
  length -= length > 0 && start[length - 1] == '\x1a';
  memmove(text, start, length);
  text[length] = '\0';
  strip_fence(text);
  return text;
}

/* The directory of a compound file names its streams in UTF-16. */
static gboolean is_encrypted_package(const char *data, gsize size)
{
  static const char stream[] = "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e";
  const gsize entry_size = 128;

  for (gsize at = 0; at + sizeof stream <= size; at += entry_size)
    if (memcmp(data + at, stream, sizeof stream) == 0)
      return TRUE;
  return FALSE;
}

static gboolean refuse_container(const char *data, gsize size, const char *name, GError **error)
{
  if (size >= 4 && memcmp(data, "PK\3\4", 4) == 0)
    return !hf_fail_at(error, name, 0, _("this is a workbook or a zip archive, not text"));
  if (size >= 4 && memcmp(data, "\xd0\xcf\x11\xe0", 4) == 0)
    return !hf_fail_at(error, name, 0,
                       is_encrypted_package(data, size)
                           ? _("this workbook is encrypted; save a copy without the password")
                           : _("this is an Office file of the old kind, such as .xls; save it as "
                               ".xlsx or CSV"));
  if (size >= 2 && memcmp(data, "\x1f\x8b", 2) == 0)
    return !hf_fail_at(error, name, 0, _("this file is compressed; unpack it first"));
  return FALSE;
}

/* Text in a code page hardly ever has sequences that are valid UTF-8. */
static gboolean is_mostly_utf8(const char *data, gsize size)
{
  gssize balance = 0;
  for (const char *c = data; c < data + size; c++) {
    if ((guchar)*c < 0x80)
      continue;
    const gboolean valid = (gint32)g_utf8_get_char_validated(c, data + size - c) >= 0;
    balance += valid ? 1 : -1;
    c += valid ? g_utf8_skip[(guchar)*c] - 1 : 0;
  }
  return balance > 0 || (size >= 3 && memcmp(data, "\ufeff", 3) == 0);
}

guint hf_text_line_of(const char *data, const char *place)
{
  guint line = 1;
  for (; data < place; data++)
    line += *data == '\n';
  return line;
}

gboolean hf_text_needs_code_page(GBytes *bytes)
{
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size), *invalid = NULL;
  if (size == 0 || refuse_container(data, size, "", NULL) || marked_encoding(data, size) ||
      g_utf8_validate_len(data, size, &invalid))
    return FALSE;
  g_autofree char *declared = declared_encoding(data, size);
  return !declared && *invalid;
}

GBytes *hf_text_recode(GBytes *bytes, const char *encoding, const char *name, GError **error)
{
  gsize size = 0, n_read = 0, length = 0;
  const char *data = g_bytes_get_data(bytes, &size);
  if (!encoding || size == 0 || refuse_container(data, size, name, NULL))
    return g_bytes_ref(bytes);

  g_autoptr(GError) cause = NULL;
  char *text = g_convert(data, (gssize)size, "UTF-8", encoding, &n_read, &length, &cause);
  if (text && n_read == size)
    return g_bytes_new_take(text, length);
  g_free(text);
  g_autofree char *shown = g_utf8_make_valid(encoding, -1);
  if (g_error_matches(cause, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION))
    hf_fail(error, HF_ERROR_INVALID, _("There is no encoding called “%s”"), shown);
  else
    hf_fail_at(error, name, hf_text_line_of(data, data + n_read),
               _("this line is not text in the encoding %s"), shown);
  return NULL;
}

char *hf_text_decode_verbatim(GBytes *bytes, const char *name, GPtrArray *warnings, GError **error)
{
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size), *invalid = NULL;
  if (size == 0)
    return g_strdup("");
  if (refuse_container(data, size, name, error))
    return NULL;
  g_autofree char *encoding = g_strdup(marked_encoding(data, size));
  if (!encoding && !g_utf8_validate_len(data, size, &invalid)) {
    encoding = declared_encoding(data, size);
    if (!encoding && *invalid && is_mostly_utf8(data, size)) {
      hf_fail_at(error, name, hf_text_line_of(data, invalid),
                 _("the file is UTF-8, but this line has a byte of another encoding"));
      return NULL;
    }
    if (!encoding && warnings)
      g_ptr_array_add(warnings, g_strdup_printf(_("%s is not UTF-8, and was read as Windows-1252. "
                                                  "If its letters look wrong, save it as UTF-8."),
                                                name));
    if (!encoding)
      encoding = g_strdup("WINDOWS-1252");
  }

  gsize length = size;
  g_autofree char *text =
      encoding ? g_convert(data, (gssize)size, "UTF-8", encoding, NULL, &length, NULL)
               : g_strndup(data, size);
  if (!text || !g_utf8_validate_len(text, length, NULL)) {
    hf_fail_at(error, name, 0, _("this is not a text file in a known encoding; save it as UTF-8"));
    return NULL;
  }
  return strip_marks(g_steal_pointer(&text));
}

char *hf_text_decode(GBytes *bytes, const char *name, GPtrArray *warnings, GError **error)
{
  char *text = hf_text_decode_verbatim(bytes, name, warnings, error);
  char *to = text ? strchr(text, '\r') : NULL;
  if (!to)
    return text;
  /* A file that was converted for Windows twice has "\r\r\n". */
  for (const char *from = to; *from; from++)
    if (*from != '\r' || !(from[1] == '\n' || (from[1] == '\r' && from[2] == '\n')))
      *to++ = *from == '\r' ? '\n' : *from;
  *to = '\0';
  return text;
}

int hf_text_code_unit(const char *digits)
{
  int unit = 0;
  for (guint i = 0; i < 4; i++) {
    if (!g_ascii_isxdigit(digits[i]))
      return -1;
    unit = 16 * unit + g_ascii_xdigit_value(digits[i]);
  }
  return unit;
}
