/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "formats/honbu-bufr-tables.h"

#define B(x, y) HONBU_FXY (0, x, y)
#define D(x, y) HONBU_FXY (3, x, y)

/* Those from 192 on in each class are the JMA's own. */
static const HonbuBufrElement elements[] = {
  { B (1, 197), 3 },                 /* kind of data */
  { B (1, 200), 7 },                 /* a station's prefectural number */
  { B (1, 201), 10 },                /* its number within that */
  { B (1, 202), 5 },                 /* agency */
  { B (1, 210), 24, 0, 80000000 },   /* river */
  { B (2, 1), 2, .coded = TRUE },    /* type of station */
  { B (4, 1), 12 },                  /* year */
  { B (4, 2), 4 },                   /* month */
  { B (4, 3), 6 },                   /* day */
  { B (4, 4), 5 },                   /* hour */
  { B (4, 5), 6 },                   /* minute */
  { B (4, 6), 6 },                   /* second */
  { B (4, 14), 11, 0, -1024 },       /* time increment, h */
  { B (4, 15), 12, 0, -2048 },       /* time increment, min */
  { B (4, 24), 12, 0, -2048 },       /* period or displacement, h */
  { B (4, 25), 12, 0, -2048 },       /* period or displacement, min */
  { B (5, 1), 25, 5, -9000000 },     /* latitude */
  { B (5, 2), 15, 2, -9000 },        /* coarse latitude */
  { B (5, 240), 7 },                 /* row of the first mesh of JIS X 0410 */
  { B (5, 241), 4 },                 /* of the second */
  { B (5, 242), 4 },                 /* of the third */
  { B (6, 1), 26, 5, -18000000 },    /* longitude */
  { B (6, 2), 16, 2, -18000 },       /* coarse longitude */
  { B (6, 240), 7 },                 /* column of the first mesh */
  { B (6, 241), 4 },                 /* of the second */
  { B (6, 242), 4 },                 /* of the third */
  { B (7, 30), 17, 1, -4000 },       /* height of the ground, m */
  { B (7, 31), 17, 1, -4000 },       /* of the barometer */
  { B (7, 32), 16, 2 },              /* of the sensor */
  { B (8, 21), 5, .coded = TRUE },   /* time significance */
  { B (10, 4), 14, -1 },             /* pressure, Pa */
  { B (10, 51), 14, -1 },            /* at sea level */
  { B (11, 1), 9 },                  /* wind direction */
  { B (11, 2), 12, 1 },              /* wind speed, m/s */
  { B (11, 41), 12, 1 },             /* strongest gust */
  { B (11, 42), 12, 1 },             /* strongest mean wind */
  { B (11, 43), 9 },                 /* direction of that gust */
  { B (11, 202), 9 },                /* direction of that wind */
  { B (12, 1), 12, 1 },              /* temperature, K */
  { B (12, 11), 12, 1 },             /* highest */
  { B (12, 12), 12, 1 },             /* lowest */
  { B (13, 3), 7 },                  /* humidity, % */
  { B (13, 7), 7 },                  /* lowest */
  { B (13, 11), 14, 1, -1 },         /* precipitation, mm */
  { B (13, 12), 12, 2, -2 },         /* fresh snow, m */
  { B (13, 13), 16, 2, -2 },         /* depth of snow, m */
  { B (13, 19), 14, 1, -1 },         /* precipitation in 1 h */
  { B (13, 20), 14, 1, -1 },         /* in 3 h */
  { B (13, 21), 14, 1, -1 },         /* in 6 h */
  { B (13, 22), 14, 1, -1 },         /* in 12 h */
  { B (13, 23), 14, 1, -1 },         /* in 24 h */
  { B (13, 212), 12, 1 },            /* catchment rainfall index */
  { B (14, 31), 11 },                /* sunshine, min */
  { B (20, 1), 13, -1 },             /* visibility, m */
  { B (20, 212), 5, .coded = TRUE }, /* weather */
  { B (25, 219), 3, .coded = TRUE }, /* quality of the next value */
  { B (26, 193), 5 },                /* hour of an extreme */
  { B (26, 194), 6 },                /* its minute */
  { B (31, 0), 1 },                  /* replication factors */
  { B (31, 1), 8 },
  { B (31, 2), 16 },
  { B (31, 3), 8 },
};

static const HonbuBufrSequence sequences[] = {
  { D (1, 11), 3, { B (4, 1), B (4, 2), B (4, 3) } },
  { D (1, 12), 2, { B (4, 4), B (4, 5) } },
  { D (1, 13), 3, { B (4, 4), B (4, 5), B (4, 6) } },
  { D (1, 21), 2, { B (5, 1), B (6, 1) } },
  { D (1, 23), 2, { B (5, 2), B (6, 2) } },
  { D (1, 200), 6, { B (5, 240), B (6, 240), B (5, 241), B (6, 241), B (5, 242), B (6, 242) } },
  { D (2, 81), 2, { B (4, 25), B (14, 31) } },
};

const HonbuBufrElement *
honbu_bufr_find_element (HonbuDescriptor descriptor)
{
  for (gsize i = 0; i < G_N_ELEMENTS (elements); i++)
    if (elements[i].descriptor == descriptor)
      return &elements[i];
  return NULL;
}

const HonbuBufrSequence *
honbu_bufr_find_sequence (HonbuDescriptor descriptor)
{
  for (gsize i = 0; i < G_N_ELEMENTS (sequences); i++)
    if (sequences[i].descriptor == descriptor)
      return &sequences[i];
  return NULL;
}
