#include "bindings/bindings.hpp"

namespace bnp {

void bind_beam(nb::module_& /*module*/) {}

}  // namespace bnp
