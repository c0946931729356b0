"""What a polygon of a pond or improved-ground layer says it is."""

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
_WORKS = (
    "improved(_?ground)?|groundimprovement|改良地盤|(地盤|表層|浅層|中層|深層)?改良|液状化対策|対策済み?|施工済み?"
    "|scp|cdm|djm|cpg|sandcompaction(pile)?|サンドコンパクション(パイル)?|(静的|振動)?締め?固め?(砂杭)?"
    "|(浅層|中層|深層)混合(処理)?|格子状(地盤)?改良|柱状改良|(セメント|浸透)?固化(処理)?|薬液注入"
    "|グラベルドレーン|砕石ドレーン|地下水位低下"
)
# The whole text must be understood: "not improved" and "improvement (planned)" contain the same words.
_IMPROVED = re.compile(rf"(?:(?:{_WORKS})(?:工法?|済み?|完了|地盤?|区域|範囲|箇所|[/・、,()])*)+")
_WATER = re.compile("pond|marsh|channel|river|lake|swamp|池|沼|湿地|湖|河道|河川|旧川|川跡|水路|流路|水域|堀跡|濠")
_LONGEST_KIND = 40
"""Longer text is prose, and would take the pattern long to refuse."""


def join_kind_fields(fields: Sequence[Array]) -> Array | None:
    """Several fields as one text, so that 種別 地盤改良 with 区分 計画中 is not read as done."""
    if not fields:
        return None
    return object_array(["/".join(filter(None, map(to_label, values))) for values in zip(*fields)])


def read_kinds(kinds: Array, of_layer: str, feedback: Feedback) -> Array:
    """`pond`, `improved`, or None for what forces nothing. A feature's own kind outranks its layer's."""
    meanings = {kind: _meaning(comparable_text(kind), of_layer) for kind in dict.fromkeys(kinds)}
    unclear = [kind for kind, meaning in meanings.items() if meaning is None]
    if unclear and of_layer == POND:
        feedback.warn(tr("These kinds are not understood, and are taken as ponds: {kinds}", kinds=short_list(unclear)))
        meanings.update(dict.fromkeys(unclear, POND))
    elif unclear:
        feedback.warn(
            tr(
                "These kinds are not understood as finished improvement, and lower no class: {kinds}. "
                "Where the work is done, enter 地盤改良 or improved.",
                kinds=short_list(unclear),
            )
        )
    return np.array([meanings[kind] for kind in kinds], dtype=object)


def _meaning(kind: str, of_layer: str) -> str | None:
    if not kind:
        return of_layer
    if len(kind) <= _LONGEST_KIND and _IMPROVED.fullmatch(kind):
        return IMPROVED
    return POND if _WATER.search(kind) else None
