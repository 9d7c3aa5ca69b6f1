#pragma once

#include "read/sheet/headings/survey.hpp"

namespace rap::input {

/// The numbers of one row, or else of --set, in their columns' units. Throws InputError with the
/// cell and the cause.
class Values {
 public:
  /// With no row, it has only the values of --set.
  Values(Survey& survey, const Rows* row) : survey_(survey), row_(row) {}

  [[nodiscard]] bool has_own(std::size_t column) const { return !is_gap(own_cell(column)); }
  [[nodiscard]] bool has(std::size_t column) const { return has_own(column) || is_set(column); }
  /// What is wrong with a cell that holds an error in place of a value.
  [[nodiscard]] std::optional<std::string> error_in(std::size_t column) const;
  /// "None" comes as 0 or as nothing, whichever it means in that column.
  [[nodiscard]] std::string_view own_cell(std::size_t column) const;
  static bool is_blank(const Column& column, std::string_view cell);
  /// What a number of that column must be divided by to be one unit's: 1, or the row's quantity.
  [[nodiscard]] int units_behind(std::size_t column) const;
  [[nodiscard]] std::string_view text(std::size_t column) const;
  [[nodiscard]] Decimal number(std::size_t column) const;
  /// Zero or more.
  [[nodiscard]] Decimal amount(std::size_t column) const;
  /// A time or a rate, converted if the cell has a unit of its own.
  [[nodiscard]] double measure(std::size_t column) const;
  [[nodiscard]] double positive(std::size_t column) const;
  /// From 0 to 1.
  [[nodiscard]] Decimal share(std::size_t column) const;
  [[nodiscard]] Probability probability(std::size_t column) const;
  [[nodiscard]] int count(std::size_t column, int least, int most) const;

  [[nodiscard]] std::string complaint(std::size_t column, std::string_view cause) const;
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;

 private:
  [[nodiscard]] bool is_set(std::size_t column) const {
    return !survey_.columns.all[column].fallback.empty() && !has_own(column);
  }
  /// Sets `time` to the cell's own unit of time, if it has one.
  template <typename Number>
  [[nodiscard]] Number parse(std::size_t column, std::string* time = nullptr) const;

  Survey& survey_;
  const Rows* row_;
};

}  // namespace rap::input
