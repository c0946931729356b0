"""Read a vector layer once, into a column for each field."""

from __future__ import annotations

import json
import math
import re
from array import array
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from qgis import core
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, QMetaType, Qt, QTime, QVariant

from ...liq_core.arrays import Array, object_array
from ...liq_core.errors import InputError, not_a_result_error
from ...liq_core.feedback import DEFAULT_FEEDBACK, Feedback
from ...liq_core.fields import FIELDS
from ...liq_core.files.values import number_or_nan, parse_column
from ...liq_core.geometry.geodesy import in_japan
from ...liq_core.geometry.polygons import Polygons
from ...liq_core.text import short_list, tr
from .bulk import BATCH, without_cycle_collection
from .errors import empty_extent_error
from .field_names import make_field
from .geopackage import Batch, NeedsQgisError, read_batches
from .reprojection import Reprojection
from .wkb import geometry_from_wkb, points_from_wkb, wkb_of

_NULL_TYPES = {QVariant, getattr(core, "QgsUnsetAttributeValue", QVariant)}
"""The types that QGIS uses for an attribute that has no value. Older versions of QGIS lack the second."""
_GARBLED_CHARACTER = re.compile("[\ufffd\x80-\x9f]")
"""These appear when Shift_JIS is read as UTF-8 or as Latin-1."""
_DATE_TYPES = (QDate, QDateTime, QTime)
_STRUCTURED_TYPES = (QMetaType.Type.QVariantMap, QMetaType.Type.QVariantList, QMetaType.Type.QStringList)
_MAX_FIELDS_LISTED = 20
_POINTS_PER_PROGRESS_STEP = 500_000


class LayerContent(NamedTuple):
    """The features of a `Layer`, without anything of QGIS's."""

    ids: array[int]
    shapes: list[bytes]
    columns: dict[str, Any]


