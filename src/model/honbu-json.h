/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <json-glib/json-glib.h>

#include "model/honbu-time.h"

/* Parses a JSON file built into the program. These are checked by the tests, so failure aborts. */
JsonNode *honbu_json_load_resource (const char *path);

/* Parses a file of the user's, which must hold an object. */
JsonNode *honbu_json_parse_object (const char *text, GError **error);

/* Member look-ups that give NULL, 0 or FALSE when @object is NULL, or the member is absent or of
 * another type. */
gboolean honbu_json_has (JsonObject *object, const char *name);
gint64 honbu_json_get_integer (JsonObject *object, const char *name, gint64 fallback);
JsonObject *honbu_json_get_object (JsonObject *object, const char *name);
const char *honbu_json_get_string (JsonObject *object, const char *name);
gboolean honbu_json_get_boolean (JsonObject *object, const char *name);
guint honbu_json_count (JsonObject *object, const char *array_name);

/* Element @index of the member @array_name. */
JsonObject *honbu_json_get_object_at (JsonObject *object, const char *array_name, guint index);
const char *honbu_json_get_string_at (JsonObject *object, const char *array_name, guint index);

/* The user's language from the member "label": {"ja": …, "en": …}, interned. */
const char *honbu_json_get_label (JsonObject *object);

/* Reads the next name or string of a flat object or array that Honbu wrote, and moves @cursor past
 * it. NULL if something else comes next, such as the closing bracket. */
char *honbu_json_read_text (const char **cursor);

/* Output is appended to a string, since a tree of a million records would not fit in memory.
 * Each call writes the comma it needs. @name is NULL for an element of an array. */
void honbu_json_open (GString *json, const char *name, char bracket);
void honbu_json_close (GString *json, char bracket);
void honbu_json_add_string (GString *json, const char *name, const char *text_or_null);
void honbu_json_add_number (GString *json, const char *name, double number);
void honbu_json_add_boolean (GString *json, const char *name, gboolean value);
void honbu_json_add_time (GString *json, const char *name, HonbuTime time_or_none);
void honbu_json_add_literal (GString *json, const char *name, const char *literal);
