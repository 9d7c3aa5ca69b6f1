#pragma once

#include <optional>
#include <string_view>

namespace rap::input {

/// A cell such as "2oo3" or "N+1": with N units required, times * N + spares are installed.
struct Redundancy {
  std::optional<int> required;  ///< If the cell says what N is.
  int times = 1;
  int spares = 0;
  bool is_simplex = false;  ///< The cell says so in a word.

  /// Nothing for any other text.
  static std::optional<Redundancy> parse(std::string_view cell);
  /// Whether a cell speaks of redundancy under any heading, though parse may not read it.
  static bool is_unmistakable(std::string_view cell);

  [[nodiscard]] int installed_for(int needed) const { return times * needed + spares; }
  /// Nothing if no N gives that many.
  [[nodiscard]] std::optional<int> required_for(int installed) const;

  friend bool operator==(const Redundancy&, const Redundancy&) = default;
};

}  // namespace rap::input
