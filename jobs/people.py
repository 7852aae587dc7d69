"""Finding the person whom a user means."""

from difflib import get_close_matches

from planner import Employee, InputError, Office


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def find_employee(office: Office, text: str) -> Employee:
    """The one employee with this ID, name or mail address."""
    if text in office.positions:
        return office.employees[office.positions[text]]
    wanted = _folded(text)
    found = [
        person
        for person in office.employees
        if wanted and wanted in map(_folded, (person.id, person.name, person.email))
    ]
    if len(found) == 1:
        return found[0]
    if found:
        identifiers = ", ".join(f'"{person.id}"' for person in found)
        raise InputError(f'"{text}" fits {len(found)} people. Give one of the IDs {identifiers}.')
    known = {_folded(word): word for e in office.employees for word in (e.id, e.name) if word}
    near = get_close_matches(wanted, known, n=1)
    hint = f' Did you mean "{known[near[0]]}"?' if near else ""
    raise InputError(f'No employee has the ID or name "{text}".{hint}')
