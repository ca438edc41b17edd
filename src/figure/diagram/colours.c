#include "figure/diagram/colours.h"

#include <string.h>

#include "figure/style.h"

static const char *closing_digits(const char *name)
{
  const char *at = name + strlen(name);
  while (at > name && g_ascii_isdigit(at[-1]))
    at--;
  return at;
}

const char *hf_closing_number(const char *name)
{
  const char *at = closing_digits(name);
  while (at[0] == '0' && at[1])
    at++;
  return at;
}

guint hf_item_colour(const HfElement *item)
{
  const char *number = hf_closing_number(item->id);
  guint colour = *number ? (guint)g_ascii_strtoull(number, NULL, 10) - 1 : g_str_hash(item->id);
  /* Programs count down from the other end, so that P1 differs from F1. */
  return (hf_as_program(item) ? HF_PALETTE_SIZE - 3 - colour : colour) % HF_PALETTE_SIZE;
}

/* Takes off the closing number, and any before it that stand as words of their own. */
static char *family_name(const char *name)
{
  const char *end = closing_digits(name);
  if (*end && end - name > 2 && strncmp(end - 2, "ID", 2) == 0)
    end -= 2;
  for (const char *at = end; at > name && (strchr(" _-.#", at[-1]) || g_ascii_isdigit(at[-1]));
       at--)
    if (!g_ascii_isdigit(at[-1]))
      end = at - 1;
  return g_strndup(name, end - name);
}

static void family_clear(gpointer family)
{
  g_free(((HfFamily *)family)->name);
}

guint *hf_task_colours(const HfModel *model, GArray **families)
{
  guint n = hf_model_count(model, HF_TAG_TASK);
  guint *colours = g_new(guint, n + 1);
  g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(HfFamily));
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  g_array_set_clear_func(found, family_clear);
  for (guint i = 0; i < n; i++) {
    g_autofree char *name = family_name(hf_element_name(hf_model_at(model, HF_TAG_TASK, i)));
    guint number = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, name));
    if (!number) {
      HfFamily family = {g_steal_pointer(&name), 0};
      g_array_append_val(found, family);
      number = found->len;
      g_hash_table_insert(numbers, family.name, GUINT_TO_POINTER(number));
    }
    colours[i] = number - 1;
    g_array_index(found, HfFamily, number - 1).n_tasks++;
  }

  gboolean in_families = n > 2 * HF_PALETTE_SIZE && found->len > 2 && 2 * found->len <= n;
  for (guint i = 0; i < n && !in_families; i++)
    colours[i] = hf_item_colour(hf_model_at(model, HF_TAG_TASK, i));
  if (families)
    *families = in_families ? g_steal_pointer(&found) : NULL;
  return colours;
}
