#include "bindings/bindings.hpp"

namespace bnp {

void bind_rules(nb::module_& /*module*/) {}

}  // namespace bnp
