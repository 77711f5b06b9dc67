#pragma once

#include "frontend/scope.h"
#include "frontend/section.h"

/// Each fills in one part of a module from the file's top-level map. `scope` is that module's.
namespace tlcv::frontend {

void read_types(const Section& file, const Scope& scope, Module& module);
/// The `functions` and `procedures` of a section: those of the file, or those of a component that has its fields.
void read_routines(const Section& section, const Scope& scope, const Component* component, Module& module);
void read_interface(const YamlEntry& entry, const Scope& scope, Module& module);
void read_component(const YamlEntry& entry, const Scope& scope, Module& module);

}  // namespace tlcv::frontend
