/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "bulletins/honbu-intake.h"
#include "formats/honbu-import-rdf-private.h"
#include "formats/honbu-import-telegram.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-merge.h"
#include "model/honbu-text.h"
#include "rdf/honbu-rdf-record.h"
#include "rdf/honbu-rdf-syntax.h"
#include "rdf/honbu-rdf-telegram.h"
#include "store/honbu-records.h"
#include "store/honbu-telegrams.h"

#define MAX_VIEW_STEPS 4

typedef enum
{
  OUTCOME_UNCHANGED = 1,
  OUTCOME_UPDATED,
  OUTCOME_ADDED,
} Outcome;

/* A record is counted once, however many nodes speak of it. */
static void
count (HonbuRdfImport *self, const HonbuRecord *record, const HonbuRecord *before, gboolean changed)
{
  HonbuImportReport *report = self->source.report;
  guint *const counts[] = { NULL, &report->unchanged, &report->updated, &report->added };
  Outcome earlier = GPOINTER_TO_UINT (g_hash_table_lookup (self->outcomes, record->id));
  Outcome outcome = before == NULL || before->deleted ? OUTCOME_ADDED : OUTCOME_UPDATED;

  outcome = MAX (changed ? outcome : OUTCOME_UNCHANGED, earlier);
  if (earlier != 0)
    (*counts[earlier])--;
  else if (record->klass->mapped && !g_str_equal (honbu_record_get_style (record)->name, "lifted"))
    honbu_import_report_place (report, record, before);
  (*counts[outcome])++;
  g_hash_table_insert (self->outcomes, g_strdup (record->id), GUINT_TO_POINTER (outcome));
}

static gboolean
save (HonbuRdfImport *self,
      HonbuRecord *record,
      const HonbuRecord *base,
      const HonbuRecord *current,
      HonbuNode *node,
      GError **error)
{
  HonbuRdfLedger *ledger = self->ledger;
  g_autoptr (GError) cause = NULL;

  if (current != NULL
      && (current->training != record->training
          || !honbu_class_is_a (current->klass, record->klass)))
    g_set_error (&cause, HONBU_ERROR, HONBU_ERROR_INVALID,
                 _("Its id is that of another kind of record"));
  if (cause != NULL || !honbu_record_check_size (record, &cause))
    {
      honbu_rdf_import_reject (self, node, cause->message);
      return TRUE;
    }

  node->claimed = TRUE;
  g_free (node->alias);
  node->alias = honbu_rdf_name_record (record);
  honbu_text_replace (&node->record, record->id);
  if (ledger->author != NULL)
    honbu_text_replace (&record->author, ledger->author);
  if (ledger->check != NULL && (base == NULL || !honbu_record_says_same (record, base))
      && !ledger->check (record, current, ledger->user_data, error))
    return FALSE;

  gboolean changed = base == NULL
                     || !(honbu_record_says_same (record, base)
                          || honbu_record_says_same (record, current));

  g_hash_table_add (ledger->named, g_strdup (record->id));
  if (changed && (current == NULL || current->deleted))
    g_hash_table_add (ledger->added, g_strdup (record->id));
  count (self, record, current, changed);
  return !changed || honbu_store_save (self->source.store, record, error);
}

static gboolean
find_base (HonbuStore *store, const char *id, HonbuRecord **base, GError **error)
{
  return honbu_store_find_last_from (store, id, HONBU_CHANNEL_IMPORT, base, error)
         && (*base != NULL || honbu_store_find (store, id, base, error));
}

HonbuRecord *
honbu_rdf_import_begin (HonbuRdfImport *self,
                        const char *class_name,
                        const char *id,
                        GError **error)
{
  HonbuRecord *record = NULL;

  if (!find_base (self->source.store, id, &record, error))
    return NULL;
  if (record == NULL)
    {
      record = honbu_record_new (honbu_dictionary_resolve (class_name),
                                 self->source.options->training);
      honbu_text_replace (&record->id, id);
      record->reported = 0;
      if (!record->klass->lasting)
        record->disaster = honbu_source_choose_disaster (&self->source, NULL);
    }
  record->deleted &= record->channel != HONBU_CHANNEL_IMPORT;
  return record;
}

