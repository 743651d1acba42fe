#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include <string>

#include "bindings/module.hpp"
#include "kernels/available.hpp"
#include "univariate/binary.hpp"
#include "univariate/extensions.hpp"
#include "univariate/products.hpp"

namespace gbaudit {
namespace {

template <size_t N>
nb::object write(const std::array<uint64_t, N>& words) {
  if constexpr (N == 1) return nb::int_(words[0]);
  const nb::handle integers(reinterpret_cast<PyObject*>(&PyLong_Type));
  return integers.attr("from_bytes")(nb::bytes(words.data(), sizeof words), "little");
}

// Python's polynomials know their ring, and never change.
template <class Field>
struct Member : Dense<Field> {
  const Field& field() const { return ring->field; }
  Member sibling(Dense<Field> value) const {
    value.trim();
    return {std::move(value), ring};
  }
  Dense<Field> copy() const { return Dense<Field>(this->terms); }

  std::shared_ptr<Products<Field>> ring;
};

size_t positive(size_t stride) {
  if (stride == 0) throw std::invalid_argument("a stride must be positive");
  return stride;
}

template <class Field>
void bind_arithmetic(nb::class_<Member<Field>>& polynomials) {
  using F = Member<Field>;
  polynomials.def("degree", [](const F& f) { return ptrdiff_t(f.size()) - 1; })
      .def("is_zero", [](const F& f) { return f.size() == 0; })
      .def("coeffs",
           [](const F& f) {
             nb::list all;
             for (const auto& c : f.terms) all.append(write(c));
             return all;
           })
      .def("__getitem__",
           [](const F& f, size_t i) { return i < f.size() ? write(f.terms[i]) : nb::int_(0); })
      .def("__add__",
           [](const F& f, const F& g) {
             Dense<Field> sum = (f.size() < g.size() ? g : f).copy();
             sum.add(f.field(), (f.size() < g.size() ? f : g).terms, 0);
             return f.sibling(std::move(sum));
           })
      .def("__sub__",
           [](const F& f, const F& g) {
             const Field& field = f.field();
             Dense<Field> rest = f.copy();
             rest.terms.resize(std::max(f.size(), g.size()));
             std::transform(g.terms.begin(), g.terms.end(), rest.terms.begin(), rest.terms.begin(),
                            [&](const auto& b, const auto& a) { return field.subtract(a, b); });
             return f.sibling(std::move(rest));
           })
      .def("__mul__",
           [](const F& f, nb::int_ c) {
             Dense<Field> multiple;
             multiple.add_multiple(f.field(), f.terms, read_words<typename Field::Element>(c), 0);
             return f.sibling(std::move(multiple));
           })
      .def("__divmod__",
           [](const F& f, const F& g) {
             if (g.size() == 0) throw std::domain_error("division by zero");
             Dense<Field> rest = f.copy();
             F quotient = f.sibling(rest.divide(f.field(), g));
             return std::pair(std::move(quotient), f.sibling(std::move(rest)));
           })
      .def("resultant",
           [](const F& f, const F& g) { return write(resultant(f.field(), f.copy(), g.copy())); })
      .def("folded",
           [](const F& f, size_t stride, nb::int_ a) {
             return f.sibling(
                 f.folded(f.field(), positive(stride), read_words<typename Field::Element>(a)));
           })
      .def("keep_transforms", [](const F& f) { f.kept.resize(kTransformPrimes); });
}

template <class Field>
void bind_moves(nb::class_<Member<Field>>& polynomials) {
  using F = Member<Field>;
  polynomials
      .def("truncate",
           [](const F& f, size_t count) { return f.sibling(Dense<Field>(f.part(0, count))); })
      .def(
          "right_shift",
          [](const F& f, size_t count) { return f.sibling(Dense<Field>(f.part(count, f.size()))); })
      .def("left_shift",
           [](const F& f, size_t count) {
             Dense<Field> shifted;
             shifted.terms.reserve(count + f.size());
             shifted.add(f.field(), f.terms, count);
             return f.sibling(std::move(shifted));
           })
      .def("reverse",
           [](const F& f, size_t degree) {
             Dense<Field> mirrored;
             mirrored.terms.resize(degree + 1);
             std::ranges::copy(f.part(0, degree + 1), mirrored.terms.rbegin());
             return f.sibling(std::move(mirrored));
           })
      .def("blocks",
           [](const F& f, size_t stride) {
             std::vector<F> blocks;
             for (size_t start = 0; start < f.size(); start += positive(stride)) {
               blocks.push_back(f.sibling(Dense<Field>(f.part(start, stride))));
             }
             return blocks;
           })
      .def("regrouped", [](const F& f, size_t stride, size_t start, size_t count, size_t spacing) {
        const size_t blocks = (f.size() + stride - 1) / positive(stride);
        Dense<Field> moved;
        if (blocks) moved.terms.reserve((blocks - 1) * spacing + std::min(count, f.size()));
        for (size_t i = 0; i < blocks; ++i) {
          moved.add(f.field(), f.part(i * stride + start, count), i * spacing);
        }
        return f.sibling(std::move(moved));
      });
}

template <class Field>
struct Ring {
  using F = Member<Field>;
  using Rows = std::vector<std::vector<const F*>>;

