"""The dialogs for a study's logs, area, land and settings."""

from __future__ import annotations

from contextlib import suppress
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsVectorLayer
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QLineEdit, QSplitter, QWidget

from ....liq_core.boreholes.positions import Axes
from ....liq_core.boreholes.tables.column_corrections import ColumnCorrections
from ....liq_core.errors import InputError, LiqMapError
from ....liq_core.maps.mesh_table import read_column_names
from ....liq_core.text import tr
from ...layers.parameter_roles import Role, parameters_with
from ...layers.reprojection import table_crs
from ...study.setup import new_study
from ...study.study_file import Study, Values, file_name
from ...styles.vector import NAME_FIELDS
from .. import widgets
from ..importing.preview import ImportPreview
from .forms import Form, StudyDialog, folded

_SOURCES = ("FOLDER", "FILE", "INPUT")
_NARROW = 150
_LANDFORM_FIELDS = ("JCODE", "landform", "微地形", "微地形区分", "地形", "地形区分")


def names_in(study: Study, join: Values) -> list[str]:
    """The fields that a table, a raster or a polygon layer will add to the mesh."""
    if "POLYGONS" in join:
        return list(QgsVectorLayer(study.resolved(join["POLYGONS"]), "", "ogr").fields().names())
    with suppress(LiqMapError, OSError):
        return (
            read_column_names(Path(study.resolved(join["FILE"])))
            if "FILE" in join
            else ["shaking"] * ("RASTER" in join)
        )
    return []


def mesh_fields(study: Study, with_land: bool = True) -> list[str]:
    own = [{"POLYGONS": study.values["mesh"]["LAYER"]}] if "LAYER" in study.values["mesh"] else []
    return [name for join in own + study.values["land"] * with_land for name in names_in(study, join)]


class LogsDialog(StudyDialog):
    """Without a study it makes one, and also asks for its name, its place and a first earthquake."""

    def __init__(self, parent: QWidget, study: Study | None) -> None:
        super().__init__(parent, tr("New study") if study is None else tr("Boreholes"))
        self.study, values = study, {} if study is None else study.values["boreholes"]
        labels = {"FOLDER": tr("Folder of logs"), "CRS": tr("CRS of a table's coordinates")}
        self.source = Form("importboreholes", _SOURCES[:2], study, values, labels, _NARROW)
        self.more = Form("importboreholes", ("CRS", "AXES", "WATER", "COLUMNS"), study, values, labels, _NARROW)
        self.layer = Form("prepareboreholes", _SOURCES[2:], study, values, {"INPUT": tr("Or a layer of logs")}, _NARROW)
        self.earthquake = Form(
            "assessmesh", ("PRESET",), None, {}, {"PRESET": tr("Earthquake (can be set later)")}, _NARROW
        )
        self.name, self.parent_folder, self.preview = QLineEdit(), QgsFileWidget(), ImportPreview()
        self.parent_folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self._where = widgets.MessageLabel()
        own = widgets.form(
            QWidget(), (tr("Name of the study"), self.name), (tr("Make its folder in"), self.parent_folder), self._where
        )
        parts = [self.earthquake, own] if study is None else []
        body = QSplitter()
        body.addWidget(widgets.scrollable_column(self.source, *parts, folded(tr("Advanced"), self.more, self.layer)))
        body.addWidget(self.preview)
        self.lay_out(body, 1150, 620)
        body.setSizes([450, 700])
        for field in (*self.source.fields.values(), *self.more.fields.values()):
            field.changed.connect(self._look)
        self.preview.corrected.connect(self.more["COLUMNS"].put)
        self.name.textChanged.connect(self._say_where)
        self.parent_folder.fileChanged.connect(self._say_where)
        self._look()

    @property
    def _logs(self) -> Path | None:
        path = self.source["FILE"].path or self.source["FOLDER"].path
        return Path(path) if path else None

    def _look(self) -> None:
        crs = table_crs(QgsCoordinateReferenceSystem(self.more["CRS"].get() or ""), Axes(self.more["AXES"].get()))
        self.preview.set_input(str(self._logs or ""), crs, self.more["COLUMNS"].get() or "")
        self.name.setPlaceholderText(self._logs.stem if self._logs else "")
        self._say_where()

    def _new_folder(self) -> tuple[str, Path]:
        """Beside the logs, and not among them, where its tables would be taken for logs."""
        name = self.name.text().strip() or self.name.placeholderText() or tr("New study")
        parent = Path(self.parent_folder.filePath() or (self._logs.parent if self._logs else Path.home()))
        return name, parent / file_name(
            tr("{name} liquefaction study", name=name), [own.name for own in parent.glob("*")]
        )

    def _say_where(self) -> None:
        self._where.show_message(tr("The study will be kept in {path}", path=self._new_folder()[1]))

    def store(self) -> None:
        ColumnCorrections(self.more["COLUMNS"].get())
        if sum(map(bool, (*self.source.over({}), self.layer["INPUT"].layer))) != 1:
            raise InputError(tr("Choose the logs: one folder, one file or one layer."))
        name, folder = self._new_folder() if self.study is None else (self.study.name, self.study.folder)
        if self._logs is not None and folder.resolve().is_relative_to(self._logs.resolve()):
            raise InputError(tr("The study cannot be kept among its logs. Choose another folder for it."))
        if self.study is None:
            self.study = new_study(folder, name)
            for form in (self.source, self.layer):
                for field in form.fields.values():
                    field.study = self.study
            if preset := self.earthquake.over({}):
                self.study.put_scenario({"name": self.earthquake["PRESET"].control.currentText(), "settings": preset})
        earlier, layer = self.study.values["boreholes"], self.layer.over({})
        kept = earlier if ("INPUT" in earlier) == bool(layer) else {}
        self.study.values["boreholes"] = {**kept, **layer} if layer else self.more.over(self.source.over(kept))


