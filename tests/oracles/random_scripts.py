"""Seeded small scripts, full of the places where the tools' grammars differ.

In a template, @P is a polynomial, @A an atom, @N a small number, @F the name of a polynomial, @L an
expression for a list of them and @I one for an ideal. Many scripts are wrong in their own tool.
"""

import random
import re

_SHARED_POLYNOMIALS = (
    "@A ¦ @A + @P ¦ @A - @P ¦ @P*@A ¦ @N*@A ¦ @A^@N ¦ (@P)*(@P) ¦ -@A^2 ¦ (@P)^2 - @N ¦ @A*@A + @N"
    " ¦ @N^@N*@A ¦ @A - -@A ¦ @A^2^2 ¦ @A**2 ¦ @N/@N*@A ¦ @A/@N ¦ (@N - @N)*@A + @A ¦ n*@A ¦ @A^n"
)

_TOOLS = {
    "singular": {
        "start": "ring r = 31, (x,y,z), dp; ¦ ring r = 0, (x,y,z), lp; ¦ ring r = 7,(z,y,x),dp;",
        "names": "int n = 2; poly f = x + 1; poly g = y*z; ideal J = x*y - @N, z^2; list L = f, g;",
        "A": "x ¦ y ¦ z ¦ x2 ¦ xy ¦ 2xy2 ¦ y2z ¦ @F ¦ var(@N) ¦ J[1] ¦ J[n] ¦ L[2] ¦ @N ¦ 3/2x",
        "P": "@N div 2*@A ¦ (@N % 3)*@A ¦ size(J)*@A ¦ @N / @N + @A ¦ diff(@P, x) ¦ 2^31*@A"
        " ¦ subst(@P, x, 1) ¦ nvars(r)*@A ¦ ncols(J)*@A ¦ 65536*65536*@A ¦ (@P)/x",
        "L": "@P, @P ¦ @P ¦ J, @P ¦ J[1..2] ¦ L[1..2]",
        "I": "J ¦ J ¦ ideal(@L) ¦ @I + @I ¦ J + @A ¦ J*J ¦ maxideal(1) ¦ J^2 ¦ jacob(f) ¦ J*@A",
        "statement": "@F = @P; ¦ poly x2 = @P; ¦ poly xy = @P; ¦ int y2z = 3; ¦ n++; ¦ n = n - 1;"
        " ¦ J = @L; ¦ J = @I; ¦ J[@N] = @P; ¦ J[size(J) + 1] = @P; ¦ ideal z = @L; ¦ L[1] = @P;"
        " ¦ ideal K = J; K[1] = @P; ¦ print(J); ¦ option(redSB); ¦ // J = x; ¦ /* f = 0; */"
        " ¦ for (int i = 1; i <= 2; i++) { J[i] = J[i] + i; } ¦ if (n > 2) { f = @P; }"
        " ¦ proc p() { J[1] = @P; } p(); ¦ proc q(poly f) { f = 1; return(f); } q(g);"
        " ¦ J = simplify(J, 1); ¦ f, g = g, f; ¦ L = L + list(@P); ¦ def h = @P; g = h;"
        " ¦ ring s = 31, (x,y,z), Dp; ideal J = imap(r, J); poly f = 1; poly g = z;"
        ' ¦ ring t = 5, (y,x,z), dp; setring r; ¦ execute("f = y"); ¦ kill f; int f = 3;',
        "ask": "std({});",
        "show": 'short = 0; ideal shown = {}; print("<" + string(shown) + ">");',
    },
    "sage": {
        "start": "R.<x,y,z> = GF(31)[] ¦ R = PolynomialRing(QQ, 3, 'xyz'); x, y, z = R.gens()"
        " ¦ R, (z, y, x) = PolynomialRing(GF(7), 'z,y,x').objgens()"
        " ¦ R = GF(31)['x,y,z']; R.inject_variables(verbose=False)"
        " ¦ R = PolynomialRing(GF(5), 3, 'u'); x, y, z = R.gens()",
        "names": "n = 2; f = x + 1; g = y*z; L = [x*y - @N, z^2]; J = R.ideal(f, g); v = R.gens()",
        "A": "x ¦ y ¦ z ¦ @F ¦ R.1 ¦ R.gen(n) ¦ L[0] ¦ L[-1] ¦ v[n] ¦ J.0 ¦ R(@N)",
        "P": "@N//2*@A ¦ (@N % 3)*@A ¦ len(L)*@A ¦ f(y, x, z) ¦ f.subs(x=1) ¦ sum(@L) ¦ prod(L)"
        " ¦ (@N^^1)*@A ¦ -@N % 3*@A ¦ -@N//2*@A ¦ 0x1f*@A + @A ¦ @A.derivative(x) ¦ (@P)//x",
        "L": "L ¦ [@P, @P] ¦ [@P]*2 ¦ @L + @L ¦ [h^2 - h for h in v] ¦ L[:1] ¦ L[1:] ¦ list(v)"
        " ¦ [h + @A for h in L] ¦ [v[i]^i for i in range(1, 3)] ¦ [*L, @P] ¦ list(J.gens())"
        " ¦ [v[i] for i in range(3) if i] ¦ [x^i for i in [1..n]] ¦ sorted(L)",
        "I": "J ¦ R.ideal(@L) ¦ ideal(@L) ¦ Ideal(@P, @P) ¦ @I + @I ¦ J*J ¦ J + @A ¦ R*(@L)"
        " ¦ J + sage.rings.ideal.FieldIdeal(R) ¦ Sequence(@L, R).ideal() ¦ J + [@P] ¦ J^2",
        "statement": "@F = @P ¦ @F += @P ¦ n += 1 ¦ n -= 1 ¦ L = @L ¦ L += @L ¦ L.append(@P)"
        " ¦ L[0] = @P ¦ M = L; M.append(@P) ¦ M = L[:]; M.append(@P) ¦ M = list(L); M[0] = @P"
        " ¦ L.pop() ¦ L.reverse() ¦ del L[0] ¦ J = @I ¦ J += @I ¦ f, g = g, f ¦ x, y = y, x"
        " ¦ for h in v: L.append(h^2) ¦ for i in range(2):\n    f += x ¦ if n > 2: f = @P"
        " ¦ def p(M):\n    M.append(z)\np(L) ¦ def q(f):\n    f = 1\n    return f\nq(g)"
        " ¦ # f = 0 ¦ s = 'f = 0' ¦ M = L; M += [@P] ¦ M = L; M = M + [@P] ¦ L *= 2 ¦ x = x + 1"
        " ¦ [L.append(h) for h in v] ¦ M = [L]; M[0].append(@P) ¦ T = {1: L}; T[1].append(@P)",
        "ask": "({}).groebner_basis()",
        "show": "print('<' + ','.join(map(str, ({}).gens())) + '>')",
    },
    "macaulay2": {
        "start": "R = ZZ/31[x,y,z]; ¦ R = QQ[x..z]; ¦ R = (ZZ/7)[z,y,x, MonomialOrder => Lex];",
        "names": "n = 2; f = x + 1; g = y*z; L = {x*y - @N, z^2}; J = ideal(f, g);",
        "A": "x ¦ y ¦ z ¦ @F ¦ R_1 ¦ R_n ¦ L#0 ¦ L_1 ¦ L#-1 ¦ J_0 ¦ @N_R",
        "P": "@N//2*@A ¦ (@N % 3)*@A ¦ #L*@A ¦ f(y, x, z) ¦ g(x + 1) ¦ sum L ¦ product(@L) ¦ 2 x"
        " ¦ sub(f, x => 1) ¦ diff(x, @P) ¦ (@P)//x ¦ numgens J*@A ¦ -@N % 3*@A ¦ x y ¦ (x+1)(y+1)",
        "L": "L ¦ {@P, @P} ¦ @L | @L ¦ append(L, @P) ¦ gens R ¦ J_* ¦ apply(L, h -> h^2) ¦ L + L"
        " ¦ flatten entries matrix{{@P, @P}, {@P, @P}} ¦ toList(2:@A) ¦ 2*L ¦ drop(L, 1)",
        "I": "J ¦ ideal(@L) ¦ ideal(@P, @P) ¦ @I + @I ¦ J*J ¦ J + @A ¦ ideal vars R ¦ J^2"
        ' ¦ ideal matrix{{@P, @P}, {@P, @P}} ¦ ideal"x2+@Ny,(x-z)2" ¦ ideal gens J ¦ ideal @A + J',
        "statement": "@F = @P; ¦ n = n + 1; ¦ n = n - 1; ¦ L = @L; ¦ J = @I; ¦ (f, g) = (g, f);"
        " ¦ for i from 1 to 2 do f = f + x; ¦ if n > 2 then f = @P; ¦ -- f = 0 ¦ -* f = 0; *-"
        " ¦ p = () -> (f = @P); p(); ¦ q = f -> f + 1; q g; ¦ scan(L, h -> g = g + h); ¦ x = x + 1;"
        " ¦ S = ZZ/5[x,y,z]; ¦ S = ZZ/5[x,y,z]; use R; ¦ f = f +\n  @P; ¦ f = f\n  + @P;",
        "ask": "gb({})",
        "show": 'print("<" | demark(",", toString \\ ({})_*) | ">")',
    },
    "julia": {
        "start": "R, (x, y, z) = polynomial_ring(GF(31), [:x, :y, :z])"
        ' ¦ R, (z, y, x) = polynomial_ring(QQ, ["z", "y", "x"])',
        "names": "n = 2; f = x + 1; g = y*z; L = [x*y - @N, z^2]; v = gens(R)",
        "A": "x ¦ y ¦ z ¦ @F ¦ L[1] ¦ L[n] ¦ v[n] ¦ @Nx ¦ L[end]",
        "P": "x^@Nn ¦ @N//@Ny*0 + x ¦ @N//@N*@A ¦ 2^64*@A + x ¦ big(2)^64*@A ¦ (2^63 - 1)*@A"
        " ¦ 18446744069414584320^@N*@A ¦ 0x1f*@A ¦ -0x1f*@A ¦ (0xff + 0x02)*@A ¦ @N(@P) ¦ (@P)y"
        " ¦ -@N % 3*@A ¦ length(L)*@A ¦ sum(@L) ¦ prod(L) ¦ -2x^2 ¦ 2^@Nn*x ¦ Int128(2)^127*x + y",
        "L": "L ¦ [@P, @P] ¦ [@L; @P] ¦ vcat(@L, @L) ¦ [h^2 - h for h in v] ¦ [L..., @P] ¦ L[1:1]"
        " ¦ [v[i]^i for i = 1:n] ¦ [@P\n  @P] ¦ [@A -@A] ¦ [@P,\n  @P] ¦ copy(L) ¦ L .+ x ¦ L + L"
        " ¦ [v[i] for i in 1:3 if i > 1] ¦ [x^i for i in 1:2:5]",
        "I": "ideal(R, L) ¦ ideal(R, @L) ¦ ideal(R, [@L; f; g^n])",
        "statement": "@F = @P ¦ @F += @P ¦ n += 1 ¦ n -= 1 ¦ L = @L ¦ push!(L, @P) ¦ L[1] = @P"
        " ¦ append!(L, @L) ¦ M = L; push!(M, @P) ¦ M = copy(L); M[1] = @P ¦ M = L; M .= @P"
        " ¦ M = L; M = [M; @P] ¦ f, g = g, f ¦ x, y = y, x ¦ if n > 1 f += y end ¦ reverse!(L)"
        " ¦ n > 1 && (n = 3) ¦ for h in v push!(L, h^2) end ¦ for f in L end ¦ f = f +\n  @P"
        " ¦ f = f\n  + @P ¦ #= #= =# f = 0 =# ¦ p(M) = push!(M, z); p(L) ¦ q(f) = (f = 1); q(g)"
        " ¦ function w()\n  n = 3\nend\nw() ¦ function u()\n  global n = 3\nend\nu()"
        " ¦ M = [L]; push!(M[1], @P) ¦ let f = 1 end ¦ foreach(h -> push!(L, h), v)",
        "ask": "groebner_basis({})",
        "show": "shown({})",
    },
    "mathematica": {
        "start": 'ClearAll["Global`*"]',
        "names": "n = 2; f = x + 1; g = y z; L = {x y - @N, z^2};",
        "A": "x ¦ y ¦ z ¦ @F ¦ L[[1]] ¦ L[[n]] ¦ @N x ¦ L[[-1]]",
        "P": "x y^2 z ¦ 1/2 x ¦ x/2 y ¦ @A (@P) ¦ x^2y ¦ 2^-1 x ¦ Length[L] @A ¦ Total[@L]"
        " ¦ Sum[x^i, {i, n}] ¦ Product[y + i, {i, 0, 1}] ¦ GCD[4, 6] x ¦ (f /. x -> 2) ¦ @N! x"
        " ¦ Expand @ @A + x ¦ D[@P, x] ¦ Sum[f, {x, 2}] ¦ -@N^2 x",
        "L": "L ¦ {@P, @P} ¦ Join[@L, @L] ¦ Append[L, @P] ¦ Table[h^2 - h, {h, {x, y}}] ¦ {L, @P}"
        " ¦ Table[x^i - g, {i, n}] ¦ L + 1 ¦ (#^2 & /@ L) ¦ Rest[L] ¦ Flatten[{L, {f}}] ¦ L[[{2}]]",
        "I": "L ¦ @L ¦ {@L, f, g^n}",
        "statement": "@F = @P; ¦ @F += @P; ¦ n++; ¦ n -= 1; ¦ L = @L; ¦ AppendTo[L, @P]; ¦ x = 2;"
        " ¦ L[[1]] = @P; ¦ M = L; AppendTo[M, @P]; ¦ M = {L}; AppendTo[L, @P]; L = M[[1]];"
        " ¦ {f, g} = {g, f}; ¦ If[n > 1, f += y]; ¦ Do[AppendTo[L, h], {h, {x, y}}]; ¦ f := n x;"
        " ¦ Do[Null, {n, 3}]; ¦ f = f +\n  @P; ¦ f = f\n  + @P; ¦ (* (* *) f = 0; *) ¦ Clear[n];"
        " ¦ f = f + k; k = @N; ¦ p[h_] := (g = h); p[z]; ¦ q[f_] := f + 1; q[g]; ¦ PrependTo[L, f];"
        " ¦ Module[{f = 1}, f]; ¦ Block[{n = 3}, g = g^n];",
        "ask": "GroebnerBasis[Flatten[{}], {{x, y, z}}, Modulus -> 31]",
        "show": 'Print["<", StringTake[ToString[InputForm[Expand[Flatten[{}]]]], {{2, -2}}], ">"]',
    },
}


def random_script(tool, seed):
    """A script that ends by asking for a basis, and one that prints those generators in <>."""
    rng, forms = random.Random(seed), _TOOLS[tool]
    forms = forms | {"N": "1 ¦ 2 ¦ 2 ¦ 3 ¦ 4", "F": "f ¦ g"}

    def choice(kind, depth):
        options = forms[kind].split(" ¦ ")
        if kind == "P" and rng.random() < 0.88:
            options = _SHARED_POLYNOMIALS.split(" ¦ ")
        return filled(options[0] if depth > 2 and kind in "PLI" else rng.choice(options), depth + 1)

    def filled(template, depth):
        return re.sub("@([A-Z])", lambda match: choice(match[1], depth), template)

    kinds = ["start", "names", *["statement"] * rng.randrange(4)]
    body, ideal = "\n".join(choice(kind, 0) for kind in kinds), choice("I", 0)
    return tuple(f"{body}\n{forms[ending].format(ideal)}\n" for ending in ("ask", "show"))
