#pragma once

// The words of headings, apart from the names in reserved_columns.cpp.

#include <string_view>

namespace rap::input {

/// "probability" for "prob", and any other word as it is.
std::string_view one_spelling(std::string_view word);
/// Whether it is a word that headings run together with others, as in "maxunits".
bool is_known_word(std::string_view word);
/// Such as "of": it says nothing.
bool is_filler(std::string_view word);
/// Such as "mean" or "rated": it leaves the sense of any name as it is.
bool is_neutral(std::string_view word);
/// Such as "kw" or "eur".
bool is_unit_of_amounts(std::string_view word);

}  // namespace rap::input
