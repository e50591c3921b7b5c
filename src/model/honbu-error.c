/* SPDX-License-Identifier: GPL-3.0-or-later */

#include "model/honbu-error.h"

G_DEFINE_QUARK (honbu - error - quark, honbu_error)
