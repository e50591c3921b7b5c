/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Read by clang-tidy before each source. GLib defines five inline functions for every type that
 * g_autoptr knows, and each check would walk through the thousands in the libraries' headers.
 * The analyzer does not follow cleanups, so declaring them is enough. */

#include <glib.h>

#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(Type, Parent, cleanup)                                  \
  typedef Type *Type##_autoptr;                                                                    \
  typedef GList *Type##_listautoptr;                                                               \
  typedef GSList *Type##_slistautoptr;                                                             \
  void glib_autoptr_cleanup_##Type (Type **pointer);                                               \
  void glib_listautoptr_cleanup_##Type (GList **list);                                             \
  void glib_slistautoptr_cleanup_##Type (GSList **list);
