"""What Singular finds for a batch of systems, with one basis for each ideal and real quotients."""

import subprocess
from dataclasses import dataclass
from itertools import zip_longest
from math import inf

import gbaudit
from gbaudit.algebra.coefficients.extension import ExtensionField
from tests.oracles.tools import tool

_PROCEDURES = """
option(redSB);
// hilb refuses the integers modulo a long prime, so it gets the leading monomials over GF(2).
proc numerator_of(ideal J) {
  def own = basering; ideal L = std(J);
  for (int i = 1; i <= ncols(L); i++) { L[i] = leadmonom(L[i]); }
  ring plain = 2, (v(1..nvars(own))), dp;
  return(string(hilb(std(fetch(own, L)), 1)));
}
proc highest(ideal J) {
  ideal G = std(J); int d;
  for (int i = 1; i <= ncols(G); i++) { if (deg(G[i]) > d) { d = deg(G[i]); } }
  return(d);
}
"""
_QUESTIONS = """
ring A = {ground}, ({variables}), dp; {modulus} short = 0;
ideal F = {polynomials};
ideal G = simplify(std(F), 1); attrib(G, "isSB", 1);
string(G); vdim(G); dim(G);
ideal T; for (k = 1; k <= ncols(F); k++) {{ T[k] = F[k] - jet(F[k], deg(F[k]) - 1); }}
numerator_of(T); highest(T);
ring H = {ground}, ({variables}, y), dp; {modulus}
ideal I = homog(imap(A, F), y);
numerator_of(I); highest(I);
ideal S = std(quotient(I, y)); numerator_of(S);
for (k = 1; size(reduce(quotient(S, y), S)) > 0; k++) {{ S = std(quotient(S, y)); }}
k; numerator_of(S); numerator_of(I + y^k);
kill A, H;
"""
_LINES = 11


@dataclass
class Answer:
    basis: tuple
    invariants: dict
    numerators: dict


def ask_singular(systems):
    script = _PROCEDURES + "int k;" + "".join(map(_questions, systems)) + "quit;"
    command = [tool("Singular"), "-q", "--no-rc", "--no-warn"]
    lines = subprocess.run(
        command, input=script, capture_output=True, text=True
    ).stdout.splitlines()
    assert len(lines) == _LINES * len(systems), "\n".join(lines)
    return [_answer(s, lines[_LINES * i : _LINES * (i + 1)]) for i, s in enumerate(systems)]


def _questions(system):
    field = system.field
    extended = isinstance(field, ExtensionField)
    p = field.characteristic
    return _QUESTIONS.format(
        ground=f"({p}, {field.generator})" if extended else f"(integer, {p})" if p >> 31 else p,
        modulus=f"minpoly = {field.modulus_text};" if extended else "",
        variables=", ".join(system.variables),
        polynomials=", ".join(map(system.text, system.polynomials)),
    )


def _answer(system, lines):
    basis, count, dimension, top, top_degree, hom, hom_degree, colon, s, saturated, cut = lines
    polynomials = gbaudit.loads(
        basis, format="gbaudit", field=system.field, variables=system.variables
    ).polynomials
    top, hom, colon, saturated, cut = map(_numerator, (top, hom, colon, saturated, cut))
    differences = (d for d, (a, b) in enumerate(zip_longest(hom, colon, fillvalue=0)) if a != b)
    invariants = {
        "solutions": inf if count == "-1" else int(count),
        "dimension": int(dimension),
        "max_gb_deg": max(g.degree for g in polynomials),
        "max_gb_deg_top": int(top_degree),
        "max_gb_deg_hom": int(hom_degree),
        "saturation_exponent": int(s),
        "d_inj": next(differences, inf) + 1,
    }
    numerators = {"top": top, "hom": hom, "saturated": saturated, "truncated": cut}
    return Answer(polynomials, invariants, numerators)


def _numerator(line):
    coefficients = list(map(int, line.split(",")))
    while coefficients and not coefficients[-1]:
        coefficients.pop()
    return tuple(coefficients)
