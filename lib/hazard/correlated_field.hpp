#pragma once

#include <vector>

#include "common/random.hpp"
#include "hazard/sites.hpp"

namespace gridmend {

/// A standard normal at each point, with correlation exp(-3 h / range) between points h km apart
/// (Jayaram and Baker, 2009).
///
/// The field is a sum of plane waves. Their wave vectors are drawn from the correlation's Fourier
/// transform, a multivariate Cauchy distribution, which makes the correlation exact. Rayleigh
/// amplitudes and uniform phases make each value exactly normal, and the values approach a joint
/// normal as the waves grow in number. No matrix is formed: time and memory are linear in the
/// points, and coincident points simply get the same value.
std::vector<double> correlated_field(const std::vector<Point>& points, double range_km,
                                     RandomStream& random);

}  // namespace gridmend
