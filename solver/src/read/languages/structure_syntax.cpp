// line := name "=" any | end link end {link end} | "junction" name {"," name}
// end := "in" | "out" | name      link := "->" | "--"
// any := all {"|" all}      all := term {"&" term}
// term := name | "(" any ")" | K "of" "(" any {"," any} ")"
//       | [K "of"] M [".." N] "copies" "of" name

#include "read/languages/structure_syntax.hpp"

#include <charconv>
#include <unordered_map>

#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap::input {
namespace {

class StructureParser {
 public:
  explicit StructureParser(Tokens& tokens) : tokens_(tokens) {}

  Syntax parse() {
    while (tokens_.peek().kind != Token::Kind::file_end) {
      if (tokens_.peek().kind != Token::Kind::line_end) statement();
      if (tokens_.peek().kind != Token::Kind::line_end &&
          tokens_.peek().kind != Token::Kind::file_end)
        tokens_.expected("an operator or a new line");
      tokens_.take();
    }
    if (!wires_.empty()) syntax_.diagram = add(diagram(), diagram_line_);
    return std::move(syntax_);
  }

 private:
  std::size_t add(Block block, std::size_t line) {
    if (syntax_.terms.size() + wires_.size() > kMostStructureTerms)
      tokens_.fail(line, fmt::format("more than the limit of {} terms", kMostStructureTerms));
    syntax_.terms.push_back({std::move(block), line});
    return syntax_.terms.size() - 1;
  }

  Token name() {
    if (!tokens_.peek().is_name()) tokens_.expected("a name");
    return tokens_.take();
  }

  std::size_t reference(const Token& token) {
    return add({.kind = Block::Kind::subsystem, .name = token.text}, token.line);
  }

  void statement() {
    const Token first = name();
    if (tokens_.take("=")) {
      const std::size_t formula = add(
          {.kind = Block::Kind::at_least, .children = {any(0)}, .name = first.text}, first.line);
      if (const auto [entry, is_new] = syntax_.formulas.try_emplace(first.text, formula); !is_new) {
        tokens_.fail(first.line, fmt::format("{} is also defined on line {}", quote(first.text),
                                             syntax_.terms[entry->second].line));
      }
      return;
    }
    if (first.is("junction") && tokens_.peek().is_name()) return junctions();
    if (tokens_.peek().text.starts_with('<'))
      tokens_.fail(first.line, "arrows point forward; for a link that works both ways, write --");
    if (!tokens_.peek().is("->") && !tokens_.peek().is("--")) tokens_.expected("=, -> or --");
    if (wires_.empty()) diagram_line_ = first.line;
    for (int from = node(first); tokens_.peek().is("->") || tokens_.peek().is("--");) {
      const bool both_ways = tokens_.take().is("--");
      const Token end = name();
      link(from, node(end), both_ways, end);
      from = node(end);
    }
  }

  void junctions() {
    do {
      const Token junction = name();
      if (junction.is("in") || junction.is("out"))
        tokens_.fail(junction.line,
                     "'in' and 'out' never fail as it is; give a junction another name");
      if (const auto [entry, is_new] = junction_lines_.try_emplace(junction.text, junction.line);
          !is_new) {
        tokens_.fail(junction.line, fmt::format("the junction {} is also declared on line {}",
                                                quote(junction.text), entry->second));
      }
      syntax_.junctions.push_back(junction);
    } while (tokens_.take(","));
  }

  void link(int from, int to, bool both_ways, const Token& end) {
    if (from == to) tokens_.fail(end.line, fmt::format("{} points at itself", quote(end.text)));
    const auto leads_back = [](int tail, int head) {
      return tail == Block::kOut || head == Block::kIn;
    };
    if (!both_ways && leads_back(from, to))
      tokens_.fail(end.line, "no arrow may leave 'out' or enter 'in'");
    if (from < 0 && to < 0) tokens_.fail(end.line, "in -> out would never fail");
    if (wires_.size() > kMostStructureTerms)
      tokens_.fail(end.line, fmt::format("more than the limit of {} arrows", kMostStructureTerms));
    if (!leads_back(from, to) && known_wires_.emplace(from, to).second)
      wires_.emplace_back(from, to);
    if (both_ways && !leads_back(to, from) && known_wires_.emplace(to, from).second)
      wires_.emplace_back(to, from);
  }

