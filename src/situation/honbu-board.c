/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-board.h"

#include <math.h>

#include "model/honbu-describe.h"
#include "model/honbu-json.h"
#include "model/honbu-text.h"
#include "situation/honbu-board-cells.h"
#include "store/honbu-links.h"
#include "store/honbu-shortlist.h"

#define MAX_THREAD_DEPTH 50

typedef struct
{
  HonbuBoardSection *sections;
  guint count;
} Sections;

typedef struct
{
  HonbuRecord *record;
  HonbuTime time; /* by which it is listed; too slow to read again for each comparison */
} Found;

typedef struct
{
  HonbuStore *store;
  const HonbuBoardSection *section;
  const HonbuBoardQuery *query;
  HonbuBoard *board;
  GPtrArray *records;
  GHashTable *organisations;
  GHashTable *kinds;
  GArray *found;
  gboolean by_event;
  HonbuShortlist *newest;
  GArray *seqs;
} Gathering;

static void
load_section (HonbuBoardSection *section, JsonObject *json, JsonObject *file)
{
  JsonObject *with_columns = honbu_json_has (json, "columns") ? json : file;
  const char *theme = honbu_json_get_string (json, "theme");
  const char *adds = honbu_json_get_string (json, "adds");

  section->name = honbu_text_intern (honbu_json_get_string (json, "name"));
  section->theme = theme != NULL ? honbu_theme_find (theme, NULL) : NULL;
  section->label = section->theme != NULL ? section->theme->label : honbu_json_get_label (json);
  section->adds = adds != NULL ? honbu_dictionary_resolve (adds) : NULL;
  section->threaded = honbu_json_get_boolean (json, "threaded");
  section->classes = g_ptr_array_new ();
  for (guint i = 0; i < honbu_json_count (json, "classes"); i++)
    g_ptr_array_add (section->classes, (gpointer) honbu_dictionary_resolve (
                                           honbu_json_get_string_at (json, "classes", i)));

  section->n_columns = honbu_json_count (with_columns, "columns");
  section->columns = g_new (HonbuBoardColumn, section->n_columns);
  for (guint i = 0; i < section->n_columns; i++)
    {
      JsonObject *column = honbu_json_get_object_at (with_columns, "columns", i);

      section->columns[i] = (HonbuBoardColumn){
        honbu_json_get_label (column), honbu_text_intern (honbu_json_get_string (column, "source")),
        (int) honbu_json_get_integer (column, "width", 0)
      };
    }
}

static gpointer
load_sections (gpointer unused)
{
  g_autoptr (JsonNode) root = honbu_json_load_resource ("/org/honbu/Honbu/boards.json");
  JsonObject *file = json_node_get_object (root);
  Sections *all = g_new (Sections, 1);

  all->count = honbu_json_count (file, "sections");
  all->sections = g_new0 (HonbuBoardSection, all->count);
  for (guint i = 0; i < all->count; i++)
    load_section (&all->sections[i], honbu_json_get_object_at (file, "sections", i), file);
  return all;
}

static guint
find_column (const HonbuBoardSection *section, const char *source)
{
  guint column = 0;

  while (column < section->n_columns && !g_str_equal (section->columns[column].source, source))
    column++;
  return column;
}

static void
found_clear (gpointer found)
{
  g_clear_pointer (&((Found *) found)->record, honbu_record_free);
}

static int
compare_newest_first (gconstpointer a, gconstpointer b)
{
  const Found *first = a;
  const Found *second = b;
  HonbuTime gap = first->time != second->time ? second->time - first->time
                                              : second->record->reported - first->record->reported;

  return gap != 0 ? (gap > 0) - (gap < 0) : strcmp (first->record->id, second->record->id);
}

static int
compare_oldest_event_first (gconstpointer a, gconstpointer b)
{
  HonbuTime gap = honbu_record_get_time (a) - honbu_record_get_time (b);

  return (gap > 0) - (gap < 0);
}

