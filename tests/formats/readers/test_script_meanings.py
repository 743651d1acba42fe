"""Arguments, rivals, built-in names and values of scripts have their tool's meaning, or none."""

import pytest

from gbaudit.formats.loading import loads
from tests.formats.support import refusal, texts

MAGMA = 'P<x,y> := PolynomialRing(GF(7), 2, "grevlex");\n'
SINGULAR = "ring r = 7, (x,y), dp;\n"
MACAULAY2 = "R = ZZ/7[x,y]\n"
SAGE = "R.<x,y> = PolynomialRing(GF(7))\n"
JULIA = "R, (x, y) = polynomial_ring(GF(7), [:x, :y])\n"
MAPLE = "with(Groebner):\n"
SYSTEM = ["x^2 + y", "x*y + 3"]


@pytest.mark.parametrize(
    "script",
    [
        SAGE + "base = [x^2 + y]\nprint(R.ideal(base + [x*y + 3]).vector_space_dimension())",
        MAGMA + "base := [x^2 + y];\nHilbertSeries(Ideal(base cat [x*y + 3]));",
        MACAULAY2 + "I = ideal(x^2 + y)\ndegree(I + ideal(x*y + 3))",
        JULIA + "base = [x^2 + y]\ndim(ideal(R, [base; x*y + 3]))",
        JULIA + "I = Ideal([x^2 + y])\npush!(I.gens, x*y + 3)\ngroebner_basis(I)",
        JULIA + "std(Ideal(R, x^2 + y, x*y + 3))",
        JULIA + "#= a #= b =# F = [x] =#\nF = [x^2 + y, x*y + 3]",
        JULIA + "n = 1\nF = [x^2n + y, x*y + 18446744073709551617^1]",
        MAPLE
        + "J := PolynomialIdeal([x^2 + y], characteristic = 7):\nBasis(<J, x*y + 3>, tdeg(x, y));",
        MAPLE + "Basis(<x^2 + y, x*y + 3, (characteristic = 7)>, tdeg(x, y));",
        MAPLE + "p := characteristic = 7:\nBasis([x^2 + y, x*y + 3], tdeg(op({y, x})), p);",
        "Solve[{x^2 == -y, x y == -3}, {x, y}, {Modulus -> 7}]",
        "p = Modulus -> 7;\nSolve[{x^2 \\[Equal] -y, x y \\[Equal] -3}, {x, y}, p]",
        "SetOptions[Solve, Modulus -> 7];\nSolve[{x^2 == -y, x y == -3}, {x, y}]",
        "(* a (* b *) c *) F = {x^2 + y}; G = {F, x y + 3}; AppendTo[F, y];\n"
        "Solve[Flatten[G] == 0, {x, y}, Modulus -> 7]",
        SAGE + "G = (g for g in [x^2 + y, x*y + 3])\nideal(list(G)).groebner_basis()",
        SAGE + "I = ideal(x^2 + y, x*y + 3)\nhelp(I.groebner_basis)\nI.groebner_basis?",
        SAGE + "F = [x^2 + y]\nrun_it = ideal(F + [x*y + 3]).groebner_basis\nrun_it()",
        MAGMA + "I := ideal<P | x^2 + y, x*y + 3>;\nDimension(P/I);",
        "F = {x^2 + y, x y + 3}; Map[#^2 &, F]; Solve[F == 0, {x, y}, Modulus -> 7]",
        "F = {x^2 + y, x y + 3} // Expand; Solve[F == 0, {x, y}, Modulus -> 7]",
        "F = {x^2 + y, x y + 3}; Solve[F == 0, {x, y}, Modulus -> 7];\n"
        "GroebnerBasis[F, {x, y}, Modulus -> 7]",
        "Groebner:-Solve([x^2 + y, x*y + 3], [x, y], characteristic = 7);",
        MAPLE + "F := [x^2 + y, x*y + 3]: solve(F): Basis(F, tdeg(x, y), characteristic = 7);",
        JULIA + "F = [x^2 + y]\nI = Ideal(F)\npush!(F, x*y + 3)\ngroebner_basis(I)",
        JULIA + "F = [x^2 + y]\nI = Ideal(F)\npush!(I.gens, x*y + 3)\ngroebner(F)",
        JULIA + "F = [x^2 + y, x*y + 3]\ndegree(F[end], 1)",
        MAGMA + "F := [x^2 + y, x*y + 3];\nfor i in [1..#F] do Degree(F[i]); end for;",
        MAGMA + "F := [x^2 + y, x*y + 3];\nIsRadical(Ideal(F));",
        MAGMA + "F := [x^2 + y, x*y + 3];\nGroebnerBasis(F);\nIdeal(F) eq ideal<P | 1>;",
        MAGMA + "F := [x^2 + y, x*y + 3];\nTidy(F);\nGroebnerBasis(F);",
        MACAULAY2 + "I = ideal(x^2 + y, x*y + 3)\ndegree det jacobian I",
        MACAULAY2 + "I = ideal(x^2 + y, x*y + 3)\ndim radical I",
        MACAULAY2 + "I = ideal(x^2 + y, x*y + 3)\ndim coker gens I",
        MACAULAY2 + "I = ideal(x^2 + y, x*y + 3)\nM = map(R^1,, gens I)\ngb I",
        SAGE + "G = ideal(x^2 + y, x*y + 3).groebner_basis()\nG.ideal().dimension()",
        SAGE + "F = [x^2 + y, x*y + Integer(len([1, 2, 3]))/int(1)]",
        SINGULAR + "ideal i = x2 + y, xy + 3;\nreduce(x3, std(i));",
        SINGULAR + "ideal i = x2 + y, xy + 3;\nreduce(ideal(x3 + y, y2), std(i));",
        SINGULAR + "ideal i = x2 + y, xy + 3;\nideal g = std(i);\n"
        "ring s = 7, (x,y), lp;\nideal h = fglm(r, g);\ntriangMH(h);",
    ],
)
def test_one_system_with_no_note(script):
    system = loads(script, strict=True)
    assert (str(system.field), system.variables, texts(system)) == ("GF(7)", ("x", "y"), SYSTEM)


