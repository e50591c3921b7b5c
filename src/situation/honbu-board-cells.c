/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-board-cells.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/honbu-describe.h"
#include "model/honbu-text.h"
#include "store/honbu-records.h"

#define CELL_CHARS 120

static HonbuBoardCell
text_cell (char *owned_text)
{
  return (HonbuBoardCell){ owned_text, NAN };
}

static HonbuBoardCell
time_cell (HonbuTime time)
{
  return (HonbuBoardCell){ honbu_time_to_clock (time), (double) time };
}

static HonbuBoardCell
read_field (HonbuStore *store, const HonbuRecord *record, const char *name)
{
  const HonbuField *field = honbu_class_find_field (record->klass, name);
  const char *value = honbu_record_get (record, name);

  if (field == NULL || value == NULL)
    return text_cell (NULL);
  if (field->type == HONBU_FIELD_TIME)
    return time_cell (honbu_time_parse (value, HONBU_TIME_NONE));

  g_autofree char *text = honbu_board_describe_value (store, record, name);
  HonbuBoardCell cell = text_cell (honbu_text_shorten (g_strdelimit (text, "\n", ' '), CELL_CHARS));
  guint index = 0;

  if (field->type == HONBU_FIELD_INTEGER || field->type == HONBU_FIELD_NUMBER)
    cell.number = g_ascii_strtod (value, NULL);
  else if (field->codes != NULL
           && g_ptr_array_find ((GPtrArray *) field->codes, honbu_field_find_code (field, value),
                                &index))
    cell.number = index;
  return cell;
}

static HonbuBoardCell
read_state (HonbuStore *store, const HonbuRecord *record)
{
  const HonbuClass *klass = record->klass;
  const HonbuStyle *style = honbu_record_get_style (record);
  HonbuBoardCell cell = read_field (
      store, record,
      klass->roles[klass->roles[HONBU_ROLE_SEVERITY] != NULL ? HONBU_ROLE_SEVERITY
                                                             : HONBU_ROLE_STATUS]);

  if (cell.text == NULL && !g_str_equal (style->name, "unknown"))
    cell.text = g_strdup (style->label);
  if (klass->theme->n_styles > 1)
    cell.number = style->rank;
  return cell;
}

static HonbuBoardCell
read_occupancy (const HonbuRecord *record)
{
  const char *people = honbu_record_get_role (record, HONBU_ROLE_PEOPLE);
  const char *capacity = honbu_record_get_role (record, HONBU_ROLE_CAPACITY);
  double places = capacity != NULL ? g_ascii_strtod (capacity, NULL) : 0;

  if (people == NULL || places <= 0)
    return text_cell (NULL);

  double share = g_ascii_strtod (people, NULL) / places;

  return (HonbuBoardCell){ g_strdup_printf ("%.0f%%", share * 100), share };
}

/* The first of several sources, written "a|b", that the record has. */
static HonbuBoardCell
read_any_field (HonbuStore *store, const HonbuRecord *record, const char *source)
{
  g_auto (GStrv) names = g_strsplit (source, "|", -1);
  HonbuBoardCell cell = text_cell (NULL);

  for (GStrv name = names; *name != NULL && cell.text == NULL; name++)
    cell = read_field (store, record, *name);
  return cell;
}

HonbuBoardCell
honbu_board_cell_read (HonbuStore *store, const HonbuRecord *record, const char *source)
{
  static const struct
  {
    const char *source;
    HonbuRole role;
  } roles[] = { { "@place", HONBU_ROLE_PLACE },
                { "@people", HONBU_ROLE_PEOPLE },
                { "@capacity", HONBU_ROLE_CAPACITY } };

  for (gsize i = 0; i < G_N_ELEMENTS (roles); i++)
    if (g_str_equal (source, roles[i].source))
      return read_field (store, record, record->klass->roles[roles[i].role]);

  if (g_str_equal (source, "@title"))
    return text_cell (honbu_describe_title (record));
  if (g_str_equal (source, "@time"))
    return time_cell (honbu_record_get_time (record));
  if (g_str_equal (source, "@updated"))
    return time_cell (record->reported);
  if (g_str_equal (source, "@state"))
    return read_state (store, record);
  if (g_str_equal (source, "@organisation"))
    return text_cell (g_strdup (honbu_board_get_organisation (record)));
  if (g_str_equal (source, "@occupancy"))
    return read_occupancy (record);
  if (g_str_equal (source, "@kind"))
    return text_cell (g_strdup (record->klass->label));
  if (g_str_equal (source, "@missing"))
    return text_cell (honbu_describe_missing (record));
  return read_any_field (store, record, source);
}

char *
honbu_board_describe_value (HonbuStore *store, const HonbuRecord *record, const char *path)
{
  const HonbuField *field = honbu_class_find_field (record->klass, path);
  const char *value = honbu_record_get (record, path);

  if (value == NULL || field == NULL || field->type != HONBU_FIELD_REFERENCE)
    return value != NULL ? honbu_describe_part (record, path) : NULL;

  g_autoptr (HonbuRecord) target = honbu_store_get (store, value, NULL);

  return target != NULL ? honbu_describe_title (target)
                        : g_strdup (_("A record that is not here"));
}

const char *
honbu_board_get_organisation (const HonbuRecord *record)
{
  return honbu_record_get_role (record, HONBU_ROLE_ORGANISATION);
}
