"""A table of results, with the fields and geometry that it joins, as features."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsPoint,
    QgsRectangle,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from ...liq_core.arrays import Array, objects
from ...liq_core.evidence.earlier import outdated_fields
from ...liq_core.fields import FIELDS
from ...liq_core.geometry.polygons import Polygons
from .bulk import BATCH
from .crs import jgd2011
from .field_names import distinct_names, inert
from .reading import Layer

_FIRST_WITH_QMETATYPE = 33800
_LARGEST_INT = 2**31 - 1


def make_field(name: str, kind: type) -> QgsField:
    if Qgis.QGIS_VERSION_INT >= _FIRST_WITH_QMETATYPE:
        types = {str: QMetaType.Type.QString, int: QMetaType.Type.Int, float: QMetaType.Type.Double}
    else:
        types = {str: QVariant.String, int: QVariant.Int, float: QVariant.Double}
    return QgsField(name, types[kind])


@dataclass(frozen=True)
class Features:
    """What to write. `own` holds an input's fields with their values, and `added` the results."""

    added: Mapping[str, Any] | pd.DataFrame
    geometries: Sequence[QgsGeometry] | _Built | None = None
    wkb_type: Any = QgsWkbTypes.Type.NoGeometry
    crs: QgsCoordinateReferenceSystem = field(default_factory=QgsCoordinateReferenceSystem)
    own: Sequence[tuple[QgsField, Sequence[Any]]] = ()
    replaced: Sequence[str] = ()

    @classmethod
    def on_layer(
        cls,
        layer: Layer,
        added: Mapping[str, Any] | pd.DataFrame,
        rows: Array | None = None,
        keep: Sequence[str] | None = None,
    ) -> Features:
        """Results joined to a layer's features, or to the chosen `rows` and fields of it."""

        def chosen(values: list[Any]) -> list[Any]:
            return values if rows is None else [values[row] for row in rows.tolist()]

        taken = {str(name).casefold() for name in added}
        taken |= outdated_fields({name.casefold() for name in layer.cells}, taken)
        names = [name for name in layer.cells if keep is None or name in keep]
        own = [
            (QgsField(layer.fields.field(name)), chosen(layer.cells[name]))
            for name in names
            if name.casefold() not in taken
        ]
        replaced = [name for name in names if name.casefold() in taken]
        return cls(added, chosen(layer.geometries), layer.wkb_type, layer.crs, own, replaced)

    @classmethod
    def at_points(cls, table: pd.DataFrame) -> Features:
        """From a table with `lon` and `lat`."""
        points = _Built(table[["lon", "lat"]].to_numpy(float), _point)
        return cls(table.drop(columns=["lon", "lat"]), points, QgsWkbTypes.Type.Point, jgd2011())

    @classmethod
    def on_rectangles(cls, cells: Polygons, added: Mapping[str, Any] | pd.DataFrame) -> Features:
        boxes = _Built(cells.bounds, lambda *bounds: QgsGeometry.fromRect(QgsRectangle(*bounds)))
        return cls(added, boxes, QgsWkbTypes.Type.Polygon, jgd2011())

    def __len__(self) -> int:
        return len(self.own[0][1] if self.own else self.added[next(iter(self.added))])

    def with_fields_of(self, layer: Layer, rows: Array, names: Mapping[str, str]) -> Features:
        """With another layer's fields, as they are, under new `names`. Where a row is -1 they are NULL."""
        taken = {name.casefold() for name in names.values()}
        own = [(definition, values) for definition, values in self.own if definition.name().casefold() not in taken]
        replaced = [definition.name() for definition, _ in self.own if definition.name().casefold() in taken]
        for name, new_name in names.items():
            definition, values = QgsField(layer.fields.field(name)), [*layer.cells[name], None]
            definition.setName(new_name)
            own.append((definition, [values[row] for row in rows.tolist()]))
        return replace(self, own=own, replaced=[*self.replaced, *replaced])

    def names(self) -> list[str]:
        return [*(definition.name() for definition, _ in self.own), *map(str, self.added)]

    def fields(self, suffix: str = "") -> QgsFields:
        """Named as a file with this suffix can hold them."""
        definitions = [QgsField(definition) for definition, _ in self.own]
        definitions += [make_field(name, self._kind(name)) for name in self.added]
        wanted, precedence = self.names(), [1] * len(self.own) + [0] * (len(definitions) - len(self.own))
        for index, name in enumerate(wanted):
            # A GeoPackage takes a field called fid for its key, and refuses one that cannot be.
            if name.lower() == "fid" and not (index < len(self.own) and _can_be_keys(self.own[index][1])):
                wanted[index], precedence[index] = "src_fid", 2
        fields = QgsFields()
        for definition, name in zip(definitions, distinct_names(wanted, precedence, suffix)):
            definition.setName(name)
            fields.append(definition)
        return fields

    def stand_in(self, suffix: str) -> QgsVectorLayer:
        """A layer to style in place of the file: the same fields, and a feature for each set of warnings."""
        # Made by Python. PyQt hears late of a worker's C++-made layer being deleted, and kills the next at its address.
        layer = QgsVectorLayer(QgsWkbTypes.displayString(self.wkb_type), "", "memory")
        layer.setCrs(self.crs)
        layer.startEditing()
        for definition in self.fields(suffix):
            layer.addAttribute(definition)
        own = {definition.name(): values for definition, values in self.own}
        for codes in set(self.added["flags"] if "flags" in self.added else own.get("flags", ())):
            if isinstance(codes, str):
                feature = QgsFeature(layer.fields())
                feature["flags"] = codes
                layer.addFeature(feature)
        return layer

    def batches(self, for_spreadsheet: bool = False) -> Iterator[list[QgsFeature]]:
        added = [(np.asarray(self.added[name]), self._kind(name)) for name in self.added]
        blank = QgsFeature(self.fields())
        for start in range(0, len(self), BATCH):
            rows = slice(start, start + BATCH)
            columns = [values[rows] for _, values in self.own] + [_plain(values[rows], kind) for values, kind in added]
            if for_spreadsheet:
                columns = [[inert(value) for value in column] for column in columns]
            features = []
            for attributes in zip(*columns):
                feature = QgsFeature(blank)
                feature.setAttributes(list(attributes))
                features.append(feature)
            for feature, geometry in zip(features, () if self.geometries is None else self.geometries[rows]):
                feature.setGeometry(geometry)
            yield features

    def _kind(self, name: str) -> type:
        values = np.asarray(self.added[name])
        numeric, known = values.dtype.kind in "fiub", FIELDS[name].kind if name in FIELDS else None
        # A user's column may have the name of one of ours.
        if known is int and numeric and ((values % 1 > 0) | (np.abs(values) > _LARGEST_INT)).any():
            return float
        return known if known is not None and (known is not str) == numeric else float if numeric else str


