"""What the user chose for a delivery."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ...documents.printing.paper import PAPER_SIZES_MM
from ..study_file import Values


@dataclass(frozen=True)
class DeliveryOptions:
    parent_folder: Path
    """The delivery's new folder is made in this one."""
    project_name: str | None
    firm: str | None
    client: str | None
    credits: str
    """The sources of the data, one on each line."""
    paper: str
    with_pale_map: bool
    with_atlas: bool
    with_calculation_sheets: bool

    @classmethod
    def from_parameters(cls, parameters: Values, parent_folder: Path) -> DeliveryOptions:
        """`parameters` are those of the algorithm `deliverstudy`, with the defaults filled in."""
        return cls(
            parent_folder=parent_folder,
            project_name=parameters.get("PROJECT"),
            firm=parameters.get("FIRM"),
            client=parameters.get("CLIENT"),
            credits=parameters.get("CREDITS", ""),
            paper=list(PAPER_SIZES_MM)[parameters["PAPER"]],
            with_pale_map=bool(parameters["BASE_MAP"]),
            with_atlas=bool(parameters["ATLAS"]),
            with_calculation_sheets=bool(parameters["SHEETS"]),
        )

    @property
    def contract_parameters(self) -> Values:
        """The project, firm and client that were entered, as parameters for another algorithm."""
        parameters = {"PROJECT": self.project_name, "FIRM": self.firm, "CLIENT": self.client}
        return {name: value for name, value in parameters.items() if value is not None}