static int
compare_strings (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

static void
keep_newest (GArray *found)
{
  g_array_sort (found, compare_newest_first);
  g_array_set_size (found, MIN (found->len, HONBU_BOARD_MAX_ROWS));
}

/* Whether the index alone cannot tell what matches. */
static gboolean
needs_records (const HonbuBoardQuery *query)
{
  return query->organisation != NULL || query->incomplete_only || query->since != 0
         || query->until != 0;
}

static gboolean
gather_pin_cb (const HonbuPin *pin, gpointer user_data)
{
  Gathering *self = user_data;
  const HonbuClass *kind = self->query->kind;

  if (g_hash_table_add (self->kinds, (gpointer) pin->klass->name))
    g_ptr_array_add (self->board->kinds, (gpointer) pin->klass);
  if (kind != NULL && kind->name != pin->klass->name)
    return TRUE;

  if (needs_records (self->query))
    g_array_append_val (self->seqs, pin->seq);
  else
    {
      self->board->total++;
      honbu_shortlist_offer (self->newest, (HonbuRanking){ 0, pin->reported, pin->seq });
    }
  return TRUE;
}

static gboolean
gather_cb (const HonbuRecord *record, gpointer user_data)
{
  Gathering *self = user_data;
  const HonbuBoardQuery *query = self->query;
  const char *organisation = honbu_board_get_organisation (record);
  g_autofree char *missing = query->incomplete_only ? honbu_describe_missing (record) : NULL;
  HonbuTime time = self->by_event || query->since != 0 || query->until != 0
                       ? honbu_record_get_time (record)
                       : 0;

  if (organisation != NULL
      && g_hash_table_add (self->organisations, (gpointer) honbu_text_intern (organisation)))
    g_ptr_array_add (self->board->organisations, (gpointer) honbu_text_intern (organisation));
  if ((query->organisation != NULL && g_strcmp0 (query->organisation, organisation) != 0)
      || (query->incomplete_only && missing == NULL) || (query->since != 0 && time < query->since)
      || (query->until != 0 && time > query->until))
    return TRUE;

  Found found = { honbu_record_copy (record), self->by_event ? time : record->reported };

  self->board->total += needs_records (query) ? 1 : 0;
  g_array_append_val (self->found, found);
  if (self->found->len >= 2 * HONBU_BOARD_MAX_ROWS)
    keep_newest (self->found);
  return TRUE;
}

static gboolean
gather (Gathering *self, GError **error)
{
  const HonbuBoardSection *section = self->section;
  HonbuFilter filter = self->query->filter;
  g_autoptr (HonbuShortlist) newest = honbu_shortlist_new (HONBU_BOARD_MAX_ROWS);
  g_autoptr (GArray) seqs = g_array_new (FALSE, FALSE, sizeof (gint64));

  self->newest = newest;
  self->seqs = seqs;
  filter.reports_only = TRUE;
  filter.mapped_only = FALSE;
  /* Zones come by the thousand, so only their own section lists them. */
  filter.hidden_themes = section->theme != NULL ? ~HONBU_THEME_BIT (section->theme)
                                                : HONBU_THEME_BIT (honbu_theme_get_zones ());
  filter.hidden_kinds = 0;

  for (guint i = 0; i < MAX (section->classes->len, 1); i++)
    {
      filter.klass = section->classes->len > 0 ? g_ptr_array_index (section->classes, i) : NULL;
      if (!honbu_store_each_pin (self->store, &filter, gather_pin_cb, self, error))
        return FALSE;
    }

  g_autoptr (GArray) shortlisted = honbu_shortlist_get_seqs (newest);

  if (!honbu_store_each_record_of (self->store, &filter,
                                   needs_records (self->query) ? seqs : shortlisted, gather_cb,
                                   self, error))
    return FALSE;

  keep_newest (self->found);
  for (guint i = 0; i < self->found->len; i++)
    g_ptr_array_add (self->records, g_array_index (self->found, Found, i).record);
  g_ptr_array_sort (self->board->organisations, compare_strings);
  return TRUE;
}

static void
add_row (Gathering *self, const HonbuRecord *record, guint depth)
{
  const HonbuBoardSection *section = self->section;
  HonbuBoardRow *row = g_new (HonbuBoardRow, 1);

  *row = (HonbuBoardRow){
    .id = g_strdup (record->id),
    .change = g_strdup (record->change),
    .style = record->klass->mapped ? honbu_record_get_style (record) : NULL,
    .depth = depth,
    .unread = honbu_board_tracks_reading (record->klass)
              && honbu_store_is_unread (self->store, record),
    .cells = g_new (HonbuBoardCell, section->n_columns),
    .n_cells = section->n_columns,
  };
  for (guint i = 0; i < section->n_columns; i++)
    row->cells[i] = honbu_board_cell_read (self->store, record, section->columns[i].source);
  g_ptr_array_add (self->board->rows, row);
}

/* A reply names its parent, and requested equipment its message. */
static const HonbuRecord *
find_parent (GHashTable *by_id, const HonbuRecord *record)
{
  const char *id = honbu_record_get (record, "parent");

  id = id != NULL ? id : honbu_record_get (record, "message");
  return id != NULL ? g_hash_table_lookup (by_id, id) : NULL;
}

static void /* NOLINTNEXTLINE(misc-no-recursion) */
add_thread (Gathering *self,
            GHashTable *replies,
            GHashTable *listed,
            const HonbuRecord *record,
            guint depth)
{
  if (depth > MAX_THREAD_DEPTH || !g_hash_table_add (listed, (gpointer) record))
    return;

  g_autoptr (GList) answers = g_list_sort (g_list_copy (g_hash_table_lookup (replies, record)),
                                           compare_oldest_event_first);

  add_row (self, record, depth);
  for (const GList *link = answers; link != NULL; link = link->next)
    add_thread (self, replies, listed, link->data, depth + 1);
}

/* The thread with the latest news comes first. */
static void
add_threads (Gathering *self)
{
  g_autoptr (GHashTable) by_id = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) replies = g_hash_table_new_full (NULL, NULL, NULL,
                                                          (GDestroyNotify) g_list_free);
  g_autoptr (GHashTable) listed = g_hash_table_new (NULL, NULL);
  HonbuRecord *const *records = (HonbuRecord *const *) self->records->pdata;

  for (guint i = 0; i < self->records->len; i++)
    g_hash_table_insert (by_id, records[i]->id, records[i]);

  for (guint i = 0; i < self->records->len; i++)
    {
      const HonbuRecord *parent = find_parent (by_id, records[i]);
      gpointer siblings = NULL;

      g_hash_table_steal_extended (replies, parent, NULL, &siblings);
      g_hash_table_insert (replies, (gpointer) parent, g_list_prepend (siblings, records[i]));
    }

  for (guint i = 0; i < self->records->len; i++)
    {
      const HonbuRecord *root = records[i];

      for (guint steps = 0; steps < MAX_THREAD_DEPTH && find_parent (by_id, root) != NULL; steps++)
        root = find_parent (by_id, root);

      add_thread (self, replies, listed, root, 0);
      add_thread (self, replies, listed, records[i], 0);
    }
}

