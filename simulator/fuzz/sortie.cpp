#include "simulator/fuzz/sortie.h"

namespace tlcv::sim {
namespace {

constexpr int kMaxRoundsOfSortie = 7;

}  // namespace

Sortie::Sortie(Run& run, Random& random)
    : run_(run),
      random_(random),
      loss_(random.pick({0, 0, 20, 50})),
      thaw_(random.pick({0, 0, 0, 20, 40})),
      isolated_(random.percent(40) ? random.below(run.machine().nodes()) : -1),
      resends_(random.percent(10)),
      asks_(random.percent(40)),
      lulls_left_(random.below(3)),
      rounds_left_(kMaxRoundsOfSortie) {}

void Sortie::make_requests() {
  if (!client_) client_.emplace(Client::orderly(run_, random_));
  do {
    const std::vector<Wish> wishes = client_->invent();
    for (const Wish& wish : wishes) {
      if (wish.node == isolated_ && &wish != &wishes.front()) continue;
      run_.take({.kind = StepKind::Request, .node = wish.node, .requests = {wish.request}});
    }
  } while (random_.percent(40));
}

std::vector<int> Sortie::choose_deliveries() {
  const int round = run_.machine().round();
  const std::vector<Network::Entry>& entries = run_.machine().network().entries();
  const int loss = random_.percent(15) ? 60 : loss_;
  std::vector<int> chosen;
  for (int i = 0; i < static_cast<int>(entries.size()); ++i) {
    const Network::Entry& entry = entries[i];
    if (entry.envelope.to == isolated_ || entry.envelope.from == isolated_) continue;
    const bool is_new =
        entry.deliveries == 0 ? entry.first_round == round : resends_ && entry.last_round == round && !entry.inert;
    if (is_new ? !random_.percent(loss) : entry.deliveries == 0 && random_.percent(thaw_)) chosen.push_back(i);
  }
  random_.shuffle(chosen);
  return chosen;
}

bool Sortie::play_round() {
  const std::vector<Network::Entry>& entries = run_.machine().network().entries();
  const std::size_t messages = entries.size();
  run_.take({StepKind::Round});
  if (asks_) make_requests();
  run_.finish_periodic();
  const std::vector<int> chosen = choose_deliveries();
  for (const int entry : chosen) run_.take(delivery_of(entries[entry].envelope));
  asks_ = chosen.empty() && entries.size() == messages;
  return --rounds_left_ > 0 && (!asks_ || lulls_left_-- > 0) && run_.can_go_on();
}

}  // namespace tlcv::sim
