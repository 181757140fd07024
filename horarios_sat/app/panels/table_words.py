"""What the tables' page says, and the headers that it knows in a paste."""

from horarios_sat.model.language import marked

INTRODUCTIONS = {
    "classes": marked("Type each class in a row, or paste a list from a spreadsheet."),
    "teachers": marked("Type each teacher in a row, or paste a list from a spreadsheet."),
    "rooms": marked("List only the rooms that lessons compete for, such as a lab or the gym."),
    "subjects": marked("Subjects appear here as you type them in Lessons."),
    "lessons": marked("Who teaches what: one row for each subject of each class."),
}
# The script fills in `{row}`, `{column}`, `{cause}`, `{name}` and `{count}`.
SCRIPT_WORDS = {
    "filter": marked("Filter the rows"),
    "department": marked("Department"),
    "allDepartments": marked("All departments"),
    "moreColumns": marked("More columns"),
    "rowNumber": marked("Row"),
    "newRow": marked("New row…"),
    "cell": marked("{column}, row {row}"),
    "suggestions": marked("Suggestions"),
    "keys": marked(
        "Type to replace a cell, or press F2 to change it. Esc, then Tab, leaves the table."
    ),
    "refused": marked("{column}, row {row}: {cause}"),
    "held": marked("The rest of these cells will be entered once this one is corrected."),
    "goToCell": marked("Go to the cell"),
    "discard": marked("Discard"),
    "skippedColumns": marked("These columns of the paste were left out: {name}."),
    "moreWarnings": marked("Others with too many lessons: {count}."),
    "remove": marked("Delete rows"),
    "text": marked("Edit as text"),
    "textQuestion": marked("{name}, as the school's file has it"),
    "divide": marked("Divide"),
    "copy": marked("Copy a class"),
    "copyQuestion": marked("Name of the new class, with the same lessons and teachers as {name}"),
    "replace": marked("Replace by…"),
    "replaceQuestion": marked("Who takes all of {name}'s lessons?"),
    "replaceOption": marked("and remove {name} from the school"),
    "use": marked("Use “{name}”"),
    "keep": marked("Keep “{name}”"),
    "merge": marked("Merge with “{name}”"),
    "confirm": marked("OK"),
    "cancel": marked("Cancel"),
}
# What an empty cell shows, where being empty needs attention.
MISSING = {"teacher": marked("no teacher"), "lessons": marked("how many?")}
CREATED = {
    "grupo": marked("New in Classes: {names}."),
    "prof": marked("New in Teachers: {names}."),
    "sala": marked("New in Rooms: {names}."),
    "disciplina": marked("New in Subjects: {names}."),
}
# Besides a column's own title, in either language.
OTHER_HEADERS = {
    "name": "name|nome|code|codigo|classes|turmas|teachers|professores|rooms|salas|subjects",
    "classes": "class|classes|turma|turmas",
    "subject": "subject|course|disciplina|materia|componente",
    "teacher": "teacher|teachers|professor|professora|professores|prof|docente",
    "lessons": "lessons|periods|aulas|aulas por semana|aulas semanais|quantidade",
    "doubles": "double|geminadas|duplas",
    "length": "length|duration|duracao",
    "room": "rooms|sala|salas",
    "weeks": "week|semana|semanas",
    "students": "alunos|vagas",
    "shift": "turno",
    "seats": "capacity|capacidade|lugares",
    "building": "predio|bloco",
}
