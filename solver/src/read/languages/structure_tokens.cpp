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

Tokens::Tokens(std::string_view text, std::string source)
    : rest_(text), source_(std::move(source)) {
  take();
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
  const std::string_view symbol = symbol_at(rest_);
  const bool after_operator = next_.kind == Token::Kind::symbol && next_.text != ")";
  const bool goes_on = depth_ > 0 || after_operator || (!symbol.empty() && symbol != "(");
  if (line_ > line_before && !goes_on) return {Token::Kind::line_end, "", line_before};
  if (!symbol.empty()) {
    rest_.remove_prefix(symbol.size());
    depth_ += symbol == "(" ? 1 : symbol == ")" ? -1 : 0;
    return {Token::Kind::symbol, std::string(symbol == "→" ? "->" : symbol), line_};
  }
  if (rest_.starts_with('"')) return {Token::Kind::quoted, scan_quoted(), line_};
  const std::string_view start = rest_;
  while (!rest_.empty() && space_at(rest_) == 0 && symbol_at(rest_).empty() &&
         !starts_with_any(rest_, "#\r\n\""))
    rest_.remove_prefix(1);
  return {Token::Kind::word, std::string(start.substr(0, start.size() - rest_.size())), line_};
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
