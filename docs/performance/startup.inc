| A new process that | Time | Over the imports | Target |
| :-- | --: | --: | --: |
| imports NumPy, pandas, numba and SciPy | 526 ms |  |  |
| also runs a cached numba function of one line | 1.12 s | 2.14 |  |
| clusters by DTW, compiling | 3.75 s | 7.13 | ≤ 8 |
| clusters by DTW, from the cache | 1.36 s | 2.59 | ≤ 2 **missed** |
