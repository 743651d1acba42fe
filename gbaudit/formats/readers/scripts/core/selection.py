"""Decides which polynomials of a script are its system, or refuses to guess."""

from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.text.source import quoted

from .expansion import Expansion
from .lineage import descendants, formulas_in, rank
from .operations import common_home, converted, integer, listed, polynomial
from .scope import CHANGED, Definition
from .script import Script
from .values import PADDING, Formula, Home, Items, PolynomialRing, Rank, Unknown, Value

Generators = tuple[PolynomialRing, list[Formula]]


def script_system(language: type[Script], assembly: Assembly) -> System:
    """The first list whose basis is asked for; else the only one; else the named polynomials."""
    script = language(assembly.source)
    try:
        script.read_all(script.source.whole)
        return _system(assembly, script)
    except Unknown as fault:
        advice = f"Scripts are not run: print the finished system and give that. {script.printing}"
        raise script.source.error(f"{fault.cause}. {advice}", fault.at) from None


def _system(assembly: Assembly, script: Script) -> System:
    scope = script.scope
    first, *others = scope.requests or _likeliest_lists(script) or [_named(script)]
    declaration, formulas = chosen = _generators(script, first)
    expansion = Expansion(ring := _ring(assembly, script, declaration))
    placed = list(assembly.polynomials(ring, ((f.at, expansion.terms(f)) for f in formulas)))
    for other in others:
        if scope.requests and rank(other.value) == Rank.COMPUTED:
            script.source.note("this second basis, of a computed result, is not audited", other.at)
        else:
            _check_rival(script, first, chosen, other, may_be_part=False)
    for rival in (*scope.rivals, *scope.stated):
        if not (scope.requests and rank(rival.value) == Rank.COMPUTED):
            may_be_part = bool(scope.requests or (first.name and rival.name))
            _check_rival(script, first, chosen, rival, may_be_part)
    for aside in scope.asides if rank(first.value) != Rank.IDEAL else ():
        _check_rival(script, first, chosen, aside, may_be_part=True)
    script.check_assumptions(expansion, used := descendants(formulas))
    _note_doubts(script, used)
    return assembly.finish(ring, placed)


def _likeliest_lists(script: Script) -> list[Definition]:
    """An ideal that is built only to be asked a question comes before the lists in it."""
    scope = script.scope
    for value in (d.value for d in scope.stated if isinstance(d.value, Items)):
        scope.supersede(value)
    ranks = {serial: rank(definition.value) for serial, definition in scope.lists.items()}
    best = max(ranks.values(), default=Rank.NONE)
    is_outdone = best == Rank.VARIABLES and (scope.polynomials or scope.rivals)
    if best == Rank.NONE or is_outdone or (best < Rank.LIST and scope.stated):
        return scope.stated
    return [definition for serial, definition in scope.lists.items() if ranks[serial] == best]


def _named(script: Script) -> Definition:
    """The polynomials that are not steps towards others."""
    scope = script.scope
    if not scope.polynomials:
        faults = [fault for fault in (scope.ring, *script.unread) if isinstance(fault, Unknown)]
        faults += [Unknown("no basis is asked of what is built here", d.at) for d in scope.rivals]
        cause = "no ideal or list of polynomials is stated outside loops and functions"
        raise faults[0] if faults else Unknown(cause, scope.ring.at if scope.ring else 0)
    named = {polynomial(d.value, d.at): d for d in scope.polynomials}
    steps = descendants(part for f in named for part in f.parts)
    final = {f: d for f, d in named.items() if f not in steps}
    latest = {definition.name: definition for definition in scope.polynomials}
    for name in (d.name for d in final.values() if latest[d.name] is not d):
        raise Unknown(CHANGED.format(name), latest[name].at)
    shown = _shown([definition.name for definition in final.values()])
    script.source.note(f"there is no ideal or list, so the system is taken to be {shown}")
    first = next(iter(final.values()))
    return first._replace(value=Items("list", final, first.at))


