// line := name "=" any | end "->" end {"->" end}      end := "in" | "out" | name
// any := all {"|" all}      all := term {"&" term}
// term := name | "(" any ")" | K "of" "(" any {"," any} ")"
//       | [K "of"] M [".." N] "copies" "of" name

#include <algorithm>
#include <charconv>
#include <map>
#include <set>
#include <unordered_map>

#include "read/languages/structure_tokens.hpp"
#include "structure/modules.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

constexpr std::size_t kMostStructureTerms = 500'000;

/// A block as written, whose names are not yet looked up. A name has the kind `subsystem`.
struct Term {
  Block block;
  std::size_t line;
};

struct Syntax {
  std::vector<Term> terms;
  std::map<std::string, std::size_t> formulas;
  std::optional<std::size_t> diagram;
};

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
    if (!diagram_.block.arrows.empty())
      syntax_.diagram = add(std::move(diagram_.block), diagram_.line);
    return std::move(syntax_);
  }

 private:
  std::size_t add(Block block, std::size_t line) {
    if (syntax_.terms.size() + diagram_.block.arrows.size() > kMostStructureTerms)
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
    if (tokens_.peek().text.starts_with('<'))
      tokens_.fail(first.line, "arrows point forward; for a link that works both ways, write two");
    if (!tokens_.peek().is("->")) tokens_.expected("= or ->");
    if (diagram_.block.arrows.empty()) diagram_.line = first.line;
    for (int from = node(first); tokens_.take("->");) {
      const Token end = name();
      const int to = node(end);
      if (from == Block::kOut || to == Block::kIn)
        tokens_.fail(end.line, "no arrow may leave 'out' or enter 'in'");
      if (from == Block::kIn && to == Block::kOut)
        tokens_.fail(end.line, "in -> out would never fail");
      if (from == to) tokens_.fail(end.line, fmt::format("{} points at itself", quote(end.text)));
      if (diagram_.block.arrows.size() > kMostStructureTerms)
        tokens_.fail(end.line,
                     fmt::format("more than the limit of {} arrows", kMostStructureTerms));
      if (arrows_.emplace(from, to).second) diagram_.block.arrows.emplace_back(from, to);
      from = to;
    }
  }

  int node(const Token& token) {
    if (token.is("in") || token.is("out")) return token.is("in") ? Block::kIn : Block::kOut;
    const auto [entry, is_new] = nodes_.try_emplace(token.text, static_cast<int>(nodes_.size()));
    if (is_new) diagram_.block.children.push_back(reference(token));
    return entry->second;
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
  Term diagram_{{Block::Kind::arrows}, 1};
  std::unordered_map<std::string, int> nodes_;
  std::set<std::pair<int, int>> arrows_;
};

/// Looks the names up, and checks that the blocks make one system of all the subsystems.
class Resolver {
 public:
  Resolver(const Syntax& syntax, const Tokens& tokens, const Catalog& catalog)
      : syntax_(syntax), tokens_(tokens) {
    for (const Subsystem& subsystem : catalog.subsystems) {
      subsystems_.emplace(subsystem.name, layout_.subsystems.size());
      add({Block::Kind::subsystem, layout_.subsystems.size()}, 1);
      layout_.subsystems.push_back(subsystem.name);
    }
  }

  Layout run() {
    const std::size_t root = find_root();
    const std::size_t line = syntax_.terms[root].line;
    for (const auto& [name, term] : syntax_.formulas) {
      if (subsystems_.contains(name))
        fail(term, fmt::format("{} is a subsystem, so it cannot name a formula too", quote(name)));
    }
    resolve(root, 0);
    for (const auto& [name, term] : syntax_.formulas) {
      if (resolved_.contains(term)) continue;
      resolve(term, 0);  // A fault inside it is the better thing to report.
      fail(term, fmt::format("the system never uses the formula {}", quote(name)));
    }
    for (std::size_t i = 0; i < layout_.subsystems.size(); ++i) {
      if (facts_[i].parents == 0)
        fail(root,
             fmt::format("the structure never uses subsystem {}", quote(layout_.subsystems[i])));
    }
    for (const auto& [block, term] : copied_) require_own(block, term);
    try {
      find_modules(layout_);
    } catch (const InputError& error) {
      tokens_.fail(line, error.what());
    }
    return std::move(layout_);
  }

 private:
  struct Facts {
    std::size_t parents = 0;
    std::size_t height = 0;
    int instances = 1;  // The most that it builds of any one subsystem.
  };

  [[noreturn]] void fail(std::size_t term, const std::string& cause) const {
    tokens_.fail(syntax_.terms[term].line, cause);
  }

  [[nodiscard]] std::size_t find_root() const {
    const auto system = syntax_.formulas.find("system");
    if (system == syntax_.formulas.end()) {
      if (!syntax_.diagram)
        tokens_.fail(1, "there is no formula named 'system', and no arrows from 'in' to 'out'");
      return *syntax_.diagram;
    }
    if (syntax_.diagram)
      fail(system->second, "give either a formula named 'system' or arrows, not both");
    return system->second;
  }

