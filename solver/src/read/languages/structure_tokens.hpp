#pragma once

#include <functional>
#include <set>
#include <string>
#include <string_view>

namespace rap::input {

struct Token {
  enum class Kind { word, quoted, symbol, line_end, file_end };
  Kind kind = Kind::line_end;
  std::string text;
  std::size_t line = 1;

  /// A quoted name is never a keyword.
  [[nodiscard]] bool is(std::string_view keyword) const {
    return kind != Kind::quoted && text == keyword;
  }
  [[nodiscard]] bool is_name() const { return kind == Kind::word || kind == Kind::quoted; }
};

/// The words and symbols of a structure, one at a time. A line goes on where it ends inside
/// brackets or with an operator, or where the next starts with one.
class Tokens {
 public:
  /// `--` is a symbol, except within one of `names`, or a name that the text gives a formula.
  Tokens(std::string_view text, std::string source, std::set<std::string, std::less<>> names);

  [[nodiscard]] const Token& peek() const { return next_; }
  Token take();
  /// Takes the next token if it is this one.
  bool take(std::string_view keyword);

  /// Throws InputError with the file, a line and the cause.
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
  [[noreturn]] void expected(std::string_view what) const;

 private:
  [[nodiscard]] std::size_t word_length() const;
  void skip_space();
  Token scan();
  std::string scan_quoted();

  std::string_view rest_;
  std::string source_;
  std::set<std::string, std::less<>> names_;
  bool has_links_ = false;
  std::size_t line_ = 1;
  int depth_ = 0;
  Token next_;
};

}  // namespace rap::input
