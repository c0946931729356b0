"""The dialogs for a study's logs, area, land and settings."""

from __future__ import annotations

from collections.abc import Iterable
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
from ...study.entry_checks import check_fields, check_settings
from ...study.setup import new_study
from ...study.study_file import Study, Values, file_name
from ...styles.vector import NAME_FIELDS
from .. import widgets
from ..importing.preview import ImportPreview
from .forms import Form, StudyDialog, advanced_box

_NARROW_LABEL_PX = 150
_LIKELY_LANDFORM_FIELDS = ("JCODE", "landform", "微地形", "微地形区分", "地形", "地形区分")
RASTER_SHAKING_FIELD = "shaking"
"""The field that `joinmeshtable` makes from a raster."""


def joined_field_names(study: Study, join: Values) -> list[str]:
    """The fields that a table, a raster or a polygon layer will add to the mesh."""
    if join.get("POLYGONS"):
        return _layer_field_names(study, join["POLYGONS"])
    if join.get("FILE"):
        with suppress(LiqMapError, OSError):
            return read_column_names(Path(study.absolute_source(join["FILE"])))
        return []
    return [join.get("NAME") or RASTER_SHAKING_FIELD] if join.get("RASTER") else []


def can_list_fields(joins: Iterable[Values]) -> bool:
    """`joined_field_names` reads only a file's first table, and a join that was written by hand may name another."""
    return not any(join.get("SHEET") or join.get("CODE_COLUMN") for join in joins)


def mesh_field_names(study: Study, with_land: bool = True) -> list[str]:
    """The fields of the user's mesh, if there is one, and those that the land's tables will add."""
    mesh = study.values["mesh"]
    names = _layer_field_names(study, mesh["LAYER"]) if mesh.get("LAYER") else []
    if with_land:
        for join in study.values["land"]:
            names += joined_field_names(study, join)
    return names


def _layer_field_names(study: Study, stored_source: str) -> list[str]:
    return list(QgsVectorLayer(study.absolute_source(stored_source), "", "ogr").fields().names())


