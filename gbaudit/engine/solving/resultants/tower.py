"""The ring K[u][z1, ..., zn] modulo one monic polynomial for each z, and norms down to K[u].

An element lists its coefficients in K[u], for the monomials in z below the steps' degrees, with z1
varying fastest. Zeros at its end may be left out, so it also serves at every higher level.

A product is one long product in K[t], by Kronecker's substitution: each z becomes a power of t that
leaves room for the degree 2*(a - 1), where a is its step's degree. It is then reduced from the last
z down. Weights say how much room u needs: u has weight 1, and no step makes a term heavier.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from gbaudit.algebra.coefficients.fields import Element
from gbaudit.engine.univariate.ring import Poly, Ring

Value = Sequence[Poly]

# Weights are whole multiples of one over this.
_UNIT = 1 << 32
# Reduction works on about so many coefficients at once, which stay in the cache.
_BATCH = 1 << 15
# In coefficients: of a tail that keeps its transforms, and of products that are made together.
_MOST_KEPT, _MOST_SHARED = 1 << 18, 1 << 24


@dataclass
class _Level:
    """z^degree is the sum of tail[i] * z^i. The monomials below z number `rank`, and with room
    for a product they take `span` places.
    """

    degree: int
    tail: Sequence[Value]
    rank: int
    span: int
    packed_tail: tuple[int, Poly] = field(default=(0, None))


class Tower:
    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self._levels: list[_Level] = []
        # Of each monomial in z: its place in a product, and its weight.
        self._places, self._weights = [0], [0]

    @property
    def degrees(self) -> list[int]:
        return [level.degree for level in self._levels]

    def norm_degree(self, f: Value) -> int:
        """A bound on the degree of its norm in K[u]."""
        return self._weight(f) * len(self._places) // _UNIT

    def adjoin(self, degree: int, tail: Sequence[Value]) -> Value:
        """Adds a z with z^degree = sum(tail[i] * z^i), for a degree above 1, and returns it."""
        tail = [*map(_trimmed, tail)]
        while tail and not tail[-1]:
            tail.pop()
        rank, span = len(self._places), 2 * self._places[-1] + 1
        weight = max((-(-self._weight(c) // (degree - i)) for i, c in enumerate(tail)), default=0)
        self._levels.append(_Level(degree, tail, rank, span))
        self._places = [i * span + place for i in range(degree) for place in self._places]
        self._weights = [i * weight + w for i in range(degree) for w in self._weights]
        return [self.ring.zero] * rank + [self.ring.one]

    def descend(self, f: Value) -> tuple[list[Value], list[Value]]:
        """Takes the last z away. Returns the coefficients in z of f, and of z's tail."""
        level = self._levels.pop()
        rank, degree = level.rank, level.degree
        del self._places[rank:], self._weights[rank:]
        parts: list[Value] = [_trimmed(f[i * rank : (i + 1) * rank]) for i in range(degree)]
        return parts, [*level.tail, *[[]] * (degree - len(level.tail))]

    def combination(self, terms: Iterable[tuple[Element, Value]]) -> Value:
        ring, total = self.ring, list[Poly]()
        for c, f in terms:
            scaled = [ring.scaled(part, c) for part in f] if c else []
            total = [a + b for a, b in zip_longest(total, scaled, fillvalue=ring.zero)]
        return _trimmed(total)

    def multiply(self, f: Value, g: Value) -> Value:
        return self.dot([(f, g)])

    def dot(self, pairs: Iterable[tuple[Value, Value]]) -> Value:
        """The sum of their products."""
        pairs = [(f, g) for f, g in pairs if f and g]
        return self._dots([[f for f, _ in pairs]], [g for _, g in pairs])[0]

    def _dots(self, rows: Sequence[Sequence[Value]], column: Sequence[Value]) -> list[Value]:
        """A matrix times a column. The rows share their transforms, unless memory is too dear."""
        ring, factors = self.ring, {id(f): f for row in (*rows, column) for f in row}
        weights = {key: self._weight(f) for key, f in factors.items()}
        pairs = (pair for row in rows for pair in zip(row, column, strict=True))
        heaviest = max((weights[id(f)] + weights[id(g)] for f, g in pairs if f and g), default=0)
        room = heaviest // _UNIT + 1
        if len(rows) > 1 and len(rows) * 2 * self._places[-1] * room > _MOST_SHARED:
            return [self._dots([row], column)[0] for row in rows]
        packed = {key: self._packed(f, room) for key, f in factors.items()}
        left, right = ([[packed[id(f)] for f in row] for row in m] for m in (rows, [column]))
        products = ring.dots(left, right)
        del packed, left, right
        sums = (ring.blocks(self._reduced(x, len(self._levels), room), room) for x in products)
        return [[blocks[i] for i in self._places if i < len(blocks)] for blocks in sums]

    def norm(self, f: Value) -> Value:
        """Up to its sign, the resultant of f with the last step. Takes that step away."""
        column, tail = self.descend(f)
        columns = [column]
        for _ in tail[1:]:
            *lower, top = columns[-1]
            shifted = zip([[], *lower], tail, strict=True)
            columns.append([self._sum(a, self.multiply(top, c)) for a, c in shifted])
        matrix = [*zip(*columns, strict=True)]  # Of the multiplication by f.
        if self.ring.field.characteristic >= len(matrix):
            return self._by_traces(matrix, tail)
        return self._without_division(matrix)

    def _by_traces(self, matrix: Sequence[Sequence[Value]], tail: Sequence[Value]) -> Value:
        """The determinant by Faddeev and LeVerrier. Their matrices are polynomials in this one, so
        each is a multiplication too, and is known by its first column.
        """
        scalars, n = self.ring.field, len(matrix)
        traces: list[Value] = [[self.ring.polynomial([scalars.from_int(n)])]]
        for k in range(1, n):  # Those of the powers of z, by Newton's identities.
            rest = self.dot((tail[n - i], traces[k - i]) for i in range(1, k))
            traces.append(self.combination([(scalars.from_int(k), tail[n - k]), (1, rest)]))
        g = [row[0] for row in matrix]
        for k in range(1, n):
            if k > 1:
                g = self._dots(matrix, g)
            rest = self.dot(zip(g[1:], traces[1:], strict=True))
            share = scalars.inverse(scalars.from_int(-k))
            kept = scalars.multiply(scalars.from_int(n - k), share)
            g[0] = self.combination([(kept, g[0]), (share, rest)])
        return self.dot(zip(matrix[0], g, strict=True))

    def _without_division(self, matrix: Sequence[Sequence[Value]]) -> Value:
        """The determinant by Berkowitz, from each leading block's characteristic polynomial."""
        minus, n = self.ring.field.from_int(-1), len(matrix)
        characteristic: list[Value] = [[self.ring.one]]
        for k in range(n):
            column, walks = [row[k] for row in matrix[:k]], [matrix[k][k]]
            for i in range(k):
                if i:
                    column = self._dots([row[:k] for row in matrix[:k]], column)
                walks.append(self.dot(zip(matrix[k], column, strict=False)))
            previous = [*characteristic, []]
            wanted = range(k + 2) if k < n - 1 else [n]
            sums = ((i, self.dot(zip(previous[:i][::-1], walks, strict=False))) for i in wanted)
            characteristic = [self.combination([(1, previous[i]), (minus, s)]) for i, s in sums]
        return characteristic[-1]

    def _sum(self, f: Value, g: Value) -> Value:
        return self.combination([(1, f), (1, g)]) if f and g else f or g

    def _weight(self, f: Value) -> int:
        parts = zip(f, self._weights, strict=False)
        return max((c.degree() * _UNIT + w for c, w in parts if not c.is_zero()), default=0)

    def _packed(self, f: Value, room: int) -> Poly:
        if len(f) == 1:
            return f[0]
        blocks = [self.ring.zero] * (self._places[len(f) - 1] + 1 if f else 0)
        for place, c in zip(self._places, f, strict=False):
            blocks[place] = c
        return self.ring.joined(blocks, room)

    def _reduced(self, x: Poly, height: int, room: int) -> Poly:
        """x holds products in the first `height` variables z, one after another."""
        if height == 0 or x.is_zero():
            return x
        ring, level = self.ring, self._levels[height - 1]
        degree, inner = level.degree, level.span * room
        powers = whole = 2 * degree - 1
        batch = whole * inner * max(_BATCH // (whole * inner), 1)
        if x.degree() >= batch:
            return ring.joined(
                [self._reduced(b, height, room) for b in ring.blocks(x, batch)], batch
            )

        def moved(y: Poly, stride: int, start: int, count: int, spacing: int) -> Poly:
            """In powers of z."""
            if stride == count == spacing:
                return y
            return ring.regrouped(y, stride * inner, start * inner, count * inner, spacing * inner)

        while level.tail and powers > degree:
            # So many of the highest powers can be rewritten at once without making each other.
            count = min(powers - degree, degree - len(level.tail) + 1)
            left, made = powers - count, count + len(level.tail) - 1
            high = self._reduced(moved(x, powers, left, count, count), height - 1, room)
            high = ring.multiply(moved(high, count, 0, count, made), self._tail(level, room))
            high = moved(high, made, 0, made, left).left_shift((left - degree) * inner)
            x, powers = moved(x, powers, 0, left, left) + high, left
        x = self._reduced(moved(x, powers, 0, degree, degree), height - 1, room)
        return moved(x, degree, 0, degree, whole)

    def _tail(self, level: _Level, room: int) -> Poly:
        if level.packed_tail[0] != room:
            ring = self.ring
            tail = ring.joined([self._packed(c, room) for c in level.tail], level.span * room)
            level.packed_tail = room, ring.recurring(tail) if tail.degree() < _MOST_KEPT else tail
        return level.packed_tail[1]


def _trimmed(f: Value) -> Value:
    size = len(f)
    while size and f[size - 1].is_zero():
        size -= 1
    return f[:size]
