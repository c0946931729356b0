"""The dialogs for a scenario, and for a comparison."""

from __future__ import annotations

from enum import IntEnum

from qgis.PyQt.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from ....liq_core.choices import MOTION_TITLES, Motion, ShakingUnit
from ....liq_core.errors import InputError
from ....liq_core.text import mark, tr
from ...layers.parameter_roles import Role, parameters_with
from ...study.entry_checks import check_fault, check_fields, check_settings
from ...study.plan import comparison_key
from ...study.scenario_settings import FAULT_SHAKING, scenario_settings, settings_from_fault
from ...study.study_file import Study, Values
from ...toolbox.presets import PRESETS
from .. import widgets
from .forms import Form, StudyDialog, advanced_box
from .input_dialogs import RASTER_SHAKING_FIELD, can_list_fields, joined_field_names, mesh_field_names

_J_SHIS_INTENSITY_FIELDS = ("AVE_SI", "SI")
_LIKELY_PL_FIELDS = ("PL", "PL値")
_EARTHQUAKE_PARAMETERS = ("MOTION", "MAGNITUDE")
_FAULT_PARAMETERS = ("FAULT", "MAGNITUDE", "FAULT_TYPE", "TOP_KM", "WIDTH_KM", "DIP", "AVS")


class ShakingSource(IntEnum):
    """How a scenario's shaking is given. The values are positions in the dialog's list."""

    PRESET = 0
    ONE_VALUE = 1
    TABLE = 2
    FAULT = 3


_SHAKING_SOURCE_TITLES = {
    ShakingSource.PRESET: mark("An intensity class or a design level"),
    ShakingSource.ONE_VALUE: mark("One value for all"),
    ShakingSource.TABLE: mark("By cell: a J-SHIS table, a raster or a field"),
    ShakingSource.FAULT: mark("From a fault"),
}


def _shaking_source_of(scenario: Values) -> ShakingSource:
    settings = scenario.get("settings", {})
    if scenario.get("fault"):
        return ShakingSource.FAULT
    if "SHAKING_FIELD" in settings:
        return ShakingSource.TABLE
    if "SHAKING" in settings:
        return ShakingSource.ONE_VALUE
    return ShakingSource.PRESET


def _overrides_its_fault(study: Study, scenario: Values) -> bool:
    if not scenario.get("fault"):
        return False
    settings = scenario_settings(study, scenario)
    return any(settings[name] != value for name, value in settings_from_fault(scenario["fault"]).items())