@pytest.mark.parametrize(
    ("script", "line", "column", "words"),
    [
        (SAGE + "n = 1\nG = (x + n for k in [1])\nn = 2\nideal(list(G))", 3, 6, "generator"),
        (SAGE + "G = (x^k for k in [2])\nprint(list(G))\nideal(list(G))", 2, 6, "generator"),
        (JULIA + "n = 1\nG = (x + n for k in [1])\nn = 2\ngroebner(collect(G))", 3, 6, "generator"),
        (SAGE + "I = ideal(x^2 + y)\nI.homogenize().hilbert_series()", 3, 1, "'homogenize'"),
        (SAGE + "I = ideal(x^2)\nI.quotient(ideal(x)).dimension()", 3, 1, "'quotient'"),
        (MAGMA + "F := [x^2, y];\nDegree(Ideal(Prune(F)));", 3, 14, "'Prune'"),
        (MAGMA + "F := [x^2, y^2];\nDimension(Ideal(Prune(F)));", 3, 17, "'Prune'"),
        (MAPLE + "Basis([seq(x^i, i = 1..5, 2)], tdeg(x));", 2, 27, "a step"),
        (MAPLE + "Basis([x^2 + 8] mod 7, tdeg(x));", 2, 21, "'mod'"),
        (MAPLE + "iquo(7, 2, r):\nBasis([x^2 + r], tord);", 2, 1, "r is changed"),
        ("{x^2} // GroebnerBasis[#, {x}] &", 1, 24, "slot"),
        ("Solve[{x^2 == Beta}]", 1, 1, "Beta may be built in"),
        ("Solve[{x^2 == Glaisher}]", 1, 1, "Glaisher may be built in"),
        (SAGE + "ideal(x).groebner_basis(order='lex')", 2, 25, "order='lex'"),
        (MAGMA + "GroebnerBasis([x] : Boolean := true);", 2, 21, "argument of GroebnerBasis"),
        (
            MAGMA + "Q<y,x> := PolynomialRing(GF(7), 2);\nF := [P!x^2, P!(x + 1)];",
            3,
            9,
            "positions",
        ),
        (SINGULAR + "ideal i = x;\nstd(i, y);", 3, 8, "'y' is not read as an argument"),
        (MACAULAY2 + "gb(ideal x, Wrong => 1)", 2, 13, "'Wrong => 1'"),
        (JULIA + "groebner([x], R)", 2, 15, "'R' is not read as an argument"),
        (MAPLE + "Basis([x^2], tdeg(x), modulus = 7);", 2, 23, "'modulus = 7'"),
        ("Solve[{x^2 == 1}, {x}, FiniteField[7]]", 1, 24, "'FiniteField'"),
        ("GroebnerBasis[{x^2}, {x}, CoefficientDomain -> Integers]", 1, 27, "CoefficientDomain"),
        (SAGE + "F = [x^2]\nsolve(F + [y^2], x, y)", 3, 1, "may each be the system"),
        (SAGE + "I = ideal(x^2)\nI.groebner_basis()\n(I + y^2).dimension()", 4, 1, "second system"),
        (SAGE + "I = ideal(x^2*y)\nI.subs(y=3).dimension()", 3, 1, "'subs'"),
        (SAGE + "f = x^2; g = y^2\n(f - 1).resultant(g - 2)", 3, 1, "'resultant'"),
        (MAGMA + "F := [x^2];\nDimension(quo<P | F, y^2>);", 3, 11, "may each be the system"),
        (SAGE + "F = [x^2]\nprint(F + [y^2])", 3, 1, "may each be the system"),
        (SAGE + "F = [x^2, y^2]\nideal(F[:1]).dimension()", 3, 9, "built with ':'"),
        (SAGE + "F = [x^2, y^2]\nsolve(F[1:], x, y)", 3, 9, "built with ':'"),
        (JULIA + "F = [x^2, y^2]\ndimension(F[1:end-1])", 3, 15, "built with 'end'"),
        (SAGE + "f = x^2; F = [f, y]\nsolve([f == 1, y == 0], x, y)", 3, 13, "'=='"),
        (MAGMA + "F := [x^2, y];\nIsRadical(Ideal(Prune(F)));", 3, 17, "'Prune'"),
        (MAGMA + "F := [x^2, y];\nJ := Ideal(Prune(F));", 3, 12, "'Prune'"),
        (SINGULAR + "poly f = x3 + y3;\nvdim(jacob(f));", 3, 6, "'jacob'"),
        (SINGULAR + "ideal i = x2 + 1;\nhomog(i);\ndim(homog(i, y));", 4, 14, "argument of homog"),
        (SINGULAR + "ideal i = x2, y;\nprimdecGTZ(subst(i, y, 1));", 3, 12, "'subst'"),
        (SINGULAR + "list l = insert(list(1), 2);\nideal i = x^size(l);", 3, 13, "'size'"),
        (MACAULAY2 + "I = ideal(x^2, y)\ndegree radical I", 3, 8, "'radical'"),
        (MACAULAY2 + "I = ideal(x^2, y)\ndecompose(I : x)", 3, 15, "':'"),
        (MACAULAY2 + "S = R/ideal(x^2)\nI = ideal(x^2)\ndim(S/y)", 2, 7, "quotient ring"),
        (MAPLE + "F := [x^2]: Basis(F, tdeg(x, y));\nsolve([op(F), y]);", 3, 1, "second system"),
        (MAPLE + "F := [x^2]:\nIsProper(F, characteristic = 7);", 3, 1, "given to IsProper"),
        (MAPLE + "`mod` := mods:\nBasis([x + (5 mod 7)], tdeg(x));", 3, 19, "another meaning"),
        (MAPLE + "interface(imaginaryunit = j):\nsolve([x^2 + j]);", 2, 1, "imaginary unit"),
        (MAPLE + "rem(x^3, x + 1, x, q):\nsolve([q + y]);", 2, 1, "q is changed"),
        (MAPLE + "solve([x^2 + Zeta]);", 2, 1, "Zeta may be built in"),
        ("Solve[{x^2 == MaxIterations}]", 1, 1, "MaxIterations may be built in"),
        (SAGE + "F = [x + int(7)/int(2)]", 2, 17, "floating-point"),
        (SAGE + "F = [x + (k + k)/len([1, 2, 3]) for k in range(2)]", 2, 18, "floating-point"),
        (SAGE + "F = [x^len([1, 3..7])]", 2, 12, "'..'"),
        (SAGE + "F = [x^i*y^j for i in range(2) for j in range(2)]", 2, 6, "several variables"),
        (JULIA + "F = [x + 2^-1]", 2, 12, "floating-point"),
        (MACAULAY2 + "F = {x^2}\ndim coker matrix{append(F, y^2)}", 3, 5, "may each be"),
        (MAPLE + "Basis([x^2 + 8], tdeg(x)) mod 7;", 2, 31, "over the rationals"),
        ("Solve[{x^2 == 1}, {x}, Modulus -> 7, Modulus -> 5]", 1, 38, "given twice"),
        ("A<x> := AffineSpace(GF(7), 1);\nPoints(Scheme(A, [x^2]));", 1, 9, "'AffineSpace'"),
        (MACAULAY2 + "Q = quotient ideal(x^2)\nI = ideal(x*y)", 2, 5, "'quotient'"),
        (
            "F = {x^2 - GCD[4, 6]};\nGroebnerBasis[F, Variables[F]]",
            2,
            18,
            "GCD[4,6] may be built in",
        ),
        (
            MAPLE + "F := [x^2 - Catalan]:\nBasis(F, tdeg(op(indets(F))));",
            2,
            13,
            "Catalan is built",
        ),
        ("R = PolynomialRing(QQ, 'x,e')\nI = R.ideal(x^2 - e)", 2, 19, "e is built in"),
        (MAPLE + "f := x + k:\nBasis([seq(f, k = 1..2)], tdeg(x, k));", 3, 12, "f holds k"),
        (MAPLE + "Basis({x*y, y*x}, tdeg(x, y));", 2, 7, "repeats a polynomial"),
        (MAPLE + "Basis([y^nops({x^2, x^2})], tdeg(x, y));", 2, 10, "number of these items"),
        (JULIA + "c = 18446744069414584320\nF = [x + c^3]", 3, 12, "overflows"),
        (JULIA + "F = [x^2-2 y^2-1]", 2, 12, "'y' is not read"),
        (JULIA + "f = x^2\nif true f += y end\nF = [f]", 3, 1, "f is changed"),
        ("using Symbolics\n@variables s\nsymbolic_solve([s^2 - 1], [s])", 2, 1, "'@variables'"),
        (SAGE + "F = [x^2]\nF ?? y\nideal(F)", 3, 3, "'?' is not read here, so F may be changed"),
        (SAGE + "F = [x^2]\nd {1: F}\nideal(F)", 3, 3, "'{' is not read here, so F may be"),
        (MAGMA + "K := GF(7);\nF := [x^#K - x, y];", 3, 9, "not a field"),
        (MAGMA + "F := [x - c : c in Basis(GF(4))];", 2, 20, "not a field"),
        (SAGE + "F = [x^len(GF(7)) - x, y]", 2, 8, "not a field"),
        (SAGE + "F = [x - c for c in list(GF(4))]", 2, 21, "not a field"),
        (JULIA + "F = [x - c for c in collect(GF(4))]", 2, 21, "not a field"),
        (MAGMA + "I := ideal<P | x^2, y, x*y>;\nGroebner([x^Rank(I)]);", 3, 13, "a whole list"),
        (MACAULAY2 + "ideal R_{1, 1}", 2, 9, "an integer as an index"),
        (SINGULAR + "intvec v = 1, 2;\nv = v + v;\nideal i = x^v[1];", 3, 9, "a whole list"),
        (JULIA + "c = UInt8[200, 100]\nF = [x + c[1]*c[2]]", 2, 5, "'UInt8'"),
        (MAPLE + "v := <x^2, y> + <1, 2>:\nBasis([v[1]], tdeg(x, y));", 3, 8, "the places"),
        ("R.<x,y> = GF(7)[[]]\nideal(x^2).groebner_basis()", 1, 11, "power series"),
        ("R = GF(7)[['x', 'y']]\nx, y = R.gens()\nideal(x^2)", 1, 5, "power series"),
        ("Solve[{x^2 == π}]", 1, 15, "π is built in"),
        ("Solve[{x^2 == ⅈ}]", 1, 15, "ⅈ is built in"),
        ("Solve[{x² == y}]", 1, 1, "x² may be built in"),
        (MAPLE + "solve([x^2 + Re]);", 2, 1, "Re may be built in"),
        (MAGMA + "F := [x^i*y^j : i in [1..2], j in [1..2]];", 2, 7, "several variables"),
        (MACAULAY2 + "I = ideal(x^2)\ngb ideal(y*I)", 3, 12, "not a whole list or ideal"),
        ("F = {x^2, y};\nSolve[F[[-1]] == 0]", 2, 7, "the index -1 is not read"),
        ("Solve[Table[x^i == y, {i, 1, 5, 2}]]", 1, 12, "built with 'Table'"),
        (SAGE + "F = [x^2]\nG = sorted(F)\nG.append(y)\nideal(F)", 4, 1, "F may be changed"),
        (SAGE + "F = [x^2, y]\ndel F[0]\nideal(F)", 3, 1, "other code that is not followed"),
    ],
)
def test_a_refusal_names_the_cause_and_the_token(script, line, column, words):
    error = refusal(script)
    assert (error.line, error.column, words in error.cause) == (line, column, True), error.cause


