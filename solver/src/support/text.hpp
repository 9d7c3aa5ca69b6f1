#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace rap {

/// Without the spaces around it, no-break and zero-width ones included.
std::string_view trim(std::string_view text);
/// Removes the first line from `text` and returns it, without its ending of any kind.
std::string_view take_line(std::string_view& text);
/// The double nearest to a finite number such as -1.5e3, in any locale. Nothing for other text.
std::optional<double> parse_double(std::string_view text);

std::string lower_case(std::string_view text);
/// With full-width digits, letters and brackets as their ASCII twins.
std::string half_width(std::string_view text);
void replace_all(std::string& text, std::string_view from, std::string_view to);
/// Insertions, deletions, changes and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b);
/// Whether a word is among those of `list`, which has a space before and after each.
bool listed(std::string_view list, std::string_view word);
/// The form in which column names are compared: "Max Units" and "max_units" agree.
std::string name_key(std::string_view name);
/// A user's text, quoted for a message: short, and with no control characters.
std::string quote(std::string_view text);
/// A text as one word of a shell's command, for a flag that a message suggests.
std::string shell_word(std::string_view text);
std::string join(std::span<const std::string> parts, std::string_view separator);

/// A name on one line, with no control characters.
std::string printable(std::string_view name);

/// Columns that a UTF-8 text takes up, counting East Asian characters twice.
std::size_t display_width(std::string_view text);

/// Breaks text into lines of at most `columns`, at spaces where it can. Cuts it short, with an
/// ellipsis, after `most_lines`.
std::vector<std::string> wrap(std::string_view text, std::size_t columns, std::size_t most_lines);

}  // namespace rap
