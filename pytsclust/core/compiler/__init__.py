"""All that reaches into numba's internals or LLVM, and what stands in if a later numba differs."""
