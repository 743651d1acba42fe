// Letting polynomials that use nearly the same monomials share one support.
#pragma once

#include "monomials/bits.hpp"
#include "polynomials/polynomial.hpp"
#include "polynomials/row_arithmetic.hpp"

namespace gbaudit {

// A place of a support is filled in when it is first asked for.
using MonomialAt = std::function<Monomial(size_t)>;

// Polynomials of one support, each with the set of its nonzero places, or none if it is dense.
// Dense ones keep the support, and the others get the smaller ones of their groups. Returns for
// each of those the places that its group keeps.
std::vector<std::shared_ptr<const std::vector<uint32_t>>> group_supports(
    std::span<const Shared> polynomials, std::span<const Bits> nonzero,
    const MonomialAt& monomial_at, Control& control);

// A packed zero costs next to nothing, so a packed polynomial counts as dense with this multiple of
// the nonzeros that others need.
constexpr double kPackedShare = 0.021;

// Gives packed polynomials that list their own terms a common support, if they are dense in it. A
// matrix then spends a bit on each term, and not a look-up and a column's number.
template <class Field>
void share_support(const MonomialTable& table, std::vector<Shared>& polynomials, Control& control) {
  std::vector<Shared*> listed;
  double terms = 0;
  for (auto& own : polynomials) {
    const size_t size = own->support->size();
    if (count_nonzero<Field>(over<Field>(*own).coefficients.data(), own->length) == size)
      listed.push_back(&own), terms += size;
  }
  if (listed.size() < control.thresholds().panel_rows) return;
  // The terms are gathered until many polynomials in a row bring no new one.
  const auto common = std::make_shared<Support>();
  std::vector<bool> is_common(table.size());
  for (size_t i = 0, last_new = 0; i < std::min(listed.size(), last_new + 64); ++i) {
    for (Monomial m : *(*listed[i])->support) {
      if (!is_common[m]) is_common[m] = true, common->push_back(m), last_new = i;
    }
  }
  const double dense_share = control.thresholds().shared_support * kPackedShare;
  if (terms < dense_share * listed.size() * common->size()) return;
  std::ranges::sort(*common, [&](Monomial a, Monomial b) { return table.less(a, b); });
  const uint32_t outside = common->size();
  std::vector<uint32_t> place(table.size(), outside);
  for (uint32_t k = 0; k < outside; ++k) place[(*common)[k]] = k;

  for (Shared* own : listed) {
    control.poll_sometimes();
    // Bytes first: bits of one word would each wait for the last one's store.
    std::vector<uint8_t> bytes(outside + 64);
    const uint32_t* const at = place.data();
    uint8_t* const entries = bytes.data();
#pragma GCC unroll 8
    for (Monomial m : *(*own)->support) entries[at[m]] = 1;
    if (entries[outside]) continue;
    const uint32_t length = (*own)->length ? place[(*own)->support->back()] + 1 : 0;
    bytes.resize(64 * words<Field>(length));
    *own = shared<Field>({{(*own)->lead, length, common}, packed_bits(bytes)});
  }
}

// Shrinks polynomials that have a coefficient for each monomial of one support, up to their
// lengths.
template <class Field>
void drop_zeros(const Field& field, std::span<const Shared> polynomials,
                const MonomialAt& monomial_at, Control& control) {
  if (polynomials.empty()) return;
  // In a small field, a dense row has many zeros by chance.
  double dense_share = control.thresholds().shared_support * (kPacked<Field> ? kPackedShare : 1);
  if (field.order() > 2) dense_share -= 1.1 / field.order();
  auto for_each = [&](auto task) {
    const double work = thread_work(field, 20.0 * polynomials.size() * polynomials[0]->length);
    control.parallel(polynomials.size(), work, [&](size_t i) {
      auto& polynomial = static_cast<MonicPolynomial<Field>&>(*polynomials[i]);
      task(i, polynomial.coefficients, polynomial.length);
      if (i % 64 == 0) control.poll();
    });
  };
  std::vector<Bits> nonzero(polynomials.size());
  for_each([&](size_t i, Row<Field>& row, uint32_t& length) {
    length = used_length<Field>(row.data(), length);
    row.resize(words<Field>(length));
    if (count_nonzero<Field>(row.data(), length) >= dense_share * length)
      return row.shrink_to_fit();
    nonzero[i] = nonzero_places<Field>(row);
  });
  const auto kept = group_supports(polynomials, nonzero, monomial_at, control);
  for_each([&](size_t i, Row<Field>& row, uint32_t& length) {
    if (!kept[i]) return;
    length = std::ranges::lower_bound(*kept[i], length) - kept[i]->begin();
    Row<Field> shorter(words<Field>(length));
    for (size_t k = 0; k < length; ++k)
      set_entry<Field>(shorter.data(), k, entry<Field>(row.data(), (*kept[i])[k]));
    row = std::move(shorter);
  });
}

}  // namespace gbaudit
