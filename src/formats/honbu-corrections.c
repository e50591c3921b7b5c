/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-corrections.h"

#include "formats/honbu-editions.h"
#include "formats/honbu-profile.h"
#include "formats/honbu-timeline.h"
#include "model/honbu-text.h"
#include "place/honbu-pattern.h"
#include "place/honbu-spelling.h"
#include "store/honbu-records.h"

/* More namesakes than this are narrowed down by clues before any is read. */
#define FEW_NAMESAKES 4
#define FEW_OF_ONE_LABEL 20

#define CELLS_PER_DEGREE 1000
/* Beside a pole, 50 m is all longitudes. */
#define MAX_CELLS_ACROSS 8

/* The salts of clues. A cell's is its place in the grid, from CLUE_CELL on. */
enum
{
  CLUE_VALUE,
  CLUE_STREET,
  CLUE_REGION,
  CLUE_CELL,
};

/* How many of @names agree; 0 if the first that both have does not. */
static guint
count_confirmations (const HonbuRecord *a, const HonbuRecord *b, const char *const *names)
{
  guint count = 0;

  for (; *names != NULL; names++)
    if (honbu_editions_agree (a, b, *names))
      count++;
    else if (count == 0 && honbu_record_get (a, *names) != NULL
             && honbu_record_get (b, *names) != NULL)
      return 0;
  return count;
}

static gboolean
is_near (const HonbuRecord *a, const HonbuRecord *b, guint within_m)
{
  return a->geometry != NULL && b->geometry != NULL && !honbu_placement_is_looked_up (a->placement)
         && !honbu_placement_is_looked_up (b->placement)
         && honbu_position_get_distance (honbu_geometry_get_anchor (a->geometry),
                                         honbu_geometry_get_anchor (b->geometry))
                <= within_m;
}

/* The name of the value by which a publisher would know @record after a change of name, or NULL. A
 * plain number may be only the row's. */
static const char *
find_label (const HonbuRecord *record, const HonbuCorrectionClues *clues)
{
  const char *id = honbu_record_get (record, clues->id);
  double number = 0;

  if (honbu_record_get (record, clues->key) != NULL)
    return clues->key;
  return id != NULL && !honbu_text_to_number (id, &number) ? clues->id : NULL;
}

static gboolean
has_key (const HonbuRecord *record)
{
  for (guint i = 0; i < record->values->len; i++)
    {
      const char *name = g_array_index (record->values, HonbuValue, i).name;

      if (g_str_has_prefix (name, HONBU_EXTRA_PREFIX)
          && honbu_profile_get_column_kind (name + strlen (HONBU_EXTRA_PREFIX)) == HONBU_HOLDS_KEY)
        return TRUE;
    }
  return FALSE;
}

static char *
spell_address (const char *address)
{
  static HonbuPattern counter = { "(?<=\\d)(丁目|番地|番|号)ノ?" };
  g_autofree char *spelled = honbu_spell (address);
  char *bare = honbu_pattern_replace (&counter, spelled, "-");

  if (g_str_has_suffix (bare, "-"))
    bare[strlen (bare) - 1] = '\0';
  return bare;
}

/* An address that begins at its town needs the row's @region to say where that is. */
static char *
complete_address (const char *address, const char *region)
{
  return g_strconcat (region != NULL && !honbu_editions_names_municipality (address) ? region : "",
                      address, NULL);
}

/* Whether one is the other in another spelling, or with its prefecture. */
static gboolean
is_same_address (const char *fresh, const char *earlier, const char *region)
{
  g_autofree char *whole = complete_address (fresh, region);
  g_autofree char *a = spell_address (whole);
  g_autofree char *b = spell_address (earlier);

  return g_str_equal (a, b)
         || (honbu_editions_names_municipality (whole)
             && honbu_editions_names_municipality (earlier)
             && (g_str_has_suffix (a, b) || g_str_has_suffix (b, a)));
}

