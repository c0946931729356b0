"""The content of a vector output: result columns, with the input's fields and geometry that they are joined to."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, NamedTuple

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
from .geopackage import LARGEST_INT32
from .reading import Layer
from .wkb import geometry_from_wkb, points_to_wkb, rectangles_to_wkb


class InputField(NamedTuple):
    """A field that is copied from an input layer."""

    definition: QgsField
    values: Sequence[Any]


class _NamePrecedence(IntEnum):
    """When two fields want the same name, the field with the lower number keeps it."""

    RESULT = 0
    INPUT = 1
    RENAMED_FID = 2


@dataclass(frozen=True)
class Features:
    """The rows of a vector output, held as columns. The input's fields come first, and then the results."""

    added: Mapping[str, Any] | pd.DataFrame
    """The result columns, by field name."""
    shapes: Sequence[bytes] = ()
    """The geometry of each row as WKB. A row without a geometry has empty bytes, and a table has no shapes at all."""
    wkb_type: Any = QgsWkbTypes.Type.NoGeometry
    crs: QgsCoordinateReferenceSystem = field(default_factory=QgsCoordinateReferenceSystem)
    input_fields: Sequence[InputField] = ()
    replaced: Sequence[str] = ()
    """The names of the input's fields that were dropped, because new fields replace them or make them out of date."""

    @classmethod
    def on_layer(
        cls,
        layer: Layer,
        added: Mapping[str, Any] | pd.DataFrame,
        rows: Array | None = None,
        keep: Sequence[str] | None = None,
    ) -> Features:
        """Join results to the features of a layer.

        `rows` gives the index of the feature for each row of results, and `keep` names the layer's fields to copy.
        By default all features and all fields are used.
        """
        result_names = {str(name).casefold() for name in added}
        layer_names = {name.casefold() for name in layer.columns}
        dropped_names = result_names | stale_result_fields(layer_names, result_names)
        input_fields = []
        replaced = []
        for name, values in layer.columns.items():
            if keep is not None and name not in keep:
                continue
            if name.casefold() in dropped_names:
                replaced.append(name)
            else:
                input_fields.append(InputField(QgsField(layer.fields.field(name)), _select_rows(values, rows)))
        return cls(added, _select_rows(layer.shapes, rows), layer.wkb_type, layer.crs, input_fields, replaced)

    @classmethod
    def at_points(cls, table: pd.DataFrame) -> Features:
        """Points from a table whose columns `lon` and `lat` are in JGD2011 degrees. The other columns become fields."""
        shapes = points_to_wkb(table[["lon", "lat"]].to_numpy(float))
        return cls(table.drop(columns=["lon", "lat"]), shapes, QgsWkbTypes.Type.Point, jgd2011())

    @classmethod
    def on_rectangles(cls, cells: Polygons, added: Mapping[str, Any] | pd.DataFrame) -> Features:
        """Results on the bounding rectangles of cells that are in JGD2011 degrees."""
        return cls(added, rectangles_to_wkb(cells.bounds), QgsWkbTypes.Type.Polygon, jgd2011())

    def __len__(self) -> int:
        if self.input_fields:
            return len(self.input_fields[0].values)
        result_names = list(self.added)
        if result_names:
            return len(self.added[result_names[0]])
        return len(self.shapes)

    def with_fields_of(self, layer: Layer, rows: Array, names: Mapping[str, str]) -> Features:
        """A copy that also has fields of another layer, with their types unchanged.

        `rows` gives that layer's feature for each row, or -1 for NULL. `names` maps its field names to the new ones.
        """
        new_names = {name.casefold() for name in names.values()}
        input_fields = []
        replaced = list(self.replaced)
        for input_field in self.input_fields:
            if input_field.definition.name().casefold() in new_names:
                replaced.append(input_field.definition.name())
            else:
                input_fields.append(input_field)
        for name, new_name in names.items():
            definition = QgsField(layer.fields.field(name))
            definition.setName(new_name)
            input_fields.append(InputField(definition, _select_rows(layer.columns[name], rows)))
        return replace(self, input_fields=input_fields, replaced=replaced)

    def field_names(self) -> list[str]:
        """The names of all the fields, before any is changed to suit a file format."""
        return [*(definition.name() for definition, _ in self.input_fields), *map(str, self.added)]

    def fields(self, suffix: str = "") -> QgsFields:
        """The definitions of all the fields, with names that a file with this suffix can hold."""
        definitions = [QgsField(definition) for definition, _ in self.input_fields]
        definitions += [make_field(name, self._result_type(name)) for name in self.added]
        fields = QgsFields()
        for definition, name in zip(definitions, self._names_in_format(suffix)):
            definition.setName(name)
            fields.append(definition)
        return fields

    def _names_in_format(self, suffix: str) -> list[str]:
        wanted_names = []
        precedence = []
        for index, name in enumerate(self.field_names()):
            is_input = index < len(self.input_fields)
            # A GeoPackage uses a field called fid as its key, and refuses the field if its values cannot be keys.
            if name.lower() == "fid" and not (is_input and _can_be_keys(self.input_fields[index].values)):
                wanted_names.append("src_fid")
                precedence.append(_NamePrecedence.RENAMED_FID)
            else:
                wanted_names.append(name)
                precedence.append(_NamePrecedence.INPUT if is_input else _NamePrecedence.RESULT)
        return distinct_names(wanted_names, precedence, suffix)

    def layer_for_styling(self, suffix: str) -> QgsVectorLayer:
        """A small memory layer to style in place of the output's file.

        It has the same fields, and one feature for each combination of flags, since the legend depends on those.
        """
        # The layer must be constructed in Python. When a layer that C++ made is deleted in a worker thread, PyQt learns
        # of it late, and then marks as deleted the next object that has the same address.
        layer = QgsVectorLayer(QgsWkbTypes.displayString(self.wkb_type), "", "memory")
        layer.setCrs(self.crs)
        layer.startEditing()
        for definition in self.fields(suffix):
            layer.addAttribute(definition)
        for codes in set(self._flags_column()):
            if isinstance(codes, str):
                feature = QgsFeature(layer.fields())
                feature["flags"] = codes
                layer.addFeature(feature)
        return layer

    def _flags_column(self) -> Sequence[Any]:
        if "flags" in self.added:
            return self.added["flags"]
        input_columns = {definition.name(): values for definition, values in self.input_fields}
        return input_columns.get("flags", ())

    def column_batches(self) -> Iterator[tuple[list[bytes], list[Sequence[Any]]]]:
        """For each batch of rows, the shapes and a list of Python values for each field. NULL is None."""
        results = [(np.asarray(self.added[name]), self._result_type(name)) for name in self.added]
        for start in range(0, len(self), BATCH):
            rows = slice(start, start + BATCH)
            columns: list[Sequence[Any]] = []
            for _, values in self.input_fields:
                columns.append(_python_values(values[rows], float) if isinstance(values, np.ndarray) else values[rows])
            for result_values, python_type in results:
                columns.append(_python_values(result_values[rows], python_type))
            yield list(self.shapes[rows]), columns

    def batches(self, for_spreadsheet: bool = False) -> Iterator[list[QgsFeature]]:
        """The rows as batches of QGIS features. With `for_spreadsheet`, text that looks like a formula is escaped."""
        template = QgsFeature(self.fields())
        for shapes, columns in self.column_batches():
            attribute_rows = zip(*columns) if columns else [()] * len(shapes)
            features = []
            for attributes in attribute_rows:
                feature = QgsFeature(template)
                feature.setAttributes(list(map(escape_formula, attributes) if for_spreadsheet else attributes))
                features.append(feature)
            for feature, shape in zip(features, shapes):
                feature.setGeometry(geometry_from_wkb(shape))
            yield features

    def _result_type(self, name: str) -> type:
        """The type of a result's field: `str`, `int` or `float`.

        A column from a user's table may have the name of one of LiqMap's fields. So the type in `FIELDS` is used only
        if it can hold the values.
        """
        values = np.asarray(self.added[name])
        is_numeric = values.dtype.kind in "fiub"
        if not is_numeric:
            return str
        if name in FIELDS and FIELDS[name].kind is int:
            is_not_int32 = (values % 1 > 0) | (np.abs(values) > LARGEST_INT32)
            if not is_not_int32.any():
                return int
        return float


