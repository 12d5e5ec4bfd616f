#pragma once
#include <cstdlib>
namespace bnp { inline double T[32] = {0.5,0.1,0.3,1,0.5,0,0,0.01,0.02,1,0.01,0.5,3,0.4,10,0.3,0.5,1,0,4,0.5,0,0,0,2}; }
