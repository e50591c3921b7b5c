/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "situation/honbu-handover.h"

#include <glib/gi18n.h>

#include "model/honbu-describe.h"
#include "situation/honbu-trends.h"
#include "store/honbu-moments.h"
#include "store/honbu-shortlist.h"

static void
change_clear (gpointer data)
{
  HonbuChange *change = data;

  g_free (change->id);
  g_free (change->title);
  g_free (change->detail);
}

static GArray *
changes_new (void)
{
  GArray *changes = g_array_new (FALSE, FALSE, sizeof (HonbuChange));

  g_array_set_clear_func (changes, change_clear);
  return changes;
}

/* A hazard map's thousands of zones must not push out the night's reports. */
static gboolean
add_candidate_cb (const HonbuPin *pin, gpointer candidates)
{
  HonbuRanking ranking = { pin->style->theme->zones ? -1 : (int) pin->style->rank, pin->reported,
                           pin->seq };

  if (!g_str_equal (pin->klass->name, HONBU_OBSERVATION_CLASS))
    g_array_append_val (candidates, ranking);
  return TRUE;
}

static int
compare_newest_first (const HonbuChange *a, const HonbuChange *b)
{
  return (a->reported < b->reported) - (a->reported > b->reported);
}

static int
compare_for_reading (gconstpointer a, gconstpointer b)
{
  int order = (int) ((const HonbuChange *) a)->style->theme->index
              - (int) ((const HonbuChange *) b)->style->theme->index;

  return order != 0 ? order : compare_newest_first (a, b);
}

char *
honbu_change_describe (const HonbuRecord *before_or_null, const HonbuRecord *after)
{
  if (before_or_null != NULL)
    return honbu_describe_change (before_or_null, after);

  const HonbuStyle *style = honbu_record_get_style (after);
  gboolean has_state = !g_str_equal (style->name, "unknown") && after->klass->mapped;

  return g_strjoin (" · ", has_state ? style->label : honbu_class_get_plain_label (after->klass),
                    honbu_record_get_role (after, HONBU_ROLE_PLACE), NULL);
}

/* Adds nothing if the record is as it was. */
static gboolean
add_change (HonbuHandover *self,
            HonbuStore *store,
            gint64 seq,
            HonbuTime until,
            HonbuRetellFunc retell,
            GError **error)
{
  g_autofree char *id = honbu_store_get_id (store, seq);
  g_autoptr (HonbuRecord) before = NULL;
  g_autoptr (HonbuRecord) after = NULL;

  if (!honbu_store_find_at (store, id, self->since, &before, error)
      || !honbu_store_find_at (store, id, until, &after, error))
    return FALSE;

  gboolean existed = before != NULL && !before->deleted;

  if (after == NULL || (existed ? honbu_record_says_same (before, after) : after->deleted))
    return TRUE;

  g_autofree char *detail = NULL;
  HonbuChangeKind kind = HONBU_CHANGE_DELETED;

  if (!after->deleted)
    {
      kind = existed ? HONBU_CHANGE_CHANGED : HONBU_CHANGE_NEW;
      detail = retell (store, existed ? before : NULL, after, self->since, until, error);
      if (detail == NULL || *detail == '\0')
        return detail != NULL;
    }

  HonbuChange change = { g_strdup (id),
                         kind,
                         honbu_record_get_style (after),
                         after->reported,
                         honbu_describe_title (after),
                         g_steal_pointer (&detail) };

  g_array_append_val (self->changes, change);
  return TRUE;
}

static gboolean
count_headline (HonbuStore *store,
                HonbuFilter filter,
                const HonbuTime *at,
                HonbuHeadline *headline,
                GError **error)
{
  filter.at = at;

  g_autoptr (HonbuTally) tally = honbu_tally_new (store, &filter, error);

  if (tally != NULL)
    *headline = honbu_tally_get_headline (tally);
  return tally != NULL;
}

