/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

/* Where the SQL of the two stores differs. Everything else is written in what both understand:
 *
 * - A comparison is no number, nor a number a truth: write "local = 0", and CASE.
 * - Write coalesce, IS DISTINCT FROM and ON CONFLICT; name each subquery; quote "user".
 * - Arguments are ? or ?N, and have the type that they are given.
 * - PostgreSQL is taught instr(), unary + on text, and json_each() with the columns key and value,
 *   which are text there. */

/* To SQLite the second wording is a comment, so choosing costs it nothing. */
#define EITHER_OPEN "/*(*/"
#define EITHER_MIDDLE "/*|"
#define EITHER_CLOSE ")*/"
#define EITHER(sqlite, postgres) EITHER_OPEN sqlite EITHER_MIDDLE postgres EITHER_CLOSE

/* Advice to SQLite's planner. The join needs its ON or USING. */
#define THEN_JOIN " " EITHER ("CROSS", "") " JOIN "
#define INDEXED_BY(index) " " EITHER ("INDEXED BY " index, "") " "

#define GREATEST EITHER ("max", "greatest")
#define NO_LIMIT EITHER ("-1", "ALL")
#define BIT_AT(place) "(1 << CAST (" place " AS INTEGER))"

/* The members of a JSON array of integers, for IN. */
#define NUMBERS_IN(json) "(SELECT CAST (value AS BIGINT) FROM json_each (" json "))"
#define JSON_MEMBER(json, name) "(" json EITHER ("", "::json") " ->> '" name "')"

/* For the steps of the schema that both stores take. */
#define TYPE_INTEGER EITHER ("INTEGER", "bigint")
#define TYPE_REAL EITHER ("REAL", "double precision")
#define TYPE_TEXT EITHER ("TEXT", "text COLLATE \"C\"")
#define TYPE_BLOB EITHER ("BLOB", "bytea")
#define STRICT_TABLE EITHER ("STRICT", "")
