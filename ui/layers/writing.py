"""A table of results, with the fields and geometry that it joins, as features."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ...liq_core.arrays import Array, object_array, take_or_blank
from ...liq_core.evidence.earlier_results import stale_result_fields
from ...liq_core.fields import FIELDS
from ...liq_core.geometry.polygons import Polygons
from .bulk import BATCH
from .crs import jgd2011
from .field_names import distinct_names, escape_formula, make_field
from .reading import Layer
from .wkb import as_points, as_rectangles, geometry_from

_LARGEST_INT = 2**31 - 1


@dataclass(frozen=True)
class Features:
    """What to write. `own` holds an input's fields with their values, and `added` the results."""

    added: Mapping[str, Any] | pd.DataFrame
    shapes: Sequence[bytes] = ()
    wkb_type: Any = QgsWkbTypes.Type.NoGeometry
    crs: QgsCoordinateReferenceSystem = field(default_factory=QgsCoordinateReferenceSystem)
    input_fields: Sequence[tuple[QgsField, Sequence[Any]]] = ()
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

        def chosen(values: Any) -> Any:
            return values if rows is None else _taken(values, rows)

        taken = {str(name).casefold() for name in added}
        taken |= stale_result_fields({name.casefold() for name in layer.columns}, taken)
        names = [name for name in layer.columns if keep is None or name in keep]
        own = [
            (QgsField(layer.fields.field(name)), chosen(layer.columns[name]))
            for name in names
            if name.casefold() not in taken
        ]
        replaced = [name for name in names if name.casefold() in taken]
        return cls(added, chosen(layer.shapes), layer.wkb_type, layer.crs, own, replaced)

    @classmethod
    def at_points(cls, table: pd.DataFrame) -> Features:
        """From a table with `lon` and `lat`."""
        points = as_points(table[["lon", "lat"]].to_numpy(float))
        return cls(table.drop(columns=["lon", "lat"]), points, QgsWkbTypes.Type.Point, jgd2011())

    @classmethod
    def on_rectangles(cls, cells: Polygons, added: Mapping[str, Any] | pd.DataFrame) -> Features:
        return cls(added, as_rectangles(cells.bounds), QgsWkbTypes.Type.Polygon, jgd2011())

    def __len__(self) -> int:
        columns = [
            *(values for _, values in self.input_fields),
            *(self.added[name] for name in self.added),
            self.shapes,
        ]
        return len(columns[0])

    def with_fields_of(self, layer: Layer, rows: Array, names: Mapping[str, str]) -> Features:
        """With another layer's fields, as they are, under new `names`. Where a row is -1 they are NULL."""
        taken = {name.casefold() for name in names.values()}
        own = [
            (definition, values)
            for definition, values in self.input_fields
            if definition.name().casefold() not in taken
        ]
        replaced = [definition.name() for definition, _ in self.input_fields if definition.name().casefold() in taken]
        for name, new_name in names.items():
            definition = QgsField(layer.fields.field(name))
            definition.setName(new_name)
            own.append((definition, _taken(layer.columns[name], rows)))
        return replace(self, input_fields=own, replaced=[*self.replaced, *replaced])

    def names(self) -> list[str]:
        return [*(definition.name() for definition, _ in self.input_fields), *map(str, self.added)]

    def fields(self, suffix: str = "") -> QgsFields:
        """Named as a file with this suffix can hold them."""
        definitions = [QgsField(definition) for definition, _ in self.input_fields]
        definitions += [make_field(name, self._kind(name)) for name in self.added]
        wanted, precedence = (
            self.names(),
            [1] * len(self.input_fields) + [0] * (len(definitions) - len(self.input_fields)),
        )
        for index, name in enumerate(wanted):
            # A GeoPackage takes a field called fid for its key, and refuses one that cannot be.
            if name.lower() == "fid" and not (
                index < len(self.input_fields) and _can_be_keys(self.input_fields[index][1])
            ):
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
        own = {definition.name(): values for definition, values in self.input_fields}
        for codes in set(self.added["flags"] if "flags" in self.added else own.get("flags", ())):
            if isinstance(codes, str):
                feature = QgsFeature(layer.fields())
                feature["flags"] = codes
                layer.addFeature(feature)
        return layer

    def columns(self) -> Iterator[tuple[list[bytes], list[Sequence[Any]]]]:
        """In batches, the shapes and a column of plain values for each field."""
        added = [(np.asarray(self.added[name]), self._kind(name)) for name in self.added]
        for start in range(0, len(self), BATCH):
            rows = slice(start, start + BATCH)
            own = [
                _plain(values[rows], float) if isinstance(values, np.ndarray) else values[rows]
                for _, values in self.input_fields
            ]
            yield list(self.shapes[rows]), [*own, *(_plain(values[rows], kind) for values, kind in added)]

    def batches(self, for_spreadsheet: bool = False) -> Iterator[list[QgsFeature]]:
        blank = QgsFeature(self.fields())
        for shapes, columns in self.columns():
            features = []
            for attributes in zip(*columns) if columns else [()] * len(shapes):
                feature = QgsFeature(blank)
                feature.setAttributes(list(map(escape_formula, attributes) if for_spreadsheet else attributes))
                features.append(feature)
            for feature, shape in zip(features, shapes):
                feature.setGeometry(geometry_from(shape))
            yield features

    def _kind(self, name: str) -> type:
        values = np.asarray(self.added[name])
        numeric, known = values.dtype.kind in "fiub", FIELDS[name].kind if name in FIELDS else None
        # A user's column may have the name of one of ours.
        if known is int and numeric and ((values % 1 > 0) | (np.abs(values) > _LARGEST_INT)).any():
            return float
        return known if known is not None and (known is not str) == numeric else float if numeric else str


def multipolygon_from_shapely(shape: Any) -> QgsGeometry:
    """A shapely polygon as a QGIS multipolygon."""
    geometry = geometry_from(shape.wkb)
    geometry.convertToMultiType()
    return geometry


def _taken(values: Any, rows: Array) -> Any:
    """NULL where the row is -1."""
    return (
        take_or_blank(values, rows)
        if isinstance(values, np.ndarray)
        else [values[row] if row >= 0 else None for row in rows.tolist()]
    )


def _plain(values: Array, kind: type) -> list[Any]:
    """Python's own types, with None for unknown: QGIS drops a row that holds a numpy scalar, and keeps NaN as NaN."""
    if kind is str:
        return [value if value is None or type(value) is str else str(value) for value in object_array(values).tolist()]
    numbers = values.astype(float)
    known = np.isfinite(numbers)
    if known.all():
        return numbers.astype(kind).tolist()
    plain = np.where(known, numbers, 0).astype(kind).astype(object)
    plain[~known] = None
    return plain.tolist()


def _can_be_keys(values: Sequence[Any]) -> bool:
    return set(map(type, values)) <= {int} and min(values, default=0) >= 0 and len(set(values)) == len(values)
