#pragma once

#include <functional>

#include "oracle.hpp"

namespace rap::test {

/// The oracle's own search over chosen reliabilities, at fixed counts. It knows only what a design
/// is worth: `value_of` is lower for a better one, and infinite for one that is no answer.
Rating with_better_r(const Oracle& oracle, Candidate start,
                     const std::function<double(const Rating&)>& value_of);

}  // namespace rap::test
