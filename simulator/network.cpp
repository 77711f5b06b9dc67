#include "simulator/network.h"

namespace tlcv::sim {

std::size_t Network::bucket_of(const Envelope& envelope) const {
  const std::size_t mask = buckets_.size() - 1;
  std::size_t bucket = envelope.hash() & mask;
  while (buckets_[bucket] >= 0 && entries_[buckets_[bucket]].envelope != envelope) bucket = (bucket + 1) & mask;
  return bucket;
}

int Network::find(const Envelope& envelope) const { return buckets_[bucket_of(envelope)]; }

int Network::send(const Envelope& envelope, int round) {
  int index = find(envelope);
  if (index < 0) {
    index = buckets_[bucket_of(envelope)] = static_cast<int>(entries_.size());
    entries_.push_back({.envelope = envelope, .first_round = round});
    if (2 * entries_.size() > buckets_.size()) {
      buckets_.assign(4 * buckets_.size(), -1);
      for (int i = 0; i <= index; ++i) buckets_[bucket_of(entries_[i].envelope)] = i;
    }
  }
  entries_[index].last_round = round;
  return index;
}

}  // namespace tlcv::sim
