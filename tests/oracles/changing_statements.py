"""Statements that change a script's system in a known way, and statements that leave it alone.

Each script opens with n = 2, f = x^2 + 1 and F = [x*y + 3] over GF(7), and its system is F with f
and y^n. Items are parted by ¦. The effects are model-labelled.
"""

from typing import NamedTuple

UNCHANGED = {"x*y + 3", "x^2 + 1", "y^2"}
SYSTEMS = {
    "n = 3": {"x*y + 3", "x^2 + 1", "y^3"},
    "f gains y": {"x*y + 3", "x^2 + y + 1", "y^2"},
    "F gains x + y": {"x*y + 3", "x + y", "x^2 + 1", "y^2"},
    "F is [x + y]": {"x + y", "x^2 + 1", "y^2"},
}


class Language(NamedTuple):
    opening: str
    # The ways to state the system.
    endings: str
    # For each of SYSTEMS in turn, the statements that lead to it.
    changes: tuple[str, str, str, str]
    # The ways to run a statement once, which stands in the place of §.
    wrappers: str
    # These need no note.
    harmless: str


def parted(text):
    return [item.strip().replace("⏎", "\n") for item in text.split("¦")]


LANGUAGES = {
    "sage": Language(
        "R.<x,y> = GF(7)[]\nn = 2\nf = x^2 + 1\nF = [x*y + 3]",
        "R.ideal(F + [f, y^n]).groebner_basis() ¦ I = ideal([*F, f, y^n])"
        " ¦ print(R.ideal(F + [f, y^n]).dimension())",
        (
            """n = 3 ¦ n += 1 ¦ n: int = 3 ¦ n |= 1 ¦ (n := 3) ¦ print(n := 3) ¦ m = n = 3
            ¦ m, n = 1, 3 ¦ [m, (k, n)] = 1, (2, 3) ¦ *m, n = 1, 2, 3 ¦ for n in range(4): pass
            ¦ for k, n in [(1, 3)]: pass ¦ n = 3 if f else 2 ¦ exec("n = 3") ¦ n ^^= 1
            ¦ globals()["n"] = 3 ¦ with nullcontext(3) as n: pass ¦ from config import n
            ¦ def p():⏎ global n⏎ n = 3⏎p() ¦ def p():⏎ global k, n⏎ n = 3⏎def q(): p()⏎q()""",
            "f += y ¦ f = f + y ¦ f, g = f + y, f ¦ f -= -y ¦ f = sum([f, y]) ¦ f = sum([y], f)",
            """F.append(x + y) ¦ F += [x + y] ¦ F.extend([x + y]) ¦ F.insert(1, x + y)
            ¦ G = F; G.append(x + y) ¦ G = F; G += [x + y] ¦ F[1:] = [x + y] ¦ list.append(F, x + y)
            ¦ add = F.append; add(x + y) ¦ getattr(F, "append")(x + y) ¦ F.__iadd__([x + y])
            ¦ operator.iadd(F, [x + y]) ¦ import heapq; heapq.heappush(F, x + y)
            ¦ from bisect import insort; insort(F, x + y) ¦ [F.append(g) for g in [x + y]]
            ¦ [F.append(g) for g in [x + y] if g] ¦ list(map(F.append, [x + y]))
            ¦ (lambda L: L.append(x + y))(F) ¦ p = lambda L: L.append(x + y); p(F)
            ¦ def p(L): L.append(x + y)⏎p(F) ¦ def p(L=F): L += [x + y]⏎p()
            ¦ for L in [F]: L.append(x + y) ¦ T = {1: F}; T[1].append(x + y)
            ¦ T = {}; T[1] = F; T[1].append(x + y) ¦ T = [F]; T[0] += [x + y]
            ¦ T = []; T.append(F); T[-1].append(x + y) ¦ print(f"{F.append(x + y)}")
            ¦ f and F.append(x + y) ¦ G = F if n else []; G.append(x + y)
            ¦ max([F], key=len).append(x + y) ¦ for k, L in enumerate([F]): L.append(x + y)
            ¦ class A:⏎ def add(self): F.append(x + y)⏎A().add()""",
            """F = [x + y] ¦ F[0] = x + y ¦ F[:] = [x + y] ¦ F[-1] += x + y - F[0]
            ¦ del F[0]; F += [x + y] ¦ F.pop(); F += [x + y] ¦ F.clear(); F.append(x + y)
            ¦ F[0], k = x + y, 1 ¦ for F[0] in [x + y]: pass ¦ F *= 0; F += [x + y]""",
        ),
        """§ ¦ § ¦ if f:⏎    § ¦ for j in range(1):⏎    § ¦ if not f:⏎    pass⏎else:⏎    §
        ¦ try:⏎    §⏎except ValueError as error:⏎    pass ¦ while True:⏎    §⏎    break""",
        """print(F) ¦ print("n =", n, f.degree()) ¦ for g in F: print(g) ¦ # n = 3 ¦ s = "n = 3"
        ¦ import time; t = time.time() ¦ from sage.all import * ¦ set_verbose(2) ¦ assert n > 1
        ¦ for k, g in enumerate(F):⏎    print(f"{k}: {g.degree():2d}") ¦ print(F[:1], len(F) >= 1)
        ¦ print([g.degree() for g in F if g != 0]) ¦ def q(n):⏎    f = n⏎    return f⏎q(3)
        ¦ print(sorted(F, key=lambda f: f.degree())) ¦ if n > 2: print("large") ¦ import numpy as np
        ¦ import sage.rings.ideal
        ¦ D = []⏎for g in F:⏎    D.append(g.degree()) ¦ print("%d of %s" % (n, R))""",
    ),
    "magma": Language(
        'P<x,y> := PolynomialRing(GF(7), 2, "grevlex");\nn := 2; f := x^2 + 1; F := [x*y + 3];',
        "GroebnerBasis(F cat [f, y^n]); ¦ I := ideal<P | F, f, y^n>;"
        " ¦ print Dimension(Ideal(F cat [f, y^n]));",
        (
            """n := 3; ¦ n +:= 1; ¦ m, n := Explode([1, 3]); ¦ _, n := Quotrem(7, 4);
            ¦ n := true select 3 else 2; ¦ n := k where k is 3; ¦ time n := 3; ¦ n := eval "3";
            ¦ p := procedure(~k) k := 3; end procedure; p(~n); ¦ n := #{1, 2, 3, 3};
            ¦ n := #({1, 2} join {2, 3}); ¦ n := #{k mod 3 : k in [1..9]}; ¦ n := &+[1, 2];""",
            "f +:= y; ¦ f := f + y; ¦ f -:= -y; ¦ f := &+[f, y]; ¦ f := Evaluate(f, 1, x) + y;"
            " ¦ Q<b,a> := PolynomialRing(GF(7), 2); f +:= P!a;",
            """Append(~F, x + y); ¦ F cat:= [x + y]; ¦ Include(~F, x + y); ¦ F[2] := x + y;
            ¦ Insert(~F, 2, x + y); ¦ F[#F + 1] := x + y; ¦ F := Append(F, x + y);
            ¦ procedure p(~L) Append(~L, x + y); end procedure; p(~F);
            ¦ G := [F]; Append(~G[1], x + y); F := G[1];""",
            """F := [x + y]; ¦ F[1] := x + y; ¦ Prune(~F); Append(~F, x + y);
            ¦ F := [x + y]; G := [F]; Append(~F, y); F := G[1];
            ¦ F := [g : g in [x + y, 0] | g ne 0];""",
        ),
        """§ ¦ § ¦ if true then § end if; ¦ for j in [1] do § end for; ¦ repeat § until true;
        ¦ case 1: when 1: § end case; ¦ try § catch e print e; end try;
        ¦ for j := 1 to 1 do if j eq 2 then print j; else § end if; end for;""",
        """print F; ¦ F; ¦ printf "%o", #F; ¦ for g in F do print Degree(g); end for; ¦ // n := 3;
        ¦ SetVerbose("Faugere", 1); ¦ t := Cputime(); ¦ assert #F ge 1; ¦ "n is", n;
        ¦ q := function(n) f := n; return f; end function; q(3); ¦ [Degree(g) : g in F | g ne 0];
        ¦ for f in F do f; end for; ¦ if n gt 2 then print "large"; end if;""",
    ),
    "singular": Language(
        "ring r = 7, (x,y), dp;\nint n = 2; poly f = x2 + 1; ideal F = xy + 3;",
        "std(ideal(F, f, y^n)); ¦ ideal I = F, f, y^n; ¦ dim(ideal(F, f, y^n));",
        (
            """n = 3; ¦ n++; ¦ int n = 3; ¦ int m; m, n = 1, 3; ¦ execute("n = 3"); ¦ `"n"` = 3;
            ¦ for (n = 1; n < 3; n++) {} ¦ kill n; int n = 3; ¦ proc p() { n = 3; } p();
            ¦ proc p { n++; } proc q() { p(); } q(); ¦ (n) = 3;""",
            "f = f + y; ¦ def h = f + y; f = h; ¦ proc p(poly g) { f = f + g; } p(y);",
            "F = F, x + y; ¦ F[2] = x + y; ¦ F[size(F) + 1] = x + y; ¦ F[1..2] = xy + 3, x + y;"
            " ¦ proc p(int k) { F[k] = x + y; } p(2);",
            "F = x + y; ¦ F[1] = x + y; ¦ F = subst(ideal(x), x, x + y); ¦ ideal G = x + y; F = G;",
        ),
        """§ ¦ § ¦ if (1) { § } ¦ if (0) { print(1); } else { § }
        ¦ for (int j = 1; j <= 1; j++) { § }""",
        """print(F); ¦ F; ¦ option(redSB); ¦ int t = timer; ¦ // n = 3; ¦ LIB "general.lib";
        ¦ for (int k = 1; k <= size(F); k++) { deg(F[k]); } ¦ if (n > 2 && f != 0) { "large"; }
        ¦ proc u(int n) { poly f = n; return(f); } ¦ short = 0; ¦ "n is " + string(n);""",
    ),
    "macaulay2": Language(
        "R = ZZ/7[x,y];\nn = 2; f = x^2 + 1; F = {x*y + 3};",
        "gb ideal(F | {f, y^n}) ¦ I = ideal(F | {f, y^n}) ¦ degree ideal(F | {f, y^n})",
        (
            """n = 3 ¦ n += 1 ¦ (m, n) = (1, 3) ¦ m = n = 3 ¦ print(n = 3) ¦ value "n = 3"
            ¦ symbol n <- 3 ¦ p = () -> n = 3; p() ¦ p = k -> (n = k;); p 3 ¦ scan({3}, k -> n = k)
            ¦ {3} / (k -> n = k) ¦ n > 1 and (n = 3; true) ¦ time n = 3
            ¦ n = if n > 1 then 3 else 2""",
            "f = f + y ¦ f += y ¦ f = sum {f, y} ¦ f = sum({y}, g -> f + g)",
            "F = append(F, x + y) ¦ F = F | {x + y} ¦ F |= {x + y} ¦ F = prepend(x + y, F)",
            "F = {x + y} ¦ F = replace(0, x + y, F) ¦ F = apply(F, g -> x + y)",
        ),
        "§ ¦ § ¦ if true then (§) ¦ for j from 1 to 1 do (§) ¦ try (§) ¦ scan(1, j -> (§))",
        """print F ¦ F ¦ -- n = 3 ¦ gbTrace = 3 ¦ t = cpuTime() ¦ << "n is " << n << endl;
        ¦ for g in F do print g ¦ assert(#F > 0) ¦ q = n -> (f := n; f); q 3
        ¦ if n > 2 then print "large" ¦ needsPackage "Msolve";""",
    ),
    "julia": Language(
        "R, (x, y) = polynomial_ring(GF(7), [:x, :y])\nn = 2; f = x^2 + 1; F = [x*y + 3]",
        "groebner([F; f; y^n]) ¦ I = ideal(R, vcat(F, [f, y^n])) ¦ dim(ideal(R, [F..., f, y^n]))",
        (
            """n = 3 ¦ n += 1 ¦ n > 1 && (n = 3) ¦ n < 1 || (n += 1) ¦ m, n = 1, 3 ¦ n |= 1
            ¦ n > 1 ? n = 3 : 0 ¦ n > 1 ? (n = 3) : 0 ¦ global n = 3 ¦ (m = 1; n = 3) ¦ @eval n = 3
            ¦ eval(:(n = 3)) ¦ println((n = 3)) ¦ @time n = 3 ¦ n::Int = 3 ¦ (; n) = (n = 3,)
            ¦ function p()⏎ global n = 3⏎end⏎p() ¦ p() = (global n += 1); p() ¦ n = n > 1 ? 3 : 2
            ¦ n = 18446744073709551616^2 + 3 ¦ println("$(global n = 3)") ¦ #= #= =# =# n = 3""",
            "f += y ¦ f = f + y ¦ f = sum([y]; init = f) ¦ k = 1; f = x^2k + y + 1 ¦ f -= -y",
            """push!(F, x + y) ¦ append!(F, [x + y]) ¦ pushfirst!(F, x + y) ¦ insert!(F, 2, x + y)
            ¦ G = F; push!(G, x + y) ¦ Base.push!(F, x + y) ¦ foreach(g -> push!(F, g), [x + y])
            ¦ foreach([x + y]) do g⏎ push!(F, g)⏎end ¦ foreach(L -> push!(L, x + y), [F])
            ¦ p(L) = push!(L, x + y); p(F) ¦ function p(L::Vector) push!(L, x + y) end; p(F)
            ¦ F = [F; x + y] ¦ for L in [F] push!(L, x + y) end ¦ add = push!; add(F, x + y)
            ¦ push!.([F], x + y) ¦ F |> L -> push!(L, x + y) ¦ union!(F, [x + y])
            ¦ let L = F; push!(L, x + y) end ¦ T = Dict(1 => F); push!(T[1], x + y)""",
            """F = [x + y] ¦ F[1] = x + y ¦ F[end] = x + y ¦ F .= [x + y] ¦ F[:] = [x + y]
            ¦ G = F; G .= x + y ¦ @. F = x + y ¦ map!(g -> x + y, F, F) ¦ fill!(F, x + y)
            ¦ F[1] += x + y - F[1] ¦ setindex!(F, x + y, 1) ¦ G = view(F, :); G[1] = x + y""",
        ),
        """§ ¦ § ¦ if true § end ¦ if n > 1⏎ §⏎end ¦ begin § end ¦ if false 1 else § end
        ¦ if n > 5 1 elseif (n > 1) § end""",
        """println(F) ¦ @show n ¦ # n = 3 ¦ println("n = $n, $(length(F))") ¦ using Random
        ¦ for g in F println(total_degree(g)) end ¦ @assert n > 1 ¦ @info "size" length(F)
        ¦ function q(n)⏎ f = n⏎ return f⏎end⏎q(3) ¦ n > 2 && println("large") ¦ t = time()
        ¦ println(map(f -> total_degree(f), F)) ¦ for f in F⏎ display(f)⏎end ¦ c = '#'""",
    ),
    "maple": Language(
        "with(Groebner):\nn := 2: f := x^2 + 1: F := [x*y + 3]:",
        "Basis([op(F), f, y^n], tdeg(x, y), characteristic = 7);"
        " ¦ Basis(<<op(F), characteristic = 7>, f, y^n>, tdeg(x, y));",
        (
            """n := 3: ¦ n++: ¦ ++n: ¦ n += 1: ¦ m, n := 1, 3: ¦ assign('n', 3): ¦ assign('n' = 3):
            ¦ for n to 2 do od: ¦ for n from 1 while n < 3 do end do: ¦ iquo(7, 4, 'n'):
            ¦ parse("n := 3", statement): ¦ p := proc() global n; n := 3 end proc: p():
            ¦ print((n := 3)): ¦ `n` := 3: ¦ n := nops({1, 2, 3, 3}): ¦ (* (* *) *) n := 3:
            ¦ p := proc(k::evaln) k := 3 end proc: p(n): ¦ n := nops([op([1, 2]), NULL, 3]):
            ¦ macro(n = 3): ¦ n := nops([1, 2 $ 2]): ¦ n := nops({x, y, x*y, y*x}):""",
            "f := f + y: ¦ f += y: ¦ f := f + k: k := y: ¦ f := subs(k = y, f + k):"
            " ¦ f := f + k1: k || 1 := y: ¦ f := f + k[1]: k := [y]:",
            "F := [op(F), x + y]: ¦ F := [F[], x + y]:"
            " ¦ g := x + k: F := [op(F), seq(g, k = [y])]:",
            "F := [x + y]: ¦ F[1] := x + y: ¦ F := subsop(1 = x + y, F):"
            " ¦ F := map(g -> x + y, F):",
        ),
        """§ ¦ § ¦ if true then § end if: ¦ for j to 1 do § od: ¦ try § catch: end try:
        ¦ if n < 0 then print(n) else § fi:""",
        """print(F); ¦ F; ¦ # n := 3: ¦ infolevel[Groebner] := 2: ¦ t := time[real](): ¦ nops(F);
        ¦ kernelopts(numcpus = 1): ¦ for g in F do print(degree(g)) od: ¦ print(`n is`, n);
        ¦ `mod` := mods: ¦ save F, "F.m";
        ¦ q := proc(n) local f; f := n end proc: q(3); ¦ if n > 2 then print("large") fi:""",
    ),
    "mathematica": Language(
        "n = 2; f = x^2 + 1; F = {x y + 3};",
        "Solve[Join[F, {f, y^n}] == 0, {x, y}, Modulus -> 7]"
        " ¦ Solve[Flatten[{F, f, y^n}] == 0, Modulus -> 7]",
        (
            """n = 3 ¦ n++ ¦ ++n ¦ n += 1 ¦ {m, n} = {1, 3} ¦ Set[n, 3] ¦ n := 3 ¦ PreIncrement[n]
            ¦ n > 1 && (n = 3) ¦ Print[n = 3] ¦ ToExpression["n = 3"] ¦ n //= (# + 1 &) ¦ n *= 3/2
            ¦ p[] := n = 3; p[] ¦ p[k_] := (n = k); p[3] ¦ p = (n = #) &; n = 2; p[3]
            ¦ Scan[(n = #) &, {3}] ¦ SetAttributes[p, HoldAll]; p[k_] := k = 3; p[n]
            ¦ p[] := n ~Set~ 3; n = 2; p[]
            ¦ Increment @ n ¦ n // Increment ¦ n = GCD[3, 6] ¦ (* (* *) *) n = 3
            ¦ n = Length[Append[{1, 2}, {3, 4}]] ¦ n = 3; If[False, Clear[n]]""",
            "f += y ¦ AddTo[f, y] ¦ f = f + k; k = y ¦ f = f + k /. k -> y ¦ f = f + k[1]; k[_] = y"
            " ¦ g = k y; f += Sum[g, {k, 1}]",
            """AppendTo[F, x + y] ¦ PrependTo[F, x + y] ¦ F = Append[F, x + y]
            ¦ AppendTo[F, #] & /@ {x + y} ¦ F ~AppendTo~ (x + y) ¦ Table[AppendTo[F, x + y], 1]
            ¦ p[g_] := AppendTo[F, g]; p[x + y] ¦ G = {F}; AppendTo[G[[1]], x + y]; F = G[[1]]""",
            "F = {x + y} ¦ F[[1]] = x + y ¦ Part[F, 1] = x + y ¦ F[[-1]] = x + y"
            " ¦ F = {x + y}; G = {F}; AppendTo[F, y]; F = G[[1]]",
        ),
        "§ ¦ § ¦ If[True, §] ¦ Do[§, {j, 1}] ¦ (§;) ¦ Module[{t}, §] ¦ Timing[§;] ¦ Quiet[§]",
        """Print[F] ¦ F // TableForm ¦ (* n = 3 *) ¦ Do[Print[g], {g, F}] ¦ Length[F]
        ¦ q[n_] := Module[{f = n}, f]; q[3] ¦ If[n > 2, Print["large"]] ¦ t = AbsoluteTime[]
        ¦ Print["n is " <> ToString[n]] ¦ Exponent[#, x] & /@ F ¦ Clear[k]
        ¦ For[i = 1, i <= Length[F], i++, Print[F[[i]]]]""",
    ),
}