char *
honbu_rdf_import_identify (const HonbuRdfImport *self, const HonbuNode *node, const char *words)
{
  return honbu_id_derive ("rdf", self->source.options->training,
                          honbu_node_is_blank (node) ? words : node->name);
}

gboolean
honbu_rdf_import_save (HonbuRdfImport *self,
                       HonbuRecord *record,
                       HonbuNode *node,
                       HonbuTime as_of,
                       GError **error)
{
  g_autoptr (HonbuRecord) base = NULL;
  g_autoptr (HonbuRecord) current = NULL;
  g_autofree char *name = honbu_rdf_name_record (record);

  if (!find_base (self->source.store, record->id, &base, error)
      || !honbu_store_find (self->source.store, record->id, &current, error))
    return FALSE;
  /* A file that is read again undoes no deletion, but someone who posts a thing means it. */
  if (self->ledger->author != NULL && current != NULL && current->deleted)
    {
      record->deleted = FALSE;
      honbu_text_replace (&record->change, current->change);
      g_clear_pointer (&base, honbu_record_free);
      base = honbu_record_copy (current);
    }
  if (!honbu_node_is_blank (node) && !g_str_equal (name, node->name)
      && honbu_record_get (record, HONBU_RDF_IRI_FIELD) == NULL)
    honbu_record_put (record, HONBU_RDF_IRI_FIELD, node->name);
  honbu_record_stamp (record, HONBU_CHANNEL_IMPORT, self->source.file_name);
  if (as_of > 0)
    record->reported = MAX (MIN (as_of, record->reported), base != NULL ? base->reported : 0);
  return save (self, record, base, current, node, error);
}

void
honbu_rdf_import_reject (const HonbuRdfImport *self, const HonbuNode *node, const char *cause)
{
  const char *label = honbu_node_take_text ((HonbuNode *) node, RDFS_LABEL);
  g_autofree char *name = g_strjoin (" / ", self->source.file_name,
                                     label != NULL ? label : node->name, NULL);

  honbu_import_report_reject (self->source.report, name, 0, cause);
}

static void
note_astray (const HonbuRdfImport *self, const HonbuNode *node, const GError *cause)
{
  g_autofree char *name = g_strjoin (" / ", self->source.file_name, node->name, NULL);

  if (cause != NULL)
    honbu_import_report_note (self->source.report, name, 0,
                              _("Kept without its coordinates"), cause->message);
}

void
honbu_rdf_import_place (const HonbuRdfImport *self, HonbuRecord *record, HonbuNode *node)
{
  g_autoptr (GError) astray = NULL;
  g_autoptr (HonbuGeometry) geometry = honbu_node_take_geometry (node, &astray);

  note_astray (self, node, astray);
  if (geometry != NULL)
    honbu_record_place (record, geometry, HONBU_PLACEMENT_COORDINATES, 0);
}

static gboolean
check_drill (const HonbuRdfImport *self, gboolean is_drill, GError **error)
{
  return !is_drill || self->source.options->training
         || honbu_fail (
             error, HONBU_ERROR_INVALID,
             _("It holds drill records, which never mix with real ones. Import it in drill mode (--training)"));
}

/* Real records that are taken into a drill are other records, which refer to each other. */
static void
make_drill (HonbuRecord *record)
{
  g_autofree char *id = record->id;

  record->training = TRUE;
  record->id = honbu_id_derive ("rdf", TRUE, id);
  for (guint i = 0; i < record->values->len; i++)
    {
      HonbuValue *value = &g_array_index (record->values, HonbuValue, i);
      const HonbuField *field = honbu_class_find_field (record->klass, value->name);

      if (field != NULL && field->type == HONBU_FIELD_REFERENCE)
        {
          g_autofree char *target = value->text;

          value->text = honbu_id_derive ("rdf", TRUE, target);
        }
    }
}

