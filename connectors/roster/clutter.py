"""Rows in a list that are not entries: totals, ruled lines, units and notes."""

import re

_TOTAL = re.compile(
    r"(grand |sub ?-?|sous[- ])?tota(ls?|ux)\b.*|.* (sub)?total|.* ergebnis"
    r"|(gesamt|zwischen|end)?(summe|ergebnis)\b.*|(ins)?gesamt(zahl)?\b.*"
    r"|(sum|somme|average|avg|mean|median|count|headcount|anzahl|durchschnitt|mittelwert|moyenne"
    r"|effectif|nombre)( ?[:=].*| (of|der|de|des) .*| \d+)?|number of .*|\u03c3|∑",
    re.I,
)
_NOTE = re.compile(
    r"[*#(]|.*: |.*:$|.*https?://|\d+ (rows?|records?|employees|people|mitarbeiter|salariés)\b"
    r"|(notes?|source|page|seite|stand|quelle|hinweis|confidential|vertraulich|generated|exported"
    r"|printed|created|prepared|updated|last updated|as of|end of|erstellt|mis à jour)"
    r" (?-i:[a-z\d])",
    re.I,
)
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-–%#]|text|string|str|int|integer|number|float|date|bool|boolean|units?|days"
    r"|yes ?/ ?no|y/n|ja/nein|required|optional|mandatory|[ymdtj]{2,4}([-./][ymdtj]{2,4}){2}",
    re.I,
)


def is_total(label: str) -> bool:
    return len(label) < 80 and _TOTAL.fullmatch(label) is not None


def is_note(label: str) -> bool:
    return label.count(" ") > 6 or _NOTE.match(label) is not None


def is_rule_line(labels: list[str]) -> bool:
    return all(re.fullmatch(r"[-–—=_*+:.~ ]+", label) for label in labels)


def is_units_row(labels: list[str]) -> bool:
    return all(_UNIT.fullmatch(label) for label in labels)
