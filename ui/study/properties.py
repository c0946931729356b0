"""The custom properties by which the project and its layers are known to belong to a study.

This module is imported when QGIS starts, so it must load no numerical library.
"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject

PROJECT_SCOPE = "LiqMap"
PROJECT_KEY = "study"
ROLE_PROPERTY = "liqmap/role"
"""On a layer or a group, it holds the study's id, a colon, and the role of the layer or the key of the group."""


def belongs_to_a_study(layer_or_group: Any) -> bool:
    return layer_or_group.customProperty(ROLE_PROPERTY) is not None


def study_path_in(project: QgsProject) -> Path | None:
    """The file of the study that a project was saved with, if there is one."""
    stored_path, _ = project.readEntry(PROJECT_SCOPE, PROJECT_KEY)
    return Path(project.readPath(stored_path)) if stored_path else None
