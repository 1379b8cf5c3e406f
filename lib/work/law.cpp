#include "work/law.hpp"

#include <cmath>

namespace gridmend {

double WorkLaw::quantile(double chance) const { return -std::log(chance); }

}  // namespace gridmend
