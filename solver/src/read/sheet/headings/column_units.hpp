#pragma once

#include "read/sheet/headings/census.hpp"

namespace rap::input {

/// Gives a column of numbers its unit, from its heading or else from its cells. Throws InputError
/// if the unit is unknown, or the cells are in several that do not convert.
void settle_unit(Column& column, const Census& census, const std::string& heading_place,
                 Findings& findings);

/// Says how a price such as "€4,200" or a time such as "8.760" is read, where that rests on a
/// guess.
void note_ambiguous_number(const Column& column, const Census& census, const DecimalMarks& marks,
                           Findings& findings);

}  // namespace rap::input
