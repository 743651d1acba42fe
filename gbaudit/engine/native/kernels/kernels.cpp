// The kernels for one instruction set.
//
// Everything in these headers has internal linkage and uses no library template: the linker must
// not be able to hand code for one instruction set to the callers of another.
#include "kernels/bits.hpp"
#include "kernels/limbs.hpp"
#include "kernels/modular.hpp"
#include "kernels/nibbles.hpp"
#include "kernels/scattering.hpp"
#include "kernels/wide/montgomery.hpp"
#include "kernels/words.hpp"

namespace gbaudit {

const Kernels KERNELS_SYMBOL = {KERNELS_NAME,
                                combine_bytes,
                                multiply_bytes,
                                combine_words,
                                multiply_words,
                                scatter_words,
                                scatter_limbs,
                                combine_binary,
                                multiply_binary,
                                combine_bits,
                                multiply_bits,
                                transpose_bits,
                                multiply_by_residues<uint64_t>,
                                kPrimeKernels<2>,
                                kPrimeKernels<4>,
                                kPrimeKernels<6>};

}  // namespace gbaudit