class AreaDialog(StudyDialog):
    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Area and mesh"))
        self.study, mesh = study, study.values["mesh"]
        self.mesh = Form(
            "createmesh", ("SIZE", "AREA"), study, mesh, {"AREA": tr("Area, such as the city (empty covers the holes)")}
        )
        self.districts = Form("summarize", ("DISTRICTS", "DISTRICT_FIELD"), study, study.values["districts"])
        own = {"MESH": mesh["LAYER"]} if "LAYER" in mesh else {}
        self.own = Form("assessmesh", ("MESH",), study, own, {"MESH": tr("Your own mesh, in place of size and area")})
        self.districts["DISTRICTS"].changed.connect(self._offer_names)
        self._offer_names()
        self.lay_out(widgets.scrollable_column(self.mesh, self.districts, folded(tr("Advanced"), self.own)), height=320)

    def _offer_names(self) -> None:
        self.districts["DISTRICT_FIELD"].offer(self.districts["DISTRICTS"].field_names(), NAME_FIELDS)

    def store(self) -> None:
        names = self.districts["DISTRICTS"].field_names()
        if names and self.districts["DISTRICT_FIELD"].get() not in names:
            raise InputError(tr("Choose the field that names the districts."))
        values, own = self.study.values, self.own["MESH"].get()
        earlier = {name: value for name, value in values["mesh"].items() if name != "LAYER"}
        mesh = {"LAYER": own} if own else self.mesh.over(earlier)
        values["mesh"], values["districts"] = mesh, self.districts.over(values["districts"]) if names else {}


class LandDialog(StudyDialog):
    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Landform and heights"))
        self.study, settings = study, study.values["settings"]
        labels = {"FILE": tr("Table by mesh code, such as J-SHIS's surface ground")}
        self.source = Form("joinmeshtable", ("FILE", "POLYGONS"), study, next(iter(study.values["land"]), {}), labels)
        self.land = Form("assessmesh", parameters_with(Role.STUDY_LAND), study, settings)
        self.more = Form("assessmesh", parameters_with(Role.STUDY_LAND_ADVANCED), study, settings)
        for field in self.source.fields.values():
            field.changed.connect(self._offer_names)
        self._offer_names(guess=False)
        hint = widgets.MessageLabel(
            tr("With the landform, the sea is masked, hills are not assessed, and more of the lowland is estimated.")
        )
        self.lay_out(widgets.scrollable_column(hint, self.source, self.land, folded(tr("Advanced"), self.more)))

    def _offer_names(self, guess: bool = True) -> None:
        table = names_in(self.study, {"FILE": self.source["FILE"].path}) if self.source["FILE"].path else []
        names = [*table, *self.source["POLYGONS"].field_names(), *mesh_fields(self.study, with_land=False)]
        self.land["LANDFORM_FIELD"].offer(names, _LANDFORM_FIELDS * guess)
        for name in parameters_with(Role.CELL_FIELD):
            self.more[name].offer(names)

    def store(self) -> None:
        if self.source["FILE"].path and self.source["POLYGONS"].layer is not None:
            raise InputError(tr("Choose a table or a polygon layer, and not both."))
        values = self.study.values
        join, settings = (
            self.source.over(next(iter(values["land"]), {})),
            self.more.over(self.land.over(values["settings"])),
        )
        values["land"], values["settings"] = (
            [join] * bool({"FILE", "POLYGONS"} & {*join}) + values["land"][1:],
            settings,
        )


class SettingsDialog(StudyDialog):
    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Settings for all earthquakes"))
        self.study, self.form = (
            study,
            Form("assessmesh", parameters_with(Role.STUDY_SETTINGS), study, study.values["settings"], label_width=330),
        )
        self.lay_out(widgets.scrollable_column(self.form), 720, 600)

    def store(self) -> None:
        self.study.values["settings"] = self.form.over(self.study.values["settings"])
