#pragma once

namespace tlcv {

/// Speaks the Language Server Protocol on standard input and output until the editor leaves. Returns the exit status
/// that the protocol asks for: 0 after a `shutdown` request, else 1.
int run_language_server();

}  // namespace tlcv
