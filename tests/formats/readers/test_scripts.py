"""Magma, Singular, Macaulay2 and Sage scripts."""

import pytest

from gbaudit.formats.loading import loads
from tests.formats.support import read, refusal, texts

MAGMA = 'P<x,y> := PolynomialRing(GF(7), 2, "grevlex");\n'
SINGULAR = "ring r = 7, (x,y), dp;\n"
MACAULAY2 = "R = ZZ/7[x,y]\n"
SAGE = "R.<x,y> = PolynomialRing(GF(7))\n"

ONE_SYSTEM = [
    MAGMA + "I := ideal<P | x^2 + y, x*y + 3>;",
    MAGMA + "f := x^2 + y; g := x*y + 3; B := [f, g]; I := Ideal(B); G := GroebnerBasis(I); #G;",
    MAGMA + "time G := GroebnerBasis([P | x^2 + y, x*y + P!3] : Faugere := true);",
    MAGMA + "A := [x^2 + y]; B := [x*y + 3]; I := ideal<P | A cat B>;",
    MAGMA + "I := ideal<P | x^2 + y> + ideal<P | x*y + 3>;",
    MAGMA + "F := []; F[1] := x^2 + y; F[2] := x*y + 3;",
    MAGMA + "v := [x, y]; s := [1, 2]; d := 2; F := {P.1^d + P.2, x*y + 3};",
    MAGMA + 'F := [x^2 + y, /* x; */ x*y + 3]; for f in F do print "end; ]", f; end for;',
    MAGMA + "h := function(F) F := [x]; return F; end function;\nF := [x^2 + y, x*y + 3];",
    MAGMA + "t := x*y; f1 := x^2 + y; f2 := t + 3;",
    MAGMA + "F := [x^2 + y, x*y + 3]; G := GroebnerBasis(F); L := [Degree(g) : g in G];",
    MAGMA + "F := [x^2 + y, x*y + 3]; quit; F := [x];",
    MAGMA + "z := [P.i : i in [1..2]]; F := [z[1]^2 + z[2], x*y + 3];",
    "p := 2^3 - 1; n := 2; K := FiniteField(p);\nP<x,y> := PolynomialRing(K, n);\n"
    "U<t> := PolynomialRing(K); I := ideal<P | x^2 + y, x*y + K!3>;",
    "> " + MAGMA + "> I := ideal<P | x^2 + y,\n> x*y + 3>;\n> I;\nIdeal of Polynomial ring\n[\n",
    MAGMA + "v := [x, y]; f := P.1^2 + P.2; g := x*y + 3;",
    SINGULAR + "ideal i = x2 + y, xy + 3;",
    SINGULAR + "ideal i = var(1)^2 + var(2), xy + 3;",
    MACAULAY2 + "I = ideal(x^2 + y, x*y + 3)\ntoString gens gb I << endl",
    SINGULAR + "poly f(1) = x2 + y; poly f(2) = xy + 3; ideal i = f(1), f(2); i = std(i);",
    SINGULAR + "ideal i; i[1] = x2 + y; i[2] = xy + 3; ideal j = jacob(i);",
    SINGULAR + "ideal i; i = x2 + y, xy + 3; int t = timer; ideal g = groebner(i); timer - t;",
    SINGULAR + "ideal a = x2 + y; ideal b = ideal(xy + 3); vdim(std(a + b));",
    SINGULAR + "ideal i = x2+y, xy+3; ideal g = std(i); ring s = 7,(x,y),lp; ideal i = fglm(r,g);",
    SINGULAR + "proc p(ideal j) { ideal i = j; return(i); }\nideal i = x2 + y, xy + 3; p(i);",
    SINGULAR + "ideal i = x2 + y, xy + 3; for (int k = 1; k <= 2; k++) { print(i[k]); } std(i);",
    SINGULAR + "ring s = 0, z, dp; setring r; ideal i = x2 + y, xy + 3;",
    SINGULAR + "poly f = x2 + y; poly g = xy + 3;",
    "int p = 7; ring r = (ZZ/p)[x,y]; ideal i = x2 + y, xy + 3;",
    "A small system\nring r = (integer, 7), (x,y), (c,dp); ideal i = x2 + y, xy + 3;",
    MACAULAY2 + "I = ideal(x^2 + y, x*y + 3)",
    MACAULAY2 + "f = x^2 +\n  y\nI = ideal {f, x*y + 3_R};\ntime G = gens gb I\nS = R/I",
    MACAULAY2 + "L = {x^2 + y} | {R_0*R_1 + 3}\nI = ideal L\nend\nI = ideal x",
    MACAULAY2 + "I = ideal(x^2 + y) + ideal(x*y + 3) -* a, b *-\ndegree I",
    MACAULAY2 + "I = ideal matrix {{x^2 + y, x*y + 3}}\nJ = radical I",
    MACAULAY2 + "gens gb ideal(x^2 + y, x*y + 3)",
    "kk = GF 7; R = kk[x..y, MonomialOrder => GRevLex]; ideal(x^2 + y, x*y + 3)",
    "i1 : R = ZZ/7[x,y]\n\no1 = R\n\ni2 : I = ideal(x^2 + y,\n   x*y + 3)\n\n   2\no2 = ideal (x",
    SAGE + "I = R.ideal([x^2 + y, x*y + 3])\nprint(I.groebner_basis())",
    SAGE + "F = [x**2 + y,\n  x*y + R(3)]\nG = Ideal(F).groebner_basis()\nfor g in G:\n  print(g)",
    SAGE + "f = R.0^2 + R.gen(1); I = ideal(f, x*y + 3)",
    SAGE + "I = (x^2 + y, x*y + 3)*R",
    "R = PolynomialRing(GF(7), 'x,y', order='degrevlex')\nu, v = R.gens()\nF = [u^2 + v, u*v + 3]",
    "R = GF(7)['x', 'y']\nz = R.gens()\nF = [z[0]^2 + z[1], z[0]*z[1] + 3]",
    "sage: R.<x,y> = GF(7)[]\nsage: I = Ideal(x^2 + y,\n....:   x*y + 3)\nsage: I\nIdeal (x^2 + y",
]


