# Tests build their scenarios from this one with --set.
