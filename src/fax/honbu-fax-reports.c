/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "fax/honbu-fax-reports.h"

#include <glib/gi18n.h>

#include "fax/honbu-fax-inbox.h"
#include "model/honbu-error.h"
#include "model/honbu-id.h"
#include "model/honbu-text.h"
#include "place/honbu-gazetteer.h"
#include "place/honbu-placing.h"
#include "store/honbu-records.h"

#define DAMAGE_CLASS "mlit:FacilityDamages"
#define NO_RESTRICTION "0"

/* The kinds that are no damage. */
static const struct
{
  const char *kind;
  const char *klass;
} kinds[] = { { "restriction", "mlit:TrafficRestriction" }, { "shelter", "honbu:Shelter" } };

static const char *
choose_class (const HonbuRecord *fax)
{
  const HonbuSheetBox *kind = honbu_fax_get_answer (fax, "kind");

  for (gsize i = 0; kind != NULL && i < G_N_ELEMENTS (kinds); i++)
    if (g_str_equal (kind->value, kinds[i].kind))
      return kinds[i].klass;
  return DAMAGE_CLASS;
}

static gboolean
fill_field (HonbuRecord *report, const char *field, const char *value)
{
  return honbu_class_find_field (report->klass, field) != NULL
         && honbu_record_set (report, field, value, NULL);
}

/* Whether @report now says all that the tick does. */
static gboolean
apply_tick (HonbuRecord *report, const HonbuSheetBox *box)
{
  const char *field = box->field->name;

  if (g_str_equal (field, "kind"))
    {
      for (gsize i = 0; i < G_N_ELEMENTS (kinds); i++)
        if (g_str_equal (box->value, kinds[i].kind))
          return g_str_equal (report->klass->name, kinds[i].klass);
      return g_str_equal (report->klass->name, DAMAGE_CLASS)
             && fill_field (report, "name", honbu_sheet_translate (box->label));
    }
  if (g_str_equal (field, "restriction"))
    fill_field (report, "traffic", g_str_equal (box->value, NO_RESTRICTION) ? "false" : "true");
  return (!g_str_equal (field, "scale") || g_str_equal (report->klass->name, DAMAGE_CLASS))
         && fill_field (report, field, box->value);
}

/* A tick that has no field of its own goes into the report's text. */
static void
apply_ticks (HonbuRecord *report, const HonbuRecord *fax)
{
  g_autoptr (GString) rest = g_string_new (NULL);

  for (const HonbuSheetBox *box = honbu_sheet_boxes; box < honbu_sheet_boxes + HONBU_SHEET_N_BOXES;
       box++)
    if (honbu_fax_has_tick (fax, box)
        && (box != honbu_fax_get_answer (fax, box->field->name) || !apply_tick (report, box)))
      g_string_append_printf (rest, "%s%s: %s", rest->len > 0 ? " / " : "",
                              honbu_sheet_translate (box->field->label),
                              honbu_sheet_translate (box->label));

  const char *summary = report->klass->roles[HONBU_ROLE_SUMMARY];

  if (rest->len > 0 && !fill_field (report, "notes", rest->str) && summary != NULL)
    fill_field (report, summary, rest->str);
}

static HonbuGeometry *
locate_mark (const HonbuMark *mark,
             const HonbuPage *page,
             const HonbuRegistration *registration,
             GError **error)
{
  g_auto (HonbuGeometryBuilder) builder = { 0 };

  honbu_geometry_builder_init (&builder);
  honbu_geometry_builder_begin_path (&builder, FALSE);
  for (guint i = 0; i < mark->points->len; i++)
    {
      HonbuPoint pixel = g_array_index (mark->points, HonbuPoint, i);

      if (!honbu_page_contains (page, pixel))
        return honbu_fail_null (error, HONBU_ERROR_INVALID,
                                _("The point %g, %g is not on the page"), pixel.x, pixel.y);
      honbu_geometry_builder_add (&builder, honbu_registration_locate (registration, page, pixel));
    }
  return honbu_geometry_builder_end (&builder, mark->shape, error);
}

static HonbuRecord *
add_proposal (GPtrArray *proposals, const HonbuRecord *fax, const char *key)
{
  HonbuRecord *report = honbu_fax_start_report (fax, NULL);

  g_free (report->id);
  report->id = honbu_id_derive ("mark", fax->training, key);
  g_ptr_array_add (proposals, report);
  return report;
}

static void
fill_address (HonbuStore *store, HonbuRecord *report)
{
  const char *const *roles = report->klass->roles;
  const char *field = roles[HONBU_ROLE_ADDRESS] != NULL ? roles[HONBU_ROLE_ADDRESS]
                                                        : roles[HONBU_ROLE_PLACE];
  g_autoptr (HonbuPlace) place = report->geometry != NULL && field != NULL
                                     ? honbu_gazetteer_find_address (
                                         store, honbu_geometry_get_anchor (report->geometry))
                                     : NULL;

  if (place != NULL)
    fill_field (report, field, place->name);
}

/* All that @first says but where it is. */
static HonbuRecord *
follow (HonbuStore *store, const HonbuRecord *first, const HonbuRecord *proposal)
{
  HonbuRecord *report = honbu_record_new (first->klass, first->training);

  honbu_text_replace (&report->id, proposal->id);
  honbu_text_replace (&report->disaster, first->disaster);
  for (guint i = 0; i < first->values->len; i++)
    {
      const HonbuValue *value = &g_array_index (first->values, HonbuValue, i);

      if (!honbu_placing_reads_field (first->klass, value->name)
          || g_strcmp0 (value->name, first->klass->roles[HONBU_ROLE_TITLE]) == 0)
        honbu_record_put (report, value->name, value->text);
    }
  honbu_record_attach_all (report, proposal);
  honbu_record_stamp (report, proposal->channel, proposal->source);
  honbu_record_place (report, proposal->geometry, proposal->placement, proposal->precision_m);
  fill_address (store, report);
  return report;
}