class LogsDialog(StudyDialog):
    """Asks for the logs. Without a study it makes one, and also asks for its name, its folder and a first scenario."""

    def __init__(self, parent: QWidget, study: Study | None) -> None:
        super().__init__(parent, tr("New study") if study is None else tr("Boreholes"))
        self.study = study
        values = {} if study is None else study.values["boreholes"]
        labels = {
            "FOLDER": tr("Folder of logs"),
            "CRS": tr("CRS of a table's coordinates"),
            "INPUT": tr("Or a layer of logs"),
            "PRESET": tr("Scenario (can be set later)"),
        }
        advanced_names = ("CRS", "AXES", "WATER", "COLUMNS")
        self.source = Form("importboreholes", ("FOLDER", "FILE"), study, values, labels, _NARROW_LABEL_PX)
        self.advanced_form = Form("importboreholes", advanced_names, study, values, labels, _NARROW_LABEL_PX)
        self.layer_form = Form("prepareboreholes", ("INPUT",), study, values, labels, _NARROW_LABEL_PX)
        self.scenario_form = Form("assessmesh", ("PRESET",), None, {}, labels, _NARROW_LABEL_PX)
        self.name = QLineEdit()
        self.parent_folder = QgsFileWidget()
        self.parent_folder.setStorageMode(QgsFileWidget.StorageMode.GetDirectory)
        self.preview = ImportPreview()
        self._folder_label = widgets.MessageLabel()
        # This form is kept even when it is not shown. Otherwise Qt would delete the widgets in it.
        self._new_study_form = widgets.form(
            QWidget(),
            (tr("Name of the study"), self.name),
            (tr("Make its folder in"), self.parent_folder),
            self._folder_label,
        )

        forms = [self.source]
        if study is None:
            forms += [self.scenario_form, self._new_study_form]
        body = QSplitter()
        body.addWidget(widgets.scrollable_column(*forms, advanced_box(self.advanced_form, self.layer_form)))
        body.addWidget(self.preview)
        self.set_body(body, 1150, 620)
        body.setSizes([450, 700])

        for widget in (*self.source.inputs.values(), *self.advanced_form.inputs.values()):
            widget.changed.connect(self._update_preview)
        self.preview.corrected.connect(self.advanced_form["COLUMNS"].set_value)
        self.name.textChanged.connect(self._update_folder_label)
        self.parent_folder.fileChanged.connect(self._update_folder_label)
        self._update_preview()

    def _logs_path(self) -> Path | None:
        path = self.source["FILE"].path or self.source["FOLDER"].path
        return Path(path) if path else None

    def _update_preview(self) -> None:
        logs_path = self._logs_path()
        form = self.advanced_form
        crs = table_crs(QgsCoordinateReferenceSystem(form["CRS"].value() or ""), Axes(form["AXES"].value()))
        self.preview.set_input(str(logs_path or ""), crs, form["COLUMNS"].value() or "")
        self.name.setPlaceholderText(logs_path.stem if logs_path else "")
        self._update_folder_label()

    def _new_study_name(self) -> str:
        return self.name.text().strip() or self.name.placeholderText() or tr("New study")

    def _new_study_folder(self) -> Path:
        """By default it is beside the logs. Among them, its tables would be read as logs."""
        logs_path = self._logs_path()
        default_parent = logs_path.parent if logs_path else Path.home()
        parent = Path(self.parent_folder.filePath() or default_parent)
        title = tr("{name} liquefaction study", name=self._new_study_name())
        return parent / file_name(title, [path.name for path in parent.glob("*")])

    def _update_folder_label(self) -> None:
        self._folder_label.show_message(tr("The study will be kept in {path}", path=self._new_study_folder()))

    def store(self) -> None:
        # This raises an error if the text cannot be read.
        ColumnCorrections(self.advanced_form["COLUMNS"].value())
        source_count = len(self.source.entered_values())
        if self.layer_form["INPUT"].layer is not None:
            source_count += 1
        if source_count != 1:
            raise InputError(tr("Choose the logs: one folder, one file or one layer."))
        folder = self._new_study_folder() if self.study is None else self.study.folder
        logs_path = self._logs_path()
        if logs_path is not None and folder.resolve().is_relative_to(logs_path.resolve()):
            raise InputError(tr("The study cannot be kept among its logs. Choose another folder for it."))
        if self.study is None:
            self.study = new_study(folder, self._new_study_name())
            self._set_up_new_study(self.study)
        self.study.values["boreholes"] = self._import_values(self.study.values["boreholes"])

    def _set_up_new_study(self, study: Study) -> None:
        for widget in (*self.source.inputs.values(), *self.layer_form.inputs.values()):
            widget.study = study
        settings = self.scenario_form.entered_values()
        if settings:
            study.put_scenario({"name": self.scenario_form["PRESET"].control.currentText(), "settings": settings})

    def _import_values(self, earlier: Values) -> Values:
        """Files and layers are read by different algorithms, so the earlier settings stay only for the same kind."""
        was_layer = "INPUT" in earlier
        layer_values = self.layer_form.entered_values()
        if layer_values:
            return {**earlier, **layer_values} if was_layer else layer_values
        return self.advanced_form.applied_to(self.source.applied_to({} if was_layer else earlier))