@pytest.mark.parametrize(
    ("script", "note"),
    [
        (SAGE + "F = [x^2]\ntidy(F)\nideal(F).groebner_basis()", "line 3 may change F"),
        (SAGE + "F = [x^2]\ntimeit('F.pop()')\nideal(F).groebner_basis()", "line 3 may change F"),
        (SINGULAR + "ideal i = x2;\ntidy(i);\nstd(i);", "line 3 may change i"),
        (SINGULAR + "int n = 2;\ntidy(n);\nideal i = x^n;", "line 3 may change n"),
        (MAPLE + "f := x^2:\ntidy(f):\nBasis([f], tdeg(x));", "line 3 may change f"),
        ("F = {x^2};\ntidy[F];\nSolve[F == 0, x]", "line 2 may change F"),
        (SINGULAR + "ideal i = x2;\nideal g = std(i);\nstd(g, y);", "line 4: this second system"),
        (
            SAGE + "G = ideal(x^2).groebner_basis()\nideal(list(G) + [y]).dimension()",
            "line 3: this second system",
        ),
        (MACAULAY2 + "I = ideal(x*y)\nprint saturate(I, x)", "line 3: 'saturate'"),
        (
            'load("a.sage")\n' + SAGE + "I = ideal(x^2)",
            "line 1 may change any name, as it loads a file",
        ),
        (MAGMA + "F := [x^2];\nResultant(x - 1, y + x, x);", "line 3: the system leaves out the"),
        (SINGULAR + "ideal i = x2, y;\nmatrix m[3][3] = i^2;", "line 3: this computes with a"),
        (MACAULAY2 + "I = ideal(x^2)\nJ = I + y\n(dim I, dim J)", "line 4: I is audited only"),
        (SAGE + "F = [[x^2, y], [y^2, x]]", "line 2: these lists are taken together"),
        (JULIA + "groebner_basis(Ideal([x^2]), eliminate=1)", "line 1: the ring's order 'elim"),
        (SINGULAR + "poly g = y2;\nideal i = x;\nstd(i);", "line 2: the system leaves out g"),
        (
            MACAULAY2 + "I = ideal(x^2)\nJ = radical I",
            "line 3: 'radical' calls a function that is not",
        ),
        (
            SAGE + "ideal(x^2).variety(ring=GF(49))",
            "line 2: the field in which the zeros are asked",
        ),
    ],
)
def test_a_note_says_what_is_in_doubt(script, note):
    [given] = loads(script).notes
    assert given.startswith(note)


