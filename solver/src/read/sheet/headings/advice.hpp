#pragma once

// What to tell the user of the columns that are missing, and of those that have no role.

#include "read/sheet/headings/census.hpp"

namespace rap::input {

/// For each column without a role that could have this one, the flag that gives it.
std::vector<std::string> flags_toward(Role role, const Columns& columns,
                                      const std::vector<Census>& censuses);

/// The other ways to read a sheet in which a name comes again, to follow the complaint.
std::string on_repeated_names(const Columns& columns, const std::vector<Census>& censuses,
                              bool parts_list);

/// Options named "1" and "2" under "Spares", or "1oo2", are whole sets, which do not add up.
void doubt_stacked_rows(const Columns& columns, Catalog& catalog);

class Advisor {
 public:
  Advisor(const Rows& header, const Columns& columns, const std::vector<Census>& censuses,
          const CatalogOptions& options, Findings& findings)
      : header_(header),
        columns_(columns),
        censuses_(censuses),
        options_(options),
        findings_(findings) {}

  void ask_for_missing_columns() const;
  /// Takes a column that has turned out to hold no amounts.
  void note_ignored(std::size_t c) { ignored_.push_back(c); }
  /// Takes a column that has no role, and doubts that if it may bear on reliability.
  void consider(std::size_t c);
  /// However many columns there are, it tells of them in a few lines.
  void finish() const;

 private:
  [[nodiscard]] std::string on_words(const Column& column, const Census& census) const;
  [[nodiscard]] std::optional<std::string> on_role(const Column& column) const;
  [[nodiscard]] std::string on_count(const Column& column) const;
  [[nodiscard]] std::optional<std::string> on_numbers(const Column& column,
                                                      const Census& census) const;
  [[nodiscard]] bool lacks_counts() const;
  [[nodiscard]] bool is_a_line_total(const Column& column, const Census& census) const;
  [[nodiscard]] std::string headings_of(const std::vector<std::size_t>& list) const;

  const Rows& header_;
  const Columns& columns_;
  const std::vector<Census>& censuses_;
  const CatalogOptions& options_;
  Findings& findings_;
  std::vector<std::size_t> ignored_;
  std::vector<std::size_t> detected_;
  std::vector<std::pair<std::size_t, std::string>> doubted_;  // With advice, if there is any.
};

}  // namespace rap::input
