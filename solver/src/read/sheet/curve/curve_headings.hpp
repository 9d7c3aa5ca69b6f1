#pragma once

// The names of a demand curve's columns, in the grammar of headings.

#include "read/sheet/headings/columns.hpp"

namespace rap::input {

/// Of two headings for one role, the one with the lower wins.
enum class Kinship { reserved, plain, qualified, vague, none };

Kinship kinship_to_demand(std::string_view cell);
Kinship kinship_to_duration(std::string_view cell);
/// Whether it says that its times are those for which a level is exceeded.
bool is_exceedance(std::string_view heading);
/// Whether it says when a level came, which is of no account.
bool is_calendar(const Column& column);

Likeness likeness_to_curve(const Rows& row);

}  // namespace rap::input