@pytest.mark.parametrize(
    ("script", "field"),
    [
        ("f := x^2 = -y;\nsolve({f, x*y = -3}, {x, y});", None),
        ("solve({t = 1}):\nGroebner:-Basis([x^2 + y, x*y + 3], tdeg(x, y));", None),
        ("X := [x, y]:\nF := [x^2 + y, x*y + 3]:", "QQ"),
        ("vars = {x, y};\nF = {x^2 + y, x y + 3};", "QQ"),
    ],
)
def test_scripts_that_name_no_package(script, field):
    system = loads(script, field=field)
    assert (str(system.field), system.variables, texts(system)) == ("QQ", ("x", "y"), SYSTEM)


@pytest.mark.parametrize(
    "script",
    [
        SAGE + "class A:\n  def go(self): F.append(y)\na = A()\nF = [x^2]\na.go()\nideal(F)",
        SAGE + "def go(): F.append(y)\nd = {1: go}\nF = [x^2]\nd[1]()\nideal(F)",
        SAGE + "go = lambda: F.append(y)\nF = [x^2]\ngo()\nideal(F)",
        SAGE + "d = [lambda: F.append(y)]\nF = [x^2]\nd[0]()\nideal(F)",
        JULIA + "d = [() -> push!(F, y)]\nF = [x^2]\nd[1]()\ngroebner(F)",
        MACAULAY2 + "go = () -> (F = {y})\nd = {go}\nF = {x^2}\nd#0()\ngb ideal F",
        SINGULAR + "proc go(alias ideal J) { J[1] = y; }\nideal F = x2;\ngo(F);\nstd(F);",
    ],
)
def test_a_function_changes_the_system_by_a_roundabout_way(script):
    assert refusal(script).cause.startswith("F is changed")


