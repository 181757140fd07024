"""The pages beside the timetable's grids, such as the tables and the versions.

Each is a `Panel` here, and a script of the same name that draws it.
"""

from collections.abc import Mapping

from horarios_sat.app.panels.availability import AVAILABILITY
from horarios_sat.app.panels.bells import BELLS
from horarios_sat.app.panels.cover import COVER
from horarios_sat.app.panels.panel import Panel
from horarios_sat.app.panels.rules import RULES
from horarios_sat.app.panels.tables import TABLES_PANEL
from horarios_sat.app.panels.versions import VERSIONS

PANELS: Mapping[str, Panel] = {
    "rules": RULES,
    "availability": AVAILABILITY,
    "tables": TABLES_PANEL,
    "bells": BELLS,
    "versions": VERSIONS,
    "cover": COVER,
}
