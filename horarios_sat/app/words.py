"""The texts of the app's templates. Messages are extracted for translation only from Python."""

from horarios_sat.model.language import marked

WORDS = {
    "menu": marked("The school and its timetable"),
    "open": marked("Open a file"),
    "welcome": marked("Drop your school's file here"),
    "formats": marked(
        "A spreadsheet with who teaches what to which class, a timetable made by hand, or a FET "
        "or .hor file. It stays on this computer."
    ),
    "examples": marked("Or start from an example:"),
    "school": marked("A school"),
    "college": marked("A college"),
    "recent": marked("Earlier work"),
    "other_language": marked("Português"),
    "undo": marked("Undo"),
    "redo": marked("Redo"),
    "stop": marked("Stop"),
    "solve": marked("Solve again"),
    "download": marked("Download"),
    "close": marked("Close"),
    "solving": marked("Looking for the best timetable…"),
    "fitting": marked("Making it fit…"),
    "pricing": marked("Finding out what it would take…"),
    "waiting": marked("No timetable yet."),
    "optimal_so": marked("The best possible with your pins and blocked times"),
    "error": marked("That did not work"),
    "impossible": marked("Not everything fits"),
    "refused": marked("Not done"),
    "price": marked("What it would take"),
    "mended": marked("It had clashes, so these were moved. Undo shows it as it came"),
    "recovered": marked("Some of the saved work was damaged"),
    "preview": marked("Preview"),
    "ask_price": marked("What would it take?"),
    "fit": marked("Make it fit"),
    "proposal": marked("To make it fit"),
    "fewest": marked("It cannot be done by moving fewer lessons."),
    "few": marked("These are the fewest moves found so far."),
    "accept": marked("Accept"),
    "reject": marked("Reject"),
    "more": marked("and {n} more"),
    "search": marked("The search"),
    "bound": marked("No timetable can cost less than"),
    "seconds": marked("{seconds:.1f} s"),
    "understood": marked("What was understood"),
    "warnings": marked("Warnings"),
    "by_rule": marked("By rule"),
    "by_teacher": marked("By teacher"),
    "cases": marked("Cases"),
    "dearest": marked("The {n} that cost most"),
    "pin": marked("Pin, or unpin (P)"),
    "block": marked("Block this time, or unblock it (B)"),
    "closed": marked("Not available at this time"),
    "previous": marked("Previous"),
    "next": marked("Next"),
    "page": marked("Page {page} of {pages}"),
    "help": marked("How to adjust"),
    "mouse": marked(
        "Click or drag a lesson to see where it can go. In a teacher's grid, "
        "click a time to block it."
    ),
    "keys": marked(
        "Arrows go between lessons and slots. Enter picks up and drops, Esc puts back, P pins, "
        "B blocks, Ctrl+Z undoes and Ctrl+Y redoes."
    ),
    "offline": marked(
        "The app has ended. Your work is kept: start it again, and use its new address."
    ),
    "whose": marked("Whose lessons"),
    "everyone": marked("Everyone's"),
    "title": marked("Title"),
    "from": marked("A calendar's first day"),
    "until": marked("Its last day"),
    "holidays": marked("Its holidays"),
    "some_holidays": marked("such as 2027-04-21, 2027-07-05..2027-07-16"),
    "html": marked("Pages to print"),
    "xlsx": marked("Workbook"),
    "csv": marked("List of lessons"),
    "ics": marked("Calendar"),
    "sol": marked("The timetable alone"),
    "hor": marked("The whole school"),
    "fet": marked("For FET"),
    "out": marked("For ITC-2007"),
    "xml": marked("For XHSTT"),
}
