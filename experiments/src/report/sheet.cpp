#include "report/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "support/csv.hpp"
#include "support/text.hpp"

namespace rap::experiment {
namespace {

constexpr std::size_t kRowsOnPage = 50;

/// R_CK and the like become mathematics; negative numbers get a real minus.
std::string latex_cell(const std::string& cell) {
  const auto only = [&](std::size_t from, const char* allowed) {
    return cell.size() > from && cell.find_first_not_of(allowed, from) == std::string::npos;
  };
  if (cell.starts_with("R_") && only(2, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"))
    return fmt::format("$R_\\mathrm{{{}}}$", cell.substr(2));
  if (cell.starts_with('-') && only(1, "0123456789.e-")) return "$-$" + cell.substr(1);
  return escape_latex(cell);
}

std::string latex_row(const std::vector<std::string>& cells) {
  std::vector<std::string> escaped(cells.size());
  std::ranges::transform(cells, escaped.begin(), latex_cell);
  return join(escaped, " & ") + " \\\\\n";
}

/// Those past Latin-1 that LaTeX's default fonts can set.
constexpr std::string_view kPlainCharacters =
    "ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıĹĺĽľŁłŃńŇňŌōŐőŒœŔŕŘřŚśŞşŠšŢţŤťŪūŮůŰűŹźŻżŽžȘșȚț–—‘’“”";

/// pdflatex stops at a character it has no glyph for, so such a one is spelled out.
std::string spell_out(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const std::size_t length = std::min<std::size_t>(lead >= 0xF0   ? 4
                                                   : lead >= 0xE0 ? 3
                                                                  : 2,
                                                   text.size());
  unsigned code = lead & (0x7FU >> length);
  for (const unsigned char byte : text.substr(1, length - 1)) code = code << 6 | (byte & 0x3FU);
  std::string character(text.substr(0, length));
  text.remove_prefix(length);
  static const std::map<std::string_view, std::string_view> kMathematics{
      {"α", "alpha"},  {"β", "beta"},  {"γ", "gamma"}, {"δ", "delta"}, {"ε", "varepsilon"},
      {"λ", "lambda"}, {"μ", "mu"},    {"π", "pi"},    {"ρ", "rho"},   {"σ", "sigma"},
      {"τ", "tau"},    {"Δ", "Delta"}, {"≤", "leq"},   {"≥", "geq"},   {"±", "pm"}};
  if (const auto found = kMathematics.find(character); found != kMathematics.end())
    return fmt::format("$\\{}$", found->second);
  if (kPlainCharacters.find(character) != std::string_view::npos) return character;
  const bool needs_t1 = (code | 0x20) == 0xF0 || (code | 0x20) == 0xFE;
  return code >= 0xC0 && code <= 0xFF && !needs_t1 ? character : fmt::format("(U+{:04X})", code);
}

}  // namespace

void Sheet::drop_empty_columns() {
  for (std::size_t c = header.size(); c-- > 0;) {
    if (std::ranges::any_of(rows, [&](const auto& row) { return !row[c].empty(); })) continue;
    const auto offset = static_cast<std::ptrdiff_t>(c);
    header.erase(header.begin() + offset);
    alignment.erase(c, 1);
    for (auto& row : rows) row.erase(row.begin() + offset);
  }
}

std::string to_terminal(const Sheet& sheet) {
  TextRows rows = sheet.rows;
  rows.insert(rows.begin(), sheet.header);
  return fmt::format("\n{}\n\n{}", join(wrap(sheet.caption, 100, 20), "\n"),
                     text_table(rows, sheet.alignment));
}

std::string escape_latex(std::string_view text) {
  // Brackets and stars are braced, as after \\ they would be read as its arguments.
  static const std::map<char, std::string_view> kSpecial{{'\\', "\\textbackslash{}"},
                                                         {'{', "\\{"},
                                                         {'}', "\\}"},
                                                         {'$', "\\$"},
                                                         {'&', "\\&"},
                                                         {'#', "\\#"},
                                                         {'%', "\\%"},
                                                         {'_', "\\_"},
                                                         {'^', "\\textasciicircum{}"},
                                                         {'~', "\\textasciitilde{}"},
                                                         {'<', "\\textless{}"},
                                                         {'>', "\\textgreater{}"},
                                                         {'|', "\\textbar{}"},
                                                         {'[', "{[}"},
                                                         {']', "{]}"},
                                                         {'*', "{*}"}};
  const std::string plain = printable(text);
  std::string escaped;
  for (std::string_view rest = plain; !rest.empty();) {
    if ((rest.front() & 0x80) != 0) {
      escaped += spell_out(rest);
      continue;
    }
    const auto special = kSpecial.find(rest.front());
    escaped += special == kSpecial.end() ? rest.substr(0, 1) : special->second;
    // TeX would join these pairs into other signs.
    if (rest.starts_with("--") || rest.starts_with("!`") || rest.starts_with("?`")) escaped += "{}";
    rest.remove_prefix(1);
  }
  return escaped;
}

std::string to_latex(const Sheet& sheet) {
  std::string columns;
  for (const char alignment : sheet.alignment)
    columns += alignment == 'p' ? R"(>{\raggedright\arraybackslash}p{0.24\linewidth})"
                                : std::string(1, alignment);
  const std::string head = "\\toprule\n" + latex_row(sheet.header) + "\\midrule\n";
  std::string body;
  for (const auto& row : sheet.rows) body += latex_row(row);
  const std::string caption = escape_latex(sheet.caption);
  // The captions carry the paper's table numbers, so LaTeX must not add its own.
  constexpr std::string_view kStyle = R"(\footnotesize\setlength{\tabcolsep}{4pt})";
  if (sheet.rows.size() > kRowsOnPage) {
    return fmt::format(
        "{{\\par\\medskip\\noindent\\small "
        "{}\\par\\nopagebreak{}\n\\begin{{longtable}}{{{}}}\n{}"
        "\\endhead\n\\bottomrule\n\\endfoot\n{}\\end{{longtable}}}}\n\n",
        caption, kStyle, columns, head, body);
  }
  return fmt::format(
      "\\begin{{table}}[!htbp]\n\\small "
      "{}\\par\\medskip\n\\centering{}\n\\begin{{tabular}}{{{}}}\n{}{}\\bottomrule\n\\end{{tabular}"
      "}\n\\end{{table}}\n\n",
      caption, kStyle, columns, head, body);
}

std::string to_latex(const std::vector<Sheet>& sheets) {
  std::string latex =
      "% Generated by rap-experiment. Needs \\usepackage{booktabs}, and for long or\n% wrapped "
      "tables longtable and array.\n";
  for (const Sheet& sheet : sheets) latex += to_latex(sheet);
  return latex;
}

std::string to_csv(const TextRows& rows) {
  std::string csv;
  for (const auto& row : rows) csv += csv_row(row);
  return csv;
}

std::string fixed(std::optional<double> value, int places) {
  return value ? fmt::format("{:.{}f}", *value, places) : "";
}

std::string scientific(std::optional<double> value) {
  return !value ? "" : *value == 0 ? "0" : fmt::format("{:.1e}", *value);
}

std::string in_full(std::optional<double> value) { return value ? fmt::format("{}", *value) : ""; }

}  // namespace rap::experiment