  F polynomial(nb::list coefficients) const {
    Dense<Field> f;
    f.terms.reserve(coefficients.size());
    for (nb::handle c : coefficients) f.terms.push_back(read_words<typename Field::Element>(c));
    return zero.sibling(std::move(f));
  }
  F joined(const std::vector<const F*>& blocks, size_t stride) const {
    Dense<Field> sum;
    if (!blocks.empty()) sum.terms.reserve((blocks.size() - 1) * stride + blocks.back()->size());
    for (size_t i = 0; i < blocks.size(); ++i) sum.add(zero.field(), blocks[i]->terms, i * stride);
    return zero.sibling(std::move(sum));
  }
  std::vector<F> dots(const Rows& left, const Rows& right, Control& control) const {
    auto plain = [](const Rows& rows) {
      typename Products<Field>::Rows converted;
      for (const auto& row : rows) converted.emplace_back(row.begin(), row.end());
      return converted;
    };
    std::vector<F> sums;
    for (Dense<Field>& sum : zero.ring->dots(plain(left), plain(right), control)) {
      sums.push_back(zero.sibling(std::move(sum)));
    }
    return sums;
  }

  F zero;
};

template <class Field>
void bind_field(nb::module_& module, const char* name) {
  static const std::string ring = name + std::string("Ring");
  nb::class_<Member<Field>> polynomials(module, name);
  bind_arithmetic(polynomials);
  bind_moves(polynomials);
  nb::class_<Ring<Field>>(module, ring.c_str())
      .def("polynomial", &Ring<Field>::polynomial)
      .def("joined", &Ring<Field>::joined)
      .def("dots", &Ring<Field>::dots);
}

template <class Field>
nb::object ring_over(const Field& field) {
  return nb::cast(Ring<Field>{{{}, std::make_shared<Products<Field>>(field)}});
}

template <size_t N>
nb::object prime_ring(nb::handle p) {
  return ring_over(Residues<N>(read_words<std::array<uint64_t, N>>(p)));
}

template <size_t N>
nb::object binary_ring(size_t degree, nb::handle tail, const WideKernels<N>& kernels) {
  return ring_over(BinaryExtension<N>(degree, read_words<std::array<uint64_t, N>>(tail), kernels));
}

}  // namespace

void bind_univariate(nb::module_& module) {
  bind_field<Residues<1>>(module, "WordDense");
  bind_field<Residues<4>>(module, "WideDense");
  bind_field<Residues<kMostWords>>(module, "WidestDense");
  bind_field<TabledExtension>(module, "TabledDense");
  bind_field<BinaryExtension<1>>(module, "BinaryDense");
  bind_field<BinaryExtension<2>>(module, "DoubleBinaryDense");
  bind_field<BinaryExtension<4>>(module, "WideBinaryDense");
  module.def("prime_ring", [](nb::int_ p) {
    const size_t bits = nb::cast<size_t>(p.attr("bit_length")());
    return bits <= 64    ? prime_ring<1>(p)
           : bits <= 256 ? prime_ring<4>(p)
                         : prime_ring<kMostWords>(p);
  });
  module.def("tabled_ring", [](uint32_t p, const std::vector<uint32_t>& powers) {
    return ring_over(TabledExtension(p, powers));
  });
  module.def("binary_ring", [](size_t degree, nb::int_ tail) {
    const CarrylessKernels& kernels = *available_carryless()[0];
    return degree <= 64    ? binary_ring(degree, tail, kernels.one_word)
           : degree <= 128 ? binary_ring(degree, tail, kernels.two_words)
                           : binary_ring(degree, tail, kernels.four_words);
  });
}

}  // namespace gbaudit