/* Someone else's node, in the terms of a dictionary. */
static gboolean
save_stranger (HonbuRdfImport *self, HonbuRecord *said, HonbuNode *node, GError **error)
{
  g_autoptr (GString) words = g_string_new (said->klass->name);
  const char *title = said->klass->roles[HONBU_ROLE_TITLE];

  if (title != NULL && honbu_record_get (said, title) == NULL && honbu_node_has (node, RDFS_LABEL))
    honbu_record_set_or_keep (said, title, honbu_node_take_text (node, RDFS_LABEL));
  FOR_EACH_ARC (arc, node)
    g_string_append_printf (words, "\n%s", arc->target == NULL ? arc->object.text : "");

  g_autofree char *id = honbu_rdf_import_identify (self, node, words->str);
  g_autoptr (HonbuRecord) base = honbu_rdf_import_begin (self, said->klass->name, id, error);

  if (base == NULL)
    return FALSE;
  said->id = g_steal_pointer (&id);
  said->training = base->training;
  said->change = g_strdup (base->change);
  if (said->disaster == NULL)
    said->disaster = g_strdup (base->disaster);
  honbu_record_attach_all (said, base);
  return honbu_rdf_import_save (self, said, node, said->reported, error);
}

/* An export may leave them out. */
static void
keep_personal_values (HonbuRecord *said, const HonbuRecord *known)
{
  said->withheld = TRUE;
  honbu_record_keep_personal_values (said, known);
  said->withheld = FALSE;
}

static guint
count_differences (const HonbuRecord *said, const HonbuRecord *version)
{
  g_autoptr (HonbuRecord) whole = honbu_record_copy (said);

  keep_personal_values (whole, version);

  g_autoptr (GPtrArray) parts = honbu_merge_diff (whole, version);

  return parts->len;
}

/* RDF does not say which version @said was made from. It is taken to be the one most like it, from
 * the last import on. Of equals the import is chosen, so that a doubt becomes a conflict. */
static const HonbuRecord *
guess_base (const GPtrArray *history, const HonbuRecord *said, const HonbuRecord *current)
{
  const HonbuRecord *base = current;
  guint fewest = count_differences (said, current);

  for (guint i = history->len; i-- > 0 && fewest > 0;)
    {
      const HonbuRecord *version = g_ptr_array_index (history, i);
      gboolean imported = version->channel == HONBU_CHANNEL_IMPORT;
      guint differences = count_differences (said, version);

      /* What says the same as an old version and is newer than all has been changed back. */
      if (imported
              ? differences <= fewest
              : differences < fewest && (differences > 0 || said->reported <= current->reported))
        {
          base = version;
          fewest = differences;
        }
      if (imported)
        break;
    }
  return base;
}

static gboolean
save_own (HonbuRdfImport *self, HonbuRecord *said, HonbuNode *node, GError **error)
{
  g_autoptr (HonbuRecord) current = NULL;
  HonbuTime reported = said->reported;

  if (self->source.options->training && !said->training)
    make_drill (said);
  if (!honbu_store_find (self->source.store, said->id, &current, error))
    return FALSE;
  honbu_record_stamp (said, HONBU_CHANNEL_IMPORT, self->source.file_name);
  said->reported = reported > 0 ? reported : said->reported;
  if (current == NULL)
    return save (self, said, NULL, NULL, node, error);

  g_autoptr (GPtrArray) history = honbu_store_get_history (self->source.store, said->id, error);

  if (history == NULL)
    return FALSE;

  const HonbuRecord *base = guess_base (history, said, current);

  /* Times are written to the second. An import may bring back what an import took away. */
  if (current->training == said->training && said->reported <= base->reported - HONBU_TIME_SECOND
      && !(base->deleted && base->channel == HONBU_CHANNEL_IMPORT))
    {
      g_hash_table_add (self->ledger->named, g_strdup (said->id));
      count (self, current, current, FALSE);
      return TRUE;
    }
  said->reported = MAX (said->reported, base->reported);
  said->change = g_strdup (base->change);
  honbu_record_attach_all (said, base);
  keep_personal_values (said, base);
  return save (self, said, base, current, node, error);
}

