#pragma once
#include <cstdlib>
#include <string>
namespace bnp {
inline float T[32] = {1, 0.5, 1, 0.5, 0.3, 1, 1.2, 0.3, 2, 4, 6, 0.4, 60000, 2};
}