  int node(const Token& token) {
    if (token.is("in") || token.is("out")) return token.is("in") ? Block::kIn : Block::kOut;
    const auto [entry, is_new] = nodes_.try_emplace(token.text, static_cast<int>(nodes_.size()));
    if (is_new) ends_.push_back(token);
    return entry->second;
  }

  /// Only at the end of the file is it known which ends are junctions.
  Block diagram() {
    Block block{.kind = Block::Kind::arrows,
                .junctions = static_cast<int>(syntax_.junctions.size())};
    std::vector<int> numbers(ends_.size());
    for (std::size_t k = 0; k < ends_.size(); ++k) {
      if (junction_lines_.contains(ends_[k].text)) continue;
      numbers[k] = static_cast<int>(block.children.size());
      block.children.push_back(reference(ends_[k]));
    }
    int number = static_cast<int>(block.children.size());
    for (const Token& junction : syntax_.junctions) {
      if (const auto end = nodes_.find(junction.text); end != nodes_.end())
        numbers[static_cast<std::size_t>(end->second)] = number;
      ++number;
    }
    const auto renumbered = [&](int end) {
      return end < 0 ? end : numbers[static_cast<std::size_t>(end)];
    };
    for (const auto& [from, to] : wires_)
      block.wires.emplace_back(renumbered(from), renumbered(to));
    return block;
  }

  std::size_t any(std::size_t depth) { return chain("|", depth); }

  std::size_t chain(std::string_view symbol, std::size_t depth) {
    const std::size_t line = tokens_.peek().line;
    if (depth > kMaxNesting)
      tokens_.fail(line, fmt::format("the formula is nested more than {} deep", kMaxNesting));
    Block block{Block::Kind::at_least};
    do {
      block.children.push_back(symbol == "|" ? chain("&", depth) : term(depth));
    } while (tokens_.take(symbol));
    if (symbol == "&") block.needed = static_cast<int>(block.children.size());
    return block.children.size() == 1 ? block.children.front() : add(std::move(block), line);
  }

  void require(std::string_view keyword) {
    if (!tokens_.take(keyword)) tokens_.expected(quote(keyword));
  }

  [[nodiscard]] int number(const Token& token) const {
    int value = 0;
    const char* end = token.text.data() + token.text.size();
    if (token.kind != Token::Kind::word ||
        std::from_chars(token.text.data(), end, value).ptr != end || value < 1) {
      tokens_.fail(token.line,
                   fmt::format("{} is not a whole number from 1 on", quote(token.text)));
    }
    return value;
  }

  std::size_t term(std::size_t depth) {
    if (tokens_.take("(")) {
      const std::size_t inside = any(depth + 1);
      require(")");
      return inside;
    }
    const Token first = name();
    if (tokens_.peek().is("..") || tokens_.peek().is("copies")) return copies(1, first);
    if (!tokens_.take("of")) return reference(first);
    if (!tokens_.take("(")) return copies(number(first), name());
    Block block{.kind = Block::Kind::at_least, .needed = number(first)};
    do {
      block.children.push_back(any(depth + 1));
    } while (tokens_.take(","));
    require(")");
    if (static_cast<std::size_t>(block.needed) > block.children.size()) {
      tokens_.fail(first.line, fmt::format("{} of only {} can never work", block.needed,
                                           block.children.size()));
    }
    return add(std::move(block), first.line);
  }

  std::size_t copies(int needed, const Token& least) {
    Block block{.kind = Block::Kind::copies, .needed = needed, .least = number(least)};
    block.most = tokens_.take("..") ? number(name()) : block.least;
    require("copies");
    require("of");
    if (needed > block.least || block.least > block.most || block.most > kMaxCopies) {
      tokens_.fail(least.line, fmt::format("K of M..N copies needs K <= M <= N <= {}", kMaxCopies));
    }
    if (tokens_.peek().is("("))
      tokens_.fail(least.line,
                   "only a named block can be copied; give this one a formula of its own");
    block.children = {reference(name())};
    return add(std::move(block), least.line);
  }

  Tokens& tokens_;
  Syntax syntax_;
  std::size_t diagram_line_ = 1;
  std::vector<Token> ends_;  // Of wires, each where it is first named.
  std::unordered_map<std::string, int> nodes_;
  std::unordered_map<std::string, std::size_t> junction_lines_;
  std::vector<std::pair<int, int>> wires_;
  std::set<std::pair<int, int>> known_wires_;
};

}  // namespace

Syntax parse_syntax(Tokens& tokens) { return StructureParser(tokens).parse(); }

}  // namespace rap::input
