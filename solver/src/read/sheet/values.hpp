#pragma once

#include "read/sheet/survey.hpp"

namespace rap::input {

/// The numbers of one row, in their columns' units. Throws InputError with the cell and the cause.
class Values {
 public:
  Values(const Survey& survey, const Rows& row) : survey_(survey), row_(row) {}

  [[nodiscard]] bool has(std::size_t column) const { return !is_gap(row_.cell(column)); }
  /// Zero or more.
  [[nodiscard]] Decimal amount(std::size_t column) const;
  [[nodiscard]] double positive(std::size_t column) const;
  /// From 0 to 1.
  [[nodiscard]] Decimal share(std::size_t column) const;
  [[nodiscard]] Probability probability(std::size_t column) const;
  [[nodiscard]] int count(std::size_t column, int least, int most) const;

  [[nodiscard]] const Rows& row() const { return row_; }
  [[nodiscard]] std::string complaint(std::size_t column, std::string_view cause) const;
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;

 private:
  template <typename Number>
  [[nodiscard]] Number parse(std::size_t column) const;

  const Survey& survey_;
  const Rows& row_;
};

}  // namespace rap::input
