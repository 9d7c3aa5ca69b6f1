#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rap/design.hpp"

/// Designs as papers print them, and as other programs give them.
namespace rap {

/// The order of a subsystem's components in a printed design.
enum class Numbering {
  catalog,
  by_reliability,  ///< The most reliable first, and equals in the catalog's order.
};

/// Throws InputError unless `name` is "catalog" or "by-reliability".
Numbering parse_numbering(std::string_view name);

/// One of `design`, `counts` and `n`. Entries stand apart by spaces or commas, and are followed by
/// the number of copies of each copied block.
struct PrintedDesign {
  std::string design{};  ///< "333 11 4": for each subsystem, a digit for each unit; "0" for none.
  std::string counts{};  ///< "0 0 3 0 2": one for each component.
  std::string n{};       ///< "3 2 2": one for each subsystem, where each has one component.
  /// "0.78 0.87": one for each component with a range, or for each component, where "-" is none.
  std::string r{};
};

/// A design from elsewhere, which may break any rule.
struct GivenDesign {
  Design design;
  std::vector<Choice> choices{};  ///< For each component in use that has a range.
  std::vector<int> decimals{};    ///< To how many each choice was printed; empty if it is exact.
  std::vector<std::string> doubts{};          ///< About its sheet, as in a Catalog.
  std::vector<std::string> unused_columns{};  ///< Of its sheet.
};

/// Throws InputError with the cause, if it is no design of this problem.
GivenDesign parse_printed(const Problem& problem, const PrintedDesign& printed,
                          Numbering numbering = Numbering::catalog);

/// From one count for each component, and then for each copied block. `reliabilities` are as in
/// PrintedDesign::r, with an empty one for none. Throws InputError as parse_printed does.
GivenDesign from_counts(const Problem& problem, std::span<const int> counts,
                        std::span<const std::string> reliabilities = {});

/// From the bytes of a file: any that parse_design reads, a sheet of one row whose columns are
/// those of a PrintedDesign, or nothing but a `design`. Throws InputError with the file, line and
/// cause.
GivenDesign parse_given(std::string bytes, const std::string& source, const Problem& problem,
                        Numbering numbering = Numbering::catalog);

/// With `counts` and `r`, which parse_printed reads back.
PrintedDesign to_printed(const Problem& problem, const GivenDesign& given);

/// The exact checker, at the design's reliabilities. Throws InputError if the design has no
/// figures, as when it mixes standby units or a formula is undefined there.
Evaluation check_given(const Problem& problem, const GivenDesign& given);

/// For a design that is not feasible: reliabilities that round to the printed ones and make it
/// feasible. Nothing if it finds none.
std::optional<std::vector<Choice>> feasible_before_rounding(const Problem& problem,
                                                            const GivenDesign& given);

/// Those two for many designs of one problem. It adds formulas in interval arithmetic, and leaves
/// to the checker only what that cannot decide. So it finds the same reliability and the same rules
/// broken, and gives a formula's total to 12 digits. One thread at a time may use it.
class GivenChecker {
 public:
  explicit GivenChecker(const Problem& problem);
  GivenChecker(GivenChecker&&) noexcept;
  GivenChecker& operator=(GivenChecker&&) noexcept;
  ~GivenChecker();

  Evaluation check(const GivenDesign& given);
  std::optional<std::vector<Choice>> feasible_before_rounding(const GivenDesign& given);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rap
