"""The pages beside the timetable's grids, such as the tables and the versions.

Each is a `Panel` here, and a script of the same name that draws it.
"""

from collections.abc import Mapping

from horarios_sat.app.panels.bells import BELLS
from horarios_sat.app.panels.panel import Panel
from horarios_sat.app.panels.tables import TABLES_PANEL

PANELS: Mapping[str, Panel] = {
    "tables": TABLES_PANEL,
    "bells": BELLS,
}
