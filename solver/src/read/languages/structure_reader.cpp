#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>

#include "read/languages/structure_syntax.hpp"
#include "structure/modules.hpp"
#include "support/checkpoint.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"
#include "support/reject.hpp"
#include "support/text.hpp"

namespace rap {
namespace input {
namespace {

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
    for (const Token& junction : syntax_.junctions) require_new(junction);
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

  void require_new(const Token& junction) const {
    if (subsystems_.contains(junction.text) || syntax_.formulas.contains(junction.text)) {
      tokens_.fail(junction.line,
                   fmt::format("{} is a {}, so it cannot name a junction too", quote(junction.text),
                               subsystems_.contains(junction.text) ? "subsystem" : "formula"));
    }
    if (!syntax_.diagram)
      tokens_.fail(junction.line, "junctions join arrows, and this structure has none");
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

  [[noreturn]] void fail_on_unknown(std::size_t t) const {
    const std::string& name = syntax_.terms[t].block.name;
    if (std::ranges::count(syntax_.junctions, name, &Token::text) > 0)
      fail(t, fmt::format("{} is a junction, which has no place in a formula", quote(name)));
    const bool is_end = syntax_.diagram &&
                        std::ranges::count(syntax_.terms[*syntax_.diagram].block.children, t) > 0;
    fail(t, fmt::format("{} is neither a subsystem of the catalog nor a formula{}", quote(name),
                        is_end ? "; declare a point that never fails with 'junction'" : ""));
  }

  std::size_t resolve(std::size_t t, std::size_t depth) {
    const auto& [written, line] = syntax_.terms[t];
    if (depth > 4 * kMaxNesting)
      fail(t, fmt::format("the structure is nested more than {} deep", kMaxNesting));
    if (written.kind == Block::Kind::subsystem) {
      if (const auto subsystem = subsystems_.find(written.name); subsystem != subsystems_.end())
        return subsystem->second;
      const auto formula = syntax_.formulas.find(written.name);
      if (formula == syntax_.formulas.end()) fail_on_unknown(t);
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
    if (block.kind == Block::Kind::arrows) {
      require_paths(t);
      block.arrows = arrows_past_junctions(t);
    }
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
      for (const auto& [from, to] : diagram.wires)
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
    const std::size_t blocks = diagram.children.size();
    for (std::size_t c = 0; c < blocks + syntax_.junctions.size(); ++c) {
      if (forward.contains(static_cast<int>(c)) && backward.contains(static_cast<int>(c))) continue;
      const Syntax::Term* term = c < blocks ? &syntax_.terms[diagram.children[c]] : nullptr;
      tokens_.fail(term != nullptr ? term->line : syntax_.junctions[c - blocks].line,
                   fmt::format("no path from 'in' to 'out' passes through {}",
                               quote(term != nullptr ? term->block.name
                                                     : syntax_.junctions[c - blocks].text)));
    }
  }

  [[nodiscard]] std::vector<std::pair<int, int>> arrows_past_junctions(std::size_t t) const {
    const Block& diagram = syntax_.terms[t].block;
    if (diagram.junctions == 0) return diagram.wires;
    const auto blocks = static_cast<int>(diagram.children.size());
    std::map<int, std::vector<int>> heads;
    for (const auto& [from, to] : diagram.wires) heads[from].push_back(to);
    std::vector<std::pair<int, int>> arrows;
    for (int from = Block::kIn; from < blocks; ++from) {
      std::set<int> met{from};
      for (std::vector<int> open{from}; !open.empty();) {
        checkpoint();
        const std::vector<int>& next = heads[open.back()];
        open.pop_back();
        for (const int to : next) {
          if (!met.insert(to).second) continue;
          if (to < blocks) arrows.emplace_back(from, to);
          if (to >= blocks) open.push_back(to);
        }
      }
      if (from == Block::kIn && met.contains(Block::kOut))
        fail(t, "junctions alone lead from 'in' to 'out', so the system would never fail");
      if (arrows.size() > kMostStructureTerms)
        fail(t, fmt::format("the junctions make more than the limit of {} arrows",
                            kMostStructureTerms));
    }
    return arrows;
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
  std::set<std::string, std::less<>> names;
  for (const Subsystem& subsystem : catalog.subsystems) {
    if (subsystem.name.find("--") != std::string::npos) names.insert(subsystem.name);
  }
  input::Tokens tokens(text, source, std::move(names));
  const input::Syntax syntax = input::parse_syntax(tokens);
  Layout layout = input::Resolver(syntax, tokens, catalog).run();
  layout.text = text;
  return Structure(std::make_shared<const Layout>(std::move(layout)));
}

Structure read_structure(const std::filesystem::path& file, const Catalog& catalog) {
  return parse_structure(read_file(file), source_name(file), catalog);
}

}  // namespace rap
