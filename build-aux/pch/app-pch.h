/* SPDX-License-Identifier: GPL-3.0-or-later */

/* Precompiled for the window. Each source still includes what it uses. */
#include <adwaita.h>
#include <shumate/shumate.h>
