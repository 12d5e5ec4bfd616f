#include "bindings/bindings.hpp"

namespace bnp {

void bind_corners(nb::module_& /*module*/) {}

}  // namespace bnp
