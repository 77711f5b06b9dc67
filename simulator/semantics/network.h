#pragma once

#include <cstdint>
#include <vector>

#include "simulator/values/value.h"

namespace tlcv::sim {

/// A message on a basic link. Copies that are sent again are the same envelope.
struct Envelope {
  int link = 0;  ///< a unit of the stack
  int from = 0;
  int to = 0;
  Value message;

  std::uint64_t hash() const { return mix_hash(mix_hash(link, from * 64 + to), message.hash()); }
  /// The same for messages on one link that are made with the same constructors.
  std::uint64_t kind() const;
  friend auto operator<=>(const Envelope&, const Envelope&) = default;
};

/// Everything that has been sent. Since links may delay and duplicate, an envelope can be delivered again at any time.
class Network {
 public:
  struct Entry {
    Envelope envelope;
    int first_round = 0;    ///< in which its first copy could arrive
    int last_round = 0;     ///< likewise, its last copy
    int issued_round = -1;  ///< likewise, the last copy that the top component caused
    int owed = 0;           ///< copies that must arrive in this round
    int owed_next = 0;
    int deliveries = 0;
    int origin = -1;     ///< the position of the top component's request that last led to it
    bool inert = false;  ///< its last delivery changed no state and did not reach the top component
  };

  /// Returns the index of the envelope's entry. If it is new, it can arrive from `round` on.
  int add(const Envelope& envelope, int round);
  /// -1 if it was never sent.
  int find(const Envelope& envelope) const;

  const std::vector<Entry>& entries() const { return entries_; }
  Entry& operator[](int index) { return entries_[index]; }

 private:
  std::size_t bucket_of(const Envelope& envelope) const;

  std::vector<Entry> entries_;
  std::vector<int> buckets_ = std::vector<int>(32, -1);  ///< open addressing, so that a snapshot copies it at once
};

}  // namespace tlcv::sim
