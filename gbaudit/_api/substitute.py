from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from fractions import Fraction

from gbaudit.algebra.coefficients.fields import Element, RationalField
from gbaudit.algebra.shapes import assignments_text, parse_assignments
from gbaudit.algebra.substitution import substituted
from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.rings.elements import parse_element
from gbaudit.formats.text.identifiers import name_key


def substitute(system: System, values: str | Mapping[str, int | Fraction | str]) -> System:
    """The system in its other variables, with these set: "x=3,y=a+1" or {"x": 3, "y": "a+1"}.

    Equations that become 0 are left out, with a note. The result's `fixed` says what was set.
    """
    field, names = system.field, system.variables
    given = parse_assignments(values, "--set") if isinstance(values, str) else values
    elements: dict[int, Element] = {}
    for name, value in given.items():
        variable = _variable(system, name)
        if variable in elements:
            raise InputError(f"--set: {names[variable]} is given twice")
        text = value if isinstance(value, str) else RationalField().text(value)
        elements[variable] = parse_element(text, field, f"--set {name}")
    fixed = tuple((names[i], field.text(a)) for i, a in sorted(elements.items()))
    polynomials = substituted(system.polynomials, elements, field)
    if not any(polynomials):
        cause = f"every equation holds at {assignments_text(fixed)}, so no system is left"
        raise InputError(cause, system.source)
    notes = system.notes
    if lost := [str(number) for number, f in enumerate(polynomials, 1) if not f]:
        notes += (f"--set makes these equations 0, and they are left out: {', '.join(lost)}",)
    return replace(
        system,
        variables=tuple(name for i, name in enumerate(names) if i not in elements),
        polynomials=tuple(filter(None, polynomials)),
        weights=system.weights_without(elements),
        notes=notes,
        fixed=system.fixed + fixed,
    )


def _variable(system: System, name: str) -> int:
    """Its number, by its own name or else by another spelling of it."""
    if name in system.variables:
        return system.variables.index(name)
    keys = [*map(name_key, system.variables)]
    if keys.count(name_key(name)) == 1:
        return keys.index(name_key(name))
    close = get_close_matches(name, system.variables, n=1)
    shown = ", ".join(system.variables[:8]) + (", ..." if len(keys) > 8 else "")
    hint = f"did you mean {close[0]}?" if close else f"it has {shown or 'none'}"
    raise InputError(f"--set: the system has no variable {name}: {hint}", system.source)
