#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "rap/catalog.hpp"

namespace rap {

/// Sizes past which a structure is refused. A plain series may have any number of subsystems.
inline constexpr std::size_t kMaxStructureSubsystems = 10'000;
inline constexpr std::size_t kMaxNesting = 100;
inline constexpr std::size_t kMaxDiagramWidth = 2'000;
inline constexpr int kMaxCopies = 100;  ///< Of one subsystem, through all the blocks around it.

struct Layout;

/// How the subsystems of one catalog make the system. Immutable, and cheap to copy.
class Structure {
 public:
  explicit Structure(std::shared_ptr<const Layout> layout) : layout_(std::move(layout)) {}

  /// The blocks whose number of copies a design chooses, in the order of its last row.
  [[nodiscard]] const std::vector<std::string>& copied_blocks() const;
  /// Whether the system works exactly when all its subsystems do.
  [[nodiscard]] bool is_series() const;
  /// What the reader noticed, for showing to the user. Every result repeats them.
  [[nodiscard]] const std::vector<std::string>& notes() const;
  /// For the library's own use.
  [[nodiscard]] const Layout& layout() const { return *layout_; }

 private:
  std::shared_ptr<const Layout> layout_;
};

/// Reads formulas such as `system = a & (b | c)`, or arrows such as `in -> a -> out`. Throws
/// InputError with the file, line and cause.
Structure read_structure(const std::filesystem::path& file, const Catalog& catalog);

/// As read_structure, from the bytes of a file. `source` names it in messages.
Structure parse_structure(std::string bytes, const std::string& source, const Catalog& catalog);

}  // namespace rap
