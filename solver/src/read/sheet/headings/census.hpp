#pragma once

#include "read/files/number_cell.hpp"
#include "read/sheet/headings/columns.hpp"

namespace rap::input {

/// What the cells of one column look like.
struct Census {
  std::size_t numbers = 0;
  std::size_t typed_with_unit = 0;  ///< Of those.
  std::size_t bare = 0;             ///< Of those: with no unit or currency.
  std::size_t words = 0;
  std::size_t fitting_words = 0;  ///< Of those: what a standby or redundancy column holds.
  std::size_t errors = 0;         ///< Neither numbers nor words, as a range of values is.
  std::size_t nones = 0;          ///< Nor are these, which say "none".
  std::size_t votings = 0;        ///< Of the words: those that could be a redundancy.
  bool has_a_sure_voting = false;
  bool speaks_of_standby = false;
  bool speaks_of_hidden_failures = false;
  bool has_lists = false;  ///< Such as "R1,R2".
  /// Of the cells that are a few digits and nothing else.
  struct Wholes {
    std::size_t cells = 0;
    int least = 0;
    int most = 0;
    int last = 0;
    bool rise = true;      ///< As identifiers do.
    bool count_up = true;  ///< As the numbers of rows do.
  } wholes;
  std::size_t leads = 0;   ///< The rows whose figure it gives.
  std::string first_cell;  ///< That is no gap.
  std::string first_error;
  std::size_t years = 0;
  bool has_fractions = false;
  bool differs = false;    ///< Between rows on which a setting would have to agree.
  std::string first_word;  ///< With its place; or else the first number typed with a unit.
  std::string currency;
  std::string unit;  ///< The first that a cell has.
  std::string unit_place;
  std::string other_unit;  ///< A complaint about the first cell that differs.
  std::optional<NumberCell> ambiguous;
  std::string ambiguous_place;
  std::size_t two_readings = 0;     ///< How many are like that one.
  std::vector<NumberCell> telling;  ///< One number for each decimal mark that the column uses.

  void count(const Rows& row, std::size_t c, const Column& column);
  void count_fallback(const Column& column);
  /// All that is asked of a column that is not to be read as numbers.
  void count_word(std::string_view cell);
  void count_whole(std::string_view cell);

  [[nodiscard]] bool is_empty() const { return numbers + words + errors + nones == 0; }
  /// Whether the cells could be numbers of units, whatever the heading.
  [[nodiscard]] bool could_count_units() const {
    return wholes.cells == numbers + words && wholes.least >= 1 && wholes.least <= 10 &&
           wholes.most > 1 && !wholes.count_up;
  }

 private:
  template <typename Place>
  void count(std::string_view cell, CellKind kind, const Column& column, const Place& place);
  template <typename Place>
  void count_unit(const NumberCell& number, const Column& column, const Place& place);
  template <typename Place>
  void count_typed(NumberCell&& number, const Place& place);
};

}  // namespace rap::input