def test_a_capitalized_name_is_a_variable_unless_it_is_built_in():
    assert loads("Solve[{Kss x == Speed, Km1 == x}]").variables == ("Km1", "Kss", "Speed", "x")


def test_msolve_gives_the_field():
    system = loads("msolve({x^2 + y, x*y = -3}, 7);")
    assert (str(system.field), texts(system)) == ("GF(7)", SYSTEM)


def test_a_table_is_shared_by_its_names():
    script = MAPLE + "f[1] := x^2: g := f: g[1] := y:\nBasis([f[1]], tdeg(x, y));"
    assert texts(loads(script)) == ["y"]


def test_a_slice_of_generators_does_not_make_sage_pass_for_julia():
    error = refusal("R = PolynomialRing(GF(7), 'x,y,z')\nx, y = R.gens()[:2]\nF = [x^2 + y]")
    assert (error.line, error.column, "In Sage" in error.cause) == (2, 17, True)


def test_a_comment_that_quotes_a_call_makes_no_script():
    assert texts(loads("x^2 + y  # as in Solve[F, x]\nx*y + 3", field="GF(7)")) == SYSTEM


def test_the_call_at_the_end_of_a_long_script_is_found():
    script = "F = {x^2 + y," + " " * 2**18 + "x y + 3};\nSolve[F == 0, {x, y}, Modulus -> 7]"
    assert texts(loads(script)) == SYSTEM