/* How sure it is that @fresh corrects @earlier, which has its name or its label; 0 for not at all.
 * A place needs one more thing to agree. Things that a publisher keys apart are never the same. */
static guint
weigh (const HonbuRecord *fresh, const HonbuRecord *earlier, const HonbuCorrectionClues *clues)
{
  const HonbuProfile *profile = honbu_profile_get (fresh->klass);

  if (profile->within_m == 0)
    return count_confirmations (fresh, earlier, (const char *const *) profile->confirmations);

  const char *address = honbu_record_get (fresh, profile->confirmations[0]);
  const char *known = honbu_record_get (earlier, profile->confirmations[0]);
  gboolean namesakes = honbu_editions_agree (fresh, earlier, profile->identity[0]);

  /* A day's head counts are listed by name alone. */
  if (namesakes && address == NULL && fresh->geometry == NULL && known != NULL
      && clues->region != NULL)
    return strstr (known, clues->region) != NULL ? 1 : 0;
  if (!honbu_editions_agree (fresh, earlier, clues->key) && (has_key (fresh) || has_key (earlier)))
    return 0;

  guint count = namesakes ? 1 : 0;

  count += address != NULL && known != NULL && is_same_address (address, known, clues->region) ? 1
                                                                                               : 0;
  count += is_near (fresh, earlier, profile->within_m) ? 1 : 0;
  count += honbu_editions_agree (fresh, earlier, find_label (fresh, clues)) ? 1 : 0;
  return count - 1;
}

static void
add_clue (GArray *clues, const char *text, guint64 salt)
{
  guint64 print = honbu_print_of (text, salt);

  g_array_append_val (clues, print);
}

/* What follows its municipality, which two spellings of one address share. */
static void
add_street (GArray *clues, const char *address)
{
  g_autofree char *spelled = spell_address (address);
  const char *street = spelled;

  for (const char *p = spelled; *p != '\0'; p = g_utf8_next_char (p))
    if (g_str_has_prefix (p, "市") || g_str_has_prefix (p, "区") || g_str_has_prefix (p, "郡"))
      street = p;
  add_clue (clues, street, CLUE_STREET);
}

/* The last two characters of each name of a region in @text, such as 島市. */
static void
add_regions (GArray *clues, const char *text)
{
  for (const char *p = text; *p != '\0'; p = g_utf8_next_char (p))
    {
      const char *next = g_utf8_next_char (p);

      if (*next != '\0' && g_utf8_strchr ("都道府県郡市区町村", -1, g_utf8_get_char (next)) != NULL)
        {
          g_autofree char *ending = g_utf8_substring (p, 0, 2);

          add_clue (clues, ending, CLUE_REGION);
        }
    }
}

static void
add_cells (GArray *clues, const HonbuGeometry *geometry, guint within_m)
{
  HonbuBounds box = honbu_bounds_around (honbu_geometry_get_anchor (geometry), within_m);
  guint64 west = (guint64) ((box.west + 360) * CELLS_PER_DEGREE);
  guint64 south = (guint64) ((box.south + 360) * CELLS_PER_DEGREE);
  guint64 east = MIN ((guint64) ((box.east + 360) * CELLS_PER_DEGREE), west + MAX_CELLS_ACROSS);
  guint64 north = (guint64) ((box.north + 360) * CELLS_PER_DEGREE);

  for (guint64 x = west; x <= east; x++)
    for (guint64 y = south; y <= north; y++)
      add_clue (clues, "", CLUE_CELL + (x << 32 | y));
}

static void
add_confirmations (GArray *clues, const HonbuRecord *record, const HonbuProfile *profile)
{
  for (GStrv name = profile->confirmations; *name != NULL; name++)
    {
      const char *value = honbu_record_get (record, *name);
      g_autofree char *folded = value != NULL ? honbu_text_fold (value) : NULL;

      if (folded != NULL)
        add_clue (clues, honbu_text_loosen (folded), CLUE_VALUE);
    }
}

