"""The dialogs for an earthquake, and for a comparison."""

from __future__ import annotations

from enum import IntEnum

from qgis.PyQt.QtWidgets import QComboBox, QLineEdit, QWidget

from ....liq_core.choices import ShakingUnit
from ....liq_core.errors import InputError
from ....liq_core.text import mark, tr
from ...layers.parameter_roles import Role, parameters_with
from ...study.plan import comparison_key
from ...study.study_file import Study, Values
from .. import widgets
from .forms import Form, StudyDialog, folded
from .input_dialogs import mesh_fields, names_in

_J_SHIS_INTENSITIES = ("AVE_SI", "SI")


class Way(IntEnum):
    PRESET = 0
    ONE_VALUE = 1
    TABLE = 2
    FAULT = 3


_WAYS = (
    mark("An intensity class or a design level"),
    mark("One value for all"),
    mark("By cell: a J-SHIS table, a raster or a field"),
    mark("From a fault"),
)


def _way_of(scenario: Values) -> Way:
    settings = scenario.get("settings", {})
    if scenario.get("fault"):
        return Way.FAULT
    return Way.TABLE if "SHAKING_FIELD" in settings else Way.ONE_VALUE if "SHAKING" in settings else Way.PRESET


class ScenarioDialog(StudyDialog):
    """A scenario without a folder is a new one."""

    def __init__(self, parent: QWidget, study: Study, scenario: Values) -> None:
        super().__init__(parent, tr("Earthquake"))
        self.study, self._scenario = study, scenario
        settings = {**study.values["settings"], **scenario.get("settings", {})}

        def form(*names: str, **labels: str) -> Form:
            return Form("assessmesh", names, study, settings, labels)

        self.name, self.way = QLineEdit(scenario.get("name", "")), QComboBox()
        self.way.addItems(map(tr, _WAYS))
        self.preset, self.value = form("PRESET", PRESET=tr("Class or level")), form("SHAKING", SHAKING=tr("Shaking"))
        self.field, self.unit = form("SHAKING_FIELD", SHAKING_FIELD=tr("Field of the shaking")), form("SHAKING_UNIT")
        self.table = Form("joinmeshtable", ("FILE", "RASTER", "POLYGONS"), study, scenario.get("table", {}))
        plane = ("FAULT", "MAGNITUDE", "FAULT_TYPE", "TOP_KM", "WIDTH_KM", "DIP", "AVS")
        self.fault = Form(
            "faultshaking",
            plane,
            study,
            scenario.get("fault", {}),
            {"AVS": tr("AVS30 (m/s; empty takes the landform table's)")},
        )
        self.method, self.more = form("METHOD", "MOTION", "MAGNITUDE"), form("GWL_OFFSET", "SEISMIC_ZONE")
        self._parts = {
            Way.PRESET: (self.preset,),
            Way.ONE_VALUE: (self.value, self.unit),
            Way.TABLE: (self.table, self.field, self.unit),
            Way.FAULT: (self.fault,),
        }
        head = widgets.form(QWidget(), (tr("Name of the earthquake"), self.name), (tr("Shaking"), self.way))
        shaking = (self.preset, self.value, self.table, self.field, self.unit, self.fault)
        self.lay_out(
            widgets.scrollable_column(head, *shaking, self.method, folded(tr("Advanced"), self.more)), 700, 520
        )
        self.way.setCurrentIndex(_way_of(scenario))
        self.way.currentIndexChanged.connect(self._show_way)
        for field in self.table.fields.values():
            field.changed.connect(self._offer_names)
        self._offer_names()
        self.field["SHAKING_FIELD"].changed.connect(self._follow_field)
        self.preset["PRESET"].changed.connect(self._show_way)
        self.fault["MAGNITUDE"].changed.connect(
            lambda: self.method["MAGNITUDE"].set_value(self.fault["MAGNITUDE"].control.text())
        )
        self._show_way()

    def _show_way(self) -> None:
        way = Way(self.way.currentIndex())
        for part in (part for parts in self._parts.values() for part in parts):
            part.setVisible(part in self._parts[way])
        if way is Way.TABLE and _way_of(self._scenario) is not Way.TABLE:
            self._follow_field()
        is_preset = way is Way.PRESET and self.preset["PRESET"].get() is not None
        earlier, title = self.name.placeholderText(), self.preset["PRESET"].control.currentText() if is_preset else ""
        # A name that tells of one shaking must not stay on the map of another.
        if earlier and earlier != title and earlier in self.name.text():
            self.name.clear()
        self.name.setPlaceholderText(title)

    def _offer_names(self) -> None:
        files = {name: self.table[name].path for name in ("FILE", "RASTER") if self.table[name].path}
        names = [*names_in(self.study, files), *self.table["POLYGONS"].field_names(), *mesh_fields(self.study)]
        self.field["SHAKING_FIELD"].offer(names, (*_J_SHIS_INTENSITIES, "shaking"))

    def _follow_field(self) -> None:
        if self.field["SHAKING_FIELD"].get() in _J_SHIS_INTENSITIES:
            self.unit["SHAKING_UNIT"].set_value(int(ShakingUnit.INTENSITY))

    def store(self) -> None:
        way, earlier = Way(self.way.currentIndex()), self._scenario
        shaking_parameters = parameters_with(Role.SHAKING_SOURCE | Role.SHAKING_UNIT)
        settings = {
            name: value for name, value in earlier.get("settings", {}).items() if name not in shaking_parameters
        }
        for form in (own for own in self._parts[way] if own not in (self.table, self.fault)):
            settings = form.over(settings)
        # Stated even at their defaults, so that the file tells the whole earthquake.
        settings = {**self.more.over(settings), **{name: field.get() for name, field in self.method.fields.items()}}
        scenario = {name: value for name, value in earlier.items() if name not in ("table", "fault")}
        if way is Way.TABLE and (table := self.table.over(earlier.get("table", {}))):
            scenario["table"] = table
        if way is Way.FAULT and "FAULT" in (fault := self.fault.over(earlier.get("fault", {}))):
            scenario["fault"] = fault
            settings |= {"SHAKING_FIELD": "intensity", "SHAKING_UNIT": int(ShakingUnit.INTENSITY)}
        if not {*parameters_with(Role.SHAKING_SOURCE)} & {*settings}:
            raise InputError(tr("Give the shaking."))
        settings = {name: value for name, value in settings.items() if value is not None}
        self.study.put_scenario(
            {**scenario, "name": self.name.text().strip() or self.name.placeholderText(), "settings": settings}
        )