def multipolygon_from_shapely(shape: Any) -> QgsGeometry:
    geometry = geometry_from_wkb(shape.wkb)
    geometry.convertToMultiType()
    return geometry


def _select_rows(values: Any, rows: Array | None) -> Any:
    """The values at `rows`, with NULL where a row is -1. If `rows` is None, all the values are returned."""
    if rows is None:
        return values
    if isinstance(values, np.ndarray):
        return take_or_blank(values, rows)
    return [values[row] if row >= 0 else None for row in rows.tolist()]


def _python_values(values: Array, python_type: type) -> list[Any]:
    """The values as Python's built-in type, with None for those that are unknown.

    QGIS would drop a row that holds a numpy scalar, and would store NaN as NaN and not as NULL.
    """
    if python_type is str:
        return [value if value is None or type(value) is str else str(value) for value in object_array(values).tolist()]
    numbers = values.astype(float)
    is_finite = np.isfinite(numbers)
    if is_finite.all():
        return numbers.astype(python_type).tolist()
    converted = np.where(is_finite, numbers, 0).astype(python_type).astype(object)
    converted[~is_finite] = None
    return converted.tolist()


def _can_be_keys(values: Sequence[Any]) -> bool:
    """Whether the values are distinct integers, none of them negative."""
    return set(map(type, values)) <= {int} and min(values, default=0) >= 0 and len(set(values)) == len(values)
