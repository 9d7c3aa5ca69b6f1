#pragma once

#include "read/sheet/findings.hpp"

namespace rap::input {

/// The digits that a spreadsheet would keep, so that 1.1 * 100 is 110.
Decimal to_15_digits(double value);
Decimal times_ten_to(int power, const Decimal& value);

/// The curve times 10^power, with each stretch of a load-duration curve as levels. Capacities add
/// up only to multiples of their greatest common divisor, so a level at each multiple is exact.
DemandCurve in_steps(DemandCurve curve, int power, const std::vector<Subsystem>& subsystems,
                     Findings& findings);

}  // namespace rap::input