class Layer:
    """The content of a vector layer, in memory.

    `ids`, `shapes` and each of the `columns` have one item for each feature. A shape is WKB in the layer's CRS. A
    column of real numbers is an array with NaN for NULL, and any other column is a list with None for NULL. Unless a
    property says otherwise, it gives positions as JGD2011 longitude and latitude.
    """

    def __init__(
        self,
        source: Any,
        context: QgsCoordinateTransformContext | None = None,
        feedback: Feedback = DEFAULT_FEEDBACK,
        only: Collection[str] | None = None,
        whole_layer: Any = None,
        content: LayerContent | None = None,
    ) -> None:
        """Read a QGIS layer or a Processing feature source.

        If `only` is given, just those fields are kept, and just the centre of each geometry, in `points`.
        If the source has all the features of a layer, pass that layer as `whole_layer`, which may be faster to read.
        If the same features have been read before, pass their `content`, and nothing is read.
        """
        self.name: str = source.sourceName()
        self.fields = source.fields()
        self.crs = source.sourceCrs()
        self.wkb_type = source.wkbType()
        self._context = context
        self._feedback = feedback
        self._repaired_names: dict[str, str] = {}
        self.columns: dict[str, Any] = {name: [] for name in self.fields.names()}
        if content is not None:
            self.ids, self.shapes, self.columns = content
            return
        if only is not None:
            self.columns = {name: [] for name in self._fields_to_keep(only)}
        centres_only = only is not None
        try:
            sqlite_batches = read_batches(source if whole_layer is None else whole_layer, list(self.columns))
            self._store_batches(sqlite_batches, source.featureCount(), centres_only)
        except NeedsQgisError:
            self._store_batches(self._read_through_qgis(source), source.featureCount(), centres_only)
            self._turn_structured_fields_into_text()

    @property
    def content(self) -> LayerContent:
        return LayerContent(self.ids, self.shapes, self.columns)

    def _fields_to_keep(self, wanted_names: Collection[str]) -> list[str]:
        spellings = [self.find_field(name) for name in wanted_names]
        # A field with a garbled name may prove to be a wanted one after `repair_encoding`.
        garbled_names = [name for name in self.columns if _is_garbled(name)]
        return [name for name in spellings if name] + garbled_names

    @without_cycle_collection()
    def _store_batches(self, batches: Iterable[Batch], feature_count: int, centres_only: bool) -> None:
        """Set `ids`, `shapes` and `columns`, discarding whatever an earlier attempt had read."""
        self.ids = array("q")
        self.shapes = []
        centres = [np.empty((0, 2))]
        real_fields = {name for name in self.columns if _holds_reals(self.fields.field(name))}
        # A field of reals collects an array for each batch. Any other field collects its values.
        collected: dict[str, list[Any]] = {name: [] for name in self.columns}
        for ids, shapes, columns in batches:
            self._feedback.step(min(len(self) / max(feature_count, 1), 1))
            self.ids.extend(ids)
            if centres_only:
                centres.append(self._native_centres(shapes))
            else:
                self.shapes += shapes
            for name, column in zip(collected, columns):
                if name in real_fields:
                    collected[name].append(np.array(column, dtype=float))
                else:
                    collected[name].extend(_share_equal_strings(column))
        for name in real_fields:
            collected[name] = np.concatenate([np.empty(0), *collected[name]])
        self.columns = collected
        if centres_only:
            self.points = self._to_lonlat(np.concatenate(centres))

    def _read_through_qgis(self, source: Any) -> Iterator[Batch]:
        field_indexes = [self.fields.indexOf(name) for name in self.columns]
        features = _feature_iterator(source)
        while batch := list(islice(features, BATCH)):
            ids = [feature.id() for feature in batch]
            has_unsaved_features = min(ids) < 0
            all_columns = list(zip(*[feature.attributes() for feature in batch]))
            columns: list[Sequence[Any]] = []
            for index in field_indexes:
                column = [None if type(value) in _NULL_TYPES else value for value in all_columns[index]]
                if has_unsaved_features and self.fields[index].isNumeric():
                    # A feature that is not saved yet has text in place of its key, such as "Autogenerate".
                    column = [_number_or_none(value) if isinstance(value, str) else value for value in column]
                columns.append(column)
            yield ids, [wkb_of(feature.geometry()) for feature in batch], columns

    def _turn_structured_fields_into_text(self) -> None:
        """Keep JSON and list fields as JSON text. Most formats cannot hold them, and in QGIS 3.22 none can."""
        fields = QgsFields()
        for field in self.fields:
            if field.type() not in _STRUCTURED_TYPES:
                fields.append(field)
                continue
            text_field = make_field(field.name(), str)
            text_field.setAlias(field.alias())
            fields.append(text_field)
            if field.name() in self.columns:
                self.columns[field.name()] = [_json_text(value) for value in self.columns[field.name()]]
        self.fields = fields

    def repair_encoding(self, shapefile_layer: Any) -> None:
        """If any field name or text is garbled, read it again as Shift_JIS from the QGIS layer's file.

        A Japanese Shapefile with no .cpg file is in Shift_JIS, but QGIS reads it in the system's encoding.
        """
        if not self._has_garbled_text():
            return
        reopened = QgsVectorLayer(shapefile_layer.source(), "", "ogr")
        reopened.setProviderEncoding("CP932")
        stored_names = reopened.fields().names()
        stored_rows = {feature.id(): feature.attributes() for feature in reopened.getFeatures()}
        if _any_garbled(stored_names) or any(_any_garbled(row) for row in stored_rows.values()):
            return  # The file is not in Shift_JIS either.
        fields = QgsFields()
        columns = {}
        for index, (field, old_name) in enumerate(zip(self.fields, self.fields.names())):
            # Joined and virtual fields come after those of the file.
            is_stored = index < len(stored_names)
            if is_stored and _is_garbled(old_name):
                self._repaired_names[old_name] = stored_names[index]
                field.setName(stored_names[index])
            fields.append(field)
            if old_name not in self.columns:
                continue
            column = self.columns[old_name]
            if is_stored and not field.isNumeric():
                column = [
                    stored_rows[feature_id][index] if feature_id in stored_rows and _is_garbled(value) else value
                    for feature_id, value in zip(self.ids, column)
                ]
            columns[field.name()] = column
        self.fields = fields
        self.columns = columns
        self._feedback.info(tr("{layer} does not name its encoding, and is read as Shift_JIS.", layer=self.name))

    def _has_garbled_text(self) -> bool:
        text_columns = [column for name, column in self.columns.items() if not self.fields.field(name).isNumeric()]
        return _any_garbled(self.fields.names()) or any(_any_garbled(column) for column in text_columns)

    def __len__(self) -> int:
        return len(self.ids)

    def find_field(self, *names: str) -> str | None:
        """The first of these fields that the layer has, as the layer spells it, or None. Case is ignored."""
        spellings = {name.casefold(): name for name in self.columns}
        for wanted_name in names:
            # The dialog shows a garbled name as QGIS read it, so a parameter may hold that name.
            name = self._repaired_names.get(wanted_name, wanted_name)
            if name in self.columns:
                return name
            if name.casefold() in spellings:
                return spellings[name.casefold()]
        return None

    def require_field(self, name: str) -> str:
        """The field's name as the layer spells it. Raises InputError if the layer has no such field."""
        spelling = self.find_field(name)
        if spelling is None:
            raise InputError(
                tr(
                    "{layer} has no field {field}. Its fields are: {fields}",
                    layer=self.name,
                    field=name,
                    fields=short_list(self.columns, _MAX_FIELDS_LISTED),
                )
            )
        return spelling

    def values(self, name: str) -> Array:
        """A field as an array: of floats if it is numeric, and otherwise of objects. Dates and times are ISO text."""
        field = self.fields.field(self.require_field(name))
        column = self.columns[field.name()]
        if field.isDateOrTime():
            column = [_date_text(value) for value in column]
        return np.array(column, dtype=float) if field.isNumeric() else object_array(column)

    def numbers(self, name: str) -> Array:
        """A field as an array of floats, even if it holds text.

        Text that is not a number gives NaN and a warning. If there is such text and no number, InputError is raised.
        """
        values = self.values(name)
        if values.dtype != object:
            return values
        numbers, is_unreadable = parse_column(values)
        if is_unreadable.any():
            message = tr(
                "{count:,} values of {name} are not numbers and are left empty: {values}",
                count=int(is_unreadable.sum()),
                name=name,
                values=short_list(dict.fromkeys(map(str, values[is_unreadable]))),
            )
            if np.isnan(numbers).all():
                raise InputError(message)
            self._feedback.warn(message)
        return numbers

    def result_table(self, required: Sequence[str], optional: Sequence[str] = ()) -> pd.DataFrame:
        """A table of result fields that LiqMap wrote earlier. Raises InputError if a required field is missing."""
        missing_names = [name for name in required if not self.find_field(name)]
        if missing_names:
            raise not_a_result_error(self.name, missing_names)
        names = [name for name in (*required, *optional) if self.find_field(name)]
        return pd.DataFrame(
            {name: self.values(name) if FIELDS[name].kind is str else self.numbers(name) for name in names}
        )

    @property
    def has_polygons(self) -> bool:
        return bool(QgsWkbTypes.geometryType(self.wkb_type) == QgsWkbTypes.GeometryType.PolygonGeometry)

    @property
    def has_lines(self) -> bool:
        return bool(QgsWkbTypes.geometryType(self.wkb_type) == QgsWkbTypes.GeometryType.LineGeometry)

    @property
    def geometries(self) -> Iterator[QgsGeometry]:
        """The geometry of each feature, in the layer's CRS."""
        return map(geometry_from_wkb, self._cancel_checks.each(self.shapes))

    @cached_property
    def reprojection(self) -> Reprojection:
        return Reprojection(self.crs, self.name, self._context)

    @cached_property
    def native_polygons(self) -> Polygons:
        """The polygons in the layer's CRS, with curves turned into straight segments."""
        if not self.has_polygons and len(self):
            raise InputError(tr("{layer} is not a polygon layer. Choose one that is.", layer=self.name))
        if QgsWkbTypes.isCurvedType(self.wkb_type):
            return Polygons.from_wkb([wkb_of(_without_curves(geometry)) for geometry in self.geometries])
        return Polygons.from_wkb(self.shapes)

    @cached_property
    def polygons(self) -> Polygons:
        return self.native_polygons.transformed(self._to_lonlat)

    @cached_property
    def points(self) -> Array:
        """The point or centroid of each feature, with shape (features, 2). It is NaN for one without a geometry."""
        if self.has_polygons:
            return self.polygons.centres
        if self.wkb_type == QgsWkbTypes.Type.NoGeometry:
            raise InputError(
                tr(
                    "{layer} is a table without positions. Import it with Import boreholes, or choose a point layer.",
                    layer=self.name,
                )
            )
        return self._to_lonlat(self._native_centres(self.shapes))

    @property
    def places(self) -> Polygons | Array:
        """The `polygons` of a polygon layer, or the `points` of any other."""
        return self.polygons if self.has_polygons else self.points

    @cached_property
    def vertices(self) -> tuple[Array, Array]:
        """The index of the feature that each vertex belongs to, and the positions, with shape (vertices, 2)."""
        vertex_rows = [
            (feature_index, vertex.x(), vertex.y())
            for feature_index, geometry in enumerate(self.geometries)
            for vertex in geometry.vertices()
        ]
        vertex_table = np.array(vertex_rows).reshape(-1, 3)
        return vertex_table[:, 0].astype(int), self._to_lonlat(vertex_table[:, 1:])

    @property
    def bounds(self) -> list[float]:
        """The west, south, east and north of all the features."""
        if self.has_polygons:
            lonlat = self.polygons.coords
        elif self.has_lines:
            _, lonlat = self.vertices
        else:
            lonlat = self.points
        if not np.isfinite(lonlat).any():
            raise empty_extent_error()
        return [*np.nanmin(lonlat, axis=0), *np.nanmax(lonlat, axis=0)]

    @cached_property
    def lines(self) -> list[Array]:
        """An array of shape (vertices, 2) for each part of each line."""
        geometries = list(self.geometries)  # This list keeps them alive, which their parts do not do.
        parts = [
            part.curveToLine() for geometry in geometries if not geometry.isEmpty() for part in geometry.constParts()
        ]
        return [self._to_lonlat(np.array([(vertex.x(), vertex.y()) for vertex in part.vertices()])) for part in parts]

    @property
    def _cancel_checks(self) -> Feedback:
        """Feedback for work after the reading. It lets the user cancel, but shows no further progress."""
        return self._feedback.part(1, 1)

    def _native_centres(self, shapes: Sequence[bytes]) -> Array:
        """The point or centroid of each shape, in the layer's CRS."""
        if self.wkb_type != QgsWkbTypes.Type.Point:
            shapes = [
                wkb_of(geometry_from_wkb(wkb).centroid()) if wkb else b"" for wkb in self._cancel_checks.each(shapes)
            ]
        return points_from_wkb(shapes)

    def _to_lonlat(self, xy: Array) -> Array:
        """Transform positions from the layer's CRS. Raises InputError if none of them is in Japan."""
        lonlat = np.empty(xy.shape)
        for chunk in self._cancel_checks.chunks(len(xy), _POINTS_PER_PROGRESS_STEP):
            lonlat[chunk] = self.reprojection.to_lonlat(xy[chunk])
        if np.isfinite(xy).any() and not in_japan(*lonlat.T).any():
            raise InputError(
                tr(
                    "{layer} lies outside Japan. Its CRS ({crs}) is probably wrong: set it under Layer Properties > "
                    "Source.",
                    layer=self.name,
                    crs=self.crs.authid(),
                )
            )
        return lonlat


