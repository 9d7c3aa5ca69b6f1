#pragma once

#include <functional>

namespace rap {

/// The integral of a function of one sign. It halves the worst piece until the estimated errors
/// add up to `tolerance` of the integral plus `beside`, or the pieces are some hundreds. The
/// estimates are those of a rule of half the order, so a smooth function does far better.
double integrate(const std::function<double(double)>& function, double from, double to,
                 double tolerance, double beside = 0);

}  // namespace rap
