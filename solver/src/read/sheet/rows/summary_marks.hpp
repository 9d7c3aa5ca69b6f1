#pragma once

// The two marks of a row that sums up those above it: its label, and its figures.

#include "read/files/number_cell.hpp"
#include "read/sheet/headings/columns.hpp"

namespace rap::input {

enum class Label {
  none,
  possible,  ///< It starts or ends with a word such as "total", as a part's name may too.
  summary,   ///< It has no word that could name a part.
  total,     ///< And is "Total" or the like, and no more.
};
/// The words of `group` may be in it, as in "Pumps overall".
Label label_of(std::string_view name, std::string_view group);

/// What a total in one column agrees with.
struct Agreement {
  std::size_t column;
  std::string shown;
  bool with_quantities;  ///< The rows above in series, each as often as its quantity says.
  bool once_each;        ///< In series, whatever the quantities.
  bool in_parallel;
  double expected;  ///< By the first of those.
};

/// Running sums and products of the columns, over the table and over the current group of rows.
class Tallies {
 public:
  Tallies(const Columns& columns, bool parts_list);

  /// The row that the next four functions are about.
  void look_at(const Rows& row);
  /// Whether some figure of it sums up the rows above, to the digits that it shows. With
  /// `roughly`, zeros at the end are no such digits.
  [[nodiscard]] bool has_a_total(bool roughly) const;
  /// Whether all do, too closely to be put down to chance.
  [[nodiscard]] bool has_only_totals() const;
  [[nodiscard]] std::vector<Agreement> agreements(const Rows& row) const;
  void add();
  void start_group();

 private:
  /// With each row once, or as often as its quantity says.
  struct Totals {
    double sum = 0;
    double product = 1;
    double product_of_rests = 1;  // Of one less each.
    double sum_of_inverses = 0;

    void add(double value, double times);
  };
  struct Tally {
    std::size_t rows = 0;
    double last_digit = 1e300;  // The finest.
    Totals once;
    Totals weighted;
  };
  struct Track {
    std::size_t column;
    Role role;
    bool is_share;
    double scale;
    std::optional<RoughNumber> number{};
    Tally table{};
    Tally group{};
  };

  static double in_series(Role role, const Totals& totals);
  static bool matches(const Track& track, const Tally& tally, double digit, bool strictly);

  std::vector<Track> tracks_;
  std::optional<std::size_t> quantity_column_;
  double quantity_ = 1;
  bool parts_list_;
};

}  // namespace rap::input