HonbuHandover *
honbu_handover_new (HonbuStore *store,
                    const HonbuFilter *filter,
                    HonbuTime since,
                    HonbuRetellFunc retell,
                    GError **error)
{
  g_autoptr (HonbuHandover) self = g_new0 (HonbuHandover, 1);
  g_autoptr (GArray) candidates = g_array_new (FALSE, FALSE, sizeof (HonbuRanking));
  HonbuFilter recent = *filter;
  guint next = 0;

  self->since = since;
  self->until = filter->at != NULL ? *filter->at : honbu_time_now ();
  self->changes = changes_new ();

  recent.since = since + 1;
  recent.mapped_only = FALSE;
  recent.reports_only = TRUE;
  if (!honbu_store_each_pin (store, &recent, add_candidate_cb, candidates, error))
    return NULL;
  recent.scope = HONBU_SCOPE_DELETED;
  if (!honbu_store_each_pin (store, &recent, add_candidate_cb, candidates, error)
      || !count_headline (store, *filter, &since, &self->before, error)
      || !count_headline (store, *filter, filter->at, &self->after, error))
    return NULL;

  g_array_sort (candidates, (GCompareFunc) honbu_ranking_compare);
  for (; next < candidates->len && self->changes->len < HONBU_HANDOVER_MAX_ITEMS; next++)
    if (!add_change (self, store, g_array_index (candidates, HonbuRanking, next).seq,
                     filter->at != NULL ? *filter->at : HONBU_TIME_LAST, retell, error))
      return NULL;
  self->n_omitted = candidates->len - next;
  g_array_sort (self->changes, compare_for_reading);
  return g_steal_pointer (&self);
}

void
honbu_handover_free (HonbuHandover *self)
{
  g_array_unref (self->changes);
  g_free (self);
}

static void
add_figure (GString *text, const char *label, gint64 before, gint64 after)
{
  g_autofree char *from = honbu_tally_format (before);
  g_autofree char *to = honbu_tally_format (after);

  g_string_append_printf (text, "%s%s  %s → %s", text->len > 0 ? "\n" : "", label, from, to);
  if (before >= 0 && after >= 0 && before != after)
    {
      g_autofree char *difference = honbu_tally_format (ABS (after - before));

      g_string_append_printf (text, " (%s%s)", after > before ? "+" : "−", difference);
    }
}

char *
honbu_handover_describe_figures (const HonbuHandover *self)
{
  GString *text = g_string_new (NULL);

  add_figure (text, _("Damage reports"), self->before.damage, self->after.damage);
  add_figure (text, _("Closed roads"), self->before.closed_roads, self->after.closed_roads);
  add_figure (text, _("Open shelters"), self->before.open_shelters, self->after.open_shelters);
  add_figure (text, _("People in shelters"), self->before.evacuees, self->after.evacuees);
  return g_string_free (text, FALSE);
}

char *
honbu_handover_to_text (const HonbuHandover *self)
{
  g_autofree char *since = honbu_time_to_display (self->since);
  g_autofree char *until = honbu_time_to_display (self->until);
  g_autofree char *figures = honbu_handover_describe_figures (self);
  GString *text = g_string_new (NULL);
  const HonbuTheme *theme = NULL;

  g_string_append_printf (text, _("What changed from %s to %s"), since, until);
  g_string_append_printf (text, "\n\n%s\n", figures);
  for (guint i = 0; i < self->changes->len; i++)
    {
      const HonbuChange *change = &g_array_index (self->changes, HonbuChange, i);
      g_autofree char *clock = honbu_time_format (change->reported, "%-m/%-d %H:%M");
      g_auto (GStrv) lines = g_strsplit (change->detail != NULL ? change->detail : "", "\n", 0);

      if (change->style->theme != theme)
        g_string_append_printf (text, "\n■ %s\n", change->style->theme->label);
      theme = change->style->theme;
      g_string_append_printf (text, "%s [%s] %s\n", clock,
                              honbu_change_kind_get_label (change->kind), change->title);
      for (GStrv line = lines; *line != NULL; line++)
        g_string_append_printf (text, "    %s\n", *line);
    }
  if (self->n_omitted > 0)
    g_string_append_printf (g_string_append_c (text, '\n'),
                            _("Less serious changes not listed: %u"), self->n_omitted);
  return g_strchomp (g_string_free (text, FALSE));
}

const char *
honbu_change_kind_get_label (HonbuChangeKind kind)
{
  if (kind == HONBU_CHANGE_DELETED)
    return C_ ("change", "Deleted");
  return kind == HONBU_CHANGE_NEW ? C_ ("change", "New") : C_ ("change", "Changed");
}