@pytest.mark.parametrize("script", ONE_SYSTEM)
def test_ways_to_write_one_system(script):
    system = loads(script)
    assert (system.field.name, system.variables) == ("GF(7)", ("x", "y"))
    assert texts(system) == ["x^2 + y", "x*y + 3"]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (MAGMA + "F := [x^i : i in [1..2]];", "x, x^2"),
        (MAGMA + "F := [x];\nI := ideal<P | F cat [y^i : i in [1..2]]>;", "x, y, y^2"),
        (MAGMA + "F := [x];\nF := F cat [y];", "x, y"),
        (MAGMA + "F := [x];\nF cat:= [y];\nGroebnerBasis(F);", "x, y"),
        (MAGMA + "F := [x, y];\nF[2] := x*y;", "x, x*y"),
        (MAGMA + "I := ideal<P | x>;\nI := I + ideal<P | y>;", "x, y"),
        (MAGMA + "f := x;\nQ<y,x> := PolynomialRing(GF(7), 2);\nF := [f];", "x"),
        (SINGULAR + "ideal i = x;\ni = i, y;", "x, y"),
        (SINGULAR + "ideal i = x;\nstd(i);\ni = subst(i, x, 1);", "x"),
        (MACAULAY2 + "I = ideal x\nI = I + ideal y", "x, y"),
        (SAGE + "F = [x]\nF.append(y)", "x, y"),
        (SAGE + "F = [x]\nG = F\nG.append(y)\nIdeal(F).groebner_basis()", "x, y"),
        (SAGE + "F = [x]\nF += [y]", "x, y"),
        (SAGE + "I = Ideal([x^i for i in range(2)])", "1, x"),
    ],
)
def test_statements_are_read_as_the_tool_would(script, expected):
    assert ", ".join(read(script)) == expected