static gboolean
read_record (HonbuRdfImport *self, HonbuNode *node, GError **error)
{
  const HonbuClass *klass = honbu_rdf_get_class (node);
  g_autoptr (GError) astray = NULL;

  if (klass == NULL || node->claimed)
    return TRUE;

  g_autoptr (HonbuRecord) said = honbu_rdf_take_record (node, klass, &astray);

  honbu_node_take_all (node);
  node->is_own = said->id != NULL || klass->internal || klass->personal
                 || honbu_record_has_personal_data (said);
  note_astray (self, node, astray);
  if (!check_drill (self, said->training, error))
    return FALSE;
  if (!klass->internal && !klass->abstract)
    return (said->id != NULL ? save_own : save_stranger) (self, said, node, error);
  /* A telegram whose XML had not reached its writer is no fault of the file. */
  if (!g_str_equal (klass->name, HONBU_TELEGRAM_CLASS))
    honbu_rdf_import_reject (self, node, _("Records of its class cannot be imported"));
  return TRUE;
}

static void
event_cb (const HonbuRecord *before, const HonbuRecord *after, gpointer user_data)
{
  HonbuRdfImport *self = user_data;

  if (after == NULL)
    return;
  count (self, after, after->deleted ? after : before,
         before == NULL || before->version != after->version);

  /* What Honbu has written of the event in the pilot's terms is no second event. */
  g_autofree char *name = honbu_rdf_name_record (after);
  HonbuNode *node = g_hash_table_lookup (self->graph->nodes_by_name, name);

  if (node != NULL && honbu_rdf_get_class (node) == NULL)
    {
      honbu_node_take_all (node);
      node->is_own = TRUE;
    }
}

/* With the elements of the telegram that it is. */
static void
mark_own (HonbuNode *report)
{
  g_autoptr (GPtrArray) nodes = g_ptr_array_new ();

  report->is_own = TRUE;
  g_ptr_array_add (nodes, report);
  for (guint i = 0; i < nodes->len; i++)
    FOR_EACH_ARC (arc, (HonbuNode *) nodes->pdata[i])
      if (arc->target != NULL && arc->target->claimed && !arc->target->is_own)
        {
          arc->target->is_own = TRUE;
          g_ptr_array_add (nodes, arc->target);
        }
}

static gboolean
read_telegrams (HonbuRdfImport *self, GError **error)
{
  const HonbuSource *source = &self->source;
  g_autoptr (HonbuIntake) intake = honbu_intake_new (source->store);

  for (guint i = 0; i < self->graph->nodes->len; i++)
    {
      HonbuNode *node = g_ptr_array_index (self->graph->nodes, i);

      if (node->claimed || !honbu_rdf_is_telegram (node))
        continue;

      const char *original = honbu_node_take_text (node, NS_RECORD "xml");
      /* A posting is known to have given a telegram by being its source. */
      const char *file_name = original != NULL || self->ledger->author == NULL
                                  ? honbu_node_take_text (node, NS_DC "source")
                                  : NULL;
      g_autofree char *name = honbu_text_clean (file_name != NULL ? file_name : source->file_name);
      g_autofree char *rebuilt = honbu_rdf_take_telegram (node);
      g_autoptr (GError) cause = NULL;

      if (original != NULL)
        mark_own (node);
      if (!check_drill (self, honbu_node_has (node, NS_RECORD "training"), error))
        return FALSE;
      if (honbu_import_telegram (intake, original != NULL ? original : rebuilt,
                                 name != NULL ? name : source->file_name, source->options,
                                 source->report, &cause))
        continue;
      if (g_error_matches (cause, HONBU_ERROR, HONBU_ERROR_STORAGE))
        return honbu_fail (error, HONBU_ERROR_STORAGE, "%s", cause->message);
      honbu_rdf_import_reject (self, node, cause->message);
    }
  return honbu_intake_finish (intake, event_cb, self, error);
}

static gboolean
read_all (HonbuRdfImport *self, HonbuRdfReader *reader, GError **error)
{
  for (guint i = 0; i < self->graph->nodes->len; i++)
    if (!reader (self, self->graph->nodes->pdata[i], error))
      return FALSE;
  return TRUE;
}

