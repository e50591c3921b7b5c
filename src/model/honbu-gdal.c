/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-gdal.h"

#include <gmodule.h>

#include "config.h"

static gpointer
load (gpointer unused)
{
  GModule *gdal = g_module_open (HONBU_GDAL_LIBRARY, G_MODULE_BIND_LAZY);

  if (gdal == NULL)
    g_error ("%s", g_module_error ());
  g_module_make_resident (gdal);
  return gdal;
}

HonbuGdalFunc
honbu_gdal_find (_Atomic HonbuGdalFunc *cache, const char *name)
{
  static GOnce once = G_ONCE_INIT;
  HonbuGdalFunc function = atomic_load (cache);
  gpointer symbol = NULL;

  if (function != NULL)
    return function;
  if (!g_module_symbol (g_once (&once, load, NULL), name, &symbol))
    g_error ("%s", g_module_error ());
  atomic_store (cache, (HonbuGdalFunc) symbol);
  return (HonbuGdalFunc) symbol;
}
