/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#define HONBU_TYPE_APPLICATION (honbu_application_get_type ())
G_DECLARE_FINAL_TYPE (HonbuApplication, honbu_application, HONBU, APPLICATION, AdwApplication)

HonbuApplication *honbu_application_new (void);