static gboolean
is_view (const HonbuNode *node)
{
  return !node->claimed && g_str_has_prefix (node->name, HONBU_UCODE_PREFIX);
}

/* What Honbu says of a record in the pilot's terms has been read already in its own. Those nodes
 * are the ones with its ucodes that hang together with the record. */
static void
claim_own_views (const HonbuGraph *graph)
{
  for (guint step = 0; step < MAX_VIEW_STEPS; step++)
    {
      for (guint i = 0; i < graph->nodes->len; i++)
        {
          HonbuNode *node = g_ptr_array_index (graph->nodes, i);

          FOR_EACH_ARC (arc, node)
            {
              HonbuNode *view = node->is_own ? arc->target : node;

              if (arc->target == NULL || arc->target->is_own == node->is_own || !is_view (view))
                continue;
              honbu_node_take_all (view);
              view->is_own = TRUE;
            }
        }
    }
}

static gboolean
read_graph (HonbuRdfImport *self, GError **error)
{
  static HonbuRdfReader *const readers[] = {
    honbu_rdf_read_shelter,   honbu_rdf_read_hazard_map, honbu_rdf_read_station,
    honbu_rdf_read_catchment, honbu_rdf_read_figures,    honbu_rdf_read_outline,
  };

  if (!read_telegrams (self, error) || !read_all (self, read_record, error)
      || !read_all (self, honbu_rdf_read_position, error))
    return FALSE;
  claim_own_views (self->graph);
  for (gsize i = 0; i < G_N_ELEMENTS (readers); i++)
    if (!read_all (self, readers[i], error))
      return FALSE;
  return honbu_rdf_read_statuses (self, error) && honbu_rdf_save_tracks (self, error)
         && honbu_states_finish (self->source.states, error);
}

static GHashTable *
new_tracks (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, (GDestroyNotify) g_array_unref);
}

gboolean
honbu_import_graph (HonbuStore *store,
                    HonbuGraph *graph,
                    const char *name,
                    const HonbuImportOptions *options,
                    HonbuImportReport *report,
                    HonbuRdfLedger *ledger,
                    GError **error)
{
  g_autoptr (HonbuStates) states = honbu_states_new (store, report);
  g_autoptr (HonbuDistricts) districts = honbu_districts_new (store);
  g_autoptr (GHashTable) drills = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) outcomes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) fixes = new_tracks ();
  g_autoptr (GHashTable) own_fixes = new_tracks ();
  HonbuSource source = { store, options, report, states, districts, drills, name };
  HonbuRdfImport self = { source, graph, ledger, outcomes, NULL, fixes, own_fixes };
  gboolean done = read_graph (&self, error);

  g_clear_pointer (&self.shelters, g_hash_table_unref);
  report->document = "RDF";
  return done;
}

gboolean
honbu_import_rdf (HonbuStore *store,
                  const char *text,
                  const char *file_name,
                  const HonbuImportOptions *options,
                  HonbuImportReport *report,
                  GError **error)
{
  g_autoptr (HonbuGraph) graph = honbu_graph_new ();
  g_auto (HonbuRdfLedger) ledger;
  guint n_claimed = 0;
  guint n_left = 0;

  honbu_rdf_ledger_init (&ledger);
  if (!honbu_rdf_parse (text, &graph->statements, error)
      || !honbu_import_graph (store, graph, file_name, options, report, &ledger, error))
    return FALSE;
  for (guint i = 0; i < graph->nodes->len; i++)
    {
      const HonbuNode *node = g_ptr_array_index (graph->nodes, i);

      n_claimed += node->claimed ? 1 : 0;
      n_left += node->claimed ? 0 : node->arcs->len;
    }
  if (n_claimed == 0 && n_left > 0 && report->rejected == 0)
    return honbu_fail (error, HONBU_ERROR_UNSUPPORTED,
                       _("It says nothing in the open-data pilot’s vocabularies or in Honbu’s"));

  g_autofree char *cause = g_strdup_printf (_("Statements that describe no record: %u"), n_left);

  if (n_left > 0)
    honbu_import_report_note (report, file_name, 0, _("Passed over"), cause);
  return TRUE;
}
