"""Read the kind of a feature in a layer of ponds or improved ground, to decide which override it gives."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Array, object_array
from ..classes import IMPROVED, POND
from ..feedback import Feedback
from ..files.values import comparable_text, to_label
from ..text import short_list, tr

KIND_FIELDS = ("kind", "種別", "種類", "区分")

_IMPROVEMENT_WORDS = (
    "improved(_?ground)?|groundimprovement|改良地盤|(地盤|表層|浅層|中層|深層)?改良|液状化対策|対策済み?|施工済み?"
    "|scp|cdm|djm|cpg|sandcompaction(pile)?|サンドコンパクション(パイル)?|(静的|振動)?締め?固め?(砂杭)?"
    "|(浅層|中層|深層)混合(処理)?|格子状(地盤)?改良|柱状改良|(セメント|浸透)?固化(処理)?|薬液注入"
    "|グラベルドレーン|砕石ドレーン|地下水位低下"
)
_HARMLESS_SUFFIXES = "工法?|済み?|完了|地盤?|区域|範囲|箇所|[/・、,()]"
_FINISHED_IMPROVEMENT = re.compile(rf"(?:(?:{_IMPROVEMENT_WORDS})(?:{_HARMLESS_SUFFIXES})*)+")
"""It must match the whole text, because "not improved" and "improvement (planned)" contain the same words."""
_MAX_IMPROVEMENT_LENGTH = 40
"""A longer text is a description, not a kind, and the pattern could be very slow to reject it."""
_WATER_WORDS = re.compile(
    "pond|marsh|channel|river|lake|swamp|池|沼|湿地|湖|河道|河川|旧川|川跡|水路|流路|水域|堀跡|濠"
)


def join_kind_fields(fields: Sequence[Array]) -> Array | None:
    """Join the kind fields of each feature into one text. Return None if there are no such fields.

    They are read together so that 種別 地盤改良 with 区分 計画中 is not taken as finished work.
    """
    if not fields:
        return None
    joined = []
    for feature_values in zip(*fields):
        texts = [to_label(value) for value in feature_values]
        joined.append("/".join(text for text in texts if text))
    return object_array(joined)


def overrides_of_kinds(kinds: Array, layer_override: str, feedback: Feedback) -> Array:
    """Return `pond`, `improved` or None for each feature. None forces no class.

    `layer_override` says which layer the features came in, and applies to those with a blank kind. A kind that is not
    understood is read on the safe side: as a pond in the pond layer, and as nothing in the layer of improved ground.
    """
    override_by_kind = {kind: _override_of_kind(comparable_text(kind), layer_override) for kind in dict.fromkeys(kinds)}
    unclear_kinds = [kind for kind, override in override_by_kind.items() if override is None]
    if unclear_kinds and layer_override == POND:
        feedback.warn(
            tr("These kinds are not understood, and are taken as ponds: {kinds}", kinds=short_list(unclear_kinds))
        )
        for kind in unclear_kinds:
            override_by_kind[kind] = POND
    elif unclear_kinds:
        feedback.warn(
            tr(
                "These kinds are not understood as finished improvement, and lower no class: {kinds}. "
                "Where the work is done, enter 地盤改良 or improved.",
                kinds=short_list(unclear_kinds),
            )
        )
    return np.array([override_by_kind[kind] for kind in kinds], dtype=object)


def _override_of_kind(kind: str, layer_override: str) -> str | None:
    """Return None if the kind is not understood."""
    if not kind:
        return layer_override
    if len(kind) <= _MAX_IMPROVEMENT_LENGTH and _FINISHED_IMPROVEMENT.fullmatch(kind):
        return IMPROVED
    if _WATER_WORDS.search(kind):
        return POND
    return None
