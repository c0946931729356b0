"""A vector layer, read once into columns."""

from __future__ import annotations

import json
import math
import re
from array import array
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd
from qgis import core
from qgis.core import (
    QgsCoordinateTransformContext,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingFeatureSource,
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
from .wkb import geometry_from, points_in, wkb_of

_EMPTY = {QVariant, getattr(core, "QgsUnsetAttributeValue", QVariant)}
_GARBLED = re.compile("[\ufffd\x80-\x9f]")
_DATES = (QDate, QDateTime, QTime)
_STRUCTURED_TYPES = (QMetaType.Type.QVariantMap, QMetaType.Type.QVariantList, QMetaType.Type.QStringList)


class Layer:
    """NULL is None in `cells`, or NaN in a field of real numbers; positions come as JGD2011 longitude and latitude."""

    def __init__(
        self,
        source: Any,
        context: QgsCoordinateTransformContext | None = None,
        feedback: Feedback = DEFAULT_FEEDBACK,
        only: Collection[str] | None = None,
        whole_of: Any = None,
    ) -> None:
        """With `only`, just those fields are kept, and of each shape just its centre.

        `whole_of` is the layer behind a source that leaves none of its features out.
        """
        self.name: str = source.sourceName()
        self.fields, self.crs, self.wkb_type = source.fields(), source.sourceCrs(), source.wkbType()
        self._context, self._feedback = context, feedback
        self._misread: dict[str, str] = {}
        self.columns: dict[str, Any] = {name: [] for name in self.fields.names()}
        if only is not None:
            kept = [*filter(None, map(self.find_field, only)), *(name for name in self.columns if _is_garbled([name]))]
            self.columns = {name: [] for name in kept}
        try:
            self._read(
                read_batches(source if whole_of is None else whole_of, list(self.columns)),
                source.featureCount(),
                only is not None,
            )
        except NeedsQgisError:
            self._read(self._through_qgis(source), source.featureCount(), only is not None)
            self._turn_structured_fields_into_text()

    def _turn_structured_fields_into_text(self) -> None:
        """JSON and list fields are kept as JSON text. Most formats, and all of them in QGIS 3.22, cannot hold them."""
        fields = core.QgsFields()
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

    @without_cycle_collection()
    def _read(self, batches: Iterable[Batch], total: int, centres_only: bool) -> None:
        self.ids, self.shapes, centres = array("q"), list[bytes](), [np.empty((0, 2))]
        parts: dict[str, list[Any]] = {name: [] for name in self.columns}
        reals = {name for name in self.columns if _is_real(self.fields.field(name))}
        for ids, shapes, columns in batches:
            self._feedback.step(min(len(self) / max(total, 1), 1))
            self.ids.extend(ids)
            if centres_only:
                centres.append(self._xy(shapes))
            else:
                self.shapes += shapes
            for (name, part), column in zip(parts.items(), columns):
                part += [np.array(column, dtype=float)] if name in reals else _shared(column)
        self.columns = {
            name: np.concatenate([np.empty(0), *own]) if name in reals else own for name, own in parts.items()
        }
        if centres_only:
            self.points = self._to_lonlat(np.concatenate(centres))

    def _through_qgis(self, source: Any) -> Iterator[Batch]:
        kept, features = [self.fields.indexOf(name) for name in self.columns], _features(source)
        while batch := list(islice(features, BATCH)):
            ids, rows = [feature.id() for feature in batch], list(zip(*[feature.attributes() for feature in batch]))
            columns = [[None if type(value) in _EMPTY else value for value in rows[index]] for index in kept]
            # A feature that is not saved yet has a placeholder for its key, such as "Autogenerate".
            for column in (own for own, index in zip(columns, kept) if min(ids) < 0 and self.fields[index].isNumeric()):
                column[:] = [_number_or_none(value) if isinstance(value, str) else value for value in column]
            yield ids, [wkb_of(feature.geometry()) for feature in batch], list(columns)

    def repair_encoding(self, origin: Any) -> None:
        """A Shapefile with no .cpg is in Shift_JIS, which QGIS reads as the system's encoding."""
        texts = [name for name in self.columns if not self.fields.field(name).isNumeric()]
        if not _is_garbled([*self.fields.names(), *(text for name in texts for text in self.columns[name])]):
            return
        again = core.QgsVectorLayer(origin.source(), "", "ogr")
        again.setProviderEncoding("CP932")
        stored = {feature.id(): feature.attributes() for feature in again.getFeatures()}
        if _is_garbled([*again.fields().names(), *(value for row in stored.values() for value in row)]):
            return
        fields, cells = core.QgsFields(), {}
        for index, (field, name) in enumerate(zip(self.fields, self.fields.names())):
            is_stored = index < again.fields().count()
            if is_stored and _is_garbled([name]):
                self._misread[name] = again.fields().names()[index]
                field.setName(self._misread[name])
            fields.append(field)
            if name in self.columns:
                cells[field.name()] = (
                    self.columns[name]
                    if field.isNumeric()
                    else [
                        stored[key][index] if is_stored and key in stored and _is_garbled([cell]) else cell
                        for key, cell in zip(self.ids, self.columns[name])
                    ]
                )
        self.fields, self.columns = fields, cells
        self._feedback.info(tr("{layer} does not name its encoding, and is read as Shift_JIS.", layer=self.name))

    def __len__(self) -> int:
        return len(self.ids)

    def find_field(self, *names: str) -> str | None:
        """The layer's own spelling of the first of these fields that it has, in any case."""
        spellings = {name.casefold(): name for name in self.columns}
        names = tuple(self._misread.get(name, name) for name in names)
        return next(
            (
                name if name in self.columns else spellings[name.casefold()]
                for name in names
                if name.casefold() in spellings
            ),
            None,
        )

    def require_field(self, name: str) -> str:
        found = self.find_field(name)
        if found is None:
            raise InputError(
                tr(
                    "{layer} has no field {field}. Its fields are: {fields}",
                    layer=self.name,
                    field=name,
                    fields=short_list(self.columns, 20),
                )
            )
        return found

    def values(self, name: str) -> Array:
        """Floats for a numeric field, objects for any other. Dates and times come as ISO text."""
        field = self.fields.field(self.require_field(name))
        cells = self.columns[field.name()]
        if field.isDateOrTime():
            cells = [
                value.toString(Qt.DateFormat.ISODate) or None if isinstance(value, _DATES) else value for value in cells
            ]
        return np.array(cells, dtype=float) if field.isNumeric() else object_array(cells)

    def numbers(self, name: str) -> Array:
        """Numbers, also from a text field. NaN for the rest."""
        values = self.values(name)
        if values.dtype != object:
            return values
        numbers, unreadable = parse_column(values)
        if unreadable.any():
            message = tr(
                "{count:,} values of {name} are not numbers and are left empty: {values}",
                count=int(unreadable.sum()),
                name=name,
                values=short_list(dict.fromkeys(map(str, values[unreadable]))),
            )
            if np.isnan(numbers).all():
                raise InputError(message)
            self._feedback.warn(message)
        return numbers

    def result_table(self, required: Sequence[str], optional: Sequence[str] = ()) -> pd.DataFrame:
        """LiqMap's own fields, from an earlier step."""
        if missing := [name for name in required if not self.find_field(name)]:
            raise not_a_result_error(self.name, missing)
        names = filter(self.find_field, (*required, *optional))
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
        return map(geometry_from, self._feedback.part(1, 1).each(self.shapes))

    @cached_property
    def reprojection(self) -> Reprojection:
        return Reprojection(self.crs, self.name, self._context)

    @cached_property
    def native_polygons(self) -> Polygons:
        if not self.has_polygons and len(self):
            raise InputError(tr("{layer} is not a polygon layer. Choose one that is.", layer=self.name))
        if QgsWkbTypes.isCurvedType(self.wkb_type):
            straight = (own if own.isNull() else QgsGeometry(own.constGet().segmentize()) for own in self.geometries)
            return Polygons.from_wkb(list(map(wkb_of, straight)))
        return Polygons.from_wkb(self.shapes)

    @cached_property
    def polygons(self) -> Polygons:
        return self.native_polygons.transformed(self._to_lonlat)

    @cached_property
    def points(self) -> Array:
        """One position a feature: the point, or the centroid. NaN without a geometry."""
        if self.has_polygons:
            return self.polygons.centres
        if self.wkb_type == QgsWkbTypes.Type.NoGeometry:
            raise InputError(
                tr(
                    "{layer} is a table without positions. Import it with Import boreholes, or choose a point layer.",
                    layer=self.name,
                )
            )
        return self._to_lonlat(self._xy(self.shapes))

    @property
    def places(self) -> Polygons | Array:
        """The polygons, or one point a feature."""
        return self.polygons if self.has_polygons else self.points

    @cached_property
    def vertices(self) -> tuple[Array, Array]:
        """The feature that owns each vertex, and its position."""
        rows = [(row, point.x(), point.y()) for row, shape in enumerate(self.geometries) for point in shape.vertices()]
        table = np.array(rows).reshape(-1, 3)
        return table[:, 0].astype(int), self._to_lonlat(table[:, 1:])

    @property
    def bounds(self) -> list[float]:
        """West, south, east and north."""
        points = self.polygons.coords if self.has_polygons else self.vertices[1] if self.has_lines else self.points
        if not np.isfinite(points).any():
            raise empty_extent_error()
        return [*np.nanmin(points, axis=0), *np.nanmax(points, axis=0)]

    @cached_property
    def lines(self) -> list[Array]:
        """Each part of each line."""
        shapes = list(self.geometries)  # a part does not keep its shape alive
        parts = [part.curveToLine() for shape in shapes if not shape.isEmpty() for part in shape.constParts()]
        return [self._to_lonlat(np.array([(point.x(), point.y()) for point in part.vertices()])) for part in parts]

    def _xy(self, shapes: Sequence[bytes]) -> Array:
        if self.wkb_type != QgsWkbTypes.Type.Point:
            shapes = [own and wkb_of(geometry_from(own).centroid()) for own in self._feedback.part(1, 1).each(shapes)]
        return points_in(shapes)

    def _to_lonlat(self, xy: Array) -> Array:
        lonlat = np.empty(xy.shape)
        for chunk in self._feedback.part(1, 1).chunks(len(xy), 500_000):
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


def _is_real(field: Any) -> bool:
    return bool(field.type() == make_field("", float).type())


def _json_text(value: object) -> str | None:
    if value is None or isinstance(value, str):
        return value
    return json.dumps(value, ensure_ascii=False, default=_json_value)


def _json_value(value: Any) -> object:
    """What stands in JSON for one of Qt's values."""
    if type(value) in _EMPTY:
        return None
    return value.toString(Qt.DateFormat.ISODate) if isinstance(value, _DATES) else str(value)


def _number_or_none(text: str) -> float | None:
    return None if math.isnan(number := number_or_nan(text)) else number


def _is_garbled(values: Iterable[Any]) -> bool:
    return any(isinstance(value, str) and _GARBLED.search(value) for value in values)


def _features(source: Any) -> Any:
    if isinstance(source, QgsProcessingFeatureSource):
        # Invalid polygons are repaired where it matters, not refused.
        return source.getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
    return source.getFeatures()


def _shared(values: Sequence[Any]) -> Sequence[Any]:
    """Equal words as one object. Logs repeat theirs, and millions of copies would fill the memory."""
    if set(map(type, values)) - {type(None)} != {str}:
        return values
    seen: dict[Any, Any] = {}
    return list(map(seen.setdefault, values, values))
