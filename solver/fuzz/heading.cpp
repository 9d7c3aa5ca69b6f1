// The parsers of one cell and of a flag about it, which whole sheets reach far more slowly. The
// first line is the cell, and the second the flag's value.

#include <cstdint>
#include <cstdlib>

#include "read/files/number_cell.hpp"
#include "read/files/number_format.hpp"
#include "read/sheet/curve/column_sum.hpp"
#include "support/text.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace rap::input;
  const std::string bytes(data, data + size);
  std::string_view rest = bytes;
  const std::string cell(rap::take_line(rest));
  const std::string flag(rap::take_line(rest));

  const Meaning meaning = meaning_of(cell);
  if (meaning.role < Role::resource &&
      meaning_given(std::string(to_string(meaning.role)), cell).role != meaning.role)
    std::abort();
  if (const auto number = parse_quantity(cell);
      number && !number->with_point && !number->with_comma)
    std::abort();
  if (is_range(cell) && parse_number_cell(cell)) std::abort();
  for (const char* stored : {"0", "-12.5"}) shown_number(stored, format_of_code(cell));
  try {
    if (flag.starts_with('=')) meaning_given(flag.substr(1), cell);
    ColumnSum::parse(flag, {{cell, cell, {}, Role::resource}, {"2", "2", {}, Role::resource}});
  } catch (const rap::InputError&) {
    return 0;
  }
  return 0;
}