def test_a_degree_with_one_component_is_a_weight():
    ring = "R, (x, y) = graded_polynomial_ring(GF(7), [:x, :y], weights = [[1], [3]])\n"
    assert loads(ring + "I = ideal([x^3 - y])", weights="file").weights == (1, 3)


def test_an_order_after_polyvar():
    system = loads("@polyvar x y monomial_order=LexOrder\ngroebner([x^2 + y, x*y + 3])")
    assert (system.variables, texts(system)) == (("x", "y"), SYSTEM)
    assert "'LexOrder' is not used" in system.notes[0]


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        (SINGULAR + "ideal j = x, y, xy;\nideal i = j[3..2], x2;\nstd(i);", ["x*y", "y", "x^2"]),
        (SINGULAR + "ideal j = x, y;\nlist l = j[1..2], xy;\nstd(ideal(l[2]));", ["y"]),
        (SINGULAR + "intvec v;\nideal i = x^size(v);", ["x"]),
        (SAGE + "V = R.gens()\nW = V\nW += (x*y,)\nideal(V).groebner_basis()", ["x", "y"]),
        (SAGE + "F = tuple([x^2])\nG = F\nG += (y,)\nideal(F).groebner_basis()", ["x^2"]),
        (SAGE + "F = [x + 1_000]", ["x + 6"]),
        (MAGMA + "S := {1..2} join {2..3};\nF := [x^#S];", ["x^3"]),
        (MAGMA + "F := [x^i : i in {2..3}];\nGroebnerBasis([F[1]]);", ["x^2"]),
        (MACAULAY2 + "ideal(x^(#gens R) + #{1, 2, 3}*y)", ["x^2 + 3*y"]),
        (MACAULAY2 + "ideal R_*", ["x", "y"]),
        (JULIA + "F = [x^length([1:3;]) + 1_000]", ["x^3 + 6"]),
        (JULIA + "c = BigInt[2, 3]\nF = [x + c[1]^70]", ["x + 2"]),
        (MAPLE + "s := x, y, x*y:\nBasis([x^nops([s[1..2]])], tdeg(x, y));", ["x^2"]),
        (MAPLE + "Basis([8*x], tdeg(x, y), (method = fgb), (characteristic = 7));", ["x"]),
    ],
)
def test_ranges_tuples_and_counts_have_their_tools_values(script, expected):
    assert texts(loads(script)) == expected


