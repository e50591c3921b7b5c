/* SPDX-License-Identifier: GPL-3.0-or-later */

#pragma once

#include <adwaita.h>

#include "sync/honbu-layer.h"

/* Asks which of a service's layers is wanted, and what it holds. Emits "changed". */
#define HONBU_TYPE_LAYER_PICKER (honbu_layer_picker_get_type ())
G_DECLARE_FINAL_TYPE (HonbuLayerPicker, honbu_layer_picker, HONBU, LAYER_PICKER, AdwBin)

/* @layers is not empty. */
void honbu_layer_picker_set_layers (HonbuLayerPicker *self, GPtrArray *layers);

gboolean honbu_layer_picker_is_complete (HonbuLayerPicker *self);

/* Makes @link that of the chosen layer. */
void honbu_layer_picker_apply (HonbuLayerPicker *self, HonbuLink *link);
