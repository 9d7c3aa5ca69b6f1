#pragma once

// The one grammar of headings: a name, qualifiers and a unit, in any order and with any separator.
// It knows no role. Catalogs, demand curves, designs and claims each bring their own names.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "read/sheet/headings/units.hpp"

namespace rap::input {

/// Some names, apart by commas. The words of each may come in any order.
class Names {
 public:
  explicit Names(std::string_view list);
  /// Those with most words first.
  [[nodiscard]] const std::vector<std::vector<std::string>>& all() const { return names_; }

 private:
  std::vector<std::vector<std::string>> names_;
};

/// A heading, taken apart.
struct Parse {
  std::string name;  ///< The longest that it has, as in Names but with no spaces.
  std::size_t name_words = 0;
  std::string unit{};               ///< As written; perhaps none that rap knows.
  std::vector<std::string> rest{};  ///< Its other words.
  bool is_qualified = false;        ///< Some of those are known qualifiers.
  bool is_loose = false;            ///< Some are not, so it may mean something else.

  /// `words` has a space before and after each.
  [[nodiscard]] bool has(std::string_view words) const;
};

class HeadingWords {
 public:
  struct Word {
    std::string text;  ///< In its one spelling: "probability" for "Prob".
    std::size_t begin;
    std::size_t end;
  };

  explicit HeadingWords(std::string_view heading);

  /// Nothing unless it has one of the names. `qualifiers` are those beyond the ones that suit any
  /// name, with a space before and after each.
  [[nodiscard]] std::optional<Parse> parse(const Names& names, UnitKind kind,
                                           std::string_view qualifiers = " ") const;
  /// For a heading whose name does not matter, as the user has said what it is.
  [[nodiscard]] Parse parse(UnitKind kind) const;
  /// Whether it is one of the names, with nothing unknown beside it.
  [[nodiscard]] bool is(const Names& names, UnitKind kind, std::string_view qualifiers = " ") const;
  [[nodiscard]] bool has(std::string_view words) const;
  [[nodiscard]] const std::vector<Word>& words() const { return words_; }

 private:
  using Taken = std::uint32_t;  // One bit for each word.

  void add_run(std::string_view written, std::size_t begin, std::size_t end);
  bool add_known(std::size_t begin, std::size_t end);
  void add(std::size_t begin, std::size_t end);
  void tell_numbers_from_identifiers();

  [[nodiscard]] std::string text_of(std::size_t first, std::size_t last) const;
  [[nodiscard]] bool may_stand_alone(std::size_t k, UnitKind kind) const;
  [[nodiscard]] bool is_of_amounts(std::size_t first, std::size_t last) const;
  [[nodiscard]] std::string unit_in(std::size_t first, std::size_t last, UnitKind kind) const;
  [[nodiscard]] std::string take_unit(UnitKind kind, Taken& taken) const;
  [[nodiscard]] std::string take_multiple(Taken& taken) const;
  void finish(Parse& parse, UnitKind kind, std::string_view qualifiers, Taken taken) const;

  std::string text_;  // In lower case.
  std::vector<Word> words_;
};

}  // namespace rap::input