MAGMA_IDEAL = " P<x> := PolynomialRing(K, 1); F := [w^3*x];"
CONWAY, OTHER = "(w + 1)*x", "(w^2 + 1)*x"


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("K<w> := GF(2, 3);" + MAGMA_IDEAL, CONWAY),
        ("K<w> := ext<GF(2) | 3>;" + MAGMA_IDEAL, CONWAY),
        ("K := GF(8); w := K.1;" + MAGMA_IDEAL, "(a + 1)*x"),
        ("U<t> := PolynomialRing(GF(2)); K<w> := ext<GF(2) | t^3+t^2+1>;" + MAGMA_IDEAL, OTHER),
        ("k := GF(2); K<w> := ext<k | Polynomial(k, [1,0,1,1])>;" + MAGMA_IDEAL, OTHER),
        ("ring r = (8,w), x, dp; ideal i = w3*x;", CONWAY),
        ("ring r = (2,w), (x), dp; minpoly = w3+w2+1; ideal i = (w3)*x;", OTHER),
        ("R = GF(8, Variable => w)[x]\nI = ideal(w^3*x)", CONWAY),
        ("K = GF(2, 3)\nR = K[x]\nI = ideal(a^3*x + K_0 - a)", "(a + 1)*x"),
        ("K = toField(ZZ/2[w]/(w^3+w^2+1))\nR = K[x]\nI = ideal(w^3*x)", OTHER),
        ("A = ZZ/2[w]/ideal(w^3+w^2+1)\nK = GF A\nR = K[x]\nI = ideal(w^3*x)", OTHER),
        ("A = ZZ/2[w]\nK = GF(A/(w^3+w^2+1))\nR = K[x]\nI = ideal(w^3*x)", OTHER),
        ("K.<w> = GF(2^3)\nR.<x> = K[]\nF = [w^3*x]", CONWAY),
        ("K = GF(8, 'w', modulus=x^3+x^2+1)\nw = K.gen()\nR.<x> = K[]\nF = [w^3*x]", OTHER),
    ],
)
def test_extension_fields(script, expected):
    assert read(script) == [expected]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("P<[x]> := PolynomialRing(Rationals(), 2); F := [x[2] + x[1]/2];", "1/2*x[1] + x[2]"),
        ("P := PolynomialRing(RationalField(), 2); F := [P.2 - P.1];", "-x1 + x2"),
        (MAGMA + "f := x; f := f^2 + y; x := y; F := [f + x];", "x^2 + 2*y"),
        (MAGMA + "d := 9; F := [x^d + d];", "x^9 + 2"),
        ("int n = 2; ring r = 0, (x(1..n)(1..2)), dp; ideal i = 3/2*x(2)(1);", "3/2*x(2)(1)"),
        ("ring r; ideal i = 2xy^3 - z;", "8*x^3*y^3 + 32002*z"),
        ("ring r = 0, (x,e), dp; ideal i = 2e2 + x^2^3;", "x^6 + 2*e^2"),
        ("n = 3\nR = QQ[x_0..x_(n-1)]\nI = ideal(x_2^2*x_0 - 1/2*x_1)", "x_0*x_2^2 - 1/2*x_1"),
        ("R = QQ[x_(1,1)..x_(2,2)]\nI = ideal(x_(2,1) + x_(1,2))", "x_(1,2) + x_(2,1)"),
        ("R = QQ[vars(0..2)]\nbc = a\nI = ideal(bc + c)", "a + c"),
        ("R = PolynomialRing(QQ, 3, 'x')\nR.inject_variables()\nF = [x2 + x0]", "x0 + x2"),
    ],
)
def test_names_and_dialects(script, expected):
    assert read(script) == [expected]