def _generators(script: Script, definition: Definition) -> Generators:
    value, at = definition.value, definition.at
    with script.source.placing(at):
        given = script.operations.flattened([value], at)
    formulas = [polynomial(f, at) for f in given if f is not PADDING]
    home: Home = value.ring if isinstance(value, Items) else None
    for f in formulas:
        home = common_home(home, f.home, f.at)
    ring = home if isinstance(home, PolynomialRing) else definition.ring or script.scope.ring
    if isinstance(ring := ring or script.default_ring(value, at), Unknown):
        raise ring
    return ring, [converted(f, ring, f.at) for f in formulas]


def _check_rival(
    script: Script, first: Definition, chosen: Generators, rival: Definition, may_be_part: bool
) -> None:
    """It must be the same system, if in another order of monomials, or else a part of it."""
    if rival.value is first.value:
        return
    (ring, formulas), (other, others) = chosen, _generators(script, rival)
    own, theirs = {f.plain for f in formulas}, {f.plain for f in others}
    is_alike = set(other.variables) == set(ring.variables) and other.is_boolean == ring.is_boolean
    fields = ring.coefficients, other.coefficients
    if may_be_part and theirs <= own:
        return
    is_same = is_alike and theirs == own
    if is_same and (fields[0] is fields[1] or fields[0].field == fields[1].field):
        return
    if script.scope.requests:
        raise Unknown("this asks about a second system: keep one", rival.at)
    if rival.name and rival.name == first.name:
        raise Unknown(CHANGED.format(rival.name), rival.at)
    names = [d.name or f"that of line {script.source.line_number(d.at)}" for d in (first, rival)]
    raise Unknown(f"{' and '.join(names)} may each be the system: ask for one's basis", rival.at)


def _ring(assembly: Assembly, script: Script, declaration: PolynomialRing) -> Ring:
    source, at, coefficients = script.source, declaration.at, declaration.coefficients
    is_left_open = coefficients is script.domains.unstated and assembly.given_order() is not None
    with source.placing(at):
        stated = None if is_left_open else lambda: coefficients.field
        field = assembly.boolean_field() if declaration.is_boolean else assembly.field(stated)
        ring = assembly.ring(field, declaration.variables, script.dialect)
    if (weights := declaration.weights) is not None:
        assembly.offer_weights(lambda: _weights(weights, at), declaration.variables, at)
    if order := declaration.other_order:
        source.note(f"the ring's order {quoted(order)} is not used: the audit uses DRL", at)
    return ring


def _weights(weights: Value, at: int) -> list[int]:
    """Each may stand as a degree with one component."""
    try:
        given = [w.values if isinstance(w, Items) else [w] for w in listed(weights, at)]
        return [integer(w[0] if len(w) == 1 else "", at, "a weight") for w in given]
    except Unknown as fault:
        raise InputError(fault.cause) from None


def _is_computed(f: Formula) -> bool:
    """Singular's y2 is a symbol of its ring."""
    return bool(f.parts) or f.operation == "text" or (f.operation == "symbol" and bool(f.home))


def _note_doubts(script: Script, used: set[Formula]) -> None:
    """What may have changed the system, and what may have been meant for it or in its place."""
    scope, source = script.scope, script.source
    end = scope.requests[0].at if scope.requests else len(source.text)
    for (at, name), value in script.doubts.items():
        if at < end and len(source.notes) < 9 and (not rank(value) or used & {*formulas_in(value)}):
            source.note(f"line {source.line_number(at)} may change {name}")
    left_out = {
        d.at: d.name or "its ideal"
        for d in (*scope.polynomials, *scope.lists.values())
        if d.at < end and (rank(d.value) or not isinstance(d.value, Items))
        if any(_is_computed(f) and f not in used for f in formulas_in(d.value))
    }
    if left_out:
        names = _shown(list(dict.fromkeys(left_out.values())))
        source.note(f"{source.line_list(sorted(left_out))}: the system leaves out {names}")
    for built in [d for d in scope.polynomials if not d.name and not scope.requests][:1]:
        source.note("the system leaves out the polynomials that are built for this call", built.at)
    for fault in [f for f in script.unread if f.rank == Rank.COMPUTED and not scope.requests][:1]:
        source.note(f"{fault.cause}: the audit is of what goes in, not of the result", fault.at)


def _shown(names: list[str]) -> str:
    return ", ".join(names[:8]) + (", ..." if len(names) > 8 else "")
