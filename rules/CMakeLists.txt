tlcv_layer(rules tlcv_obligations)

# A test build links another version of this file, so it must be an object of its own.
set_source_files_properties(time_rules.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