def _feature_iterator(source: Any) -> Any:
    if isinstance(source, QgsProcessingFeatureSource):
        # Processing would refuse invalid polygons. The engine repairs them where that matters.
        return source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    return source.getFeatures()


def _holds_reals(field: QgsField) -> bool:
    # The enum of field types depends on the version of QGIS, and `make_field` knows which to use.
    return bool(field.type() == make_field("", float).type())


def _share_equal_strings(values: Sequence[Any]) -> Sequence[Any]:
    """Make equal strings one object. Logs repeat their soil names, and millions of copies would fill the memory."""
    if set(map(type, values)) - {type(None)} != {str}:
        return values
    first_copies: dict[Any, Any] = {}
    return list(map(first_copies.setdefault, values, values))


def _without_curves(geometry: QgsGeometry) -> QgsGeometry:
    return geometry if geometry.isNull() else QgsGeometry(geometry.constGet().segmentize())


def _date_text(value: Any) -> Any:
    """A Qt date or time as ISO text, or None if it is not valid. Any other value is unchanged."""
    if isinstance(value, _DATE_TYPES):
        return value.toString(Qt.DateFormat.ISODate) or None
    return value


def _json_text(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    return json.dumps(value, ensure_ascii=False, default=_qt_value_to_json)


def _qt_value_to_json(value: Any) -> object:
    if type(value) in _NULL_TYPES:
        return None
    return value.toString(Qt.DateFormat.ISODate) if isinstance(value, _DATE_TYPES) else str(value)


def _number_or_none(text: str) -> float | None:
    number = number_or_nan(text)
    return None if math.isnan(number) else number


def _is_garbled(value: object) -> bool:
    return isinstance(value, str) and _GARBLED_CHARACTER.search(value) is not None


def _any_garbled(values: Iterable[object]) -> bool:
    return any(map(_is_garbled, values))
