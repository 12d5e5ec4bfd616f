#include "bindings/bindings.hpp"

namespace bnp {

void bind_ruin(nb::module_& /*module*/) {}

}  // namespace bnp
