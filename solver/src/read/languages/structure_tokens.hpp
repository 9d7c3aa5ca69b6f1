#pragma once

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
  Tokens(std::string_view text, std::string source);

  [[nodiscard]] const Token& peek() const { return next_; }
  Token take();
  /// Takes the next token if it is this one.
  bool take(std::string_view keyword);

  /// Throws InputError with the file, a line and the cause.
  [[noreturn]] void fail(std::size_t line, std::string_view cause) const;
  [[noreturn]] void expected(std::string_view what) const;

 private:
  void skip_space();
  Token scan();
  std::string scan_quoted();

  std::string_view rest_;
  std::string source_;
  std::size_t line_ = 1;
  int depth_ = 0;
  Token next_;
};

}  // namespace rap::input
