/* SPDX-License-Identifier: GPL-3.0-or-later */

#include <glib/gi18n.h>

#include "answers/honbu-question.h"
#include "model/honbu-error.h"
#include "model/honbu-text.h"
#include "place/honbu-locator.h"

/* The one settlement of the demo whose name has @text in it. */
static gboolean
find_in_drill (HonbuQuestionPlace *self, HonbuStore *store, const char *text)
{
  const HonbuDrillRegion *drill = honbu_drill_region_get (store);
  g_autofree char *wanted = g_utf8_casefold (text, -1);
  guint count = 0;

  for (guint i = 0; drill != NULL && i < drill->settlements->len; i++)
    {
      const HonbuPlace *place = g_ptr_array_index (drill->settlements, i);
      g_autofree char *name = g_utf8_casefold (place->name, -1);

      if (strstr (name, wanted) != NULL && count++ == 0)
        *self = (HonbuQuestionPlace){ honbu_text_intern (place->name), place->position };
    }
  return count == 1;
}

gboolean
honbu_question_place_find (HonbuQuestionPlace *self,
                           HonbuStore *store,
                           const char *text,
                           gboolean training,
                           GError **error)
{
  double degrees[2];

  if (honbu_text_to_numbers (text, degrees, 2) && ABS (degrees[0]) <= 180 && ABS (degrees[1]) <= 90)
    {
      *self = (HonbuQuestionPlace){ honbu_text_intern (text), { degrees[0], degrees[1] } };
      return TRUE;
    }

  g_autoptr (GPtrArray) candidates = honbu_gazetteer_locate (
      store, text, &(HonbuPlaceContext){ .training = training }, error);

  if (candidates == NULL)
    return FALSE;

  const HonbuPlace *found = honbu_locator_pick (candidates);
  g_autofree char *brief = honbu_text_shorten (text, 80);

  if (found != NULL && (found->rest == NULL || found->level > HONBU_LEVEL_CITY))
    {
      *self = (HonbuQuestionPlace){ honbu_text_intern (found->name), found->position };
      return TRUE;
    }
  if (training && find_in_drill (self, store, text))
    return TRUE;
  if (found != NULL)
    return honbu_fail (error, HONBU_ERROR_NOT_FOUND,
                       _("Of “%s”, only %s was found"), brief, found->name);
  if (candidates->len > 0)
    return honbu_fail (error, HONBU_ERROR_AMBIGUOUS,
                       _("“%s” may mean several places, such as %s. Name it in full"), brief,
                          ((const HonbuPlace *) candidates->pdata[0])->name);
  return honbu_fail (error, HONBU_ERROR_NOT_FOUND, _("There is no place “%s”"), brief);
}