class ScenarioDialog(StudyDialog):
    """Edits a scenario, or adds it if it has no folder yet."""

    def __init__(self, parent: QWidget, study: Study, scenario: Values) -> None:
        super().__init__(parent, tr("Scenario"))
        self.study = study
        self._earlier = scenario
        self.name = QLineEdit(scenario.get("name", ""))
        self.source_combo = QComboBox()
        self.source_combo.addItems([tr(_SHAKING_SOURCE_TITLES[source]) for source in ShakingSource])
        self.from_fault_label = widgets.MessageLabel()
        self.overrides_fault = QCheckBox(tr("Use another type of motion or magnitude for FL"))
        self.overrides_fault.setChecked(_overrides_its_fault(study, scenario))
        self._make_forms()
        head = widgets.form(QWidget(), (tr("Name of the scenario"), self.name), (tr("Shaking"), self.source_combo))
        body = widgets.scrollable_column(
            head,
            *self._shaking_forms,
            self.from_fault_label,
            self.overrides_fault,
            *self.earthquake_forms.values(),
            self.method_form,
            advanced_box(self.advanced_form),
        )
        self.set_body(body, 700, 560)

        self.source_combo.setCurrentIndex(_shaking_source_of(scenario))
        self.source_combo.currentIndexChanged.connect(self._show_shaking_source)
        for widget in self.table_form.inputs.values():
            widget.changed.connect(self._offer_field_names)
        self._offer_field_names()
        self.field_form["SHAKING_FIELD"].changed.connect(self._set_unit_from_field)
        self.preset_form["PRESET"].changed.connect(self._show_shaking_source)
        self.fault_form["MAGNITUDE"].changed.connect(self._show_earthquake)
        self.fault_form["FAULT_TYPE"].changed.connect(self._show_earthquake)
        self.overrides_fault.toggled.connect(self._show_earthquake)
        self._show_shaking_source()

    def _make_forms(self) -> None:
        study, scenario = self.study, self._earlier
        settings = scenario_settings(study, scenario)
        labels = {
            "PRESET": tr("Class or level"),
            "SHAKING": tr("Shaking"),
            "SHAKING_FIELD": tr("Field of the shaking"),
            "AVS": tr("AVS30 (m/s; empty takes the landform table's)"),
        }

        def settings_form(*names: str) -> Form:
            return Form("assessmesh", names, study, settings, labels)

        self.preset_form = settings_form("PRESET")
        self.value_form = settings_form("SHAKING")
        self.field_form = settings_form("SHAKING_FIELD")
        self.unit_form = settings_form("SHAKING_UNIT")
        self.table_form = Form("joinmeshtable", ("FILE", "RASTER", "POLYGONS"), study, scenario.get("table", {}))
        self.fault_form = Form("faultshaking", _FAULT_PARAMETERS, study, scenario.get("fault", {}), labels)
        self.method_form = settings_form("METHOD")
        self.earthquake_forms = {name: settings_form(name) for name in _EARTHQUAKE_PARAMETERS}
        self.advanced_form = settings_form("GWL_OFFSET", "SEISMIC_ZONE")
        self._shaking_forms = (
            self.preset_form,
            self.value_form,
            self.table_form,
            self.field_form,
            self.unit_form,
            self.fault_form,
        )
        self._forms_by_source = {
            ShakingSource.PRESET: (self.preset_form,),
            ShakingSource.ONE_VALUE: (self.value_form, self.unit_form),
            ShakingSource.TABLE: (self.table_form, self.field_form, self.unit_form),
            ShakingSource.FAULT: (self.fault_form,),
        }

    def _shaking_source(self) -> ShakingSource:
        return ShakingSource(self.source_combo.currentIndex())

    def _show_shaking_source(self) -> None:
        source = self._shaking_source()
        for form in self._shaking_forms:
            form.setVisible(form in self._forms_by_source[source])
        if source is ShakingSource.TABLE and _shaking_source_of(self._earlier) is not ShakingSource.TABLE:
            self._set_unit_from_field()
        self._suggest_name()
        self._show_earthquake()

    def _names_that_follow(self) -> list[str]:
        """Those of the type of motion and the magnitude that follow from the shaking, and so are not asked for."""
        source = self._shaking_source()
        preset = self.preset_form["PRESET"].value()
        if source is ShakingSource.PRESET and preset is not None:
            return [name for name in _EARTHQUAKE_PARAMETERS if name in PRESETS[preset].values]
        if source is ShakingSource.FAULT and not self.overrides_fault.isChecked():
            return list(_EARTHQUAKE_PARAMETERS)
        return []

    def _show_earthquake(self) -> None:
        is_fault = self._shaking_source() is ShakingSource.FAULT
        follows_fault = is_fault and not self.overrides_fault.isChecked()
        self.overrides_fault.setVisible(is_fault)
        self.from_fault_label.setVisible(follows_fault)
        for name, form in self.earthquake_forms.items():
            form.setVisible(name not in self._names_that_follow())
        if not follows_fault:
            return
        # The magnitude is taken as text, because it may be half typed.
        magnitude = self.fault_form["MAGNITUDE"].control.text()
        motion = Motion(settings_from_fault({"FAULT_TYPE": self.fault_form["FAULT_TYPE"].value()})["MOTION"])
        self.from_fault_label.show_message(
            tr("FL is computed with {motion} and M{magnitude}.", motion=tr(MOTION_TITLES[motion]), magnitude=magnitude)
        )
        # If the user then overrides one of them, the other starts from the fault's value.
        self.earthquake_forms["MOTION"]["MOTION"].set_value(int(motion))
        self.earthquake_forms["MAGNITUDE"]["MAGNITUDE"].set_value(magnitude)

    def _suggest_name(self) -> None:
        """Suggest the preset's title as the scenario's name."""
        preset = self.preset_form["PRESET"]
        has_preset = self._shaking_source() is ShakingSource.PRESET and preset.value() is not None
        title = preset.control.currentText() if has_preset else ""
        earlier_title = self.name.placeholderText()
        # A name that mentions one preset must not stay on the map of another.
        if earlier_title and earlier_title != title and earlier_title in self.name.text():
            self.name.clear()
        self.name.setPlaceholderText(title)

    def _mesh_field_names(self) -> list[str]:
        """The fields that the mesh will have, with those of the table of shaking that is chosen now."""
        table_form = self.table_form
        files = {name: table_form[name].path for name in ("FILE", "RASTER") if table_form[name].path}
        raster_field = self._earlier.get("table", {}).get("NAME")
        return [
            *joined_field_names(self.study, {**files, "NAME": raster_field}),
            *table_form["POLYGONS"].field_names(),
            *mesh_field_names(self.study),
        ]

    def _offer_field_names(self) -> None:
        likely_names = (*_J_SHIS_INTENSITY_FIELDS, RASTER_SHAKING_FIELD)
        self.field_form["SHAKING_FIELD"].offer(self._mesh_field_names(), likely_names)

    def _set_unit_from_field(self) -> None:
        if self.field_form["SHAKING_FIELD"].value() in _J_SHIS_INTENSITY_FIELDS:
            self.unit_form["SHAKING_UNIT"].set_value(int(ShakingUnit.INTENSITY))

    def store(self) -> None:
        source = self._shaking_source()
        settings = self._read_settings(source)
        scenario = {name: value for name, value in self._earlier.items() if name not in ("table", "fault")}
        if source is ShakingSource.TABLE:
            table = self.table_form.applied_to(self._earlier.get("table", {}))
            if sum(name in table for name in self.table_form.inputs) > 1:
                raise InputError(tr("Choose only one of the table, the raster and the polygons."))
            if can_list_fields([table, *self.study.values["land"]]):
                check_fields(settings, ["SHAKING_FIELD"], self._mesh_field_names())
            if table:
                scenario["table"] = table
        elif source is ShakingSource.FAULT:
            fault = self.fault_form.applied_to(self._earlier.get("fault", {}))
            if "FAULT" in fault:
                check_fault(fault, mesh_field_names(self.study))
                scenario["fault"] = fault
                settings.update(FAULT_SHAKING)
        if not any(name in settings for name in parameters_with(Role.SHAKING_SOURCE)):
            raise InputError(tr("Give the shaking."))
        scenario["name"] = self.name.text().strip() or self.name.placeholderText()
        scenario["settings"] = {name: value for name, value in settings.items() if value is not None}
        check_settings(self.study, scenario_settings(self.study, scenario))
        self.study.put_scenario(scenario)

    def _read_settings(self, source: ShakingSource) -> Values:
        """The scenario's settings for `assessmesh`. None of the earlier shaking is kept."""
        shaking_parameters = (*parameters_with(Role.SHAKING_SOURCE | Role.SHAKING_UNIT), *_EARTHQUAKE_PARAMETERS)
        earlier_settings = self._earlier.get("settings", {})
        settings = {name: value for name, value in earlier_settings.items() if name not in shaking_parameters}
        # The other two hold the parameters of other algorithms.
        forms = [form for form in self._forms_by_source[source] if form not in (self.table_form, self.fault_form)]
        for form in (*forms, self.advanced_form):
            settings = form.applied_to(settings)
            # A default must be stored too, if the study has another value for all its scenarios.
            for name, value in form.all_values().items():
                if self.study.values["settings"].get(name) not in (None, value):
                    settings[name] = value
        # These are stored even at their defaults, so that the file describes the whole scenario.
        for name, form in self.earthquake_forms.items():
            if name not in self._names_that_follow():
                settings.update(form.all_values())
        return {**settings, **self.method_form.all_values()}


