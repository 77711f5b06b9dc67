#include "simulator/semantics/network.h"

namespace tlcv::sim {

namespace {

std::uint64_t shape_of(const Value& value, int depth) {
  if (value.size() == 0 || depth == 0) return 0;
  std::uint64_t shape = value.number();
  for (const Value& part : value.parts()) shape = mix_hash(shape, shape_of(part, depth - 1));
  return shape;
}

}  // namespace

std::uint64_t Envelope::kind() const { return mix_hash(link, shape_of(message, 2)); }

std::size_t Network::bucket_of(const Envelope& envelope) const {
  const std::size_t mask = buckets_.size() - 1;
  std::size_t bucket = envelope.hash() & mask;
  while (buckets_[bucket] >= 0 && entries_[buckets_[bucket]].envelope != envelope) bucket = (bucket + 1) & mask;
  return bucket;
}

int Network::find(const Envelope& envelope) const { return buckets_[bucket_of(envelope)]; }

int Network::add(const Envelope& envelope, int round) {
  int index = find(envelope);
  if (index < 0) {
    index = buckets_[bucket_of(envelope)] = static_cast<int>(entries_.size());
    entries_.push_back({.envelope = envelope, .first_round = round});
    if (2 * entries_.size() > buckets_.size()) {
      buckets_.assign(4 * buckets_.size(), -1);
      for (int i = 0; i <= index; ++i) buckets_[bucket_of(entries_[i].envelope)] = i;
    }
  }

  return index;
}

}  // namespace tlcv::sim
