#include "read/languages/structure_tokens.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "support/checkpoint.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

std::string_view symbol_at(std::string_view text) {
  for (const std::string_view symbol :
       {"<->", "<-", "->", "→", "..", "&", "|", "(", ")", ",", "="}) {
    if (text.starts_with(symbol)) return symbol;
  }
  return {};
}

std::size_t space_at(std::string_view text) {
  return text.starts_with(' ') || text.starts_with('\t') ? 1 : text.starts_with("\u00a0") ? 2 : 0;
}

bool starts_with_any(std::string_view text, std::string_view characters) {
  return !text.empty() && characters.find(text.front()) != std::string_view::npos;
}

}  // namespace

Tokens::Tokens(std::string_view text, std::string source, std::set<std::string, std::less<>> names)
    : rest_(text), source_(std::move(source)), names_(std::move(names)) {
  if (text.find("--") != std::string_view::npos) {
    // A formula may be used before it is defined.
    for (Tokens ahead = *this; ahead.peek().kind != Token::Kind::file_end;) {
      const Token token = ahead.take();
      if (ahead.peek().is("=")) names_.insert(token.text);
    }
    has_links_ = true;
  }
  take();
}

std::size_t Tokens::word_length() const {
  std::string_view rest = rest_;
  while (!rest.empty() && space_at(rest) == 0 && symbol_at(rest).empty() &&
         !starts_with_any(rest, "#\r\n\""))
    rest.remove_prefix(1);
  return rest_.size() - rest.size();
}

Token Tokens::take() {
  Token scanned = scan();
  return std::exchange(next_, std::move(scanned));
}

bool Tokens::take(std::string_view keyword) {
  if (!next_.is(keyword)) return false;
  take();
  return true;
}

void Tokens::fail(std::size_t line, std::string_view cause) const {
  reject("{}:{}: {}", source_, line, cause);
}

void Tokens::expected(std::string_view what) const {
  const bool ended = next_.kind == Token::Kind::line_end || next_.kind == Token::Kind::file_end;
  fail(next_.line, fmt::format("expected {} {}{}", what,
                               ended ? "before the end of the line" : "at " + quote(next_.text),
                               next_.is_name() ? "; put a name with spaces in quotes" : ""));
}

void Tokens::skip_space() {
  while (true) {
    if (const std::size_t space = space_at(rest_); space > 0) {
      rest_.remove_prefix(space);
    } else if (starts_with_any(rest_, "#\r\n")) {
      take_line(rest_);
      ++line_;
    } else {
      return;
    }
  }
}

Token Tokens::scan() {
  const std::size_t line_before = line_;
  checkpoint();
  skip_space();
  if (rest_.empty()) return {Token::Kind::file_end, "", line_before};
  std::string_view word = rest_.substr(0, word_length());
  if (has_links_ && !names_.contains(word)) word = word.substr(0, word.find("--"));
  const std::string_view symbol = word.empty() && rest_.starts_with("--") ? "--" : symbol_at(rest_);
  const bool after_operator = next_.kind == Token::Kind::symbol && next_.text != ")";
  const bool goes_on = depth_ > 0 || after_operator || (!symbol.empty() && symbol != "(");
  if (line_ > line_before && !goes_on) return {Token::Kind::line_end, "", line_before};
  if (!symbol.empty()) {
    rest_.remove_prefix(symbol.size());
    depth_ += symbol == "(" ? 1 : symbol == ")" ? -1 : 0;
    return {Token::Kind::symbol, std::string(symbol == "→" ? "->" : symbol), line_};
  }
  if (rest_.starts_with('"')) return {Token::Kind::quoted, scan_quoted(), line_};
  rest_.remove_prefix(word.size());
  return {Token::Kind::word, std::string(word), line_};
}

std::string Tokens::scan_quoted() {
  std::string name;
  while (rest_.starts_with('"')) {
    const std::size_t close = rest_.find_first_of("\"\r\n", 1);
    if (close == std::string_view::npos || rest_[close] != '"')
      fail(line_, "a quote is never closed");
    name += rest_.substr(1, close - 1);
    rest_.remove_prefix(close + 1);
    if (rest_.starts_with('"')) name += '"';
  }
  return name;
}

}  // namespace rap::input