@pytest.mark.parametrize(
    ("script", "line", "cause"),
    [
        (MAGMA + "F := [];\nfor i in [1..2] do\n Append(~F, x^i);\nend for;", 3, "loop"),
        (MAGMA + "f := x;\nfor i in [1..2] do f +:= y; end for;\nF := [f];", 3, "loop"),
        (MAGMA + "I := ideal<P | x>;\nJ := ideal<P | y>;", 3, "may each be"),
        (MAGMA + "GroebnerBasis([x]);\nGroebnerBasis([y]);", 3, "second system"),
        (MAGMA + "F := [Random(P) + x];", 2, "calls a function"),
        (MAGMA + "I := ideal<P | x>;\nJ := Homogenization(I);\nGroebnerBasis(J);", 3, "function"),
        (MAGMA + "Q<x,y> := quo<P | x^2>;\nI := ideal<Q | x*y>;", 2, "quotient ring"),
        (MAGMA + "F := [x];\n/* F := [y];", 3, "never closed"),
        (MAGMA + 'F := [x];\nprint "F;\nF := [y];', 3, "never closed"),
        (MAGMA + "F := [xy];", 2, "not a declared variable"),
        ("P<x,y> := PolynomialRing(GF(7), 3);\nF := [x];", 1, "3 variables"),
        ("P<x> := PolynomialRing(Integers(), 1);\nF := [x];", 1, "--field"),
        (SINGULAR + "ideal i;\nfor (int k=1; k<3; k++) { i[k] = x^k; }\nstd(i);", 3, "loop"),
        (SINGULAR + "ideal i = x;\nif (1) { i = y; }", 3, "condition"),
        (SINGULAR + "ideal i = x;\nproc p() { i = y; }\np();", 4, "changed"),
        (SINGULAR + 'ideal i = x;\nexecute("i = y");', 3, "any name"),
        (SINGULAR + "ideal i = cyclic(2);", 2, "cyclic"),
        (SINGULAR + "ideal i = x;\nideal j = i*i;\nstd(j);", 3, "computes with"),
        (SINGULAR + "qring q = std(x2);\nideal i = xy;", 2, "quotient ring"),
        (SINGULAR + "ideal i = (1+2)/2*x;", 2, "rounds"),
        ("ring r = (7,a), x, dp;\nideal i = a*x;", 1, "parameters"),
        ("ring r = (0,a), x, dp;\nminpoly = a2+1;\nideal i = a*x;", 2, "only extensions"),
        ("ring r = real, x, dp;\nideal i = x;", 1, "--field"),
        ("ring r = 8, x, dp;\nideal i = x;", 1, "8 is not a prime"),
        (MACAULAY2 + "L = {}\nfor i from 1 to 2 do L = append(L, x^i)\nI = ideal L", 3, "loop"),
        (MACAULAY2 + "I = ideal apply(2, i -> x^i)", 2, "loop"),
        (MACAULAY2 + "I = ideal(1/2x)", 2, "division"),
        (MACAULAY2 + "I = ideal({x, 1} + {y, 1})", 2, "whole list"),
        ("R = QQ[x,y]/(x^2)\nI = ideal(x*y)", 1, "quotient ring"),
        ("R = QQ[x,y, SkewCommutative => true]\nI = ideal(x*y)", 1, "SkewCommutative"),
        ("R = QQ[t][x]\nI = ideal(t*x)", 1, "one ring"),
        (SAGE + "F = [x]\ndef add(L):\n  L.append(y)\nadd(F)", 5, "changed"),
        (MAGMA + "f := x;\nf := y;", 3, "changed"),
        (MAGMA + "v := [x, y]; F := [];\nfor t in v do Append(~F, t^2); end for;", 3, "loop"),
        (SINGULAR + "poly f = x;\nfor (int k=1; k<3; k++) { poly g(k) = y^k; }", 3, "loop"),
        (SAGE + "F = []\nfor i in range(2):\n    F.append(x^i)\nI = Ideal(F)", 3, "loop"),
        (SAGE + "f = x*y\nF = [f(y + 1)]", 3, "calls a function"),
    ],
)
def test_what_cannot_be_read_with_certainty_is_refused_at_its_line(script, line, cause):
    error = refusal(script)
    assert cause in error.cause
    assert error.line == line


@pytest.mark.parametrize(
    "script",
    [
        "P<x,y> := PolynomialRing(GF(7), 2); F := [x];",
        "ring r = 7, (x,y), lp; ideal i = x;",
        "ring r = 7, (x,y), (dp(1), dp(1)); ideal i = x;",
        "R = ZZ/7[x,y, MonomialOrder => Lex]; I = ideal x",
        "R.<x,y> = PolynomialRing(GF(7), order='lex'); F = [x]",
    ],
)
def test_another_order_gets_a_note(script):
    [note] = loads(script).notes
    assert "the audit uses DRL" in note


@pytest.mark.parametrize(
    "script",
    [
        "R<x,y> := BooleanPolynomialRing(2); F := [x^2*y + 1];",
        "R.<x,y> = BooleanPolynomialRing()\nF = [x^2*y + 1]",
    ],
)
def test_a_boolean_ring_implies_the_field_equations(script):
    assert read(script) == ["x*y + 1", "x^2 + x", "y^2 + y"]


def test_a_given_field_replaces_one_that_is_none():
    assert read("R = ZZ[x]\nI = ideal(x - 1)", field=5) == ["x + 4"]


def test_generators_by_number_keep_their_meaning_when_variables_are_reordered():
    assert read(MAGMA + "F := [P.1^2 + P.2];", variables="y, x") == ["x^2 + y"]


def test_a_long_chain_of_definitions():
    steps = "".join(f"f{i + 1} := f{i} + x;\n" for i in range(1200))
    assert read(f"{MAGMA}f0 := y;\n{steps}F := [f1200];") == [f"{1200 % 7}*x + y"]
