#include "bindings/bindings.hpp"

namespace bnp {

void bind_subsets(nb::module_& /*module*/) {}

}  // namespace bnp