class ComparisonDialog(StudyDialog):
    def __init__(self, parent: QWidget, study: Study) -> None:
        super().__init__(parent, tr("Compare two maps"))
        self.study, self.first, self.second, self.key = study, QComboBox(), QComboBox(), ""
        for scenario in study.scenarios:
            for box in (self.first, self.second):
                box.addItem(scenario["name"], scenario["folder"])
        self.second.addItem(tr("An outside result, such as the prefecture's"), None)
        self.first.setCurrentIndex(self.first.findData((study.shown_scenario or {}).get("folder")))
        self.second.setCurrentIndex(int(self.first.currentIndex() == 0))
        self.outside = Form("comparemaps", ("OTHER", "OTHER_FIELD", "SCALE", "OTHER_NAME"), study, {})
        head = widgets.form(QWidget(), (tr("Earthquake"), self.first), (tr("The map to compare it with"), self.second))
        self.lay_out(widgets.scrollable_column(head, self.outside), height=320)
        self.outside["OTHER"].changed.connect(self._offer_names)
        self.second.currentIndexChanged.connect(self._offer_names)
        self._offer_names()

    def _offer_names(self) -> None:
        self.outside.setVisible(self.second.currentData() is None)
        self.outside["OTHER_FIELD"].offer(self.outside["OTHER"].field_names(), ("PL", "PL値"))

    def store(self) -> None:
        first, second, layer = self.first.currentData(), self.second.currentData(), self.outside["OTHER"].layer
        if first == second or (second is None and layer is None):
            raise InputError(tr("Choose two different maps."))
        other = {"second": second} if second else {"OTHER_NAME": layer.name(), **self.outside.over({})}
        self.key, values = comparison_key(new := {"first": first, **other}), self.study.values
        values["comparisons"] = [*(own for own in values["comparisons"] if comparison_key(own) != self.key), new]
