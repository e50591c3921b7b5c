/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"
#include "model/honbu-xml.h"

/* The XML files of the three standards. docs/standards.md describes them. */

#define HONBU_NS_RECORD "urn:honbu:record:1"
#define HONBU_NS_GML "http://www.opengis.net/gml/3.2"
#define HONBU_NS_XLINK "http://www.w3.org/1999/xlink"
#define HONBU_NS_JPGIS "http://www.gsi.go.jp/GIS/jpgis/standardSchemas"

#define HONBU_STANDARD_MAX_BYTES ((gsize) 256 * 1024 * 1024)

/* Names in APPLIC messages. */
#define HONBU_APPLIC_MESSAGE_SUFFIX "登録メッセージ"
#define HONBU_APPLIC_RESULT_SUFFIX "参照結果メッセージ"
#define HONBU_APPLIC_RECEIPT_SUFFIX "登録結果メッセージ"
#define HONBU_APPLIC_QUERY_SUFFIX "参照メッセージ"
#define HONBU_APPLIC_UNIT "利用業務ユニット"
#define HONBU_APPLIC_OWN_UNIT "AB01"
#define HONBU_APPLIC_OUTCOME "結果情報"
#define HONBU_APPLIC_OUTCOME_TEXT "結果内容"
#define HONBU_APPLIC_RECEIVED "受領日時"

/* The specification gives no values for the outcome. */
#define HONBU_APPLIC_ACCEPTED "0"
#define HONBU_APPLIC_REFUSED "1"

typedef enum
{
  HONBU_ENCODING_JPGIS,
  HONBU_ENCODING_GML,
  HONBU_ENCODING_MESSAGES,
} HonbuEncoding;

typedef struct
{
  const char *prefix; /* of its dictionary */
  const char *root;
  HonbuEncoding encoding;
} HonbuStandard;

/* NULL if @prefix names none. */
const HonbuStandard *honbu_standard_find (const char *prefix);
const HonbuDictionary *honbu_standard_get_dictionary (const HonbuStandard *self);

/* Parses UTF-8 @text, whatever encoding it declares. */
xmlDoc *honbu_standard_parse (const char *text, guint *error_line, GError **error);
const HonbuStandard *honbu_standard_detect (const xmlDoc *document, GError **error);

/* The one of @fields that is written a second time after @field, or NULL. */
const HonbuField *honbu_standard_find_repeat (const GPtrArray *fields, const HonbuField *field);

/* Whether @field is a begin and an end, which the standards write with types of their own. */
gboolean honbu_standard_is_period (const HonbuField *field);