def test_a_range_of_variables_may_fall():
    system = loads("ring r = 7, (x(3..1), y), dp;\nideal i = y;")
    assert system.variables == ("x(3)", "x(2)", "x(1)", "y")


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (SAGE + "I = ideal(x^2)\nJ = I + y^2\nI.dimension()", "J and I may each be"),
        (MAGMA + "I := ideal<P | x^2>;\nJ := I + ideal<P | y>;\nDimension(I);", "J and I may"),
        (SINGULAR + "ideal i = x2;\nideal j = i, y;\ndim(i);", "j and i may each be"),
        (MACAULAY2 + "I = ideal(x^2)\ndim I\nI = I + y", "I is changed here"),
        (SAGE + "L = [ideal(x^2), ideal(y)]\nL[1].dimension()", "several ideals"),
        (JULIA + "L = [ideal([x^2]), ideal([y])]\ndim.(L)", "several ideals"),
        (MACAULAY2 + "M = matrix{{x^2, y}, {y^2, x}}\ndim coker M", "several ideals or rows"),
        (SAGE + "F = [x^2]\nsage.rings.ideal.Katsura(R).dimension()", "'Katsura'"),
        (SINGULAR + "ideal i = x2;\nhilb(katsura(2));", "'katsura'"),
        (JULIA + "I = ideal([x^2])\nJ = katsura(3)\ndim(J)", "'katsura'"),
        (MACAULAY2 + "I = ideal(x^2)\ndegree monomialIdeal(y^3)", "'monomialIdeal'"),
        (MAGMA + "I := ideal<P | x^2>;\nQ<a, b> := P/I;\nDimension(ideal<Q | b>);", "quotient"),
        (SINGULAR + "ideal i = x2;\nqring q = std(i);\nideal j = y;\nvdim(j);", "quotient"),
        (SAGE + "[ideal(x^2, y - k).dimension() for k in range(2)]", "line 2 and another"),
    ],
)
def test_a_question_about_another_system_is_refused(script, words):
    assert words in refusal(script).cause