class ComparisonDialog(StudyDialog):
    """Adds a comparison of a scenario with another, or with an outside result."""

    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Compare two maps"))
        self.study = study
        self.stored_key = ""
        """The key of the new comparison, once the dialog is accepted."""
        self.first_combo = QComboBox()
        self.second_combo = QComboBox()
        for scenario in study.scenarios:
            self.first_combo.addItem(scenario["name"], scenario["folder"])
            self.second_combo.addItem(scenario["name"], scenario["folder"])
        self.second_combo.addItem(tr("An outside result, such as the prefecture's"), None)
        self.first_combo.setCurrentIndex(self.first_combo.findData(study.shown_folder))
        self.second_combo.setCurrentIndex(1 if self.first_combo.currentIndex() == 0 else 0)
        self.outside_form = Form("comparemaps", ("OTHER", "OTHER_FIELD", "SCALE", "OTHER_NAME"), study, {})
        head = widgets.form(
            QWidget(), (tr("Scenario"), self.first_combo), (tr("The map to compare it with"), self.second_combo)
        )
        self.set_body(widgets.scrollable_column(head, self.outside_form), height=320)
        self.outside_form["OTHER"].changed.connect(self._update_outside_form)
        self.second_combo.currentIndexChanged.connect(self._update_outside_form)
        self._update_outside_form()

    def _update_outside_form(self) -> None:
        self.outside_form.setVisible(self.second_combo.currentData() is None)
        self.outside_form["OTHER_FIELD"].offer(self.outside_form["OTHER"].field_names(), _LIKELY_PL_FIELDS)

    def store(self) -> None:
        first_folder = self.first_combo.currentData()
        second_folder = self.second_combo.currentData()
        outside_layer = self.outside_form["OTHER"].layer
        if first_folder == second_folder or (second_folder is None and outside_layer is None):
            raise InputError(tr("Choose two different maps."))
        outside_field = self.outside_form["OTHER_FIELD"].value()
        if second_folder is None and outside_field not in (None, *self.outside_form["OTHER"].field_names()):
            raise InputError(tr("Choose the field that holds the other map's PL or class."))
        if second_folder:
            comparison = {"first": first_folder, "second": second_folder}
        else:
            comparison = {"first": first_folder, "OTHER_NAME": outside_layer.name()}
            comparison.update(self.outside_form.entered_values())
        self.stored_key = comparison_key(comparison)
        others = [other for other in self.study.comparisons if comparison_key(other) != self.stored_key]
        self.study.values["comparisons"] = [*others, comparison]
