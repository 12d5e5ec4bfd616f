#include "bindings/bindings.hpp"

namespace bnp {

void bind_oracle(nb::module_& /*module*/) {}

}  // namespace bnp
