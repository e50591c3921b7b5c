/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include "model/honbu-record.h"

/* The names that statements are made of. docs/rdf.md lists the namespaces. */

#define NS_RDF "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
#define NS_RDFS "http://www.w3.org/2000/01/rdf-schema#"
#define NS_XSD "http://www.w3.org/2001/XMLSchema#"
#define NS_OWL "http://www.w3.org/2002/07/owl#"
#define NS_DC "http://purl.org/dc/terms/"
#define NS_GEO "http://www.w3.org/2003/01/geo/wgs84_pos#"
#define NS_GSP "http://www.opengis.net/ont/geosparql#"
#define NS_SCHEMA "http://schema.org/"
#define NS_DBPEDIA "http://ja.dbpedia.org/resource/"

#define NS_PILOT "http://opendatafordisasters.jp/"
#define NS_JMR NS_PILOT "jmaxml1/"
#define NS_JMR_IB NS_JMR "ib/"
#define NS_JMR_EB NS_JMR "eb/"
#define NS_JMR_ADD NS_JMR "add/"
#define NS_JMR_METE NS_JMR "mete/"
#define NS_JMR_SEIS NS_JMR "seis/"
#define NS_JMR_VOLC NS_JMR "volc/"
#define NS_JMR_O NS_PILOT "jmr_o/"
#define NS_CAOR NS_PILOT "cao/caor/"
#define NS_CAOR_IS NS_CAOR "is/"
#define NS_EV NS_PILOT "evacuation/"
#define NS_HAZM NS_PILOT "hazm/"
#define NS_PLOW NS_PILOT "snowplow/"

#define NS_HONBU "urn:honbu:"
#define NS_RECORD NS_HONBU "record#"
#define NS_DICTIONARY NS_HONBU "dictionary:" /* then its prefix, and # */

#define RDF_TYPE NS_RDF "type"
#define RDFS_LABEL NS_RDFS "label"

#define HONBU_UCODE_PREFIX "urn:ucode:_00001C"

/* Where a record keeps the IRI by which another system knows it. */
#define HONBU_RDF_IRI_FIELD HONBU_EXTRA_PREFIX "rdf:about"

typedef struct
{
  const char *text; /* an IRI, a blank node's label after "_:", or a literal's lexical form */
  gboolean is_resource;
  const char *datatype; /* these two may be NULL */
  const char *language;
} HonbuTerm;

/* The pilot's kinds of ucode, and one for all else. */
typedef enum
{
  HONBU_UCODE_WEATHER = 0x1,
  HONBU_UCODE_PLOUGH = 0x2,
  HONBU_UCODE_SHELTER = 0x3,
  HONBU_UCODE_POWER = 0x6,
  HONBU_UCODE_GAS = 0x7,
  HONBU_UCODE_WATER = 0x8,
  HONBU_UCODE_FDMA = 0x9,
  HONBU_UCODE_TELEPHONE = 0xA,
  HONBU_UCODE_OTHER = 0xFF,
} HonbuUcodeKind;

/* The same wherever it is made from the same @owner and @part. */
char *honbu_ucode_derive (HonbuUcodeKind kind, const char *owner, const char *part);

/* The ucode of @record's @part, or with "" of the record itself. */
char *honbu_ucode_of_record (const HonbuRecord *record, const char *part);

/* What statements call @record: the IRI that it came with, or else its ucode. */
char *honbu_rdf_name_record (const HonbuRecord *record);

/* Whether @text is an absolute IRI that every syntax can hold as it is. */
gboolean honbu_rdf_is_iri (const char *text);

/* @space followed by @name, with what an IRI cannot hold percent-encoded. */
char *honbu_rdf_make_iri (const char *space, const char *name);

/* The pilot spelt each namespace in several ways. This gives the IRI in the one above. */
char *honbu_rdf_normalise (const char *iri);

/* What follows the last "/" or "#". */
const char *honbu_rdf_get_local_name (const char *iri);

/* The IRI of a class, or with a @path of one of its values. */
char *honbu_rdf_name_term (const HonbuClass *klass, const char *path_or_null);

/* The reverse: "mlit:Earthquake" or "mlit:segment.start". NULL for an IRI of no dictionary. */
char *honbu_rdf_read_term (const char *iri);

/* Pairs of a prefix and its namespace, and then NULL. */
const char *const *honbu_rdf_get_prefixes (void);