/* A record that was deleted comes back only if its page has been reopened. */
static gboolean
save_once (HonbuStore *store, const char *fax_id, HonbuRecord *report, GError **error)
{
  g_autoptr (HonbuRecord) fax = honbu_store_get (store, fax_id, error);
  g_autoptr (HonbuRecord) existing = NULL;

  if (fax == NULL || !honbu_store_find (store, report->id, &existing, error))
    return FALSE;
  if (existing != NULL && (!existing->deleted || honbu_fax_is_done (fax)))
    return TRUE;

  if (existing != NULL)
    honbu_text_replace (&report->change, existing->change);
  return honbu_store_save (store, report, error);
}

GPtrArray *
honbu_fax_locate_marks (const HonbuRecord *fax,
                        const HonbuPage *page,
                        const HonbuRegistration *registration,
                        GError **error)
{
  g_autoptr (GPtrArray) located = g_ptr_array_new_with_free_func (
      (GDestroyNotify) honbu_geometry_unref);
  g_autoptr (GArray) marks = honbu_fax_get_marks (fax);

  for (guint i = 0; i < marks->len; i++)
    {
      HonbuGeometry *geometry = locate_mark (&g_array_index (marks, HonbuMark, i), page,
                                             registration, error);

      if (geometry == NULL)
        return NULL;
      g_ptr_array_add (located, geometry);
    }
  return g_steal_pointer (&located);
}

HonbuRecord *
honbu_fax_start_report (const HonbuRecord *fax, const HonbuClass *klass_or_null)
{
  HonbuRecord *report = honbu_record_new (
      klass_or_null != NULL ? klass_or_null : honbu_dictionary_resolve (choose_class (fax)),
      fax->training);

  honbu_record_attach_all (report, fax);
  honbu_record_stamp (report, HONBU_CHANNEL_FAX, honbu_record_get (fax, "name"));
  apply_ticks (report, fax);
  return report;
}

GPtrArray *
honbu_fax_propose (HonbuStore *store, const HonbuRecord *fax, const HonbuPage *page, GError **error)
{
  g_autoptr (GPtrArray) proposals = honbu_record_array_new ();
  g_autoptr (GArray) marks = honbu_fax_get_marks (fax);
  g_autoptr (GPtrArray) located = NULL;
  HonbuRegistration registration;

  if (honbu_fax_is_stray_drill (fax))
    return g_steal_pointer (&proposals);

  if (marks->len > 0 && honbu_fax_register (fax, page, &registration, NULL))
    {
      located = honbu_fax_locate_marks (fax, page, &registration, error);
      if (located == NULL)
        return NULL;
    }
  else if (fax->geometry != NULL || honbu_record_get (fax, "ticks") != NULL)
    honbu_record_place (add_proposal (proposals, fax, fax->id), fax->geometry, fax->placement,
                        fax->precision_m);

  for (guint i = 0; located != NULL && i < located->len; i++)
    {
      HonbuPoint start = g_array_index (g_array_index (marks, HonbuMark, i).points, HonbuPoint, 0);
      g_autofree char *key = g_strdup_printf ("%s %.0f %.0f", fax->id, start.x * 10, start.y * 10);

      honbu_record_place (add_proposal (proposals, fax, key), g_ptr_array_index (located, i),
                          HONBU_PLACEMENT_FAX, registration.precision_m);
    }
  for (guint i = 0; i < proposals->len; i++)
    fill_address (store, g_ptr_array_index (proposals, i));
  return g_steal_pointer (&proposals);
}

GStrv
honbu_fax_accept (HonbuStore *store,
                  const HonbuRecord *fax,
                  const HonbuPage *page,
                  const HonbuRecord *first_or_null,
                  GError **error)
{
  g_autoptr (GPtrArray) reports = honbu_fax_propose (store, fax, page, error);

  if (reports == NULL)
    return NULL;
  if (reports->len == 0 && first_or_null == NULL)
    return honbu_fail_null (error, HONBU_ERROR_INVALID, "%s",
                            honbu_fax_is_stray_drill (fax)
                            ? _("The sheet was printed for a drill, and makes no real records")
                            : _("The page has no marks to make records of"));

  g_autoptr (HonbuTxn) txn = honbu_store_begin (store, error);
  g_autoptr (GStrvBuilder) ids = g_strv_builder_new ();
  g_autoptr (HonbuRecord) handled = honbu_record_copy (fax);

  for (guint i = 0; txn != NULL && i < MAX (reports->len, 1); i++)
    {
      g_autoptr (HonbuRecord) report = NULL;

      if (first_or_null == NULL)
        report = honbu_record_copy (g_ptr_array_index (reports, i));
      else
        report = i == 0 ? honbu_record_copy (first_or_null)
                        : follow (store, first_or_null, g_ptr_array_index (reports, i));
      if (!save_once (store, fax->id, report, error))
        return NULL;
      g_strv_builder_add (ids, report->id);
    }

  honbu_fax_set_done (handled, TRUE);
  return txn != NULL && honbu_fax_update (store, handled, error) && honbu_txn_commit (txn, error)
             ? g_strv_builder_end (ids)
             : NULL;
}
