"""A LaTeX fragment that needs amsmath and amssymb."""

import re
from itertools import groupby

from gbaudit.algebra.coefficients.extension import ExtensionField
from gbaudit.algebra.coefficients.fields import Element, Field, integer_text
from gbaudit.algebra.monomials import Monomial
from gbaudit.algebra.sums import SumPrinter, unsigned
from gbaudit.algebra.system import System
from gbaudit.formats.text.identifiers import name_key
from gbaudit.formats.text.typography import GREEK
from gbaudit.formats.writers.naming import Naming

_COMMANDS = {spelling: "\\" + name for name, letter in GREEK.items() for spelling in (name, letter)}
_PARTS = rf"([A-Za-z]+|[{''.join(GREEK.values())}])_?([A-Za-z0-9]+(?:_[A-Za-z0-9]+)*)?('*)"

# About as many printed characters as fit beside the label on a line of an article.
_LINE_WIDTH = 56


def write(system: System) -> list[str]:
    naming = Naming(system, lambda name: re.fullmatch(_PARTS, name_key(name)))
    system = naming.system
    names = [variable_latex(name) for name in system.variables]
    label = next((f for f in "fgpq" if not any(name[0] == f for name in names)), r"\mathbf{f}")

    def monomial(exponents: Monomial) -> str:
        powers = ((name, e) for name, e in zip(names, exponents, strict=True) if e)
        return " ".join(_power(name, e) for name, e in powers)

    rows = []
    printer = SumPrinter(system.field, names, monomial, lambda c: _scalar(system.field, c), " ")
    for number, f in enumerate(system.printed(), 1):
        first, *others = _lines([printer.terms(f, k, k + 1)[1:] for k in range(len(f.monomials))])
        rows.append(f"{label}_{{{number}}} &= {unsigned(' ' + ' '.join(first))}")
        rows += (r"  &\quad {} " + " ".join(line) for line in others)
    order = f", with ${' > '.join(names)}$" if names else ""
    order += " in lex order" if names and system.order == "lex" else ""
    return [
        "% Needs amsmath and amssymb.",
        *naming.comments("%"),
        f"Over ${_field(system.field)}${order}:",
        r"{\allowdisplaybreaks",
        r"\begin{align*}",
        *(row + r" \\" for row in rows[:-1]),
        rows[-1],
        r"\end{align*}}",
    ]


def variable_latex(name: str) -> str:
    """The name must fit _PARTS."""
    parts = re.fullmatch(_PARTS, name_key(name))
    assert parts is not None
    stem, index, primes = parts.groups()
    stem = _COMMANDS.get(stem) or (stem if len(stem) == 1 else rf"\mathit{{{stem}}}")
    return stem + (f"_{{{index.replace('_', ',')}}}" if index else "") + primes


def _power(name: str, exponent: int) -> str:
    if exponent == 1:
        return name
    return f"{{{name}}}^{{{exponent}}}" if name.endswith("'") else f"{name}^{{{exponent}}}"


def _field(field: Field) -> str:
    if field.order is None:
        return r"\mathbb{Q}"
    prime_field = rf"\mathbb{{F}}_{{{integer_text(field.characteristic)}}}"
    if not isinstance(field, ExtensionField):
        return prime_field
    modulus = _in_generator(field, list(field.modulus))
    return f"{prime_field}[{variable_latex(field.generator)}]/({modulus})"


def _scalar(field: Field, value: Element) -> str:
    if isinstance(field, ExtensionField):
        return _in_generator(field, field.digits(value))
    return re.sub(r"([0-9]+)/([0-9]+)", r"\\frac{\1}{\2}", field.text(value), count=1)


def _in_generator(field: ExtensionField, digits: list[int]) -> str:
    generator = variable_latex(field.generator)
    terms = []
    for exponent, digit in enumerate(digits):
        factors = [integer_text(digit)] if digit > 1 or not exponent else []
        if digit:
            terms.append(" ".join([*factors, _power(generator, exponent)] if exponent else factors))
    return " + ".join(reversed(terms))


def _lines(terms: list[str]) -> list[list[str]]:
    numbers, line, used = [], 0, 0
    for term in terms:
        width = len(re.sub(r"\\[a-zA-Z]+|[\s{}_^]", "", term)) + 1
        if used and used + width > _LINE_WIDTH:
            line, used = line + 1, 0
        used += width
        numbers.append(line)
    pairs = zip(numbers, terms, strict=True)
    return [[term for _, term in group] for _, group in groupby(pairs, lambda pair: pair[0])]