@dataclass(frozen=True)
class _Built:
    """Geometries made a batch at a time, from rows of numbers."""

    rows: Array
    build: Any

    def __getitem__(self, rows: slice) -> list[QgsGeometry]:
        return [self.build(*row) for row in self.rows[rows].tolist()]


def geometry_of(shape: Any) -> QgsGeometry:
    """A shapely polygon as a QGIS multipolygon."""
    geometry = QgsGeometry()
    geometry.fromWkb(shape.wkb)
    geometry.convertToMultiType()
    return geometry


def _point(lon: float, lat: float) -> QgsGeometry:
    return QgsGeometry(QgsPoint(lon, lat)) if np.isfinite(lon + lat) else QgsGeometry()


def _plain(values: Array, kind: type) -> list[Any]:
    """Python's own types, with None for unknown: QGIS drops a row that holds a numpy scalar, and keeps NaN as NaN."""
    if kind is str:
        return [value if value is None or type(value) is str else str(value) for value in objects(values).tolist()]
    numbers = values.astype(float)
    known = np.isfinite(numbers)
    plain = np.where(known, numbers, 0).astype(kind).astype(object)
    plain[~known] = None
    return plain.tolist()


def _can_be_keys(values: Sequence[Any]) -> bool:
    return all(type(value) is int and value >= 0 for value in values) and len(set(values)) == len(values)