/* If weigh() would give a record anything for more than its label, one of these is among the clues
 * of the row. */
static void
list_clues_of_record (const HonbuRecord *record, GArray *clues)
{
  const HonbuProfile *profile = honbu_profile_get (record->klass);
  const char *address = honbu_record_get (record, profile->confirmations[0]);

  if (profile->within_m == 0)
    add_confirmations (clues, record, profile);
  else if (address != NULL)
    {
      add_street (clues, address);
      add_regions (clues, address);
    }
  if (profile->within_m > 0 && record->geometry != NULL)
    add_cells (clues, record->geometry, 0);
}

static GArray *
list_clues_of_row (const HonbuRecord *fresh, const char *region)
{
  const HonbuProfile *profile = honbu_profile_get (fresh->klass);
  const char *address = honbu_record_get (fresh, profile->confirmations[0]);
  GArray *clues = g_array_new (FALSE, FALSE, sizeof (guint64));

  if (profile->within_m == 0)
    add_confirmations (clues, fresh, profile);
  else if (address != NULL)
    {
      g_autofree char *whole = complete_address (address, region);

      add_street (clues, whole);
    }
  else if (fresh->geometry == NULL && region != NULL)
    add_regions (clues, region);
  if (profile->within_m > 0 && fresh->geometry != NULL)
    add_cells (clues, fresh->geometry, profile->within_m);
  return clues;
}

/* Raises @most to the weight of the best of @alike, and sets @id if no other has as much. */
static gboolean
choose (HonbuStore *store,
        const GPtrArray *alike,
        const HonbuRecord *fresh,
        const HonbuCorrectionClues *clues,
        guint *most,
        char **id,
        GError **error)
{
  for (guint i = 0; i < alike->len; i++)
    {
      const HonbuRecord *earlier = g_ptr_array_index (alike, i);
      g_autoptr (HonbuRecord) imported = NULL;

      if (honbu_prints_has (clues->taken, honbu_print_of (earlier->id, clues->salt))
          || g_strcmp0 (*id, earlier->id) == 0)
        continue;

      guint weight = weigh (fresh, earlier, clues);

      if (weight < MAX (*most, 1))
        continue;
      if (!honbu_bulk_pause (clues->bulk, error)
          || !honbu_store_find_last_from (store, earlier->id, HONBU_CHANNEL_IMPORT, &imported,
                                          error))
        return FALSE;
      if (imported == NULL || honbu_timeline_is_undone (imported))
        continue;

      honbu_text_replace (id, weight > *most ? earlier->id : NULL);
      *most = weight;
    }
  return TRUE;
}

HonbuNamesakes *
honbu_corrections_new_namesakes (HonbuStore *store)
{
  return honbu_namesakes_new (store, list_clues_of_record);
}

gboolean
honbu_corrections_find (HonbuStore *store,
                        HonbuNamesakes *namesakes,
                        const HonbuRecord *fresh,
                        const HonbuCorrectionClues *clues,
                        char **id,
                        GError **error)
{
  const HonbuProfile *profile = honbu_profile_get (fresh->klass);
  const char *names[] = { profile->identity[0],
                          profile->within_m > 0 ? find_label (fresh, clues) : NULL, NULL };
  guint most = 0;
  guint count = 0;

  *id = NULL;
  for (const char **name = names; profile->confirmations[0] != NULL && *name != NULL; name++)
    {
      if (!honbu_namesakes_count (namesakes, fresh, *name, &count, error))
        return FALSE;
      if (count == 0)
        continue;

      g_autoptr (GArray) own = count > (name == names ? FEW_NAMESAKES : FEW_OF_ONE_LABEL)
                                   ? list_clues_of_row (fresh, clues->region)
                                   : NULL;
      g_autoptr (GPtrArray) alike = honbu_namesakes_read (namesakes, fresh, *name, own, error);

      if (alike == NULL || !choose (store, alike, fresh, clues, &most, id, error))
        return FALSE;
    }
  return TRUE;
}
