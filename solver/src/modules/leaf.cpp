// One subsystem within a module. Its importance may be anything down to nothing, so its
// configurations are listed by price alone, those that never work included.

#include <algorithm>
#include <numeric>

#include "modules/node.hpp"

namespace rap::modules {
namespace {

class Leaf : public Node {
 public:
  Leaf(const Setting& setting, const Module& module, const Place& place)
      : Node(setting, setting.problem.room(module), place),
        subsystem_(module.index),
        prices_(setting.prices.begin(), setting.prices.end()),
        listed_(rows()) {
    for (std::size_t r = 0; r < rows(); ++r) prices_[r] *= multiple(r);
  }

  void list(const std::vector<Line>& lines, Goal& goal, Front& found) override {
    const Envelope envelope(lines, hull());
    if (envelope.lines().empty()) return;
    if (envelope.most_price(0) > listed_price_) {
      listed_price_ = envelope.most_price(0);
      Menu menu(rows());
      setting_.lister.list_by_price(subsystem_, prices_, listed_price_, menu);
      listed_ = front_of(menu, room_);
    }
    for (std::size_t k = 0; k < listed_.count(); ++k) {
      if (listed_.price[k] <= envelope.most_price(listed_.fails[k]) &&
          goal.admits(listed_.loss(k), listed_.size(k)))
        found.add(listed_, k);
    }
  }

 private:
  [[nodiscard]] int multiple(std::size_t row) const {
    return setting_.problem.rows()[row].multiple(place_.instances);
  }
  [[nodiscard]] bool is_priced() const {
    return std::ranges::count(prices_, 0.0) < std::ssize(prices_);
  }

  Front find_hull() override {
    Menu menu(rows());
    if (!is_priced()) {
      setting_.lister.list_by_price(subsystem_, prices_, listed_price_ = kInfinity, menu);
      return hull_of(listed_ = front_of(menu, room_), place_.most_slope);
    }
    // Whatever is dearer than some known configuration's whole cost is never the cheapest.
    setting_.lister.sample(subsystem_, menu);
    const double most_price = front_of(menu, room_).least_cost(place_.most_slope);
    menu = Menu(rows());
    setting_.lister.list_by_price(subsystem_, prices_, most_price, menu,
                                  Lister::Wanted::best_for_price);
    return hull_of(front_of(menu, std::vector<Amount>(rows(), kMaxAmount)), place_.most_slope);
  }

  /// What fits in `room`, for all copies and numbered over the catalog.
  [[nodiscard]] Front front_of(const Menu& menu, const std::vector<Amount>& room) const {
    Front front(rows());
    std::vector<Amount> use(rows());
    std::vector<Part> parts;
    for (std::size_t item = 0; item < menu.count(); ++item) {
      double price = 0;
      for (std::size_t r = 0; r < rows(); ++r) {
        const Amount one = menu.points().use(item)[r];
        use[r] = setting_.problem.rows()[r].use_of_all(one, place_.instances);
        price += prices_[r] * static_cast<double>(one);
      }
      if (!fits_within(use.data(), room.data(), rows())) continue;
      parts.assign(menu.parts(item).begin(), menu.parts(item).end());
      for (Part& part : parts)
        part.component += static_cast<int>(setting_.problem.subsystems()[subsystem_].first);
      front.add(menu.points().loss[item], menu.points().size[item] * place_.instances, use.data(),
                parts, price);
    }
    return front;
  }

  std::size_t subsystem_;
  std::vector<double> prices_;
  Front listed_;
  double listed_price_ = -kInfinity;
};

}  // namespace

std::unique_ptr<Node> leaf_node(const Setting& setting, const Module& module, const Place& place) {
  return std::make_unique<Leaf>(setting, module, place);
}

}  // namespace rap::modules
