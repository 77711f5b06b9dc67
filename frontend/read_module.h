#pragma once

#include "frontend/scope.h"
#include "frontend/section.h"

/// Each fills in one part of a module from the file's top-level map. `scope` is that module's.
namespace tlcv::frontend {

void read_types(const Section& file, const Scope& scope, Module& module);
void read_interface(const YamlEntry& entry, const Scope& scope, Module& module);
void read_component(const YamlEntry& entry, const Scope& scope, Module& module);

}  // namespace tlcv::frontend
