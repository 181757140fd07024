"""What each table provides."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import ClassVar, NamedTuple

from horarios_sat.editing.names.references import Named, names_of
from horarios_sat.editing.names.renaming import tidy_name
from horarios_sat.editing.tables.revision import Revision
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr

# The texts of some cells of a row, by their columns' keys.
Cells = Mapping[str, str]


class Column(NamedTuple):
    """`title` and `hint` are marked for translation. `kind` is that of the names it suggests."""

    key: str
    title: str
    hint: str = ""
    kind: str = ""
    is_number: bool = False


class SchoolTable(ABC):
    """Each row is something of one `kind`, and is known by its name."""

    kind: ClassVar[str]
    # The cells of a row are entered in this order.
    columns: ClassVar[Sequence[Column]]

    def __init__(self, project: Project) -> None:
        self.project = project

    @cached_property
    def rows(self) -> Sequence[str]:
        return names_of(self.project, self.kind)

    def needed_columns(self) -> set[str]:
        """The keys of those that are shown even while they are empty."""
        return {each.key for each in self.columns}

    @abstractmethod
    def cells(self, name: str) -> Cells: ...

    def begin(self, revision: Revision, typed: Cells) -> Named:
        """Adds a row for these cells, which are then entered as in any other."""
        if not typed.get("name"):
            raise InputError(tr("Enter the name first."))
        row = Named(self.kind, tidy_name(typed["name"]))
        revision.add(row)
        return row

    def enter(self, revision: Revision, row: Named, column: str, typed: Cells) -> None:
        """Enters one of the row's `typed` cells. Raises `InputError` if it is bad."""
        assert column == "name"
        revision.rename(row, typed[column])