class AreaDialog(StudyDialog):
    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Area and mesh"))
        self.study = study
        mesh = study.values["mesh"]
        users_mesh = {"MESH": mesh["LAYER"]} if mesh.get("LAYER") else {}
        labels = {
            "AREA": tr("Area, such as the city (if empty, the mesh covers the boreholes)"),
            "MESH": tr("Your own mesh, in place of size and area"),
        }
        self.mesh_form = Form("createmesh", ("SIZE", "AREA"), study, mesh, labels)
        self.districts_form = Form("summarize", ("DISTRICTS", "DISTRICT_FIELD"), study, study.values["districts"])
        self.users_mesh_form = Form("assessmesh", ("MESH",), study, users_mesh, labels)
        self.districts_form["DISTRICTS"].changed.connect(self._offer_field_names)
        self._offer_field_names()
        body = widgets.scrollable_column(self.mesh_form, self.districts_form, advanced_box(self.users_mesh_form))
        self.set_body(body, height=320)

    def _offer_field_names(self) -> None:
        self.districts_form["DISTRICT_FIELD"].offer(self.districts_form["DISTRICTS"].field_names(), NAME_FIELDS)

    def store(self) -> None:
        district_fields = self.districts_form["DISTRICTS"].field_names()
        if district_fields and self.districts_form["DISTRICT_FIELD"].value() not in district_fields:
            raise InputError(tr("Choose the field that names the districts."))
        values = self.study.values
        users_mesh = self.users_mesh_form["MESH"].value()
        if users_mesh:
            mesh = {"LAYER": users_mesh}
        else:
            mesh = self.mesh_form.applied_to(values["mesh"])
            mesh.pop("LAYER", None)
        districts = self.districts_form.applied_to(values["districts"]) if district_fields else {}
        # The study changes only after every form has been read without an error.
        values.update(mesh=mesh, districts=districts)


class LandDialog(StudyDialog):
    """Edits the first of the study's joins. Any others were written by hand, and are kept."""

    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Landform and heights"))
        self.study = study
        settings = study.values["settings"]
        labels = {"FILE": tr("Table by mesh code, such as J-SHIS's surface ground")}
        self.join_form = Form("joinmeshtable", ("FILE", "POLYGONS"), study, self._first_join(), labels)
        self.land_form = Form("assessmesh", parameters_with(Role.STUDY_LAND), study, settings)
        self.advanced_form = Form("assessmesh", parameters_with(Role.STUDY_LAND_ADVANCED), study, settings)
        for widget in self.join_form.inputs.values():
            widget.changed.connect(self._offer_field_names)
        self._offer_field_names(guess_landform=False)
        hint = widgets.MessageLabel(
            tr("With the landform, the sea is masked, hills are not assessed, and more of the lowland is estimated.")
        )
        self.set_body(widgets.scrollable_column(hint, self.join_form, self.land_form, advanced_box(self.advanced_form)))

    def _first_join(self) -> Values:
        joins = self.study.values["land"]
        return joins[0] if joins else {}

    def _offer_field_names(self, guess_landform: bool = True) -> None:
        table_path = self.join_form["FILE"].path
        names = [
            *(joined_field_names(self.study, {"FILE": table_path}) if table_path else []),
            *self.join_form["POLYGONS"].field_names(),
            *mesh_field_names(self.study, with_land=False),
        ]
        self.land_form["LANDFORM_FIELD"].offer(names, _LIKELY_LANDFORM_FIELDS if guess_landform else ())
        for parameter in parameters_with(Role.CELL_FIELD):
            self.advanced_form[parameter].offer(names)

    def store(self) -> None:
        if self.join_form["FILE"].path and self.join_form["POLYGONS"].layer is not None:
            raise InputError(tr("Choose a table or a polygon layer, and not both."))
        values = self.study.values
        first_join = self.join_form.applied_to(self._first_join())
        settings = self.advanced_form.applied_to(self.land_form.applied_to(values["settings"]))
        joins = values["land"][1:]
        if "FILE" in first_join or "POLYGONS" in first_join:
            first_join.pop("RASTER", None)
        if any(name in first_join for name in ("FILE", "POLYGONS", "RASTER")):
            joins.insert(0, first_join)
        changed_study = Study(self.study.folder, {**values, "land": joins})
        field_parameters = ["LANDFORM_FIELD", *parameters_with(Role.CELL_FIELD)]
        if can_list_fields(joins):
            check_fields(settings, field_parameters, mesh_field_names(changed_study))
        values.update(land=joins, settings=settings)


class SettingsDialog(StudyDialog):
    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Settings for all scenarios"))
        self.study = study
        names = parameters_with(Role.STUDY_SETTINGS)
        self.form = Form("assessmesh", names, study, study.values["settings"], label_width_px=330)
        self.set_body(widgets.scrollable_column(self.form), 720, 600)

    def store(self) -> None:
        settings = self.form.applied_to(self.study.values["settings"])
        check_settings(self.study, settings)
        self.study.values["settings"] = settings
