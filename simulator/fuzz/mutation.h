#pragma once

#include "simulator/fuzz/corpus.h"
#include "simulator/lasso/run.h"

namespace tlcv::sim {

/// Takes the checkpoint's steps, from the start of a run.
void retrace(const Checkpoint& checkpoint, Run& run);

/// Likewise, except that for some rounds, or for good, one node or one kind of message is held up, with all that
/// depends on it. A protocol that has come far is most fragile when somebody hears of it late.
void retrace_with_delay(const Checkpoint& checkpoint, Run& run, Random& random);

/// Likewise, except that one message comes last, or is still on its way.
void retrace_with_straggler(const Checkpoint& checkpoint, Run& run, Random& random);

/// Likewise, but with one request more or one less.
void retrace_with_edit(const Checkpoint& checkpoint, Run& run, Random& random);

/// Likewise, but a node crashes and recovers right after one of its steps.
void retrace_with_reboot(const Checkpoint& checkpoint, Run& run, Random& random);

}  // namespace tlcv::sim
