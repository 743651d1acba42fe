"""Decides which polynomials of a script are its system, or refuses to guess."""

from typing import ClassVar

from gbaudit.algebra.system import System
from gbaudit.errors import InputError
from gbaudit.formats.assembly import Assembly
from gbaudit.formats.expressions.ring import Ring
from gbaudit.formats.text.source import quoted

from .expansion import Expansion
from .lineage import descendants, formulas_in, is_ideal, is_kind, is_other_system, is_variable, rank
from .operations import PADDING, common_home, converted, integer, listed, polynomial
from .scope import CHANGED, Definition
from .statements import Statements
from .values import Formula, Home, Items, PolynomialRing, Rank, Unknown, Value

Generators = tuple[PolynomialRing, list[Formula]]
_CONSTANTS = "number", "generator", "digits"


class Script(Statements):
    # What to type in the tool, to get text that gbaudit reads.
    printing: ClassVar[str]

    @classmethod
    def read(cls, assembly: Assembly) -> System:
        script = cls(assembly.source)
        try:
            script.read_all(script.source.whole)
            return script._chosen_system(assembly)
        except Unknown as fault:
            advice = f"Scripts are not run: print the finished system and give that. {cls.printing}"
            raise script.source.error(f"{fault.cause}. {advice}", fault.at) from None

    def check_assumptions(self, expansion: Expansion, used: set[Formula]) -> None:
        """Raises Unknown if the reading rests on something that the expanded system belies."""
        for items in self.operations.sets:
            members = [f for f in items.values if isinstance(f, Formula) and f in used]
            if len({frozenset(expansion.terms(f).items()) for f in members}) < len(members):
                raise Unknown("this set repeats a polynomial, which the tool may drop", items.at)

    def default_ring(self, system: Value, at: int) -> PolynomialRing:
        """For a system that has none."""
        raise Unknown("the script declares no polynomial ring", at)

    def _chosen_system(self, assembly: Assembly) -> System:
        """The first list whose basis is asked for, or the only one, or the named polynomials."""
        scope, is_asked = self.scope, bool(self.scope.requests)
        first, *others = scope.requests or self._likeliest_lists() or [self._named_polynomials()]
        self._check_is_one(first)
        declaration, formulas = chosen = self._polynomials_of(first)
        expansion = Expansion(ring := self._audited_ring(assembly, declaration))
        placed = list(assembly.polynomials(ring, ((f.at, expansion.terms(f)) for f in formulas)))
        is_used = bool(first.name) and any(d.value is first.value for d in scope.rivals)
        rivals = [(d, is_asked or (is_used and bool(d.name))) for d in scope.rivals + scope.stated]
        rivals += [(d, True) for d in scope.asides if not is_ideal(first.value)]
        for rival, may_be_part in [(d, False) for d in others] + rivals:
            if not is_asked or rank(rival.value) > Rank.COMPUTED:
                self._check(rival, first, chosen, may_be_part)
            elif not may_be_part or is_other_system(rival.value):
                self.source.note("this second system, a computed one, is not audited", rival.at)
        self.check_assumptions(expansion, used := descendants(formulas))
        self._note_doubts(used)
        return assembly.finish(ring, placed)

    def _likeliest_lists(self) -> list[Definition]:
        """An ideal that is built only to be asked a question comes before the lists in it."""
        scope = self.scope
        for value in (d.value for d in scope.stated if isinstance(d.value, Items)):
            scope.supersede(value)
        ranks = {serial: rank(definition.value) for serial, definition in scope.lists.items()}
        best = max(ranks.values(), default=Rank.NONE)
        is_outdone = best == Rank.VARIABLES and (scope.polynomials or scope.rivals)
        if best == Rank.NONE or is_outdone or (best < Rank.LIST and scope.stated):
            return scope.stated
        return [definition for serial, definition in scope.lists.items() if ranks[serial] == best]

    def _check_is_one(self, chosen: Definition) -> None:
        """Only an ideal, or a call for a basis, makes one system of several."""
        members = chosen.value.values if isinstance(chosen.value, Items) else []
        lists = [v for v in members if rank(v) and len(formulas_in(v)) > 1]
        is_module = is_kind(chosen.value, "matrix") and lists[1:]
        if is_module or (members[1:] and any(map(is_ideal, members))):
            raise Unknown("this holds several ideals or rows: ask for one's basis", chosen.at)
        if lists[1:]:
            self.source.note("these lists are taken together as one system", chosen.at)

    def _named_polynomials(self) -> Definition:
        """The polynomials that are not steps towards others."""
        scope = self.scope
        if not scope.polynomials:
            faults = [fault for fault in (scope.ring, *self.unread) if isinstance(fault, Unknown)]
            faults += [Unknown("no basis is asked of this system", d.at) for d in scope.rivals]
            cause = "no ideal or list of polynomials is stated outside loops and functions"
            raise faults[0] if faults else Unknown(cause, scope.ring.at if scope.ring else 0)
        named = {polynomial(d.value, d.at): d for d in scope.polynomials}
        steps = descendants(part for f in named for part in f.parts)
        final = {f: d for f, d in named.items() if f not in steps}
        latest = {definition.name: definition for definition in scope.polynomials}
        for name in (d.name for d in final.values() if latest[d.name] is not d):
            raise Unknown(CHANGED.format(name), latest[name].at)
        shown = _shown([definition.name for definition in final.values()])
        self.source.note(f"there is no ideal or list, so the system is taken to be {shown}")
        first = next(iter(final.values()))
        return first._replace(value=Items("list", final, first.at))

    def _polynomials_of(self, definition: Definition) -> Generators:
        value, at = definition.value, definition.at
        with self.source.placing(at):
            given = self.operations.flattened([value], at)
        formulas = [polynomial(f, at) for f in given if f is not PADDING]
        home: Home = value.ring if isinstance(value, Items) else None
        for f in formulas:
            home = common_home(home, f.home, f.at)
        ring = home if isinstance(home, PolynomialRing) else definition.ring or self.scope.ring
        if isinstance(ring := ring or self.default_ring(value, at), Unknown):
            raise ring
        return ring, [converted(f, ring, f.at) for f in formulas]

    def _check(self, rival: Definition, first: Definition, own: Generators, partly: bool) -> None:
        """A rival must be the same system, if in another order, or if allowed a part of it."""
        if rival.value is first.value:
            return
        (ring, formulas), (other, others) = own, self._polynomials_of(rival)
        ours, theirs = set(map(_difference, formulas)), set(map(_difference, others))
        is_alike = {*other.variables} == {*ring.variables} and other.is_boolean == ring.is_boolean
        fields, is_same = (ring.coefficients, other.coefficients), is_alike and theirs == ours
        if partly and theirs <= ours:
            if theirs < ours and rival.name and not self.scope.requests:
                self.source.note(f"{rival.name} is audited only within {first.name}", rival.at)
            return
        if is_same and (fields[0] is fields[1] or fields[0].field == fields[1].field):
            return
        if self.scope.requests:
            raise Unknown("this asks about a second system: keep one", rival.at)
        if rival.name and rival.name == first.name:
            raise Unknown(CHANGED.format(rival.name), max(first.at, rival.at))
        a, b = (d.name or f"that of line {self.source.line_number(d.at)}" for d in (first, rival))
        both = f"{a} and {'another' if a == b else b}"
        raise Unknown(f"{both} may each be the system: ask for one's basis", rival.at)

    def _audited_ring(self, assembly: Assembly, declaration: PolynomialRing) -> Ring:
        source, at, coefficients = self.source, declaration.at, declaration.coefficients
        is_left_open = coefficients is self.domains.unstated and assembly.given_order() is not None
        with source.placing(at):
            stated = None if is_left_open else lambda: coefficients.field
            field = assembly.boolean_field() if declaration.is_boolean else assembly.field(stated)
            ring = assembly.ring(field, declaration.variables, self.dialect)
        if (weights := declaration.weights) is not None:
            assembly.offer_weights(lambda: _weights(weights, at), declaration.variables, at)
        if not declaration.is_ordered:
            shown = _shown([*ring.variables])
            source.note(f"the variables have no stated order, so it is {shown}", at)
        if order := declaration.other_order:
            source.note(f"the ring's order {quoted(order)} is not used: the audit uses DRL", at)
        return ring

    def _note_doubts(self, used: set[Formula]) -> None:
        """What may have changed the system, or may have been meant for it or in its place."""
        scope, source = self.scope, self.source
        end = scope.requests[0].at if scope.requests else len(source.text)
        for (at, name), value in self.doubts.items():
            held = formulas_in(value)
            if at < end and len(source.notes) < 9 and (not held or used.intersection(held)):
                source.note(f"line {source.line_number(at)} may change {name}")
        left_out = {
            d.at: d.name or "its ideal"
            for d in (*scope.polynomials, *scope.lists.values())
            if d.at < end and (rank(d.value) or not isinstance(d.value, Items))
            for f in formulas_in(d.value)
            if f not in used and not is_variable(f) and f.operation not in _CONSTANTS
        }
        if left_out:
            names = _shown(list(dict.fromkeys(left_out.values())))
            source.note(f"{source.line_list(sorted(left_out))}: the system leaves out {names}")
        for at in [d.at for d in scope.polynomials if not d.name and not scope.requests][:1]:
            source.note("the system leaves out the polynomials that are built for this call", at)
        results = [f for f in self.unread if f.rank == Rank.COMPUTED and f.distance]
        for f in results[:1] if not scope.requests else ():
            source.note(f"{f.cause}: the audit is of what goes in, not of the result", f.at)


def _difference(f: Formula) -> Formula:
    """An equation stands for that of its sides."""
    return f.plain.parts[0].plain if f.plain.operation == "equation" else f.plain


def _weights(weights: Value, at: int) -> list[int]:
    """Each may stand as a degree with one component."""
    try:
        given = [w.values if isinstance(w, Items) else [w] for w in listed(weights, at)]
        return [integer(w[0] if len(w) == 1 else "", at, "a weight") for w in given]
    except Unknown as fault:
        raise InputError(fault.cause) from None


def _shown(names: list[str]) -> str:
    return ", ".join(names[:8]) + (", ..." if len(names) > 8 else "")
