"""Random edits of bells, availability and rules, as the requests that their panels send.

Each generator takes a `random.Random` and the `Work`. Some of its requests are rightly refused.
"""

from panel_requests import view

from horarios_sat.model.time import merged

NAMES = ["<img src=x onerror=alert(1)>", "=1+1", "todos", "nil", "O'Neil", "12", "Noite"]


def some(random, items, least=1, most=3):
    items = list(items)
    return random.sample(items, min(len(items), random.randint(least, most)))


def bell_edit(random, work):
    shown = view(work, "bells")
    pattern = {
        "start": random.choice(["7:00", "7:30", "8", "13:10"]),
        "length": random.choice([45, 50, 60]),
        "count": random.randint(4, 6),
        "recessAfter": random.choice(["", "2", "3", "2, 4"]),
        "recess": random.choice([10, 20]),
        "changeover": random.choice([0, 0, 5]),
    }
    edits = [
        {"edit": "name", "name": random.choice(NAMES)},
        {"edit": "add_shift", **pattern, "name": random.choice(NAMES), "start": "14:00"},
        {"edit": "weeks", "list": _changed_list(random, shown["weeks"])},
        {"edit": "weekdays", "days": some(random, range(1, 7), 4, 6)}
        if shown["weekdays"] and random.random() < 0.8
        else {"edit": "days", "list": _changed_list(random, shown["days"])},
    ]
    if shown["shifts"]:
        shift = random.choice(shown["shifts"])
        about = {"shift": shift["name"]}
        period = {**about, "key": random.choice(shift["periods"])["key"]}
        edits += [
            {"edit": "remake_shift", **about, **pattern},
            {"edit": "rename_shift", **about, "name": random.choice(NAMES)},
            {"edit": "add_period", **about},
            {"edit": "remove_period", **period},
            {"edit": "period", **period, "name": random.choice(NAMES)},
            {"edit": "period", **period, "days": some(random, shown["daysInUse"], 3, 5)},
        ]
    return {"panel": "bells", **random.choice(edits)}


def _changed_list(random, names):
    entries = [{"was": number, "name": name} for number, name in enumerate(names, 1)]
    if random.random() < 0.6:
        entries.append({"was": None, "name": random.choice(NAMES)})
    if len(entries) > 1 and random.random() < 0.4:
        entries.remove(random.choice(entries))
    return entries


def paint_edit(random, work):
    """`None` if the school has nobody to paint."""
    for kind in random.sample(["prof", "grupo", "sala"], 3):
        if names := view(work, "availability", kind=kind)["names"]:
            break
    else:
        return None
    name = random.choice(names)["name"]
    grid = view(work, "availability", kind=kind, name=name)["subject"]["grid"]
    cells = [cell for row in grid["rows"] for cell in row["cells"] if cell]
    is_a_day = random.random() < 0.2
    return {
        "panel": "availability",
        "edit": "paint",
        "kind": kind,
        "name": name,
        "intervals": [random.choice(grid["days"])["whole"]] if is_a_day else some(random, cells),
        "willingness": random.choice(["can", "rather_not", "cannot"]),
        "week": random.choice([0, random.randint(1, work.original.weeks)]),
    }


def rule_edit(random, work):
    rows = view(work, "rules")["rows"]
    if not rows or random.random() < 0.5:
        forms = view(work, "rules", part="forms")
        form = filled_form(random, forms, random.choice(list(forms["forms"])))
        return {"panel": "rules", "edit": "add", "form": form}
    row = random.choice(rows)
    edits = [{"edit": "remove"}]
    if form := row["form"]:
        weighted = {**form, "values": {**form["values"], "peso": random.choice(["", 1, 20])}}
        edits += [{"edit": "switch", "isOn": not row["isOn"]}, {"edit": "change", "form": weighted}]
    return {"panel": "rules", "key": row["key"], "inner": row["inner"], **random.choice(edits)}


def filled_form(random, forms, keyword, is_inner=False):
    """A form with all its own fields filled in. `forms` is the panel's view of them."""
    described, values = forms["forms"][keyword], {}
    if described["who"]:
        who = random.choice(described["who"])
        is_all = who["all"] and random.random() < 0.3
        values[who["word"]] = "all" if is_all else _value(random, forms, who["type"])
    for field in described["fields"]:
        if field["word"] not in ("semanas", "cada", "quadratico"):
            values[field["word"]] = _value(random, forms, field["type"])
    if "min" in values and "max" in values:
        values["min"], values["max"] = sorted([values["min"], values["max"]])
    if not is_inner and (random.random() < 0.8 or not described["mayBeRequired"]):
        values["peso"] = random.choice([1, 5, 20])
    values = {word: value for word, value in values.items() if value}
    return {"keyword": keyword, "values": values, "place": 0 if is_inner else None}


def _value(random, forms, field_type):
    cells = [cell for row in forms["grid"]["rows"] for cell in row["cells"] if cell]
    times = [list(each) for each in merged(some(random, cells, 2, 6))]
    names = forms["names"].get(field_type, ())
    match field_type:
        case "count" | "minutes":
            return random.randint(1, 4) * (50 if field_type == "minutes" else 1)
        case "flag":
            return random.random() < 0.5
        case "starts":
            return [start for start, _ in times]
        case "intervals":
            return times
        case "windows":
            return random.choice([[times], [[each] for each in times]])
        case "tag" | "role":
            return random.choice(names) if names else None
        case "parties":
            return [[each] for each in _value(random, forms, "lessons")]
        case "rules":
            return [filled_form(random, forms, "cargaDia", is_inner=True)]
        case "rooms" | "professors" | "courses":
            return some(random, names)
        case "lessons":
            counts = dict(zip(names, forms["lessonCounts"], strict=True))
            number = random.choice([None, 1])
            return [[name, number if counts[name] else None] for name in some(random, names, 2, 2)]
    return [[name, None] for name in some(random, names)]
