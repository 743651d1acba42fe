# Runs a file of scripts, each ended by a line of =====, and ends its output likewise.
# In the place of Oscar stand polynomials that are only text, so Julia alone decides the grammar,
# the integers and the lists.
module Polynomials
export GF, QQ, polynomial_ring, ideal, gens, shown

struct Polynomial
    text::String
end
Polynomial(n::Integer) = Polynomial("($(big(n)))")
Polynomial(q::Rational) = Polynomial("($(numerator(q))/$(denominator(q)))")
Polynomial(f::Polynomial) = f
Base.convert(::Type{Polynomial}, n::Union{Integer,Rational}) = Polynomial(n)
Base.broadcastable(f::Polynomial) = Ref(f)

for sign in (:+, :-, :*), types in ((Polynomial, Polynomial), (Polynomial, Real), (Real, Polynomial))
    @eval Base.$sign(f::$(types[1]), g::$(types[2])) =
        Polynomial("(" * Polynomial(f).text * $(string(sign)) * Polynomial(g).text * ")")
end
Base.:-(f::Polynomial) = 0 - f
Base.:^(f::Polynomial, n::Integer) = n < 0 ? error("a negative power") : Polynomial("($(f.text)^$n)")

const QQ = 0
GF(p) = p
gens(ring) = copy(ring)
polynomial_ring(field, names) = (variables = Polynomial.(string.(names)); (variables, copy(variables)))
ideal(ring, members::Vector) = Polynomial.(members)
shown(members) = println("<", join((f.text for f in members), ","), ">")
end

for script in split(read(ARGS[1], String), "=====\n")[1:end-1]
    scope = Module()
    Core.eval(scope, :(using Main.Polynomials))
    try
        include_string(scope, script)
    catch
        println("error")
    end
    println("=====")
end
