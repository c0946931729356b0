"""Errors about a layer that several algorithms can raise."""

from __future__ import annotations

from ...liq_core.errors import InputError
from ...liq_core.text import tr


def no_features_error(layer_name: str) -> InputError:
    return InputError(
        tr("{layer} has no features. Check its filter and selection, or choose another layer.", layer=layer_name)
    )


def empty_extent_error() -> InputError:
    return InputError(tr("The extent is empty. Choose a layer that has features, or draw one on the map."))