static int
compare_cells (gconstpointer a, gconstpointer b)
{
  return honbu_board_cell_compare (a, b);
}

static gboolean
append_count_cb (gpointer cell, gpointer count, gpointer text)
{
  GString *summary = text;

  g_string_append_printf (summary, "%s%s %u", summary->len > 0 ? " · " : "",
                          ((const HonbuBoardCell *) cell)->text, GPOINTER_TO_UINT (count));
  return FALSE;
}

static char *
summarise (const HonbuBoard *board, const HonbuBoardSection *section)
{
  g_autoptr (GTree) counts = g_tree_new (compare_cells);
  g_autoptr (GString) summary = g_string_new (NULL);
  guint column = find_column (section, "@state");

  for (guint i = 0; column < section->n_columns && i < board->rows->len; i++)
    {
      HonbuBoardCell *cell = &((HonbuBoardRow *) board->rows->pdata[i])->cells[column];

      if (cell->text != NULL)
        g_tree_insert (counts, cell,
                       GUINT_TO_POINTER (GPOINTER_TO_UINT (g_tree_lookup (counts, cell)) + 1));
    }

  g_tree_foreach (counts, append_count_cb, summary);
  return summary->len > 0 ? g_strdup (summary->str) : NULL;
}

typedef struct
{
  HonbuStore *store;
  guint count;
} Unread;