  std::size_t add(Block block, std::size_t line) {
    Facts facts;
    for (const std::size_t child : block.children) {
      ++facts_[child].parents;
      facts.height = std::max(facts.height, facts_[child].height + 1);
      facts.instances = std::max(facts.instances, facts_[child].instances * block.most);
    }
    if (facts.height > 3 * kMaxNesting)
      tokens_.fail(line, fmt::format("the structure is nested more than {} deep", kMaxNesting));
    if (facts.instances > kMaxCopies)
      tokens_.fail(line, fmt::format("this makes more than {} copies of a subsystem", kMaxCopies));
    facts_.push_back(facts);
    layout_.blocks.push_back(std::move(block));
    return facts_.size() - 1;
  }

  std::size_t resolve(std::size_t t, std::size_t depth) {
    const auto& [written, line] = syntax_.terms[t];
    if (depth > 4 * kMaxNesting)
      fail(t, fmt::format("the structure is nested more than {} deep", kMaxNesting));
    if (written.kind == Block::Kind::subsystem) {
      if (const auto subsystem = subsystems_.find(written.name); subsystem != subsystems_.end())
        return subsystem->second;
      const auto formula = syntax_.formulas.find(written.name);
      if (formula == syntax_.formulas.end())
        fail(t, fmt::format("{} is neither a subsystem of the catalog nor a formula",
                            quote(written.name)));
      if (const auto known = resolved_.find(formula->second); known != resolved_.end()) {
        if (!known->second)
          fail(t, fmt::format("the formula {} refers to itself", quote(written.name)));
        return *known->second;
      }
      return resolve(formula->second, depth + 1);
    }
    resolved_[t] = std::nullopt;
    Block block = written;
    for (std::size_t& child : block.children) child = resolve(child, depth + 1);
    if (block.kind == Block::Kind::arrows) require_paths(t);
    if (block.kind == Block::Kind::copies) {
      block.index = layout_.copied_blocks.size();
      layout_.copied_blocks.push_back(syntax_.terms[written.children.front()].block.name);
      copied_.emplace_back(facts_.size(), t);
    }
    return resolved_[t].emplace(add(std::move(block), line));
  }

  void require_paths(std::size_t t) const {
    const Block& diagram = syntax_.terms[t].block;
    const auto reached_from = [&](int start) {
      std::multimap<int, int> links;
      for (const auto& [from, to] : diagram.arrows)
        start == Block::kIn ? links.emplace(from, to) : links.emplace(to, from);
      std::set<int> reached{start};
      for (std::vector<int> open{start}; !open.empty();) {
        auto [link, last] = links.equal_range(open.back());
        for (open.pop_back(); link != last; ++link) {
          if (reached.insert(link->second).second) open.push_back(link->second);
        }
      }
      return reached;
    };
    const std::set<int> forward = reached_from(Block::kIn);
    const std::set<int> backward = reached_from(Block::kOut);
    if (!forward.contains(Block::kOut)) fail(t, "no path leads from 'in' to 'out'");
    for (std::size_t c = 0; c < diagram.children.size(); ++c) {
      if (forward.contains(static_cast<int>(c)) && backward.contains(static_cast<int>(c))) continue;
      fail(diagram.children[c], fmt::format("no path from 'in' to 'out' passes through {}",
                                            quote(syntax_.terms[diagram.children[c]].block.name)));
    }
  }

  /// Copies are independent only if nothing in them is also somewhere else.
  void require_own(std::size_t copies, std::size_t term) const {
    std::map<std::size_t, std::size_t> parents_inside;
    for (std::vector<std::size_t> open{copies}; !open.empty();) {
      const Block& block = layout_.blocks[open.back()];
      open.pop_back();
      for (const std::size_t child : block.children) {
        if (parents_inside[child]++ == 0) open.push_back(child);
      }
    }
    for (const auto& [b, parents] : parents_inside) {
      if (parents == facts_[b].parents) continue;
      fail(term, fmt::format("{} is in a copied block, so it may appear nowhere else",
                             quote(b < layout_.subsystems.size() ? layout_.subsystems[b]
                                                                 : layout_.blocks[b].name)));
    }
  }

  const Syntax& syntax_;
  const Tokens& tokens_;
  Layout layout_;
  std::vector<Facts> facts_;  // Per block.
  std::unordered_map<std::string_view, std::size_t> subsystems_;
  std::unordered_map<std::size_t, std::optional<std::size_t>> resolved_;  // Empty while under way.
  std::vector<std::pair<std::size_t, std::size_t>> copied_;               // (block, term)
};

}  // namespace
}  // namespace input

Structure parse_structure(std::string bytes, const std::string& source, const Catalog& catalog) {
  std::vector<std::string> notes;  // A wrong guess at the encoding shows as an unknown name.
  const std::string text = decode(std::move(bytes), source, notes);
  input::Tokens tokens(text, source);
  const input::Syntax syntax = input::StructureParser(tokens).parse();
  return Structure(std::make_shared<const Layout>(input::Resolver(syntax, tokens, catalog).run()));
}

Structure read_structure(const std::filesystem::path& file, const Catalog& catalog) {
  return parse_structure(read_file(file), source_name(file), catalog);
}

}  // namespace rap
