#pragma once

#include "rap/printed.hpp"

namespace rap::input {

/// The decimal place at which a number's digits end: 3 for 0.780, and for 7.80e-1.
int printed_decimals(std::string_view number);

/// As parse_design and parse_choices together.
GivenDesign parse_listed_design(std::string bytes, const std::string& source,
                                const Problem& problem);

}  // namespace rap::input