static gboolean
count_unread_cb (const HonbuRecord *record, gpointer user_data)
{
  Unread *unread = user_data;

  unread->count += honbu_store_is_unread (unread->store, record) ? 1 : 0;
  return TRUE;
}

const HonbuBoardSection *
honbu_board_get_sections (guint *count)
{
  static GOnce once = G_ONCE_INIT;
  const Sections *all = g_once (&once, load_sections, NULL);

  *count = all->count;
  return all->sections;
}

gboolean
honbu_board_section_lists (const HonbuBoardSection *section, const HonbuClass *klass)
{
  for (guint i = 0; i < section->classes->len; i++)
    if (honbu_class_is_a (klass, g_ptr_array_index (section->classes, i)))
      return TRUE;
  return section->classes->len == 0 && !klass->ambient
         && (section->theme != NULL ? section->theme == klass->theme : !klass->theme->zones);
}

HonbuBoard *
honbu_board_new (HonbuStore *store,
                 const HonbuBoardSection *section,
                 const HonbuBoardQuery *query,
                 GError **error)
{
  g_autoptr (HonbuBoard) board = g_new0 (HonbuBoard, 1);
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (Found));
  g_autoptr (GPtrArray) records = g_ptr_array_new ();
  g_autoptr (GHashTable) organisations = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) kinds = g_hash_table_new (NULL, NULL);
  Gathering gathering = { store, section, query,
                          board, records, organisations,
                          kinds, found,   find_column (section, "@time") < section->n_columns };

  g_array_set_clear_func (found, found_clear);
  board->rows = g_ptr_array_new_with_free_func ((GDestroyNotify) honbu_board_row_free);
  board->organisations = g_ptr_array_new ();
  board->kinds = g_ptr_array_new ();
  if (!gather (&gathering, error))
    return NULL;

  if (section->threaded)
    add_threads (&gathering);
  for (guint i = 0; !section->threaded && i < records->len; i++)
    add_row (&gathering, g_ptr_array_index (records, i), 0);

  board->summary = summarise (board, section);
  return g_steal_pointer (&board);
}

void
honbu_board_free (HonbuBoard *self)
{
  g_ptr_array_unref (self->rows);
  g_ptr_array_unref (self->organisations);
  g_ptr_array_unref (self->kinds);
  g_free (self->summary);
  g_free (self);
}

void
honbu_board_row_free (HonbuBoardRow *row)
{
  if (row == NULL)
    return;

  for (guint i = 0; i < row->n_cells; i++)
    g_free (row->cells[i].text);
  g_free (row->cells);
  g_free (row->id);
  g_free (row->change);
  g_free (row);
}

int
honbu_board_cell_compare (const HonbuBoardCell *a, const HonbuBoardCell *b)
{
  if (a->text == NULL || b->text == NULL)
    return (a->text != NULL) - (b->text != NULL);
  if (isnan (a->number) != isnan (b->number))
    return isnan (a->number) ? 1 : -1;
  if (!isnan (a->number) && a->number != b->number)
    return a->number < b->number ? -1 : 1;
  int order = strcmp (a->text, b->text);

  return (order > 0) - (order < 0);
}

gboolean
honbu_board_tracks_reading (const HonbuClass *klass)
{
  return honbu_class_is_a (klass, honbu_dictionary_resolve ("mlit:Message"));
}

gboolean
honbu_board_count_unread (HonbuStore *store,
                          const HonbuFilter *filter,
                          guint *count,
                          GError **error)
{
  HonbuFilter messages = { .training = filter->training,
                           .disaster = filter->disaster,
                           .with_unassigned = TRUE,
                           .klass = honbu_dictionary_resolve ("mlit:Message") };
  Unread unread = { store };
  gboolean done = honbu_store_each_record (store, &messages, count_unread_cb, &unread, error);

  *count = unread.count;
  return done;
}
